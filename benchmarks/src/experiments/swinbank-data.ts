// The points and windows of Swinbank's chapter 7. Points are made in 16 dimensions, and projected to fewer.

import type { Random } from '@quoin/datasets';

const DIMENSIONS = 16;
const LARGEST_CLUSTER = 10_000;
/** The thesis prints 0.625, but its figure, and its 16 windows that coincide with the grid, have this side. */
const WINDOW_SIDE = 0.0625;
/** Keeps a window that fills a cell of the grid from touching the next. */
const INSET = 1e-9;

const pointOf = (coordinate: (axis: number) => number): number[] =>
  Array.from({ length: DIMENSIONS }, (_, axis) => coordinate(axis));

/** Points arrive cluster by cluster. Those that fall outside the cube are dropped. */
function clustered(count: number, random: Random): number[][] {
  const points: number[][] = [];
  while (points.length < count) {
    const [center, radius, size] = [pointOf(random), random() / Math.sqrt(5), LARGEST_CLUSTER * random()];
    const offset = (): number => radius * Math.tan(Math.PI * (random() - 0.5));
    for (let i = 0; i < size && points.length < count; i++) {
      const point: number[] = [];
      for (const middle of center) {
        const value = middle + offset();
        if (value < 0 || value >= 1) break;
        point.push(value);
      }
      if (point.length === DIMENSIONS) points.push(point);
    }
  }
  return points;
}

const skew = (u: number): number => u ** 5 + u ** 4 - u ** 3 - u ** 2 + u;

export const POINT_SETS: Record<string, (count: number, random: Random) => number[][]> = {
  uniform: (count, random) => Array.from({ length: count }, () => pointOf(random)),
  skewed: (count, random) => Array.from({ length: count }, () => pointOf(() => skew(random()))),
  clustered,
};

function cubesAlongDiagonal(dimensions: number, centers: number[]): number[][] {
  const reach = WINDOW_SIDE / 2 - INSET;
  return centers.map((center) => [
    ...Array(dimensions).fill(center - reach),
    ...Array(dimensions).fill(center + reach),
  ]);
}

/** His set A, which crosses the planes that halve the cube. */
export const unalignedWindows = (dimensions: number): number[][] =>
  cubesAlongDiagonal(
    dimensions,
    Array.from({ length: 19 }, (_, i) => 0.05 * (i + 1)),
  );

/** His set B, which lies between those planes. */
export const alignedWindows = (dimensions: number): number[][] =>
  cubesAlongDiagonal(
    dimensions,
    Array.from({ length: 16 }, (_, i) => WINDOW_SIDE * (i + 0.5)),
  );
