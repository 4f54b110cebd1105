import { createStore, type Store, type Transaction } from '@quoin/core';
import { Access, callerOf, catalogueOf, type Engine, Mode } from '@quoin/core/composite';
import type { Step, Transactor } from '../../baselines/c3.js';
import { pagesOf } from '../page-count.js';
import { Processor } from './processor.js';
import { recordTraces, type Trace, unlatched } from './traces.js';

export type Operation = () => Promise<unknown>;

export interface Outcome {
  /** Ticks until the last operation ended. */
  time: number;
  pages: number;
  waits: number;
  deadlocks: number;
  /** The ticks during which the restructuring token was held. */
  tokenTicks: number;
}

export interface Machine {
  /** How many actions can run at once. Default: any number. */
  threads?: number;
  /** Whether the store is a shared one, whose page latches and restructuring token make actions wait. */
  latches?: boolean;
}

export const THROUGHPUT = 'operations in 1,000 ticks';

export const throughput = ({ time }: Outcome, operations: number): number => (1000 * operations) / time;

/** Named locks belong to a collection that does not exist. */
const NAMED_LOCKS = 2 ** 20;
const SHARED_BYTES = 32 << 20;

const CLOCK =
  'Operations are real transactions on the core’s lock manager, run on a virtual clock. A page access takes one tick, ' +
  'and computing is free, so the figures are the same on every machine.';

export const LOCKS_ONLY_NOTE = `${CLOCK} This compares locking protocols alone: any number of accesses can overlap, and pages have no latches.`;

export const LATCHES_NOTE = `${CLOCK} Only as many operations run at once as there are threads. Quoin runs in a shared store: each latch that it takes, and the restructuring token, is noted and makes others wait as it would on real threads. Its rivals need no latches, and are charged for none of Quoin’s locking.`;

/**
 * A store whose page accesses take time. A step does its work at the instant its locks are granted. Its transaction
 * then keeps those locks while the processor plays the work back. The clock runs when no transaction can.
 */
export class Simulation implements Transactor {
  readonly store: Store;
  private readonly engine: Engine;
  private readonly processor: Processor;
  private readonly takeTraces: () => Trace[];
  /** The work of commits, such as an append to an event log. The client pays for it with no lock held. */
  private readonly owed: Trace[] = [];

  constructor(pageSize: number, { threads = Infinity, latches = false }: Machine = {}) {
    this.store = createStore(latches ? { pageSize, shared: true, maxBytes: SHARED_BYTES } : { pageSize });
    this.engine = catalogueOf(this.store).engine;
    this.processor = new Processor(threads);
    this.takeTraces = recordTraces(this.store);
  }

  transaction<T>(work: (step: Step, transaction: Transaction) => Promise<T>, prepaid = 0): Promise<T> {
    return this.store.transaction(async (transaction) => {
      await this.processor.play(this.takeTraces());
      const caller = callerOf(transaction, this.engine);
      caller.beforeCommit(() => void this.takeTraces());
      const result = await work((call) => this.step(transaction, call, prepaid), transaction);
      caller.beforeCommit(() => void this.owed.push(...this.takeTraces()));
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

  /** Within a step: does `work` under named locks, in place of those that its indexes would take. */
  underLocks<T>(mode: Mode.S | Mode.X, names: number[], work: () => T): T {
    this.lock(mode, names);
    let result: T | undefined;
    this.engine.run(Access.Compound, () =>
      this.engine.unrecorded(() => {
        result = work();
      }),
    );
    return result as T;
  }

  async couple<T>(mode: Mode.S | Mode.X, name: number, accesses: number, work: () => T): Promise<T> {
    await this.transaction(async (step) => {
      await step(() => this.lock(mode, [name]));
      await this.processor.play([unlatched(accesses)]);
    });
    return this.transaction((step) => step(work), accesses);
  }

  /** Has each of `clients` take the next operation as soon as its last has ended. */
  async run(clients: number, operations: readonly Operation[]): Promise<Outcome> {
    const { processor, store } = this;
    const [{ now, tokenTicks }, pages, locks] = [processor, pagesOf(store), store.stats()];
    this.takeTraces();
    const queue = operations.values();
    const client = async (): Promise<void> => {
      for (const operation of queue) {
        await operation();
        await processor.play(this.owed.splice(0));
      }
    };
    await this.drive(Promise.all(Array.from({ length: clients }, client)));
    const { lockWaits, deadlocks } = store.stats();
    return {
      time: processor.now - now,
      pages: pagesOf(store) - pages,
      waits: lockWaits - locks.lockWaits,
      deadlocks: deadlocks - locks.deadlocks,
      tokenTicks: processor.tokenTicks - tokenTicks,
    };
  }

  /** A try that is denied a lock takes its time too, while the transaction waits. */
  private async step<T>(transaction: Transaction, work: () => T, prepaid: number): Promise<T> {
    let played = Promise.resolve();
    const traced = (): T => {
      this.takeTraces();
      try {
        return work();
      } finally {
        const traces = this.takeTraces().map((trace) => ({
          ...trace,
          accesses: Math.max(0, trace.accesses - prepaid),
        }));
        played = played.then(() => this.processor.play(traces));
      }
    };
    const result = await callerOf(transaction, this.engine).call(traced, []);
    await played;
    return result;
  }

  private async drive(work: Promise<unknown>): Promise<void> {
    let running = true;
    const stop = (): void => {
      running = false;
    };
    work.then(stop, stop);
    for (;;) {
      // One thread's transactions wake each other by microtasks, so after this turn of the event loop none can run.
      await new Promise(setImmediate);
      if (!running) break;
      if (this.processor.idle) throw new Error('Every transaction waits for a lock that none will release.');
      this.processor.advance();
    }
    await work;
  }
}
