// Chooses the plane that splits a set of entries.

import { between } from '@quoin/core/kit';
import type { Plane } from '../page/index-page.js';
import { Limit } from '../page/layout.js';

/** Some of the boxes in an array, as far as they lie in a cell. */
export interface Sample {
  readonly dimensions: number;
  readonly boxes: Float64Array;
  readonly cell: Float64Array;
  readonly weights: Float64Array;
  /** The boxes are numbered `members[start]`, `members[start + stride]` and so on, `count` in all. */
  readonly members: Int32Array;
  readonly start: number;
  readonly stride: number;
  readonly count: number;
}

export const MAX_SAMPLE = 256;
const BINS = 64;
/** How far the low side's share may be from the one wanted. */
const MAX_IMBALANCE = 0.3;
/** What coverage counts for beside the share of entries clipped: enough to decide between cuts that clip alike. */
const COVERAGE_WEIGHT = 0.1;

const starts = /* @__PURE__ */ new Int32Array(BINS + 1);
const ends = /* @__PURE__ */ new Int32Array(BINS + 1);
const sides = /* @__PURE__ */ new Float64Array(Limit.Width * MAX_SAMPLE);
const origins = /* @__PURE__ */ new Float64Array(Limit.Dimensions);
const extents = /* @__PURE__ */ new Float64Array(Limit.Dimensions);

/** Writes the sample's minima on one axis from `out[at]` on, then its maxima, and notes their range. */
function project(sample: Sample, axis: number, out: Float64Array, at: number): void {
  const { dimensions: d, boxes, members, stride, count, cell } = sample;
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0, member = sample.start; i < count; i++, member += stride) {
    const box = members[member] * 2 * d + axis;
    const min = boxes[box];
    const max = boxes[box + d];
    out[at + i] = min;
    out[at + count + i] = max;
    if (min < least) least = min;
    if (max > most) most = max;
  }
  origins[axis] = Math.max(least, cell[axis]);
  extents[axis] = Math.min(most, cell[d + axis]) - origins[axis];
}

function countInBins(bins: Int32Array, axis: number, from: number, count: number): void {
  const origin = origins[axis];
  const scale = BINS / extents[axis];
  for (let bin = 0; bin <= BINS; bin++) bins[bin] = 0;
  for (let i = from; i < from + count; i++) {
    const bin = (sides[i] - origin) * scale;
    bins[bin > 0 ? (bin < BINS ? bin | 0 : BINS) : 0]++;
  }
}

/**
 * The best of evenly spaced planes on each axis, found without sorting: fewest clips, then least coverage, with a
 * penalty of `strictness` times the square by which the low side misses its `share`.
 */
export function cheapestPlane(sample: Sample, share: number, strictness: number): Plane | undefined {
  const { dimensions: d, count, weights } = sample;
  let longest = 0;
  for (let axis = 0; axis < d; axis++) {
    project(sample, axis, sides, 2 * axis * count);
    longest = Math.max(longest, extents[axis] * weights[axis]);
  }
  let leastCost = Infinity;
  let bestAxis = -1;
  let bestBin = 0;
  for (let axis = 0; axis < d; axis++) {
    if (extents[axis] === 0) continue;
    countInBins(starts, axis, 2 * axis * count, count);
    countInBins(ends, axis, (2 * axis + 1) * count, count);
    // Coverage is measured by margins: a cut saves the length of its axis, and any gap that it opens.
    const saving = (COVERAGE_WEIGHT * extents[axis] * weights[axis]) / longest;
    for (let bin = 1, low = 0, high = count, gap = 0; bin < BINS; bin++) {
      gap = starts[bin - 1] === 0 && low + high === count ? gap + 1 : 0;
      low += starts[bin - 1];
      high -= ends[bin - 1];
      const miss = low / (low + high) - share;
      if (miss > MAX_IMBALANCE || low === count) break;
      if (miss < -MAX_IMBALANCE || high === count) continue;
      const cost = (low + high) / count + strictness * miss * miss - saving * (1 + gap / BINS);
      if (cost >= leastCost) continue;
      leastCost = cost;
      bestAxis = axis;
      bestBin = bin - gap / 2;
    }
  }
  return bestAxis < 0 ? undefined : { axis: bestAxis, at: origins[bestAxis] + (extents[bestAxis] * bestBin) / BINS };
}

/** The plane that leaves the most whole entries on its lesser side. There is none if all entries share a point. */
export function evenestPlane(sample: Sample): Plane | undefined {
  const { dimensions, count } = sample;
  const all = count <= MAX_SAMPLE ? sides : new Float64Array(2 * count);
  const mins = all.subarray(0, count);
  const maxes = all.subarray(count, 2 * count);
  let best: Plane | undefined;
  let most = 0;
  for (let axis = 0; axis < dimensions; axis++) {
    project(sample, axis, all, 0);
    if (extents[axis] === 0) continue;
    mins.sort();
    maxes.sort();
    // A plane has `whole` entries on each side if that many end before as many start.
    let whole = 0;
    while (maxes[whole] < mins[count - 1 - whole]) whole++;
    if (whole <= most) continue;
    most = whole;
    best = { axis, at: between(maxes[whole - 1], mins[count - whole]) };
  }
  return best;
}
