import { clearBox, enclose, everywhere, meets, nextDown, nextUp } from '@quoin/core/kit';
import { Fence } from '../page/layout.js';
import { measureLeaf } from '../page/signature.js';
import type { Tree } from '../page/tree.js';
import { leafCursor as leaves, NO_LEAF } from './leaf-cursor.js';

/** Writes the exact box around all entries. For each side it searches the space beyond the box so far. */
export function measureExtent(tree: Tree, out: Float64Array): void {
  const leaf = new Float64Array(4);
  clearBox(2, out, 0);
  for (let side = 0; side < 4; side++) {
    const beyond = everywhere(2);
    const retreat = (): void => {
      if (Number.isFinite(out[side])) beyond[side ^ 2] = side < 2 ? nextDown(out[side]) : nextUp(out[side]);
    };
    retreat();
    for (let at = leaves.first(tree, beyond); at !== NO_LEAF; at = leaves.next(tree, at, beyond)) {
      if (!meets(2, beyond, 0, tree.segment.f64, (at >> 1) + Fence.Box)) continue;
      measureLeaf(tree, at, leaf, 0);
      enclose(2, out, 0, leaf, 0);
      retreat();
      if (!leaves.aim(tree, beyond)) break;
    }
  }
}
