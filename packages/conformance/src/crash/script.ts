import assert from 'node:assert/strict';
import { Dice } from '../random.js';
import { type Id, layoutOf, type Subject } from '../subject.js';

/** The index and the ledger change in transactions. The notes are long, and change beside them. */
export type Target = 'index' | 'ledger' | 'notes';

/** One call. */
export type Write =
  | { readonly type: 'set'; readonly target: Target; readonly id: Id; readonly value: number[] | string }
  | { readonly type: 'delete'; readonly target: Target; readonly id: Id }
  | { readonly type: 'load'; readonly target: 'index'; readonly ids: Id[]; readonly geometries: number[][] }
  | { readonly type: 'clear' | 'drop'; readonly target: Target };

/** A transaction does its `meanwhile` halfway through its writes, and a checkpoint, compaction or backup while it runs. */
export type Step =
  | Write
  | { readonly type: 'flush' }
  | { readonly type: 'checkpoint' | 'compact' | 'backup'; readonly meanwhile: Step[] }
  | { readonly type: 'transaction'; readonly writes: Write[]; readonly meanwhile: Step[]; readonly commits: boolean };

/** One of the writers of a store. Each has its own tables, and its own ids in the one index. */
export interface Part {
  readonly writer: number;
  readonly writers: number;
}

export const SOLO: Part = { writer: 0, writers: 1 };

const ID_RANGE = 400;
/** Notes take about a page each, so this many overflow the smallest cache. */
const NOTE_RANGE = 130;

/** The index ids that belong to a part. */
export const idsOf = (dice: Dice, { writer }: Part): Id[] =>
  Array.from({ length: ID_RANGE }, (_, n) => dice.nthId(writer * ID_RANGE + n));

/** A seeded mixed workload. It is plain data, so that its outcome can be worked out with no store. */
export function writeScript(subject: Subject, seed: number, length: number, part = SOLO): Step[] {
  const dice = new Dice(seed, layoutOf(subject));
  const ids = idsOf(dice, part);
  const some = <T>(count: number, make: () => T): T[] => Array.from({ length: count }, make);
  const text = (most: number): string => `${dice.next()}`.padEnd(dice.below(most), '.');
  const note = (id = dice.below(NOTE_RANGE)): Write => {
    return { type: 'set', target: 'notes', id, value: text(2 * (subject.pageSize ?? 512)) };
  };
  const load = (count: number): Write => {
    const geometries = some(count, () => dice.geometry());
    return { type: 'load', target: 'index', ids: some(count, () => dice.pick(ids)), geometries };
  };
  const write = (): Write => {
    const roll = dice.next();
    if (roll < 0.5) return { type: 'set', target: 'index', id: dice.pick(ids), value: dice.geometry() };
    if (roll < 0.75) return { type: 'delete', target: 'index', id: dice.pick(ids) };
    if (roll < 0.8) return load(1 + dice.below(40));
    return { type: 'set', target: 'ledger', id: dice.below(20), value: text(40) };
  };
  const refill = (): Write[] => (part.writers > 1 ? [load(50)] : [{ type: 'clear', target: 'index' }, load(250)]);
  const aside = (nested: boolean): Step => {
    const roll = dice.next();
    if (roll < 0.25) return { type: 'flush' };
    if (roll < 0.35 && !nested) return { type: 'checkpoint', meanwhile: some(dice.below(4), () => aside(true)) };
    return roll < 0.45 ? { type: 'delete', target: 'notes', id: dice.below(NOTE_RANGE) } : note();
  };
  const transaction = (meanwhile: Step[], commits = dice.next() < 0.7): Step => {
    const writes = [...some(1 + dice.below(3), write), ...(dice.next() < 0.1 ? refill() : []), ...some(3, write)];
    return { type: 'transaction', writes, meanwhile, commits };
  };
  const step = (): Step => {
    const roll = dice.next();
    if (roll < 0.15) return transaction(some(dice.below(4), () => aside(false)));
    return roll < 0.65 ? write() : aside(false);
  };
  const checkpoint: Step = { type: 'checkpoint', meanwhile: [] };
  const third = (): Step[] => some(Math.ceil(length / 3), step);
  return [
    load(250),
    ...Array.from({ length: NOTE_RANGE }, (_, id) => note(id)),
    ...third(),
    transaction([checkpoint, note(), { type: 'flush' }], true),
    transaction([checkpoint, checkpoint], false),
    transaction([{ type: 'backup', meanwhile: some(6, () => aside(false)) }]),
    ...third(),
    ...Array.from({ length: NOTE_RANGE - 10 }, (_, id): Step => ({ type: 'delete', target: 'notes', id })),
    transaction([{ type: 'compact', meanwhile: some(3, () => aside(true)) }]),
    ...refill(),
    { type: 'drop', target: 'notes' },
    checkpoint,
    ...third(),
  ];
}

/** The groups of writes that take effect, in their order. */
export function effectsOf(steps: readonly Step[]): Write[][] {
  return steps.flatMap((step) => {
    if (step.type === 'flush') return [];
    if (!('meanwhile' in step)) return [[step]];
    return [...effectsOf(step.meanwhile), ...(step.type === 'transaction' && step.commits ? [step.writes] : [])];
  });
}

/** Every entry of a part, as text. */
export type Holdings = Map<string, string>;

export const keyOf = (target: Target, id: Id): string => `${target} ${id}`;

/** Asserts that `found` is what `start` becomes by at least `least` and at most `most` of the effects. */
export function assertPrefix(found: Holdings, start: Holdings, effects: Write[][], least: number, most: number): void {
  const model: Holdings = new Map();
  const differing = new Set(found.keys());
  const put = (key: string, value?: string): void => {
    if (value === undefined) model.delete(key);
    else model.set(key, value);
    if (found.get(key) === value) differing.delete(key);
    else differing.add(key);
  };
  const apply = (write: Write): void => {
    const { target } = write;
    if (write.type === 'load')
      for (const [i, id] of write.ids.entries()) put(keyOf(target, id), `${write.geometries[i]}`);
    else if ('id' in write) put(keyOf(target, write.id), write.type === 'set' ? `${write.value}` : undefined);
    else for (const key of model.keys()) if (key.startsWith(target)) put(key);
  };
  for (const [key, value] of start) put(key, value);
  const matches: number[] = [];
  for (let count = 0; count <= effects.length; count++) {
    if (differing.size === 0 && count >= least && count <= most) return;
    if (differing.size === 0) matches.push(count);
    effects[count]?.forEach(apply);
  }
  assert.fail(`The store should hold ${least} to ${most} effects, but holds ${matches[0] ?? 'no prefix of them'}.`);
}
