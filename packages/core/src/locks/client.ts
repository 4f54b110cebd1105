import { QuoinError } from '../errors.js';
import { POLL_MS, Shared, Slot, type ThreadRegistry } from '../threads/registry.js';
import { waitAsync } from '../threads/wait-async.js';
import { LockManager, type LockStats } from './manager.js';
import { DENIED, type Granules, type LockRequest, type Mode } from './modes.js';
import { LockSet } from './request.js';
import { LOCK_TABLE_BYTES, Owner, ownerAt, State, TRANSACTIONS_PER_THREAD } from './table.js';

interface Waiter {
  resolve(granted: boolean): void;
  reject(error: unknown): void;
}

/** An open transaction, as a plain read of its own thread meets it. */
export interface Holder {
  /** Whether the pages hold changes that it has not committed. */
  readonly showsChanges: boolean;
  /** Whether it has changed the collection with this serial. */
  hasWritten(serial: number): boolean;
  /** Between actions: takes its changes out of the pages until the transaction goes on. */
  setAside(): void;
}

/** Transactions that this thread has open, through any handle on any store. */
let openInThread = 0;

/** One thread's dealings with the lock manager: for its plain calls, which block, and its transactions, which await. */
export class LockClient implements LockRequest {
  /** The owner of the transaction whose call is running, or 0 during a plain call. */
  owner = 0;
  greedy = false;
  /** Whether the running call has been denied a lock. Its owner is then queued, and must ask for nothing more. */
  denied = false;
  /** Whether the running action only reads. */
  reading = false;
  /** The transactions open through this client. */
  open = 0;
  private readonly registry: ThreadRegistry | undefined;
  private readonly buffer: SharedArrayBuffer | undefined;
  private readonly timeout: number;
  private readonly set = new LockSet();
  private readonly plain: number;
  private readonly spare: number[] = [];
  private readonly waiters = new Map<number, Waiter>();
  /** By slot. */
  private readonly holders: (Holder | undefined)[] = [];
  /** The transactions whose changes are in the way of the running plain read. */
  private readonly inTheWay: Holder[] = [];
  private created: LockManager | undefined = undefined;
  /** When the running plain call stops waiting; 0 until it first asks for a lock. */
  private deadline = 0;
  private pollThreads: ReturnType<typeof setInterval> | undefined = undefined;
  private listening = false;

  constructor(timeout: number, registry?: ThreadRegistry, buffer?: SharedArrayBuffer) {
    this.timeout = timeout;
    this.registry = registry;
    this.buffer = buffer;
    this.plain = ownerAt(registry?.thread ?? 0, 0);
  }

  /** A private store that never runs a transaction never has a lock table. */
  private get manager(): LockManager {
    this.created ??= new LockManager(this.buffer ?? new ArrayBuffer(LOCK_TABLE_BYTES), this.registry, (owner) =>
      this.decide(owner),
    );
    return this.created;
  }

  /**
   * Whether any thread has a transaction open. If none has, latches alone make a plain call atomic. Asked
   * inside an action, whose start has already ordered this read.
   */
  get needed(): boolean {
    return this.open > 0 || (this.registry !== undefined && this.registry.words[Shared.Transactions] > 0);
  }

  start(serial: number, mode: Mode): void {
    this.set.start(serial, mode, this.owner !== 0 && this.greedy);
  }

  id(hash: number, mode: Mode): void {
    this.set.id(hash, mode);
  }

  regions(mode: Mode): Granules {
    return this.set.regions(mode);
  }

  acquire(): void {
    const { manager } = this;
    if (this.owner !== 0) {
      this.denied ||= !manager.acquire(this.owner, this.set, false);
      if (this.denied) throw DENIED;
      return;
    }
    if (this.deadline === 0) {
      this.deadline = Date.now() + this.timeout;
      this.registry?.countHeld(1);
      manager.setAge(this.plain, manager.nextAge());
    }
    // Blocking would stop this thread's own transactions, which may be what the lock's holder waits for.
    const granted = manager.acquire(this.plain, this.set, openInThread > 0, this.reading ? this.passes : undefined);
    if (granted && this.inTheWay.length === 0) return;
    if (granted || openInThread === 0) throw DENIED;
    this.inTheWay.length = 0;
    this.registry?.pollThreads(0);
    const advice = 'use in(tx), or wait until the transaction has ended';
    throw new QuoinError('QUOIN_BUSY', `A transaction has locked this data, and this thread cannot wait: ${advice}.`);
  }

  /** A plain read passes the locks of this client's own transactions, once their changes have been set aside. */
  private readonly passes = (rival: number): boolean => {
    const holder = this.holders[this.slotOf(rival)];
    if (holder?.showsChanges) this.inTheWay.push(holder);
    return holder !== undefined;
  };

