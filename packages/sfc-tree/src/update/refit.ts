// Bounds are a guess. Where the points lie outside them, within a few cells, or along one axis, the curve cannot keep
// neighbours together. A load chooses a better grid before it packs. Splits watch for the same signs, and have the
// index packed again.

import { isInOrder } from '@quoin/core/kit';
import { MAX_ORDER, Position } from '../curves/numbering.js';
import { Fence, pointAt, Word } from '../page/layout.js';
import type { Ordering } from '../page/ordering.js';
import { GridMeta, type StoredGrid } from '../page/stored-grid.js';
import type { Tree } from '../page/tree.js';
import { fitGrid, hasLongCells, longerAxis, needsSquareCells } from '../restructure/choose-grid.js';
import { schedulePosting } from '../restructure/post.js';
import { splitLeaf } from '../restructure/split.js';
import { packTree } from './bulk-load.js';
import { type Sorted, sortByKey } from './sort-by-key.js';

/** Splits that must find the grid unsuited before it is refitted. */
const MISFITS = 3;
/**
 * Points count as arriving in order once this many splits in a row had the newest ahead of three quarters of its leaf.
 */
const RUN_SPLITS = 12;
/** A refit holds up the store for as long as a load takes. An index of more leaves than this keeps its grid. */
const MAX_REFITTED_LEAVES = 1 << 15;
/**
 * The splits, for each leaf, that pay for a refit before the next may run. One that found nothing better waits longer.
 */
const WAIT_AFTER_CHANGE = 1 / 8;
const WAIT_IN_VAIN = 1 / 2;

/** Whoever asks for a coarser grid gets exactly that one. */
export const isAdaptive = (grid: StoredGrid): boolean => grid.settings.order === MAX_ORDER;

const differ = (points: Float64Array, a: number, b: number): boolean =>
  points[a] !== points[b] || points[a + 1] !== points[b + 1];

/** Whether several leaves' worth of a batch lie outside the grid, or share a cell without being equal. */
function hasMisfits({ grid, layout }: Tree, { keys, order }: Sorted, points: Float64Array): boolean {
  const stride = layout.leafEntries >> 1;
  let misfits = 0;
  for (let i = stride; i < keys.length; i += stride) {
    const crowded = keys[i] === keys[i - stride] && differ(points, 2 * order[i], 2 * order[i - stride]);
    misfits += +(crowded || !grid.holds(points, 2 * order[i]));
  }
  return misfits >= MISFITS;
}

/** Replaces the pages of every ordering. `first` is the order of the first, if that is known. */
function pack(orderings: readonly Ordering[], ids: Float64Array, points: Float64Array, first?: Sorted): void {
  orderings[0].tree.outer.reset(points);
  for (const { tree, bitmap } of orderings) {
    const sorted = (tree === orderings[0].tree && first) || sortByKey(tree, ids, points);
    const pages: number[] = [];
    tree.forEachPage((page) => pages.push(page));
    for (const page of pages.reverse()) tree.segment.free(page);
    packTree(tree, sorted, ids, points);
    bitmap?.clear();
    bitmap?.markAll(sorted.keys);
  }
}

/** Fills an empty index. */
export function load(orderings: readonly Ordering[], ids: Float64Array, points: Float64Array): void {
  const { tree } = orderings[0];
  const { grid } = tree;
  const sorted = sortByKey(tree, ids, points);
  const mayRefit = isAdaptive(grid) && ids.length > MISFITS * tree.layout.leafEntries;
  const inOrder = mayRefit && isInOrder(points, 2, longerAxis(grid));
  const doubtful = needsSquareCells(grid) || (inOrder && hasLongCells(grid)) || hasMisfits(tree, sorted, points);
  pack(orderings, ids, points, mayRefit && doubtful && fitGrid(tree, points, inOrder) ? undefined : sorted);
}

function readEntries(tree: Tree, leaves: number): { ids: Float64Array; points: Float64Array } {
  const { segment, layout } = tree;
  const ids = new Float64Array(leaves * layout.slots);
  const points = new Float64Array(2 * ids.length);
  let count = 0;
  tree.forEachPage((_, at, level) => {
    const { i32, f64 } = segment;
    for (let slot = 0; level === 0 && slot < i32[at + Word.Used]; slot++) {
      const id = f64[(at >> 1) + layout.ids + slot];
      if (id < 0) continue;
      points[2 * count] = f64[pointAt(at, slot)];
      points[2 * count + 1] = f64[pointAt(at, slot) + 1];
      ids[count++] = id;
    }
  });
  return { ids: ids.subarray(0, count), points: points.subarray(0, 2 * count) };
}

