// A signature is an entry's first two axes on a 128 × 128 grid over its page's box, packed so that one subtraction
// compares all four sides with a window. Its bytes are minX, minY, 127 − maxX and 127 − maxY. The top bits of the
// first two say that the entry starts before the page's box, and so is clipped there.

import { type Layout, Leaf, Limit } from './layout.js';

export const enum Bits {
  LastCell = 127,
  ClippedX = 0x80,
  ClippedY = 0x8000,
  Clipped = ClippedX | ClippedY,
  /** The top bit of each byte. It survives the subtraction where the window's byte is at least the entry's. */
  Guards = 0x80808080 | 0,
  Ones = 0x01010101,
}

/** Keeps the scale finite for a box with no extent. */
const LEAST_EXTENT = 1e-300;

/** Never decreases as `value` grows, which is all that the tests below rely on. */
function cell(value: number, min: number, max: number): number {
  const scaled = (value - min) * (Bits.LastCell / (max - min + LEAST_EXTENT));
  return scaled > 0 ? (scaled < Bits.LastCell ? scaled | 0 : Bits.LastCell) : 0;
}

/** The signature of the box at `f64[entry]`, in the page whose box is at `f64[frame]`. */
export function signatureOf(layout: Layout, f64: Float64Array, frame: number, entry: number): number {
  const { dimensions: d, y } = layout;
  const minX = f64[frame];
  const minY = f64[frame + y];
  const maxX = f64[frame + d];
  const maxY = f64[frame + d + y];
  return (
    (f64[entry] < minX ? Bits.ClippedX : cell(f64[entry], minX, maxX)) |
    (f64[entry + y] < minY ? Bits.ClippedY : cell(f64[entry + y], minY, maxY) << 8) |
    ((Bits.LastCell - cell(f64[entry + d], minX, maxX)) << 16) |
    ((Bits.LastCell - cell(f64[entry + d + y], minY, maxY)) << 24)
  );
}

/** A window on the grid of the page whose box is at `f64[frame]`. */
export function patternOf(layout: Layout, f64: Float64Array, frame: number, window: Float64Array): number {
  const { dimensions: d, y } = layout;
  const minX = f64[frame];
  const minY = f64[frame + y];
  const maxX = f64[frame + d];
  const maxY = f64[frame + d + y];
  return (
    Bits.Guards |
    cell(window[d], minX, maxX) |
    (cell(window[d + y], minY, maxY) << 8) |
    ((Bits.LastCell - cell(window[0], minX, maxX)) << 16) |
    ((Bits.LastCell - cell(window[y], minY, maxY)) << 24)
  );
}

/**
 * The mask under which an object passes only in the leaf that holds the low corner of its overlap with the window.
 * A clipped bit that the mask leaves in a signature makes it fail.
 */
export function onceMask(layout: Layout, f64: Float64Array, frame: number, window: Float64Array): number {
  const { y } = layout;
  return ~((+(window[0] >= f64[frame]) * Bits.ClippedX) | (+(window[y] >= f64[frame + y]) * Bits.ClippedY));
}

/** The mask under which every fragment of an object passes. */
export const EVERY_FRAGMENT = ~Bits.Clipped;

/** Whether a signature that has passed is a whole cell clear on every side, so that its box needs no test. */
export const isCertain = (pattern: number, masked: number): boolean =>
  (~(pattern - Bits.Ones - masked) & Bits.Guards) === 0;

/** The slots that the last scan of a page has picked. */
export const picked = /* @__PURE__ */ new Int32Array(Limit.Slots);

/** Picks the entries of a leaf page that may meet the pattern's window, and returns how many. */
export function sift(layout: Layout, i32: Int32Array, at: number, pattern: number, mask: number): number {
  const first = at + layout.signatures;
  const count = i32[at + Leaf.Count];
  const slots = picked;
  let found = 0;
  for (let slot = 0; slot < count; slot++) {
    slots[found] = slot;
    found = (found + +((~(pattern - (i32[(first + slot) | 0] & mask)) & Bits.Guards) === 0)) | 0;
  }
  return found;
}
