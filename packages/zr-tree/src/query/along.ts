import { nextUp } from '@quoin/core/kit';
import type { Forest } from '../page/forest.js';
import { childAt, childBoxAt, childrenMeeting, met } from '../page/index-page.js';
import { Leaf } from '../page/layout.js';
import { entryAt, keyOf } from '../page/leaf.js';

const MISS = -1;

/** A straight piece of line, both ends included. */
export class Stroke {
  readonly bounds: Float64Array;
  private readonly from: Float64Array;
  private readonly step: Float64Array;

  constructor(from: Float64Array, to: Float64Array) {
    this.from = from;
    this.step = to.map((end, axis) => end - from[axis]);
    this.bounds = Float64Array.of(...from.map((x, i) => Math.min(x, to[i])), ...from.map((x, i) => Math.max(x, to[i])));
  }

  /**
   * The share of the way at which it enters a box, or `MISS`. The box of a page is taken `widely`, up to the cut that it
   * stops just short of, because a line also passes between neighbouring doubles.
   */
  entry(f64: Float64Array, box: number, widely: boolean): number {
    const { from, step, bounds } = this;
    const d = from.length;
    let enter = 0;
    let leave = 1;
    for (let axis = 0; axis < d; axis++) {
      const min = f64[box + axis];
      const max = widely ? nextUp(f64[box + d + axis]) : f64[box + d + axis];
      if (min > bounds[d + axis] || max < bounds[axis]) return MISS;
      if (step[axis] === 0) continue;
      const atMin = (min - from[axis]) / step[axis];
      const atMax = (max - from[axis]) / step[axis];
      enter = Math.max(enter, Math.min(atMin, atMax));
      leave = Math.min(leave, Math.max(atMin, atMax));
    }
    return enter <= leave ? enter : MISS;
  }
}

/** The key of each object that a stroke hits, with the share of the way at which it does. */
export function along(forest: Forest, stroke: Stroke): Map<number, number> {
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  const hit = new Map<number, number>();
  const visitLeaf = (head: number): void => {
    for (let page = head; page !== 0; ) {
      const at = segment.read(page);
      for (let slot = 0; slot < i32[at + Leaf.Count]; slot++) {
        const share = stroke.entry(f64, entryAt(layout, at, slot), false);
        if (share !== MISS) hit.set(keyOf(layout, i32, at, slot), share);
      }
      page = i32[at + Leaf.Next];
    }
  };
  const crossedChildren = (page: number): number[] => {
    const at = segment.route(page);
    const slots = Array.from(met.subarray(0, childrenMeeting(layout, i32, f64, at, stroke.bounds)));
    const crossed = slots.filter((slot) => stroke.entry(f64, childBoxAt(layout, at, slot), true) !== MISS);
    return crossed.map((slot) => i32[childAt(at, slot)]);
  };
  for (let layer = 0; layer < forest.layers; layer++) {
    let pages = [forest.root(layer)];
    for (let level = forest.height(layer) - 1; level > 0; level--) pages = pages.flatMap(crossedChildren);
    pages.forEach(visitLeaf);
  }
  return hit;
}
