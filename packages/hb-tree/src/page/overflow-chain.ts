import { KdNode, readKdTree } from './kd-tree.js';
import { Head, OVERFLOW } from './layout.js';
import {
  absorbRecords,
  keysAt,
  pointsAt,
  readPoint,
  removeRecord,
  slotOf,
  updateDirectory,
  writeRecords,
} from './records.js';
import { type Rows, samePoint, scratchRows } from './rows.js';
import type { Tree } from './tree.js';

// No cut separates equal points. A data page may therefore have one overflow chain, with all its
// records at one point. Every page of the chain is full but the first, and none is empty.

/** The point of a data page's overflow chain, if it has one. */
export function overflowPoint(tree: Tree, page: number): Float64Array | undefined {
  const first = tree.head(page, Head.Next);
  if (first === 0) return undefined;
  const point = new Float64Array(tree.layout.dimensions);
  readPoint(tree, tree.segment.read(first), 0, point);
  return point;
}

/** Whether the overflow chain that starts at overflow page `first` lies at a point. */
export function overflowsAt(tree: Tree, first: number, point: Float64Array): boolean {
  const { segment, layout } = tree;
  const at = segment.read(first);
  return samePoint(segment.f64, pointsAt(layout, segment.i32, at), point, layout.dimensions);
}

/** The slot of a full overflow page whose id comes first. Comparing ids may read pages, so the keys are copied. */
export function firstSlotOf(tree: Tree, page: number, order: (key: number, other: number) => number): number {
  const at = tree.segment.pager.read(page);
  const start = keysAt(tree.layout, at);
  const keys = tree.segment.f64.slice(start, start + tree.segment.i32[at + Head.Count]);
  let first = 0;
  for (let slot = 1; slot < keys.length; slot++) if (order(keys[slot], keys[first]) < 0) first = slot;
  return first;
}

/**
 * Notes that slot, by which `nearest` passes over most of a chain. If only `changed` has a new key, one comparison may
 * do.
 */
function markFirstSlot(tree: Tree, page: number, changed = -1): void {
  const { order, segment } = tree;
  if (order === undefined) return;
  let first = tree.head(page, Head.FirstSlot) - 1;
  const keys = keysAt(tree.layout, segment.pager.read(page));
  if (first < 0 || changed < 0 || first === changed) first = firstSlotOf(tree, page, order);
  else if (order(segment.f64[keys + changed], segment.f64[keys + first]) < 0) first = changed;
  tree.setHead(page, Head.FirstSlot, first + 1);
}

/** Puts a range of equal rows in a new first page of a data page's overflow chain, and returns that page. */
export function pushOverflowPage(tree: Tree, page: number, rows: Rows, from: number, to: number): number {
  const first = tree.segment.allocate();
  if (tree.head(page, Head.Next) !== 0) markFirstSlot(tree, tree.head(page, Head.Next));
  tree.setHead(first, Head.Level, OVERFLOW);
  tree.setHead(first, Head.Next, tree.head(page, Head.Next));
  tree.setHead(page, Head.Next, first);
  writeRecords(tree, first, new KdNode(0), rows, from, to);
  updateDirectory(tree, first, rows, from, to);
  return first;
}

/** Adds an empty page to an overflow chain, for a record that is about to arrive. */
export function extendOverflow(tree: Tree, page: number): number {
  return pushOverflowPage(tree, page, scratchRows(tree.segment.pageSize, tree.layout.dimensions), 0, 0);
}

/** Takes a key out of an overflow page in the overflow chain of `page`. A key from the first page fills the gap. */
export function removeFromOverflow(tree: Tree, page: number, overflow: number, key: number): void {
  const { segment, layout } = tree;
  const first = tree.head(page, Head.Next);
  const source = segment.write(first);
  const target = segment.write(overflow);
  const { i32, f64 } = segment;
  const last = i32[source + Head.Count] - 1;
  const slot = slotOf(tree, target, key);
  const filler = f64[keysAt(layout, source) + last];
  // Equal points can still differ in the sign of a zero.
  const point = pointsAt(layout, i32, source) + last * layout.dimensions;
  f64.copyWithin(pointsAt(layout, i32, target) + slot * layout.dimensions, point, point + layout.dimensions);
  f64[keysAt(layout, target) + slot] = filler;
  removeRecord(tree, source, last);
  if (first !== overflow) {
    tree.places.set(filler, overflow);
    markFirstSlot(tree, overflow, slot);
  }
  if (last > 0) return;
  const next = tree.head(first, Head.Next);
  if (next !== 0) tree.setHead(next, Head.FirstSlot, 0);
  tree.setHead(page, Head.Next, next);
  segment.free(first);
}

/** The records of a data page and its overflow chain, or Infinity if the overflow chain has several pages. */
export function recordsWithOverflow(tree: Tree, page: number): number {
  const first = tree.head(page, Head.Next);
  if (first === 0) return tree.head(page, Head.Count);
  return tree.head(first, Head.Next) === 0 ? tree.head(page, Head.Count) + tree.head(first, Head.Count) : Infinity;
}

/** Moves an overflow chain back into its data page, if it has dwindled enough to leave room there. */
export function reclaimOverflow(tree: Tree, page: number): void {
  const first = tree.head(page, Head.Next);
  if (first === 0 || recordsWithOverflow(tree, page) >= tree.head(page, Head.Capacity)) return;
  tree.setHead(page, Head.Next, 0);
  absorbRecords(tree, page, first, readKdTree(tree, page));
  tree.segment.free(first);
}
