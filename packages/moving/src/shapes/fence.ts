import type { Edges } from '@quoin/geometry/internal';

export const enum Form {
  Box,
  Circle,
  Polygon,
  /** A circle around an object. Its centre is NaN while that object is absent. */
  Following,
}

/** The numbers of a stored fence. The last four depend on its form. */
export const enum Field {
  Form,
  /** 1 if hops over it are reported. */
  Cross,
  Dwell,
  Margin,
  West,
  South,
  East,
  North,
  Count,
  X = West,
  Y = South,
  Radius = East,
  /** A random number that tells this polygon from every other, for the threads that have prepared it. */
  Stamp = West,
  /** A polygon's place in `EDGE_READINGS`. */
  Edges = South,
}

/** Format 1 had no option `edges`. Its polygons have 0, and keep the reading by which their members were judged. */
export const EDGE_READINGS: readonly (Edges | undefined)[] = ['straight', undefined, 'straight', 'shortest'];

/** Whether a circle on a plane holds a point, given how far that is from its centre on each axis. */
export const circleHolds = (dx: number, dy: number, radius: number): boolean => Math.sqrt(dx * dx + dy * dy) <= radius;
