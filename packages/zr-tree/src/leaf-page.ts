// An entry holds its object's whole box. Its fragment is the part of that box inside the page's box.

import { clip, copy, meets, same, surround } from './boxes.js';
import { type Layout, Leaf, Limit } from './layout.js';
import { Bits, isCertain, onceMask, patternOf, picked, sift, signatureOf } from './signature.js';

const tight = /* @__PURE__ */ new Float64Array(Limit.Width);

/** Where the box of the page at word `at` is, in doubles. */
export const frameOf = (at: number): number => (at >> 1) + Leaf.Box;

export const keyAt = (layout: Layout, at: number, slot: number): number => (at >> 1) + layout.keys + slot;

export const entryAt = (layout: Layout, at: number, slot: number): number =>
  (at >> 1) + layout.boxes + slot * layout.width;

/** The slot of a key, or -1. */
export function slotOf(layout: Layout, i32: Int32Array, f64: Float64Array, at: number, key: number): number {
  const first = keyAt(layout, at, 0);
  let slot = i32[at + Leaf.Count] - 1;
  while (slot >= 0 && f64[first + slot] !== key) slot--;
  return slot;
}

export function sign(layout: Layout, i32: Int32Array, f64: Float64Array, at: number, slot: number): void {
  i32[at + layout.signatures + slot] = signatureOf(layout, f64, frameOf(at), entryAt(layout, at, slot));
}

/** Must follow every change of the page's box. */
export function signAll(layout: Layout, i32: Int32Array, f64: Float64Array, at: number): void {
  for (let slot = i32[at + Leaf.Count] - 1; slot >= 0; slot--) sign(layout, i32, f64, at, slot);
}

/** Adds an entry to a page that has room, and returns its slot, which is yet to be signed. */
export function append(
  layout: Layout,
  i32: Int32Array,
  f64: Float64Array,
  at: number,
  key: number,
  box: Float64Array,
  from: number,
): number {
  const slot = i32[at + Leaf.Count]++;
  f64[keyAt(layout, at, slot)] = key;
  copy(layout.dimensions, f64, entryAt(layout, at, slot), box, from);
  return slot;
}

/** Removes an entry by moving the last one into its slot. */
export function drop(layout: Layout, i32: Int32Array, f64: Float64Array, at: number, slot: number): void {
  const last = --i32[at + Leaf.Count];
  i32[at + layout.signatures + slot] = i32[at + layout.signatures + last];
  f64[keyAt(layout, at, slot)] = f64[keyAt(layout, at, last)];
  copy(layout.dimensions, f64, entryAt(layout, at, slot), f64, entryAt(layout, at, last));
}

/** Shrinks the page's box to its fragments, and returns whether it changed. The page is then yet to be signed. */
export function tighten(layout: Layout, i32: Int32Array, f64: Float64Array, at: number): boolean {
  const d = layout.dimensions;
  surround(d, tight, 0, f64, entryAt(layout, at, 0), i32[at + Leaf.Count]);
  clip(d, tight, 0, f64, frameOf(at));
  if (same(d, tight, 0, f64, frameOf(at))) return false;
  copy(d, f64, frameOf(at), tight, 0);
  return true;
}

/** Whether the entry alone reaches some side of the page's box. */
export function holdsUpBox(layout: Layout, i32: Int32Array, f64: Float64Array, at: number, slot: number): boolean {
  const { dimensions: d, width } = layout;
  const count = i32[at + Leaf.Count];
  for (let side = 0; side < width; side++) {
    const outward = side < d ? -1 : 1;
    const edge = outward * f64[frameOf(at) + side];
    const first = entryAt(layout, at, 0) + side;
    if (outward * f64[first + slot * width] < edge) continue;
    let other = 0;
    while (other < count && (other === slot || outward * f64[first + other * width] < edge)) other++;
    if (other === count) return true;
  }
  return false;
}

/** Whether the low corner of the entry's overlap with the window lies in the page's box. */
function ownsOverlap(d: number, f64: Float64Array, frame: number, entry: number, window: Float64Array): boolean {
  for (let i = 0; i < d; i++) if (f64[entry + i] < f64[frame + i] && window[i] < f64[frame + i]) return false;
  return true;
}

/** Picks the entries that meet the window and are this page's to report, and returns how many. */
export function pick(layout: Layout, i32: Int32Array, f64: Float64Array, at: number, window: Float64Array): number {
  const d = layout.dimensions;
  const frame = frameOf(at);
  if (!meets(d, f64, frame, window, 0)) return 0;
  const pattern = patternOf(layout, f64, frame, window);
  const mask = onceMask(layout, f64, frame, window);
  const candidates = sift(layout, i32, at, pattern, mask);
  let found = 0;
  for (let i = 0; i < candidates; i++) {
    const slot = picked[i];
    const entry = entryAt(layout, at, slot);
    const certain = d <= 2 && isCertain(pattern, i32[at + layout.signatures + slot] & mask);
    if (certain || (meets(d, f64, entry, window, 0) && ownsOverlap(d, f64, frame, entry, window)))
      picked[found++] = slot;
  }
  return found;
}

/** In one or two dimensions: whether an entry is the fragment with its object's low corner. */
export const isFirstFragment = (signature: number): boolean => (signature & Bits.Clipped) === 0;
