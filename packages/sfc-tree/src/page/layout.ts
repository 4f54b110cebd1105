import type { Position } from '../curves/numbering.js';

/**
 * The doubles of a page's header, from half its address. A page holds the positions from its low one up to, but not
 * including, its high one.
 */
export const enum Fence {
  LowKey = 0,
  HighKey = 1,
  LowId = 5,
  HighId = 6,
  /** Four doubles: a box around a leaf's entries. It shrinks only when the leaf splits or merges. */
  Box = 7,
  /** Where the columns begin. */
  Body = 11,
}

/** The words of a page's header. */
export const enum Word {
  /** Entries of a leaf, or children of an index page. */
  Count = 4,
  /** The next page of the same level, or 0. */
  Right = 5,
  /** Leaf slots from here on have never been used. */
  Used = 6,
  /** The first hole of a leaf, as a link. */
  Hole = 7,
  /** 0 for a leaf. */
  Level = 8,
  /** How a leaf's signatures are made from cells, or 0 if it has none. */
  Frame = 9,
}

/** A link to a hole is the complement of its slot. This is the link to none. */
const NO_HOLE = 0;

/** Where the columns of a page lie, which depends on the page size. */
export class Layout {
  /** A leaf is a column of x, y pairs and a column of ids. Entries are in no order, and keep their slots. */
  readonly slots: number;
  /** A leaf splits at this many entries, so that the points of its last slots can hold the signatures instead. */
  readonly leafEntries: number;
  /** In words. */
  readonly signatures: number;
  /** In doubles. */
  readonly ids: number;
  /** An index page is sorted columns of its children's low keys, low ids and page numbers. */
  readonly fanout: number;
  /** In doubles. */
  readonly lowIds: number;
  /** In words. */
  readonly children: number;
  /** A place in the id directory is a leaf's page number, followed by this many bits of slot. */
  readonly slotBits: number;

  constructor(pageSize: number) {
    const room = pageSize - 8 * Fence.Body;
    this.slots = Math.floor(room / 24);
    // Four entries have two words of signatures, and a slot gives up four words.
    this.leafEntries = this.slots - Math.ceil(this.slots / 9);
    this.signatures = 2 * (Fence.Body + 2 * this.leafEntries);
    this.ids = Fence.Body + 2 * this.slots;
    this.fanout = Math.floor(room / 20);
    this.lowIds = Fence.Body + this.fanout;
    this.children = 2 * (this.lowIds + this.fanout);
    this.slotBits = 31 - Math.clz32(pageSize) - 4;
  }

  capacity(level: number): number {
    return level === 0 ? this.leafEntries : this.fanout;
  }

  place(page: number, slot: number): number {
    return (page << this.slotBits) | slot;
  }

  pageOf(place: number): number {
    return place >> this.slotBits;
  }

  slotOf(place: number): number {
    return place & ((1 << this.slotBits) - 1);
  }
}

/** Where in `f64` a slot's x is. Its y follows. */
export const pointAt = (at: number, slot: number): number => (at >> 1) + Fence.Body + 2 * slot;

export const precedes = (key: number, id: number, otherKey: number, otherId: number): boolean =>
  key < otherKey || (key === otherKey && id < otherId);

export function belowHigh(f64: Float64Array, at: number, position: Position): boolean {
  const high = f64[(at >> 1) + Fence.HighKey];
  return position.key < high || (position.key === high && position.id < f64[(at >> 1) + Fence.HighId]);
}

export function holds(f64: Float64Array, at: number, position: Position): boolean {
  const low = f64[(at >> 1) + Fence.LowKey];
  const reached = position.key > low || (position.key === low && position.id >= f64[(at >> 1) + Fence.LowId]);
  return reached && belowHigh(f64, at, position);
}

export function readLow(f64: Float64Array, at: number, into: Position): Position {
  into.key = f64[(at >> 1) + Fence.LowKey];
  into.id = f64[(at >> 1) + Fence.LowId];
  return into;
}

