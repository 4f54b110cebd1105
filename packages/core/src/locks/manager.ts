import { contains } from '../geometry/boxes.js';
import { Mutex } from '../threads/mutex.js';
import { Slot, ThreadRegistry } from '../threads/registry.js';
import { conflict, implies, LOCK_AXES, Mode, Resource } from './modes.js';
import { WaitQueue } from './queue.js';
import { enclose, type Lock, type LockSet } from './request.js';
import { Head, isPlainOwner, LockTable, MAX_LOCKS, nameOf, Owner, Record, State, threadOf } from './table.js';

/** An owner with this many locks takes whole collections from then on. */
const MAX_OWNED = 16_384;
/** Region locks are searched one by one, so an owner's are merged once it has this many of a mode in a collection. */
const MAX_OWNED_REGIONS = 128;

export interface LockStats {
  /** Requests that had to wait. */
  lockWaits: number;
  /** Operations run again from the root, after a wait for a lock or a meeting with a latch. */
  restarts: number;
  /** Deadlocks broken by choosing a victim. */
  deadlocks: number;
}

/**
 * Grants sets of locks, all or none, to owners in any thread.
 *
 * A region lock holds the extent that its granule had when it was locked, not the granule's page. It therefore goes on
 * covering the same space when pages split, merge, grow or shrink, and no structure change has to know about locks.
 */
export class LockManager {
  private readonly table: LockTable;
  private readonly words: Int32Array;
  private readonly queue: WaitQueue;
  private readonly mutex: Mutex | undefined;
  private readonly missing: Lock[] = [];
  private readonly merged: Lock[] = [];

  constructor(buffer: ArrayBufferLike, registry: ThreadRegistry | undefined, wakeLocal: (owner: number) => void) {
    this.table = new LockTable(buffer);
    this.words = this.table.words;
    this.mutex = registry && new Mutex(registry, this.words, Head.Mutex);
    this.queue = new WaitQueue(this.table, (owner) => {
      if (registry === undefined || threadOf(owner) === registry.thread) return wakeLocal(owner);
      const signal = ThreadRegistry.slot(threadOf(owner)) + Slot.Signal;
      Atomics.add(registry.words, signal, 1);
      Atomics.notify(registry.words, signal);
    });
  }

  /** A place in the order of starts. The owner of the later age is the victim of a deadlock. */
  nextAge(): number {
    return Atomics.add(this.words, Head.Ages, 1);
  }

  setAge(owner: number, age: number): void {
    this.words[owner + Owner.Age] = age;
  }

  state(owner: number): State {
    return Atomics.load(this.words, owner + Owner.State);
  }

  /**
   * Returns whether the set was granted. If not, a `conditional` request has left no trace; any other has put its
   * owner in the state `Waiting` or `Victim`. A conditional one ignores the locks of the owners that it `passes`.
   */
  acquire(owner: number, set: LockSet, conditional: boolean, passes?: (rival: number) => boolean): boolean {
    const { words, table, missing } = this;
    this.mutex?.lock();
    try {
      if (words[owner + Owner.LockCount] > MAX_OWNED || words[Head.InUse] > MAX_LOCKS / 2) set.escalate();
      this.findMissing(owner, set);
      const blocked = missing.some((lock) => this.isBlocked(owner, set.serial, lock, conditional, passes));
      if (blocked && conditional) return false;
      table.reserve(missing.length);
      const holdsLocks = words[owner + Owner.LockCount] > 0;
      if (!blocked) for (const lock of this.merged) this.dropContained(owner, set.serial, lock);
      for (const lock of missing) table.insert(owner, set.serial, lock, blocked);
      if (!blocked) return true;
      this.queue.join(owner, holdsLocks);
      if (words[owner + Owner.State] === State.Running) return true;
      words[Head.Waits]++;
      return false;
    } finally {
      this.mutex?.unlock();
    }
  }

