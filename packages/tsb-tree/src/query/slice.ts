import { type Hits, meets } from '@quoin/core/kit';
import { bodyOf, Entry, Head, holdsTime, isAlive, isBefore, Row } from '../page/layout.js';
import type { Tree } from '../page/tree.js';

/** The lowest key of the index page that is being read. */
const low = /* @__PURE__ */ new Float64Array(2);

/** Whether a stored box, which may cross the antimeridian, meets a planar window. */
function meetsStored(boxes: Float64Array, box: number, window: Float64Array): boolean {
  if (boxes[box] <= boxes[box + 2]) return meets(2, boxes, box, window, 0);
  const reaches = boxes[box] <= window[2] || boxes[box + 2] >= window[0];
  return reaches && boxes[box + 1] <= window[3] && boxes[box + 3] >= window[1];
}

function scanLeaf(tree: Tree, leaf: number, time: number, window: Float64Array | undefined, hits: Hits): void {
  const at = tree.segment.read(leaf);
  const { i32, f64 } = tree.segment;
  const count = i32[at + Head.Count];
  const keys = hits.reserve(count);
  let found = hits.count;
  for (let slot = 0, row = tree.rowAt(at, 0); slot < count; slot++, row += tree.rowWidth) {
    if ((window === undefined || meetsStored(f64, row + Row.Box, window)) && isAlive(f64, row, time)) {
      keys[found++] = f64[bodyOf(at) + slot];
    }
  }
  hits.count = found;
}

/**
 * Adds the ids that were alive at a time, and in a tree of boxes met a planar window. It may stop at `limit` hits. A
 * history page can have several parents, and is entered only from the one that holds its lowest key.
 */
export function searchSlice(
  tree: Tree,
  time: number,
  window: Float64Array | undefined,
  hits: Hits,
  limit = Infinity,
): void {
  const { segment, root } = tree;
  const { i32, f64 } = segment;
  // Each index page to visit is followed by its lowest key.
  const pending = root === 0 ? [] : [root, -Infinity, -Infinity];
  const leaves: number[] = [];
  while (pending.length > 0) {
    low[1] = pending.pop() as number;
    low[0] = pending.pop() as number;
    const at = segment.route((pending.pop() as number) | 0);
    const end = tree.entryAt(at, i32[at + Head.Count]);
    for (let entry = bodyOf(at); entry < end; entry += tree.entryWidth) {
      if (!holdsTime(f64, entry, time)) continue;
      if (window !== undefined && !meets(2, f64, entry + Entry.Box, window, 0)) continue;
      if (isBefore(f64[entry + Entry.Low], f64[entry + Entry.LowId], low, 0)) continue;
      if (i32[at + Head.Level] === 1) leaves.push(f64[entry + Entry.Child] | 0);
      else pending.push(f64[entry + Entry.Child], f64[entry + Entry.Low], f64[entry + Entry.LowId]);
    }
    while (leaves.length > 0) {
      scanLeaf(tree, leaves.pop() as number, time, window, hits);
      if (hits.count >= limit) return;
    }
  }
}
