import { contains, type Hits, isPlain, type Probe, planarPieces, pointRank } from '@quoin/core/kit';
import { Fence, pointAt, Word } from '../page/layout.js';
import type { Tree } from '../page/tree.js';
import { leafCursor as leaves, NO_LEAF } from './leaf-cursor.js';
import { selection, slotAt } from './selection.js';

const reach = /* @__PURE__ */ new Float64Array(4);

function coversPage(window: Float64Array, f64: Float64Array, at: number): boolean {
  return contains(2, window, 0, f64, (at >> 1) + Fence.Box);
}

/** Whether nothing in the leaf at `at` can be within the probe's bound. */
export function isOutOfReach(probe: Probe, f64: Float64Array, at: number): boolean {
  const box = (at >> 1) + Fence.Box;
  return f64[box] > f64[box + 2] || probe.floor(f64[box], f64[box + 1], f64[box + 2], f64[box + 3]) > probe.bound;
}

/** The disjoint planar windows around everything within a probe's radius. The next call overwrites them. */
export function windowsAround(probe: Probe): Float64Array[] {
  probe.window(reach);
  return probe.geographic && !isPlain(reach) ? planarPieces(reach) : [reach];
}

function collectAll(tree: Tree, at: number, hits: Hits): void {
  const { i32, f64 } = tree.segment;
  const used = i32[at + Word.Used];
  const out = hits.reserve(used);
  let found = hits.count;
  for (let id = (at >> 1) + tree.layout.ids, end = id + used; id < end; id++) {
    out[found] = f64[id];
    found += +(f64[id] >= 0);
  }
  hits.count = found;
}

function collectInside(tree: Tree, at: number, window: Float64Array, hits: Hits): void {
  const blocks = selection.select(tree, at, window);
  const { candidates } = selection;
  const { f64 } = tree.segment;
  const out = hits.reserve(blocks << 5);
  const ids = ((at >> 1) + tree.layout.ids) | 0;
  const points = ((at >> 1) + Fence.Body) | 0;
  const minX = window[0];
  const minY = window[1];
  const maxX = window[2];
  const maxY = window[3];
  let found = hits.count | 0;
  for (let block = 0; block < blocks; block++) {
    for (let bits = candidates[block]; bits !== 0; ) {
      const bit = 31 - Math.clz32(bits);
      // `slotAt`, written out: V8 checks the function again on every turn of a loop.
      const slot = (block << 5) | ((bit & 7) << 2) | (bit >> 3);
      const x = f64[(points + (slot << 1)) | 0];
      const y = f64[(points + (slot << 1) + 1) | 0];
      bits ^= 1 << bit;
      if (!(x >= minX && x <= maxX && y >= minY && y <= maxY)) continue;
      out[found] = f64[(ids + slot) | 0];
      found = (found + 1) | 0;
    }
  }
  hits.count = found;
}

const isInside = (window: Float64Array, x: number, y: number): boolean =>
  x >= window[0] && x <= window[2] && y >= window[1] && y <= window[3];

/** It may stop at `limit`. */
function countInside(tree: Tree, at: number, window: Float64Array, limit: number): number {
  const blocks = selection.select(tree, at, window);
  const { f64 } = tree.segment;
  let count = 0;
  for (let block = 0; block < blocks; block++) {
    for (let bits = selection.candidates[block]; bits !== 0; ) {
      const bit = 31 - Math.clz32(bits);
      const point = pointAt(at, slotAt(block, bit));
      if (isInside(window, f64[point], f64[point + 1]) && ++count >= limit) return count;
      bits ^= 1 << bit;
    }
  }
  return count;
}

export function searchWindow(tree: Tree, window: Float64Array, hits: Hits): void {
  const { f64 } = tree.segment;
  for (let at = leaves.first(tree, window); at !== NO_LEAF; at = leaves.next(tree, at, window)) {
    if (coversPage(window, f64, at)) collectAll(tree, at, hits);
    else collectInside(tree, at, window, hits);
  }
}

export function countWindow(tree: Tree, window: Float64Array, limit: number): number {
  const { i32, f64 } = tree.segment;
  let count = 0;
  for (let at = leaves.first(tree, window); at !== NO_LEAF; at = leaves.next(tree, at, window)) {
    count += coversPage(window, f64, at) ? i32[at + Word.Count] : countInside(tree, at, window, limit - count);
    if (count >= limit) break;
  }
  return count;
}

/** A leaf can meet two windows of a circle, but each of its points lies in only one. */
function collectWithin(tree: Tree, at: number, window: Float64Array, probe: Probe, hits: Hits): void {
  const blocks = selection.select(tree, at, window);
  const { f64 } = tree.segment;
  const out = hits.reserve(blocks << 5);
  const ids = (at >> 1) + tree.layout.ids;
  const points = pointAt(at, 0);
  let found = hits.count;
  for (let block = 0; block < blocks; block++) {
    for (let bits = selection.candidates[block]; bits !== 0; ) {
      const bit = 31 - Math.clz32(bits);
      const slot = slotAt(block, bit);
      const x = f64[points + 2 * slot];
      const y = f64[points + 2 * slot + 1];
      out[found] = f64[ids + slot];
      found += +(isInside(window, x, y) && probe.accepts(pointRank(probe, x, y)));
      bits ^= 1 << bit;
    }
  }
  hits.count = found;
}

export function searchCircle(tree: Tree, probe: Probe, hits: Hits): void {
  const { f64 } = tree.segment;
  for (const window of windowsAround(probe)) {
    for (let at = leaves.first(tree, window); at !== NO_LEAF; at = leaves.next(tree, at, window)) {
      if (!isOutOfReach(probe, f64, at)) collectWithin(tree, at, window, probe, hits);
    }
  }
}
