import { QuoinError } from '../errors.js';

/** Lets any thread see, with no event loop, that another has ended. */
export interface Beacons {
  /** Two numbers that name a sign of this thread's life. */
  plant(): [number, number];
  isLit(first: number, second: number): boolean;
}

export const MAX_THREADS = 128;

/** Words in two cache lines, so that neighbouring threads never share one. */
export const LINE = 32;

/** Store-wide words. They change rarely, so every thread keeps them in its cache. */
export const enum Shared {
  /** Set while one thread has the store to itself. */
  Gate,
  /** One of `Fate`. */
  Fate,
  /** Slots ever used. */
  Threads,
  /** Changes whenever a segment is dropped. */
  Drops,
  /** Open transactions. */
  Transactions,
}

export const enum Fate {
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
  Obligations,
  /** Changes when one of the thread's lock requests is decided. */
  Signal,
  Beacon,
}

export const ROSTER_BYTES = 4 * LINE * (MAX_THREADS + 1);

/** How long a waiter sleeps before it looks for dead threads. */
export const PATROL_MS = 50;
/** Ends a wait for a thread whose death left no sign. */
const STALL_MS = 120_000;

const FATES: Record<number, () => QuoinError> = {
  [Fate.Closed]: () => new QuoinError('QUOIN_CLOSED', 'The store is closed.'),
  [Fate.ThreadDied]: () =>
    new QuoinError(
      'QUOIN_INVALID_STATE',
      'A thread died while it held a lock or latch, so the store must be reopened.',
    ),
  [Fate.Broken]: () => new QuoinError('QUOIN_INVALID_STATE', 'A write failed halfway, so the store must be reopened.'),
  [Fate.DiskFailed]: () => new QuoinError('QUOIN_IO', 'The disk failed a write, so the store must be reopened.'),
};

export const errorOf = (fate: Fate): QuoinError => FATES[fate]();

/** The threads that share a store: who they are, whether they live, and whether the store does. */
export class Roster {
  readonly words: Int32Array;
  /** This thread's number, from 0. */
  readonly thread: number;
  /** Where this thread's slot starts in `words`. */
  readonly own: number;
  private readonly beacons: Beacons;

  constructor(buffer: SharedArrayBuffer, beacons: Beacons) {
    this.words = new Int32Array(buffer);
    this.beacons = beacons;
    this.reap();
    this.thread = this.claim();
    this.own = Roster.slot(this.thread);
  }

  static slot(thread: number): number {
    return (thread + 1) * LINE;
  }

  private claim(): number {
    const { words } = this;
    for (let thread = 0; thread < MAX_THREADS; thread++) {
      const slot = Roster.slot(thread);
      if (Atomics.compareExchange(words, slot + Slot.Claim, 0, 1) !== 0) continue;
      words.set(this.beacons.plant(), slot + Slot.Beacon);
      Atomics.store(words, slot + Slot.Claim, 2);
      for (let seen = 0; seen <= thread; ) seen = Atomics.compareExchange(words, Shared.Threads, seen, thread + 1);
      return thread;
    }
    throw new QuoinError('QUOIN_FULL', `A store can be attached at most ${MAX_THREADS} times at once.`);
  }

  /** Counts what this thread must finish. If it dies with any left, the store is doomed. */
  oblige(change: number): void {
    this.words[this.own + Slot.Obligations] += change;
  }

  leave(): void {
    Atomics.store(this.words, this.own + Slot.Claim, 0);
  }

  /** Ends the store for every thread. The first fate stands. */
  doom(fate: Fate): void {
    Atomics.compareExchange(this.words, Shared.Fate, Fate.Open, fate);
  }

  /** Frees the slots of threads that have ended, and dooms the store if one ended in the middle of its work. */
  reap(): void {
    const { words } = this;
    for (let thread = Atomics.load(words, Shared.Threads) - 1; thread >= 0; thread--) {
      const slot = Roster.slot(thread);
      if (Atomics.load(words, slot + Slot.Claim) !== 2 || this.isLit(slot)) continue;
      if (Atomics.compareExchange(words, slot + Slot.Claim, 2, 1) !== 2) continue;
      // The slot may have changed hands since the first look.
      const dead = !this.isLit(slot);
      const working = (words[slot + Slot.Activity] & 1) !== 0 || words[slot + Slot.Obligations] !== 0;
      if (dead && working) this.doom(Fate.ThreadDied);
      Atomics.compareExchange(words, slot + Slot.Claim, 1, dead && !working ? 0 : 2);
    }
  }

  private isLit(slot: number): boolean {
    return this.beacons.isLit(this.words[slot + Slot.Beacon], this.words[slot + Slot.Beacon + 1]);
  }

  /** Called every `PATROL_MS` by whoever waits for another thread. Throws once the wait is hopeless. */
  patrol(waited: number): void {
    this.reap();
    const fate = Atomics.load(this.words, Shared.Fate);
    if (fate !== Fate.Open) throw errorOf(fate);
    if (waited > STALL_MS) throw new QuoinError('QUOIN_TIMEOUT', `Another thread has held a latch for ${waited} ms.`);
  }

  /** Blocks until `words[at]` differs from `value`. Nobody needs to notify: short waits spin and longer ones nap. */
  outlast(words: Int32Array, at: number, value: number): void {
    for (let spin = 0; spin < 2000; spin++) if (Atomics.load(words, at) !== value) return;
    const start = Date.now();
    let patrolled = start;
    for (let nap = 0.02; Atomics.wait(words, at, value, nap) === 'timed-out'; nap = Math.min(2 * nap, 1)) {
      const now = Date.now();
      if (now - patrolled < PATROL_MS) continue;
      patrolled = now;
      this.patrol(now - start);
    }
  }
}
