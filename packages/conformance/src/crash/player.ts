import assert from 'node:assert/strict';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Store, Table, type Transaction } from '@quoin/core';
import { assertSameAnswers } from '../agreement.js';
import { Dice } from '../random.js';
import { Scan } from '../scan.js';
import { type Id, type Index, layoutOf, openIndex, type Subject } from '../subject.js';
import { type Holdings, idsOf, keyOf, type Part, SOLO, type Step, type Target, type Write } from './script.js';

const ROLL_BACK = new Error('The script rolls this transaction back.');

/** What indexes, tables and their views have in common. */
interface Writable {
  set(id: Id, value: unknown): unknown;
  delete(id: Id): unknown;
  clear(): unknown;
  load(ids: Id[], coordinates: number[]): unknown;
}

const nameOf = (target: Target, { writer }: Part): string => `${target}-${writer}`;

/** Runs a script on a store, and counts the effects that may be durable and those that must be. */
export class Player {
  started = 0;
  acknowledged = 0;
  /** The effects that the backup must hold, once it has begun, and whether it has ended. */
  backup: { least: number; done: boolean } | undefined = undefined;
  /** Awaited after each step. */
  afterStep: (() => unknown) | undefined = undefined;
  private readonly part: Part;
  private readonly backupPath: string;
  private store!: Store;
  private index!: Index;
  private tables!: Record<'ledger' | 'notes', Table>;

  constructor(backupPath: string, part = SOLO) {
    this.backupPath = backupPath;
    this.part = part;
  }

  async play(store: Store, subject: Subject, steps: readonly Step[]): Promise<void> {
    this.store = store;
    this.index = await openIndex(subject, store);
    this.tables = { ledger: this.openTable('ledger'), notes: this.openTable('notes') };
    await this.perform(steps);
  }

  private openTable(target: Target): Table {
    return new Table({ store: this.store, name: nameOf(target, this.part) });
  }

  private async perform(steps: readonly Step[], yielding = false): Promise<void> {
    for (const step of steps) {
      if (yielding) await nextTurn();
      const before = this.started;
      if (step.type === 'flush') {
        await this.store.flush();
        this.acknowledged = before;
      } else if (step.type === 'transaction') {
        await this.transact(step.writes, step.meanwhile, step.commits);
      } else if ('meanwhile' in step) {
        const task = step.type === 'backup' ? this.backUp() : this.store[step.type]();
        await Promise.all([task, this.perform(step.meanwhile, true)]);
        this.acknowledged = Math.max(this.acknowledged, before);
      } else {
        this.started++;
        this.write(step);
      }
      await this.afterStep?.();
    }
  }

  private async backUp(): Promise<void> {
    const backup = { least: this.started, done: false };
    this.backup = backup;
    await this.store.backup(this.backupPath);
    backup.done = true;
  }

  private async transact(writes: Write[], meanwhile: Step[], commits: boolean): Promise<void> {
    // A deadlock victim runs again, but what it did outside the transaction stands.
    let aside: Promise<void> | undefined;
    try {
      await this.store.transaction(async (tx) => {
        for (const [i, write] of writes.entries()) {
          if (i === writes.length >> 1) aside ??= this.perform(meanwhile);
          await aside;
          await this.write(write, tx);
        }
        if (!commits) throw ROLL_BACK;
        this.started++;
      });
      this.acknowledged = this.started;
    } catch (error) {
      if (error !== ROLL_BACK) throw error;
    }
  }

  private write(write: Write, tx?: Transaction): unknown {
    const collection = write.target === 'index' ? this.index : this.tables[write.target];
    const target = (tx === undefined ? collection : collection.in(tx)) as Writable;
    if (write.type === 'set') return target.set(write.id, write.value);
    if (write.type === 'delete') return target.delete(write.id);
    if (write.type === 'load') return target.load(write.ids, write.geometries.flat());
    if (write.type === 'clear') return target.clear();
    this.store.drop(nameOf(write.target, this.part));
    return Object.assign(this.tables, { [write.target]: this.openTable(write.target) });
  }
}

/** Checks a store, and that its index answers as a scan of its entries does. Returns what each part holds. */
export async function inspect(store: Store, subject: Subject, writers = 1): Promise<Holdings[]> {
  const dice = new Dice(writers, layoutOf(subject));
  const index = await openIndex(subject, store);
  const scan = new Scan(dice.layout);
  store.check();
  for (const [id, geometry] of index) scan.set(id, geometry);
  assertSameAnswers(index, scan, dice);

  const parts = Array.from({ length: writers }, (_, writer): Holdings => {
    const holdings: Holdings = new Map();
    for (const id of idsOf(dice, { writer, writers })) {
      if (scan.has(id)) holdings.set(keyOf('index', id), `${scan.get(id)}`);
      scan.delete(id);
    }
    for (const target of ['ledger', 'notes'] as const) {
      const table = new Table({ store, name: nameOf(target, { writer, writers }) });
      for (const [id, value] of table) holdings.set(keyOf(target, id), `${value}`);
    }
    return holdings;
  });
  assert.deepEqual([...scan.keys()], [], 'the index holds ids that nobody wrote');
  return parts;
}
