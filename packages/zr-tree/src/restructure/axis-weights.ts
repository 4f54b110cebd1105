// Finds what a unit of each axis counts for, so that pages come out about as long as they are wide in the terms of
// the queries that are likely. Axes of like spread are taken to share a unit. Others, such as degrees beside
// milliseconds, are measured by their own spread.

import { keepShape } from '@quoin/core/kit';
import type { Entries } from '../page/entries.js';
import { type Forest, Root } from '../page/forest.js';
import { childAt } from '../page/index-page.js';
import { Index, Layer, type Layout, Leaf } from '../page/layout.js';
import { entryAt } from '../page/leaf.js';

const SAMPLE = 64;
const QUANTILE_STEP = 4;
/** Spreads that differ by more than this are in different units. With more axes a wrong guess costs more, so it takes less. */
const UNLIKE_IN_A_PLANE = 16;
const UNLIKE_IN_SPACE = 4;
/** Entries arrive in the order of an axis if at most this share of the pairs that differ on it run the other way. */
const DISORDER = 0.1;
/** Entries that arrive in order of time are asked for by time, so a moment is cut into only about this many leaves. */
const LEAVES_ACROSS = 4;
/** In a plane that is filled entry by entry, the long axis is most likely time, whose slices are asked for more. */
const TIME_PREFERENCE = 6;
const MAX_WEIGHT = 1e100;
/** The axes are weighed again after 1, 4, 16 and 64 splits, and then after every so many. */
const SPLITS_BETWEEN = 256;

/** The length that the values would cover at their usual density, so outliers and empty stretches do not count. */
function spreadOf(values: Float64Array): number {
  const gaps: number[] = [];
  values.sort();
  for (let i = QUANTILE_STEP; i < SAMPLE; i += QUANTILE_STEP) {
    if (values[i] > values[i - QUANTILE_STEP]) gaps.push(values[i] - values[i - QUANTILE_STEP]);
  }
  return gaps.length === 0 ? 0 : gaps.length * gaps.sort((a, b) => a - b)[(gaps.length - 1) >> 1];
}

/** Low corners of entries all over the index, each with how the corner of a later arrival near it compares. */
class Sampling {
  private readonly d: number;
  private readonly corners: Float64Array;
  private readonly rises: number[];
  private readonly falls: number[];

  constructor(d: number) {
    this.d = d;
    this.corners = new Float64Array(d * SAMPLE);
    this.rises = new Array(d).fill(0);
    this.falls = new Array(d).fill(0);
  }

  note(i: number, boxes: Float64Array, at: number, later: number): void {
    for (let axis = 0; axis < this.d; axis++) {
      this.corners[axis * SAMPLE + i] = boxes[at + axis];
      if (boxes[later + axis] > boxes[at + axis]) this.rises[axis]++;
      if (boxes[later + axis] < boxes[at + axis]) this.falls[axis]++;
    }
  }

  weights(leaves: number, inserted: boolean): Float64Array {
    const { d, corners, rises, falls } = this;
    const spreads = rises.map((_, axis) => spreadOf(corners.subarray(axis * SAMPLE, (axis + 1) * SAMPLE)));
    const widest = Math.max(...spreads);
    const weights = new Float64Array(d).fill(1);
    const unlike = (factor: number): number =>
      spreads.filter((spread) => spread > 0 && factor * spread < widest).length;
    if (unlike(d === 2 ? UNLIKE_IN_A_PLANE : UNLIKE_IN_SPACE) === 0) return weights;
    for (let axis = 0; axis < d; axis++)
      if (spreads[axis] > 0) weights[axis] = Math.min(widest / spreads[axis], MAX_WEIGHT);
    const long = spreads.indexOf(widest);
    const others = spreads.filter((spread) => spread > 0).length - 1;
    const differing = rises[long] + falls[long];
    const ordered = differing > SAMPLE / 8 && Math.min(rises[long], falls[long]) <= DISORDER * differing;
    if (inserted && d === 2) weights[long] = TIME_PREFERENCE;
    if (ordered && unlike(UNLIKE_IN_A_PLANE) === others)
      weights[long] = Math.max(weights[long], leaves / LEAVES_ACROSS ** (1 + 1 / others));
    return weights;
  }
}

keepShape(Sampling, () => new Sampling(1));

/** A fraction for each `i` and `salt`, evenly spread and the same on every run. */
const fraction = (i: number, salt: number): number =>
  (Math.imul(Math.imul(i + 1, 0x9e3779b1) ^ (salt * 0x85eb), 0x2c1b3c6d) >>> 0) / 2 ** 32;

export function weighEntries({ dimensions, width, capacity }: Layout, { count, boxes }: Entries): Float64Array {
  const sampling = new Sampling(dimensions);
  for (let i = 0; i < SAMPLE; i++) {
    const entry = Math.floor(((i + fraction(i, 0)) * count) / SAMPLE);
    sampling.note(i, boxes, entry * width, Math.min(entry + 1 + (count >> 7), count - 1) * width);
  }
  return sampling.weights(count / capacity, false);
}

/** Goes down to a leaf chosen by `i`, which it notes, and returns how many leaves there would be if all pages were like these. */
function probe(forest: Forest, layer: Layer, sampling: Sampling, i: number): number {
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  let page = forest.root(layer);
  let leaves = 1;
  if (page === 0) return 0;
  for (let level = forest.height(layer) - 1; level > 0; level--) {
    const at = segment.pager.route(page);
    const slot = Math.floor(fraction(i, level) * i32[at + Index.Count]);
    leaves *= i32[at + Index.Count];
    page = i32[layer === Layer.Disjoint ? childAt(at, slot) : at + layout.tags + slot];
  }
  const at = segment.pager.read(page);
  const count = i32[at + Leaf.Count];
  const slot = Math.floor(fraction(i, 0) * count);
  sampling.note(i, f64, entryAt(layout, at, slot), entryAt(layout, at, Math.min(slot + (count >> 1), count - 1)));
  return leaves;
}

/** Counts a split that is about to happen, now and then weighs the axes again, and returns the weights. */
export function weightsForSplit(forest: Forest): Float64Array {
  const { segment, layout, word } = forest;
  const splits = (segment.metaWord(word + Root.Splits) + 1) | 0;
  segment.setMetaWord(word + Root.Splits, splits);
  if (
    layout.dimensions > 1 &&
    (splits === 1 || splits === 4 || splits === 16 || splits === 64 || splits % SPLITS_BETWEEN === 0)
  ) {
    const scrap = new Sampling(layout.dimensions);
    const larger = probe(forest, Layer.Overlapping, scrap, 0) > probe(forest, Layer.Disjoint, scrap, 0);
    const sampling = new Sampling(layout.dimensions);
    let leaves = 0;
    for (let i = 0; i < SAMPLE; i++)
      leaves += probe(forest, larger ? Layer.Overlapping : Layer.Disjoint, sampling, i) / SAMPLE;
    forest.setWeights(sampling.weights(leaves, true));
  }
  return forest.weights();
}
