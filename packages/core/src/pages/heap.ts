import { corruptPage } from '../errors.js';
import { Meta, type Segment } from './segment.js';
import type { PageVisitor } from './vector.js';
import { copyWords, encodedWords, type Value, WordBuffer } from './words.js';

/** Cell sizes in words. One more class, a whole page, follows the last of these that fits. */
const CLASS_WORDS = [4, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256];

/** A reference counts units of four words from the start of the store, which so can hold 32 GiB. */
const UNIT_SHIFT = 2;
export const MAX_STORE_BYTES = 2 ** 35;

/** In the meta page: the first slab, then the first free cell of each class. */
const FIRST_SLAB = Meta.Heap;
const FIRST_FREE = Meta.Heap + 1;

/** A slab is a page of equal cells. */
const enum Slab {
  Next,
  Class,
  Cells = 4,
}

/** A record is a chain of cells. */
const enum Cell {
  /** Words of the record in this cell. */
  Used,
  /** The record's next cell, or the next free one. */
  Next,
  Body,
}

const scratch = new WordBuffer();

/** Records of any length in a segment's pages, each named by a positive reference. Changes imply `restructure`. */
export class Heap {
  private readonly segment: Segment;
  private readonly pageShift: number;
  private readonly largest: number;
  private readonly pageCellWords: number;

  constructor(segment: Segment) {
    this.segment = segment;
    this.pageShift = segment.pager.shift - UNIT_SHIFT;
    this.pageCellWords = (1 << segment.pager.shift) - Slab.Cells;
    let classes = 0;
    while (2 * CLASS_WORDS[classes] <= this.pageCellWords) classes++;
    this.largest = classes;
  }

  /** Stores the words in `record`. */
  insert(record: WordBuffer): number {
    const { segment } = this;
    segment.restructure();
    const room = this.pageCellWords - Cell.Body;
    let next = 0;
    // From the back, so that each cell knows its successor.
    for (let end = record.length; end > 0 || next === 0; ) {
      const used = Math.min(end, room);
      const cell = this.takeCell(this.classFor(used + Cell.Body));
      const at = this.write(cell);
      end -= used;
      segment.i32[at + Cell.Used] = used;
      segment.i32[at + Cell.Next] = next;
      copyWords(record.i32, end, segment.i32, at + Cell.Body, used);
      next = cell;
    }
    return next;
  }

  /** Replaces the content of `into` by a record. */
  fetch(reference: number, into: WordBuffer): void {
    into.reset();
    const { i32 } = this.segment;
    for (let cell = reference; cell !== 0; ) {
      const at = this.read(cell);
      into.append(i32, at + Cell.Body, at + Cell.Body + i32[at + Cell.Used]);
      cell = i32[at + Cell.Next];
    }
  }

  /** The address of a record's words for changing them in place, or -1 if they are in several cells. */
  edit(reference: number): number {
    const at = this.write(reference);
    return this.segment.i32[at + Cell.Next] === 0 ? at + Cell.Body : -1;
  }

  /** Reads one word of a record, to bring it into the processor's cache. */
  touch(reference: number): number {
    return this.segment.i32[this.read(reference)];
  }

  /** Stores `record` in place of another. If it fits the same cell, the reference stays and only that page is latched. */
  replace(reference: number, record: WordBuffer): number {
    const { i32 } = this.segment;
    const at = this.write(reference);
    const sameClass = this.classFor(record.length + Cell.Body) === this.classFor(i32[at + Cell.Used] + Cell.Body);
    if (i32[at + Cell.Next] !== 0 || !sameClass || record.length + Cell.Body > this.pageCellWords) {
      this.remove(reference);
      return this.insert(record);
    }
    i32[at + Cell.Used] = record.length;
    copyWords(record.i32, 0, i32, at + Cell.Body, record.length);
    return reference;
  }

  remove(reference: number): void {
    const { segment } = this;
    segment.restructure();
    for (let cell = reference; cell !== 0; ) {
      const at = this.write(cell);
      const { i32 } = segment;
      const list = FIRST_FREE + this.classFor(i32[at + Cell.Used] + Cell.Body);
      const next = i32[at + Cell.Next];
      i32[at + Cell.Next] = segment.metaWord(list);
      segment.setMetaWord(list, cell);
      cell = next;
    }
  }

