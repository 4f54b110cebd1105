// Exact tests on straight segments.

import { orient2d } from 'robust-predicates';

/** Products of coordinates below this can underflow. Scaling by a power of two is exact. */
const TINY = 2 ** -400;
const MAGNIFY = 2 ** 600;

/** Positive if the point lies to the left of the line from a to b, negative if to the right, and 0 if on it. */
export function side(ax: number, ay: number, bx: number, by: number, x: number, y: number): number {
  const turn = orient2d(ax, ay, bx, by, x, y);
  if (turn !== 0) return turn < 0 ? 1 : -1;
  const kx = Math.max(Math.abs(ax), Math.abs(bx), Math.abs(x)) < TINY ? MAGNIFY : 1;
  const ky = Math.max(Math.abs(ay), Math.abs(by), Math.abs(y)) < TINY ? MAGNIFY : 1;
  return kx === 1 && ky === 1 ? 0 : 0 - Math.sign(orient2d(kx * ax, ky * ay, kx * bx, ky * by, kx * x, ky * y));
}

/** Whether the segment from a to b touches the one from c to d. Either may be a point. */
export function segmentsMeet(
  ax: number,
  ay: number,
  bx: number,
  by: number,
  cx: number,
  cy: number,
  dx: number,
  dy: number,
): boolean {
  if (Math.max(ax, bx) < Math.min(cx, dx) || Math.min(ax, bx) > Math.max(cx, dx)) return false;
  if (Math.max(ay, by) < Math.min(cy, dy) || Math.min(ay, by) > Math.max(cy, dy)) return false;
  return (
    side(ax, ay, bx, by, cx, cy) * side(ax, ay, bx, by, dx, dy) <= 0 &&
    side(cx, cy, dx, dy, ax, ay) * side(cx, cy, dx, dy, bx, by) <= 0
  );
}

/** The sides of the two corners of a box that lie farthest from a line, multiplied: negative if the line parts them. */
function cornerSides(ax: number, ay: number, bx: number, by: number, box: Float64Array): number {
  const rising = bx > ax === by > ay;
  return side(ax, ay, bx, by, box[0], box[rising ? 3 : 1]) * side(ax, ay, bx, by, box[2], box[rising ? 1 : 3]);
}

/** Whether a segment touches a finite box. */
export function segmentMeetsBox(ax: number, ay: number, bx: number, by: number, box: Float64Array): boolean {
  if ((ax < box[0] && bx < box[0]) || (ax > box[2] && bx > box[2])) return false;
  if ((ay < box[1] && by < box[1]) || (ay > box[3] && by > box[3])) return false;
  return cornerSides(ax, ay, bx, by, box) <= 0;
}

/** Whether a segment of some length passes through the interior of a finite box. */
export function segmentEntersBox(ax: number, ay: number, bx: number, by: number, box: Float64Array): boolean {
  if ((ax <= box[0] && bx <= box[0]) || (ax >= box[2] && bx >= box[2])) return false;
  if ((ay <= box[1] && by <= box[1]) || (ay >= box[3] && by >= box[3])) return false;
  return cornerSides(ax, ay, bx, by, box) < 0;
}

/** Writes the box around a segment, which is x and y of its start and then of its end. */
export function boxAroundSegment(segment: Float64Array, box: Float64Array): void {
  box[0] = Math.min(segment[0], segment[2]);
  box[1] = Math.min(segment[1], segment[3]);
  box[2] = Math.max(segment[0], segment[2]);
  box[3] = Math.max(segment[1], segment[3]);
}
