import { Position } from '../curves/numbering.js';
import { Fence, Word } from '../page/layout.js';
import type { Tree } from '../page/tree.js';

export const NO_LEAF = -1;

/** Steps through the leaves that have a cell of a window, in key order. */
class LeafCursor {
  private readonly cells = new Int32Array(4);
  private readonly position = new Position();

  /** The address of the first leaf. */
  first(tree: Tree, window: Float64Array): number {
    const { cells, position } = this;
    tree.grid.cells(window, cells);
    position.key = 0;
    position.id = 0;
    tree.curve.advance(cells, position);
    tree.descend(position, 0, false);
    return tree.at;
  }

  /** The curve gives the window's first key beyond the leaf at `at`, so the window's ranges are never listed. */
  next(tree: Tree, at: number): number {
    const { cells, position } = this;
    const { segment } = tree;
    const high = segment.f64[(at >> 1) + Fence.HighKey];
    position.key = high;
    if (!tree.curve.advance(cells, position)) return NO_LEAF;
    if (position.key === high) return segment.read(segment.i32[at + Word.Right]);
    tree.resume(position);
    return tree.at;
  }
}

/** No search runs inside another, so all share one. */
export const leafCursor = /* @__PURE__ */ new LeafCursor();
