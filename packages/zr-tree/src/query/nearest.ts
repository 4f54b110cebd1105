// Queries by distance.

import {
  contains,
  type Hits,
  isPlain,
  meets,
  type Neighbours,
  PageQueue,
  type Probe,
  planarPieces,
  squaredGap,
} from '@quoin/core/kit';
import { Path } from '../page/descend.js';
import type { Forest } from '../page/forest.js';
import { childAt, childBoxAt, childrenMeeting } from '../page/index-page.js';
import { Index, Layer, type Layout, Leaf, Limit } from '../page/layout.js';
import { entryAt, firstKeyAt, frameOf, keyOf } from '../page/leaf.js';
import { newVerdicts, Pass, sift, slotOfBit } from '../page/signature.js';
import { searchWhere } from './window.js';

// These hold nothing from one query to the next.
/** Index pages are queued as their negatives. */
const queue = /* @__PURE__ */ new PageQueue();
/** A box around everything that can still match. */
const reach = /* @__PURE__ */ new Float64Array(Limit.Width);
const near = /* @__PURE__ */ new Float64Array(4);
const toCenter = /* @__PURE__ */ new Path();
const met = /* @__PURE__ */ new Int32Array(Limit.Slots);
const keys = /* @__PURE__ */ new Float64Array(Limit.Slots);
const ranks = /* @__PURE__ */ new Float64Array(Limit.Slots);
const guessed = /* @__PURE__ */ newVerdicts();
const verdicts = /* @__PURE__ */ newVerdicts();

/** A first guess aims at this many entries for each neighbour wanted, and a few more. */
const GUESS_FACTOR = 1.2;
const GUESS_EXTRA = 2;
const MAX_GUESSED_SHARE = 0.5;

function planarRank(d: number, center: Float64Array, f64: Float64Array, box: number): number {
  if (d === 2) return squaredGap(center[0], f64[box], f64[box + 2]) + squaredGap(center[1], f64[box + 1], f64[box + 3]);
  let rank = 0;
  for (let axis = 0; axis < d; axis++) rank += squaredGap(center[axis], f64[box + axis], f64[box + d + axis]);
  return rank;
}

function rankOf(probe: Probe, f64: Float64Array, box: number): number {
  if (!probe.geographic) return planarRank(probe.dimensions, probe.center, f64, box);
  return probe.box(f64[box], f64[box + 1], f64[box + 2], f64[box + 3]);
}

function floorOf(probe: Probe, f64: Float64Array, box: number): number {
  if (!probe.geographic) return planarRank(probe.dimensions, probe.center, f64, box);
  return probe.floor(f64[box], f64[box + 1], f64[box + 2], f64[box + 3]);
}

/** Adds the key of each object whose rank the probe accepts, once. */
export function within(forest: Forest, probe: Probe, hits: Hits): void {
  const accepted = (f64: Float64Array, entry: number): boolean => probe.accepts(rankOf(probe, f64, entry));
  probe.window(reach);
  if (!probe.geographic || isPlain(reach)) {
    searchWhere(forest, reach, hits, accepted);
    return;
  }
  const [first, second] = planarPieces(reach);
  searchWhere(forest, first, hits, accepted);
  if (second)
    searchWhere(forest, second, hits, (f64, entry) => !meets(2, f64, entry, first, 0) && accepted(f64, entry));
}

function aim(best: Neighbours): void {
  best.window(reach);
  if (!best.geographic || isPlain(reach)) return;
  reach[0] = -Infinity;
  reach[2] = Infinity;
}

