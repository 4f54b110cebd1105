import type { Hits, Neighbours, Probe } from '@quoin/core/internal';
import { DistanceWalk } from './distance-walk.js';
import { EXTENT, Head, OVERFLOW } from './layout.js';
import { groupOf, groupStart, groupsMeeting, keysAt, lowestBit, pointsAt } from './records.js';
import { takeAll } from './search.js';
import type { Tree } from './tree.js';

const walk = /* @__PURE__ */ new DistanceWalk();

function rankOf(probe: Probe, f64: Float64Array, point: number): number {
  if (probe.geographic) return probe.point(f64[point], f64[point + 1]);
  const { center, dimensions } = probe;
  let rank = 0;
  for (let axis = 0; axis < dimensions; axis++) {
    const gap = f64[point + axis] - center[axis];
    rank += gap * gap;
  }
  return rank;
}

/** Counts a page as read, and returns the address of the next page of its pile that can matter, or else of the next data page. */
function advance(tree: Tree, probe: Probe, at: number): number {
  const { segment } = tree;
  const { i32, f64 } = segment;
  const next = i32[at + Head.Next];
  tree.dataPageReads++;
  tree.recordsRead += i32[at + Head.Count];
  if (next === 0) return walk.next(tree, probe);
  const tooFar = i32[at + Head.Level] === OVERFLOW && rankOf(probe, f64, pointsAt(tree.layout, i32, at)) > probe.bound;
  return tooFar ? walk.next(tree, probe) : segment.read(next);
}

/** Whether the farthest corner of a page's extent is surely within a planar probe. */
function isCovered(tree: Tree, probe: Probe, at: number): boolean {
  const { boxed, dimensions } = tree.layout;
  if (probe.geographic || boxed < dimensions) return false;
  const { f64 } = tree.segment;
  const { center } = probe;
  const extent = (at >> 1) + EXTENT;
  let rank = 0;
  for (let axis = 0; axis < dimensions; axis++) {
    const gap = Math.max(center[axis] - f64[extent + axis], f64[extent + boxed + axis] - center[axis]);
    rank += gap * gap;
  }
  return rank <= probe.sure;
}

function gatherPlane(tree: Tree, at: number, from: number, to: number, probe: Probe, hits: Hits): void {
  const { i32, f64 } = tree.segment;
  const keys = keysAt(tree.layout, at);
  const out = hits.reserve(to - from);
  const { sure, bound } = probe;
  const x = probe.center[0];
  const y = probe.center[1];
  let found = hits.count;
  let doubtful = 0;
  for (let slot = from, point = pointsAt(tree.layout, i32, at) + 2 * from; slot < to; slot++, point += 2) {
    const dx = f64[point] - x;
    const dy = f64[point + 1] - y;
    const rank = dx * dx + dy * dy;
    const inside = +(rank <= sure);
    out[found] = f64[keys + slot];
    found += inside;
    doubtful |= inside ^ +(rank <= bound);
  }
  if (doubtful === 0) hits.count = found;
  else gather(tree, at, from, to, probe, hits);
}

function gather(tree: Tree, at: number, from: number, to: number, probe: Probe, hits: Hits): void {
  const { i32, f64 } = tree.segment;
  const keys = keysAt(tree.layout, at);
  const points = pointsAt(tree.layout, i32, at);
  const out = hits.reserve(to - from);
  for (let slot = from; slot < to; slot++) {
    if (probe.accepts(rankOf(probe, f64, points + slot * probe.dimensions))) out[hits.count++] = f64[keys + slot];
  }
}

function gatherGroups(tree: Tree, at: number, probe: Probe, hits: Hits): void {
  const { layout } = tree;
  const { i32 } = tree.segment;
  for (let groups = groupsMeeting(tree, at, walk.reach); groups !== 0; ) {
    const carried = groups + (groups & -groups);
    const from = groupStart(layout, i32, at, lowestBit(groups));
    const to = groupStart(layout, i32, at, lowestBit(carried));
    if (layout.dimensions === 2 && !probe.geographic) gatherPlane(tree, at, from, to, probe, hits);
    else gather(tree, at, from, to, probe, hits);
    groups &= carried;
  }
}

export function within(tree: Tree, probe: Probe, hits: Hits): void {
  walk.start(tree);
  for (let at = walk.next(tree, probe); at >= 0; at = advance(tree, probe, at)) {
    if (!walk.reaches(tree, probe, at)) continue;
    if (isCovered(tree, probe, at)) takeAll(tree, at, hits);
    else gatherGroups(tree, at, probe, hits);
  }
}

function offerGroup(tree: Tree, at: number, group: number, best: Neighbours): void {
  const { layout } = tree;
  const { i32, f64 } = tree.segment;
  const keys = keysAt(layout, at);
  const points = pointsAt(layout, i32, at);
  const from = groupStart(layout, i32, at, group);
  const to = groupStart(layout, i32, at, group + 1);
  if (layout.dimensions !== 2 || best.geographic) {
    for (let slot = from; slot < to; slot++) {
      const rank = rankOf(best, f64, points + slot * layout.dimensions);
      if (rank <= best.bound) best.offer(f64[keys + slot], rank);
    }
    return;
  }
  const x = best.center[0];
  const y = best.center[1];
  for (let slot = from; slot < to; slot++) {
    const dx = f64[points + 2 * slot] - x;
    const dy = f64[points + 2 * slot + 1] - y;
    const rank = dx * dx + dy * dy;
    if (rank <= best.bound) best.offer(f64[keys + slot], rank);
  }
}

export function nearest(tree: Tree, best: Neighbours): void {
  walk.start(tree);
  for (let at = walk.next(tree, best); at >= 0; at = advance(tree, best, at)) {
    if (!walk.reaches(tree, best, at)) continue;
    // The centre's own group goes first, as it does most to shrink the bound.
    const home = groupOf(tree, at, best.center);
    offerGroup(tree, at, home, best);
    walk.tighten(best);
    for (let groups = groupsMeeting(tree, at, walk.reach) & ~(1 << home); groups !== 0; groups &= groups - 1) {
      offerGroup(tree, at, lowestBit(groups), best);
    }
  }
}
