import { QuoinError } from '../errors.js';

/** Lets any thread see, with no event loop, that another has ended. */
export interface Liveness {
  /** Two numbers that name a sign of this thread's life. */
  mark(): [number, number];
  isAlive(first: number, second: number): boolean;
}

export const MAX_THREADS = 128;

/** Words in two cache lines, so that neighbouring threads never share one. */
export const LINE = 32;

/** Store-wide words. They change rarely, so every thread keeps them in its cache. */
export const enum Shared {
  /** Set while one thread has the store to itself. */
  Gate,
  /** One of `StoreStatus`. */
  Status,
  /** Slots ever used. */
  Threads,
  /** Changes whenever a segment is dropped. */
  Drops,
  /** Open transactions. */
  Transactions,
}

export const enum StoreStatus {
  Open,
  Closed,
  ThreadDied,
  Broken,
  DiskFailed,
}

/** Words of one thread's slot. */
export const enum Slot {
  /** Odd during an action. */
  Activity,
  /** 0 while the slot is free, 1 while it is being taken, 2 while in use. */
  Claim,
  /** Mutexes held or awaited, and transactions open. */
  Held,
  /** Changes when one of the thread's lock requests is decided. */
  Signal,
  /** Set during work that may be cut off at any point, and that leaves only mutexes to be freed. */
  Interruptible,
  LivenessMark,
}

export const REGISTRY_BYTES = 4 * LINE * (MAX_THREADS + 1);

/** How long a waiter sleeps before it looks for dead threads. */
export const POLL_MS = 50;
/** Ends a wait for a thread whose death left no sign. */
const STALL_MS = 120_000;

const ERRORS: Record<number, () => QuoinError> = {
  [StoreStatus.Closed]: () => new QuoinError('QUOIN_CLOSED', 'The store is closed.'),
  [StoreStatus.ThreadDied]: () =>
    new QuoinError(
      'QUOIN_INVALID_STATE',
      'A thread died while it held a lock or latch, so the store must be reopened.',
    ),
  [StoreStatus.Broken]: () =>
    new QuoinError('QUOIN_INVALID_STATE', 'A write failed halfway, so the store must be reopened.'),
  [StoreStatus.DiskFailed]: () => new QuoinError('QUOIN_IO', 'The disk failed a write, so the store must be reopened.'),
};

export const errorOf = (status: StoreStatus): QuoinError => ERRORS[status]();

/** The threads that share a store: who they are, whether they live, and whether the store does. */
export class ThreadRegistry {
  readonly words: Int32Array;
  /** This thread's number, from 0. */
  readonly thread: number;
  /** Where this thread's slot starts in `words`. */
  readonly own: number;
  /** Frees the mutexes of a thread that ended during `interruptible` work. */
  onInterrupted: ((thread: number) => void) | undefined = undefined;
  private readonly liveness: Liveness;

  constructor(buffer: SharedArrayBuffer, liveness: Liveness) {
    this.words = new Int32Array(buffer);
    this.liveness = liveness;
    this.reap();
    this.thread = this.claim();
    this.own = ThreadRegistry.slot(this.thread);
  }

  static slot(thread: number): number {
    return (thread + 1) * LINE;
  }

  private claim(): number {
    const { words } = this;
    for (let thread = 0; thread < MAX_THREADS; thread++) {
      const slot = ThreadRegistry.slot(thread);
      if (Atomics.compareExchange(words, slot + Slot.Claim, 0, 1) !== 0) continue;
      words.set(this.liveness.mark(), slot + Slot.LivenessMark);
      Atomics.store(words, slot + Slot.Claim, 2);
      for (let seen = 0; seen <= thread; ) seen = Atomics.compareExchange(words, Shared.Threads, seen, thread + 1);
      return thread;
    }
    throw new QuoinError('QUOIN_FULL', `A store can be attached at most ${MAX_THREADS} times at once.`);
  }

  /** Counts what this thread must finish. If it dies with any left, the store fails. */
  countHeld(change: number): void {
    this.words[this.own + Slot.Held] += change;
  }

  /** Runs work that harms nobody if this thread is terminated in it, unless the thread holds something else. */
  interruptible(work: () => void): void {
    const { words, own } = this;
    words[own + Slot.Interruptible] = +(words[own + Slot.Held] === 0);
    try {
      work();
    } finally {
      words[own + Slot.Interruptible] = 0;
    }
  }

  leave(): void {
    Atomics.store(this.words, this.own + Slot.Claim, 0);
  }

  /** Ends the store for every thread. The first status stands. */
  endStore(status: StoreStatus): void {
    Atomics.compareExchange(this.words, Shared.Status, StoreStatus.Open, status);
  }

  /** Frees the slots of threads that have ended, and ends the store if one ended in the middle of its work. */
  reap(): void {
    const { words } = this;
    for (let thread = Atomics.load(words, Shared.Threads) - 1; thread >= 0; thread--) {
      const slot = ThreadRegistry.slot(thread);
      if (Atomics.load(words, slot + Slot.Claim) !== 2 || this.isAlive(thread)) continue;
      if (Atomics.compareExchange(words, slot + Slot.Claim, 2, 1) !== 2) continue;
      // The slot may have changed hands since the first look.
      const vacant = !this.isAlive(thread) && this.cleanUpAfter(thread);
      Atomics.compareExchange(words, slot + Slot.Claim, 1, vacant ? 0 : 2);
    }
  }

  isAlive(thread: number): boolean {
    const mark = ThreadRegistry.slot(thread) + Slot.LivenessMark;
    return thread === this.thread || this.liveness.isAlive(this.words[mark], this.words[mark + 1]);
  }

  /** Returns whether the dead thread's slot can be used again. */
  private cleanUpAfter(thread: number): boolean {
    const { words } = this;
    const slot = ThreadRegistry.slot(thread);
    if (words[slot + Slot.Interruptible] !== 0) {
      // A thread that is only joining leaves this to one that knows the mutexes.
      if (this.onInterrupted === undefined) return false;
      this.onInterrupted(thread);
      words[slot + Slot.Interruptible] = 0;
      words[slot + Slot.Held] = 0;
    }
    const working = (words[slot + Slot.Activity] & 1) !== 0 || words[slot + Slot.Held] !== 0;
    if (working) this.endStore(StoreStatus.ThreadDied);
    return !working;
  }

  /** Called every `POLL_MS` by whoever waits for another thread. Throws once the wait is hopeless. */
  pollThreads(waited: number): void {
    this.reap();
    const status = Atomics.load(this.words, Shared.Status);
    if (status !== StoreStatus.Open) throw errorOf(status);
    if (waited > STALL_MS) throw new QuoinError('QUOIN_TIMEOUT', `Another thread has held a latch for ${waited} ms.`);
  }

  /** Blocks until `words[at]` differs from `value`. Nobody needs to notify: short waits spin and longer ones nap. */
  waitForChange(words: Int32Array, at: number, value: number): void {
    for (let spin = 0; spin < 2000; spin++) if (Atomics.load(words, at) !== value) return;
    const start = Date.now();
    let polled = start;
    for (let nap = 0.02; Atomics.wait(words, at, value, nap) === 'timed-out'; nap = Math.min(2 * nap, 1)) {
      const now = Date.now();
      if (now - polled < POLL_MS) continue;
      polled = now;
      this.pollThreads(now - start);
    }
  }
}
