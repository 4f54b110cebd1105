import { Fix } from '../../fixes/fix.js';

const INITIAL_NUMBERS = 128 * Fix.Width;
/** A list that one long track has stretched beyond this is not kept. */
const KEPT_NUMBERS = 1 << 16;

/** An entry of a track is a fix, or a removal: a time whose coordinates are NaN, and so lie in no box. */
export const isRemoval = (items: Float64Array, at: number): boolean => Number.isNaN(items[at + Fix.X]);

/** Entries of one track, in order of time, each laid out as a `Fix`. Positions in it count numbers, not entries. */
export class Entries {
  items = new Float64Array(INITIAL_NUMBERS);
  length = 0;

  reset(): this {
    this.length = 0;
    if (this.items.length > KEPT_NUMBERS) this.items = new Float64Array(INITIAL_NUMBERS);
    return this;
  }

  /** Adds room for so many numbers, and returns where it starts. It may replace `items`. */
  extend(numbers: number): number {
    const at = this.length;
    this.length += numbers;
    if (this.length > this.items.length) {
      const longer = new Float64Array(2 * this.length);
      longer.set(this.items);
      this.items = longer;
    }
    return at;
  }

  append(source: Float64Array, from: number, to: number): void {
    const shift = this.extend(to - from) - from;
    const { items } = this;
    for (let i = from; i < to; i++) items[i + shift] = source[i];
  }

  /** Replaces the numbers from `from` up to `to` by those of `source` from `first` on. */
  replace(from: number, to: number, source: Float64Array, first: number): void {
    const added = source.length - first;
    const end = this.extend(added - (to - from));
    const { items } = this;
    if (to < end) items.copyWithin(from + added, to, end);
    for (let i = 0; i < added; i++) items[from + i] = source[first + i];
  }

  /** The position of the first entry that is later than `time`. */
  after(time: number): number {
    let at = this.length;
    while (at > 0 && this.items[at - Fix.Width + Fix.Time] > time) at -= Fix.Width;
    return at;
  }

  /** The position of the first entry that is not earlier than `time`. */
  since(time: number): number {
    let at = 0;
    while (at < this.length && this.items[at + Fix.Time] < time) at += Fix.Width;
    return at;
  }

  get lastTime(): number {
    return this.items[this.length - Fix.Width + Fix.Time];
  }
}
