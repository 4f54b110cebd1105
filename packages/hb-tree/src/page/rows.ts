import { nextUp } from '@quoin/core/kit';

const MAX_SAMPLE = 255;
const sample = /* @__PURE__ */ new Float64Array(MAX_SAMPLE);

/** Records outside any page, which are reordered in place as they are divided. */
export class Rows {
  keys: Float64Array;
  coordinates: Float64Array;
  dimensions: number;
  /** The value of the cut that `bisect` found. */
  value = Number.NaN;

  constructor(keys: Float64Array, coordinates: Float64Array, dimensions: number) {
    this.keys = keys;
    this.coordinates = coordinates;
    this.dimensions = dimensions;
  }

  /** Moves the rows below `value` to the front of a range, and returns where the others start. */
  partition(from: number, to: number, axis: number, value: number): number {
    if (this.dimensions === 2) return this.partitionPlane(from, to, axis, value);
    const { coordinates, dimensions } = this;
    let low = from;
    for (let high = to - 1; ; low++, high--) {
      while (low <= high && coordinates[low * dimensions + axis] < value) low++;
      while (low < high && coordinates[high * dimensions + axis] >= value) high--;
      if (low >= high) return low;
      this.swap(low, high);
    }
  }

  /**
   * Cuts a range on an axis so that the high side starts within `tolerance` of `wanted`, or as near as equal
   * coordinates allow. Returns where it starts, which is `from` if all are equal.
   */
  bisect(from: number, to: number, axis: number, wanted: number, tolerance: number): number {
    let best = from;
    for (let low = from, high = to; low < high; ) {
      let value = this.estimate(low, high, axis, wanted);
      let start = this.partition(low, high, axis, value);
      const stuck = start === low;
      if (stuck) {
        value = nextUp(value);
        start = this.partition(low, high, axis, value);
      }
      if (start < to && (best === from || Math.abs(start - wanted) < Math.abs(best - wanted))) {
        best = start;
        this.value = value;
        if (Math.abs(start - wanted) <= tolerance) break;
      }
      if (start <= wanted) low = start;
      else if (stuck) break;
      else high = start;
    }
    return best;
  }

  /** Moves the rows at a point to the end of a range, and returns where they start. */
  setAside(from: number, to: number, point: ArrayLike<number>): number {
    let start = to;
    for (let row = to - 1; row >= from; row--) {
      if (samePoint(this.coordinates, row * this.dimensions, point, this.dimensions)) this.swap(row, --start);
    }
    return start;
  }

  /** Closes up the first `count` rows over a range. */
  drop(from: number, to: number, count: number): void {
    const { dimensions } = this;
    this.keys.copyWithin(from, to, count);
    this.coordinates.copyWithin(from * dimensions, to * dimensions, count * dimensions);
  }

  /** Swaps at every row, since a branch on random data is mispredicted half the time and costs more. */
  private partitionPlane(from: number, to: number, axis: number, value: number): number {
    const { keys, coordinates } = this;
    let start = from;
    for (let row = from; row < to; row++) {
      const source = row << 1;
      const target = start << 1;
      const below = +(coordinates[source | axis] < value);
      const x = coordinates[source];
      const y = coordinates[source | 1];
      const key = keys[row];
      coordinates[source] = coordinates[target];
      coordinates[source | 1] = coordinates[target | 1];
      keys[row] = keys[start];
      coordinates[target] = x;
      coordinates[target | 1] = y;
      keys[start] = key;
      start = (start + below) | 0;
    }
    return start;
  }

  /** A coordinate from the range that has about the rank of `wanted`, judged from a sorted sample. */
  private estimate(from: number, to: number, axis: number, wanted: number): number {
    const { coordinates, dimensions } = this;
    const count = to - from;
    const size = Math.min(MAX_SAMPLE, Math.sqrt(count) >> 1) | 1;
    const stride = count / size;
    for (let i = 0; i < size; i++) {
      // An irregular step into each stride keeps periodic data from showing one value.
      const row = from + (((i + (((i + count) * 0.618034) % 1)) * stride) | 0);
      const value = coordinates[row * dimensions + axis];
      let slot = i;
      for (; slot > 0 && sample[slot - 1] > value; slot--) sample[slot] = sample[slot - 1];
      sample[slot] = value;
    }
    return sample[Math.min(size - 1, ((wanted - from) / stride) | 0)];
  }

  private swap(a: number, b: number): void {
    const { keys, coordinates, dimensions } = this;
    const key = keys[a];
    keys[a] = keys[b];
    keys[b] = key;
    for (let axis = 0; axis < dimensions; axis++) {
      const value = coordinates[a * dimensions + axis];
      coordinates[a * dimensions + axis] = coordinates[b * dimensions + axis];
      coordinates[b * dimensions + axis] = value;
    }
  }
}

export function samePoint(
  coordinates: Float64Array,
  at: number,
  point: ArrayLike<number>,
  dimensions: number,
): boolean {
  for (let axis = 0; axis < dimensions; axis++) if (coordinates[at + axis] !== point[axis]) return false;
  return true;
}

const scratch = /* @__PURE__ */ new Rows(new Float64Array(0), new Float64Array(0), 2);

/** Shared rows with room for a page of records. */
export function scratchRows(pageSize: number, dimensions: number): Rows {
  if (scratch.keys.length < pageSize / 8) {
    scratch.keys = new Float64Array(pageSize / 8);
    scratch.coordinates = new Float64Array(pageSize / 8);
  }
  scratch.dimensions = dimensions;
  return scratch;
}
