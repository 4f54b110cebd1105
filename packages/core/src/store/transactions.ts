import { offAbort, onAbort } from '../abort.js';
import type { Engine } from '../engine/engine.js';
import { invalid, invalidState, QuoinError, show } from '../errors.js';
import type { LockClient } from '../locks/client.js';
import { TRANSACTIONS_PER_THREAD } from '../locks/table.js';
import type { Operations } from '../log/operations.js';
import { amountOption, integerOption, readOptions, signalOption } from '../options.js';
import type { Transaction } from './caller.js';
import { Attempt } from './transaction.js';

const OPTIONS = ['timeout', 'retries', 'signal'];

/** `setTimeout` takes a longer delay for 1 ms. */
const LONGEST_TIMER = 2 ** 31 - 1;

type Work<T> = (transaction: Transaction) => T | PromiseLike<T>;

/** A call of `store.transaction` that has not settled. */
interface Job {
  attempt: Attempt | undefined;
  settled: boolean;
  start(): void;
  /** Rolls back and rejects, unless it has committed. */
  cancel(reason: unknown): void;
}

/** Runs one thread's transactions: admits them, repeats deadlock victims, and cancels them on a timeout or signal. */
export class Transactions {
  private readonly engine: Engine;
  private readonly locks: LockClient;
  /** Not a `Set`: the tables that one outgrows stay linked, and carry every job into the old generation. */
  private readonly running: Job[] = [];
  private readonly queued = new Set<Job>();
  private readonly spare: Operations[] = [];

  constructor(engine: Engine, locks: LockClient) {
    this.engine = engine;
    this.locks = locks;
  }

  run<T>(work: Work<T>, options: unknown): Promise<T> {
    return new Promise((resolve, reject) => {
      if (typeof work !== 'function') throw invalid(`A transaction needs a function, not ${show(work)}.`);
      if (this.engine.inCallback) throw invalidState('A filter cannot start a transaction.');
      const given = readOptions(options, OPTIONS);
      const timeout = amountOption('timeout', given.timeout, Infinity);
      const retries = integerOption('retries', given.retries, 0, Infinity, Infinity);
      const signal = signalOption(given.signal);
      this.engine.assertUsable();
      signal?.throwIfAborted();

      const deadline = timeout === Infinity ? Infinity : performance.now() + timeout;
      const expire = (): void =>
        job.cancel(new QuoinError('QUOIN_TIMEOUT', `The transaction took over ${timeout} ms.`));
      const abort = (): void => job.cancel(signal?.reason);
      const timer = timeout <= LONGEST_TIMER ? setTimeout(expire, timeout) : undefined;
      const retire = (): void => {
        clearTimeout(timer);
        offAbort(signal, abort);
        this.retire(job);
      };
      const job: Job = {
        attempt: undefined,
        settled: false,
        start: () => {
          // A function that never yields to the event loop gives the timer no chance, so the clock is read as well.
          const checkClock = (): void => void (deadline !== Infinity && performance.now() > deadline && expire());
          this.repeat(job, work, retries, checkClock).then(
            (result) => {
              retire();
              // Locks are released before the commit is durable, so even a reader waits: it may have seen such a commit.
              resolve(this.engine.journal?.durable().then(() => result) ?? result);
            },
            (error) => {
              retire();
              reject(error);
            },
          );
        },
        cancel: (reason) => {
          if (job.settled || job.attempt?.committed) return;
          // A filter may abort the signal, in the middle of a call.
          if (this.engine.transaction !== undefined) return queueMicrotask(() => job.cancel(reason));
          job.attempt?.rollBack(reason);
          retire();
          reject(reason);
        },
      };
      onAbort(signal, abort);
      if (this.queued.size === 0 && this.running.length < TRANSACTIONS_PER_THREAD) this.launch(job);
      else this.queued.add(job);
    });
  }

  cancelAll(reason: QuoinError): void {
    for (const job of [...this.queued, ...this.running]) job.cancel(reason);
  }

  /** The thread is ending, perhaps inside a filter. Nothing will run again, so no promise is settled. */
  abandonAll(reason: QuoinError): void {
    this.engine.transaction = undefined;
    this.locks.owner = 0;
    for (const job of this.running) job.attempt?.rollBack(reason);
  }

  private admit(): void {
    for (const job of this.queued) {
      if (this.running.length === TRANSACTIONS_PER_THREAD) return;
      this.queued.delete(job);
      this.launch(job);
    }
  }

  private launch(job: Job): void {
    this.running.push(job);
    job.start();
  }

  private retire(job: Job): void {
    job.settled = true;
    this.queued.delete(job);
    const at = this.running.indexOf(job);
    if (at < 0) return;
    this.running[at] = this.running[this.running.length - 1];
    this.running.pop();
    if (this.queued.size > 0) queueMicrotask(() => this.admit());
  }

  private async repeat<T>(job: Job, work: Work<T>, retries: number, checkClock: () => void): Promise<T> {
    const { engine, locks } = this;
    const age = locks.nextAge();
    for (let run = 1; ; run++) {
      engine.assertUsable();
      const attempt = new Attempt(engine, locks, age, run, this.spare);
      job.attempt = attempt;
      try {
        // Actions that began before the transaction was counted take no locks, so it must not overlap them.
        engine.latches?.waitForActions();
        const result = await work(attempt.handle);
        checkClock();
        await attempt.commit();
        return result;
      } catch (error) {
        attempt.rollBack(error);
        checkClock();
        if (!attempt.victim || job.settled) throw error;
        if (run > retries) {
          throw new QuoinError('QUOIN_DEADLOCK', `The transaction was a deadlock victim in each of its ${run} runs.`);
        }
      }
    }
  }
}
