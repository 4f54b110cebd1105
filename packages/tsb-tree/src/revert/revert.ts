import type { Store } from '@quoin/core';
import {
  Access,
  type AnyId,
  callerOf,
  catalogueOf,
  compareIds,
  Mode,
  readOptions,
  type Value,
} from '@quoin/core/composite';
import { choiceOption, invalid } from '@quoin/core/kit';
import { stabilise } from '../commit/clock.js';
import { sameValue } from '../commit/inspection.js';
import { indexKind, tableKind } from '../commit/kinds.js';
import { openVersioned } from '../commit/opening.js';
import type { Versioned } from '../commit/versioned.js';
import { readTime, trimmed } from '../past/times.js';
import { Taint } from './taint.js';

export interface RevertOptions {
  /** Only report what would be undone. */
  dryRun?: boolean;
}

export interface RevertReport {
  /** The times of the commits that are undone, oldest first. */
  transactions: number[];
  /** The entries that change, by the name of their collection and then by id. */
  changes: { name: string; id: number | string }[];
}

interface Plan {
  readonly transactions: number[];
  readonly repairs: { present: Versioned; id: AnyId; value: Value | undefined }[];
}

const kindOf = (type: string) => [tableKind, indexKind].find((kind) => kind.type === type);

function openAll(store: Store): Versioned[] {
  const listed = store.list().sort((a, b) => compareIds(a.name, b.name));
  return listed.flatMap(({ name, type }) => {
    const kind = kindOf(type);
    return kind === undefined ? [] : [openVersioned(kind, { store, name })];
  });
}

/** Where anything after the time has been freed, nobody can tell what the commit touched. */
function traceFrom(collections: Versioned[], badTime: number): Taint[] {
  for (const present of collections) {
    const { horizon } = present.history.contents.timeline;
    if (badTime <= horizon) throw trimmed(present, badTime, horizon);
  }
  const taints = collections.map((present) => new Taint(present, badTime));
  const written = taints.filter(({ footprints }) => footprints.has(badTime));
  for (const { present } of written.length > 0 ? written : taints) {
    const { earliest } = present.history.contents;
    if (badTime < earliest) throw trimmed(present, badTime, earliest);
  }
  if (written.length > 0) return taints;
  throw invalid(`No commit to a versioned collection has the time ${badTime}. Take it from time or versions().`);
}

/** A step: follows the damage through the later commits, in their order. */
function planRevert(collections: Versioned[], badTime: number): Plan {
  const taints = traceFrom(collections, badTime);
  const times = new Set(taints.flatMap(({ footprints }) => [...footprints.keys()]));
  const transactions: number[] = [];
  for (const time of Float64Array.from(times).sort()) {
    if (time !== badTime && !taints.some((taint) => taint.reaches(time))) continue;
    transactions.push(time);
    for (const taint of taints) taint.spread(time);
  }
  const repairs = taints.flatMap(({ present, ids }) =>
    [...ids]
      .filter(([, { clean, actual }]) => !sameValue(clean, actual))
      .sort(([a], [b]) => compareIds(a, b))
      .map(([id, { clean }]) => ({ present, id, value: clean })),
  );
  return { transactions, repairs };
}

function repair({ repairs }: Plan): void {
  for (const { present, id, value } of repairs) {
    present.run(Access.Write, () => (value === undefined ? present.remove(id) : present.put(id, value)));
    present.engine.spill();
  }
}

/**
 * Undoes the commit of a time, and every later one that read or wrote what it tainted in the store's versioned
 * collections, in one new transaction. The history still shows them all.
 */
export async function revert(store: Store, time: number | Date, options?: RevertOptions): Promise<RevertReport> {
  const catalogue = catalogueOf(store);
  const { engine } = catalogue;
  const badTime = readTime(time);
  const dryRun = choiceOption('dryRun', readOptions(options, ['dryRun']).dryRun, [false, true]);
  if (!dryRun) engine.assertWritable();
  for (;;) {
    const collections = openAll(store);
    // A collection may be created or dropped while the locks are awaited. The search then starts again.
    const attempt = (): Plan | undefined => {
      const listed = catalogue.read().entries.filter(({ type }) => kindOf(type) !== undefined);
      if (listed.length !== collections.length || collections.some(({ dropped }) => dropped)) return undefined;
      if (!dryRun) for (const present of collections) present.lock(Mode.X);
      const plan = planRevert(collections, badTime);
      if (!dryRun) repair(plan);
      return plan;
    };
    const plan = dryRun
      ? engine.run(Access.Read, attempt)
      : await store.transaction((tx) => callerOf(tx, engine).call(() => engine.run(Access.Compound, attempt), []));
    if (plan === undefined) continue;
    stabilise(collections[0].clock, plan.transactions[plan.transactions.length - 1]);
    const changes = plan.repairs.map(({ present, id }) => ({ name: present.entry.name, id }));
    return { transactions: plan.transactions, changes };
  }
}
