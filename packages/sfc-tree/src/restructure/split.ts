import { Position } from '../curves/numbering.js';
import { copyEntry, copyTerms, pointAt, precedes, readHigh, readLow, readTerm, vacate, Word } from '../page/layout.js';
import type { Tree } from '../page/tree.js';
import { separator } from './separator.js';

/** Each half of a split leaf gets at least this share. The freedom goes into finding a round separator. */
const MIN_SHARE = 0.35;

const position = /* @__PURE__ */ new Position();

/**
 * Moves the later entries of a full leaf to a new right neighbour. The others keep their slots. Returns the separator.
 */
export function splitLeaf(tree: Tree, page: number): Position {
  const { segment, layout } = tree;
  const sibling = segment.allocate();
  const at = segment.write(page);
  const to = segment.write(sibling);
  const { i32, f64 } = segment;
  const ids = f64.slice((at >> 1) + layout.ids, (at >> 1) + layout.ids + layout.slots);
  const keys = new Float64Array(layout.slots);
  for (let slot = 0; slot < keys.length; slot++) {
    tree.locate(f64, pointAt(at, slot), position);
    keys[slot] = position.key;
  }
  const cut = leafSeparator(keys, ids);
  let moved = 0;
  // Backwards, so that the lowest holes are filled first.
  for (let slot = keys.length - 1; slot >= 0; slot--) {
    if (precedes(keys[slot], ids[slot], cut.key, cut.id)) continue;
    copyEntry(i32, f64, layout, at, slot, to);
    vacate(i32, f64, at, layout, slot);
    moved++;
  }
  const movedIds = f64.slice((to >> 1) + layout.ids, (to >> 1) + layout.ids + moved);
  link(tree, at, to, sibling, cut);
  for (let slot = 0; slot < moved; slot++) tree.places?.set(movedIds[slot], layout.place(sibling, slot));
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

function leafSeparator(keys: Float64Array, ids: Float64Array): Position {
  const sorted = keys.slice().sort();
  const first = Math.floor(MIN_SHARE * keys.length);
  const middle = keys.length >> 1;
  const middleId = (): number =>
    ids.filter((_, slot) => keys[slot] === sorted[middle]).sort()[middle - sorted.indexOf(sorted[middle])];
  return separator(sorted, first, keys.length - 1 - first, middleId);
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
