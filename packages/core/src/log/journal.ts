import type { Operations } from './operations.js';

/**
 * The log, as the engine sees it. The `append` methods are synchronous. `appendAtomic` and `appendStep` are called in
 * an action, while it holds its latches, so they must neither restart it nor wait for another action.
 */
export interface Journal {
  /** How long a write waits for the background flush. */
  flushMs: number;
  /** Operations that take effect together or not at all. */
  appendAtomic(redo: Operations): void;
  /** Returns a number, not 0, for a transaction's first step. The log is kept from here until the transaction ends. */
  begin(): number;
  /** Operations of an open transaction. The words of `undo` from `undoFrom` on reverse them, when applied last first. */
  appendStep(transaction: number, redo: Operations, undo: Operations, undoFrom: number): void;
  /** Ends a transaction. If it did not commit, its inverse operations have been appended. `last` commits with it. */
  appendEnd(transaction: number, committed: boolean, last?: Operations): void;
  /** Called between the steps that one long action appends: the place for its backpressure. */
  keepUp(): void;
  /** Recovered operations have been applied. Only a checkpoint spares the next opening from applying them again. */
  noteReplay(): void;
  /** Called between actions, after each that logged: the place for backpressure and for checkpoint work. */
  maintain(): void;
  /** Between actions: blocks until everything that any thread has appended so far is on disk. */
  flush(): void;
  /** Resolves once everything that any thread has appended so far is on disk. */
  durable(): Promise<void>;
}
