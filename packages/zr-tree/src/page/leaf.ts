// An entry holds its object's whole box. Its fragment is the part of that box inside the page's box.
//
// A key is kept in two words. Its tag has the low 31 bits, and a sign that marks every fragment but the object's first.
// The high words are a column of their own, which a page has only once it needs it.

import { boxAround, clearBox, clipBox, copyBox, meets, startsIn } from '@quoin/core/kit';
import type { Forest } from './forest.js';
import { type Layer, type Layout, Leaf, Limit } from './layout.js';
import { entryFits, gridFits, newVerdicts, Pass, regrid, sift, sign, slotOfBit } from './signature.js';

export const enum Tag {
  Key = 0x7fffffff,
  Later = ~Key,
  Range = 2 ** 31,
}

/** A box that outgrows its grid gets one with this much more room on that side, as a share of its extent. */
const GROWTH_MARGIN = 1;

const tight = /* @__PURE__ */ new Float64Array(Limit.Width);
const verdicts = /* @__PURE__ */ newVerdicts();

/** Where the box of the page at word `at` is, in doubles. */
export const frameOf = (at: number): number => (at >> 1) + Leaf.Box;

/** Where the box of an entry is, in doubles. */
export const entryAt = (layout: Layout, at: number, slot: number): number =>
  (at >> 1) + layout.boxes + slot * layout.width;

/** Where a branch keeps the first key of a child, in doubles. */
export const firstKeyAt = (layout: Layout, at: number, slot: number): number => (at >> 1) + layout.firstKeys + slot;

export function keyOf(layout: Layout, i32: Int32Array, at: number, slot: number): number {
  const low = i32[at + layout.tags + slot] & Tag.Key;
  return i32[at + Leaf.Wide] === 0 ? low : low + i32[at + layout.highWords + slot] * Tag.Range;
}

export const isFirstFragment = (layout: Layout, i32: Int32Array, at: number, slot: number): boolean =>
  i32[at + layout.tags + slot] >= 0;

/** The slot of a key, or -1. */
export function slotOf(layout: Layout, i32: Int32Array, at: number, key: number): number {
  const low = key & Tag.Key;
  const first = at + layout.tags;
  for (let word = first + i32[at + Leaf.Count] - 1; word >= first; word = (word - 1) | 0) {
    if ((i32[word] & Tag.Key) === low && keyOf(layout, i32, at, word - first) === key) return word - first;
  }
  return -1;
}

/** The slot of a key in the page of its place. The place is mostly right about it, which saves a cache miss. */
export function slotAt(layout: Layout, i32: Int32Array, at: number, key: number, place: number): number {
  const hint = layout.slotOf(place);
  return hint < i32[at + Leaf.Count] && keyOf(layout, i32, at, hint) === key ? hint : slotOf(layout, i32, at, key);
}

/** How many entries a leaf can hold if this key is among them. */
export const capacityFor = (layout: Layout, i32: Int32Array, at: number, key: number): number =>
  key < Tag.Range && i32[at + Leaf.Wide] === 0 ? layout.capacity : layout.wideCapacity;

/** Makes a page an empty leaf or branch, and returns its address. It keeps its parent. */
export function startPage({ segment, layout, firstLayer }: Forest, page: number, layer: Layer, level: number): number {
  const at = segment.write(page);
  const { i32, f64 } = segment;
  i32[at + Leaf.Count] = 0;
  i32[at + Leaf.Layer] = firstLayer + layer;
  i32[at + Leaf.Wide] = 0;
  i32[at + Leaf.Wear] = 0;
  i32[at + Leaf.Level] = level;
  clearBox(layout.dimensions, f64, frameOf(at));
  return at;
}

/** Follows a change of the page's box. */
export function fitGrid(layout: Layout, i32: Int32Array, f64: Float64Array, at: number): void {
  if (i32[at + Leaf.Count] === 0) regrid(layout, i32, f64, at, 0);
  else if (!gridFits(layout, f64, at)) regrid(layout, i32, f64, at, GROWTH_MARGIN);
}

