import { clearBox } from '@quoin/core/kit';
import { type KdNode, writeKdTree } from './kd-tree.js';
import { EXTENT, Group, Head, type Layout, Node } from './layout.js';
import { type Rows, scratchRows } from './rows.js';
import type { Tree } from './tree.js';

// The records of data and overflow pages. `at` is always the address of a page that is latched as the function needs.

/** Groups need not be even, so one pass over their records is nearly always enough to cut them. */
const GROUP_TOLERANCE_SHIFT = 2;

export const keysAt = (layout: Layout, at: number): number => (at >> 1) + layout.keys;

export const pointsAt = (layout: Layout, i32: Int32Array, at: number): number =>
  keysAt(layout, at) + i32[at + Head.Capacity];

const endWord = (layout: Layout, at: number, group: number): number =>
  at + layout.table + group * Group.Words + Group.End;

/** The first slot of a group. The group after the last starts at the record count. */
export const groupStart = (layout: Layout, i32: Int32Array, at: number, group: number): number =>
  group === 0 ? 0 : i32[endWord(layout, at, group - 1)];

export function groupOf(tree: Tree, at: number, point: Float64Array): number {
  const { i32, f64 } = tree.segment;
  const { groups, table } = tree.layout;
  let node = 1;
  while (node < groups) {
    const cut = at + table + node * Group.Words;
    node = 2 * node + +(point[i32[cut + Group.Axis]] >= f64[cut >> 1]);
  }
  return node - groups;
}

/** One bit for each group whose cell meets a window. */
export function groupsMeeting(tree: Tree, at: number, window: Float64Array): number {
  const { i32, f64 } = tree.segment;
  const { groups, table, dimensions } = tree.layout;
  let reached = 0;
  // Only the nodes that the window reaches are visited, from the highest number down.
  for (let waiting = groups === 1 ? 0 : 2; waiting !== 0; ) {
    const node = 31 - Math.clz32(waiting);
    const cut = (at + table + node * Group.Words) | 0;
    const axis = i32[(cut + Group.Axis) | 0];
    const value = f64[cut >> 1];
    const sides = (+(window[axis] < value) | (+(window[(dimensions + axis) | 0] >= value) << 1)) << (node << 1);
    reached |= sides;
    waiting = (waiting ^ (1 << node)) | (sides & ((1 << groups) - 1));
  }
  return groups === 1 ? 1 : reached >>> groups;
}

/** The index of the lowest bit that is set. */
export const lowestBit = (bits: number): number => 31 - Math.clz32(bits & -bits);

/** The slot of a key, or -1. */
export function slotOf(tree: Tree, at: number, key: number): number {
  const { i32, f64 } = tree.segment;
  const keys = keysAt(tree.layout, at);
  for (let slot = i32[at + Head.Count] - 1; slot >= 0; slot--) if (f64[keys + slot] === key) return slot;
  return -1;
}

export function readPoint(tree: Tree, at: number, slot: number, out: Float64Array): void {
  const { i32, f64 } = tree.segment;
  const { dimensions } = tree.layout;
  const point = pointsAt(tree.layout, i32, at) + slot * dimensions;
  for (let axis = 0; axis < dimensions; axis++) out[axis] = f64[point + axis];
}

function copyRecord(f64: Float64Array, keys: number, points: number, width: number, from: number, to: number): void {
  f64[keys + to] = f64[keys + from];
  for (let axis = 0; axis < width; axis++) f64[points + to * width + axis] = f64[points + from * width + axis];
}

function placePoint(tree: Tree, at: number, slot: number, point: Float64Array): void {
  const { i32, f64 } = tree.segment;
  const { dimensions, boxed } = tree.layout;
  const target = pointsAt(tree.layout, i32, at) + slot * dimensions;
  const extent = (at >> 1) + EXTENT;
  for (let axis = 0; axis < dimensions; axis++) f64[target + axis] = point[axis];
  for (let axis = 0; axis < boxed; axis++) {
    if (point[axis] < f64[extent + axis]) f64[extent + axis] = point[axis];
    if (point[axis] > f64[extent + boxed + axis]) f64[extent + boxed + axis] = point[axis];
  }
}

/** Adds a record to a page with room. Each later group passes its first record to its own end. */
export function addRecord(tree: Tree, at: number, key: number, point: Float64Array): void {
  const { layout } = tree;
  const { i32, f64 } = tree.segment;
  const keys = keysAt(layout, at);
  const points = pointsAt(layout, i32, at);
  const home = groupOf(tree, at, point);
  let free = i32[at + Head.Count]++;
  for (let group = layout.groups - 1; group > home; group--) {
    const first = i32[endWord(layout, at, group - 1)];
    i32[endWord(layout, at, group)]++;
    copyRecord(f64, keys, points, layout.dimensions, first, free);
    free = first;
  }
  i32[endWord(layout, at, home)]++;
  f64[keys + free] = key;
  placePoint(tree, at, free, point);
}