export function nearest(forest: Forest, best: Neighbours): void {
  aim(best);
  const { segment } = forest;
  const overlapping = forest.root(Layer.Overlapping);
  const first = forest.root(Layer.Disjoint) === 0 ? 0 : toCenter.to(forest, best.center, 0).leaf;
  // The layer that is nearer goes first, to set a bound for the other. One with a few stray boxes is not worth it.
  const early =
    first !== 0 &&
    overlapping !== 0 &&
    forest.height(Layer.Overlapping) >= forest.height(Layer.Disjoint) &&
    floorOf(best, segment.f64, frameOf(segment.pager.read(overlapping))) <
      floorOf(best, segment.f64, frameOf(segment.pager.read(first)));
  if (early) nearestOverlapping(forest, overlapping, best);
  if (first !== 0) nearestDisjoint(forest, toCenter, best);
  if (overlapping !== 0 && !early) nearestOverlapping(forest, overlapping, best);
}

/** Best first, after the leaf at the centre has set a bound that lets the cuts rule out most children unseen. */
function nearestDisjoint(forest: Forest, path: Path, best: Neighbours): void {
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  const first = path.leaf;
  const start = segment.read(first);
  offerLeaf(layout, i32, f64, start, best);
  if (path.depth === 0 || contains(layout.dimensions, f64, frameOf(start), reach, 0)) return;
  queue.size = 0;
  for (let item = -path.pages[0]; ; item = queue.pop()) {
    if (item > 0) {
      offerLeaf(layout, i32, f64, segment.read(item), best);
    } else {
      const at = segment.route(-item);
      const kind = i32[at + Index.Level] === 1 ? 1 : -1;
      for (let i = childrenMeeting(layout, i32, f64, at, reach, met) - 1; i >= 0; i--) {
        const child = i32[childAt(at, met[i])];
        if (child === first) continue;
        const rank = floorOf(best, f64, childBoxAt(layout, at, met[i]));
        if (rank <= best.bound) queue.push(kind * child, rank);
      }
    }
    if (queue.size === 0 || queue.leastRank > best.bound) return;
  }
}

/** Depth first, nearest child first. Among children that are equally near, the one with the first id goes first. */
function nearestOverlapping(forest: Forest, page: number, best: Neighbours): void {
  const { segment, layout, order } = forest;
  const { i32, f64 } = segment;
  const at = segment.read(page);
  if (i32[at + Leaf.Level] === 0) {
    offerLeaf(layout, i32, f64, at, best);
    return;
  }
  if (!meets(layout.dimensions, f64, frameOf(at), reach, 0)) return;
  const pages: number[] = [];
  const firstKeys: number[] = [];
  const childRanks: number[] = [];
  const words = sift(layout, i32, f64, at, reach, Pass.Every, verdicts);
  const plane = best.dimensions === 2 && !best.geographic;
  const x = best.center[0];
  const y = best.center[1];
  for (let word = 0; word < words; word += 2) {
    for (let bits = verdicts[word]; bits !== 0; bits &= bits - 1) {
      const slot = (word << 4) + slotOfBit(bits);
      const box = entryAt(layout, at, slot);
      const rank = plane
        ? squaredGap(x, f64[box], f64[box + 2]) + squaredGap(y, f64[box + 1], f64[box + 3])
        : pileRank(best, f64, box);
      if (rank > best.bound) continue;
      pages.push(i32[at + layout.tags + slot]);
      firstKeys.push(f64[firstKeyAt(layout, at, slot)]);
      childRanks.push(rank);
    }
  }
  const numeric = best.ordersByKey;
  const precedes = (i: number, other: number): boolean =>
    childRanks[i] === childRanks[other]
      ? numeric
        ? firstKeys[i] < firstKeys[other]
        : order !== undefined && order(firstKeys[i], firstKeys[other]) < 0
      : childRanks[i] < childRanks[other];
  for (let left = pages.length; ; ) {
    // Each turn drops the children that can no longer improve the answer, and visits the first of the rest.
    let kept = 0;
    let next = 0;
    for (let i = 0; i < left; i++) {
      if (order === undefined ? childRanks[i] > best.bound : !best.wants(childRanks[i], firstKeys[i])) continue;
      pages[kept] = pages[i];
      firstKeys[kept] = firstKeys[i];
      childRanks[kept] = childRanks[i];
      if (kept > 0 && precedes(kept, next)) next = kept;
      kept++;
    }
    if (kept === 0) return;
    nearestOverlapping(forest, pages[next], best);
    left = kept - 1;
    pages[next] = pages[left];
    firstKeys[next] = firstKeys[left];
    childRanks[next] = childRanks[left];
  }
}

