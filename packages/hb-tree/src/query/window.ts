import { Hits } from '@quoin/core/kit';
import { EXTENT, Head } from '../page/layout.js';
import { groupStart, groupsMeeting, keysAt, lowestBit, pointsAt } from '../page/records.js';
import type { Tree } from '../page/tree.js';
import { windowWalk as walk } from './window-walk.js';

const counted = /* @__PURE__ */ new Hits();

const enum Overlap {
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
  const out = hits.reserve(count);
  const first = hits.count;
  for (let slot = 0; slot < count; slot++) out[first + slot] = f64[keys + slot];
  hits.count = first + count;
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
  for (let key = (keys + from) | 0, end = (keys + to) | 0; key < end; key++, point = (point + 2) | 0) {
    const x = f64[point];
    const y = f64[(point + 1) | 0];
    out[found] = f64[key];
    found = (found + (+(x >= minX) & +(x <= maxX) & +(y >= minY) & +(y <= maxY))) | 0;
  }
  hits.count = found;
}

function scanSpace(tree: Tree, at: number, from: number, to: number, window: Float64Array, hits: Hits): void {
  const { i32, f64 } = tree.segment;
  const { dimensions } = tree.layout;
  const keys = keysAt(tree.layout, at);
  const points = pointsAt(tree.layout, i32, at);
  const out = hits.reserve(to - from);
  for (let slot = from; slot < to; slot++) {
    const point = points + slot * dimensions;
    let axis = 0;
    while (axis < dimensions && f64[point + axis] >= window[axis] && f64[point + axis] <= window[dimensions + axis])
      axis++;
    if (axis === dimensions) out[hits.count++] = f64[keys + slot];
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

export function search(tree: Tree, window: Float64Array, hits: Hits): void {
  walk.start(tree);
  for (let at = walk.next(tree, window); at >= 0; at = walk.next(tree, window)) {
    const extent = overlap(tree, at, window);
    if (extent === Overlap.All) takeAll(tree, at, hits);
    else scan(tree, at, extent, window, hits);
  }
}

export function count(tree: Tree, window: Float64Array, limit: number): number {
  let total = 0;
  walk.start(tree);
  while (total < limit) {
    const at = walk.next(tree, window);
    if (at < 0) break;
    const extent = overlap(tree, at, window);
    counted.count = 0;
    if (extent !== Overlap.All) scan(tree, at, extent, window, counted);
    total += extent === Overlap.All ? tree.segment.i32[at + Head.Count] : counted.count;
  }
  return total;
}