export function removeRecord(tree: Tree, at: number, slot: number): void {
  const { layout } = tree;
  const { i32, f64 } = tree.segment;
  const keys = keysAt(layout, at);
  const points = pointsAt(layout, i32, at);
  let free = slot;
  for (let group = 0; group < layout.groups; group++) {
    if (i32[endWord(layout, at, group)] <= slot) continue;
    const last = --i32[endWord(layout, at, group)];
    copyRecord(f64, keys, points, layout.dimensions, last, free);
    free = last;
  }
  if (--i32[at + Head.Count] === 0) clearBox(layout.boxed, f64, (at >> 1) + EXTENT);
}

/** Gives a record another point in the same page. */
export function moveRecord(tree: Tree, at: number, key: number, point: Float64Array): void {
  const { layout } = tree;
  const { i32 } = tree.segment;
  const slot = slotOf(tree, at, key);
  const group = groupOf(tree, at, point);
  if (slot >= groupStart(layout, i32, at, group) && slot < groupStart(layout, i32, at, group + 1)) {
    placePoint(tree, at, slot, point);
  } else {
    removeRecord(tree, at, slot);
    addRecord(tree, at, key, point);
  }
}

/** Copies a page's records into `rows` from row `first` on, and returns the row after them. */
export function readRecords(tree: Tree, page: number, rows: Rows, first: number): number {
  const { segment, layout } = tree;
  const at = segment.read(page);
  const { i32, f64 } = segment;
  const count = i32[at + Head.Count];
  const keys = keysAt(layout, at);
  const points = pointsAt(layout, i32, at);
  rows.keys.set(f64.subarray(keys, keys + count), first);
  rows.coordinates.set(f64.subarray(points, points + count * layout.dimensions), first * layout.dimensions);
  return first + count;
}

/** Divides a range of rows among the groups under a node of the table, with the axes in turn. */
function arrange(tree: Tree, at: number, rows: Rows, node: number, from: number, to: number, axis: number): void {
  const { layout } = tree;
  const { i32, f64 } = tree.segment;
  if (node >= layout.groups) {
    i32[endWord(layout, at, node - layout.groups)] = to;
    return;
  }
  const start = rows.bisect(from, to, axis, (from + to) >> 1, (to - from) >> GROUP_TOLERANCE_SHIFT);
  const cut = at + layout.table + node * Group.Words;
  const next = axis + 1 === layout.dimensions ? 0 : axis + 1;
  f64[cut >> 1] = start === from ? -Infinity : rows.value;
  i32[cut + Group.Axis] = axis;
  arrange(tree, at, rows, 2 * node, from, start, next);
  arrange(tree, at, rows, 2 * node + 1, start, to, next);
}

function measureExtent(layout: Layout, f64: Float64Array, at: number, points: number, count: number): void {
  const { boxed, dimensions } = layout;
  for (let axis = 0; axis < boxed; axis++) {
    let min = Infinity;
    let max = -Infinity;
    for (let i = points + axis, end = points + count * dimensions; i < end; i += dimensions) {
      if (f64[i] < min) min = f64[i];
      if (f64[i] > max) max = f64[i];
    }
    f64[(at >> 1) + EXTENT + axis] = min;
    f64[(at >> 1) + EXTENT + boxed + axis] = max;
  }
}

/** Replaces a page's kd-tree and records. It reorders the range, and leaves the directory to the caller. */
export function writeRecords(tree: Tree, page: number, root: KdNode, rows: Rows, from: number, to: number): void {
  const { segment, layout } = tree;
  const { dimensions } = layout;
  writeKdTree(tree, page, root);
  const at = segment.pager.write(page);
  const { i32, f64 } = segment;
  i32[at + Head.Count] = to - from;
  i32[at + Head.Capacity] = layout.capacity(i32[at + Head.Nodes]);
  arrange(tree, at, rows, 1, from, to, i32[at + Head.History] & Node.AxisMask);
  for (let group = 0; group < layout.groups; group++) i32[endWord(layout, at, group)] -= from;
  const points = pointsAt(layout, i32, at);
  f64.set(rows.keys.subarray(from, to), keysAt(layout, at));
  f64.set(rows.coordinates.subarray(from * dimensions, to * dimensions), points);
  measureExtent(layout, f64, at, points, to - from);
}

/** Tells the directory that a range of rows now lies in a page. */
export function updateDirectory(tree: Tree, page: number, rows: Rows, from: number, to: number): void {
  tree.places.setAll(rows.keys, from, to, page);
}

/**
 * Adds another page's records and overflow chain to a data page, and gives it a new kd-tree. At most one of the two has
 * an overflow chain.
 */
export function absorbRecords(tree: Tree, page: number, other: number, root: KdNode): void {
  const rows = scratchRows(tree.segment.pageSize, tree.layout.dimensions);
  const moved = readRecords(tree, other, rows, 0);
  const total = readRecords(tree, page, rows, moved);
  updateDirectory(tree, page, rows, 0, moved);
  tree.setHead(page, Head.Next, tree.head(page, Head.Next) || tree.head(other, Head.Next));
  writeRecords(tree, page, root, rows, 0, total);
}
