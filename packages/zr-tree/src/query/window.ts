import { contains, type Hits } from '@quoin/core/kit';
import { findLeaves } from '../page/descend.js';
import type { Forest } from '../page/forest.js';
import { IntList } from '../page/int-list.js';
import { Limit } from '../page/layout.js';
import { entryAt, keyOf, pick } from '../page/leaf.js';
import { scanAny, warmUp } from './leaf-scan.js';
import { searchPlane } from './plane-window.js';

// These hold nothing from one query to the next.
const leaves = /* @__PURE__ */ new IntList();
const picked = /* @__PURE__ */ new Int32Array(Limit.Slots);

/** Adds the key of each object that meets the window, once. */
export function search(forest: Forest, window: Float64Array, hits: Hits): void {
  const { segment, layout } = forest;
  if (layout.dimensions === 2) {
    hits.append(searchPlane(forest, window, hits));
    return;
  }
  const { i32, f64 } = segment;
  findLeaves(forest, window, leaves);
  warmUp(forest, window, leaves);
  for (let i = 0; i < leaves.length; i++) scanAny(layout, i32, f64, segment.read(leaves.items[i]), window, hits);
}

export function count(forest: Forest, window: Float64Array): number {
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  findLeaves(forest, window, leaves);
  let found = 0;
  for (let i = 0; i < leaves.length; i++)
    found += pick(layout, i32, f64, segment.read(leaves.items[i]), window, picked);
  return found;
}

/** Judges the box at `f64[entry]`. It must touch no page. */
export type BoxTest = (f64: Float64Array, entry: number) => boolean;

/** Adds the key of each object that meets the window and passes a test, once. */
export function searchWhere(forest: Forest, window: Float64Array, hits: Hits, test: BoxTest): void {
  visitMeeting(forest, window, (f64, entry, key) => {
    if (test(f64, entry)) hits.push(key);
  });
}

/** Shows `visit` the box and the key of each object that meets the window, once. It must touch no page. */
export function visitMeeting(
  forest: Forest,
  window: Float64Array,
  visit: (f64: Float64Array, entry: number, key: number) => void,
): void {
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  findLeaves(forest, window, leaves);
  for (let i = 0; i < leaves.length; i++) {
    const at = segment.read(leaves.items[i]);
    const found = pick(layout, i32, f64, at, window, picked);
    for (let j = 0; j < found; j++) visit(f64, entryAt(layout, at, picked[j]), keyOf(layout, i32, at, picked[j]));
  }
}

export function searchRelated(forest: Forest, window: Float64Array, relation: 'inside' | 'covers', hits: Hits): void {
  const d = forest.layout.dimensions;
  if (relation === 'inside') {
    searchWhere(forest, window, hits, (f64, entry) => contains(d, window, 0, f64, entry));
  } else {
    // Whatever covers the window holds its low corner, and a point takes one path.
    const corner = window.map((_, i) => window[i % d]);
    searchWhere(forest, corner, hits, (f64, entry) => contains(d, f64, entry, window, 0));
  }
}
