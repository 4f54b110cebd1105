import { requireBetween, requireInteger } from './arguments.js';
import { createRandom, type Random, randomInteger, randomNormal } from './random.js';

/**
 * - `uniform`: every place is equally likely.
 * - `clustered`: normal clouds of different widths around random centres.
 * - `skewed`: ever denser toward the origin, with half of each axis's values in its first eighth.
 */
export type Distribution = 'uniform' | 'clustered' | 'skewed';

export interface PointOptions {
  count: number;
  /** Default 2. */
  dimensions?: number;
  /** Every coordinate lies from 0 to this. Default 100. */
  extent?: number;
  /** Default `'uniform'`. */
  distribution?: Distribution;
  /** How many clouds a clustered distribution has. Default 50. */
  clusters?: number;
  /** Default 1. */
  seed?: number;
}

export interface BoxOptions extends PointOptions {
  /** Each side is uniform from 0 to this. Default: a thousandth of the extent. */
  maxSide?: number;
  /** Instead of `maxSide`: the total volume of the boxes over that of the space, so how many cover a point on average. */
  depth?: number;
}

export interface WindowOptions {
  count: number;
  /** A window's share of the volume of `bounds`. 0 gives point queries. */
  share: number;
  /** The box that the data fills; it also gives the dimensions. Default `[0, 0, 100, 100]`. */
  bounds?: ArrayLike<number>;
  /** Flat points to centre windows on, so that queries go where the data is. Default: anywhere inside `bounds`. */
  around?: ArrayLike<number>;
  /** Default 2, so that default windows and default data are unrelated. */
  seed?: number;
}

const DEFAULT_EXTENT = 100;
const SKEW_EXPONENT = 3;
const NARROWEST_CLUSTER = 0.003;
const WIDEST_CLUSTER = 0.03;

function fillClusters(unit: Float64Array, dimensions: number, clusters: number, random: Random): void {
  const centers = Float64Array.from({ length: clusters * dimensions }, random);
  const widths = Float64Array.from({ length: clusters }, () => {
    return NARROWEST_CLUSTER + random() * (WIDEST_CLUSTER - NARROWEST_CLUSTER);
  });
  for (let at = 0; at < unit.length; at += dimensions) {
    const cluster = randomInteger(random, clusters);
    for (let axis = 0; axis < dimensions; axis++) {
      // Drawing again, unlike clamping, piles no points on the border.
      do unit[at + axis] = centers[cluster * dimensions + axis] + randomNormal(random) * widths[cluster];
      while (unit[at + axis] < 0 || unit[at + axis] >= 1);
    }
  }
}

function unitPoints(options: PointOptions, random: Random): Float64Array {
  const { count, dimensions = 2, distribution = 'uniform', clusters = 50, extent = DEFAULT_EXTENT } = options;
  requireInteger('count', count, 0);
  requireInteger('dimensions', dimensions, 1);
  requireInteger('clusters', clusters, 1);
  requireBetween('extent', extent, 0);
  const unit = new Float64Array(count * dimensions);
  if (distribution === 'uniform') for (let i = 0; i < unit.length; i++) unit[i] = random();
  else if (distribution === 'skewed') for (let i = 0; i < unit.length; i++) unit[i] = random() ** SKEW_EXPONENT;
  else if (distribution === 'clustered') fillClusters(unit, dimensions, clusters, random);
  else throw new RangeError(`The distribution is '${distribution}'; expected 'uniform', 'clustered' or 'skewed'.`);
  return unit;
}

/** Flat points: `dimensions` numbers each. */
export function generatePoints(options: PointOptions): Float64Array {
  const { extent = DEFAULT_EXTENT, seed = 1 } = options;
  const points = unitPoints(options, createRandom(seed));
  for (let i = 0; i < points.length; i++) points[i] *= extent;
  return points;
}

function longestSide({ count, dimensions = 2, extent = DEFAULT_EXTENT, maxSide, depth }: BoxOptions): number {
  if (depth === undefined) {
    requireBetween('maxSide', maxSide ?? 0, 0, extent);
    return maxSide ?? extent / 1000;
  }
  if (maxSide !== undefined) throw new RangeError('Both maxSide and depth are given; expected one of them.');
  // The mean side is half the longest, and no side exceeds the extent.
  requireBetween('depth', depth, 0, count / 2 ** dimensions);
  return 2 * extent * (depth / count) ** (1 / dimensions);
}

/** Flat boxes inside the extent: all minima, then all maxima, for each. */
export function generateBoxes(options: BoxOptions): Float64Array {
  const { dimensions = 2, extent = DEFAULT_EXTENT, seed = 1 } = options;
  const random = createRandom(seed);
  const unit = unitPoints(options, random);
  const maxSide = longestSide(options);
  const boxes = new Float64Array(unit.length * 2);
  for (let i = 0; i < unit.length; i++) {
    const low = 2 * i - (i % dimensions);
    const side = random() * maxSide;
    boxes[low] = unit[i] * (extent - side);
    boxes[low + dimensions] = Math.min(boxes[low] + side, extent);
  }
  return boxes;
}

/** Flat query boxes with the proportions of `bounds`. */
export function generateWindows(options: WindowOptions): Float64Array {
  const { count, share, bounds = [0, 0, DEFAULT_EXTENT, DEFAULT_EXTENT], around, seed = 2 } = options;
  const dimensions = bounds.length / 2;
  requireInteger('count', count, 0);
  requireInteger('bounds.length / 2', dimensions, 1);
  requireBetween('share', share, 0, 1);
  if (around) requireInteger('around.length / dimensions', around.length / dimensions, 1);
  const random = createRandom(seed);
  const shareOfAxis = share ** (1 / dimensions);
  const windows = new Float64Array(count * 2 * dimensions);
  for (let at = 0; at < windows.length; at += 2 * dimensions) {
    const center = around ? randomInteger(random, around.length / dimensions) * dimensions : 0;
    for (let axis = 0; axis < dimensions; axis++) {
      const span = bounds[dimensions + axis] - bounds[axis];
      const side = span * shareOfAxis;
      const low = around ? around[center + axis] - side / 2 : bounds[axis] + random() * (span - side);
      windows[at + axis] = low;
      windows[at + dimensions + axis] = low + side;
    }
  }
  return windows;
}
