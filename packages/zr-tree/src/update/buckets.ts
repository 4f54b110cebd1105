// The first step of a large load: cuts found from a sample sort all entries, in one pass, into buckets that fit the
// processor's cache. Each bucket is then packed by itself.

import { copyBox, everywhere, rowsOf } from '@quoin/core/kit';
import type { Entries, EntryBuffer } from '../page/entries.js';
import { type Cuts, type Plane, sideOf } from '../page/index-page.js';
import type { Layout } from '../page/layout.js';
import { cheapestPlane, evenestPlane, MAX_SAMPLE } from '../restructure/choose-plane.js';

const BUCKET_ENTRIES = 4096;
const SAMPLED_IN_A_BUCKET = 32;
const MAX_DEPTH = 14;
const STRICTNESS = 16;

/** The entries that lie wholly in one cell. */
export interface Bucket {
  readonly members: Int32Array;
  readonly cell: Float64Array;
}

/** A complete binary tree of planes, in which node `n` has the children `2n` and `2n + 1`. */
interface Planes {
  readonly axes: Uint8Array;
  /** Infinity where there is no plane, which sends everything to the low side. */
  readonly cuts: Float64Array;
}

function choosePlanes(
  { dimensions, width }: Layout,
  { count, boxes: all }: Entries,
  weights: Float64Array,
  depth: number,
): Planes {
  const size = SAMPLED_IN_A_BUCKET << depth;
  // The jitter keeps a period in the input from hiding part of it.
  const picked = new Int32Array(size).map((_, i) => ((i + ((i * 0.618034) % 1)) * count) / size);
  const boxes = rowsOf(all, width, picked);
  const planes = { axes: new Uint8Array(1 << depth), cuts: new Float64Array(1 << depth).fill(Infinity) };
  const divide = (node: number, members: Int32Array, cell: Float64Array): void => {
    if (node >= 1 << depth || members.length < 2) return;
    const stride = Math.ceil(members.length / MAX_SAMPLE);
    const sample = {
      dimensions,
      boxes,
      cell,
      weights,
      members,
      start: 0,
      stride,
      count: Math.ceil(members.length / stride),
    };
    const plane = cheapestPlane(sample, 0.5, STRICTNESS) ?? evenestPlane(sample);
    if (plane === undefined || !(plane.at > cell[plane.axis] && plane.at <= cell[dimensions + plane.axis])) return;
    const { axis, at } = plane;
    planes.axes[node] = axis;
    planes.cuts[node] = at;
    // Those on the low side move to the front, and those on the high side follow. The plane's own are dropped.
    let low = 0;
    let kept = 0;
    for (let i = 0; i < members.length; i++) {
      const member = members[i];
      if (boxes[member * width + axis] >= at) {
        members[kept++] = member;
      } else if (boxes[member * width + dimensions + axis] < at) {
        members[kept++] = members[low];
        members[low++] = member;
      }
    }
    divide(2 * node, members.subarray(0, low), sideOf(cell, plane, false));
    divide(2 * node + 1, members.subarray(low, kept), sideOf(cell, plane, true));
  };
  divide(
    1,
    picked.map((_, i) => i),
    everywhere(dimensions),
  );
  return planes;
}

/** The bottom node that each entry reaches, or 0 for one that lies across a plane. Counts them in `sizes`. */
function route(
  { dimensions: d, width }: Layout,
  { count, boxes }: Entries,
  { axes, cuts }: Planes,
  sizes: Int32Array,
): Uint16Array {
  const nodes = new Uint16Array(count);
  const bottom = cuts.length;
  for (let i = 0, box = 0; i < count; i++, box += width) {
    let node = 1;
    let across = 0;
    while (node < bottom) {
      const side = (box + axes[node]) | 0;
      const cut = cuts[node];
      const high = +(boxes[side] >= cut);
      across |= high ^ +(boxes[(side + d) | 0] >= cut);
      node = (node << 1) | high;
    }
    node &= across - 1;
    nodes[i] = node;
    sizes[node]++;
  }
  return nodes;
}

/** The buckets with the planes between them, and the entries that are in none because a plane crosses them. */
export function sortIntoBuckets(
  layout: Layout,
  entries: Entries,
  weights: Float64Array,
): { buckets: Cuts<Bucket>; across: Int32Array } {
  const { count } = entries;
  const depth = Math.min(Math.round(Math.log2(count / BUCKET_ENTRIES)), MAX_DEPTH);
  const planes = choosePlanes(layout, entries, weights, depth);
  const sizes = new Int32Array(2 << depth);
  const nodes = route(layout, entries, planes, sizes);
  const ends = new Int32Array(sizes.length);
  for (let node = 1; node < ends.length; node++) ends[node] = ends[node - 1] + sizes[node - 1];
  const order = new Int32Array(count);
  for (let i = 0; i < count; i++) order[ends[nodes[i]]++] = i;
  const membersOf = (node: number): Int32Array => order.subarray(ends[node] - sizes[node], ends[node]);
  const bucketsAt = (node: number, cell: Float64Array): Cuts<Bucket> => {
    if (node >= 1 << depth) return { members: membersOf(node), cell };
    const plane: Plane = { axis: planes.axes[node], at: planes.cuts[node] };
    if (plane.at === Infinity) return bucketsAt(2 * node, cell);
    return {
      ...plane,
      low: bucketsAt(2 * node, sideOf(cell, plane, false)),
      high: bucketsAt(2 * node + 1, sideOf(cell, plane, true)),
    };
  };
  return { buckets: bucketsAt(1, everywhere(layout.dimensions)), across: membersOf(0) };
}

/**
 * Copies the entries of some buckets into a buffer, each bucket's together. It goes through the input once, a stretch
 * at a time, because a bucket by itself would take each entry from another page of memory.
 */
export function gatherBuckets(
  { dimensions, width }: Layout,
  all: Entries,
  buckets: Bucket[],
  buffer: EntryBuffer,
): Map<Bucket, Entries> {
  const starts = [0];
  for (const { members } of buckets) starts.push(starts[starts.length - 1] + members.length);
  buffer.reserve(starts[buckets.length], width);
  const { keys, boxes } = buffer;
  const { keys: allKeys, boxes: allBoxes } = all;
  const taken = new Int32Array(buckets.length);
  const stretch = Math.max(BUCKET_ENTRIES, all.count >> 8);
  for (let end = stretch; end - stretch < all.count; end += stretch) {
    for (let bucket = 0; bucket < buckets.length; bucket++) {
      const { members } = buckets[bucket];
      let i = taken[bucket];
      for (let to = starts[bucket] + i; i < members.length && members[i] < end; i++, to++) {
        keys[to] = allKeys[members[i]];
        copyBox(dimensions, boxes, to * width, allBoxes, members[i] * width);
      }
      taken[bucket] = i;
    }
  }
  return new Map(
    buckets.map((bucket, i) => [
      bucket,
      { count: taken[i], keys: keys.subarray(starts[i]), boxes: boxes.subarray(starts[i] * width) },
    ]),
  );
}
