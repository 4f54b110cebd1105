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
}

/** The turns by which a longitude is tried against a shape that may reach beyond ±180. */
export const TURNS: readonly number[] = [0, 360, -360];
export const NO_TURNS: readonly number[] = [0];

/** Whether a circle on a plane holds a point, given how far that is from its centre on each axis. */
export const circleHolds = (dx: number, dy: number, radius: number): boolean => Math.sqrt(dx * dx + dy * dy) <= radius;