/** Signs an entry of the overlapping layer that lies in the page's box, on new grids if it needs them. */
export function signOverlapping(layout: Layout, i32: Int32Array, f64: Float64Array, at: number, slot: number): void {
  if (entryFits(layout, f64, at, entryAt(layout, at, slot))) sign(layout, i32, f64, at, slot);
  else regrid(layout, i32, f64, at, GROWTH_MARGIN);
}

/** Writes an entry whose fragment lies in the page's box, to a slot in use or the next one. It is yet to be signed. */
export function setEntry(
  layout: Layout,
  i32: Int32Array,
  f64: Float64Array,
  at: number,
  slot: number,
  key: number,
  box: Float64Array,
  from: number,
): void {
  const d = layout.dimensions;
  const count = i32[at + Leaf.Count];
  i32[at + layout.tags + slot] = startsIn(d, f64, frameOf(at), box, from) ? key & Tag.Key : key | Tag.Later;
  if (key >= Tag.Range || i32[at + Leaf.Wide] !== 0) {
    if (i32[at + Leaf.Wide] === 0) i32.fill(0, at + layout.highWords, at + layout.highWords + count);
    i32[at + Leaf.Wide] = 1;
    i32[at + layout.highWords + slot] = key / Tag.Range;
  }
  copyBox(d, f64, entryAt(layout, at, slot), box, from);
  if (slot === count) i32[at + Leaf.Count] = count + 1;
}

/** Removes an entry by moving the last one into its slot. */
export function drop(layout: Layout, i32: Int32Array, f64: Float64Array, at: number, slot: number): void {
  const last = --i32[at + Leaf.Count];
  if (slot === last) return;
  i32[at + layout.tags + slot] = i32[at + layout.tags + last];
  if (i32[at + Leaf.Wide] !== 0) i32[at + layout.highWords + slot] = i32[at + layout.highWords + last];
  copyBox(layout.dimensions, f64, entryAt(layout, at, slot), f64, entryAt(layout, at, last));
  sign(layout, i32, f64, at, slot);
}

/** Shrinks the page's box to its fragments. */
export function tighten(layout: Layout, i32: Int32Array, f64: Float64Array, at: number): void {
  const d = layout.dimensions;
  boxAround(d, tight, 0, f64, entryAt(layout, at, 0), i32[at + Leaf.Count]);
  clipBox(d, f64, frameOf(at), tight, 0);
  i32[at + Leaf.Wear] = 0;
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

/** Lists the slots of the entries that meet the window and are this page's to report, and returns how many. */
export function pick(
  layout: Layout,
  i32: Int32Array,
  f64: Float64Array,
  at: number,
  window: Float64Array,
  slots: Int32Array,
): number {
  const d = layout.dimensions;
  const frame = frameOf(at);
  if (!meets(d, f64, frame, window, 0)) return 0;
  const words = sift(layout, i32, f64, at, window, Pass.One, verdicts);
  const minX = window[0];
  const maxX = window[d];
  let found = 0;
  for (let word = 0; word < words; word += 2) {
    const sure = d <= 2 ? verdicts[word + 1] : 0;
    for (let bits = sure; bits !== 0; bits &= bits - 1) slots[found++] = (word << 4) + slotOfBit(bits);
    for (let bits = verdicts[word] ^ sure; bits !== 0; bits &= bits - 1) {
      const slot = (word << 4) + slotOfBit(bits);
      const entry = entryAt(layout, at, slot);
      if (f64[entry] > maxX || f64[(entry + d) | 0] < minX) continue;
      if (meets(d, f64, entry, window, 0) && (d <= 2 || ownsOverlap(d, f64, frame, entry, window)))
        slots[found++] = slot;
    }
  }
  return found;
}
