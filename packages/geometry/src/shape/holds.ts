import { side } from '../segments.js';
import { type EdgeTree, Node, Tag } from './edge-tree.js';

/** The greatest longitude below 180. */
const BEFORE_ANTIMERIDIAN = 180 - 2 ** -45;

/** In place of a part to leave out. */
export const enum Without {
  Nothing = -2,
  /** Lines and points, which are also left out along with any part. */
  Lines = -1,
}

/**
 * Whether a point lies on an edge, or a ray from it to the north crosses the edges of some polygon an odd number of
 * times. A ray along a meridian needs no edges to close a ring over a pole.
 */
export function treeHolds(tree: EdgeTree, x: number, y: number, without: number): boolean {
  // A vertex on the ray counts as west of it, except at 180, where the map has nothing to the east.
  const ray = x === 180 ? BEFORE_ANTIMERIDIAN : x;
  let inside = false;
  let part = 0;
  for (let node = 0; node < tree.length; ) {
    const end = tree[node + Node.End] | 0;
    if (x < tree[node + Node.West] || x > tree[node + Node.East] || y > tree[node + Node.North]) {
      node = end;
      continue;
    }
    const tag = tree[node + Node.Tag] | 0;
    const first = node + Node.Body;
    const above = y < tree[node + Node.South];
    node = tag === Tag.Edges || (tag === Tag.Parts && !above) ? first : end;
    if (tag < 0) continue;
    if (tag >> Tag.Bits !== part && inside) return true;
    part = tag >> Tag.Bits;
    const area = (tag & Tag.Area) !== 0;
    if (without !== Without.Nothing && (!area || part === without)) continue;
    if (above) {
      if (area && tree[first] <= ray !== tree[end - 2] <= ray) inside = !inside;
      continue;
    }
    for (let at = first, last = end - 2, bx = tree[at]; at < last; at = (at + 2) | 0) {
      const ax = bx;
      bx = tree[(at + 2) | 0];
      // The product settles nearly every edge with one branch. It can underflow, so the comparisons follow.
      if ((ax - x) * (bx - x) > 0 || (x < ax && x < bx) || (x > ax && x > bx)) continue;
      const ay = tree[at + 1];
      const by = tree[at + 3];
      if (y > ay && y > by) continue;
      let crossed = y < ay && y < by;
      if (!crossed) {
        const turn = side(ax, ay, bx, by, x, y);
        if (turn === 0) return true;
        crossed = turn < 0 === bx > ax;
      }
      if (crossed && area && ax <= ray !== bx <= ray) inside = !inside;
    }
  }
  return inside;
}
