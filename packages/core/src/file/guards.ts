import { QuoinError } from '../errors.js';
import { descriptorBeacons } from '../threads/beacons.js';
import { Mutex } from '../threads/mutex.js';
import { errorOf, Fate, LINE, type Roster, Slot } from '../threads/roster.js';

/** The first word is the files' `Fate`. Each guard has a line after it. */
const FATE = 0;
const GUARDS = 4;
export const GUARD_BYTES = 4 * LINE * (GUARDS + 1);

const enum Word {
  Mutex,
  /** Where the roster slot of the thread inside starts, or 0. */
  Holder,
}

/** A critical section for file I/O. Nobody gets in once the files have failed or are closed. */
export class Guard {
  private readonly all: Guards;
  private readonly at: number;
  private readonly mutex: Mutex | undefined;

  constructor(all: Guards, line: number) {
    this.all = all;
    this.at = line * LINE;
    this.mutex = all.roster && new Mutex(all.roster, all.words, this.at + Word.Mutex);
  }

  run<T>(work: () => T): T {
    this.mutex?.lock();
    return this.runLocked(work);
  }

  /** Does nothing if another thread is inside. */
  runIfFree(work: () => void): void {
    if (this.mutex?.tryLock() ?? true) this.runLocked(work);
  }

  /** Returns once no living thread is inside. It works in a doomed store, where a wait for the mutex gives up. */
  drain(): void {
    const { words, roster } = this.all;
    const at = this.at + Word.Holder;
    for (let slot = Atomics.load(words, at); roster !== undefined && slot !== 0; slot = Atomics.load(words, at)) {
      if (!descriptorBeacons.isLit(roster.words[slot + Slot.Beacon], roster.words[slot + Slot.Beacon + 1])) return;
      Atomics.wait(words, at, slot, 1);
    }
  }

  private runLocked<T>(work: () => T): T {
    const { all, mutex } = this;
    if (all.roster !== undefined) Atomics.store(all.words, this.at + Word.Holder, all.roster.own);
    try {
      all.assertOpen();
      return work();
    } catch (error) {
      // Before the next thread gets in: a sync that follows a failed one may succeed without having saved anything.
      if (error instanceof QuoinError && error.code === 'QUOIN_IO') all.fail(error);
      throw error;
    } finally {
      if (mutex !== undefined) {
        all.words[this.at + Word.Holder] = 0;
        mutex.unlock();
      }
    }
  }
}

/**
 * The critical sections of a file store. A thread takes them in the order of the fields, and may isolate the store
 * only while it holds none but `checkpoint`. No action takes that one.
 */
export class Guards {
  readonly words: Int32Array;
  readonly roster: Roster | undefined;
  readonly checkpoint: Guard;
  readonly pages: Guard;
  readonly sync: Guard;
  readonly append: Guard;
  onFailure: ((error: unknown) => void) | undefined = undefined;
  private failure: unknown = undefined;

  constructor(buffer: SharedArrayBuffer, roster: Roster | undefined) {
    this.words = new Int32Array(buffer);
    this.roster = roster;
    this.checkpoint = new Guard(this, 1);
    this.pages = new Guard(this, 2);
    this.sync = new Guard(this, 3);
    this.append = new Guard(this, 4);
  }

  assertOpen(): void {
    const fate = this.roster === undefined ? this.words[FATE] : Atomics.load(this.words, FATE);
    if (fate !== Fate.Open) throw this.failure ?? errorOf(fate);
  }

  /** Stops all I/O, in every thread. */
  fail(error: unknown): void {
    if (Atomics.compareExchange(this.words, FATE, Fate.Open, Fate.DiskFailed) !== Fate.Open) return;
    this.failure = error;
    this.onFailure?.(error);
  }

  /** Lets no thread start any further action or I/O. */
  shut(): void {
    this.roster?.doom(Fate.Closed);
    Atomics.compareExchange(this.words, FATE, Fate.Open, Fate.Closed);
  }

  /** After `shut`: returns once no thread will touch the files again. */
  drain(): void {
    for (const guard of [this.checkpoint, this.pages, this.sync, this.append]) guard.drain();
  }
}
