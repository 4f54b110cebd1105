import { asId } from '@quoin/core/composite';
import {
  clearBox,
  corruptPage,
  type PageVisitor,
  type Places,
  type Segment,
  sameBox,
  WordVector,
} from '@quoin/core/kit';
import { Fix } from '../../fixes/fix.js';
import { Entries } from './entries.js';
import { answers, encloseEntries, type Question, Side } from './question.js';
import { AXES } from './row-tree.js';

/** The numbers of a slot's record. */
const enum Field {
  Object,
  /** Two words: see `Word`. */
  Cell,
  /** From the first entry to the last. */
  Box,
  Count = Box + 6,
}

/** The same record, in words. */
const enum Word {
  /** The numbers of its entries. */
  Length = 2,
  /** The page of its cell. */
  Page,
  Count = 16,
}

/** A shelf's words in the meta page. */
const enum Root {
  Slots,
  Records,
  Earliest = Records + 2,
  Words = Earliest + 2,
}

/** The entries that the cells of the lower shelves hold, so that an object with few fixes takes little room. */
const SMALL_CELLS = [3, 13];
const SHELF_BITS = 2;

/** Cells of one size, in the slots from 0 on with no gap, so that pages come and go with the objects. */
class Shelf {
  /** The numbers in a cell. */
  readonly size: number;
  private readonly segment: Segment;
  private readonly word: number;
  private readonly perPage: number;
  private readonly records: WordVector;
  /** The slots whose records share a page. */
  private readonly block: number;
  /** For each block, the first time in its cells. It is all that a search of an earlier time reads. */
  private readonly earliest: WordVector;

  constructor(segment: Segment, word: number, entries: number) {
    this.segment = segment;
    this.word = word;
    this.size = entries * Fix.Width;
    this.perPage = Math.floor(segment.pageSize / 8 / this.size);
    this.records = new WordVector(segment, word + Root.Records);
    this.block = segment.pageSize / 8 / Field.Count;
    this.earliest = new WordVector(segment, word + Root.Earliest, true);
  }

  get slots(): number {
    return this.segment.metaWord(this.word + Root.Slots);
  }

  /** Those of its cells. */
  get pages(): number {
    return Math.ceil(this.slots / this.perPage);
  }

  field(slot: number, field: number): number {
    return this.segment.f64[(this.records.find(slot * Word.Count) >> 1) + field];
  }

  /** Adds a fix, unless the cell is full or has one as late. */
  append(slot: number, fix: Float64Array): boolean {
    const { segment } = this;
    const record = this.records.edit(slot * Word.Count);
    const { i32, f64 } = segment;
    const box = (record >> 1) + Field.Box;
    const length = i32[record + Word.Length];
    if (length === this.size || fix[Fix.Time] <= f64[box + Side.To]) return false;
    const at = (segment.write(i32[record + Word.Page]) >> 1) + this.offsetOf(slot) + length;
    for (let i = 0; i < Fix.Width; i++) f64[at + i] = fix[i];
    i32[record + Word.Length] = length + Fix.Width;
    f64[box + Side.To] = fix[Fix.Time];
    encloseEntries(f64, box, fix, 0, Fix.Width);
    return true;
  }

  read(slot: number, into: Entries): void {
    const { segment } = this;
    const record = this.records.find(slot * Word.Count);
    const at = (segment.read(segment.i32[record + Word.Page]) >> 1) + this.offsetOf(slot);
    into.append(segment.f64, at, at + segment.i32[record + Word.Length]);
  }

  write(slot: number, object: number, items: Float64Array, from: number, to: number): void {
    const { segment } = this;
    const record = this.records.edit(slot * Word.Count);
    const { i32, f64 } = segment;
    const at = (segment.write(i32[record + Word.Page]) >> 1) + this.offsetOf(slot);
    for (let i = from; i < to; i++) f64[at + i - from] = items[i];
    f64.fill(0, at + to - from, at + this.size);
    i32[record + Word.Length] = to - from;
    f64[(record >> 1) + Field.Object] = object;
    boxOf(f64, (record >> 1) + Field.Box, items, from, to);
    this.noteEarliest(slot);
  }

