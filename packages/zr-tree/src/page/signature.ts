// A signature is the four sides of an entry on the first two axes, each as one of 128 cells of a grid that its page has
// for that side: the cells of minX and minY, and 127 less those of maxX and maxY. Four entries share four words, one
// for each side, so that one subtraction compares a side of all four with a window. A minimum of 128 says that the
// entry starts before the page's box, and so is clipped there. Whatever lies beyond a grid falls in its edge cells, so
// the grids affect only speed.

import { type Layout, Leaf, Limit } from './layout.js';

export const enum Bits {
  LastCell = 127,
  Clipped = 128,
  /** The top bit of each byte. It survives the subtraction where the window's byte is at least the entry's. */
  Guards = 0x80808080 | 0,
  Ones = 0x01010101,
}

/** The grids of a corner, in doubles. Each is an origin, and then the cells in a unit of length. */
const enum Grid {
  X = 0,
  Y = 2,
  Scale = 1,
}

/** A grid spans at least this share of its coordinates, and at least `LEAST_EXTENT`, so that its scale is finite. */
const LEAST_SHARE = 2 ** -44;
const LEAST_EXTENT = 1e-300;
/** The share of a grid that is left empty at each end, so that a window beyond all entries is a whole cell clear of them. */
const PADDING = 1 / 100;
/** A grid serves until something sticks out of it by this many cells, or the page's box spans fewer than `LEAST_CELLS`. */
const OVERHANG_CELLS = 12;
const LEAST_CELLS = 32;

/** Never decreases as `x` grows, which is all that the tests below rely on. */
const cell = (x: number): number => (x > 0 ? (x < Bits.LastCell ? x | 0 : Bits.LastCell) : 0);

/** The same with no branch, for the sides of a window, which lie beyond the grid as often as not. */
export const windowCell = (x: number): number => (((x | 0) & -+(x > 0)) | -+(x > Bits.LastCell)) & Bits.LastCell;

/** Where a side, from 0 to 3, is in a box. */
const offsetOf = (layout: Layout, side: number): number => (side & 1) * layout.y + (side >> 1) * layout.dimensions;

const gridOf = (layout: Layout, at: number, side: number): number =>
  (at >> 1) + (side < 2 ? layout.minGrids : layout.maxGrids) + (side & 1) * Grid.Y;

/** Whether the grids still suit the page's box. */
export function gridFits({ dimensions: d, y, minGrids, maxGrids }: Layout, f64: Float64Array, at: number): boolean {
  for (let i = 0; i < 2; i++) {
    const grid = (at >> 1) + minGrids + i * Grid.Y;
    const maxGrid = (at >> 1) + maxGrids + i * Grid.Y;
    const min = f64[(at >> 1) + Leaf.Box + i * y];
    const max = f64[(at >> 1) + Leaf.Box + i * y + d];
    const scale = f64[grid + Grid.Scale];
    const last = (max - f64[maxGrid]) * f64[maxGrid + Grid.Scale];
    if ((min - f64[grid]) * scale < -OVERHANG_CELLS || last > Bits.LastCell + OVERHANG_CELLS) return false;
    if ((max - min) * scale < LEAST_CELLS && max - min > LEAST_SHARE * Math.abs(max) + LEAST_EXTENT) return false;
  }
  return true;
}

/** Whether the grids suit an entry that is not clipped. Those of like boxes may not, although the page's box holds it. */
export function entryFits(layout: Layout, f64: Float64Array, at: number, entry: number): boolean {
  for (let side = 0; side < 4; side++) {
    const grid = gridOf(layout, at, side);
    const place = (f64[entry + offsetOf(layout, side)] - f64[grid]) * f64[grid + Grid.Scale];
    if (place < -OVERHANG_CELLS || place > Bits.LastCell + OVERHANG_CELLS) return false;
  }
  return true;
}

/**
 * Lays new grids, and signs every entry on them. Small boxes get grids over the page's box. Boxes that span most of it,
 * such as nested ones, differ too little for those, so each side gets a grid over its own values. What has outgrown the
 * old grid is likely to grow on, so at that end the new one leaves a `margin`, as a share of its extent.
 */