  /** Between actions: sets aside each of this client's transactions that has changed a collection. */
  setWritersAside(serial: number): void {
    if (this.open > 0) for (const holder of this.holders) if (holder?.hasWritten(serial)) holder.setAside();
  }

  /** After a plain call has been denied: blocks until its request is decided, or clears its way. */
  waitPlain(): void {
    if (this.inTheWay.length > 0) {
      for (const holder of this.inTheWay.splice(0)) holder.setAside();
      return;
    }
    const { manager, plain } = this;
    const registry = this.registry as ThreadRegistry;
    const at = registry.own + Slot.Signal;
    for (;;) {
      const signal = Atomics.load(registry.words, at);
      if (manager.state(plain) !== State.Waiting) break;
      const left = this.deadline - Date.now();
      if (left <= 0) {
        throw new QuoinError('QUOIN_TIMEOUT', `A transaction kept this data locked for more than ${this.timeout} ms.`);
      }
      if (Atomics.wait(registry.words, at, signal, Math.min(left, POLL_MS)) === 'timed-out') registry.pollThreads(0);
    }
    if (manager.state(plain) === State.Victim) manager.release(plain);
  }

  /** Releases what the plain call that is ending has locked. */
  endPlain(): void {
    if (this.deadline === 0) return;
    this.inTheWay.length = 0;
    this.deadline = 0;
    this.manager.release(this.plain);
    this.registry?.countHeld(-1);
  }

  nextAge(): number {
    return this.manager.nextAge();
  }

  /** An owner for a transaction. At most `TRANSACTIONS_PER_THREAD` are open at once. */
  openOwner(age: number, holder: Holder): number {
    const owner = this.spare.pop() ?? this.addOwners();
    this.holders[this.slotOf(owner)] = holder;
    this.manager.setAge(owner, age);
    this.count(1);
    return owner;
  }

  /** Releases a transaction's locks. */
  closeOwner(owner: number): void {
    this.takeWaiter(owner)?.resolve(false);
    try {
      this.manager.release(owner);
    } finally {
      this.holders[this.slotOf(owner)] = undefined;
      this.spare.push(owner);
      this.count(-1);
    }
  }

  /** Resolves with true once an owner's request is granted, and with false if it never will be. */
  granted(owner: number): Promise<boolean> {
    return new Promise((resolve, reject) => {
      this.waiters.set(owner, { resolve, reject });
      this.listen();
      this.decide(owner);
    });
  }

  countRestart(): void {
    this.manager.countRestart();
  }

  stats(): LockStats {
    const unused = this.created === undefined && this.buffer === undefined;
    return unused ? { lockWaits: 0, restarts: 0, deadlocks: 0 } : this.manager.stats();
  }

  /** Out of range for an owner of another thread. */
  private slotOf(owner: number): number {
    return (owner - this.plain) / Owner.Words;
  }

  private addOwners(): number {
    const thread = this.registry?.thread ?? 0;
    for (let slot = TRANSACTIONS_PER_THREAD; slot > 1; slot--) this.spare.push(ownerAt(thread, slot));
    return ownerAt(thread, 1);
  }

  private count(change: number): void {
    this.open += change;
    openInThread += change;
    this.registry?.countHeld(change);
    if (this.registry !== undefined) Atomics.add(this.registry.words, Shared.Transactions, change);
  }

  private decide(owner: number): void {
    const state = this.manager.state(owner);
    if (state !== State.Waiting) this.takeWaiter(owner)?.resolve(state === State.Running);
  }

  private takeWaiter(owner: number): Waiter | undefined {
    const waiter = this.waiters.get(owner);
    this.waiters.delete(owner);
    if (this.waiters.size === 0 && this.pollThreads !== undefined) {
      clearInterval(this.pollThreads);
      this.pollThreads = undefined;
    }
    return waiter;
  }

  /** Waits for other threads' decisions. The timer also keeps Node alive, which `Atomics.waitAsync` does not. */
  private listen(): void {
    const { registry } = this;
    if (registry === undefined) return;
    this.pollThreads ??= setInterval(() => {
      try {
        registry.pollThreads(0);
      } catch (error) {
        for (const owner of this.waiters.keys()) this.takeWaiter(owner)?.reject(error);
      }
    }, POLL_MS);
    if (!this.listening) void this.relay(registry);
  }

  private async relay({ words, own }: ThreadRegistry): Promise<void> {
    this.listening = true;
    for (;;) {
      const signal = Atomics.load(words, own + Slot.Signal);
      for (const owner of this.waiters.keys()) this.decide(owner);
      if (this.waiters.size === 0) break;
      await waitAsync(words, own + Slot.Signal, signal);
    }
    this.listening = false;
  }
}
