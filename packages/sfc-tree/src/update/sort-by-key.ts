import { keepShape } from '@quoin/core/kit';
import { Position } from '../curves/numbering.js';
import type { Tree } from '../page/tree.js';

/** Entries in tree order: their keys, and where each is in the input. */
export interface Sorted {
  keys: Float64Array;
  order: Uint32Array;
}

/** A pass writes to as many places at once as it has buckets, and these must stay in the processor's cache. */
const MAX_BUCKETS = 2048;
/** Ranges up to this long are left to an insertion sort. */
const SHORT_RANGE = 12;

/** A radix sort from the highest digit down, which skips the digits that a range of keys has in common. */
class KeySort implements Sorted {
  readonly keys: Float64Array;
  readonly order: Uint32Array;
  private readonly spareKeys: Float64Array;
  private readonly spareOrder: Uint32Array;
  private readonly ends: Uint32Array;
  private readonly ids: Float64Array;
  /** The start and end of each range that is still unsorted. */
  private readonly ranges: number[] = [];

  constructor(ids: Float64Array) {
    const { length } = ids;
    const doubles = new Float64Array(3 * length + MAX_BUCKETS / 2);
    this.keys = doubles.subarray(0, length);
    this.spareKeys = doubles.subarray(length, 2 * length);
    this.order = new Uint32Array(doubles.buffer, 16 * length, length);
    this.spareOrder = new Uint32Array(doubles.buffer, 20 * length, length);
    this.ends = new Uint32Array(doubles.buffer, 24 * length);
    this.ids = ids;
  }

  run(): void {
    const { ranges } = this;
    ranges.push(0, this.keys.length);
    while (ranges.length > 0) {
      const to = ranges.pop() as number;
      this.distribute(ranges.pop() as number, to);
    }
    this.finish();
  }

  private distribute(from: number, to: number): void {
    const { keys, order, spareKeys, spareOrder, ends, ranges } = this;
    let low = Infinity;
    let high = 0;
    for (let i = from; i < to; i++) {
      const key = keys[i];
      spareKeys[i] = key;
      spareOrder[i] = order[i];
      if (key < low) low = key;
      if (key > high) high = key;
    }
    if (low >= high) {
      this.sortByIds(from, to);
      return;
    }
    const buckets = Math.min(MAX_BUCKETS, to - from);
    const scale = (buckets - 0.5) / (high - low);
    for (let bucket = 0; bucket < buckets; bucket++) ends[bucket] = 0;
    for (let i = from; i < to; i++) ends[((keys[i] - low) * scale) | 0]++;
    for (let bucket = 0, start = from; bucket < buckets; bucket++) {
      const count = ends[bucket];
      if (count > SHORT_RANGE) ranges.push(start, start + count);
      ends[bucket] = start;
      start += count;
    }
    for (let i = from; i < to; i++) {
      const target = ends[((spareKeys[i] - low) * scale) | 0]++;
      keys[target] = spareKeys[i];
      order[target] = spareOrder[i];
    }
  }

  private sortByIds(from: number, to: number): void {
    const { order, ids } = this;
    let rising = true;
    for (let i = from + 1; i < to && rising; i++) rising = ids[order[i - 1]] < ids[order[i]];
    if (!rising) order.subarray(from, to).sort((a, b) => ids[a] - ids[b]);
  }

  /** No entry is now further from its place than a short range is long. */
  private finish(): void {
    const { keys, order, ids } = this;
    for (let i = 1; i < keys.length; i++) {
      const key = keys[i];
      const entry = order[i];
      let slot = i;
      for (; slot > 0 && keys[slot - 1] >= key && (keys[slot - 1] > key || ids[order[slot - 1]] > ids[entry]); slot--) {
        keys[slot] = keys[slot - 1];
        order[slot] = order[slot - 1];
      }
      keys[slot] = key;
      order[slot] = entry;
    }
  }
}

keepShape(KeySort, () => new KeySort(new Float64Array(0)));

/** Puts entries in the order of a tree: by key, and then by id. */
export function sortByKey(tree: Tree, ids: Float64Array, points: Float64Array): Sorted {
  const sort = new KeySort(ids);
  const { keys, order } = sort;
  const position = new Position();
  for (let i = 0; i < ids.length; i++) {
    tree.locate(points, 2 * i, position);
    keys[i] = position.key;
    order[i] = i;
  }
  sort.run();
  return sort;
}
