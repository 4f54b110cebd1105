import type { BBox } from './types.js';

/** rbush's own test, which also decides what inverted boxes meet, and that a box with a NaN meets nothing. */
export const intersects = (a: BBox, b: BBox): boolean =>
  b.minX <= a.maxX && b.minY <= a.maxY && b.maxX >= a.minX && b.maxY >= a.minY;

const gap = (at: number, min: number, max: number): number => Math.max(min - at, 0, at - max);

/** Squared as in rbush-knn, so that the two agree on an item at exactly the greatest distance. NaN for a NaN. */
export function squaredDistance(x: number, y: number, box: BBox): number {
  const dx = gap(x, box.minX, box.maxX);
  const dy = gap(y, box.minY, box.maxY);
  return dx * dx + dy * dy;
}

/** A copy in which every coordinate is a number. rbush's comparisons coerce in the same way. */
export const numeric = ({ minX, minY, maxX, maxY }: BBox): BBox => ({
  minX: +minX,
  minY: +minY,
  maxX: +maxX,
  maxY: +maxY,
});