  /** A new slot, to be written. */
  push(): number {
    const slot = this.slots;
    const page = slot % this.perPage === 0 ? this.segment.allocate() : this.pageOf(slot - 1);
    this.records.set(slot * Word.Count + Word.Page, page);
    this.segment.setMetaWord(this.word + Root.Slots, slot + 1);
    return slot;
  }

  /** Gives up the last slot. */
  pop(): void {
    const { segment } = this;
    const slot = this.slots - 1;
    const page = this.pageOf(slot);
    const cell = (segment.write(page) >> 1) + this.offsetOf(slot);
    segment.f64.fill(0, cell, cell + this.size);
    const record = this.records.edit(slot * Word.Count);
    segment.i32.fill(0, record, record + Word.Count);
    if (slot % this.perPage === 0) segment.free(page);
    segment.setMetaWord(this.word + Root.Slots, slot);
    if (slot % this.block === 0) this.records.release(slot * Word.Count);
    else this.noteEarliest(slot);
  }

  search(question: Question, found: Set<number>, entries: Entries): void {
    const { segment, slots, block } = this;
    const { box, oldest } = question;
    const until = box[Side.To];
    const perPage = segment.pageSize / 8;
    const near: number[] = [];
    for (let first = 0; first < slots; first += perPage * block) {
      const at = this.earliest.find((2 * first) / block) >> 1;
      const begun: number[] = [];
      for (let i = 0; i < perPage && first + i * block < slots; i++) {
        if (segment.f64[at + i] <= until) begun.push(first + i * block);
      }
      for (const from of begun) {
        let own = (this.records.find(from * Word.Count) >> 1) + Field.Box;
        const { f64 } = segment;
        for (let slot = from, end = Math.min(from + block, slots); slot < end; slot++, own += Field.Count) {
          if (f64[own + Side.From] > until || f64[own + Side.To] < oldest) continue;
          const offX = +(f64[own + Side.MinX] > box[Side.MaxX]) | +(f64[own + Side.MaxX] < box[Side.MinX]);
          const offY = +(f64[own + Side.MinY] > box[Side.MaxY]) | +(f64[own + Side.MaxY] < box[Side.MinY]);
          if ((offX | offY) === 0) near.push(slot);
        }
      }
    }
    for (const slot of near) {
      const object = asId(this.field(slot, Field.Object));
      if (found.has(object)) continue;
      this.read(slot, entries.reset());
      if (answers(entries, question)) found.add(object);
    }
  }

  check(visit: PageVisitor, entries: Entries): void {
    const { segment } = this;
    const box = new Float64Array(Side.Count);
    this.records.visitPages(visit);
    this.earliest.visitPages(visit);
    for (let slot = 0; slot < this.slots; slot++) {
      if (slot % this.perPage === 0) visit(this.pageOf(slot));
      this.read(slot, entries.reset());
      boxOf(box, 0, entries.items, 0, entries.length);
      const record = this.records.find(slot * Word.Count) >> 1;
      const earliest = segment.f64[this.earliest.find(2 * Math.floor(slot / this.block)) >> 1];
      if (!sameBox(AXES, box, 0, segment.f64, record + Field.Box) || earliest > box[Side.From])
        throw corruptPage(this.pageOf(slot), 'has an open chunk that its record does not describe');
    }
  }

  private noteEarliest(slot: number): void {
    const first = slot - (slot % this.block);
    const count = Math.min(this.block, this.slots - first);
    const at = this.earliest.edit((2 * first) / this.block) >> 1;
    const starts = (this.records.find(first * Word.Count) >> 1) + Field.Box + Side.From;
    const { f64 } = this.segment;
    let earliest = Infinity;
    for (let i = 0; i < count; i++)
      if (f64[starts + i * Field.Count] < earliest) earliest = f64[starts + i * Field.Count];
    f64[at] = earliest;
  }

