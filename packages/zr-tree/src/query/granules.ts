// GLIP's granules, named by extent.

import { boxAt, contains, type Granules, surrounds } from '@quoin/core/kit';
import type { Forest } from '../page/forest.js';
import { childAt, childBoxAt, childrenMeeting } from '../page/index-page.js';
import { Index, Layer, Limit } from '../page/layout.js';
import { boundsOfPage } from '../restructure/repair-index.js';

/** A leaf that spans more of its tree than this, on any axis, would make distant work conflict. */
const MAX_GRANULE_SHARE = 1 / 16;

const met = /* @__PURE__ */ new Int32Array(Limit.Slots);

/**
 * Names the leaf granule of each leaf that a box meets, and the box itself for what they leave uncovered: its part of
 * the external granules, of wide leaves and of the overlapping layer.
 */
export function nameGranules(forest: Forest, box: Float64Array, granules: Granules): void {
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  const d = layout.dimensions;
  let covered = false;
  if (forest.height(Layer.Disjoint) > 1) {
    const pages = [forest.root(Layer.Disjoint)];
    const tree = boundsOfPage(forest, pages[0]);
    for (const page of pages) {
      const at = segment.route(page);
      for (let i = childrenMeeting(layout, i32, f64, at, box, met) - 1; i >= 0; i--) {
        const extent = childBoxAt(layout, at, met[i]);
        // The box itself stands for every granule that it surrounds.
        if (surrounds(d, box, 0, f64, extent)) continue;
        if (i32[at + Index.Level] > 1) {
          pages.push(i32[childAt(at, met[i])]);
        } else if (isNarrow(d, f64, extent, tree)) {
          granules.add(boxAt(d, f64, extent));
          covered ||= contains(d, f64, extent, box, 0);
        }
      }
    }
  }
  if (!covered) granules.add(box);
}

function isNarrow(d: number, f64: Float64Array, leaf: number, tree: Float64Array): boolean {
  for (let axis = 0; axis < d; axis++) {
    if (f64[leaf + d + axis] - f64[leaf + axis] > MAX_GRANULE_SHARE * (tree[d + axis] - tree[axis])) return false;
  }
  return true;
}
