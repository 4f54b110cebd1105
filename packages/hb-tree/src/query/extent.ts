import { clearBox, PageSet } from '@quoin/core/kit';
import { EXTENT, Head, Link, Node } from '../page/layout.js';
import { pointsAt } from '../page/records.js';
import type { Tree } from '../page/tree.js';

/** A link of a page, and the most that a coordinate behind it can be, counted in the direction of the search. */
type Branch = [page: number, level: number, link: number | undefined, most: number];

/** Grows a box to hold the first `count` records of a page. */
function encloseRecords({ segment: { i32, f64 }, layout }: Tree, at: number, count: number, out: Float64Array): void {
  const { dimensions } = layout;
  const points = pointsAt(layout, i32, at);
  for (let axis = 0; axis < dimensions; axis++) {
    for (let i = points + axis; i < points + count * dimensions; i += dimensions) {
      if (f64[i] < out[axis]) out[axis] = f64[i];
      if (f64[i] > out[dimensions + axis]) out[dimensions + axis] = f64[i];
    }
  }
}

/** Moves one side of a box out to the farthest record, visiting only the cells that reach beyond it. */
function pushSide(tree: Tree, axis: number, high: boolean, out: Float64Array): void {
  const { segment, layout } = tree;
  const { i32, f64 } = segment;
  const sign = high ? 1 : -1;
  const side = high ? layout.dimensions + axis : axis;
  const seen = new PageSet();
  const stack: Branch[] = [[tree.root, tree.height - 1, undefined, Infinity]];
  for (let next = stack.pop(); next !== undefined; next = stack.pop()) {
    const [page, level, start, most] = next;
    if (most <= sign * out[side] || (start === undefined && !seen.add(page))) continue;
    const at = start === undefined ? segment.read(page) : segment.pager.read(page);
    let link = start ?? (level === 0 && i32[at + Head.Unposted] === 0 ? 0 : i32[at + Head.Root]);
    while (link < 0) {
      const node = at + layout.pageWords + link;
      const across = (i32[node + Node.Info] & Node.AxisMask) === axis;
      stack.push([page, level, i32[node + Node.High - +high], across ? Math.min(most, sign * f64[node >> 1]) : most]);
      link = i32[node + Node.Low + +high];
    }
    if ((link & Link.KindMask) === Link.Posted) continue;
    if (link !== 0) {
      // Several kd-leaves may lead to the page, and it is searched once for them all.
      stack.push([link >> Link.Shift, (link & Link.KindMask) === Link.Child ? level - 1 : level, undefined, Infinity]);
      continue;
    }
    const reach = axis < layout.boxed ? sign * f64[(at >> 1) + EXTENT + (high ? layout.boxed : 0) + axis] : Infinity;
    if (reach > sign * out[side]) encloseRecords(tree, at, i32[at + Head.Count], out);
    if (i32[at + Head.Next] !== 0) encloseRecords(tree, segment.read(i32[at + Head.Next]), 1, out);
  }
}

/** Writes the exact box around all records. */
export function measureExtent(tree: Tree, out: Float64Array): void {
  const { dimensions } = tree.layout;
  clearBox(dimensions, out, 0);
  for (let side = 0; side < 2 * dimensions; side++) pushSide(tree, side % dimensions, side >= dimensions, out);
}
