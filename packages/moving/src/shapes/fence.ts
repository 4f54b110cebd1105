import type { Edges } from '@quoin/geometry/internal';

export const enum Form {
  Box,
  Circle,
  Polygon,
  /** A circle around an object. Its centre is NaN while that object is absent. */
  Following,
  /** A corridor along a line. */
  Route,
  /** One edge, which has no inside and reports only hops over it. */
  Gate,
}

/** The numbers of a stored fence. Those from `West` to `North` depend on its form. */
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
  /** A fence is stored without the numbers from here on if all of them are 0. */
  ExitDelay,
  /** 1 if the tracker's clock completes its dwell and its exit delay. */
  Timers,
  /** If it has a `where`: a random number that tells that from every other, for the threads that have parsed it. */
  Condition,
  Count,
  X = West,
  Y = South,
  Radius = East,
  /** A random number that tells this polygon, route or gate from every other, for the threads that have prepared it. */
  Stamp = West,
  /** Its place in `EDGE_READINGS`. */
  Edges = South,
}

/** Format 1 had no option `edges`. Its polygons have 0, and keep the reading by which their members were judged. */
export const EDGE_READINGS: readonly (Edges | undefined)[] = ['straight', undefined, 'straight', 'shortest'];

/** A random number, never 0, by which threads recognise what they have cached. */
export const newStamp = (): number => 1 - Math.random();

/** Whether every object in the fence is a member, and no other. */
export const isBare = (fence: Float64Array): boolean =>
  fence[Field.Dwell] === 0 && fence[Field.Margin] === 0 && !fence[Field.ExitDelay] && !fence[Field.Condition];

/** Whether a circle on a plane holds a point, given how far that is from its centre on each axis. */
export const circleHolds = (dx: number, dy: number, radius: number): boolean => Math.sqrt(dx * dx + dy * dy) <= radius;
