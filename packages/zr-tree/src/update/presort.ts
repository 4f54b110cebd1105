import { copyBox } from '@quoin/core/kit';
import type { Layout } from '../page/layout.js';
import { type Entries, newEntries } from '../restructure/partition-entries.js';

/** Buckets along each of the first two axes. All their ends stay in the first-level cache. */
const SIDE = 16;
const SAMPLE = 1024;
/** Entries are near enough as they come if fewer than this share are in another bucket than the one before. */
const ORDERLY_SHARE = 0.7;

/** The bucket of each entry, on a grid over most of the low corners. */
function bucketsOf({ width, y }: Layout, boxes: Float64Array, count: number): Uint8Array {
  const buckets = new Uint8Array(count);
  for (const axis of [0, y]) {
    const sample = new Float64Array(SAMPLE)
      .map((_, i) => boxes[Math.floor((i * count) / SAMPLE) * width + axis])
      .sort();
    const origin = sample[SAMPLE / SIDE];
    const scale = (SIDE - 2) / (sample[SAMPLE - SAMPLE / SIDE] - origin);
    for (let i = 0; i < count; i++) {
      const cell = (boxes[i * width + axis] - origin) * scale + 1;
      buckets[i] = buckets[i] * SIDE + (cell > 0 ? (cell < SIDE ? cell | 0 : SIDE - 1) : 0);
    }
  }
  return buckets;
}

/** The entries in an order where those near in space are near in memory, which halves the time to pack them. */
export function clustered(layout: Layout, entries: Entries): Entries {
  const { dimensions, width } = layout;
  const { count } = entries;
  const buckets = bucketsOf(layout, entries.boxes, count);
  const next = new Int32Array(SIDE * SIDE + 1);
  let jumps = 0;
  for (let i = 0, previous = 0; i < count; previous = buckets[i++]) {
    next[buckets[i] + 1]++;
    jumps += +(buckets[i] !== previous);
  }
  if (jumps < ORDERLY_SHARE * count) return entries;
  for (let bucket = 1; bucket < next.length; bucket++) next[bucket] += next[bucket - 1];
  const keys = new Float64Array(count);
  const boxes = new Float64Array(count * width);
  for (let i = 0; i < count; i++) {
    const to = next[buckets[i]]++;
    keys[to] = entries.keys[i];
    copyBox(dimensions, boxes, to * width, entries.boxes, i * width);
  }
  return newEntries(keys, boxes);
}
