import { contains, meets } from '@quoin/core/kit';
import type { Forest } from '../page/forest.js';
import { childAt, childBoxAt, highOf, isChild, lowOf, recordAt } from '../page/index-page.js';
import { Index, Layer, Leaf, Limit, Link, Record } from '../page/layout.js';
import { entryAt, frameOf, pick } from '../page/leaf.js';

const picked = /* @__PURE__ */ new Int32Array(Limit.Slots);

/** Whether some object meets the window. No page is empty, so a page that lies inside the window settles it unread. */
export function collides(forest: Forest, window: Float64Array): boolean {
  const disjoint = forest.root(Layer.Disjoint);
  const overlapping = forest.root(Layer.Overlapping);
  if (disjoint !== 0 && inDisjoint(forest, disjoint, forest.height(Layer.Disjoint) - 1, window)) return true;
  return overlapping !== 0 && inEntries(forest, overlapping, window);
}

function inDisjoint(forest: Forest, page: number, level: number, window: Float64Array): boolean {
  if (level === 0) return inEntries(forest, page, window);
  const at = forest.segment.route(page);
  return belowCut(forest, page, level, forest.segment.i32[at + Index.Top], window);
}

function belowCut(forest: Forest, page: number, level: number, start: number, window: Float64Array): boolean {
  const { segment, layout } = forest;
  const { i32, f64, pager } = segment;
  const d = layout.dimensions;
  let at = pager.route(page);
  let reference = start;
  while (!isChild(reference)) {
    const record = recordAt(at, reference >> 1);
    const links = i32[record + Record.Links];
    const axis = links & Link.AxisMask;
    const cut = f64[record >> 1];
    const low = window[axis] < cut;
    reference = low ? lowOf(links) : highOf(links);
    if (!low || window[d + axis] < cut) continue;
    // The side that has more of the window goes first.
    const highFirst = window[d + axis] - cut > cut - window[axis];
    if (belowCut(forest, page, level, highFirst ? highOf(links) : reference, window)) return true;
    if (!highFirst) reference = highOf(links);
    at = pager.route(page);
  }
  const box = childBoxAt(layout, at, reference >> 1);
  if (!meets(d, f64, box, window, 0)) return false;
  return contains(d, window, 0, f64, box) || inDisjoint(forest, i32[childAt(at, reference >> 1)], level - 1, window);
}

function inEntries(forest: Forest, page: number, window: Float64Array): boolean {
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  const d = layout.dimensions;
  const at = segment.read(page);
  if (contains(d, window, 0, f64, frameOf(at))) return true;
  const leaf = i32[at + Leaf.Level] === 0;
  if (leaf && meets(d, f64, entryAt(layout, at, 0), window, 0)) return true;
  const found = pick(layout, i32, f64, at, window, picked);
  if (leaf || found === 0) return found > 0;
  const children: number[] = [];
  for (let i = 0; i < found; i++) {
    if (contains(d, window, 0, f64, entryAt(layout, at, picked[i]))) return true;
    children.push(i32[at + layout.tags + picked[i]]);
  }
  return children.some((child) => inEntries(forest, child, window));
}
