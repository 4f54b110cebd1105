import { type Hits, nextDown, nextUp, type Probe } from '@quoin/core/kit';
import { EXTENT } from '../page/layout.js';
import { groupStart, groupsMeeting, keysAt, lowestBit, pointsAt } from '../page/records.js';
import type { Tree } from '../page/tree.js';
import { distanceWalk, rankOf } from './distance-walk.js';
import { Overlap, takeAll } from './window.js';
import { windowWalk } from './window-walk.js';

/** A probe on the plane. */
class Circle {
  x = 0.5;
  y = 0.5;
  /** The greatest squared distance whose root is at most the radius, so that no root need be taken. */
  limit = 0.5;
  readonly square = new Float64Array(4);

  aim(probe: Probe): void {
    const { radius } = probe;
    let limit = radius * radius;
    while (Math.sqrt(limit) > radius) limit = nextDown(limit);
    while (limit < Infinity && Math.sqrt(nextUp(limit)) <= radius) limit = nextUp(limit);
    this.x = probe.center[0];
    this.y = probe.center[1];
    this.limit = limit;
    probe.window(this.square);
  }

  /** How many of the points in the box at `f64[box]` it holds. */
  overlap(f64: Float64Array, box: number): Overlap {
    const { x, y, limit } = this;
    const west = f64[box] - x;
    const south = f64[box + 1] - y;
    const east = x - f64[box + 2];
    const north = y - f64[box + 3];
    const nearX = Math.max(west, east, 0);
    const nearY = Math.max(south, north, 0);
    if (nearX * nearX + nearY * nearY > limit) return Overlap.None;
    const farX = Math.min(west, east);
    const farY = Math.min(south, north);
    return farX * farX + farY * farY <= limit ? Overlap.All : Overlap.Some;
  }
}

/** No search runs inside another, so all share one. */
const sharedCircle = /* @__PURE__ */ new Circle();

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

function gatherPlane(tree: Tree, at: number, from: number, to: number, circle: Circle, hits: Hits): void {
  const { i32, f64 } = tree.segment;
  const keys = keysAt(tree.layout, at);
  const out = hits.reserve(to - from);
  const { x, y, limit } = circle;
  let found = hits.count | 0;
  let point = (pointsAt(tree.layout, i32, at) + 2 * from) | 0;
  let key = (keys + from) | 0;
  const end = (keys + to) | 0;
  // Three at a time, because V8 repeats its checks of both arrays on every turn of a loop.
  for (; key < end - 2; key = (key + 3) | 0, point = (point + 6) | 0) {
    let dx = f64[point] - x;
    let dy = f64[(point + 1) | 0] - y;
    out[found] = f64[key];
    found = (found + +(dx * dx + dy * dy <= limit)) | 0;
    dx = f64[(point + 2) | 0] - x;
    dy = f64[(point + 3) | 0] - y;
    out[found] = f64[(key + 1) | 0];
    found = (found + +(dx * dx + dy * dy <= limit)) | 0;
    dx = f64[(point + 4) | 0] - x;
    dy = f64[(point + 5) | 0] - y;
    out[found] = f64[(key + 2) | 0];
    found = (found + +(dx * dx + dy * dy <= limit)) | 0;
  }
  for (; key < end; key++, point = (point + 2) | 0) {
    const dx = f64[point] - x;
    const dy = f64[(point + 1) | 0] - y;
    out[found] = f64[key];
    found = (found + +(dx * dx + dy * dy <= limit)) | 0;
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

/** Scans each run of groups that meets `reach`: with the circle if there is one, and otherwise with the probe. */
function gatherGroups(tree: Tree, at: number, probe: Probe, reach: Float64Array, hits: Hits, circle?: Circle): void {
  const { layout } = tree;
  const { i32 } = tree.segment;
  for (let groups = groupsMeeting(tree, at, reach); groups !== 0; ) {
    const carried = groups + (groups & -groups);
    const from = groupStart(layout, i32, at, lowestBit(groups));
    const to = groupStart(layout, i32, at, lowestBit(carried));
    if (circle !== undefined) gatherPlane(tree, at, from, to, circle, hits);
    else gather(tree, at, from, to, probe, hits);
    groups &= carried;
  }
}

/** A circle fills most of its square, so the pages of the square are found with less work than those of the circle. */
function withinCircle(tree: Tree, probe: Probe, circle: Circle, hits: Hits): void {
  const { square } = circle;
  circle.aim(probe);
  windowWalk.start(tree, square);
  for (let at = windowWalk.next(tree, square); at >= 0; at = windowWalk.next(tree, square)) {
    const before = hits.count;
    const overlap = circle.overlap(tree.segment.f64, (at >> 1) + EXTENT);
    if (overlap === Overlap.All) takeAll(tree, at, hits);
    else if (overlap === Overlap.Some) gatherGroups(tree, at, probe, square, hits, circle);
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
  if (probe.dimensions === 2 && !probe.geographic) withinCircle(tree, probe, sharedCircle, hits);
  else withinBall(tree, probe, hits);
}