  /** Stores a value, in place of the record at `reference` unless that is 0. */
  putValue(reference: number, value: Value): number {
    scratch.reset();
    scratch.addValue(value);
    return reference === 0 ? this.insert(scratch) : this.replace(reference, scratch);
  }

  /** The bytes of new pages that `putValue` would need. */
  growth(reference: number, value: Value): number {
    const { segment } = this;
    scratch.reset();
    scratch.addValue(value);
    const room = this.pageCellWords - Cell.Body;
    const wanted = new Int32Array(this.largest + 1);
    for (let left = scratch.length; left > 0; left -= room) wanted[this.classFor(Math.min(left, room) + Cell.Body)]++;
    for (let cell = reference; cell !== 0; cell = this.word(cell, Cell.Next)) {
      wanted[this.classFor(this.word(cell, Cell.Used) + Cell.Body)]--;
    }
    let pages = 0;
    wanted.forEach((cells, size) => {
      let missing = cells;
      for (let cell = segment.metaWord(FIRST_FREE + size); cell !== 0 && missing > 0; missing--) {
        cell = this.word(cell, Cell.Next);
      }
      pages += Math.max(missing, 0);
    });
    return pages * segment.pageSize;
  }

  /** About how much of its pages a record of so many words takes. */
  bytesFor(words: number): number {
    const { pageSize } = this.segment;
    const room = this.pageCellWords - Cell.Body;
    const size = this.classFor((words % room) + Cell.Body);
    const cellsPerPage = size === this.largest ? 1 : Math.floor(this.pageCellWords / CLASS_WORDS[size]);
    return Math.floor(words / room) * pageSize + pageSize / cellsPerPage;
  }

  /** Numbers are a view that the next use of any heap overwrites. */
  getValue(reference: number): Value {
    this.fetch(reference, scratch);
    return scratch.valueAt(0);
  }

  /** Verifies that a record lies in this heap and holds exactly one value. */
  checkValue(reference: number): void {
    const page = reference >> this.pageShift;
    const owned = this.segment.allocator.entry(page) === this.segment.metaPage;
    if (owned) this.fetch(reference, scratch);
    if (!owned || encodedWords(scratch.i32[0]) !== scratch.length) throw corruptPage(page, 'holds a malformed value');
  }

  /** Visits every slab. */
  check(visit: PageVisitor): void {
    const { segment } = this;
    for (let page = segment.metaWord(FIRST_SLAB); page !== 0; ) {
      visit(page);
      const at = segment.read(page);
      if (segment.i32[at + Slab.Class] >>> 0 > this.largest) throw corruptPage(page, 'has cells of no known size');
      page = segment.i32[at + Slab.Next];
    }
  }

  private classFor(words: number): number {
    let size = 0;
    while (size < this.largest && CLASS_WORDS[size] < words) size++;
    return size;
  }

  private offset(cell: number): number {
    return (cell & ((1 << this.pageShift) - 1)) << UNIT_SHIFT;
  }

  private read(cell: number): number {
    return this.segment.read(cell >> this.pageShift) + this.offset(cell);
  }

  private word(cell: number, word: Cell): number {
    const at = this.read(cell);
    return this.segment.i32[at + word];
  }

  private write(cell: number): number {
    return this.segment.write(cell >> this.pageShift) + this.offset(cell);
  }

  private takeCell(size: number): number {
    const { segment } = this;
    const cell = segment.metaWord(FIRST_FREE + size) || this.addSlab(size);
    segment.setMetaWord(FIRST_FREE + size, this.word(cell, Cell.Next));
    return cell;
  }

  /** Returns the first of the new slab's free cells. */
  private addSlab(size: number): number {
    const { segment } = this;
    const page = segment.allocate();
    const at = segment.write(page);
    const { i32 } = segment;
    i32[at + Slab.Next] = segment.metaWord(FIRST_SLAB);
    i32[at + Slab.Class] = size;
    segment.setMetaWord(FIRST_SLAB, page);
    const words = size === this.largest ? this.pageCellWords : CLASS_WORDS[size];
    let next = 0;
    for (let i = Math.floor(this.pageCellWords / words) - 1; i >= 0; i--) {
      const offset = Slab.Cells + i * words;
      i32[at + offset + Cell.Next] = next;
      next = (page << this.pageShift) + (offset >> UNIT_SHIFT);
    }
    return next;
  }
}
