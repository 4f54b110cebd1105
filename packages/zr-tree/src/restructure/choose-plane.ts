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

export const MAX_SAMPLE = 160;
const BINS = 64;
/** How far the low side's share may be from the one wanted. */
const MAX_IMBALANCE = 0.3;
/** What coverage counts for beside the share of entries clipped: enough to decide between cuts that clip alike. */
const COVERAGE_WEIGHT = 0.1;

/** The extents of the axes are judged from this many entries. Any that lie further out fall in the outermost bins. */
const RANGE_SAMPLE = 24;
/** A plane on a shorter axis is looked for only if it could save this much. */
const WORTHWHILE_SAVING = 0.015;

// These hold nothing from one choice to the next.
const starts = /* @__PURE__ */ new Int32Array(BINS + 1);
const ends = /* @__PURE__ */ new Int32Array(BINS + 1);
const sides = /* @__PURE__ */ new Float64Array(2 * MAX_SAMPLE);
const origins = /* @__PURE__ */ new Float64Array(Limit.Dimensions);
const extents = /* @__PURE__ */ new Float64Array(Limit.Dimensions);
/** The weighted extent of each axis that has yet to be tried. */
const lengths = /* @__PURE__ */ new Float64Array(Limit.Dimensions);

function measure({ dimensions: d, boxes, members, start, stride, count, cell }: Sample, axis: number): void {
  const step = Math.ceil(count / RANGE_SAMPLE) * stride;
  let least = Infinity;
  let most = -Infinity;
  for (let member = start + (count - 1) * stride; member >= start; member -= step) {
    const min = Math.imul(members[member], 2 * d) + axis;
    if (boxes[min] < least) least = boxes[min];
    if (boxes[min + d] > most) most = boxes[min + d];
  }
  origins[axis] = Math.max(least, cell[axis]);
  extents[axis] = Math.min(most, cell[d + axis]) - origins[axis];
}

/** Counts the minima and the maxima on one axis in each bin. */
function countInBins({ dimensions: d, boxes, members, start, stride, count }: Sample, axis: number): void {
  const origin = origins[axis];
  const scale = BINS / extents[axis];
  const width = 2 * d;
  for (let bin = 0; bin <= BINS; bin++) {
    starts[bin] = 0;
    ends[bin] = 0;
  }
  for (let member = start, end = start + count * stride; member < end; member = (member + stride) | 0) {
    const at = (Math.imul(members[member], width) + axis) | 0;
    const min = (boxes[at] - origin) * scale;
    const max = (boxes[(at + d) | 0] - origin) * scale;
    const first = min > 0 ? (min < BINS ? min | 0 : BINS) : 0;
    const last = max > 0 ? (max < BINS ? max | 0 : BINS) : 0;
    starts[first] = (starts[first] + 1) | 0;
    ends[last] = (ends[last] + 1) | 0;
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
    measure(sample, axis);
    lengths[axis] = extents[axis] * weights[axis];
    longest = Math.max(longest, lengths[axis]);
  }
  let leastCost = Infinity;
  let bestAxis = -1;
  let bestBin = 0;
  for (let turn = 0; turn < d; turn++) {
    let axis = 0;
    for (let other = 1; other < d; other++) if (lengths[other] > lengths[axis]) axis = other;
    // Coverage is measured by margins: a cut saves the length of its axis, and any gap that it opens.
    const saving = (COVERAGE_WEIGHT * lengths[axis]) / longest;
    if (!(lengths[axis] > 0) || leastCost - (1 - saving) < WORTHWHILE_SAVING) break;
    lengths[axis] = 0;
    countInBins(sample, axis);
    for (let bin = 1, low = 0, high = count, gap = 0; bin < BINS; bin++) {
      gap = starts[bin - 1] === 0 && low + high === count ? gap + 1 : 0;
      low += starts[bin - 1];
      high -= ends[bin - 1];
      if (low < (share - MAX_IMBALANCE) * (low + high) || high === count) continue;
      const miss = low / (low + high) - share;
      if (miss > MAX_IMBALANCE || low === count) break;
      const cost = (low + high) / count + strictness * miss * miss - saving * (1 + gap / BINS);
      if (miss > 0 && 1 + strictness * miss * miss - 2 * saving >= leastCost) break;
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
  const { dimensions, boxes, members, start, stride, count } = sample;
  const all = count <= MAX_SAMPLE ? sides : new Float64Array(2 * count);
  const mins = all.subarray(0, count);
  const maxes = all.subarray(count, 2 * count);
  let best: Plane | undefined;
  let most = 0;
  for (let axis = 0; axis < dimensions; axis++) {
    for (let i = 0; i < count; i++) {
      const at = members[start + i * stride] * 2 * dimensions + axis;
      mins[i] = boxes[at];
      maxes[i] = boxes[at + dimensions];
    }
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
