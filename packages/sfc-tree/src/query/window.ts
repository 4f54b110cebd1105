import { contains, type Hits, isPlain, type Probe, planarPieces, pointRank } from '@quoin/core/kit';
import { Fence, pointAt, Word } from '../page/layout.js';
import type { Tree } from '../page/tree.js';
import { leafCursor as leaves, NO_LEAF } from './leaf-cursor.js';

const reach = /* @__PURE__ */ new Float64Array(4);

function coversPage(window: Float64Array, f64: Float64Array, at: number): boolean {
  return contains(2, window, 0, f64, (at >> 1) + Fence.Box);
}

/** Whether nothing in the page at `at` can be within the probe's bound. */
export function isOutOfReach(probe: Probe, f64: Float64Array, at: number): boolean {
  const box = (at >> 1) + Fence.Box;
  return probe.floor(f64[box], f64[box + 1], f64[box + 2], f64[box + 3]) > probe.bound;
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
  const { i32, f64 } = tree.segment;
  const used = i32[at + Word.Used];
  const out = hits.reserve(used);
  const minX = window[0];
  const minY = window[1];
  const maxX = window[2];
  const maxY = window[3];
  let found = hits.count;
  let id = (at >> 1) + tree.layout.ids;
  for (let point = pointAt(at, 0), end = pointAt(at, used); point < end; point += 2) {
    const x = f64[point];
    const y = f64[point + 1];
    out[found] = f64[id++];
    found += +(x >= minX) & +(x <= maxX) & +(y >= minY) & +(y <= maxY);
  }
  hits.count = found;
}

function isInside(window: Float64Array, x: number, y: number): number {
  return +(x >= window[0]) & +(x <= window[2]) & +(y >= window[1]) & +(y <= window[3]);
}

export function searchWindow(tree: Tree, window: Float64Array, hits: Hits): void {
  for (let at = leaves.first(tree, window); at !== NO_LEAF; at = leaves.next(tree, at)) {
    if (coversPage(window, tree.segment.f64, at)) collectAll(tree, at, hits);
    else collectInside(tree, at, window, hits);
  }
}

export function countWindow(tree: Tree, window: Float64Array, limit: number): number {
  const { i32, f64 } = tree.segment;
  let count = 0;
  for (let at = leaves.first(tree, window); at !== NO_LEAF; at = count < limit ? leaves.next(tree, at) : NO_LEAF) {
    if (coversPage(window, f64, at)) {
      count += i32[at + Word.Count];
      continue;
    }
    for (let point = pointAt(at, 0), end = pointAt(at, i32[at + Word.Used]); point < end; point += 2) {
      count += isInside(window, f64[point], f64[point + 1]);
    }
  }
  return count;
}

export function searchCircle(tree: Tree, probe: Probe, hits: Hits): void {
  const { i32, f64 } = tree.segment;
  for (const window of windowsAround(probe)) {
    for (let at = leaves.first(tree, window); at !== NO_LEAF; at = leaves.next(tree, at)) {
      if (isOutOfReach(probe, f64, at)) continue;
      for (let slot = 0, used = i32[at + Word.Used]; slot < used; slot++) {
        const x = f64[pointAt(at, slot)];
        const y = f64[pointAt(at, slot) + 1];
        // A leaf can meet two windows, but each of its points lies in only one.
        if (isInside(window, x, y) && probe.accepts(pointRank(probe, x, y)))
          hits.push(f64[(at >> 1) + tree.layout.ids + slot]);
      }
    }
  }
}
