import { Position, positionAt } from '../curves/numbering.js';
import { copyEntry, copyTerms, pointAt, precedes, readHigh, readLow, readTerm, vacate, Word } from '../page/layout.js';
import { summarizeLeaf } from '../page/signature.js';
import type { Tree } from '../page/tree.js';
import { roundestKey } from './separator.js';

/** Each half of a split leaf gets at least this share. The freedom goes into finding a round separator. */
const MIN_SHARE = 0.35;

const position = /* @__PURE__ */ new Position();

/** Room for a number for each slot of the leaf that is being split. */
const splitSpace = {
  numbers: /* @__PURE__ */ new Float64Array(0),
  reserve(slots: number): Float64Array {
    if (this.numbers.length < slots) this.numbers = new Float64Array(slots);
    return this.numbers;
  },
};

/**
 * Moves the later entries of a full leaf to a new right neighbour. The others keep their slots. Returns the separator.
 */
export function splitLeaf(tree: Tree, page: number): Position {
  const { segment, layout } = tree;
  const sibling = segment.allocate();
  const at = segment.write(page);
  const to = segment.write(sibling);
  const { i32, f64 } = segment;
  const used = i32[at + Word.Used];
  const ids = (at >> 1) + layout.ids;
  const keys = splitSpace.reserve(layout.slots);
  for (let slot = 0; slot < used; slot++) {
    tree.locate(f64, pointAt(at, slot), position);
    keys[slot] = f64[ids + slot] < 0 ? Infinity : position.key;
  }
  const cut = leafSeparator(keys.subarray(0, used), f64.subarray(ids, ids + used), i32[at + Word.Count]);
  // Backwards, so that the lowest holes are filled first.
  for (let slot = used - 1; slot >= 0; slot--) {
    if (keys[slot] === Infinity || precedes(keys[slot], f64[ids + slot], cut.key, cut.id)) continue;
    copyEntry(i32, f64, layout, at, slot, to);
    vacate(i32, f64, at, layout, slot);
  }
  summarizeLeaf(tree, at);
  summarizeLeaf(tree, to);
  link(tree, at, to, sibling, cut);
  const moved = i32[to + Word.Count];
  for (let slot = 0; slot < moved; slot++) keys[slot] = f64[(to >> 1) + layout.ids + slot];
  tree.places?.setAll(keys, 0, moved, layout.place(sibling, 0), 1);
  return cut;
}

/** Moves the later half of an index page's terms to a new right neighbour. Returns the separator. */
export function splitIndexPage(tree: Tree, page: number): Position {
  const { segment, layout } = tree;
  const sibling = segment.allocate();
  const at = segment.write(page);
  const to = segment.write(sibling);
  const { i32, f64 } = segment;
  const kept = i32[at + Word.Count] >> 1;
  copyTerms(i32, f64, layout, at, kept, to, 0);
  i32[at + Word.Count] = kept;
  const cut = readTerm(f64, to, layout, 0, new Position());
  link(tree, at, to, sibling, cut);
  return cut;
}

/**
 * Tries the roundest key, and then the roundest of the larger side, until one is even enough. Holes have no finite key.
 */
function leafSeparator(keys: Float64Array, ids: Float64Array, count: number): Position {
  const least = Math.floor(MIN_SHARE * count) + 1;
  for (let from = 0, to = Infinity; ; ) {
    let low = Infinity;
    let high = 0;
    for (let slot = 0; slot < keys.length; slot++) {
      const key = keys[slot];
      if (key < from || key >= to) continue;
      if (key < low) low = key;
      if (key > high) high = key;
    }
    const cut = low < high ? roundestKey(low, high) : low;
    let below = 0;
    for (let slot = 0; slot < keys.length; slot++) below += +(keys[slot] < cut);
    if (low === high) return positionAt(low, ids.filter((_, slot) => keys[slot] === low).sort()[(count >> 1) - below]);
    if (below < least) from = cut;
    else if (count - below < least) to = cut;
    else return positionAt(cut);
  }
}

/** Gives `sibling`, at `to`, the span of the page at `at` from `cut` on. The parent hears of it later. */
function link(tree: Tree, at: number, to: number, sibling: number, cut: Position): void {
  const { i32, f64 } = tree.segment;
  const level = i32[at + Word.Level];
  tree.fence(to, level, cut, readHigh(f64, at, position));
  tree.fence(at, level, readLow(f64, at, position), cut);
  i32[to + Word.Right] = i32[at + Word.Right];
  i32[at + Word.Right] = sibling;
}
