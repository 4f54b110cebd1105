import { orient2d } from 'robust-predicates';

/** A straight line: x and y of its start, then of its end. */
export type Line = Float64Array;

/** Which side of a line a point is on: -1, 1, or 0 on the line. It is exact. */
const side = (line: Line, x: number, y: number): number =>
  Math.sign(orient2d(line[0], line[1], line[2], line[3], x, y));

/** Writes the box around a line. */
export function boxAroundLine(line: Line, box: Float64Array): Float64Array {
  box[0] = Math.min(line[0], line[2]);
  box[1] = Math.min(line[1], line[3]);
  box[2] = Math.max(line[0], line[2]);
  box[3] = Math.max(line[1], line[3]);
  return box;
}

export function lineMeetsBox(line: Line, west: number, south: number, east: number, north: number): boolean {
  if (Math.max(line[0], line[2]) < west || Math.min(line[0], line[2]) > east) return false;
  if (Math.max(line[1], line[3]) < south || Math.min(line[1], line[3]) > north) return false;
  return (
    Math.abs(side(line, west, south) + side(line, west, north) + side(line, east, south) + side(line, east, north)) < 4
  );
}

/** Whether two lines touch, given that the boxes around them do. */
export const linesMeet = (a: Line, b: Line): boolean =>
  side(a, b[0], b[1]) * side(a, b[2], b[3]) <= 0 && side(b, a[0], a[1]) * side(b, a[2], a[3]) <= 0;
