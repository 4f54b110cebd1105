import { asFull, invalidState, QuoinError } from '../errors.js';
import type { LockClient } from '../locks/client.js';
import { DENIED, type LockRequest } from '../locks/modes.js';
import type { Journal } from '../log/journal.js';
import { Operations } from '../log/operations.js';
import type { Allocator } from '../pages/allocator.js';
import type { Latches } from '../pages/latches.js';
import type { Pager } from '../pages/pager.js';
import { RESTART } from '../pages/restart.js';
import { errorOf, Shared, StoreStatus } from '../threads/registry.js';

/** What the engine keeps for an open transaction. */
export interface TransactionState {
  readonly undo: Operations;
  /** What it has done, for doing it again after `setAside`. */
  readonly redo: Operations;
  /** Its number in the log; 0 until it writes. */
  logged: number;
  conclusion?: Conclusion;
}

/** Work that takes effect in one action with a transaction's commit, such as giving its writes a commit time. */
export interface Conclusion {
  /** Runs after the transaction's last call. If it throws, the transaction is rolled back. */
  prepare(): void;
  /** A step that holds the restructuring token and must not fail. Its operations are logged in the commit record. */
  conclude(): void;
}

/** An action that calls `spill` holds no more than about this many words of operations. */
const SPILL_WORDS = 1 << 15;

/** A collection, as far as undo is concerned. */
export interface Undoable {
  apply(operations: Operations, at: number): void;
}

export const enum Access {
  Read,
  /** One change, which latches all it needs before it makes it. */
  Write,
  /** Any number of changes that take effect together. Holds the restructuring token, and is undone if it throws. */
  Compound,
  /** A compound action that changes no entry, and so is allowed in a store that cannot be written. */
  Upkeep,
}

/**
 * One thread's way into a store. Everything that touches pages runs as an action: atomic against other threads, logged
 * as one record, and run again if it meets a latch or has to wait for a lock. An action calls no code of the user's.
 */
export class Engine {
  readonly allocator: Allocator;
  readonly pager: Pager;
  readonly latches: Latches | undefined;
  /** The collections that this thread has open, by serial. */
  readonly collections = new Map<number, Undoable>();
  /** Whether work can skip `run`: the store is private memory, and nothing is going on in it. */
  direct: boolean;
  /** During an action that must lock what it touches: where to ask. */
  locking: LockRequest | undefined = undefined;
  /** During an action that is logged: where its operations go. */
  redo: Operations | undefined = undefined;
  /** During an action that may be undone: where the inverse operations go. */
  undo: Operations | undefined = undefined;
  /** Set while pages are being changed. An error then leaves them unsound. */
  changing = false;
  /** The transaction whose call is running. */
  transaction: TransactionState | undefined = undefined;
  locks: LockClient | undefined = undefined;
  journal: Journal | undefined = undefined;
  /** Says why the store cannot be written now, if it cannot. */
  refusal: (() => QuoinError | undefined) | undefined = undefined;
  /** Called at the start of an action once another thread has dropped something. */
  onDrop: (() => void) | undefined = undefined;
  /** Wakes those who wait for a write. Each is called when none may come: after a close, a failure or a drop. */
  readonly sleepers = new Set<() => void>();
  /** Whether a caller has been told that the store has failed. */
  reported = false;
  private acting = false;
  private compound = false;
  private callbacks = 0;
  private drops = 0;
  private ended: QuoinError | undefined = undefined;
  /** The number in the log of a plain action that has spilt, and so is logged as a transaction; otherwise 0. */
  private logged = 0;
  private spilt = false;
  /** How much of `undo` the log has been given. */
  private undoLogged = 0;
  private log: Operations | undefined = undefined;
  private ownUndo: Operations | undefined = undefined;

  constructor(allocator: Allocator) {
    this.allocator = allocator;
    this.pager = allocator.pager;
    this.latches = this.pager.latches;
    this.direct = this.pager.flat;
    this.pager.onBroken = (error) => this.fail(error);
  }

  /** Recomputes `direct`. */
  update(): void {
    const idle = !this.acting && this.callbacks === 0 && (this.locks?.open ?? 0) === 0;
    this.direct = idle && this.pager.flat && this.ended === undefined;
  }

  /** Throws if the store is closed or has failed. */
  assertUsable(): void {
    if (this.usable) return;
    this.reported = true;
    if (this.ended !== undefined)
      throw new QuoinError(this.ended.code, this.ended.message, { cause: this.ended.cause });
    throw errorOf((this.latches as Latches).registry.words[Shared.Status]);
  }

  /** Whether `assertUsable` passes. */
  get usable(): boolean {
    return (
      this.ended === undefined && (this.latches?.registry.words[Shared.Status] ?? StoreStatus.Open) === StoreStatus.Open
    );
  }

