import { POLL_MS, type ThreadRegistry } from './registry.js';

const FREE = 0;
const HELD = 1;
const CONTENDED = 2;

/** About 60 µs of spinning, which outlasts a page split and costs no more than sleeping and being woken. */
const SPINS = 10_000;

/** A mutex on one shared word. Waiters learn of a holder's death through the registry. */
export class Mutex {
  private readonly registry: ThreadRegistry;
  private readonly words: Int32Array;
  private readonly at: number;

  constructor(registry: ThreadRegistry, words: Int32Array, at: number) {
    this.registry = registry;
    this.words = words;
    this.at = at;
  }

  tryLock(): boolean {
    this.registry.countHeld(1);
    if (Atomics.compareExchange(this.words, this.at, FREE, HELD) === FREE) return true;
    this.registry.countHeld(-1);
    return false;
  }

  lock(): void {
    if (this.tryLock() || this.spin()) return;
    const { words, at } = this;
    for (let waited = 0; ; ) {
      this.registry.countHeld(1);
      if (Atomics.exchange(words, at, CONTENDED) === FREE) return;
      this.registry.countHeld(-1);
      if (Atomics.wait(words, at, CONTENDED, POLL_MS) === 'timed-out') {
        waited += POLL_MS;
        this.registry.pollThreads(waited);
      }
      // A busy holder frees the mutex only for a moment, which a sleeper would miss every time.
      for (let spin = 0; spin < SPINS && Atomics.load(words, at) !== FREE; ) spin++;
    }
  }

  unlock(): void {
    if (Atomics.exchange(this.words, this.at, FREE) === CONTENDED) Atomics.notify(this.words, this.at, 1);
    this.registry.countHeld(-1);
  }

  private spin(): boolean {
    for (let spin = 0; spin < SPINS; spin++) {
      if (Atomics.load(this.words, this.at) === FREE && this.tryLock()) return true;
    }
    return false;
  }
}
