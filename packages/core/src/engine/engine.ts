import { invalidState, QuoinError } from '../errors.js';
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
  /** Its number in the log; 0 until it writes. */
  logged: number;
}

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
    try {
      this.enter(withToken || this.compound);
      const result = work();
      if (this.redo !== undefined && this.redo.length > 0) this.record(this.redo, mark);
      return result;
    } catch (error) {
      this.abandon(error, mark);
      throw error;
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
    if (this.journal !== undefined) this.redo = this.log ??= new Operations();
    if (this.transaction !== undefined) this.undo = this.transaction.undo;
    else if (this.compound) this.undo = this.ownUndo ??= new Operations();
  }

  private enter(withToken: boolean): void {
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
    if (locks?.needed) this.locking = locks;
  }

  private record(redo: Operations, mark: number): void {
    const { transaction } = this;
    const journal = this.journal as Journal;
    // Pages that are ahead of the log must never be served.
    this.changing = true;
    if (transaction === undefined) {
      journal.appendAtomic(redo);
    } else {
      transaction.logged ||= journal.begin();
      journal.appendStep(transaction.logged, redo, transaction.undo, mark);
    }
    this.changing = false;
  }

  private abandon(error: unknown, mark: number): void {
    const { undo } = this;
    if (this.changing && error !== RESTART) {
      this.fail(error);
    } else if (this.compound && undo !== undefined && this.usable) {
      try {
        this.reverse(undo, mark, undefined);
      } catch (failure) {
        this.fail(failure);
      }
    }
    if (undo !== undefined) undo.length = mark;
    this.pager.deferred.length = 0;
  }

  private reverse(undo: Operations, mark: number, log: Operations | undefined): void {
    for (const at of undo.backwards(mark)) {
      (this.collections.get(undo.serialAt(at)) as Undoable).apply(undo, at);
      log?.append(undo.i32, at, undo.next(at));
    }
  }

  private finish(): void {
    this.redo?.reset();
    if (this.undo === this.ownUndo) this.undo?.reset();
    this.redo = undefined;
    this.undo = undefined;
    this.locking = undefined;
    this.changing = false;
    this.acting = false;
    this.compound = false;
    if (this.pager.flat) this.update();
  }
}
