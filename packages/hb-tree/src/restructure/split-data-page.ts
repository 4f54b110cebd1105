import { Meta, nextDown, nextUp } from '@quoin/core/kit';
import type { Cell } from '../page/cell.js';
import { branchOf, cellAfter, isCut, type KdNode, pathDownTo, pathTo, readKdTree } from '../page/kd-tree.js';
import { Head, History, Node } from '../page/layout.js';
import { overflowPoint, pushOverflowPage } from '../page/overflow-chain.js';
import { readRecords, updateDirectory, writeRecords } from '../page/records.js';
import { type Rows, scratchRows } from '../page/rows.js';
import { type Tree, Word } from '../page/tree.js';
import { axisChooser, Lead } from './choose-axis.js';
import { chooseSubtree } from './split-index-page.js';

/** Whether a part lies between one third and two thirds of the whole, rounded outwards, and is neither none nor all. */
const isBalanced = (part: number, whole: number): boolean =>
  part >= Math.max(1, Math.floor(whole / 3)) && part <= Math.min(whole - 1, Math.ceil((2 * whole) / 3));

/** A full page's records, and the kd-node that is being considered for extraction with the range of its rows. */
interface Part {
  readonly rows: Rows;
  readonly total: number;
  node: KdNode;
  from: number;
  to: number;
}

/** One face of the brick to extract. */
interface Face {
  readonly axis: number;
  readonly value: number;
  readonly high: boolean;
}

/** The cuts that part the brick to extract from a record list, and the `History` that both pages then have. */
interface Plan {
  readonly faces: Face[];
  readonly history: number;
}

/** The point that a page has no room for. */
export interface Arrival {
  readonly point: Float64Array;
  /** The page's box. */
  readonly box: Cell;
  /** Whether the way down to the page is far longer than in a balanced tree. */
  readonly degenerate: boolean;
}

/** Points that arrive in order of an axis. */
interface Run {
  readonly axis: number;
  readonly trust: number;
}

const NO_RUN: Run = { axis: 0, trust: 0 };
const MAX_TRUST = 7;
/** Less may be chance. */
const TRUST_FOR_LANES = 3;
/** One in this many splits looks past an axis on which the run is closed already. */
const CLOSING_PERIOD = 16;
const PAGES_BEFORE_MORE_LANES = 64;
/** A run has at most one lane for so many kd-nodes of an index page. */
const NODES_FOR_A_LANE = 8;

/** Follows the heavier branch until it holds at most two thirds of the records, or is a single record list. */
function descend(part: Part): void {
  while (isCut(part.node) && !isBalanced(part.to - part.from, part.total)) {
    const start = part.rows.partition(part.from, part.to, part.node.axis, part.node.value);
    const high = part.to - start > start - part.from;
    part.node = branchOf(part.node, high);
    part[high ? 'from' : 'to'] = start;
  }
}

/** Whether a point lies beyond all the records on an axis. */
function isAhead({ rows, from, to }: Part, axis: number, point: Float64Array): boolean {
  const { coordinates, dimensions } = rows;
  const side = Math.sign(point[axis] - coordinates[from * dimensions + axis]);
  for (let row = from; row < to; row++)
    if (Math.sign(point[axis] - coordinates[row * dimensions + axis]) !== side) return false;
  return side !== 0;
}

/**
 * A median cut on the first axis, from `turn` on, that has one. It extracts the side of the arriving point, so that a
 * sorted run leaves one side pointer in each page instead of all in one.
 */
function hyperplane({ rows, from, to, total }: Part, turn: number, arriving: Float64Array): Face[] | undefined {
  for (let i = 0; i < rows.dimensions; i++) {
    const axis = (turn + i) % rows.dimensions;
    const start = rows.bisect(from, to, axis, (from + to) >> 1, 0);
    if (start === from) continue;
    const { value } = rows;
    for (const high of arriving[axis] >= value ? [true, false] : [false, true]) {
      if (isBalanced(high ? to - start : start - from, total)) return [{ axis, value, high }];
    }
  }
  return undefined;
}

function medianPoint({ rows, from, to }: Part): number[] {
  const { coordinates, dimensions } = rows;
  return Array.from({ length: dimensions }, (_, axis) => {
    const values = Float64Array.from({ length: to - from }, (_, i) => coordinates[(from + i) * dimensions + axis]);
    return values.sort()[values.length >> 1];
  });
}

/** The closed upper or lower corner at the median, with as many faces as it takes to come down to two thirds. */
function corner(part: Part, median: number[], high: boolean): Face[] | undefined {
  const faces: Face[] = [];
  let { from, to } = part;
  for (let axis = 0; axis < median.length; axis++) {
    const value = high ? median[axis] : nextUp(median[axis]);
    const start = part.rows.partition(from, to, axis, value);
    if (start === from || start === to) continue;
    faces.push({ axis, value, high });
    if (high) from = start;
    else to = start;
    if (isBalanced(to - from, part.total)) return faces;
  }
  return undefined;
}