/** `floorOf`, but a page whose entries are all one point has their very rank, with no allowance for rounding. */
const pileRank = (probe: Probe, f64: Float64Array, box: number): number =>
  f64[box] === f64[box + 2] && f64[box + 1] === f64[box + 3] ? rankOf(probe, f64, box) : floorOf(probe, f64, box);

function offerLeaf(layout: Layout, i32: Int32Array, f64: Float64Array, at: number, best: Neighbours): void {
  const d = layout.dimensions;
  if (!meets(d, f64, frameOf(at), reach, 0)) return;
  // With no bound yet, the entries around the centre go first, so that most of the rest need not be ranked.
  const guess = best.count === 0 && guessReach(layout, i32, f64, at, best);
  if (guess) {
    offerSifted(layout, i32, f64, at, guessed, sift(layout, i32, f64, at, near, Pass.Every, guessed), best);
    if (contains(2, near, 0, reach, 0) || !meets(2, f64, frameOf(at), reach, 0)) return;
  }
  const words = sift(layout, i32, f64, at, reach, Pass.Every, verdicts);
  for (let word = 0; guess && word < words; word += 2) verdicts[word] &= ~guessed[word];
  offerSifted(layout, i32, f64, at, verdicts, words, best);
}

/** Sets `near` to a square that would hold a few more than `k` of a 2-D page's entries if they were evenly spread. */
function guessReach(layout: Layout, i32: Int32Array, f64: Float64Array, at: number, best: Neighbours): boolean {
  const share = (GUESS_FACTOR * best.k + GUESS_EXTRA) / i32[at + Leaf.Count];
  if (layout.dimensions !== 2 || share > MAX_GUESSED_SHARE) return false;
  const box = frameOf(at);
  const half = Math.sqrt(share * (f64[box + 2] - f64[box]) * (f64[box + 3] - f64[box + 1])) / 2;
  for (let axis = 0; axis < 2; axis++) {
    const start = Math.max(Math.min(best.center[axis] - half, f64[box + 2 + axis] - 2 * half), f64[box + axis]);
    near[axis] = start;
    near[2 + axis] = start + 2 * half;
  }
  return true;
}

function offerSifted(
  layout: Layout,
  i32: Int32Array,
  f64: Float64Array,
  at: number,
  sifted: Int32Array,
  words: number,
  best: Neighbours,
): void {
  const { radius, bound } = best;
  const d = layout.dimensions;
  const plane = d === 2 && !best.geographic;
  const x = best.center[0];
  const y = best.center[1];
  let count = 0;
  for (let word = 0; word < words; word += 2) {
    for (let bits = sifted[word]; bits !== 0; bits &= bits - 1) {
      const slot = (word << 4) + slotOfBit(bits);
      const entry = entryAt(layout, at, slot);
      const rank = plane
        ? squaredGap(x, f64[entry], f64[(entry + 2) | 0]) + squaredGap(y, f64[(entry + 1) | 0], f64[(entry + 3) | 0])
        : rankOf(best, f64, entry);
      if (rank > bound) continue;
      const key = keyOf(layout, i32, at, slot);
      // Another fragment of the object may have been offered.
      if (!contains(d, f64, frameOf(at), f64, entry) && !best.isNew(key)) continue;
      keys[count] = key;
      ranks[count++] = rank;
    }
  }
  if (count === 0) return;
  best.offerAll(keys, ranks, count);
  if (best.radius !== radius) aim(best);
}