  /** Refuses all further work in every thread, because pages or the log can no longer be trusted. */
  fail(cause: unknown): void {
    const known = cause instanceof QuoinError ? cause : errorOf(StoreStatus.Broken);
    const message = `The store must be reopened after this failure: ${cause instanceof Error ? cause.message : cause}`;
    this.ended ??= new QuoinError(known.code, message, { cause });
    this.latches?.registry.endStore(known.code === 'QUOIN_IO' ? StoreStatus.DiskFailed : StoreStatus.Broken);
    this.update();
    this.wake();
  }

  /** Refuses all further work in this thread. */
  close(): void {
    this.ended = errorOf(StoreStatus.Closed);
    this.update();
    this.wake();
  }

  wake(): void {
    for (const sleeper of this.sleepers) sleeper();
  }

  get inAction(): boolean {
    return this.acting;
  }

  get inCallback(): boolean {
    return this.callbacks > 0;
  }

  /** Runs the user's filter, between actions. It may read, but not write. */
  callback<T>(work: () => T): T {
    this.callbacks++;
    this.direct = false;
    try {
      return work();
    } finally {
      this.callbacks--;
      this.update();
    }
  }

  /** Runs `work` as one action, or as part of the running one. In a transaction it may throw `DENIED`. */
  run<T>(access: Access, work: () => T): T {
    if (this.acting) return work();
    if (access !== Access.Read && this.callbacks > 0) throw invalidState('A filter may read the store, but not write.');
    if (access === Access.Write || access === Access.Compound) this.assertWritable();
    const result = this.persist(access, work);
    this.settle();
    if (access !== Access.Read) this.journal?.maintain();
    return result;
  }

  assertWritable(): void {
    const refusal = this.refusal?.();
    if (refusal === undefined) return;
    this.assertUsable();
    throw refusal;
  }

  /** Runs part of an action that has the store to itself with no locks, no undo and no log. */
  unrecorded(work: () => void): void {
    const { locking, undo, redo } = this;
    this.locking = undefined;
    this.undo = undefined;
    this.redo = undefined;
    try {
      work();
    } finally {
      this.locking = locking;
      this.undo = undo;
      this.redo = redo;
    }
  }

  /** Runs `work` as a reading action while no other thread is in one. */
  isolated<T>(work: () => T): T {
    return this.run(Access.Read, () => {
      this.latches?.isolate();
      return work();
    });
  }

  /** `isolated`, unless another thread holds the restructuring token. Returns whether `work` ran. */
  isolatedIfFree(work: () => void): boolean {
    if (this.latches?.reserveToken() === false) return false;
    try {
      this.isolated(work);
    } finally {
      this.latches?.leave();
    }
    return true;
  }

  /** Runs the actions that have been deferred, unless the running action is too small to take them in. */
  settle(): void {
    if (this.pager.deferred.length > 0 && (!this.acting || this.compound)) this.runDeferred();
  }

  private runDeferred(): void {
    const { deferred } = this.pager;
    const step = (): void => {
      this.changing = true;
      deferred.shift()?.();
      this.changing = false;
    };
    while (deferred.length > 0) {
      if (this.direct || this.acting) step();
      else this.attempt(Access.Compound, step, true);
    }
  }

  /** Undoes a transaction. It holds the locks that this needs. */
  rollBack({ undo }: TransactionState): void {
    this.attempt(Access.Compound, () => this.reverse(undo, 0, this.redo), true);
  }

  /**
   * Undoes an open transaction for the time being, so that its own thread's plain reads find the committed state. It keeps
   * its locks, which hide this from everybody else. Call `restore` before it goes on.
   */
  setAside(transaction: TransactionState): void {
    this.shift(transaction, () => this.reverse(transaction.undo, 0, this.redo));
  }

  restore(transaction: TransactionState): void {
    const { redo } = transaction;
    this.shift(transaction, () => {
      for (let at = 0; at < redo.length; at = redo.next(at)) this.apply(redo, at, this.redo);
    });
    this.wake();
  }

  /** A checkpoint may save the pages in either state, so the move between them is logged, as a step with no undo. */
  private shift({ logged, undo }: TransactionState, work: () => void): void {
    const step = (): void => {
      work();
      if (this.redo === undefined) return;
      this.journal?.appendStep(logged, this.redo, undo, undo.length);
      this.redo.length = 0;
    };
    try {
      this.attempt(Access.Compound, step, true);
    } catch (error) {
      if (this.usable) this.fail(error);
      throw error;
    }
  }

  /** For a long compound action, at points up to which it can be undone: moves its operations from memory to the log. */
  spill(): void {
    const { redo } = this;
    if (redo === undefined || redo.length < SPILL_WORDS) return;
    this.transaction?.redo.append(redo.i32, 0, redo.length);
    this.spillToLog(redo);
  }

  private spillToLog(redo: Operations): void {
    const { journal, changing } = this;
    if (journal !== undefined) {
      this.changing = true;
      this.spilt = true;
      this.appendStep(journal, redo);
      journal.keepUp();
      this.changing = changing;
    }
    redo.length = 0;
  }