/**
 * What separates a crowded point from the overflow chain that the page already has: nothing, if the overflow chain lies
 * in another list.
 */
function apartFromOverflow(root: KdNode, list: KdNode, crowded: number[], repeated: Float64Array): Face[] {
  if (!pathTo(root, repeated).includes(list)) return [];
  const axis = crowded.findIndex((value, i) => value !== repeated[i]);
  return [{ axis, value: Math.max(crowded[axis], repeated[axis]), high: crowded[axis] > repeated[axis] }];
}

/** Moves the records at a point that no split can thin out into a new overflow chain. */
function spill(tree: Tree, page: number, root: KdNode, { rows, total }: Part, crowded: number[]): void {
  const start = rows.setAside(0, total, crowded);
  pushOverflowPage(tree, page, rows, start, total);
  writeRecords(tree, page, root, rows, 0, start);
}

/** Moves the subtree at the end of a path, with its records, to a new page. `rows` are all the page's records. */
export function extract(tree: Tree, page: number, path: KdNode[], rows: Rows, history: number): void {
  const total = tree.head(page, Head.Count);
  let from = 0;
  let to = total;
  for (let i = 1; i < path.length; i++) {
    const start = rows.partition(from, to, path[i - 1].axis, path[i - 1].value);
    if (path[i] === path[i - 1].high) from = start;
    else to = start;
  }
  const top = path[path.length - 1];
  const repeated = overflowPoint(tree, page);
  const sibling = tree.segment.allocate();
  if (repeated !== undefined && pathTo(path[0], repeated).includes(top)) {
    tree.setHead(sibling, Head.Next, tree.head(page, Head.Next));
    tree.setHead(page, Head.Next, 0);
  }
  tree.setHead(sibling, Head.History, history);
  tree.setHead(page, Head.History, history);
  writeRecords(tree, sibling, top.extractTo(sibling, false), rows, from, to);
  updateDirectory(tree, sibling, rows, from, to);
  rows.drop(from, to, total);
  writeRecords(tree, page, path[0], rows, 0, total - (to - from));
  tree.countEvent(Word.DataSplits);
  if (!isBalanced(to - from, total)) tree.countEvent(Word.BadDataSplits);
}

/** The run that the arriving point belongs to. One that has gone on for long outlasts a few points that come late. */
function runOf(part: Part, history: number, point: Float64Array, cell: Cell): Run {
  const { rows, from, to } = part;
  const former = (history >> History.RunShift) & Node.AxisMask;
  const trust = history >> History.TrustShift;
  const lead = trust === 0 ? Lead.NoRoom : axisChooser.leadOf(rows, from, to, former, point, cell);
  const goesOn = lead !== Lead.NoRoom && trust + lead > 0;
  const kept = goesOn ? { axis: former, trust: Math.min(trust + lead, MAX_TRUST) } : NO_RUN;
  // A point may have led by chance, so a run that has not been confirmed gives way to one in strict order.
  for (let axis = 0; kept.trust <= 1 && axis < rows.dimensions; axis++) {
    if (goesOn && !isAhead(part, axis, point)) continue;
    if (axisChooser.leadOf(rows, from, to, axis, point, cell) === Lead.ClearlyAhead) return { axis, trust: 1 };
  }
  return kept;
}

/**
 * A face that closes the open end of a run on the first axis that the run has moved along. The cuts behind it then
 * bound only the pages up to there, and not every later one. Once in a while it tries further axes, in case the first
 * has come to rest.
 */
function closingFace(tree: Tree, { rows, from, to }: Part, point: Float64Array, cell: Cell): Face | undefined {
  const { coordinates, dimensions } = rows;
  const persists = tree.segment.metaWord(Word.DataSplits) % CLOSING_PERIOD === 0;
  for (let axis = 0; axis < dimensions; axis++) {
    const rising = cell[dimensions + axis] === Infinity;
    const falling = cell[axis] === -Infinity;
    if (!rising && !falling && !persists) return undefined;
    if (rising === falling) continue;
    let front = Math.min(Math.max(point[axis], cell[axis]), nextDown(cell[dimensions + axis]));
    for (let row = from; row < to; row++)
      front = (rising ? Math.max : Math.min)(front, coordinates[row * dimensions + axis]);
    return { axis, value: rising ? nextUp(front) : front, high: falling };
  }
  return undefined;
}

/**
 * How many cuts should divide a run into lanes. A slice of the run reads a page of every lane, and a query that leaves
 * the run's axis open reads all of one lane. There are four, or eight beyond two dimensions, and twice as many each
 * time that the tree grows sixteenfold, for as long as they can share their upper index pages.
 */
