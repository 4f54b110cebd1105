import { Hits } from '@quoin/core/kit';
import { EXTENT, Head } from '../page/layout.js';
import { groupStart, groupsMeeting, keysAt, lowestBit, pointsAt } from '../page/records.js';
import type { Tree } from '../page/tree.js';
import { windowWalk as walk } from './window-walk.js';

const counted = /* @__PURE__ */ new Hits();

export const enum Overlap {
  None,
  Some,
  All,
}

/** How many of a page's records a window holds, as far as their extent tells. */
function overlap(tree: Tree, at: number, window: Float64Array): Overlap {
  const { f64 } = tree.segment;
  const { boxed, dimensions } = tree.layout;
  const extent = (at >> 1) + EXTENT;
  let meets = 1;
  let covers = +(boxed === dimensions);
  for (let axis = 0; axis < boxed; axis++) {
    const min = f64[extent + axis];
    const max = f64[extent + boxed + axis];
    meets &= +(min <= window[dimensions + axis]) & +(max >= window[axis]);
    covers &= +(min >= window[axis]) & +(max <= window[dimensions + axis]);
  }
  return meets + (meets & covers);
}

/** Adds the keys of all a page's records. */
export function takeAll(tree: Tree, at: number, hits: Hits): void {
  const { i32, f64 } = tree.segment;
  const count = i32[at + Head.Count];
  const keys = keysAt(tree.layout, at);
  hits.reserve(count).set(f64.subarray(keys, keys + count), hits.count);
  hits.count += count;
}

function scanPlane(tree: Tree, at: number, from: number, to: number, window: Float64Array, hits: Hits): void {
  const { i32, f64 } = tree.segment;
  const keys = keysAt(tree.layout, at);
  const out = hits.reserve(to - from);
  const minX = window[0];
  const minY = window[1];
  const maxX = window[2];
  const maxY = window[3];
  let found = hits.count | 0;
  let point = (pointsAt(tree.layout, i32, at) + 2 * from) | 0;
  let key = (keys + from) | 0;
  const end = (keys + to) | 0;
  // Three at a time, because V8 repeats its checks of both arrays on every turn of a loop.
  for (; key < end - 2; key = (key + 3) | 0, point = (point + 6) | 0) {
    let x = f64[point];
    let y = f64[(point + 1) | 0];
    out[found] = f64[key];
    found = (found + (+(x >= minX) & +(x <= maxX) & +(y >= minY) & +(y <= maxY))) | 0;
    x = f64[(point + 2) | 0];
    y = f64[(point + 3) | 0];
    out[found] = f64[(key + 1) | 0];
    found = (found + (+(x >= minX) & +(x <= maxX) & +(y >= minY) & +(y <= maxY))) | 0;
    x = f64[(point + 4) | 0];
    y = f64[(point + 5) | 0];
    out[found] = f64[(key + 2) | 0];
    found = (found + (+(x >= minX) & +(x <= maxX) & +(y >= minY) & +(y <= maxY))) | 0;
  }
  for (; key < end; key++, point = (point + 2) | 0) {
    const x = f64[point];
    const y = f64[(point + 1) | 0];
    out[found] = f64[key];
    found = (found + (+(x >= minX) & +(x <= maxX) & +(y >= minY) & +(y <= maxY))) | 0;
  }
  hits.count = found;
}

function holdsPoint(window: Float64Array, dimensions: number, f64: Float64Array, point: number): boolean {
  for (let axis = 0; axis < dimensions; axis++) {
    if (f64[point + axis] < window[axis] || f64[point + axis] > window[dimensions + axis]) return false;
  }
  return true;
}

function scanSpace(tree: Tree, at: number, from: number, to: number, window: Float64Array, hits: Hits): void {
  const { i32, f64 } = tree.segment;
  const { dimensions } = tree.layout;
  const keys = keysAt(tree.layout, at);
  const points = pointsAt(tree.layout, i32, at);
  const out = hits.reserve(to - from);
  for (let slot = from; slot < to; slot++) {
    if (holdsPoint(window, dimensions, f64, points + slot * dimensions)) out[hits.count++] = f64[keys + slot];
  }
}

/** Adds the matches of a page that the window may not cover, scanning each run of groups that it meets. */
function scan(tree: Tree, at: number, extent: Overlap, window: Float64Array, hits: Hits): void {
  const { layout } = tree;
  const { i32 } = tree.segment;
  const before = hits.count;
  for (let groups = extent === Overlap.None ? 0 : groupsMeeting(tree, at, window); groups !== 0; ) {
    const carried = groups + (groups & -groups);
    const from = groupStart(layout, i32, at, lowestBit(groups));
    const to = groupStart(layout, i32, at, lowestBit(carried));
    if (layout.dimensions === 2) scanPlane(tree, at, from, to, window, hits);
    else scanSpace(tree, at, from, to, window, hits);
    groups &= carried;
  }
  if (hits.count === before) walk.giveUp(tree, at);
}

function countMatches(tree: Tree, at: number, extent: Overlap, window: Float64Array): number {
  counted.count = 0;
  scan(tree, at, extent, window, counted);
  return counted.count;
}

function hasMatch(tree: Tree, at: number, extent: Overlap, window: Float64Array): boolean {
  const { layout } = tree;
  const { i32, f64 } = tree.segment;
  const { dimensions } = layout;
  const points = pointsAt(layout, i32, at);
  for (let groups = extent === Overlap.None ? 0 : groupsMeeting(tree, at, window); groups !== 0; ) {
    // The walk starts at the window's low corner, where the highest groups lie furthest inside.
    const group = 31 - Math.clz32(groups);
    for (
      let slot = groupStart(layout, i32, at, group), to = groupStart(layout, i32, at, group + 1);
      slot < to;
      slot++
    ) {
      if (holdsPoint(window, dimensions, f64, points + slot * dimensions)) return true;
    }
    groups ^= 1 << group;
  }
  walk.giveUp(tree, at);
  return false;
}

export function search(tree: Tree, window: Float64Array, hits: Hits): void {
  walk.start(tree, window);
  for (let at = walk.next(tree, window); at >= 0; at = walk.next(tree, window)) {
    const extent = overlap(tree, at, window);
    if (extent === Overlap.All) takeAll(tree, at, hits);
    else scan(tree, at, extent, window, hits);
  }
}

export function count(tree: Tree, window: Float64Array, limit: number): number {
  let total = 0;
  walk.start(tree, window, limit === 1);
  while (total < limit) {
    const at = walk.next(tree, window);
    if (at < 0) break;
    const extent = overlap(tree, at, window);
    if (extent === Overlap.All) total += tree.segment.i32[at + Head.Count];
    else if (limit === 1) total += +hasMatch(tree, at, extent, window);
    else total += countMatches(tree, at, extent, window);
  }
  return total;
}
