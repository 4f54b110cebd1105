import { createStore, type Store, type Transaction } from '@quoin/core';
import { Access, callerOf, catalogueOf, type Engine, Mode } from '@quoin/core/composite';
import { PageQueue } from '@quoin/core/kit';
import type { Step, Transactor } from '../baselines/c3.js';
import { pagesOf } from './page-count.js';

export type Operation = () => Promise<unknown>;

export interface Outcome {
  /** Until the last operation ended, in page accesses. */
  time: number;
  pages: number;
  waits: number;
  deadlocks: number;
}

/** Named locks belong to a collection that does not exist. */
const NAMED_LOCKS = 2 ** 20;

export const SIMULATION_NOTE =
  'Operations are real transactions on the core’s lock manager, run on a virtual clock. Each page access takes one ' +
  'tick, during which its transaction keeps its locks; accesses by different transactions overlap freely, and ' +
  'computing is free. So the figures show page accesses and lock waits, and are the same on every machine.';

/**
 * A store whose page accesses take time. A step does its work at the instant its locks are granted, and then sleeps a
 * tick for each page that it touched. The clock jumps ahead whenever every transaction sleeps or waits.
 */
export class Simulation implements Transactor {
  readonly store: Store;
  private readonly engine: Engine;
  private readonly alarms = new PageQueue();
  private readonly sleepers = new Map<number, () => void>();
  private lastSleeper = 0;
  private now = 0;
  /** Pages touched during a commit, as by an append to an event log. The client pays for them with no lock held. */
  private owed = 0;

  constructor(pageSize: number) {
    this.store = createStore({ pageSize });
    this.engine = catalogueOf(this.store).engine;
  }

  transaction<T>(work: (step: Step, transaction: Transaction) => Promise<T>, prepaid = 0): Promise<T> {
    return this.store.transaction(async (transaction) => {
      const caller = callerOf(transaction, this.engine);
      let before = 0;
      caller.beforeCommit(() => {
        before = pagesOf(this.store);
      });
      const result = await work((call) => this.step(transaction, call, prepaid), transaction);
      caller.beforeCommit(() => {
        this.owed += pagesOf(this.store) - before;
      });
      return result;
    });
  }

  lock(mode: Mode.S | Mode.X, names: number[]): void {
    this.engine.run(Access.Read, () => {
      const { locking } = this.engine;
      locking?.start(NAMED_LOCKS, mode === Mode.S ? Mode.IS : Mode.IX);
      for (const name of names) locking?.id(name, mode);
      locking?.acquire();
    });
  }

  async couple<T>(mode: Mode.S | Mode.X, name: number, accesses: number, work: () => T): Promise<T> {
    await this.transaction(async (step) => {
      await step(() => this.lock(mode, [name]));
      await this.sleep(accesses);
    });
    return this.transaction((step) => step(work), accesses);
  }

  /** Has each of `clients` take the next operation as soon as its last has ended. */
  async run(clients: number, operations: readonly Operation[]): Promise<Outcome> {
    const [start, pages, locks] = [this.now, pagesOf(this.store), this.store.stats()];
    const queue = operations.values();
    const client = async (): Promise<void> => {
      for (const operation of queue) {
        await operation();
        const { owed } = this;
        this.owed = 0;
        await this.sleep(owed);
      }
    };
    await this.drive(Promise.all(Array.from({ length: clients }, client)));
    const { lockWaits, deadlocks } = this.store.stats();
    return {
      time: this.now - start,
      pages: pagesOf(this.store) - pages,
      waits: lockWaits - locks.lockWaits,
      deadlocks: deadlocks - locks.deadlocks,
    };
  }

  private async step<T>(transaction: Transaction, work: () => T, prepaid: number): Promise<T> {
    let pages = 0;
    const metered = (): T => {
      const before = pagesOf(this.store);
      try {
        return work();
      } finally {
        pages += pagesOf(this.store) - before;
      }
    };
    const result = await callerOf(transaction, this.engine).call(metered, []);
    await this.sleep(pages - prepaid);
    return result;
  }

  private sleep(ticks: number): Promise<void> | undefined {
    if (ticks <= 0) return undefined;
    this.alarms.push(++this.lastSleeper, this.now + ticks);
    return new Promise((wake) => this.sleepers.set(this.lastSleeper, wake));
  }

  private async drive(work: Promise<unknown>): Promise<void> {
    let running = true;
    const stop = (): void => {
      running = false;
    };
    work.then(stop, stop);
    for (;;) {
      // A private memory store uses only microtasks, so after this turn of the event loop nothing else can run.
      await new Promise(setImmediate);
      if (!running) break;
      if (this.alarms.size === 0) throw new Error('Every transaction waits for a lock that none will release.');
      this.now = this.alarms.leastRank;
      while (this.alarms.size > 0 && this.alarms.leastRank === this.now) {
        const sleeper = this.alarms.pop();
        this.sleepers.get(sleeper)?.();
        this.sleepers.delete(sleeper);
      }
    }
    await work;
  }
}
