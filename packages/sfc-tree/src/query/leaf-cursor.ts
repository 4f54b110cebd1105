import { meets } from '@quoin/core/kit';
import { Position } from '../curves/numbering.js';
import { Fence, Word } from '../page/layout.js';
import type { Tree } from '../page/tree.js';

export const NO_LEAF = -1;

/** Steps through the leaves that have a cell of a window, in key order. */
class LeafCursor {
  private readonly cells = new Int32Array(4);
  private readonly clipped = new Float64Array(4);
  private readonly position = new Position();

  /** The address of the first leaf. */
  first(tree: Tree, window: Float64Array): number {
    const { cells, position } = this;
    const { segment } = tree;
    // The curve has nothing to say about a lone leaf.
    if (tree.top === 0 && segment.i32[segment.pager.read(tree.root) + Word.Right] === 0) return segment.read(tree.root);
    if (!this.aim(tree, window)) return NO_LEAF;
    position.key = 0;
    position.id = 0;
    tree.curve.advance(cells, position);
    tree.descend(position, 0, false);
    return tree.at;
  }

  /** Sets the cells, also for a window that has shrunk since `first`. Returns whether any can hold a point. */
  aim(tree: Tree, window: Float64Array): boolean {
    if (!tree.outer.clip(window, this.clipped)) return false;
    tree.grid.cells(this.clipped, this.cells);
    return true;
  }

  /** The curve gives the window's first key beyond the leaf at `at`, so the window's ranges are never listed. */
  next(tree: Tree, at: number, window: Float64Array): number {
    const { cells, position } = this;
    const { segment } = tree;
    if (segment.i32[at + Word.Right] === 0) return NO_LEAF;
    const high = segment.f64[(at >> 1) + Fence.HighKey];
    position.key = high;
    // Cells next to the window may hold any number of leaves, so the cursor turns exact once it has strayed there.
    const strayed = !meets(2, window, 0, segment.f64, (at >> 1) + Fence.Box);
    if (!tree.curve.advance(cells, position, strayed)) return NO_LEAF;
    if (position.key === high) return segment.read(segment.i32[at + Word.Right]);
    tree.resume(position);
    return tree.at;
  }
}

/** No search runs inside another, so all share one. */
export const leafCursor = /* @__PURE__ */ new LeafCursor();
