// Groups boxes for the overlapping layer. Each is taken as a point with a coordinate for every side, so that boxes
// which all share a place, such as nested ones, still fall into groups of like boxes.

import { sameBox } from '@quoin/core/kit';

const SAMPLE = 16;
const sample = /* @__PURE__ */ new Float64Array(SAMPLE);

/** The side on which the middle half of the boxes differ most, or if they agree, on which the rest do. */
function widestSide(boxes: Float64Array, members: Int32Array, weights: Float64Array): number {
  const d = weights.length;
  let widest = 0;
  let most = 0;
  for (let side = 0; side < 2 * d; side++) {
    for (let i = 0; i < SAMPLE; i++)
      sample[i] = boxes[members[Math.floor((i * members.length) / SAMPLE)] * 2 * d + side];
    sample.sort();
    const spread = (sample[SAMPLE - 1 - SAMPLE / 4] - sample[SAMPLE / 4]) * weights[side % d];
    if (spread <= most) continue;
    widest = side;
    most = spread;
  }
  if (most > 0) return widest;
  // A pile. The side on which most of its strays differ gathers them in few pages.
  for (let side = 0; side < 2 * d; side++) {
    const middle = boxes[members[members.length >> 1] * 2 * d + side];
    let strays = 0;
    for (let i = 0; i < members.length; i++) strays += +(boxes[members[i] * 2 * d + side] !== middle);
    if (strays <= most) continue;
    widest = side;
    most = strays;
  }
  return widest;
}

/**
 * If most of some boxes are one and the same, but not all, it moves those to the front and returns how many they are.
 * Otherwise it returns 0. Signatures cannot tell a pile from what is close beside it, so a pile should have pages to
 * itself, whose boxes keep such queries out.
 */
export function setPileApart(d: number, boxes: Float64Array, members: Int32Array): number {
  const isSame = (member: number, other: number): boolean => sameBox(d, boxes, 2 * d * member, boxes, 2 * d * other);
  // Boyer and Moore's vote finds the box that is in the majority, if one is.
  let pile = 0;
  let lead = 0;
  for (const member of members) {
    if (lead === 0) pile = member;
    lead += isSame(member, pile) ? 1 : -1;
  }
  let count = 0;
  for (const member of members) count += +isSame(member, pile);
  if (2 * count <= members.length || count === members.length) return 0;
  for (let i = 0, front = 0; front < count; i++) {
    const member = members[i];
    if (!isSame(member, pile)) continue;
    members[i] = members[front];
    members[front++] = member;
  }
  return count;
}

/** Reorders the numbers of some boxes so that the first `count` are one group and the rest another. */
export function halveByCorner(boxes: Float64Array, members: Int32Array, count: number, weights: Float64Array): void {
  const width = 2 * weights.length;
  const side = widestSide(boxes, members, weights);
  // Hoare's selection. The pivot comes from a place that no usual order of the input makes a bad one.
  for (let first = 0, last = members.length - 1, turn = 1; first < last; turn++) {
    const pivot = boxes[members[first + Math.floor(((turn * 0.618034) % 1) * (last - first))] * width + side];
    let i = first;
    let j = last;
    while (i <= j) {
      while (boxes[members[i] * width + side] < pivot) i++;
      while (boxes[members[j] * width + side] > pivot) j--;
      if (i > j) break;
      const member = members[i];
      members[i++] = members[j];
      members[j--] = member;
    }
    if (j < count) first = i;
    if (count < i) last = j;
  }
}
