import { enclose } from '@quoin/core/kit';
import type { Forest } from '../page/forest.js';
import { childAt, childBoxAt } from '../page/index-page.js';
import { Index, Layer, Leaf } from '../page/layout.js';
import { entryAt, frameOf } from '../page/leaf.js';

/** Grows a box to hold every object of a forest. */
export function addExtent(forest: Forest, out: Float64Array): void {
  const { segment, layout } = forest;
  const overlapping = forest.root(Layer.Overlapping);
  if (overlapping !== 0) enclose(layout.dimensions, out, 0, segment.f64, frameOf(segment.read(overlapping)));
  const root = forest.root(Layer.Disjoint);
  for (let side = 0; root !== 0 && side < layout.width; side++)
    reach(forest, root, forest.height(Layer.Disjoint) - 1, side, out);
}

/** Moves one side of `out` as far as the objects below a page go. Boxes may be too large, so only entries count. */
function reach(forest: Forest, page: number, level: number, side: number, out: Float64Array): void {
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  const outward = side < layout.dimensions ? -1 : 1;
  if (level === 0) {
    const at = segment.read(page);
    for (let slot = i32[at + Leaf.Count] - 1; slot >= 0; slot--) {
      const value = f64[entryAt(layout, at, slot) + side];
      if (outward * value > outward * out[side]) out[side] = value;
    }
    return;
  }
  // The children are taken from the outermost on, for as long as they could go further.
  for (let last = Infinity, lastSlot = -1; ; ) {
    const at = segment.route(page);
    let farthest = outward * out[side];
    let chosen = -1;
    for (let slot = 0; slot < i32[at + Index.Count]; slot++) {
      const value = outward * f64[childBoxAt(layout, at, slot) + side];
      if (value <= farthest || value > last || (value === last && slot <= lastSlot)) continue;
      farthest = value;
      chosen = slot;
    }
    if (chosen < 0) return;
    reach(forest, i32[childAt(at, chosen)], level - 1, side, out);
    last = farthest;
    lastSlot = chosen;
  }
}
