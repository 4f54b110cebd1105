import { POLL_MS, type ThreadRegistry } from './registry.js';

const FREE = 0;
/** The low bit of a held mutex. The others are its holder's number, from 1. */
const CONTENDED = 1;

/** About 60 µs of spinning, which outlasts a page split and costs no more than sleeping and being woken. */
const SPINS = 10_000;

/** A mutex on one shared word. Waiters learn of a holder's death through the registry. */
export class Mutex {
  private readonly registry: ThreadRegistry;
  private readonly words: Int32Array;
  private readonly at: number;
  private readonly own: number;

  constructor(registry: ThreadRegistry, words: Int32Array, at: number) {
    this.registry = registry;
    this.words = words;
    this.at = at;
    this.own = (registry.thread + 1) << 1;
  }

  /** The thread inside, or -1. */
  get holder(): number {
    return (Atomics.load(this.words, this.at) >> 1) - 1;
  }

  tryLock(): boolean {
    this.registry.countHeld(1);
    if (Atomics.compareExchange(this.words, this.at, FREE, this.own) === FREE) return true;
    this.registry.countHeld(-1);
    return false;
  }

  lock(): void {
    if (this.tryLock() || this.spin()) return;
    const { words, at } = this;
    for (let waited = 0; ; ) {
      this.registry.countHeld(1);
      const held = Atomics.compareExchange(words, at, FREE, this.own | CONTENDED);
      if (held === FREE) return;
      this.registry.countHeld(-1);
      Atomics.compareExchange(words, at, held, held | CONTENDED);
      if (Atomics.wait(words, at, held | CONTENDED, POLL_MS) === 'timed-out') {
        waited += POLL_MS;
        this.registry.pollThreads(waited);
      }
      // A busy holder frees the mutex only for a moment, which a sleeper would miss every time.
      for (let spin = 0; spin < SPINS && Atomics.load(words, at) !== FREE; ) spin++;
    }
  }

  unlock(): void {
    this.vacate();
    this.registry.countHeld(-1);
  }

  /** Frees the mutex if a thread that has ended holds it. */
  takeFrom(thread: number): void {
    if (this.holder === thread) this.vacate();
  }

  private vacate(): void {
    if (Atomics.exchange(this.words, this.at, FREE) & CONTENDED) Atomics.notify(this.words, this.at, 1);
  }

  private spin(): boolean {
    for (let spin = 0; spin < SPINS; spin++) {
      if (Atomics.load(this.words, this.at) === FREE && this.tryLock()) return true;
    }
    return false;
  }
}