  private appendStep(journal: Journal, redo: Operations): void {
    const undo = this.undo as Operations;
    const { transaction } = this;
    const logged = (transaction?.logged ?? this.logged) || journal.begin();
    if (transaction === undefined) this.logged = logged;
    else transaction.logged = logged;
    journal.appendStep(logged, redo, undo, this.undoLogged);
    this.undoLogged = undo.length;
  }

  private persist<T>(access: Access, work: () => T): T {
    try {
      for (let restarts = 0; ; ) {
        try {
          return this.attempt(access, work, restarts > 0);
        } catch (signal) {
          if (signal === RESTART) restarts++;
          else if (signal === DENIED && this.transaction === undefined) this.locks?.waitPlain();
          else throw signal;
          this.locks?.countRestart();
        }
      }
    } finally {
      this.locks?.endPlain();
    }
  }

  private attempt<T>(access: Access, work: () => T, withToken: boolean): T {
    if (this.ended !== undefined) this.assertUsable();
    this.prepare(access);
    const mark = this.undo?.length ?? 0;
    const done = this.transaction?.redo.length ?? 0;
    this.undoLogged = mark;
    try {
      this.enter(withToken || this.compound, access === Access.Read);
      const result = work();
      if (this.redo !== undefined && (this.redo.length > 0 || this.spilt)) this.record(this.redo);
      return result;
    } catch (error) {
      this.abandon(asFull(error), mark);
      if (this.transaction !== undefined) this.transaction.redo.length = done;
      throw asFull(error);
    } finally {
      this.latches?.leave();
      this.finish();
    }
  }

  private prepare(access: Access): void {
    this.acting = true;
    this.direct = false;
    this.compound = access >= Access.Compound;
    if (access === Access.Read) return;
    if (this.journal !== undefined || this.transaction !== undefined) this.redo = this.log ??= new Operations();
    if (this.transaction !== undefined) this.undo = this.transaction.undo;
    else if (this.compound) this.undo = this.ownUndo ??= new Operations();
  }

  private enter(withToken: boolean, reading: boolean): void {
    const { latches, locks } = this;
    if (latches !== undefined) {
      latches.enter(withToken);
      const { words } = latches.registry;
      if (words[Shared.Status] !== StoreStatus.Open) this.assertUsable();
      const drops = words[Shared.Drops];
      if (drops !== this.drops) {
        this.pager.deferred.length = 0;
        this.onDrop?.();
        this.drops = drops;
      }
    }
    if (!locks?.needed) return;
    this.locking = locks;
    locks.reading = reading;
  }

  private record(redo: Operations): void {
    const { transaction, journal } = this;
    // Pages that are ahead of the log must never be served.
    this.changing = true;
    transaction?.redo.append(redo.i32, 0, redo.length);
    if (journal !== undefined) {
      if (transaction !== undefined) this.appendStep(journal, redo);
      else if (this.spilt) journal.appendEnd(this.logged, true, redo);
      else journal.appendAtomic(redo);
    }
    this.changing = false;
  }

  private abandon(error: unknown, mark: number): void {
    const { undo } = this;
    if (this.changing && error !== RESTART) {
      this.fail(error);
    } else if (this.compound && undo !== undefined && this.usable) {
      try {
        if (this.spilt) this.takeBack(undo, mark);
        else this.reverse(undo, mark, undefined);
      } catch (failure) {
        this.fail(failure);
      }
    }
    if (undo !== undefined) undo.length = mark;
    this.pager.deferred.length = 0;
  }

  /** Undoes an action of which the log has a part. */
  private takeBack(undo: Operations, mark: number): void {
    const redo = this.redo as Operations;
    redo.length = 0;
    this.undoLogged = undo.length;
    undo.backwards(mark, (at) => {
      this.apply(undo, at, redo);
      if (redo.length >= SPILL_WORDS) this.spillToLog(redo);
    });
    this.spillToLog(redo);
    if (this.transaction === undefined) this.journal?.appendEnd(this.logged, false);
  }

  private reverse(undo: Operations, mark: number, log: Operations | undefined): void {
    undo.backwards(mark, (at) => this.apply(undo, at, log));
  }

  private apply(operations: Operations, at: number, log: Operations | undefined): void {
    (this.collections.get(operations.serialAt(at)) as Undoable).apply(operations, at);
    log?.append(operations.i32, at, operations.next(at));
  }

  private finish(): void {
    this.redo?.reset();
    if (this.undo === this.ownUndo) this.undo?.reset();
    this.redo = undefined;
    this.undo = undefined;
    this.locking = undefined;
    this.logged = 0;
    this.spilt = false;
    this.changing = false;
    this.acting = false;
    this.compound = false;
    if (this.pager.flat) this.update();
  }
}
