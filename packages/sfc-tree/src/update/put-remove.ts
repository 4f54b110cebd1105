import { Position } from '../curves/numbering.js';
import { freeSlot, holds, readLow, takeSlot, vacate, Word } from '../page/layout.js';
import { eraseSignature, writePoint } from '../page/signature.js';
import type { Tree } from '../page/tree.js';
import { asksForMerge, scheduleMerge } from '../restructure/merge.js';
import { schedulePosting } from '../restructure/post.js';
import { splitLeaf } from '../restructure/split.js';

const target = /* @__PURE__ */ new Position();

/**
 * Stores a point for `id`, whose entry is at `place`, or which has none if that is 0. Returns whether it filled a leaf.
 */
export function putEntry(tree: Tree, id: number, point: Float64Array, place: number): boolean {
  const { segment, layout } = tree;
  tree.locate(point, 0, target);
  target.id = id;
  if (place !== 0) {
    const at = segment.write(layout.pageOf(place));
    if (holds(segment.f64, at, target)) {
      writePoint(tree, at, layout.slotOf(place), point);
      return false;
    }
  }
  const filled = insert(tree, target, id, point);
  if (place !== 0) release(tree, place);
  return filled;
}

/** Removes the entry at `place`. */
export function removeEntry(tree: Tree, id: number, place: number): void {
  tree.segment.write(tree.layout.pageOf(place));
  tree.places?.delete(id);
  release(tree, place);
}

/** The place of an entry in a tree that has no directory. */
export function findEntry(tree: Tree, id: number, point: Float64Array): number {
  tree.locate(point, 0, target);
  target.id = id;
  const page = tree.descend(target, 0, true);
  const ids = (tree.at >> 1) + tree.layout.ids;
  return tree.layout.place(page, tree.segment.f64.indexOf(id, ids) - ids);
}

function insert(tree: Tree, target: Position, id: number, point: Float64Array): boolean {
  const { segment, layout } = tree;
  let page = tree.descend(target, 0, true);
  if (segment.i32[tree.at + Word.Count] >= layout.leafEntries) {
    // The split that was scheduled when the leaf filled up has not run.
    schedulePosting(tree, 0, splitLeaf(tree, page));
    page = tree.descend(target, 0, true);
  }
  tree.places?.set(id, layout.place(page, freeSlot(segment.i32, tree.at)));
  const at = segment.pager.write(page);
  const { i32, f64 } = segment;
  const slot = takeSlot(i32, f64, at, layout);
  writePoint(tree, at, slot, point);
  f64[(at >> 1) + layout.ids + slot] = id;
  return i32[at + Word.Count] === layout.leafEntries;
}

/** Empties a slot of a leaf that this action has already taken for writing. */
function release(tree: Tree, place: number): void {
  const { segment, layout } = tree;
  const at = segment.pager.write(layout.pageOf(place));
  const { i32, f64 } = segment;
  vacate(i32, f64, at, layout, layout.slotOf(place));
  eraseSignature(tree, at, layout.slotOf(place));
  const count = i32[at + Word.Count];
  if (asksForMerge(count, layout.leafEntries)) scheduleMerge(tree, 0, readLow(f64, at, new Position()), count === 0);
}