export function regrid(layout: Layout, i32: Int32Array, f64: Float64Array, at: number, margin: number): void {
  const { dimensions: d, width } = layout;
  const page = at >> 1;
  const count = i32[at + Leaf.Count];
  const first = page + layout.boxes;
  const apart = layout.maxGrids !== layout.minGrids;
  for (let side = 0; side < (apart ? 4 : 2); side++) {
    const axis = (side & 1) * layout.y;
    const grid = gridOf(layout, at, side);
    const start = f64[page + Leaf.Box + axis];
    const end = f64[page + Leaf.Box + axis + d];
    const middle = first + (count >> 1) * width + axis;
    let min = start;
    let max = end;
    if (apart && count > 1 && 2 * (f64[middle + d] - f64[middle]) > end - start) {
      // The outer end stays that of the page's box, which `gridFits` goes by.
      let inner = side < 2 ? start : end;
      for (let i = 0, value = first + offsetOf(layout, side); i < count; i++, value += width) {
        inner = side < 2 ? Math.max(inner, f64[value]) : Math.min(inner, f64[value]);
      }
      if (side < 2) max = inner;
      else min = inner;
    }
    const before = PADDING + (min < f64[grid] ? margin : 0);
    const after = PADDING + ((max - f64[grid]) * f64[grid + Grid.Scale] > Bits.LastCell + 1 ? margin : 0);
    const extent = max - min + LEAST_SHARE * Math.abs(max) + LEAST_EXTENT;
    f64[grid] = min - before * extent;
    f64[grid + Grid.Scale] = Bits.LastCell / ((1 + before + after) * extent);
  }
  signRange(layout, i32, f64, at, 0, count);
}

/** Signs one entry. */
export function sign(layout: Layout, i32: Int32Array, f64: Float64Array, at: number, slot: number): void {
  signRange(layout, i32, f64, at, slot, slot + 1);
}

function signRange(layout: Layout, i32: Int32Array, f64: Float64Array, at: number, from: number, to: number): void {
  const { dimensions: d, y, width } = layout;
  const page = at >> 1;
  const minGrids = page + layout.minGrids;
  const maxGrids = page + layout.maxGrids;
  const originMinX = f64[minGrids + Grid.X];
  const scaleMinX = f64[minGrids + Grid.Scale];
  const originMinY = f64[minGrids + Grid.Y];
  const scaleMinY = f64[minGrids + Grid.Y + Grid.Scale];
  const originMaxX = f64[maxGrids + Grid.X];
  const scaleMaxX = f64[maxGrids + Grid.Scale];
  const originMaxY = f64[maxGrids + Grid.Y];
  const scaleMaxY = f64[maxGrids + Grid.Y + Grid.Scale];
  const left = f64[page + Leaf.Box];
  const bottom = f64[page + Leaf.Box + y];
  for (let slot = from, entry = page + layout.boxes + from * width; slot < to; ) {
    const word = at + layout.signatures + (slot & ~3);
    let signed = 0;
    let a = 0;
    let b = 0;
    let c = 0;
    let e = 0;
    do {
      const shift = (~slot & 3) << 3;
      const minX = f64[entry];
      const minY = f64[entry + y];
      signed |= 0xff << shift;
      a |= (minX < left ? Bits.Clipped : cell((minX - originMinX) * scaleMinX)) << shift;
      b |= (minY < bottom ? Bits.Clipped : cell((minY - originMinY) * scaleMinY)) << shift;
      c |= (Bits.LastCell - cell((f64[entry + d] - originMaxX) * scaleMaxX)) << shift;
      e |= (Bits.LastCell - cell((f64[entry + d + y] - originMaxY) * scaleMaxY)) << shift;
      entry = (entry + width) | 0;
    } while (++slot < to && (slot & 3) !== 0);
    i32[word] = (i32[word] & ~signed) | a;
    i32[word + 1] = (i32[word + 1] & ~signed) | b;
    i32[word + 2] = (i32[word + 2] & ~signed) | c;
    i32[word + 3] = (i32[word + 3] & ~signed) | e;
  }
}

