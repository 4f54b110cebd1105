import type { Neighbours } from '@quoin/core/kit';
import { EXTENT, Group, Head, OVERFLOW } from '../page/layout.js';
import { groupStart, keysAt, pointsAt } from '../page/records.js';
import type { Tree } from '../page/tree.js';
import { distanceWalk, floorOf, rankOf } from './distance-walk.js';

const pageExtent = /* @__PURE__ */ new Float64Array(64);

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

/**
 * Offers the groups under a node of the table. The nearer ones go first, as they do most to shrink the bound. `extent`
 * is that of the page, cut down to those groups.
 */
function offerGroups(tree: Tree, at: number, node: number, extent: Float64Array, best: Neighbours): void {
  const { groups, table, dimensions } = tree.layout;
  if (node >= groups) {
    offerGroup(tree, at, node - groups, best);
    return;
  }
  const { i32, f64 } = tree.segment;
  const cut = at + table + node * Group.Words;
  const axis = i32[cut + Group.Axis];
  const value = f64[cut >> 1];
  const high = +(best.center[axis] >= value);
  offerGroups(tree, at, 2 * node + high, extent, best);
  // Records that have come and gone since the table was made may leave a cut outside the extent.
  if (high ? value <= extent[axis] : value > extent[dimensions + axis]) return;
  const face = axis + high * dimensions;
  const former = extent[face];
  extent[face] = high ? Math.min(former, value) : Math.max(former, value);
  if (floorOf(best, extent, 0, dimensions) <= best.bound) offerGroups(tree, at, 2 * node + 1 - high, extent, best);
  extent[face] = former;
}

/** The greatest key that could win a tie at a rank, as far as keys tell. */
const lastKeyAt = (best: Neighbours, rank: number): number =>
  best.ordersByKey && !best.wants(rank, Infinity) ? best.keys[0] : Infinity;

function offerAllBut(tree: Tree, at: number, except: number, rank: number, best: Neighbours): void {
  const { i32, f64 } = tree.segment;
  const keys = keysAt(tree.layout, at);
  let last = lastKeyAt(best, rank);
  for (let slot = 0, count = i32[at + Head.Count]; slot < count; slot++) {
    if (f64[keys + slot] > last || slot === except) continue;
    best.offer(f64[keys + slot], rank);
    last = lastKeyAt(best, rank);
  }
}

/**
 * All records of an overflow chain are equally near, so their ids decide. The first id of each page is offered, and
 * then the others of the fewer than k pages whose first id is still among the neighbours.
 */
function offerChain(tree: Tree, head: number, best: Neighbours): void {
  const { segment, layout } = tree;
  const { i32, f64 } = segment;
  const rank = rankOf(best, f64, pointsAt(layout, i32, head));
  const pages: number[] = [];
  const firstKeys: number[] = [];
  offerAllBut(tree, head, -1, rank, best);
  for (let page = i32[head + Head.Next]; page !== 0; ) {
    const at = segment.read(page);
    const slot = i32[at + Head.FirstSlot] - 1;
    tree.dataPageReads++;
    tree.recordsRead += i32[at + Head.Count];
    if (slot < 0) {
      offerAllBut(tree, at, -1, rank, best);
    } else {
      pages.push(page);
      firstKeys.push(f64[keysAt(layout, at) + slot]);
    }
    page = i32[at + Head.Next];
  }
  // The oldest pages come last in the chain, and tend to have the first ids.
  for (let i = pages.length - 1; i >= 0; i--) best.offer(firstKeys[i], rank);
  for (let i = pages.length - 1; i >= 0; i--) {
    if (!best.wants(rank, firstKeys[i])) continue;
    const at = segment.pager.read(pages[i]);
    offerAllBut(tree, at, i32[at + Head.FirstSlot] - 1, rank, best);
  }
}

export function nearest(tree: Tree, best: Neighbours): void {
  const { i32, f64 } = tree.segment;
  const { boxed, dimensions } = tree.layout;
  distanceWalk.start(tree);
  distanceWalk.homeFirst(tree, best);
  for (let at = distanceWalk.next(tree, best); at >= 0; at = distanceWalk.next(tree, best)) {
    if (i32[at + Head.Level] === OVERFLOW) {
      distanceWalk.leaveChain();
      offerChain(tree, at, best);
      continue;
    }
    for (let axis = 0; axis < dimensions; axis++) {
      pageExtent[axis] = axis < boxed ? f64[(at >> 1) + EXTENT + axis] : -Infinity;
      pageExtent[dimensions + axis] = axis < boxed ? f64[(at >> 1) + EXTENT + boxed + axis] : Infinity;
    }
    offerGroups(tree, at, 1, pageExtent, best);
  }
}