  private pageOf(slot: number): number {
    return this.records.get(slot * Word.Count + Word.Page);
  }

  private offsetOf(slot: number): number {
    return (slot % this.perPage) * this.size;
  }
}

function boxOf(box: Float64Array, at: number, items: Float64Array, from: number, to: number): void {
  clearBox(AXES, box, at);
  box[at + Side.From] = items[from + Fix.Time];
  box[at + Side.To] = items[to - Fix.Width + Fix.Time];
  encloseEntries(box, at, items, from, to);
}

const slotOf = (place: number): number => (place >> SHELF_BITS) - 1;
const placeOf = (shelf: number, slot: number): number => ((slot + 1) << SHELF_BITS) | shelf;

/**
 * The last chunk of each object that may yet report. It lies where a fix can be added to it with no change to a tree,
 * and searches scan these instead. The object's place, which is positive, names its shelf and slot.
 */
export class OpenChunks {
  private readonly places: Places;
  private readonly shelves: Shelf[];
  private readonly scratch = new Entries();

  /** It takes 15 words of the meta page from `word` on. */
  constructor(segment: Segment, word: number, places: Places, capacity: number) {
    this.places = places;
    const sizes = [...SMALL_CELLS.filter((size) => size < capacity), capacity];
    this.shelves = sizes.map((size, i) => new Shelf(segment, word + i * Root.Words, size));
  }

  /** Those of the cells. */
  get pages(): number {
    return this.shelves.reduce((sum, shelf) => sum + shelf.pages, 0);
  }

  startOf(place: number): number {
    return this.shelfOf(place).field(slotOf(place), Field.Box + Side.From);
  }

  /** Adds a fix, unless the cell is full or has one as late. */
  append(place: number, fix: Float64Array): boolean {
    return this.shelfOf(place).append(slotOf(place), fix);
  }

  /** Appends the entries at a place. */
  read(place: number, into: Entries): void {
    this.shelfOf(place).read(slotOf(place), into);
  }

  /** Gives an object an open chunk, instead of any that it has at `place`. */
  write(object: number, place: number, items: Float64Array, from: number, to: number): void {
    if (place > 0 && to - from <= this.shelfOf(place).size) {
      this.shelfOf(place).write(slotOf(place), object, items, from, to);
      return;
    }
    if (place > 0) this.free(place);
    const index = this.shelves.findIndex(({ size }) => to - from <= size);
    const slot = this.shelves[index].push();
    this.shelves[index].write(slot, object, items, from, to);
    this.places.set(object, placeOf(index, slot));
  }

  /** The caller gives the object another place, or none. */
  free(place: number): void {
    const shelf = this.shelfOf(place);
    const last = shelf.slots - 1;
    if (slotOf(place) !== last) {
      const entries = this.scratch.reset();
      const object = shelf.field(last, Field.Object);
      shelf.read(last, entries);
      shelf.write(slotOf(place), object, entries.items, 0, entries.length);
      this.places.set(object, place);
    }
    shelf.pop();
  }

  /** Adds the objects that answer. */
  search(question: Question, found: Set<number>): void {
    for (const shelf of this.shelves) shelf.search(question, found, this.scratch);
  }

  /** Returns the number of open chunks, or NaN if the directory does not lead to one. */
  check(visit: PageVisitor): number {
    let count = 0;
    for (const [index, shelf] of this.shelves.entries()) {
      shelf.check(visit, this.scratch);
      for (let slot = 0; slot < shelf.slots; slot++) {
        count += this.places.get(shelf.field(slot, Field.Object)) === placeOf(index, slot) ? 1 : Number.NaN;
      }
    }
    return count;
  }

  private shelfOf(place: number): Shelf {
    return this.shelves[place & ((1 << SHELF_BITS) - 1)];
  }
}
