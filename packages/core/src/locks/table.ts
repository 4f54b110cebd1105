import { QuoinError } from '../errors.js';
import { avalanche } from '../pages/checksum.js';
import { LINE, MAX_THREADS } from '../threads/registry.js';
import { LOCK_AXES, Resource } from './modes.js';
import type { Lock } from './request.js';

/** Transactions that one thread runs at once. Further ones wait their turn, which keeps lock queues short. */
export const TRANSACTIONS_PER_THREAD = 256;
/** One more owner serves the thread's plain calls. */
export const OWNERS_PER_THREAD = TRANSACTIONS_PER_THREAD + 1;

export const MAX_LOCKS = 1 << 18;
const BUCKETS = 1 << 14;

export const enum Head {
  Mutex,
  FirstFree,
  /** Records ever used. */
  Touched,
  InUse,
  /** The waiting owners, oldest first. */
  FirstWaiter,
  Tickets,
  Ages,
  Waits,
  Restarts,
  Deadlocks,
}

export const enum Owner {
  FirstLock,
  LockCount,
  /** One of `State`. */
  State,
  /** Orders waiters. */
  Ticket,
  NextWaiter,
  /** Orders transactions by their first start. */
  Age,
  /** Set to let this waiter pass those ahead of it. */
  Urgent,
  Words = 8,
}

export const enum State {
  Running,
  Waiting,
  Victim,
}

/** One lock, granted or awaited. It is on two doubly linked lists: its resource's bucket, and its owner's. */
export const enum Record {
  BucketNext,
  BucketLink,
  OwnerNext,
  OwnerLink,
  Owner,
  Mode,
  /** The collection's serial, shifted, and the kind of resource. */
  Name,
  Key,
  Waiting,
  Box = 10,
  Words = Box + 16,
}

const OWNERS = LINE;
const FIRST_BUCKET = OWNERS + MAX_THREADS * OWNERS_PER_THREAD * Owner.Words;
const RECORDS = FIRST_BUCKET + BUCKETS;

/** Memory that is never touched costs nothing, so the table is sized for the worst case. */
export const LOCK_TABLE_BYTES = 4 * (RECORDS + MAX_LOCKS * Record.Words);

export const ownerAt = (thread: number, slot: number): number =>
  OWNERS + (thread * OWNERS_PER_THREAD + slot) * Owner.Words;

export const threadOf = (owner: number): number => Math.floor((owner - OWNERS) / Owner.Words / OWNERS_PER_THREAD);

export const isPlainOwner = (owner: number): boolean => owner === ownerAt(threadOf(owner), 0);

export const nameOf = (serial: number, resource: Resource): number => (serial << 2) | resource;

/** The records of the lock manager. Owners and records are named by the index of their first word; 0 is none. */
export class LockTable {
  readonly words: Int32Array;
  readonly f64: Float64Array;

  constructor(buffer: ArrayBufferLike) {
    this.words = new Int32Array(buffer);
    this.f64 = new Float64Array(buffer);
  }

  /** The first record in the bucket of a resource. All the regions of a collection share one. */
  first(name: number, key: number): number {
    return this.words[this.bucket(name, key)];
  }

  boxAt(record: number): number {
    return (record + Record.Box) >> 1;
  }

  /** Whether a record is on the same resource as the given name, key and box, or on a region that meets it. */
  meets(record: number, name: number, key: number, box: Float64Array, at: number): boolean {
    const { words, f64 } = this;
    if (words[record + Record.Name] !== name || words[record + Record.Key] !== key) return false;
    if ((name & 3) !== Resource.Region) return true;
    const own = this.boxAt(record);
    for (let axis = 0; axis < LOCK_AXES; axis++) {
      if (f64[own + axis] > box[at + LOCK_AXES + axis] || f64[own + LOCK_AXES + axis] < box[at + axis]) return false;
    }
    return true;
  }

  /** Refuses a request that the table has no room for. */
  reserve(count: number): void {
    if (this.words[Head.InUse] + count <= MAX_LOCKS) return;
    throw new QuoinError('QUOIN_FULL', `The open transactions hold the greatest number of locks, ${MAX_LOCKS}.`);
  }

  insert(owner: number, serial: number, lock: Lock, waiting: boolean): number {
    const { words } = this;
    let record = words[Head.FirstFree];
    if (record !== 0) words[Head.FirstFree] = words[record + Record.BucketNext];
    else record = RECORDS + words[Head.Touched]++ * Record.Words;
    const name = nameOf(serial, lock.resource);
    words[record + Record.Owner] = owner;
    words[record + Record.Mode] = lock.mode;
    words[record + Record.Name] = name;
    words[record + Record.Key] = lock.key;
    words[record + Record.Waiting] = waiting ? 1 : 0;
    if (lock.resource === Resource.Region) {
      for (let i = 0, at = this.boxAt(record); i < 2 * LOCK_AXES; i++) this.f64[at + i] = lock.box[i];
    }
    this.link(record, Record.BucketNext, this.bucket(name, lock.key));
    this.link(record, Record.OwnerNext, owner + Owner.FirstLock);
    words[owner + Owner.LockCount]++;
    words[Head.InUse]++;
    return record;
  }

  remove(record: number): void {
    const { words } = this;
    this.unlink(record, Record.BucketNext);
    this.unlink(record, Record.OwnerNext);
    words[words[record + Record.Owner] + Owner.LockCount]--;
    words[Head.InUse]--;
    words[record + Record.BucketNext] = words[Head.FirstFree];
    words[Head.FirstFree] = record;
  }

  private bucket(name: number, key: number): number {
    return FIRST_BUCKET + (avalanche(Math.imul(name, 0x9e3779b1) ^ key) & (BUCKETS - 1));
  }

  /** Puts a record first on a list. The word after its `next` holds the index of the word that points to it. */
  private link(record: number, next: number, head: number): void {
    const { words } = this;
    const following = words[head];
    words[record + next] = following;
    words[record + next + 1] = head;
    if (following !== 0) words[following + next + 1] = record + next;
    words[head] = record;
  }

  private unlink(record: number, next: number): void {
    const { words } = this;
    const following = words[record + next];
    words[words[record + next + 1]] = following;
    if (following !== 0) words[following + next + 1] = words[record + next + 1];
  }
}
