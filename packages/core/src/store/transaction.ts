import { Access, type Conclusion, type Engine, type TransactionState } from '../engine/engine.js';
import { invalidState, QuoinError } from '../errors.js';
import type { Holder, LockClient } from '../locks/client.js';
import { DENIED } from '../locks/modes.js';
import { Operations } from '../log/operations.js';
import { type Caller, type Transaction, TransactionHandle } from './caller.js';

/** Copies the arrays of numbers or ids among a call's arguments, for a call that will run later. */
function snapshot<A extends unknown[]>(args: A, keepLast: boolean): A {
  return args.map((value, i) => {
    if (keepLast && i === args.length - 1) return value;
    if (ArrayBuffer.isView(value) && !(value instanceof DataView)) return Uint8Array.prototype.slice.call(value);
    const listed = typeof value === 'object' && Number.isSafeInteger((value as ArrayLike<unknown> | null)?.length);
    return listed ? Array.prototype.slice.call(value) : value;
  }) as A;
}

/** One run of a transaction's function: its locks, its undo, and its calls, which take effect in the order made. */
export class Attempt implements Caller, Holder, TransactionState {
  readonly engine: Engine;
  readonly handle: Transaction;
  readonly undo: Operations;
  readonly redo: Operations;
  logged = 0;
  conclusion: Conclusion | undefined = undefined;
  /** Whether it was rolled back to break a deadlock. */
  victim = false;
  private readonly locks: LockClient;
  private readonly owner: number;
  private readonly spare: Operations[];
  private lastSteps: (() => void)[] | undefined = undefined;
  private listeners: (() => void)[] | undefined = undefined;
  /** Settles after the last call that had to wait. Undefined while no call waits. */
  private tail: Promise<void> | undefined = undefined;
  /** Set while a last step waits for a lock: no call may come after it. */
  private sealed = false;
  /** Whether its changes are undone for the time being, for a plain read. */
  private aside = false;
  /** The serials in the first `surveyed` words of `undo`. */
  private written: Set<number> | undefined = undefined;
  private surveyed = 0;
  private ending: { reason: unknown } | 'committed' | undefined = undefined;

  /** `spare` holds buffers for reuse. */
  constructor(engine: Engine, locks: LockClient, age: number, attempt: number, spare: Operations[]) {
    this.engine = engine;
    this.locks = locks;
    this.spare = spare;
    this.undo = spare.pop() ?? new Operations();
    this.redo = spare.pop() ?? new Operations();
    this.handle = new TransactionHandle(attempt, this);
    this.owner = locks.openOwner(age, this);
    engine.update();
  }

  call<A extends unknown[], T>(method: (...args: A) => T, args: A, writesLast = false): Promise<T> {
    // A call from a filter is inside an earlier call, so it cannot take its turn after that one.
    if (this.engine.transaction !== undefined) return Promise.reject(invalidState('A filter cannot call in(tx).'));
    if (this.sealed) return Promise.reject(invalidState('The transaction has ended.'));
    let denied = false;
    if (this.tail === undefined) {
      try {
        return Promise.resolve(this.perform(method, args));
      } catch (error) {
        if (error !== DENIED) return Promise.reject(error);
        denied = true;
      }
    }
    const result = this.callLater(method, snapshot(args, writesLast), this.tail, denied);
    const done = (): void => {
      if (this.tail === tail) this.tail = undefined;
    };
    const tail: Promise<void> = result.then(done, done);
    this.tail = tail;
    return result;
  }

  beforeCommit(step: () => void): void {
    this.lastSteps ??= [];
    this.lastSteps.push(step);
  }

  afterCommit(listener: () => void): void {
    this.listeners ??= [];
    this.listeners.push(listener);
  }