const hasRun = (grid: StoredGrid): boolean => Math.abs(grid.counter(GridMeta.Run)) >= RUN_SPLITS;

const isRefitDue = (grid: StoredGrid): boolean =>
  grid.counter(GridMeta.Wait) === 0 && (grid.counter(GridMeta.Misfits) >= MISFITS || hasRun(grid));

/** The atomic action that packs the index again on a better grid, if there is one. */
function refit(orderings: readonly Ordering[]): void {
  const { tree } = orderings[0];
  const { grid, segment } = tree;
  grid.refresh();
  if (!isRefitDue(grid)) return;
  segment.pager.latches?.isolate();
  let leaves = 0;
  tree.forEachPage((_, __, level) => {
    if (level === 0) leaves++;
  });
  // Packed leaves may take more pages than those that they replace, and this action must not fail.
  const hasRoom = segment.allocator.hasRoom(orderings.length * leaves * segment.pageSize);
  const entries = hasRoom && leaves <= MAX_REFITTED_LEAVES ? readEntries(tree, leaves) : undefined;
  const changed = entries !== undefined && fitGrid(tree, entries.points, hasRun(grid));
  if (changed) pack(orderings, entries.ids, entries.points);
  grid.setCounter(GridMeta.Wait, Math.ceil(leaves * (changed ? WAIT_AFTER_CHANGE : WAIT_IN_VAIN)));
  grid.setCounter(GridMeta.Misfits, 0);
  grid.setCounter(GridMeta.Run, 0);
}

/** Whether most of a leaf lies outside the grid. */
function liesOutside({ segment: { i32, f64 }, grid }: Tree, at: number): boolean {
  const box = (at >> 1) + Fence.Box;
  if (grid.holds(f64, box) && grid.holds(f64, box + 2)) return false;
  let inside = 0;
  for (let slot = 0; slot < i32[at + Word.Used]; slot++) inside += +grid.holds(f64, pointAt(at, slot));
  return 2 * inside < i32[at + Word.Count];
}

/** 1 if a point is above three quarters of a leaf on the longer axis, -1 if it is below them, and otherwise 0. */
function leadOf({ segment: { i32, f64 }, grid }: Tree, at: number, point: Float64Array): number {
  const axis = longerAxis(grid);
  let balance = 0;
  for (let slot = 0; slot < i32[at + Word.Used]; slot++) {
    if (!Number.isNaN(f64[pointAt(at, slot)])) balance += Math.sign(point[axis] - f64[pointAt(at, slot) + axis]);
  }
  return 2 * Math.abs(balance) > i32[at + Word.Count] ? Math.sign(balance) : 0;
}

/** Splits a full leaf, and counts what it shows of the grid. `point` is its newest. */
function splitAndWatch(tree: Tree, page: number, point: Float64Array): void {
  const { grid, segment } = tree;
  const outside = liesOutside(tree, tree.at);
  const lead = hasLongCells(grid) ? leadOf(tree, tree.at, point) : 0;
  const cut = splitLeaf(tree, page);
  schedulePosting(tree, 0, cut);
  const box = (segment.pager.read(page) >> 1) + Fence.Box;
  const crowded = cut.id !== 0 && differ(segment.f64, box, box + 2);
  const run = grid.counter(GridMeta.Run);
  grid.setCounter(GridMeta.Run, lead * run > 0 ? run + lead : lead);
  grid.setCounter(
    GridMeta.Misfits,
    Math.min(MISFITS, grid.counter(GridMeta.Misfits) + +(outside || crowded || needsSquareCells(grid))),
  );
  grid.setCounter(GridMeta.Wait, Math.max(0, grid.counter(GridMeta.Wait) - 1));
}

/** Has the leaf that an entry has just filled split by an action of its own, if it is still full by then. */
export function scheduleSplit(orderings: readonly Ordering[], tree: Tree, id: number, newest: Float64Array): void {
  const { grid, segment } = tree;
  const point = Float64Array.of(newest[0], newest[1]);
  segment.defer(() => {
    const position = new Position();
    grid.refresh();
    tree.locate(point, 0, position);
    position.id = id;
    const page = tree.descend(position, 0, true);
    if (segment.i32[tree.at + Word.Count] < tree.layout.leafEntries) return;
    if (tree !== orderings[0].tree || !isAdaptive(grid)) {
      schedulePosting(tree, 0, splitLeaf(tree, page));
      return;
    }
    splitAndWatch(tree, page, point);
    if (isRefitDue(grid)) segment.defer(() => refit(orderings));
  });
}
