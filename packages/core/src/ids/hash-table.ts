import { corruptPage } from '../errors.js';
import { avalanche } from '../pages/checksum.js';
import type { Segment } from '../pages/segment.js';
import { type PageVisitor, WordVector } from '../pages/vector.js';

/** The table's words in the meta page. */
const enum Root {
  /** A vector of 2^depth bucket pages. */
  Buckets = 0,
  Depth = 2,
  /** Random, so that no set of keys is bad for every table. 0 until the first bucket exists. */
  Seed = 3,
}

const enum Bucket {
  Count,
  Depth,
  Slots,
}

const enum Slot {
  Low,
  High,
  /** 0 in an empty slot. */
  Value,
  Words,
}

/** Linear probing slows sharply beyond this. */
const MAX_LOAD = 0.8;
const WORD = 2 ** 32;

const hashOf = (low: number, high: number, seed: number): number => avalanche(avalanche(low ^ seed) + high);

/** Extendible hashing from keys below 2^53 to words other than 0. It takes four words of the meta page. */
export class HashTable {
  private readonly segment: Segment;
  private readonly word: number;
  private readonly buckets: WordVector;
  private readonly slots: number;

  constructor(segment: Segment, word: number) {
    this.segment = segment;
    this.word = word;
    this.buckets = new WordVector(segment, word + Root.Buckets, true);
    this.slots = Math.floor(((segment.pageSize >> 2) - Bucket.Slots) / Slot.Words);
  }

  /** Whether no key has ever been set. */
  get unused(): boolean {
    return this.segment.metaWord(this.word + Root.Seed) === 0;
  }

  get(key: number): number {
    const { segment } = this;
    const seed = segment.metaWord(this.word + Root.Seed);
    if (seed === 0) return 0;
    const high = (key / WORD) | 0;
    const hash = hashOf(key | 0, high, seed);
    return segment.i32[this.probe(segment.read(this.bucketOf(hash)), hash, key | 0, high) + Slot.Value];
  }

  /** Returns the value that the key had. */
  set(key: number, value: number): number {
    const { segment } = this;
    const seed = segment.metaWord(this.word + Root.Seed) || this.start();
    const high = (key / WORD) | 0;
    const hash = hashOf(key | 0, high, seed);
    for (;;) {
      const page = this.bucketOf(hash);
      const bucket = segment.write(page);
      const { i32 } = segment;
      const slot = this.probe(bucket, hash, key | 0, high);
      const old = i32[slot + Slot.Value];
      if (old === 0 && i32[bucket + Bucket.Count] >= this.slots * MAX_LOAD) {
        this.split(page, hash, seed);
        continue;
      }
      if (old === 0) i32[bucket + Bucket.Count]++;
      i32[slot + Slot.Low] = key | 0;
      i32[slot + Slot.High] = high;
      i32[slot + Slot.Value] = value;
      return old;
    }
  }

  /** Removes a key that is present. */
  delete(key: number): void {
    const { segment, slots } = this;
    const seed = segment.metaWord(this.word + Root.Seed);
    const high = (key / WORD) | 0;
    const hash = hashOf(key | 0, high, seed);
    const bucket = segment.write(this.bucketOf(hash));
    const { i32 } = segment;
    const first = bucket + Bucket.Slots;
    let hole = (this.probe(bucket, hash, key | 0, high) - first) / Slot.Words;
    // Later entries of the run move back, so that no probe stops early at the hole.
    for (let next = (hole + 1) % slots; i32[first + next * Slot.Words + Slot.Value] !== 0; next = (next + 1) % slots) {
      const at = first + next * Slot.Words;
      const home = this.home(hashOf(i32[at + Slot.Low], i32[at + Slot.High], seed));
      if ((next - home + slots) % slots < (next - hole + slots) % slots) continue;
      for (let i = 0; i < Slot.Words; i++) i32[first + hole * Slot.Words + i] = i32[at + i];
      hole = next;
    }
    i32[first + hole * Slot.Words + Slot.Value] = 0;
    i32[bucket + Bucket.Count]--;
  }

  forEach(visit: (key: number, value: number) => void, visitPage?: PageVisitor): void {
    this.buckets.forEach((index, page) => {
      const bucket = this.copyOf(page);
      if (index >>> bucket[Bucket.Depth] !== 0) return;
      visitPage?.(page);
      let count = 0;
      for (let at = Bucket.Slots; at < bucket.length; at += Slot.Words) {
        if (bucket[at + Slot.Value] === 0) continue;
        count++;
        visit(bucket[at + Slot.High] * WORD + (bucket[at + Slot.Low] >>> 0), bucket[at + Slot.Value]);
      }
      if (count !== bucket[Bucket.Count]) throw corruptPage(page, `holds ${count} ids but counts another number`);
    }, visitPage);
  }

  private copyOf(page: number): Int32Array {
    const at = this.segment.read(page);
    return this.segment.i32.slice(at, at + Bucket.Slots + this.slots * Slot.Words);
  }

  private bucketOf(hash: number): number {
    return this.buckets.get(hash & ((1 << this.segment.metaWord(this.word + Root.Depth)) - 1));
  }

  /** The low bits of a hash choose the bucket, so the slot comes from a second mix. */
  private home(hash: number): number {
    return ((Math.imul(hash, 0x9e3779b1) >>> 16) * this.slots) >>> 16;
  }

  /** The address of the key's slot, or of the empty one where it belongs. */
  private probe(bucket: number, hash: number, low: number, high: number): number {
    const { i32 } = this.segment;
    const first = bucket + Bucket.Slots;
    const end = first + this.slots * Slot.Words;
    let at = first + this.home(hash) * Slot.Words;
    while (i32[at + Slot.Value] !== 0 && (i32[at + Slot.Low] !== low || i32[at + Slot.High] !== high)) {
      at += Slot.Words;
      if (at === end) at = first;
    }
    return at;
  }

  private start(): number {
    const seed = (Math.random() * WORD) | 1;
    this.buckets.set(0, this.segment.allocate());
    this.segment.setMetaWord(this.word + Root.Seed, seed);
    return seed;
  }

  private split(page: number, hash: number, seed: number): void {
    const { segment, buckets } = this;
    const sibling = segment.allocate();
    const old = this.copyOf(page);
    const bit = 1 << old[Bucket.Depth];
    let depth = segment.metaWord(this.word + Root.Depth);
    if (old[Bucket.Depth] === depth) {
      for (let i = 0; i < bit; i++) buckets.set(bit + i, buckets.get(i));
      segment.setMetaWord(this.word + Root.Depth, ++depth);
    }
    for (let i = (hash & (bit - 1)) | bit; i < 1 << depth; i += 2 * bit) buckets.set(i, sibling);

    const kept = segment.write(page);
    const moved = segment.write(sibling);
    const { i32 } = segment;
    i32.fill(0, kept, kept + old.length);
    i32[kept + Bucket.Depth] = old[Bucket.Depth] + 1;
    i32[moved + Bucket.Depth] = old[Bucket.Depth] + 1;
    for (let at = Bucket.Slots; at < old.length; at += Slot.Words) {
      if (old[at + Slot.Value] === 0) continue;
      const own = hashOf(old[at + Slot.Low], old[at + Slot.High], seed);
      const bucket = own & bit ? moved : kept;
      const slot = this.probe(bucket, own, old[at + Slot.Low], old[at + Slot.High]);
      for (let i = 0; i < Slot.Words; i++) i32[slot + i] = old[at + i];
      i32[bucket + Bucket.Count]++;
    }
  }
}
