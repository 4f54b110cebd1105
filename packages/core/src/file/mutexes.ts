import { QuoinError } from '../errors.js';
import { Mutex } from '../threads/mutex.js';
import { errorOf, LINE, StoreStatus, type ThreadRegistry } from '../threads/registry.js';
import { NoRoom } from './failures.js';

/** The first word is the files' `StoreStatus`. Each mutex has a line after it. */
const STATUS = 0;
const MUTEXES = 4;
export const FILE_MUTEX_BYTES = 4 * LINE * (MUTEXES + 1);

/** A critical section for file I/O. Nobody gets in once the files have failed or are closed. */
export class FileMutex {
  private readonly all: FileMutexes;
  private readonly at: number;
  private readonly mutex: Mutex | undefined;

  constructor(all: FileMutexes, line: number) {
    this.all = all;
    this.at = line * LINE;
    this.mutex = all.registry && new Mutex(all.registry, all.words, this.at);
  }

  run<T>(work: () => T): T {
    this.mutex?.lock();
    return this.runLocked(work);
  }

  /** Does nothing if another thread is inside. */
  runIfFree(work: () => void): void {
    if (this.mutex?.tryLock() ?? true) this.runLocked(work);
  }

  /** Whether a thread is inside. */
  get taken(): boolean {
    return this.mutex !== undefined && this.mutex.holder >= 0;
  }

  takeFrom(thread: number): void {
    this.mutex?.takeFrom(thread);
  }

  /** Returns once no living thread is inside. It works in a store that has failed, where a wait for the mutex gives up. */
  drain(): void {
    const { mutex, at } = this;
    const { words, registry } = this.all;
    if (mutex === undefined) return;
    for (let { holder } = mutex; holder >= 0 && registry?.isAlive(holder); { holder } = mutex) {
      Atomics.wait(words, at, Atomics.load(words, at), 1);
    }
  }

  private runLocked<T>(work: () => T): T {
    const { all, mutex } = this;
    try {
      all.assertOpen();
      return work();
    } catch (error) {
      // Before the next thread gets in: a sync that follows a failed one may succeed without having saved anything.
      if (error instanceof QuoinError && error.code === 'QUOIN_IO' && !(error instanceof NoRoom)) all.fail(error);
      throw error;
    } finally {
      mutex?.unlock();
    }
  }
}

/**
 * The critical sections of a file store. A thread takes them in the order of the fields, and may isolate the store
 * only while it holds none but `checkpoint`. No action takes that one.
 */
export class FileMutexes {
  readonly words: Int32Array;
  readonly registry: ThreadRegistry | undefined;
  readonly checkpoint: FileMutex;
  readonly pages: FileMutex;
  readonly sync: FileMutex;
  readonly append: FileMutex;
  onFailure: ((error: unknown) => void) | undefined = undefined;
  private failure: unknown = undefined;

  constructor(buffer: SharedArrayBuffer, registry: ThreadRegistry | undefined) {
    this.words = new Int32Array(buffer);
    this.registry = registry;
    this.checkpoint = new FileMutex(this, 1);
    this.pages = new FileMutex(this, 2);
    this.sync = new FileMutex(this, 3);
    this.append = new FileMutex(this, 4);
    if (registry === undefined) return;
    registry.onInterrupted = (thread) => {
      this.append.takeFrom(thread);
      this.sync.takeFrom(thread);
    };
  }

  assertOpen(): void {
    const status = this.registry === undefined ? this.words[STATUS] : Atomics.load(this.words, STATUS);
    if (status !== StoreStatus.Open) throw this.failure ?? errorOf(status);
  }

  /** Stops all I/O, in every thread. */
  fail(error: unknown): void {
    if (Atomics.compareExchange(this.words, STATUS, StoreStatus.Open, StoreStatus.DiskFailed) !== StoreStatus.Open)
      return;
    this.failure = error;
    this.onFailure?.(error);
  }

  /** Lets no thread start any further action or I/O. */
  shut(): void {
    this.registry?.endStore(StoreStatus.Closed);
    Atomics.compareExchange(this.words, STATUS, StoreStatus.Open, StoreStatus.Closed);
  }

  /** After `shut`: returns once no thread will touch the files again. */
  drain(): void {
    for (const mutex of [this.checkpoint, this.pages, this.sync, this.append]) mutex.drain();
  }
}