export function readHigh(f64: Float64Array, at: number, into: Position): Position {
  into.key = f64[(at >> 1) + Fence.HighKey];
  into.id = f64[(at >> 1) + Fence.HighId];
  return into;
}

/** The slot that `takeSlot` gives next. */
export const freeSlot = (i32: Int32Array, at: number): number =>
  i32[at + Word.Hole] === NO_HOLE ? i32[at + Word.Used] : ~i32[at + Word.Hole];

/** Counts one more entry in a leaf that has room, and returns the slot for it. */
export function takeSlot(i32: Int32Array, f64: Float64Array, at: number, layout: Layout): number {
  const slot = freeSlot(i32, at);
  if (i32[at + Word.Hole] === NO_HOLE) i32[at + Word.Used]++;
  else i32[at + Word.Hole] = f64[(at >> 1) + layout.ids + slot] + 1;
  i32[at + Word.Count]++;
  return slot;
}

/** A hole has NaN for x, which fails every comparison, and a negative id: the link to the next hole, less one. */
export function vacate(i32: Int32Array, f64: Float64Array, at: number, layout: Layout, slot: number): void {
  f64[pointAt(at, slot)] = NaN;
  f64[(at >> 1) + layout.ids + slot] = i32[at + Word.Hole] - 1;
  i32[at + Word.Hole] = ~slot;
  i32[at + Word.Count]--;
}

/** Copies an entry into a leaf that has room, and returns its slot there. */
export function copyEntry(
  i32: Int32Array,
  f64: Float64Array,
  layout: Layout,
  from: number,
  slot: number,
  to: number,
): number {
  const copy = takeSlot(i32, f64, to, layout);
  f64[pointAt(to, copy)] = f64[pointAt(from, slot)];
  f64[pointAt(to, copy) + 1] = f64[pointAt(from, slot) + 1];
  f64[(to >> 1) + layout.ids + copy] = f64[(from >> 1) + layout.ids + slot];
  return copy;
}

/** The last child of an index page whose low position is at most `position`. */
export function childIndex(i32: Int32Array, f64: Float64Array, at: number, layout: Layout, position: Position): number {
  const keys = (at >> 1) + Fence.Body;
  const { key } = position;
  let index = 0;
  for (let left = i32[at + Word.Count]; left > 1; ) {
    const half = left >> 1;
    const low = f64[keys + index + half];
    if (low !== key) index += half & -Number(low < key);
    else if (f64[(at >> 1) + layout.lowIds + index + half] <= position.id) index += half;
    left -= half;
  }
  return index;
}

/** Writes the index term of a child. */
export function writeTerm(
  i32: Int32Array,
  f64: Float64Array,
  at: number,
  layout: Layout,
  index: number,
  low: Position,
  child: number,
): void {
  f64[(at >> 1) + Fence.Body + index] = low.key;
  f64[(at >> 1) + layout.lowIds + index] = low.id;
  i32[at + layout.children + index] = child;
}

export function readTerm(f64: Float64Array, at: number, layout: Layout, index: number, into: Position): Position {
  into.key = f64[(at >> 1) + Fence.Body + index];
  into.id = f64[(at >> 1) + layout.lowIds + index];
  return into;
}

/** Copies the terms of the page at `from`, from index `start` on, to the page at `to`, where they end it. */
export function copyTerms(
  i32: Int32Array,
  f64: Float64Array,
  layout: Layout,
  from: number,
  start: number,
  to: number,
  target: number,
): void {
  const count = i32[from + Word.Count] - start;
  for (const column of [Fence.Body, layout.lowIds]) {
    const source = (from >> 1) + column + start;
    f64.copyWithin((to >> 1) + column + target, source, source + count);
  }
  const source = from + layout.children + start;
  i32.copyWithin(to + layout.children + target, source, source + count);
  i32[to + Word.Count] = target + count;
}
