import { Mutex } from '../threads/mutex.js';
import { Shared, Slot, ThreadRegistry } from '../threads/registry.js';
import { waitAsync } from '../threads/wait-async.js';
import { RESTART } from './restart.js';

/** Each page's latch has a cache line, so that threads in different pages never share one. */
const STRIDE_SHIFT = 4;

/** The bits of a latch word. The low ones count readers. */
const enum Latch {
  Readers = 0xffff,
  /** The page may have readers that did not count themselves. */
  Biased = 1 << 28,
  Exclusive = 1 << 29,
}

/** The word after a latch: a stamp for the collection whose meta page this is. It is odd while an iterator watches. */
const STAMP = 1;

/** What this thread holds on a page. */
const enum Held {
  Nothing,
  Routed,
  Shared,
  Exclusive,
}

/** How often an action without the token looks at a taken latch before it gives way. */
const PATIENCE = 150;

export const latchBytes = (pages: number): number => ((pages + 1) * 4) << STRIDE_SHIFT;

/**
 * Page latches for a store that threads share.
 *
 * An action keeps its latches until it ends, so it is atomic as a whole. Only the holder of the restructuring token
 * ever waits for a latch; every other action gives way by restarting. So latches cannot deadlock.
 *
 * Pages near a root are read by everybody, and counting their readers would pass one cache line from core to core.
 * They are biased instead: readers leave no mark, and a writer bars new readers, then outlasts every running action.
 */
export class Latches {
  readonly registry: ThreadRegistry;
  /** Whether this thread holds the restructuring token. */
  restructuring = false;
  /** Whether this thread has the store to itself, and so needs no latches. */
  alone = false;
  /** Whether this thread is inside an action. */
  active = false;
  private readonly words: Int32Array;
  private readonly token: Mutex;
  private readonly held: Uint8Array;
  private taken = new Int32Array(256);
  private takenCount = 0;
  /** Only keeps the compiler from dropping the reads of `warm`. */
  private warmed = 0;

  constructor(registry: ThreadRegistry, buffer: SharedArrayBuffer) {
    this.registry = registry;
    this.words = new Int32Array(buffer);
    const pages = (this.words.length >> STRIDE_SHIFT) - 1;
    this.token = new Mutex(registry, this.words, pages << STRIDE_SHIFT);
    this.held = new Uint8Array(pages);
  }

  /** Begins an action. With `withToken` it first waits for the token, and then cannot be restarted. */
  enter(withToken: boolean): void {
    const { registry } = this;
    const { words } = registry;
    const activity = registry.own + Slot.Activity;
    if (withToken && !this.restructuring) {
      this.token.lock();
      this.restructuring = true;
    }
    for (;;) {
      Atomics.add(words, activity, 1);
      if (Atomics.load(words, Shared.Gate) === 0) break;
      Atomics.add(words, activity, 1);
      registry.waitForChange(words, Shared.Gate, 1);
    }
    this.active = true;
  }

  /** Ends the action and releases everything it holds. */
  leave(): void {
    const { words, held, taken, registry } = this;
    for (let i = 0; i < this.takenCount; i++) {
      const page = taken[i];
      if (held[page] === Held.Shared) Atomics.sub(words, page << STRIDE_SHIFT, 1);
      else if (held[page] === Held.Exclusive) Atomics.store(words, page << STRIDE_SHIFT, 0);
      held[page] = Held.Nothing;
    }
    this.takenCount = 0;
    if (this.alone) this.readmit();
    if (this.active) Atomics.add(registry.words, registry.own + Slot.Activity, 1);
    this.active = false;
    if (this.restructuring) {
      this.restructuring = false;
      this.token.unlock();
    }
  }

  /** Whether this action has latched the page, in any mode or for writing. */
  holds(page: number, writing: boolean): boolean {
    return writing ? this.held[page] === Held.Exclusive : this.held[page] !== Held.Nothing;
  }

  /** Starts fetching a latch into the processor's cache. An atomic access would wait for it, with nothing else going on. */
  warm(page: number): void {
    this.warmed |= this.words[page << STRIDE_SHIFT];
  }

