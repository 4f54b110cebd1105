// A signature is an entry's first two axes on a 128 × 128 grid laid over its page: the cells of minX and minY, and 127
// less those of maxX and maxY. Four entries share four words, one for each side, so that one subtraction compares a
// side of all four with a window. A minimum of 128 says that the entry starts before the page's box, and so is clipped
// there. Whatever lies beyond the grid falls in its edge cells, so the grid affects only speed.

import { type Layout, Leaf, Limit } from './layout.js';

const enum Bits {
  LastCell = 127,
  Clipped = 128,
  /** The top bit of each byte. It survives the subtraction where the window's byte is at least the entry's. */
  Guards = 0x80808080 | 0,
  Ones = 0x01010101,
}

/** The grids of the two axes, in doubles. A scale is the cells in a unit of length. */
const enum Grid {
  OriginX,
  ScaleX,
  OriginY,
  ScaleY,
  AxisSize = 2,
}

/** Keeps the scale finite for a box with no extent. */
const LEAST_EXTENT = 1e-300;
/** A grid serves until the page's box sticks out of it by this many cells, or spans fewer than `LEAST_CELLS`. */
const OVERHANG_CELLS = 12;
const LEAST_CELLS = 32;

/** Never decreases as `x` grows, which is all that the tests below rely on. */
const cell = (x: number): number => (x > 0 ? (x < Bits.LastCell ? x | 0 : Bits.LastCell) : 0);

/** The same with no branch, for the sides of a window, which lie beyond the grid as often as not. */
const windowCell = (x: number): number => (((x | 0) & -+(x > 0)) | -+(x > Bits.LastCell)) & Bits.LastCell;

/** Whether the grid still suits the page's box. */
export function gridFits(layout: Layout, f64: Float64Array, at: number): boolean {
  for (let i = 0; i < 2; i++) {
    const grid = (at >> 1) + Leaf.Grids + i * Grid.AxisSize;
    const min = (at >> 1) + Leaf.Box + i * layout.y;
    const first = (f64[min] - f64[grid]) * f64[grid + 1];
    const last = (f64[min + layout.dimensions] - f64[grid]) * f64[grid + 1];
    const within = first >= -OVERHANG_CELLS && last <= Bits.LastCell + OVERHANG_CELLS;
    if (!within || (last - first < LEAST_CELLS && f64[min] < f64[min + layout.dimensions])) return false;
  }
  return true;
}

/**
 * Lays a new grid over the page's box, and signs every entry on it. A box that has outgrown the old grid is likely to
 * grow on, so on such a side the new one leaves a `margin`, as a share of its extent.
 */
export function regrid(layout: Layout, i32: Int32Array, f64: Float64Array, at: number, margin: number): void {
  for (let i = 0; i < 2; i++) {
    const grid = (at >> 1) + Leaf.Grids + i * Grid.AxisSize;
    const min = f64[(at >> 1) + Leaf.Box + i * layout.y];
    const max = f64[(at >> 1) + Leaf.Box + i * layout.y + layout.dimensions];
    const before = min < f64[grid] ? margin : 0;
    const after = (max - f64[grid]) * f64[grid + 1] > Bits.LastCell + 1 ? margin : 0;
    f64[grid] = min - before * (max - min);
    f64[grid + 1] = Bits.LastCell / ((1 + before + after) * (max - min) + LEAST_EXTENT);
  }
  signRange(layout, i32, f64, at, 0, i32[at + Leaf.Count]);
}

/** Signs one entry. */
export function sign(layout: Layout, i32: Int32Array, f64: Float64Array, at: number, slot: number): void {
  signRange(layout, i32, f64, at, slot, slot + 1);
}

function signRange(layout: Layout, i32: Int32Array, f64: Float64Array, at: number, from: number, to: number): void {
  const { dimensions: d, y, width } = layout;
  const page = at >> 1;
  const originX = f64[page + Leaf.Grids + Grid.OriginX];
  const scaleX = f64[page + Leaf.Grids + Grid.ScaleX];
  const originY = f64[page + Leaf.Grids + Grid.OriginY];
  const scaleY = f64[page + Leaf.Grids + Grid.ScaleY];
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
      a |= (minX < left ? Bits.Clipped : cell((minX - originX) * scaleX)) << shift;
      b |= (minY < bottom ? Bits.Clipped : cell((minY - originY) * scaleY)) << shift;
      c |= (Bits.LastCell - cell((f64[entry + d] - originX) * scaleX)) << shift;
      e |= (Bits.LastCell - cell((f64[entry + d + y] - originY) * scaleY)) << shift;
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

/** The slot, among its 32, of the lowest bit in a word of verdicts. */
export function slotOfBit(bits: number): number {
  const zeros = Math.clz32(bits & (0 - bits));
  return ((zeros & 7) << 2) | (zeros >> 3);
}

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
  const originX = f64[page + Leaf.Grids + Grid.OriginX];
  const scaleX = f64[page + Leaf.Grids + Grid.ScaleX];
  const originY = f64[page + Leaf.Grids + Grid.OriginY];
  const scaleY = f64[page + Leaf.Grids + Grid.ScaleY];
  const minX = window[0];
  const minY = window[y];
  const right = Math.imul(windowCell((window[d] - originX) * scaleX), Bits.Ones) | Bits.Guards;
  const top = Math.imul(windowCell((window[d + y] - originY) * scaleY), Bits.Ones) | Bits.Guards;
  const left = ~Math.imul(windowCell((minX - originX) * scaleX), Bits.Ones);
  const bottom = ~Math.imul(windowCell((minY - originY) * scaleY), Bits.Ones);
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
