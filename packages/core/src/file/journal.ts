import { clearTimeout, setImmediate, setTimeout } from 'node:timers';
import { QuoinError } from '../errors.js';
import type { Journal } from '../log/journal.js';
import type { Operations } from '../log/operations.js';
import type { Checkpoints, FileStoreParts } from './checkpoints.js';
import { NoRoom } from './failures.js';
import { Head, SECTOR_BYTES } from './wal/layout.js';
import type { LogWriter } from './wal/writer.js';

/** How long a write waits for the background flush. */
const FLUSH_MS = 40;
/** Backpressure: a writer that is this far ahead of the disk syncs for itself. */
const MAX_UNSYNCED_BYTES = 2 << 20;
/** Checkpoint steps in one turn of an idle event loop. */
const IDLE_STEPS = 4;

/** One thread's dealings with the log: when it is flushed, and who pays for checkpoints. */
export class FileJournal implements Journal {
  flushMs = FLUSH_MS;
  private readonly parts: FileStoreParts;
  private readonly log: LogWriter;
  private readonly checkpoints: Checkpoints;
  /** Whether this thread opened the store. If that is shared, it also flushes for threads that are blocked or gone. */
  private readonly owner: boolean;
  /** Bytes that this thread has logged since it last looked after the files. */
  private owed = 0;
  private replayed = false;
  private exiting = false;
  /** How the last flush went, once this thread has let go of the files. */
  private stopped: Promise<void> | undefined = undefined;
  private timer: NodeJS.Timeout | undefined = undefined;
  private nextSync: Promise<void> | undefined = undefined;

  constructor(parts: FileStoreParts, checkpoints: Checkpoints, owner: boolean) {
    this.parts = parts;
    this.log = parts.log;
    this.checkpoints = checkpoints;
    this.owner = owner;
    this.schedule(FLUSH_MS);
  }

  appendAtomic(redo: Operations): void {
    this.log.appendAtomic(redo);
    this.charge(redo.length);
  }

  begin(): number {
    return this.log.begin();
  }

  appendStep(transaction: number, redo: Operations, undo: Operations, undoFrom: number): void {
    this.log.appendStep(transaction, redo, undo, undoFrom);
    this.charge(redo.length + undo.length - undoFrom);
  }

  appendEnd(transaction: number, committed: boolean, last?: Operations): void {
    this.log.appendEnd(transaction, committed, last);
    this.charge(last?.length ?? 0);
  }

  keepUp(): void {
    if (this.log.unsynced >= MAX_UNSYNCED_BYTES) this.log.sync();
  }

  noteReplay(): void {
    this.replayed = true;
  }

  maintain(): void {
    if (this.owed >= this.parts.pacing.stepLogBytes || this.replayed || this.exiting) this.catchUp();
  }

  /** Everything that asks in one turn of the event loop shares a sync, which runs on this thread. */
  durable(): Promise<void> {
    this.nextSync ??= new Promise((resolve, reject) => {
      setImmediate(() => {
        this.nextSync = undefined;
        this.owed += SECTOR_BYTES;
        try {
          resolve(this.stopped ?? this.flush());
        } catch (error) {
          this.parts.engine.reported = true;
          reject(error);
        }
      });
    });
    return this.nextSync;
  }

  private sync(): void {
    const { registry } = this.parts.mutexes;
    if (registry === undefined) this.log.sync();
    else registry.interruptible(() => this.log.sync());
  }

  /** Syncs the log. It fails only if something appended may not be on disk, and then with `QUOIN_IO`. */
  flush(): void {
    try {
      this.sync();
    } catch (cause) {
      if (this.log.unsynced === 0) return;
      if (cause instanceof QuoinError && cause.code === 'QUOIN_IO') throw cause;
      throw new QuoinError('QUOIN_IO', `The log could not be synced: ${(cause as Error).message}`, { cause });
    }
  }

  /** The thread is ending. Listeners that run after this one may still write, so each write is now synced at once. */
  exit(): void {
    const { usable, reported } = this.parts.engine;
    this.exiting = true;
    try {
      this.flush();
    } catch (error) {
      if ((usable || (this.owner && !reported)) && !this.log.ownSynced) throw error;
    }
  }

  /** Flushes for the last time. Throws only if a write of this thread may be lost. */
  stop(): void {
    clearTimeout(this.timer);
    try {
      this.flush();
      this.stopped = Promise.resolve();
    } catch (error) {
      this.stopped = Promise.reject(error);
      // Nobody need be waiting for it.
      this.stopped.catch(() => undefined);
      if (!this.log.ownSynced) throw error;
    }
  }

  private charge(words: number): void {
    this.owed += 4 * (Head.Body + words);
    if (this.timer === undefined) this.schedule(this.flushMs);
  }

  /** Checkpoint work is in proportion to what was logged, so a loop that never yields cannot outrun it. */
  private catchUp(): void {
    const { owed, log, replayed } = this;
    this.owed = 0;
    this.replayed = false;
    try {
      if (this.exiting || log.unsynced >= MAX_UNSYNCED_BYTES) log.sync();
      if (replayed) this.checkpoints.takeNow();
      else this.checkpoints.advance(Math.floor(owed / this.parts.pacing.stepLogBytes));
    } catch (error) {
      // The write that led here has taken effect, so only a failure that leaves its status unknown is its caller's.
      this.giveUp(error);
      this.flush();
    }
  }

  /** A timeout or a stall has spoilt nothing. After any other failure, the state of the files is unknown. */
  private giveUp(error: unknown): void {
    const { engine } = this.parts;
    const harmless = error instanceof NoRoom || (error instanceof QuoinError && error.code === 'QUOIN_TIMEOUT');
    if (engine.usable && !harmless) engine.fail(error);
  }

  private schedule(delay: number): void {
    this.timer = setTimeout(() => this.tick(), delay).unref();
  }

  private tick(): void {
    const { engine, mutexes } = this.parts;
    const { registry } = mutexes;
    this.timer = undefined;
    try {
      if (mutexes.sync.taken) registry?.reap();
      // An event loop that has asked for nothing does not wait behind another thread's sync.
      if (this.log.unsynced > 0 && !mutexes.sync.taken) this.sync();
      // A guest may be terminated whenever it is idle, which a step of a checkpoint would not survive.
      if (this.owner && engine.usable) this.checkpoints.advance(IDLE_STEPS, false);
    } catch (error) {
      // The next call reports it, or else the exit.
      this.giveUp(error);
    }
    if (!engine.usable) return;
    if (this.owner && this.checkpoints.running) this.schedule(1);
    else if (this.owner ? registry !== undefined : !this.log.ownSynced) this.schedule(FLUSH_MS);
  }
}
