import { isInOrder } from '@quoin/core/kit';
import { cutsOf, isCut, KdNode, measure, writeKdTree } from '../page/kd-tree.js';
import { Head } from '../page/layout.js';
import { pushOverflowPage } from '../page/overflow-chain.js';
import { updateDirectory, writeRecords } from '../page/records.js';
import { Rows } from '../page/rows.js';
import type { Tree } from '../page/tree.js';
import { axisChooser } from '../restructure/choose-axis.js';
import { prune } from '../restructure/prune.js';
import { type Candidate, chooseSubtree, newIndexPage } from '../restructure/split-index-page.js';

/** Loading aims below a full page, which leaves room for inexact medians and for the first inserts. */
const TARGET_FILL = 0.92;
/** What comes of that, with the index pages counted in. */
const EXPECTED_FILL = 0.72;
/** A cut may miss its place by this share of the records. */
const TOLERANCE = 1 / 16;
/** A cut that leaves less than this share on one side is taken only if no axis has a better one. */
const LOPSIDED = 1 / 5;

/** The kd-tree of each page of a level. The first page is responsible for all space. */
type Level = Map<number, KdNode>;

/** A range of rows that has yet to be divided, and the record list that stands for it in a page with `nodes` cuts. */
interface Task {
  readonly page: number;
  readonly list: KdNode;
  readonly nodes: number;
  readonly from: number;
  readonly to: number;
  readonly turn: number;
}

/** Cuts a range so that whole pages fall on each side. Returns nothing if all its points are equal. */
function divide(
  rows: Rows,
  { from, to, turn }: Task,
  capacity: number,
  slices: boolean,
): { axis: number; start: number } | undefined {
  const count = to - from;
  const pages = Math.max(2, Math.ceil(count / (TARGET_FILL * capacity)));
  const wanted = from + Math.floor((count * (pages >> 1)) / pages);
  const tolerance = Math.floor(pages === 2 ? Math.min(capacity - count / 2, count / 8) : count * TOLERANCE);
  axisChooser.measure(rows, from, to);
  const first = slices ? axisChooser.longest(turn, Infinity) : axisChooser.inTurn(turn);
  let best = -1;
  let most = 0;
  for (let i = 0; i < rows.dimensions; i++) {
    const axis = (first + i) % rows.dimensions;
    const start = rows.bisect(from, to, axis, wanted, tolerance);
    const smaller = Math.min(start - from, to - start);
    if (smaller >= LOPSIDED * count) return { axis, start };
    if (smaller > most) [best, most] = [axis, smaller];
  }
  return best < 0 ? undefined : { axis: best, start: rows.bisect(from, to, best, wanted, tolerance) };
}

/** Stores a range in a data page, or in its overflow chain if it is too long. */
function fillPage(tree: Tree, root: KdNode, rows: Rows, { page, nodes, from, to, turn }: Task): void {
  const full = tree.layout.capacity(0);
  const overflows = to - from > tree.layout.capacity(nodes);
  const kept = overflows ? from : to;
  tree.setHead(page, Head.History, turn);
  writeRecords(tree, page, root, rows, from, kept);
  updateDirectory(tree, page, rows, from, kept);
  for (let row = kept; row < to; row += full) pushOverflowPage(tree, page, rows, row, Math.min(row + full, to));
}

function pointTo(place: KdNode, sibling: number, continued: boolean): KdNode {
  const root = place.extractTo(sibling, continued);
  place.posted = true;
  return root;
}

/**
 * Whether 2-D rows are in order of their longer axis, like a time series, which is queried by slices of that axis. With
 * more dimensions, as in a log of positions, a query for one place at any time is as likely, so the axes take turns.
 */
function isSeries(rows: Rows): boolean {
  if (rows.dimensions !== 2) return false;
  axisChooser.measure(rows, 0, rows.keys.length);
  return isInOrder(rows.coordinates, 2, axisChooser.longest(0, Infinity));
}

/** Builds the data level as a run of splits would: the high side of each cut is extracted, and the low side stays. */
function packData(tree: Tree, rows: Rows): Level {
  const { layout, segment } = tree;
  const slices = isSeries(rows);
  const list = new KdNode(0);
  const level: Level = new Map([[tree.root, list]]);
  const tasks: Task[] = [{ page: tree.root, list, nodes: 0, from: 0, to: rows.keys.length, turn: 0 }];
  const extract = (place: KdNode, from: number, to: number, turn: number): void => {
    const page = segment.allocate();
    const root = pointTo(place, page, false);
    level.set(page, root);
    tasks.push({ page, list: root, nodes: 0, from, to, turn });
  };
  for (let task = tasks.pop(); task !== undefined; task = tasks.pop()) {
    const { page, from, to } = task;
    const capacity = layout.capacity(task.nodes);
    const found = to - from > capacity ? divide(rows, task, capacity, slices) : undefined;
    if (found === undefined) {
      fillPage(tree, level.get(page) as KdNode, rows, task);
      continue;
    }
    const cut = task.list.cut(found.axis, rows.value);
    const turn = (found.axis + 1) % layout.dimensions;
    const nodes = task.nodes + 1;
    extract(cut.high, found.start, to, turn);
    // A page with no room for another cut keeps side pointers only.
    const crowded = nodes === layout.dataNodes;
    if (crowded) extract(cut.low, from, found.start, turn);
    tasks.push({ page, list: cut.low, nodes, from, to: crowded ? from : found.start, turn });
  }
  return level;
}

/** Joins the kd-trees of a level into one, decorated with their pages: all that the level above has to hold. */
function postAll(tree: Tree, below: Level, level: number): KdNode {
  const pointers: KdNode[] = [];
  for (const [page, root] of below) {
    for (const node of [root, ...cutsOf(root).flatMap(({ low, high }) => [low, high])]) {
      if (node.side) pointers.push(node);
      else node.page = page;
    }
  }
  for (const pointer of pointers) pointer.become(below.get(pointer.page) as KdNode);
  const [root] = below.values();
  prune(root, level, (_, cuts) => tree.condenses || cuts > tree.layout.longPath);
  return root;
}

/** Splits a kd-tree by the tree's policy until every part fits a page. */
function packIndex(tree: Tree, whole: KdNode, level: number): Level {
  const pages: Level = new Map([[newIndexPage(tree, level, false), whole]]);
  for (const [page, root] of pages) {
    measure(root);
    while (isCut(root) && root.size > tree.layout.indexNodes) {
      // A fragment comes from one page and so fits one. Anything larger has a decoration to split at.
      const { top, continued } = chooseSubtree(root, tree.splitsAtDecorations) as Candidate;
      const sibling = newIndexPage(tree, level, continued);
      root.size -= top.size;
      pages.set(sibling, pointTo(top, sibling, continued));
    }
    writeKdTree(tree, page, root);
  }
  return pages;
}

/** Fills an empty tree, level by level. */
export function load(tree: Tree, keys: Float64Array, coordinates: Float64Array): void {
  const { segment, layout } = tree;
  const directoryPages = keys.length / layout.pageWords;
  segment.expect(keys.length / (EXPECTED_FILL * layout.capacity(1)) + directoryPages);
  tree.outer.reset(coordinates);
  let pages = packData(tree, new Rows(keys, coordinates, layout.dimensions));
  let height = 1;
  for (; pages.size > 1; height++) pages = packIndex(tree, postAll(tree, pages, height), height);
  const [root] = pages.keys();
  tree.setRoot(root, height);
}
