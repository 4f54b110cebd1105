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
} from '@quoin/core/kit';
import { pathTo } from '../page/descend.js';
import type { Forest } from '../page/forest.js';
import { childAt, childBoxAt, childrenMeeting, met } from '../page/index-page.js';
import { Index, type Layout, Leaf, Limit } from '../page/layout.js';
import { entryAt, frameOf, keyOf } from '../page/leaf.js';
import { EVERY_FRAGMENT, passes, patternOf, pickedSlots, sift } from '../page/signature.js';
import { searchWhere } from './window.js';

/** Index pages are queued as their negatives. */
const queue = /* @__PURE__ */ new PageQueue();
/** A box around everything that can still match. */
const reach = /* @__PURE__ */ new Float64Array(Limit.Width);
const near = /* @__PURE__ */ new Float64Array(4);
const picked = pickedSlots;

/** No window has this pattern. */
const NOWHERE = 0;
/** A first guess aims at this many entries for each neighbour wanted, and a few more. */
const GUESS_FACTOR = 1.2;
const GUESS_EXTRA = 2;
const MAX_GUESSED_SHARE = 0.5;

/** The squared distance from `x` to a span. Which side it is on is a coin toss, so there is no branch. */
function squaredGap(x: number, min: number, max: number): number {
  const gap = (min - x + Math.abs(min - x) + (x - max + Math.abs(x - max))) * 0.5;
  return gap * gap;
}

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

/** Best first, after the leaf at the centre has set a bound that lets the cuts rule out most children unseen. */
export function nearest(forest: Forest, best: Neighbours): void {
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  const first = forest.height(0) > 1 ? pathTo(forest, 0, best.center, 0).leaf : 0;
  aim(best);
  offerLeaf(forest, first, best);
  queue.size = 0;
  for (let layer = forest.layers - 1; layer >= 0; layer--) {
    const height = forest.height(layer);
    if (height > 0) queue.push(height > 1 ? -forest.root(layer) : forest.root(layer), 0);
  }
  while (queue.size > 0 && queue.leastRank <= best.bound) {
    const item = queue.pop();
    if (item > 0) {
      offerLeaf(forest, item, best);
      continue;
    }
    const at = segment.route(-item);
    const kind = i32[at + Index.Level] === 1 ? 1 : -1;
    for (let i = childrenMeeting(layout, i32, f64, at, reach) - 1; i >= 0; i--) {
      const child = i32[childAt(at, met[i])];
      const rank = floorOf(best, f64, childBoxAt(layout, at, met[i]));
      if (rank <= best.bound && child !== first) queue.push(kind * child, rank);
    }
  }
}

function offerLeaf({ segment, layout }: Forest, head: number, best: Neighbours): void {
  const { i32, f64 } = segment;
  for (let page = head; page !== 0; ) {
    const at = segment.read(page);
    page = i32[at + Leaf.Next];
    if (!meets(layout.dimensions, f64, frameOf(at), reach, 0)) continue;
    // With no bound yet, the entries around the centre go first, so that most of the rest need not be ranked.
    const guess =
      best.count === 0 && guessReach(layout, i32, f64, at, best) ? patternOf(layout, f64, at, near) : NOWHERE;
    if (guess !== NOWHERE) offerPage(layout, i32, f64, at, guess, NOWHERE, best);
    offerPage(layout, i32, f64, at, patternOf(layout, f64, at, reach), guess, best);
  }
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

/** Offers the entries that pass one pattern, except those that pass another. */
function offerPage(
  layout: Layout,
  i32: Int32Array,
  f64: Float64Array,
  at: number,
  pattern: number,
  except: number,
  best: Neighbours,
): void {
  const { radius } = best;
  const candidates = sift(layout, i32, at, pattern, EVERY_FRAGMENT);
  for (let i = 0; i < candidates; i++) {
    const slot = picked[i];
    if (except !== NOWHERE && passes(except, i32[at + layout.signatures + slot] & EVERY_FRAGMENT)) continue;
    const entry = entryAt(layout, at, slot);
    const rank = rankOf(best, f64, entry);
    if (rank > best.bound) continue;
    const key = keyOf(layout, i32, at, slot);
    if (contains(layout.dimensions, f64, frameOf(at), f64, entry) || best.isNew(key)) best.offer(key, rank);
  }
  if (best.radius !== radius) aim(best);
}
