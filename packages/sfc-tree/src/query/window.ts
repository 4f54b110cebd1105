import { contains, type Hits, isPlain, type Probe, planarPieces, pointRank } from '@quoin/core/kit';
import { Fence, pointAt, Word } from '../page/layout.js';
import type { Tree } from '../page/tree.js';
import { leafCursor as leaves, NO_LEAF } from './leaf-cursor.js';
import { countBits, selection, slotAt } from './selection.js';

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

/** Adds the ids of the slots that are marked in some blocks. */
function collectMarked(f64: Float64Array, ids: number, marks: Int32Array, blocks: number, hits: Hits): void {
  const out = hits.reserve(blocks << 5);
  let found = hits.count | 0;
  for (let block = 0; block < blocks; block++) {
    for (let bits = marks[block]; bits !== 0; found = (found + 1) | 0) {
      const bit = 31 - Math.clz32(bits);
      // `slotAt`, written out: V8 checks an imported function on every turn of a loop.
      out[found] = f64[(ids + ((block << 5) | ((bit & 7) << 2) | (bit >> 3))) | 0];
      bits ^= 1 << bit;
    }
  }
  hits.count = found;
}

function countInside(tree: Tree, at: number, window: Float64Array): number {
  let count = 0;
  for (let block = selection.selectExactly(tree, at, window) - 1; block >= 0; block--)
    count += countBits(selection.inside[block]);
  return count;
}

export function searchWindow(tree: Tree, window: Float64Array, hits: Hits): void {
  const { f64 } = tree.segment;
  for (let at = leaves.first(tree, window); at !== NO_LEAF; at = leaves.next(tree, at, window)) {
    if (coversPage(window, f64, at)) collectAll(tree, at, hits);
    else
      collectMarked(
        f64,
        (at >> 1) + tree.layout.ids,
        selection.inside,
        selection.selectExactly(tree, at, window),
        hits,
      );
  }
}

export function countWindow(tree: Tree, window: Float64Array, limit: number): number {
  const { i32, f64 } = tree.segment;
  let count = 0;
  for (let at = leaves.first(tree, window); at !== NO_LEAF; at = leaves.next(tree, at, window)) {
    count += coversPage(window, f64, at) ? i32[at + Word.Count] : countInside(tree, at, window);
    if (count >= limit) break;
  }
  return count;
}

/** A leaf can meet two windows of a circle, but each of its points lies in only one. */
function collectWithin(tree: Tree, at: number, window: Float64Array, probe: Probe, hits: Hits): void {
  const blocks = selection.selectExactly(tree, at, window);
  const { f64 } = tree.segment;
  const out = hits.reserve(blocks << 5);
  const ids = (at >> 1) + tree.layout.ids;
  const points = pointAt(at, 0);
  let found = hits.count;
  for (let block = 0; block < blocks; block++) {
    for (let bits = selection.inside[block]; bits !== 0; ) {
      const bit = 31 - Math.clz32(bits);
      const slot = slotAt(block, bit);
      out[found] = f64[ids + slot];
      found += +probe.accepts(pointRank(probe, f64[points + 2 * slot], f64[points + 2 * slot + 1]));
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
