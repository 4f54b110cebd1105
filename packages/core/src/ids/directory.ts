import { corruptPage } from '../errors.js';
import { Meta, type Segment } from '../pages/segment.js';
import { flatPageOf, type PageVisitor, WordVector } from '../pages/vector.js';
import { HashTable } from './hash-table.js';

/**
 * Where a structure notes the place of each key: any word but 0, usually the leaf page. `set` and `delete` latch what
 * they need before they change anything, and may allocate.
 */
export interface Places {
  /** The key's place, or 0. */
  get(key: number): number;
  set(key: number, place: number): void;
  /**
   * `set` for a range of distinct keys, by an action that holds the restructuring token. The place rises by `step` from
   * each key to the next. A negative key is passed over.
   */
  setAll(keys: Float64Array, from: number, to: number, place: number, step?: number): void;
  /** Removes a key that is present. */
  delete(key: number): void;
}

/** For a structure that is only ever added to, under distinct keys. Its `check` must not ask these where a key is. */
export const NO_PLACES: Places = { get: () => 0, set() {}, setAll() {}, delete() {} };

/** A new key goes in the array while that keeps the array at least this densely used. */
const MAX_SPREAD = 4;
const MAX_DENSE_KEY = 2 ** 30;

/** The address of each word that `setAll` is about to write, followed by its value. */
let pending = /* @__PURE__ */ new Int32Array(0);

/**
 * The id directory. Keys that are small beside the number of entries index an array, at four bytes each and with no
 * search. The rest are hashed.
 */
export class Directory implements Places {
  /** Entries that a load is about to add, so that its keys count as small in whatever order they come. */
  expected = 0;
  private readonly segment: Segment;
  private readonly dense: WordVector;
  private readonly sparse: HashTable;

  constructor(segment: Segment) {
    this.segment = segment;
    this.dense = new WordVector(segment, Meta.Directory);
    this.sparse = new HashTable(segment, Meta.Directory + 2);
  }

  get size(): number {
    return this.segment.metaWord(Meta.Size);
  }

  get(key: number): number {
    const at = this.flatAddress(key);
    if (at !== 0) {
      this.segment.accesses.reads++;
      return this.segment.pager.i32[at] || this.sparse.get(key);
    }
    return (key < MAX_DENSE_KEY && this.dense.get(key | 0)) || this.sparse.get(key);
  }

  set(key: number, place: number): void {
    const { segment, dense } = this;
    const word = this.flatAddress(key);
    if (word !== 0 && this.sparse.unused) {
      const { i32, shift } = segment.pager;
      if (i32[word] === 0) i32[(segment.metaPage << shift) + Meta.Size]++;
      i32[word] = place;
      segment.accesses.writes++;
      return;
    }
    const page = key < MAX_DENSE_KEY ? dense.pageOf(key | 0) : 0;
    if (page !== 0) {
      const at = segment.write(page) + (key & ((segment.pageSize >> 2) - 1));
      const present = segment.i32[at] !== 0;
      if (present || this.sparse.get(key) === 0) {
        segment.i32[at] = place;
        if (!present) this.count(1);
        return;
      }
    } else if (this.isSmall(key) && this.sparse.get(key) === 0) {
      dense.set(key | 0, place);
      this.count(1);
      return;
    }
    if (this.sparse.set(key, place) === 0) this.count(1);
  }

  /** Finds every word before it touches any, so that their cache misses overlap instead of following each other. */
  setAll(keys: Float64Array, from: number, to: number, place: number, step = 0): void {
    const { segment } = this;
    const { flat, shift } = segment.pager;
    if (!flat || !this.sparse.unused) {
      for (let i = from; i < to; i++) if (keys[i] >= 0) this.set(keys[i], place + (i - from) * step);
      return;
    }
    if (pending.length < 2 * (to - from)) pending = new Int32Array(4 * (to - from));
    const words = pending;
    let count = 0;
    for (let i = from, lastRun = -1, lastPage = 0; i < to; i++) {
      const key = keys[i];
      if (key < 0) continue;
      const own = place + (i - from) * step;
      const run = key < MAX_DENSE_KEY ? key >> shift : -1;
      if (run !== lastRun || lastPage === 0)
        lastPage = run < 0 ? 0 : flatPageOf(segment.i32, shift, (segment.metaPage << shift) + Meta.Directory, key | 0);
      lastRun = run;
      if (lastPage === 0) {
        this.set(key, own);
        continue;
      }
      words[2 * count] = (lastPage << shift) + (key & ((1 << shift) - 1));
      words[2 * count++ + 1] = own;
    }
    const { i32 } = segment;
    let added = 0;
    for (let i = 0; i < 2 * count; i += 2) {
      added += +(i32[words[i]] === 0);
      i32[words[i]] = words[i + 1];
    }
    segment.accesses.writes += count;
    if (added > 0) this.count(added);
  }

  delete(key: number): void {
    if (key < MAX_DENSE_KEY && this.dense.get(key | 0) !== 0) this.dense.set(key | 0, 0);
    else this.sparse.delete(key);
    this.count(-1);
  }

  forEach(visit: (key: number, place: number) => void, visitPage?: PageVisitor): void {
    this.dense.forEach(visit, visitPage);
    this.sparse.forEach(visit, visitPage);
  }

  check(visitPage: PageVisitor): void {
    const meta = this.segment.metaPage;
    let count = 0;
    this.forEach((key, place) => {
      count++;
      if (this.get(key) !== place) throw corruptPage(meta, `has a directory that cannot find key ${key}`);
    }, visitPage);
    if (count !== this.size) throw corruptPage(meta, `counts ${this.size} entries, but its directory holds ${count}`);
  }

  /** A short way to a key's word in the array, for a store with no cache and no latches. 0 if there is none. */
  private flatAddress(key: number): number {
    const { pager, metaPage } = this.segment;
    if (!pager.flat || key >= MAX_DENSE_KEY) return 0;
    const page = flatPageOf(pager.i32, pager.shift, (metaPage << pager.shift) + Meta.Directory, key | 0);
    return page === 0 ? 0 : (page << pager.shift) | (key & ((1 << pager.shift) - 1));
  }

  private isSmall(key: number): boolean {
    return key < Math.min(MAX_SPREAD * (this.size + this.expected) + this.segment.pageSize, MAX_DENSE_KEY);
  }

  private count(change: number): void {
    this.segment.pager.add(this.segment.metaPage, Meta.Size, change);
  }
}
