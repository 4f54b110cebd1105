// The usual search, in one piece: a 2-D window, over pages whose keys are all below 2^31. It does the work of
// `childrenMeeting` and `pick` with every offset known, which saves a third of the time.
//
// V8 checks an array again on every turn of a loop, unless it is a constant of this module that has been copied to a
// local. So the scratch space is that, the loops take several entries a turn, and sums are kept to 32 bits.

import type { Hits, NarrowKeys } from '@quoin/core/kit';
import { type Forest, Root } from '../page/forest.js';
import { highOf, isChild, lowOf } from '../page/index-page.js';
import { IntList } from '../page/int-list.js';
import { Index, Layer, Leaf, Limit, Record } from '../page/layout.js';
import { Tag } from '../page/leaf.js';
import { Bits, newVerdicts, slotOfBit, windowCell } from '../page/signature.js';
import { scanAny, warmUp } from './leaf-scan.js';

/** What `Layout` works out for two dimensions. */
const enum Plane {
  /** In doubles. */
  MinGrids = 7,
  MaxGrids = MinGrids + 4,
  /** In words. */
  Signatures = 2 * (MaxGrids + 4),
}

const GATHERED_KEYS = 1 << 16;

// These hold nothing from one query to the next.
/** The window. V8 would keep so short an array in its heap, where it moves, but for a buffer of its own. */
const sides = /* @__PURE__ */ new Float64Array(/* @__PURE__ */ new ArrayBuffer(32));
const postponed = /* @__PURE__ */ new Int32Array(Limit.Slots);
const waiting = /* @__PURE__ */ new IntList();
const leaves = /* @__PURE__ */ new IntList();
const verdicts = /* @__PURE__ */ newVerdicts();
const keys = /* @__PURE__ */ new Int32Array(GATHERED_KEYS);
const gathered = { keys, count: 0 };

/** For each count up to 32, the bits that so many first slots have in a word of verdicts. */
const SLOT_BITS = /* @__PURE__ */ (() => {
  const bits = new Int32Array(33);
  for (let slot = 0; slot < 32; slot++) bits[slot + 1] = bits[slot] | (1 << (31 - 8 * (slot & 3) - (slot >> 2)));
  return bits;
})();

/** Finds the key of each object that meets the window, once. It returns the last keys, and adds any others to `hits`. */
export function searchPlane(forest: Forest, window: Float64Array, hits: Hits): NarrowKeys {
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  const meta = (segment.readMeta() + forest.word) | 0;
  const root = i32[meta + Root.Page];
  const overlapping = i32[meta + Root.LayerWords + Root.Page] !== 0;
  sides[0] = window[0];
  sides[1] = window[1];
  sides[2] = window[2];
  sides[3] = window[3];
  leaves.reset();
  if (root !== 0 && forest.outer.meets(window)) {
    waiting.length = 0;
    if (i32[meta + Root.Height] === 1) leaves.push(root);
    else {
      for (let page = root; ; page = waiting.items[--waiting.length]) {
        const at = segment.route(page);
        const list = i32[at + Index.Level] === 1 ? leaves : waiting;
        list.length = listChildren(i32, f64, at, layout.childBoxes, list.reserve(layout.fanout), list.length);
        if (waiting.length === 0) break;
      }
    }
  }
  if (overlapping) addOverlappingLeaves(forest);
  warmUp(forest, window, leaves);
  const { items, length } = leaves;
  const { tags, boxes } = layout;
  let found = 0;
  for (let i = 0; i < length; i++) {
    if (found > GATHERED_KEYS - Limit.Slots) {
      gathered.count = found;
      hits.append(gathered);
      found = 0;
    }
    const at = segment.read(items[i]);
    if (i32[at + Leaf.Wide] === 0) found = scan(i32, f64, at, tags, boxes, found);
    else scanAny(layout, i32, f64, at, window, hits);
  }
  gathered.count = found;
  return gathered;
}

/** A branch of the overlapping layer is scanned as a leaf is. Its keys are its children. */
function addOverlappingLeaves(forest: Forest): void {
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  waiting.length = 0;
  (forest.height(Layer.Overlapping) === 1 ? leaves : waiting).push(forest.root(Layer.Overlapping));
  while (waiting.length > 0) {
    const at = segment.route(waiting.items[--waiting.length]);
    const count = scan(i32, f64, at, layout.tags, layout.boxes, 0);
    const list = i32[at + Leaf.Level] === 1 ? leaves : waiting;
    for (let i = 0; i < count; i++) list.push(keys[i]);
  }
}

