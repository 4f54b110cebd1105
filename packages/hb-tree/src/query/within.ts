import type { Hits, Probe } from '@quoin/core/kit';
import { EXTENT } from '../page/layout.js';
import { groupStart, groupsMeeting, keysAt, lowestBit, pointsAt } from '../page/records.js';
import type { Tree } from '../page/tree.js';
import { distanceWalk, floorOf, rankOf } from './distance-walk.js';
import { takeAll } from './window.js';
import { windowWalk } from './window-walk.js';

const square = /* @__PURE__ */ new Float64Array(4);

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
  const { radius } = probe;
  const x = probe.center[0];
  const y = probe.center[1];
  let found = hits.count | 0;
  let point = (pointsAt(tree.layout, i32, at) + 2 * from) | 0;
  for (let key = (keys + from) | 0, end = (keys + to) | 0; key < end; key++, point = (point + 2) | 0) {
    const dx = f64[point] - x;
    const dy = f64[(point + 1) | 0] - y;
    out[found] = f64[key];
    found = (found + +(Math.sqrt(dx * dx + dy * dy) <= radius)) | 0;
  }
  hits.count = found;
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

function gatherGroups(tree: Tree, at: number, probe: Probe, reach: Float64Array, hits: Hits): void {
  const { layout } = tree;
  const { i32 } = tree.segment;
  for (let groups = groupsMeeting(tree, at, reach); groups !== 0; ) {
    const carried = groups + (groups & -groups);
    const from = groupStart(layout, i32, at, lowestBit(groups));
    const to = groupStart(layout, i32, at, lowestBit(carried));
    if (layout.dimensions === 2 && !probe.geographic) gatherPlane(tree, at, from, to, probe, hits);
    else gather(tree, at, from, to, probe, hits);
    groups &= carried;
  }
}

/** A circle fills most of its square, so the pages of the square are found with less work than those of the circle. */
function withinCircle(tree: Tree, probe: Probe, hits: Hits): void {
  probe.window(square);
  windowWalk.start(tree, square);
  for (let at = windowWalk.next(tree, square); at >= 0; at = windowWalk.next(tree, square)) {
    const before = hits.count;
    if (floorOf(probe, tree.segment.f64, (at >> 1) + EXTENT, 2) <= probe.bound) {
      if (isCovered(tree, probe, at)) takeAll(tree, at, hits);
      else gatherGroups(tree, at, probe, square, hits);
    }
    if (hits.count === before) windowWalk.giveUp(tree, at);
  }
}

function withinBall(tree: Tree, probe: Probe, hits: Hits): void {
  distanceWalk.start(tree);
  for (let at = distanceWalk.next(tree, probe); at >= 0; at = distanceWalk.next(tree, probe)) {
    if (isCovered(tree, probe, at)) takeAll(tree, at, hits);
    else gatherGroups(tree, at, probe, distanceWalk.reach, hits);
  }
}

export function within(tree: Tree, probe: Probe, hits: Hits): void {
  if (probe.dimensions === 2 && !probe.geographic) withinCircle(tree, probe, hits);
  else withinBall(tree, probe, hits);
}
