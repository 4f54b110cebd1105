// Queries by distance.

import { type Hits, isPlain, type Neighbours, PageQueue, type Probe, planarPieces } from '@quoin/core/internal';
import { contains, meets } from './boxes.js';
import { pathTo } from './descend.js';
import type { Forest } from './forest.js';
import { childAt, childBoxAt, childrenMeeting, met } from './index-page.js';
import { Index, Leaf, Limit } from './layout.js';
import { entryAt, frameOf, keyAt } from './leaf-page.js';
import { searchWhere } from './search.js';
import { EVERY_FRAGMENT, patternOf, picked, sift } from './signature.js';

/** Index pages are queued as their negatives. */
const queue = /* @__PURE__ */ new PageQueue();
/** A box around everything that can still match. */
const reach = /* @__PURE__ */ new Float64Array(Limit.Width);

function planarRank(d: number, center: Float64Array, f64: Float64Array, box: number): number {
  let rank = 0;
  for (let axis = 0; axis < d; axis++) {
    const before = f64[box + axis] - center[axis];
    const after = center[axis] - f64[box + d + axis];
    // At most one of the two is positive, and which is a coin toss, so it is picked without a branch.
    const gap = (before + Math.abs(before) + (after + Math.abs(after))) / 2;
    rank += gap * gap;
  }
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
  const near = (f64: Float64Array, entry: number): boolean => probe.accepts(rankOf(probe, f64, entry));
  probe.window(reach);
  if (!probe.geographic || isPlain(reach)) {
    searchWhere(forest, reach, hits, near);
    return;
  }
  const [first, second] = planarPieces(reach);
  searchWhere(forest, first, hits, near);
  if (second) searchWhere(forest, second, hits, (f64, entry) => !meets(2, f64, entry, first, 0) && near(f64, entry));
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
  const d = layout.dimensions;
  for (let page = head; page !== 0; ) {
    const at = segment.read(page);
    const frame = frameOf(at);
    const { radius } = best;
    page = i32[at + Leaf.Next];
    if (!meets(d, f64, frame, reach, 0)) continue;
    const candidates = sift(layout, i32, at, patternOf(layout, f64, frame, reach), EVERY_FRAGMENT);
    for (let i = 0; i < candidates; i++) {
      const entry = entryAt(layout, at, picked[i]);
      const rank = rankOf(best, f64, entry);
      if (rank > best.bound) continue;
      const key = f64[keyAt(layout, at, picked[i])];
      if (contains(d, f64, frame, f64, entry)) best.offer(key, rank);
      else best.offerOnce(key, rank);
    }
    if (best.radius !== radius) aim(best);
  }
}
