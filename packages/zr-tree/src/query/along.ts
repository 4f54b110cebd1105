import { nextUp } from '@quoin/core/kit';
import type { Forest } from '../page/forest.js';
import { childAt, childBoxAt } from '../page/index-page.js';
import { Index, Layer, Leaf } from '../page/layout.js';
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
  const visit = (page: number, layer: Layer, level: number): void => {
    const at = level === 0 ? segment.read(page) : segment.route(page);
    const indexPage = level > 0 && layer === Layer.Disjoint;
    const crossed: number[] = [];
    for (let slot = 0; slot < i32[at + (indexPage ? Index.Count : Leaf.Count)]; slot++) {
      const share = stroke.entry(f64, (indexPage ? childBoxAt : entryAt)(layout, at, slot), level > 0);
      if (share === MISS) continue;
      const key = indexPage ? i32[childAt(at, slot)] : keyOf(layout, i32, at, slot);
      if (level === 0) hit.set(key, share);
      else crossed.push(key);
    }
    for (const child of crossed) visit(child, layer, level - 1);
  };
  for (const layer of [Layer.Disjoint, Layer.Overlapping]) {
    if (forest.root(layer) !== 0) visit(forest.root(layer), layer, forest.height(layer) - 1);
  }
  return hit;
}
