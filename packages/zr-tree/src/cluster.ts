import { copy } from './boxes.js';
import { type Layout, Limit } from './layout.js';

/** Buckets along each of the first two axes. All their ends stay in the first-level cache. */
const SIDE = 16;
const SAMPLE = 1024;

const held = /* @__PURE__ */ new Float64Array(Limit.Width);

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

/** Reorders entries in place so that those near in space are near in memory, which halves the time to pack them. */
export function cluster(layout: Layout, keys: Float64Array, boxes: Float64Array, count: number): void {
  const { dimensions: d, width } = layout;
  const buckets = bucketsOf(layout, boxes, count);
  const ends = new Int32Array(SIDE * SIDE);
  for (let i = 0; i < count; i++) ends[buckets[i]]++;
  const next = ends.map((_, bucket) => ends.subarray(0, bucket).reduce((sum, size) => sum + size, 0));
  for (let bucket = 0; bucket < ends.length; bucket++) ends[bucket] += next[bucket];
  // Each swap puts one entry in its bucket for good. Sweeping, instead of following cycles, lets the misses overlap.
  for (let left = count; left > 0; ) {
    for (let bucket = 0; bucket < ends.length; bucket++) {
      for (let i = next[bucket], end = ends[bucket]; i < end; i++, left--) {
        const to = next[buckets[i]]++;
        const key = keys[i];
        buckets[i] = buckets[to];
        keys[i] = keys[to];
        keys[to] = key;
        copy(d, held, 0, boxes, i * width);
        copy(d, boxes, i * width, boxes, to * width);
        copy(d, boxes, to * width, held, 0);
      }
    }
  }
}