function laneCuts({ segment, layout }: Tree): number {
  const pages = segment.metaWord(Meta.Size) / layout.capacity(0);
  const wanted = (layout.dimensions === 2 ? 2 : 3) + Math.log2(1 + pages / PAGES_BEFORE_MORE_LANES) / 4;
  return Math.floor(Math.min(wanted, Math.log2(layout.indexNodes / NODES_FOR_A_LANE), History.LaneMask));
}

const laneCutsIn = (history: number): number => (history >> History.LaneShift) & History.LaneMask;

/** The faces of a median cut of a record list, if it has an even one, and the history that follows from it. */
function medianCut(tree: Tree, page: number, part: Part, arrival: Arrival, cell: Cell): Plan | undefined {
  const { layout } = tree;
  const { point, degenerate } = arrival;
  const history = tree.head(page, Head.History);
  const last = (history >> History.LastShift) & Node.AxisMask;
  // Every axis that a run cuts is a face in each term above it. With too many, no level is smaller than the one below.
  const axes = degenerate ? Math.min(layout.runAxes, layout.dimensions) : layout.dimensions;
  const turn = (history & Node.AxisMask) < axes ? history & Node.AxisMask : 0;
  axisChooser.measure(part.rows, part.from, part.to);
  const run = runOf(part, history, point, cell);
  // Along a diagonal run every axis divides alike. Keeping to one lets a condensed path be a single node.
  const diagonal = isAhead(part, last, point) && isAhead(part, turn, point);
  let wanted = last;
  if (!diagonal) wanted = run === NO_RUN ? axisChooser.inTurn(turn, axes) : axisChooser.inRun(run.axis, axes);
  const running = !diagonal && run.trust >= TRUST_FOR_LANES;
  if (running && wanted === run.axis && laneCutsIn(history) < laneCuts(tree))
    wanted = axisChooser.acrossRun(run.axis, turn, axes);
  const faces = hyperplane(part, wanted, point);
  if (faces === undefined) return undefined;

  const { axis } = faces[0];
  const left = part.total - Math.max(1, Math.floor(part.total / 3));
  if (axis >= axes && axis !== last && left <= layout.capacity(tree.head(page, Head.Nodes) + 2)) {
    const closing = closingFace(tree, part, point, cell);
    if (closing !== undefined && closing.axis !== axis) faces.unshift(closing);
  }
  const lanes = Math.min(laneCutsIn(history) + +(running && axis !== run.axis), History.LaneMask);
  return { faces, history: historyAfter(diagonal ? turn : axis, axis, run, lanes, layout.dimensions) };
}

const historyAfter = (turn: number, cut: number, run: Run, lanes: number, dimensions: number): number =>
  ((turn + 1) % dimensions) |
  (lanes << History.LaneShift) |
  (cut << History.LastShift) |
  (run.axis << History.RunShift) |
  (run.trust << History.TrustShift);

/**
 * Takes one step towards making room in a full data page. Returns the path to the new side pointer, or nothing if equal
 * points went to an overflow chain instead.
 */
export function splitDataPage(tree: Tree, page: number, arrival: Arrival): KdNode[] | undefined {
  const { layout } = tree;
  const root = readKdTree(tree, page);
  const rows = scratchRows(tree.segment.pageSize, layout.dimensions);
  const total = readRecords(tree, page, rows, 0);
  const part: Part = { rows, total, node: root, from: 0, to: total };
  const before = tree.head(page, Head.History);
  descend(part);

  let plan = isBalanced(part.to - part.from, total)
    ? { faces: [], history: before }
    : medianCut(tree, page, part, arrival, cellAfter(pathDownTo(root, part.node), arrival.box));
  if (plan === undefined) {
    // With no balanced corner, more than a third of the records lie at the median itself.
    const median = medianPoint(part);
    const repeated = overflowPoint(tree, page);
    let faces = corner(part, median, true) ?? corner(part, median, false);
    faces ??= repeated && apartFromOverflow(root, part.node, median, repeated);
    if (faces === undefined) {
      spill(tree, page, root, part, median);
      return undefined;
    }
    const axis = faces.at(-1)?.axis;
    plan = {
      faces,
      history: axis === undefined ? before : historyAfter(axis, axis, NO_RUN, laneCutsIn(before), layout.dimensions),
    };
  }

  let top = part.node;
  const outgrown = tree.head(page, Head.Nodes) + plan.faces.length > layout.dataNodes;
  if (outgrown) {
    // The kd-tree is what has outgrown the page, so it is halved first.
    top = chooseSubtree(root, false)?.top as KdNode;
  } else {
    for (const { axis, value, high } of plan.faces) top = branchOf(top.cut(axis, value), high);
    if (plan.faces.length > 1) tree.countEvent(Word.CornerSplits);
  }
  const path = pathDownTo(root, top);
  extract(tree, page, path, rows, outgrown ? before : plan.history);
  return path;
}
