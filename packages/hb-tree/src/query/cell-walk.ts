import { type Granules, nextUp } from '@quoin/core/kit';
import { type Cell, narrow, pointCell, wholeSpace } from '../page/cell.js';
import { Head, Link, Node } from '../page/layout.js';
import type { Tree } from '../page/tree.js';
import { schedulePosting } from '../restructure/post.js';

/** Told of a kd-leaf, with its cell cut down to the way that led there. */
type LeafVisitor = (cell: Cell, level: number, side: boolean) => void;

/** Visits the kd-leaves that meet a window, in the levels from `lowest` up. */
function eachLeaf(tree: Tree, window: ArrayLike<number>, lowest: number, visit: LeafVisitor): void {
  const { segment } = tree;
  const { dimensions, pageWords } = tree.layout;
  const pages: [number, number, Cell][] = [[tree.root, tree.height - 1, wholeSpace(dimensions)]];
  for (const [page, level, box] of pages) {
    const at = level === 0 ? segment.read(page) : segment.route(page);
    const { i32, f64 } = segment;
    const links: [number, Cell][] = [[i32[at + Head.Root], box]];
    for (let next = links.pop(); next !== undefined; next = links.pop()) {
      let [link, cell] = next;
      while (link < 0) {
        const node = at + pageWords + link;
        const axis = i32[node + Node.Info] & Node.AxisMask;
        const value = f64[node >> 1];
        const low = window[axis] < value && cell[axis] < value;
        const high = window[dimensions + axis] >= value && cell[dimensions + axis] > value;
        if (low && high) links.push([i32[node + Node.High], narrow(cell.slice(), axis, value, true)]);
        narrow(cell, axis, value, !low);
        link = i32[node + Node.Low + +!low];
      }
      const side = (link & Link.KindMask) !== Link.Child;
      visit(cell, level, side);
      if (side || level > lowest) pages.push([link >> Link.Shift, side ? level : level - 1, cell]);
    }
  }
}

/** Schedules the postings that a search of the window has found missing. */
export function scheduleRepairs(tree: Tree, window: Float64Array): void {
  const copy = Array.from(window);
  tree.segment.defer(() =>
    eachLeaf(tree, copy, 0, (cell, level, side) => {
      if (side) schedulePosting(tree, level, pointCell(cell, 0, tree.layout.dimensions));
    }),
  );
}

/**
 * Names the cells of data pages that a box meets, as the parents of those pages see them. On an axis where a cell is
 * unbounded, the box's own extent takes its place: otherwise the outermost pages would tie distant transactions
 * together.
 */
export function nameGranules(tree: Tree, box: Float64Array, granules: Granules): void {
  const { dimensions } = tree.layout;
  if (tree.height === 1) {
    granules.add(box);
    return;
  }
  eachLeaf(tree, box, 1, (cell, level, side) => {
    if (side || level > 1) return;
    const granule = cell.slice();
    for (let axis = 0; axis < dimensions; axis++) {
      const max = dimensions + axis;
      // Locks are closed, so the high face steps back in order not to touch the next cell.
      if (cell[max] < Infinity) granule[max] = -nextUp(-cell[max]);
      if (cell[axis] > -Infinity && cell[max] < Infinity) continue;
      granule[axis] = Math.max(granule[axis], box[axis]);
      granule[max] = Math.min(granule[max], box[max]);
    }
    granules.add(granule);
  });
}