  share(page: number, biased: boolean): void {
    if (this.held[page] !== Held.Nothing || this.alone) return;
    const { words } = this;
    const at = page << STRIDE_SHIFT;
    for (let looks = 0; ; looks++) {
      const latch = Atomics.load(words, at);
      if (latch & Latch.Exclusive) {
        this.yieldTo(at, latch, looks);
      } else if (latch & Latch.Biased) {
        this.take(page, Held.Routed);
        return;
      } else if (Atomics.compareExchange(words, at, latch, biased ? latch | Latch.Biased : latch + 1) === latch) {
        this.take(page, biased ? Held.Routed : Held.Shared);
        return;
      }
    }
  }

  exclude(page: number): void {
    const had = this.held[page];
    if (had === Held.Exclusive || this.alone) return;
    const { words } = this;
    const at = page << STRIDE_SHIFT;
    const own = had === Held.Shared ? 1 : 0;
    for (let looks = 0; ; looks++) {
      const latch = Atomics.compareExchange(words, at, own, Latch.Exclusive);
      if (latch === own) break;
      if (latch & Latch.Biased) this.restructure();
      if (!this.restructuring || latch & Latch.Exclusive) this.yieldTo(at, latch, looks);
      else if (this.seize(at, latch, own)) break;
    }
    if (had === Held.Nothing) this.take(page, Held.Exclusive);
    else this.held[page] = Held.Exclusive;
  }

  /** Takes the restructuring token for the rest of the action, or restarts it. */
  restructure(): void {
    if (!this.reserveToken()) throw RESTART;
  }

  /** Takes the token if it is free, for the running action or the next. */
  reserveToken(): boolean {
    this.restructuring ||= this.token.tryLock();
    return this.restructuring;
  }

  /** Keeps every other thread out until the action ends or `readmit` is called. May restart the action. */
  isolate(): void {
    if (this.alone) return;
    this.restructure();
    Atomics.store(this.registry.words, Shared.Gate, 1);
    this.alone = true;
    this.waitForActions();
  }

  readmit(): void {
    this.alone = false;
    Atomics.store(this.registry.words, Shared.Gate, 0);
    Atomics.notify(this.registry.words, Shared.Gate);
  }

  /** Returns once every action that other threads are running now has ended. */
  waitForActions(): void {
    const { registry } = this;
    for (let thread = Atomics.load(registry.words, Shared.Threads) - 1; thread >= 0; thread--) {
      const at = ThreadRegistry.slot(thread) + Slot.Activity;
      const activity = Atomics.load(registry.words, at);
      if (activity & 1 && thread !== registry.thread) registry.waitForChange(registry.words, at, activity);
    }
  }

  /** A stamp that changes with the next `touch` of the same page. */
  watch(page: number): number {
    return Atomics.or(this.words, (page << STRIDE_SHIFT) + STAMP, 1) | 1;
  }

  /** Writers only read the stamp unless somebody watches, so they do not contend for it. */
  touch(page: number): void {
    const at = (page << STRIDE_SHIFT) + STAMP;
    const stamp = Atomics.load(this.words, at);
    if ((stamp & 1) === 0) return;
    Atomics.compareExchange(this.words, at, stamp, stamp + 1);
    Atomics.notify(this.words, at);
  }

  /** Resolves once a stamp from `watch` is out of date, or after `timeout` ms. It does not keep Node alive. */
  async touched(page: number, stamp: number, timeout: number): Promise<void> {
    await waitAsync(this.words, (page << STRIDE_SHIFT) + STAMP, stamp, timeout);
  }

  private yieldTo(at: number, latch: number, looks: number): void {
    if (this.restructuring) this.registry.waitForChange(this.words, at, latch);
    else if (looks >= PATIENCE) throw RESTART;
  }

  /** Bars new readers from a page, then waits for those it has. */
  private seize(at: number, latch: number, own: number): boolean {
    const { words } = this;
    let barred = ((latch & Latch.Readers) - own) | Latch.Exclusive;
    if (Atomics.compareExchange(words, at, latch, barred) !== latch) return false;
    if (latch & Latch.Biased) this.waitForActions();
    for (; barred !== Latch.Exclusive; barred = Atomics.load(words, at)) this.registry.waitForChange(words, at, barred);
    return true;
  }

  private take(page: number, mode: Held): void {
    if (this.takenCount === this.taken.length) {
      const longer = new Int32Array(2 * this.takenCount);
      longer.set(this.taken);
      this.taken = longer;
    }
    this.taken[this.takenCount++] = page;
    this.held[page] = mode;
  }
}
