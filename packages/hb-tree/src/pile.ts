import { readKdTree, Twig } from './kd-tree.js';
import { Head, OVERFLOW } from './layout.js';
import { absorbRecords, keysAt, pointsAt, readPoint, register, removeRecord, slotOf, writeRecords } from './records.js';
import { type Rows, samePoint, scratchRows } from './rows.js';
import type { Tree } from './tree.js';

// No cut separates equal points. A data page may therefore have one pile: a chain of overflow pages with all its
// records at one point. Every page of the chain is full but the first, and none is empty.

/** The point of a data page's pile, if it has one. */
export function pilePoint(tree: Tree, page: number): Float64Array | undefined {
  const first = tree.head(page, Head.Next);
  if (first === 0) return undefined;
  const point = new Float64Array(tree.layout.dimensions);
  readPoint(tree, tree.segment.read(first), 0, point);
  return point;
}

/** Whether the pile that starts at overflow page `first` lies at a point. */
export function isPileAt(tree: Tree, first: number, point: Float64Array): boolean {
  const { segment, layout } = tree;
  const at = segment.read(first);
  return samePoint(segment.f64, pointsAt(layout, segment.i32, at), point, layout.dimensions);
}

/** Puts a range of equal rows in a new first page of a data page's pile, and returns that page. */
export function stack(tree: Tree, page: number, rows: Rows, from: number, to: number): number {
  const first = tree.segment.allocate();
  tree.setHead(first, Head.Level, OVERFLOW);
  tree.setHead(first, Head.Next, tree.head(page, Head.Next));
  tree.setHead(page, Head.Next, first);
  writeRecords(tree, first, new Twig(0), rows, from, to);
  register(tree, first, rows, from, to);
  return first;
}

/** Adds an empty page to a pile, for a record that is about to arrive. */
export function extendPile(tree: Tree, page: number): number {
  return stack(tree, page, scratchRows(tree.segment.pageSize, tree.layout.dimensions), 0, 0);
}

/** Takes a key out of an overflow page in the pile of `page`. A key from the first page fills the gap. */
export function removeFromPile(tree: Tree, page: number, overflow: number, key: number): void {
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
  if (first !== overflow) tree.places.set(filler, overflow);
  if (last > 0) return;
  tree.setHead(page, Head.Next, tree.head(first, Head.Next));
  segment.free(first);
}

/** The records of a data page and its pile, or Infinity if the pile has several pages. */
export function recordsWithPile(tree: Tree, page: number): number {
  const first = tree.head(page, Head.Next);
  if (first === 0) return tree.head(page, Head.Count);
  return tree.head(first, Head.Next) === 0 ? tree.head(page, Head.Count) + tree.head(first, Head.Count) : Infinity;
}

/** Moves a pile back into its data page, if it has dwindled enough to leave room there. */
export function unstack(tree: Tree, page: number): void {
  const first = tree.head(page, Head.Next);
  if (first === 0 || recordsWithPile(tree, page) >= tree.head(page, Head.Capacity)) return;
  tree.setHead(page, Head.Next, 0);
  absorbRecords(tree, page, first, readKdTree(tree, page));
  tree.segment.free(first);
}
