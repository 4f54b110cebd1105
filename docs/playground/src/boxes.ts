export type XY = [x: number, y: number];

export const clamp = (value: number, min: number, max: number): number => Math.min(Math.max(value, min), max);

export const clampPoint = ([x, y]: readonly number[], box: number[]): XY => [
  clamp(x, box[0], box[2]),
  clamp(y, box[1], box[3]),
];

/** The part of a box within bounds. */
export const clampBox = (box: number[], bounds: number[]): number[] => [
  ...clampPoint(box, bounds),
  ...clampPoint(box.slice(2), bounds),
];

export const boxBetween = (a: XY, b: XY): number[] => [
  Math.min(a[0], b[0]),
  Math.min(a[1], b[1]),
  Math.max(a[0], b[0]),
  Math.max(a[1], b[1]),
];

export const boxAround = ([x, y]: XY, rx: number, ry = rx): number[] => [x - rx, y - ry, x + rx, y + ry];

/** Works for a point as for a box. */
export const centerOf = ([x, y, right = x, top = y]: number[]): XY => [(x + right) / 2, (y + top) / 2];

/** Whether a box holds a point or another box. */
export const holds = (box: number[], [x, y, right = x, top = y]: number[]): boolean =>
  box[0] <= x && box[1] <= y && right <= box[2] && top <= box[3];

/** Moves a point or a box as far as it can go within bounds. */
export function shiftWithin(geometry: number[], by: XY, bounds: number[]): number[] {
  const [x, y, right = x, top = y] = geometry;
  const step = clampPoint(by, [bounds[0] - x, bounds[1] - y, bounds[2] - right, bounds[3] - top]);
  return geometry.map((value, i) => clamp(value + step[i % 2], bounds[i % 2], bounds[2 + (i % 2)]));
}

/**
 * The border of the union of boxes that do not overlap, as segments `[x1, y1, x2, y2]`. Along any line, a stretch that
 * two boxes share is covered twice, so pairing off the sorted ends of the edges leaves what is covered once.
 */
export function outlineOf(boxes: number[][]): number[][] {
  const segments: number[][] = [];
  for (const axis of [0, 1]) {
    const lines = new Map<number, number[]>();
    for (const box of boxes) {
      for (const at of [box[axis], box[axis + 2]])
        lines.set(at, [...(lines.get(at) ?? []), box[1 - axis], box[3 - axis]]);
    }
    for (const [at, ends] of lines) {
      ends.sort((a, b) => a - b);
      // Equal ends cancel, which joins edges that continue each other.
      for (let i = ends.length - 2; i >= 0; i--) if (ends[i] === ends[i + 1]) ends.splice(i, 2);
      for (let i = 0; i < ends.length; i += 2) {
        const [from, to] = [ends[i], ends[i + 1]];
        segments.push(axis === 0 ? [at, from, at, to] : [from, at, to, at]);
      }
    }
  }
  return segments;
}
