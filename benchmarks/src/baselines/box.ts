// The baselines follow their papers' pseudocode, in which a box is a value. The kit's primitives work in place on pages.

/** `minX, minY, maxX, maxY`, closed. A box may have no width or no height. */
export type Box = readonly [number, number, number, number];

export const EVERYWHERE: Box = [-Infinity, -Infinity, Infinity, Infinity];

/** The box of a point's two numbers or a box's four. */
export const toBox = (value: ArrayLike<number>, width = value.length): Box => [
  value[0],
  value[1],
  value[width - 2],
  value[width - 1],
];

export const area = (box: Box): number => (box[2] - box[0]) * (box[3] - box[1]);

export const equal = (a: Box, b: Box): boolean => a[0] === b[0] && a[1] === b[1] && a[2] === b[2] && a[3] === b[3];

export const meets = (a: Box, b: Box): boolean => a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];

export const overlapsOn = (axis: number, a: Box, b: Box): boolean => a[axis] < b[axis + 2] && b[axis] < a[axis + 2];

/** Whether no line along an axis has one box on each side. Boxes that only touch do not overlap. */
export const overlaps = (a: Box, b: Box): boolean => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];

export const covers = (outer: Box, inner: Box): boolean =>
  outer[0] <= inner[0] && outer[1] <= inner[1] && outer[2] >= inner[2] && outer[3] >= inner[3];

export const union = (a: Box, b: Box): Box => [
  Math.min(a[0], b[0]),
  Math.min(a[1], b[1]),
  Math.max(a[2], b[2]),
  Math.max(a[3], b[3]),
];

/** The boxes must meet. */
export const intersection = (a: Box, b: Box): Box => [
  Math.max(a[0], b[0]),
  Math.max(a[1], b[1]),
  Math.min(a[2], b[2]),
  Math.min(a[3], b[3]),
];

export const unionArea = (a: Box, b: Box): number =>
  (Math.max(a[2], b[2]) - Math.min(a[0], b[0])) * (Math.max(a[3], b[3]) - Math.min(a[1], b[1]));

/** The square of the distance between two boxes. */
export function gap(a: Box, b: Box): number {
  const dx = Math.max(a[0] - b[2], b[0] - a[2], 0);
  const dy = Math.max(a[1] - b[3], b[1] - a[3], 0);
  return dx * dx + dy * dy;
}

/** The box around the items' boxes. */
export function around(items: readonly { box: Box }[]): Box {
  let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { box } of items) {
    if (box[0] < minX) minX = box[0];
    if (box[1] < minY) minY = box[1];
    if (box[2] > maxX) maxX = box[2];
    if (box[3] > maxY) maxY = box[3];
  }
  return [minX, minY, maxX, maxY];
}

/** A copy with one of its four numbers replaced. */
export function withSide(box: Box, side: number, value: number): Box {
  const copy: [number, number, number, number] = [box[0], box[1], box[2], box[3]];
  copy[side] = value;
  return copy;
}

/** Whether `holder` has a part of `box` with extent along every axis on which `box` has any. */
export function holdsPartOf(holder: Box, box: Box): boolean {
  if (!meets(holder, box)) return false;
  const common = intersection(holder, box);
  return (box[0] === box[2] || common[0] < common[2]) && (box[1] === box[3] || common[1] < common[3]);
}

/** Up to four boxes that cover the part of `box` outside `hole`, and do not overlap `hole`. */
export function subtract(box: Box, hole: Box): Box[] {
  if (!overlaps(box, hole) && !holdsPartOf(hole, box)) return [box];
  const pieces: Box[] = [];
  let rest = box;
  for (const axis of [0, 1]) {
    const [low, high] = [hole[axis], hole[axis + 2]];
    if (rest[axis] < low) {
      pieces.push(withSide(rest, axis + 2, low));
      rest = withSide(rest, axis, low);
    }
    if (rest[axis + 2] > high) {
      pieces.push(withSide(rest, axis, high));
      rest = withSide(rest, axis + 2, high);
    }
  }
  return pieces;
}

/** The pieces of `box` that none of the items covers. */
export function uncovered(box: Box, items: readonly { box: Box }[]): Box[] {
  let rest = [box];
  for (const item of items) if (meets(item.box, box)) rest = rest.flatMap((piece) => subtract(piece, item.box));
  return rest;
}

/** The first item of least cost. There must be one. */
export function cheapest<T>(items: readonly T[], cost: (item: T) => number): T {
  let best = items[0];
  let least = Infinity;
  for (const item of items) {
    const value = cost(item);
    if (value < least) [best, least] = [item, value];
  }
  return best;
}

/** A copy in order of rising cost. */
export const orderBy = <T>(items: readonly T[], cost: (item: T) => number): T[] =>
  items
    .map((item) => ({ item, value: cost(item) }))
    .sort((a, b) => a.value - b.value)
    .map(({ item }) => item);