  /** Releases all of an owner's locks, and withdraws its request if it has one. */
  release(owner: number): void {
    const { words } = this;
    this.mutex?.lock();
    if (words[owner + Owner.State] === State.Waiting) this.queue.withdraw(owner, State.Running);
    words[owner + Owner.State] = State.Running;
    while (words[owner + Owner.FirstLock] !== 0) this.table.remove(words[owner + Owner.FirstLock]);
    this.queue.grant();
    this.mutex?.unlock();
  }

  countRestart(): void {
    Atomics.add(this.words, Head.Restarts, 1);
  }

  stats(): LockStats {
    const count = (word: Head): number => Atomics.load(this.words, word) >>> 0;
    return { lockWaits: count(Head.Waits), restarts: count(Head.Restarts), deadlocks: count(Head.Deadlocks) };
  }

  private findMissing(owner: number, set: LockSet): void {
    this.missing.length = 0;
    this.merged.length = 0;
    const [whole] = set.locks;
    const held = this.heldMode(owner, set.serial, whole);
    if (!implies(held, whole.mode)) this.missing.push(whole);
    for (let i = 1; i < set.count; i++) {
      const lock = set.locks[i];
      if (held & Mode.X || (held & Mode.S && lock.mode === Mode.S)) continue;
      if (!implies(this.heldMode(owner, set.serial, lock), lock.mode)) this.missing.push(lock);
    }
  }

  /** The modes in which the owner holds all of a resource. Widens a region that is one too many to hold the others. */
  private heldMode(owner: number, serial: number, lock: Lock): Mode {
    const { words, table } = this;
    const region = lock.resource === Resource.Region;
    let mode = 0;
    let alike = 0;
    this.forOwn(owner, serial, lock, (record) => {
      if (!region || contains(LOCK_AXES, table.f64, table.boxAt(record), lock.box, 0))
        mode |= words[record + Record.Mode];
      if (words[record + Record.Mode] === lock.mode) alike++;
    });
    if (alike >= MAX_OWNED_REGIONS && !implies(mode, lock.mode)) {
      this.forOwn(owner, serial, lock, (record) => {
        if (words[record + Record.Mode] === lock.mode) enclose(lock.box, table.f64, table.boxAt(record));
      });
      this.merged.push(lock);
    }
    return mode;
  }

  private dropContained(owner: number, serial: number, lock: Lock): void {
    this.forOwn(owner, serial, lock, (record) => {
      if (this.words[record + Record.Mode] === lock.mode) this.table.remove(record);
    });
  }

  private forOwn(owner: number, serial: number, lock: Lock, visit: (record: number) => void): void {
    const { words } = this;
    if (words[owner + Owner.LockCount] === 0) return;
    const name = nameOf(serial, lock.resource);
    for (let record = this.table.first(name, lock.key); record !== 0; ) {
      const next = words[record + Record.BucketNext];
      const same = words[record + Record.Name] === name && words[record + Record.Key] === lock.key;
      if (same && words[record + Record.Owner] === owner) visit(record);
      record = next;
    }
  }

  /**
   * A request that cannot wait takes no place in the queue either, so only granted locks block it. It is a plain call's,
   * and latches keep plain calls apart, so only the locks of transactions count.
   */
  private isBlocked(
    owner: number,
    serial: number,
    lock: Lock,
    conditional: boolean,
    passes?: (rival: number) => boolean,
  ): boolean {
    const { words, table } = this;
    const name = nameOf(serial, lock.resource);
    for (let record = table.first(name, lock.key); record !== 0; record = words[record + Record.BucketNext]) {
      if (!conflict(lock.mode, words[record + Record.Mode]) || words[record + Record.Owner] === owner) continue;
      if (conditional && (words[record + Record.Waiting] !== 0 || isPlainOwner(words[record + Record.Owner]))) continue;
      if (table.meets(record, name, lock.key, lock.box, 0) && !passes?.(words[record + Record.Owner])) return true;
    }
    return false;
  }
}
