import type { Hits } from '@quoin/core/internal';
import { contains, meets, surrounds } from './boxes.js';
import { findAllLeaves, leaves } from './descend.js';
import type { Forest } from './forest.js';
import { type Layout, Leaf } from './layout.js';
import { entryAt, frameOf, isFirstFragment, keyAt, pick } from './leaf-page.js';
import { isCertain, onceMask, patternOf, picked, sift } from './signature.js';

/** Adds the key of each object that meets the window, once. */
export function search(forest: Forest, window: Float64Array, hits: Hits): void {
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  const count = findAllLeaves(forest, window);
  for (let i = 0; i < count; i++) {
    for (let page = leaves.items[i]; page !== 0; ) {
      const at = segment.read(page);
      if (layout.dimensions !== 2) scanAny(layout, i32, f64, at, window, hits);
      else if (surrounds(2, window, 0, f64, frameOf(at))) copyWhole(layout, i32, f64, at, hits);
      else if (meets(2, window, 0, f64, frameOf(at))) scanPlane(layout, i32, f64, at, window, hits);
      page = i32[at + Leaf.Next];
    }
  }
}

function scanAny(layout: Layout, i32: Int32Array, f64: Float64Array, at: number, window: Float64Array, hits: Hits) {
  const found = pick(layout, i32, f64, at, window);
  const out = hits.reserve(found);
  for (let i = 0; i < found; i++) out[hits.count++] = f64[keyAt(layout, at, picked[i])];
}

function copyWhole(layout: Layout, i32: Int32Array, f64: Float64Array, at: number, hits: Hits): void {
  const count = i32[at + Leaf.Count];
  const signatures = at + layout.signatures;
  const keys = keyAt(layout, at, 0);
  const out = hits.reserve(count);
  let found = hits.count;
  for (let slot = 0; slot < count; slot++) {
    out[found] = f64[(keys + slot) | 0];
    found = (found + +isFirstFragment(i32[(signatures + slot) | 0])) | 0;
  }
  hits.count = found;
}

/** `pick` and the copying of keys in one pass, for two dimensions, where signatures settle nearly every entry. */
function scanPlane(layout: Layout, i32: Int32Array, f64: Float64Array, at: number, window: Float64Array, hits: Hits) {
  const pattern = patternOf(layout, f64, frameOf(at), window);
  const mask = onceMask(layout, f64, frameOf(at), window);
  const candidates = sift(layout, i32, at, pattern, mask);
  const signatures = at + layout.signatures;
  const keys = keyAt(layout, at, 0);
  const out = hits.reserve(candidates);
  let found = hits.count;
  for (let i = 0; i < candidates; i++) {
    const slot = picked[i];
    out[found] = f64[keys + slot];
    if (isCertain(pattern, i32[signatures + slot] & mask) || meets(2, f64, entryAt(layout, at, slot), window, 0))
      found++;
  }
  hits.count = found;
}

/** Counts the objects that meet the window, but stops at the page where it reaches `limit`. */
export function count(forest: Forest, window: Float64Array, limit: number): number {
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  const heads = findAllLeaves(forest, window);
  let found = 0;
  for (let i = 0; i < heads; i++) {
    for (let page = leaves.items[i]; page !== 0 && found < limit; ) {
      const at = segment.read(page);
      found += pick(layout, i32, f64, at, window);
      page = i32[at + Leaf.Next];
    }
  }
  return found;
}

/** Judges the box at `f64[entry]`. It must touch no page. */
export type BoxTest = (f64: Float64Array, entry: number) => boolean;

/** Adds the key of each object that meets the window and passes a test, once. */
export function searchWhere(forest: Forest, window: Float64Array, hits: Hits, test: BoxTest): void {
  visitMeeting(forest, window, (f64, entry, key) => {
    if (test(f64, entry)) hits.push(f64[key]);
  });
}

/** Shows `visit` where the box and the key of each object that meets the window are, once. It must touch no page. */
export function visitMeeting(
  forest: Forest,
  window: Float64Array,
  visit: (f64: Float64Array, entry: number, key: number) => void,
): void {
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  const heads = findAllLeaves(forest, window);
  for (let i = 0; i < heads; i++) {
    for (let page = leaves.items[i]; page !== 0; ) {
      const at = segment.read(page);
      const found = pick(layout, i32, f64, at, window);
      for (let j = 0; j < found; j++) visit(f64, entryAt(layout, at, picked[j]), keyAt(layout, at, picked[j]));
      page = i32[at + Leaf.Next];
    }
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