  /** Waits for the calls still in flight, then commits. */
  async commit(): Promise<void> {
    while (this.tail !== undefined) await this.tail;
    for (const step of this.lastSteps ?? []) {
      this.assertOpen();
      try {
        this.perform(step, []);
      } catch (error) {
        if (error !== DENIED) throw error;
        this.sealed = true;
        await this.callLater(step, [], undefined, true);
      }
    }
    this.assertOpen();
    this.engine.assertUsable();
    this.restore();
    // A transaction that has written nothing leaves no trace.
    const conclusion = this.undo.length > 0 ? this.conclusion : undefined;
    conclusion?.prepare();
    this.end('committed', () => {
      if (conclusion !== undefined) this.engine.run(Access.Upkeep, () => this.commitWith(conclusion));
      else if (this.logged !== 0) this.engine.journal?.appendEnd(this.logged, true);
    });
    if (this.listeners !== undefined) for (const listener of this.listeners) listener();
  }

  /** Being one action, it lets no checkpoint or reader come between the conclusion's pages and the commit record. */
  private commitWith(conclusion: Conclusion): void {
    const { engine } = this;
    conclusion.conclude();
    engine.changing = true;
    engine.journal?.appendEnd(this.logged, true, engine.redo);
    engine.redo?.reset();
  }

  get committed(): boolean {
    return this.ending === 'committed';
  }

  /** Undoes the writes and releases the locks, unless it has ended already. Waiting calls reject with `reason`. */
  rollBack(reason: unknown): void {
    if (this.ending !== undefined) return;
    const { engine } = this;
    try {
      this.end({ reason }, () => {
        if (this.showsChanges) engine.rollBack(this);
        if (this.logged !== 0) engine.journal?.appendEnd(this.logged, false);
      });
    } catch {
      // The store now refuses all work, with this failure as the reason, and recovery finishes the rollback.
    }
  }

  get showsChanges(): boolean {
    return !this.aside && this.undo.length > 0;
  }

  hasWritten(serial: number): boolean {
    const { undo } = this;
    this.written ??= new Set();
    for (; this.surveyed < undo.length; this.surveyed = undo.next(this.surveyed)) {
      this.written.add(undo.serialAt(this.surveyed));
    }
    return this.written.has(serial);
  }

  setAside(): void {
    if (!this.showsChanges) return;
    this.engine.setAside(this);
    this.aside = true;
  }

  private restore(): void {
    if (!this.aside) return;
    this.engine.restore(this);
    this.aside = false;
  }

  private end(ending: { reason: unknown } | 'committed', conclude: () => void): void {
    const { engine } = this;
    this.ending = ending;
    try {
      conclude();
    } catch (error) {
      if (engine.usable) engine.fail(error);
      throw error;
    } finally {
      this.undo.reset();
      this.redo.reset();
      this.spare.push(this.undo, this.redo);
      this.locks.closeOwner(this.owner);
      engine.update();
    }
  }

  private assertOpen(): void {
    if (this.ending === undefined) return;
    throw this.ending === 'committed' ? invalidState('The transaction has ended.') : this.ending.reason;
  }

  private perform<A extends unknown[], T>(method: (...args: A) => T, args: A): T {
    const { engine, locks } = this;
    if (this.ending !== undefined && !this.victim) throw invalidState('The transaction has ended.');
    this.assertOpen();
    this.restore();
    engine.transaction = this;
    locks.owner = this.owner;
    locks.greedy = this.handle.attempt > 1;
    locks.denied = false;
    // A filter may catch the denial of its own query, or throw something else in its place.
    try {
      const result = method(...args);
      if (!locks.denied) return result;
    } catch (error) {
      if (!locks.denied) throw error;
    } finally {
      engine.transaction = undefined;
      locks.owner = 0;
    }
    throw DENIED;
  }

  private async callLater<A extends unknown[], T>(
    method: (...args: A) => T,
    args: A,
    earlier: Promise<void> | undefined,
    denied: boolean,
  ): Promise<T> {
    if (earlier !== undefined) await earlier;
    for (let waiting = denied; ; waiting = true) {
      if (waiting && !(await this.locks.granted(this.owner)) && this.ending === undefined) {
        this.victim = true;
        this.rollBack(new QuoinError('QUOIN_DEADLOCK', 'The transaction was rolled back to break a deadlock.'));
      }
      this.assertOpen();
      if (waiting) this.locks.countRestart();
      try {
        return this.perform(method, args);
      } catch (error) {
        if (error !== DENIED) throw error;
      }
    }
  }
}
