export const enum Dimension {
  Points,
  Line,
  Area,
}

/** x and y of each vertex in turn. A ring has its first vertex again at the end. */
export type Path = Float64Array;

/** Some points, one line or one polygon. A geometry is the union of its parts. */
export interface Part {
  readonly dimension: Dimension;
  /** A polygon holds what lies within an odd number of its rings. */
  readonly paths: readonly Path[];
  /** The latitude of the pole over which a polygon is closed, if its edges go around the globe. */
  readonly pole?: number;
}

/** Grows a box to hold the vertices of a path. */
export function enclosePath(box: Float64Array, path: Path): void {
  for (let at = 0; at < path.length; at += 2) {
    if (path[at] < box[0]) box[0] = path[at];
    if (path[at + 1] < box[1]) box[1] = path[at + 1];
    if (path[at] > box[2]) box[2] = path[at];
    if (path[at + 1] > box[3]) box[3] = path[at + 1];
  }
}
