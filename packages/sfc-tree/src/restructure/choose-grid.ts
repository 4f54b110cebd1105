import { SAME_UNIT_ASPECT } from '@quoin/core/kit';
import { type Axis, Grid } from '../curves/grid.js';
import { MAX_ORDER } from '../curves/numbering.js';
import { Fit, type StoredGrid } from '../page/stored-grid.js';
import type { Tree } from '../page/tree.js';

/** A fitted grid is this many times as wide as its points, which leaves them room to drift and spread. */
const MARGIN = 16;
/** A cell should be no wider than the usual distance between points that are this many ranks apart on its axis. */
const RESOLVED_RANKS = 16;
const GAP_SAMPLES = 255;
/** Cells up to this many times as long as they are wide cost a square window few further leaves. */
const TOLERATED_ASPECT = 16;
/**
 * Where the axes differ in unit, the longer one is cut this many times as finely. It is most likely time, whose slices
 * are asked for most, and a query by distance is a slice of it too.
 */
const LONG_AXIS_PREFERENCE = 8;

/** The first and the last of the coordinates that an axis is to cover. */
type Range = [min: number, max: number];

const widthOf = ([min, max]: Range): number => max - min;
const aspectOf = (a: number, b: number): number => Math.max(a / b, b / a);

/** Whether the cells are so long that square ones are worth a rebuild, if the axes share a unit. */
export const hasLongCells = ({ x, y, fit }: StoredGrid): boolean =>
  fit !== Fit.Square && aspectOf(x.scale, y.scale) > TOLERATED_ASPECT;

/** Whether the grid's own bounds call for square cells. */
export const needsSquareCells = (grid: StoredGrid): boolean =>
  hasLongCells(grid) && aspectOf(grid.x.scale, grid.y.scale) <= SAME_UNIT_ASPECT;

export const longerAxis = ({ x, y }: Grid): number => +(y.scale < x.scale);

function sortedAxis(points: Float64Array, axis: number): Float64Array {
  const values = new Float64Array(points.length >> 1);
  for (let i = 0; i < values.length; i++) values[i] = points[2 * i + axis];
  return values.sort();
}

/** The range with the most values among those that the grid can resolve. That leaves out far outliers. */
function densestRange(values: Float64Array): Range {
  const gaps: number[] = [];
  const stride = Math.ceil(values.length / GAP_SAMPLES);
  for (let i = RESOLVED_RANKS; i < values.length; i += stride) {
    if (values[i] > values[i - RESOLVED_RANKS]) gaps.push(values[i] - values[i - RESOLVED_RANKS]);
  }
  const usualGap = gaps.sort((a, b) => a - b)[gaps.length >> 1] ?? Infinity;
  const widest = (usualGap * 2 ** MAX_ORDER) / MARGIN;
  let first = 0;
  let last = 0;
  for (let from = 0, to = 0; to < values.length; to++) {
    while (values[to] - values[from] > widest) from++;
    if (to - from <= last - first) continue;
    first = from;
    last = to;
  }
  return [values[first], values[last]];
}

/** How many values share a cell with a different one that is `ranks` places away. */
function crowding(axis: Axis, values: Float64Array, ranks: number): number {
  let crowded = 0;
  for (let i = ranks; i < values.length; i++) {
    const other = i - ranks;
    crowded += +(values[i] !== values[other] && axis.cell(values, i) === axis.cell(values, other));
  }
  return crowded;
}

/** Widens a range to `width`. The points lie off the middle, where the curve's first cut would part them. */
function widen([min, max]: Range, width: number, limit: number): Range {
  const start = Math.max(-limit, Math.min(min - (width - (max - min)) / 3, limit - width));
  return [start, Math.min(limit, Math.max(max, start + width))];
}

/** The widths that a grid should cover for axes of unlike widths. They stay too unlike to seem to share a unit. */
function preferringLonger(widths: number[]): number[] {
  const widest = Math.max(...widths);
  const limit = widest / (2 * SAME_UNIT_ASPECT);
  return widths.map((width) => Math.max(width, Math.min(LONG_AXIS_PREFERENCE * width, limit)));
}

/** Gives an empty index a grid that prefers the longer axis of its bounds, if they are unlike enough for that. */
export function startGrid(grid: StoredGrid): void {
  const { bounds, space } = grid.settings;
  const widths = [bounds[2] - bounds[0], bounds[3] - bounds[1]];
  const wider = preferringLonger(widths);
  if (space === 'geographic' || wider.every((width, axis) => width === widths[axis])) return;
  const [east, north] = wider.map((width, axis) => Math.max(bounds[axis] + width, bounds[2 + axis]));
  grid.store(Fit.Stretched, [bounds[0], bounds[1], east, north]);
}

/**
 * Stores a grid that suits the points, unless the present one does about as well, and returns whether it did.
 * `inOrder` tells that they arrived in order of the longer axis, as a time series does. Those are queried by slices of
 * that axis, which is what square cells give.
 */
export function fitGrid({ grid, layout }: Tree, points: Float64Array, inOrder: boolean): boolean {
  if (points.length === 0) return false;
  const values = [0, 1].map((axis) => sortedAxis(points, axis));
  const ranges = values.map(densestRange);
  const widths = ranges.map(widthOf);
  const widest = Math.max(...widths);
  if (widest === 0) return false;
  const square =
    inOrder || grid.fit === Fit.Square || widths.includes(0) || aspectOf(widths[0], widths[1]) <= SAME_UNIT_ASPECT;
  const limits = grid.settings.space === 'geographic' ? [180, 90] : [Infinity, Infinity];
  const stretched = preferringLonger(widths);
  const [x, y] = ranges.map((range, axis) => widen(range, MARGIN * (square ? widest : stretched[axis]), limits[axis]));
  const bounds = [x[0], y[0], x[1], y[1]];
  // Square cells are not meant to resolve a far shorter axis.
  const matters = widths.map((width) => +(!square || width * SAME_UNIT_ASPECT >= widest));
  const ranks = layout.leafEntries >> 1;
  const cost = (of: Grid): number =>
    matters[0] * crowding(of.x, values[0], ranks) + matters[1] * crowding(of.y, values[1], ranks);
  const before = cost(grid);
  const after = cost(new Grid(bounds, MAX_ORDER));
  if (square && hasLongCells(grid) ? after > before : 2 * after >= before) return false;
  grid.store(square ? Fit.Square : Fit.Stretched, bounds);
  return true;
}
