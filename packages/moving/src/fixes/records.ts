import {
  corruptPage,
  type PageVisitor,
  type Places,
  type Segment,
  type StructureContext,
  WordVector,
} from '@quoin/core/kit';
import { Counter, Root, type State } from './state.js';

/** The float64s of a record. The first three are also a value of the index. */
export const enum Fix {
  X,
  Y,
  Time,
  /** `FREE` in a record that is not in use. */
  Key,
  Width = Key,
}

/** The words after them, which lead to the object's entry in a tree. */
export const enum Link {
  /** The position of the component that holds the entry, or in an in-place index its leaf. */
  Place = 8,
  /** Which of the record's entries in that component is the live one. */
  Version,
  Words,
}

export const FREE = -1;

/** A record page starts with its place in the list of them, and a word of padding. */
const HEAD_WORDS = 2;

/**
 * The last fix of every object. A record is named by its slot: its page, shifted, and its place there. Slots are below
 * 2^30, stay the same while the object exists, and are what the id directory and the trees hold.
 */
export class FixRecords {
  readonly perPage: number;
  private readonly segment: Segment;
  private readonly places: Places;
  private readonly state: State;
  private readonly pages: WordVector;
  private readonly shift: number;
  private readonly mask: number;
  /** A write asks for its key several times. With no other thread in the store, the last answer stays true. */
  private readonly remembers: boolean;
  private lastKey = FREE;
  private lastSlot = 0;
  private claimed = 0;

  constructor({ segment, places }: StructureContext, state: State) {
    this.segment = segment;
    this.places = places;
    this.state = state;
    this.pages = new WordVector(segment, Root.RecordPages, true);
    this.perPage = Math.floor(((segment.pageSize >> 2) - HEAD_WORDS) / Link.Words);
    this.shift = segment.pager.shift - 3;
    this.mask = (1 << this.shift) - 1;
    this.remembers = segment.pager.latches === undefined;
  }

  get pageCount(): number {
    return this.state.get(Counter.RecordPages);
  }

  create(): void {
    this.lastKey = FREE;
  }

  /** The slot of a key, or 0. */
  find(key: number): number {
    if (key === this.lastKey) return this.lastSlot;
    return this.remember(key, this.places.get(key));
  }

  read(slot: number): number {
    return this.segment.read(slot >> this.shift) + this.offsetOf(slot);
  }

  write(slot: number): number {
    return this.segment.write(slot >> this.shift) + this.offsetOf(slot);
  }

  /**
   * Brings the records of some keys into the processor's cache. In short loops their misses overlap; among the rest of a
   * move's work each would be waited for alone.
   */
  warm(keys: Float64Array, scratch: Int32Array): void {
    const { i32 } = this.segment;
    for (let i = 0; i < keys.length; i++) scratch[i] = this.places.get(keys[i]);
    for (let i = 0; i < keys.length; i++) if (scratch[i] !== 0) scratch[i] = i32[this.read(scratch[i]) + Link.Place];
  }

  /** Takes a record for writing in order to read it first. With the `rewrite` that follows, that is one access. */
  claim(slot: number): number {
    this.claimed = slot;
    return this.write(slot);
  }

  rewrite(slot: number): number {
    const held = slot === this.claimed;
    this.claimed = 0;
    return held ? this.segment.pager.write(slot >> this.shift) + this.offsetOf(slot) : this.write(slot);
  }

  number(slot: number, field: Fix): number {
    return this.segment.f64[(this.read(slot) >> 1) + field];
  }

  /** The first slot of the page with this place in the list. */
  firstSlot(ordinal: number): number {
    return this.pages.get(ordinal) << this.shift;
  }

  ordinalOf(slot: number): number {
    return this.segment.i32[this.segment.read(slot >> this.shift)];
  }

  /** Gives a key a record. Its `Link` words are as its last user left them. */
  add(key: number): number {
    const { segment, state } = this;
    const slot = state.get(Counter.FirstFree) || this.addPage();
    const at = this.write(slot) >> 1;
    segment.f64[at + Fix.Key] = key;
    segment.f64[at + Fix.Time] = Infinity;
    state.set(Counter.FirstFree, segment.f64[at + Fix.X]);
    this.places.set(key, slot);
    return this.remember(key, slot);
  }

  remove(key: number, slot: number): void {
    this.release(slot);
    this.places.delete(key);
    this.remember(key, 0);
  }

  /** Verifies the directory and the free list, and passes each slot in use to `visitSlot`. Returns their number. */
  check(visit: PageVisitor, visitSlot: (slot: number, ordinal: number) => void): number {
    const free = new Set<number>();
    this.pages.forEach((ordinal, page) => {
      visit(page);
      if (this.ordinalOf(page << this.shift) !== ordinal) throw corruptPage(page, `is not record page ${ordinal}`);
      for (let slot = page << this.shift, end = slot + this.perPage; slot < end; slot++) {
        const key = this.number(slot, Fix.Key);
        if (key === FREE) free.add(slot);
        else if (this.places.get(key) === slot) visitSlot(slot, ordinal);
        else throw this.corrupt(slot, `holds key ${key}, which the directory has elsewhere`);
      }
    }, visit);
    const used = this.pageCount * this.perPage - free.size;
    for (let slot = this.state.get(Counter.FirstFree); slot !== 0; slot = this.number(slot, Fix.X)) {
      if (!free.delete(slot)) throw this.corrupt(slot, 'has a record that is wrongly on the free list');
    }
    for (const slot of free) throw this.corrupt(slot, 'has a free record that is not on the free list');
    return used;
  }

  corrupt(slot: number, problem: string): Error {
    return corruptPage(slot >> this.shift, problem);
  }

  private offsetOf(slot: number): number {
    return HEAD_WORDS + (slot & this.mask) * Link.Words;
  }

  private remember(key: number, slot: number): number {
    if (this.remembers) {
      this.lastKey = key;
      this.lastSlot = slot;
    }
    return slot;
  }

  /** A free record has the next free slot for its x, and a time that never expires. */
  private release(slot: number): void {
    const at = this.write(slot) >> 1;
    const { f64 } = this.segment;
    f64[at + Fix.Key] = FREE;
    f64[at + Fix.Time] = Infinity;
    f64[at + Fix.X] = this.state.get(Counter.FirstFree);
    this.state.set(Counter.FirstFree, slot);
  }

  private addPage(): number {
    const { segment, state, pageCount } = this;
    const page = segment.allocate();
    const head = segment.write(page);
    const first = page << this.shift;
    segment.i32[head] = pageCount;
    for (let i = 0; i < this.perPage; i++) {
      const at = (head + HEAD_WORDS + i * Link.Words) >> 1;
      segment.f64[at + Fix.Key] = FREE;
      segment.f64[at + Fix.Time] = Infinity;
      segment.f64[at + Fix.X] = i + 1 < this.perPage ? first + i + 1 : 0;
    }
    this.pages.set(pageCount, page);
    state.set(Counter.RecordPages, pageCount + 1);
    return first;
  }
}
