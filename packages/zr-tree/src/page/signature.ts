// A signature is an entry's first two axes on a 128 × 128 grid laid over its page, packed so that one subtraction
// compares all four sides with a window. Its bytes are minX, minY, 127 − maxX and 127 − maxY. The top bits of the
// first two say that the entry starts before the page's box, and so is clipped there. Whatever lies beyond the grid
// falls in its edge cells, so the grid affects only speed.

import { type Layout, Leaf, Limit } from './layout.js';

const enum Bits {
  LastCell = 127,
  ClippedX = 0x80,
  ClippedY = 0x8000,
  /** The top bit of each byte. It survives the subtraction where the window's byte is at least the entry's. */
  Guards = 0x80808080 | 0,
  Ones = 0x01010101,
}

/** The grid of one axis, in doubles. */
const enum Grid {
  Origin,
  /** Cells in a unit of length. */
  Scale,
  Size,
}

/** Keeps the scale finite for a box with no extent. */
const LEAST_EXTENT = 1e-300;
/** A grid serves until the page's box sticks out of it by this many cells, or spans fewer than `LEAST_CELLS`. */
const OVERHANG_CELLS = 8;
const LEAST_CELLS = 48;

const gridX = (at: number): number => (at >> 1) + Leaf.Grids;
const gridY = (at: number): number => gridX(at) + Grid.Size;

const scaled = (f64: Float64Array, grid: number, value: number): number =>
  (value - f64[grid + Grid.Origin]) * f64[grid + Grid.Scale];

/** Never decreases as `x` grows, which is all that the tests below rely on. It clamps without a branch. */
const cell = (x: number): number => (((x | 0) & -+(x > 0)) | -+(x > Bits.LastCell)) & Bits.LastCell;

/** Lays the grid over the page's box and a `margin`, as a share of its extent, on every side. */
export function layGrid(layout: Layout, f64: Float64Array, at: number, margin: number): void {
  for (let i = 0; i < 2; i++) {
    const min = (at >> 1) + Leaf.Box + i * layout.y;
    const extent = f64[min + layout.dimensions] - f64[min];
    f64[gridX(at) + i * Grid.Size + Grid.Origin] = f64[min] - margin * extent;
    f64[gridX(at) + i * Grid.Size + Grid.Scale] = Bits.LastCell / ((1 + 2 * margin) * extent + LEAST_EXTENT);
  }
}

/** Whether the grid still suits the page's box. */
export function gridFits(layout: Layout, f64: Float64Array, at: number): boolean {
  for (let i = 0; i < 2; i++) {
    const min = (at >> 1) + Leaf.Box + i * layout.y;
    const first = scaled(f64, gridX(at) + i * Grid.Size, f64[min]);
    const last = scaled(f64, gridX(at) + i * Grid.Size, f64[min + layout.dimensions]);
    const within = first >= -OVERHANG_CELLS && last <= Bits.LastCell + OVERHANG_CELLS;
    if (!within || (last - first < LEAST_CELLS && f64[min] < f64[min + layout.dimensions])) return false;
  }
  return true;
}

/** The signature of the box at `f64[entry]`, in the page at word `at`. */
export function signatureOf(layout: Layout, f64: Float64Array, at: number, entry: number): number {
  const { dimensions: d, y } = layout;
  const box = (at >> 1) + Leaf.Box;
  const minX = f64[entry];
  const minY = f64[entry + y];
  return (
    (minX < f64[box] ? Bits.ClippedX : cell(scaled(f64, gridX(at), minX))) |
    (minY < f64[box + y] ? Bits.ClippedY : cell(scaled(f64, gridY(at), minY)) << 8) |
    ((Bits.LastCell - cell(scaled(f64, gridX(at), f64[entry + d]))) << 16) |
    ((Bits.LastCell - cell(scaled(f64, gridY(at), f64[entry + d + y]))) << 24)
  );
}

/** A window on the grid of a page. */
export function patternOf(layout: Layout, f64: Float64Array, at: number, window: Float64Array): number {
  const { dimensions: d, y } = layout;
  return (
    Bits.Guards |
    cell(scaled(f64, gridX(at), window[d])) |
    (cell(scaled(f64, gridY(at), window[d + y])) << 8) |
    ((Bits.LastCell - cell(scaled(f64, gridX(at), window[0]))) << 16) |
    ((Bits.LastCell - cell(scaled(f64, gridY(at), window[y]))) << 24)
  );
}

/**
 * The mask under which an object passes only in the leaf that holds the low corner of its overlap with the window.
 * A clipped bit that the mask leaves in a signature makes it fail.
 */
export function onceMask(layout: Layout, f64: Float64Array, at: number, window: Float64Array): number {
  const { y } = layout;
  const box = (at >> 1) + Leaf.Box;
  return ~((-+(window[0] >= f64[box]) & Bits.ClippedX) | (-+(window[y] >= f64[box + y]) & Bits.ClippedY));
}

/** The mask under which every fragment of an object passes. */
export const EVERY_FRAGMENT = ~(Bits.ClippedX | Bits.ClippedY);

/** 1 if an entry with this masked signature may meet the pattern's window, and otherwise 0. */
const mayMeet = (pattern: number, masked: number): number => +((~(pattern - masked) & Bits.Guards) === 0);

/** The same test for other modules. V8 inlines the unexported name with no check, which `sift` relies on. */
export const passes = mayMeet;

/** Whether a signature that has passed is a whole cell clear on every side, so that its box needs no test. */
export const isCertain = (pattern: number, masked: number): boolean => mayMeet((pattern - Bits.Ones) | 0, masked) === 1;

// V8 builds the address of an array into compiled code only if its constant is neither exported nor imported.
const slots = /* @__PURE__ */ new Int32Array(Limit.Slots);

/** The slots that the last scan of a page has picked. */
export const pickedSlots = slots;

/** Picks the entries of a leaf page that may meet the pattern's window, and returns how many. */
export function sift(layout: Layout, i32: Int32Array, at: number, pattern: number, mask: number): number {
  const first = at + layout.signatures;
  const count = i32[at + Leaf.Count];
  let found = 0;
  // Four at a time and with no branch. Whatever it picks beyond the last entry is dropped afterwards.
  for (let slot = 0; slot < count; slot = (slot + 4) | 0) {
    const word = (first + slot) | 0;
    const a = mayMeet(pattern, i32[word] & mask);
    const b = mayMeet(pattern, i32[(word + 1) | 0] & mask);
    const c = mayMeet(pattern, i32[(word + 2) | 0] & mask);
    const d = mayMeet(pattern, i32[(word + 3) | 0] & mask);
    slots[found] = slot;
    found = (found + a) | 0;
    slots[found] = slot | 1;
    found = (found + b) | 0;
    slots[found] = slot | 2;
    found = (found + c) | 0;
    slots[found] = slot | 3;
    found = (found + d) | 0;
  }
  while (found > 0 && slots[found - 1] >= count) found--;
  return found;
}
