import {
  corruptPage,
  defineKind,
  Meta,
  type PageVisitor,
  type Segment,
  type StructureContext,
  WordVector,
} from '@quoin/core/kit';
import { ArrayPool, Lists, NumberList } from './lists.js';

// An object's standing with a fence is one of these two, or the time at which its dwell began.
export const MEMBER = -Infinity;
export const OUTSIDE = Infinity;

/** A membership is a handle and a standing. */
export const PAIR = 2;

/** A row is this many words: the complement of each handle, which is negative, and then `NO_HANDLE`. An unused row is 0. */
const ROW = 4;
const NO_HANDLE = 1;
const SMALL_HANDLES = 2 ** 31;
const MAX_ROWS = 2 ** 28;
/** A key gets a row if the table would still be at least this densely used. */
const MAX_SPREAD = 4;

/** The directory's word for a key that has a row. A reference to the heap is greater. */
const IN_TABLE = 1;

/**
 * Each object's memberships, in order of handle. Most lists are short and have no dwell under way. Those of small keys
 * are rows of a table, which a move reads and writes in one access. For a large key, the directory itself holds a lone
 * membership, as the complement of its handle. Any other list is in the heap.
 */
export class Memberships extends Lists {
  private readonly segment: Segment;
  private readonly table: WordVector;
  private readonly mask: number;
  private readonly fetchedList = new NumberList();
  private readonly fetchedValues = new ArrayPool();

  constructor(context: StructureContext) {
    super(context);
    this.segment = context.segment;
    this.table = new WordVector(context.segment, Meta.Structure);
    this.mask = (context.segment.pageSize >> 2) - 1;
  }

  /** Whether a key is small enough for the table. */
  deservesRow(key: number): boolean {
    return key < Math.min(MAX_SPREAD * (this.directory.size + this.directory.expected) + this.mask, MAX_ROWS);
  }

  override read(key: number, list: NumberList): NumberList {
    const at = key >= 0 && key < MAX_ROWS ? this.table.find((key | 0) * ROW) : -1;
    const { i32 } = this.segment;
    if (at < 0 || i32[at] === 0) return super.read(key, list);
    const { items } = list;
    let length = 0;
    for (; length < ROW && i32[at + length] < 0; length++) {
      items[PAIR * length] = ~i32[at + length];
      items[PAIR * length + 1] = MEMBER;
    }
    list.length = PAIR * length;
    return list;
  }

  override get(key: number): Float64Array | undefined {
    const list = this.read(key, this.fetchedList);
    return list.length === 0 && this.directory.get(key) === 0 ? undefined : this.fetchedValues.copyOf(list);
  }

  override put(key: number, value: Float64Array): void {
    if (!this.rewriteRow(key, value, value.length)) this.store(key, value);
  }

  /** `put` for the first `length` numbers, if the key has a row and they fit it. Returns whether it has been done. */
  rewriteRow(key: number, pairs: Float64Array, length: number): boolean {
    const page = key < MAX_ROWS && fitsRow(pairs, length) ? this.table.pageOf((key | 0) * ROW) : 0;
    if (page === 0) return false;
    const at = this.segment.write(page) + (((key | 0) * ROW) & this.mask);
    const { i32 } = this.segment;
    if (i32[at] === 0) return false;
    for (let i = 0; i < ROW; i++) i32[at + i] = PAIR * i < length ? ~pairs[PAIR * i] : NO_HANDLE;
    return true;
  }

  override remove(key: number): boolean {
    const word = this.directory.get(key);
    if (word === 0) return false;
    this.release(key, word);
    this.directory.delete(key);
    return true;
  }

  override check(visit: PageVisitor): number {
    let rows = 0;
    this.table.forEach((word) => {
      if (word % ROW === 0) rows++;
    }, visit);
    this.directory.forEach((key, word) => {
      if (word > IN_TABLE) this.heap.checkValue(word);
      else if (word === IN_TABLE) rows -= this.table.get(key * ROW) === 0 ? Infinity : 1;
    });
    if (rows !== 0) throw corruptPage(this.segment.metaPage, 'has rows of memberships that its directory does not');
    return this.directory.size;
  }

  /** As `FixRecords.warm`. */
  warm(keys: Float64Array, from: number, to: number, scratch: Int32Array): void {
    const { i32, pager } = this.segment;
    for (let i = from; i < to; i++) {
      const word = keys[i] < MAX_ROWS ? (keys[i] | 0) * ROW : 0;
      scratch[i - from] = i32[pager.hint(this.table.pageOf(word)) + (word & this.mask)];
    }
  }

  protected override copy(word: number, list: NumberList): void {
    if (word > 0) {
      super.copy(word, list);
      return;
    }
    list.items[0] = ~word;
    list.items[1] = MEMBER;
    list.length = PAIR;
  }

  /** Stores a list that is new, or cannot stay in its row. */
  private store(key: number, value: Float64Array): void {
    const { directory, heap } = this;
    const old = directory.get(key);
    const short = fitsRow(value, value.length);
    if (short && this.deservesRow(key)) {
      this.release(key, old);
      this.table.set(key * ROW, NO_HANDLE);
      this.rewriteRow(key, value, value.length);
      directory.set(key, IN_TABLE);
      return;
    }
    const lone = short && value.length === PAIR;
    if (lone || old === IN_TABLE) this.release(key, old);
    const word = lone ? ~value[0] : heap.putValue(old > IN_TABLE ? old : 0, value);
    if (word !== old) directory.set(key, word);
  }

  /** Frees what a word of the directory leads to. A page of the table goes with its last row. */
  private release(key: number, word: number): void {
    if (word > IN_TABLE) this.heap.remove(word);
    if (word !== IN_TABLE) return;
    const { mask } = this;
    const at = this.table.edit(key * ROW);
    const { i32 } = this.segment;
    for (let i = 0; i < ROW; i++) i32[at + i] = 0;
    for (let i = ROW; i <= mask; i += ROW) if (i32[(at & ~mask) + ((at + i) & mask)] !== 0) return;
    this.table.release(key * ROW);
  }
}

function fitsRow(pairs: Float64Array, length: number): boolean {
  if (length > PAIR * ROW) return false;
  for (let at = 0; at < length; at += PAIR) if (pairs[at] >= SMALL_HANDLES || pairs[at + 1] !== MEMBER) return false;
  return true;
}

export const membershipsKind = /* @__PURE__ */ defineKind({
  type: 'TrackerMemberships',
  rebuildable: true,
  options: [],
  settings: () => ({}),
  open: (context) => new Memberships(context),
});