/** Which fragments of a clipped object pass. */
export const enum Pass {
  Every,
  /** Only the one in the leaf that holds the low corner of the object's overlap with the window. */
  One,
}

/** What `sift` finds: for each 32 slots, a word with the entries that may meet the window, then one with those that do. */
export const newVerdicts = (): Int32Array => new Int32Array(Limit.Slots / 16);

/** The slot, among its 32, of the lowest bit in a word of verdicts. V8 would check a declared function at every call. */
export const slotOfBit = (bits: number): number => {
  const zeros = Math.clz32(bits & (0 - bits));
  return ((zeros & 7) << 2) | (zeros >> 3);
};

/**
 * Compares every signature of a page with a window that meets the page's box, and returns the words of `verdicts` that
 * it has filled.
 */
export function sift(
  layout: Layout,
  i32: Int32Array,
  f64: Float64Array,
  at: number,
  window: Float64Array,
  fragments: Pass,
  verdicts: Int32Array,
): number {
  const { dimensions: d, y } = layout;
  const page = at >> 1;
  const minGrids = page + layout.minGrids;
  const maxGrids = page + layout.maxGrids;
  const originMinX = f64[minGrids + Grid.X];
  const scaleMinX = f64[minGrids + Grid.Scale];
  const originMinY = f64[minGrids + Grid.Y];
  const scaleMinY = f64[minGrids + Grid.Y + Grid.Scale];
  const originMaxX = f64[maxGrids + Grid.X];
  const scaleMaxX = f64[maxGrids + Grid.Scale];
  const originMaxY = f64[maxGrids + Grid.Y];
  const scaleMaxY = f64[maxGrids + Grid.Y + Grid.Scale];
  const minX = window[0];
  const minY = window[y];
  const right = Math.imul(windowCell((window[d] - originMinX) * scaleMinX), Bits.Ones) | Bits.Guards;
  const top = Math.imul(windowCell((window[d + y] - originMinY) * scaleMinY), Bits.Ones) | Bits.Guards;
  const left = ~Math.imul(windowCell((minX - originMaxX) * scaleMaxX), Bits.Ones);
  const bottom = ~Math.imul(windowCell((minY - originMaxY) * scaleMaxY), Bits.Ones);
  // A clipped side that the mask leaves in a signature makes it fail.
  const maskX = ~Bits.Guards | -(fragments & +(minX < f64[page + Leaf.Box]));
  const maskY = ~Bits.Guards | -(fragments & +(minY < f64[page + Leaf.Box + y]));
  const count = i32[at + Leaf.Count];
  let word = at + layout.signatures;
  const end = word + count;
  let filled = 0;
  while (word < end) {
    let maybe = 0;
    let sure = 0;
    let shift = 0;
    for (const stop = Math.min(word + 32, end); word < stop; word = (word + 4) | 0, shift = (shift + 1) | 0) {
      const a = (right - (i32[word] & maskX)) | 0;
      const b = (top - (i32[(word + 1) | 0] & maskY)) | 0;
      const c = (left - i32[(word + 2) | 0]) | 0;
      const e = (bottom - i32[(word + 3) | 0]) | 0;
      maybe |= (a & b & c & e & Bits.Guards) >>> shift;
      // A side that is a whole cell clear needs no exact test.
      sure |= ((a - Bits.Ones) & (b - Bits.Ones) & (c - Bits.Ones) & (e - Bits.Ones) & Bits.Guards) >>> shift;
    }
    // The low bytes of the last four words may belong to no entry.
    if (word > end) maybe &= ~((Bits.Guards & ((1 << ((word - end) << 3)) - 1)) >>> (shift - 1));
    verdicts[filled] = maybe;
    verdicts[filled + 1] = maybe & sure;
    filled += 2;
  }
  return filled;
}