/** 1 or 0. With no branch on the outcome, the cache misses for several boxes overlap. */
const meetsWindow = (f64: Float64Array, box: number, window: Float64Array): number =>
  +(f64[box] <= window[2]) &
  +(f64[(box + 1) | 0] <= window[3]) &
  +(f64[(box + 2) | 0] >= window[0]) &
  +(f64[(box + 3) | 0] >= window[1]);

/** Lists the children of an index page whose boxes meet the window, from `out[start]` on, and returns where they end. */
function listChildren(
  i32: Int32Array,
  f64: Float64Array,
  at: number,
  childBoxes: number,
  out: Int32Array,
  start: number,
): number {
  const window = sides;
  const later = postponed;
  const boxes = ((at >> 1) + childBoxes) | 0;
  let end = start | 0;
  let left = 0;
  for (let reference = i32[at + Index.Top]; ; reference = later[left]) {
    while (!isChild(reference)) {
      const record = (at + Index.Records + (reference << 1)) | 0;
      const links = i32[(record + Record.Links) | 0];
      const cut = f64[record >> 1];
      const high = highOf(links);
      const low = +(window[links & 1] < cut);
      later[left] = high;
      left = (left + (low & +(window[(links & 1) | 2] >= cut))) | 0;
      reference = high ^ ((high ^ lowOf(links)) & (0 - low));
    }
    const offset = (reference >> 1) << 2;
    out[end] = i32[(at + Index.FirstChild + offset) | 0];
    end = (end + meetsWindow(f64, (boxes + offset) | 0, window)) | 0;
    if (left === 0) return end;
    left = (left - 1) | 0;
  }
}

/** The cell of a window's side on a grid, in each byte of a word. */
const cellsOf = (f64: Float64Array, grid: number, side: number): number =>
  Math.imul(windowCell((side - f64[grid | 0]) * f64[(grid + 1) | 0]), Bits.Ones);

/** Adds a leaf's keys to the first `before` of `keys`, and returns how many there are then. */
function scan(i32: Int32Array, f64: Float64Array, at: number, tags: number, boxes: number, before: number): number {
  const window = sides;
  const sifted = verdicts;
  const slotBits = SLOT_BITS;
  const out = keys;
  const page = at >> 1;
  const frame = (page + Leaf.Box) | 0;
  if (meetsWindow(f64, frame, window) === 0) return before;
  const first = (at + Plane.Signatures) | 0;
  const end = (first + i32[at + Leaf.Count]) | 0;
  const startsInX = +(window[0] >= f64[frame]);
  const startsInY = +(window[1] >= f64[(frame + 1) | 0]);
  const endsInX = +(window[2] < f64[(frame + 2) | 0]);
  const endsInY = +(window[3] < f64[(frame + 3) | 0]);
  if ((startsInX | startsInY | endsInX | endsInY) === 0) return copyWhole(i32, (at + tags) | 0, end - first, before);

  // The loops read up to seven signatures that belong to no entry, and drop their bits.
  let words = 0;
  if ((startsInX & endsInX) | (startsInY & endsInY)) {
    const east = cellsOf(f64, page + Plane.MinGrids, window[2]) | Bits.Guards;
    const north = cellsOf(f64, page + Plane.MinGrids + 2, window[3]) | Bits.Guards;
    const west = ~cellsOf(f64, page + Plane.MaxGrids, window[0]);
    const south = ~cellsOf(f64, page + Plane.MaxGrids + 2, window[1]);
    const maskX = ~Bits.Guards | (startsInX - 1);
    const maskY = ~Bits.Guards | (startsInY - 1);
    for (let start = first; start < end; start = (start + 32) | 0, words = (words + 2) | 0) {
      const count = Math.min((end - start) | 0, 32);
      let maybe = 0;
      let sure = 0;
      for (let word = (start + ((count - 1) & ~7)) | 0; word >= start; word = (word - 8) | 0) {
        let a = (east - (i32[(word + 4) | 0] & maskX)) | 0;
        let b = (north - (i32[(word + 5) | 0] & maskY)) | 0;
        let c = (west - i32[(word + 6) | 0]) | 0;
        let d = (south - i32[(word + 7) | 0]) | 0;
        maybe = (maybe >>> 1) | (a & b & c & d & Bits.Guards);
        sure = (sure >>> 1) | ((a - Bits.Ones) & (b - Bits.Ones) & (c - Bits.Ones) & (d - Bits.Ones) & Bits.Guards);
        a = (east - (i32[word] & maskX)) | 0;
        b = (north - (i32[(word + 1) | 0] & maskY)) | 0;
        c = (west - i32[(word + 2) | 0]) | 0;
        d = (south - i32[(word + 3) | 0]) | 0;
        maybe = (maybe >>> 1) | (a & b & c & d & Bits.Guards);
        sure = (sure >>> 1) | ((a - Bits.Ones) & (b - Bits.Ones) & (c - Bits.Ones) & (d - Bits.Ones) & Bits.Guards);
      }
      sifted[words] = maybe & slotBits[count];
      sifted[words | 1] = maybe & slotBits[count] & sure;
    }
  } else {
    // Every entry meets the page's box, so none fails a side of the window that lies beyond it. That leaves one side
    // on each axis: the window's minimum if it starts in the page, and otherwise its maximum.
    const sideX = startsInX << 1;
    const sideY = (startsInY << 1) | 1;
    const boundX =
      (cellsOf(f64, page + Plane.MinGrids + (sideX << 1), window[sideX ^ 2]) ^ (0 - startsInX)) | Bits.Guards;
    const boundY =
      (cellsOf(f64, page + Plane.MinGrids + (sideY << 1), window[sideY ^ 2]) ^ (0 - startsInY)) | Bits.Guards;
    for (let start = first; start < end; start = (start + 32) | 0, words = (words + 2) | 0) {
      const count = Math.min((end - start) | 0, 32);
      let maybe = 0;
      let sure = 0;
      for (let word = (start + ((count - 1) & ~7)) | 0; word >= start; word = (word - 8) | 0) {
        let a = (boundX - i32[(word + sideX + 4) | 0]) | 0;
        let b = (boundY - i32[(word + sideY + 4) | 0]) | 0;
        maybe = (maybe >>> 1) | (a & b & Bits.Guards);
        sure = (sure >>> 1) | ((a - Bits.Ones) & (b - Bits.Ones) & Bits.Guards);
        a = (boundX - i32[(word + sideX) | 0]) | 0;
        b = (boundY - i32[(word + sideY) | 0]) | 0;
        maybe = (maybe >>> 1) | (a & b & Bits.Guards);
        sure = (sure >>> 1) | ((a - Bits.Ones) & (b - Bits.Ones) & Bits.Guards);
      }
      sifted[words] = maybe & slotBits[count];
      sifted[words | 1] = maybe & slotBits[count] & sure;
    }
  }

  let found = before | 0;
  for (let word = 0; word < words; word = (word + 2) | 0) {
    const firstTag = (at + tags + (word << 4)) | 0;
    const sure = sifted[word | 1];
    for (let bits = sure; bits !== 0; bits &= bits - 1) {
      out[found] = i32[(firstTag + slotOfBit(bits)) | 0] & Tag.Key;
      found = (found + 1) | 0;
    }
    for (let bits = sifted[word] ^ sure; bits !== 0; bits &= bits - 1) {
      const slot = slotOfBit(bits);
      out[found] = i32[(firstTag + slot) | 0] & Tag.Key;
      found = (found + meetsWindow(f64, (page + boxes + (word << 6) + (slot << 2)) | 0, window)) | 0;
    }
  }
  return found;
}

/** For a leaf inside the window: the tag of a first fragment is its key, and the others are negative. */
function copyWhole(i32: Int32Array, firstTag: number, count: number, before: number): number {
  const out = keys;
  const end = (firstTag + count) | 0;
  let found = before | 0;
  let word = firstTag | 0;
  for (; word < end - 3; word = (word + 4) | 0) {
    const a = i32[word];
    const b = i32[(word + 1) | 0];
    const c = i32[(word + 2) | 0];
    const d = i32[(word + 3) | 0];
    out[found] = a;
    found = (found + (~a >>> 31)) | 0;
    out[found] = b;
    found = (found + (~b >>> 31)) | 0;
    out[found] = c;
    found = (found + (~c >>> 31)) | 0;
    out[found] = d;
    found = (found + (~d >>> 31)) | 0;
  }
  for (; word < end; word++) if (i32[word] >= 0) out[found++] = i32[word];
  return found;
}
