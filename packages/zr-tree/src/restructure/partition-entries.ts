// Divides entries among the leaves of the disjoint layer, in memory. Splits and bulk loads share it.

import { isInOrder } from '@quoin/core/kit';
import type { Entries } from '../page/entries.js';
import { type Cuts, type Plane, sideOf } from '../page/index-page.js';
import { IntList } from '../page/int-list.js';
import { type Layout, Limit } from '../page/layout.js';
import { cheapestPlane, evenestPlane, MAX_SAMPLE, type Sample } from './choose-plane.js';

/** A cut that clips more than this multiplies fragments faster than it shortens scans, so it expels them instead. */
const MAX_CLIPPED_SHARE = 0.2;
/** A cut found from a sample is trusted if each side has this share of the entries to itself. */
const TRUSTED_SHARE = 0.2;
/**
 * How full a load aims to make leaves, and how much less for each halving that is still to come. The rest is room for
 * the fragments that its cuts add, for their unevenness, and for later writes.
 */
const LOAD_FILL = 0.97;
const ROOM_FOR_A_CUT = 0.03;
const LEAST_LOAD_FILL = 0.86;
/** Up to this many leaves are divided by an exact count, as one entry too many would cost a further leaf. */
const COUNTED_LEAVES = 5;
/** A leaf that expelling has brought down to this share of its entries needs no cut. */
const RELIEVED_SHARE = 0.7;
/** The share of a leaf that stays behind when entries arrive in order. */
const LEFT_BEHIND = 0.76;

/** How much an uneven cut counts against one that clips more. */
const enum Strictness {
  Split = 4,
  Load = 16,
}

/** One future leaf: `members.items` from `start` to `end`, less any that have been expelled since. */
export interface Part {
  readonly start: number;
  readonly end: number;
  readonly cell: Float64Array;
}

/** The state of one division after another. `begin` overwrites that of the last. */
export class Partition {
  entries!: Entries;
  /** The entries of every part. */
  readonly members = new IntList();
  /** How often each entry has been cut. At `Limit.Fragments` it is expelled: it goes to the overlapping layer. */
  cuts = new Uint8Array(256);
  /** How many are expelled. */
  expelled = 0;
  private layout!: Layout;
  private weights!: Float64Array;
  /** The lists of entries on the way from the whole to the part being divided. */
  private readonly stack = new IntList();
  /** How many entries the last `distribute` has put on each side. Clipped ones count on both. */
  private low = 0;
  private high = 0;

  /** Puts all the entries in one list at the bottom of the stack. */
  begin(layout: Layout, entries: Entries, weights: Float64Array): this {
    const { count } = entries;
    this.layout = layout;
    this.entries = entries;
    this.weights = weights;
    this.expelled = 0;
    this.members.reset();
    this.stack.reset();
    if (this.cuts.length < count) this.cuts = new Uint8Array(count + (count >> 1));
    else this.cuts.fill(0, 0, count);
    const items = this.stack.reserve(4 * count);
    for (let i = 0; i < count; i++) items[i] = i;
    return this;
  }

  isExpelled(entry: number): boolean {
    return this.cuts[entry] >= Limit.Fragments;
  }

  /** Closes up a run of a list of entries over those that are expelled, and returns how many are left. */
  dropExpelled({ items }: IntList, start: number, count: number): number {
    const { cuts } = this;
    let kept = start;
    for (let i = start; i < start + count; i++) if (cuts[items[i]] < Limit.Fragments) items[kept++] = items[i];
    return kept - start;
  }

  /** Two parts, whatever the plane clips. */
  cleave(cell: Float64Array, plane: Plane): Part[] {
    const { count } = this.entries;
    this.distribute(0, count, plane, count);
    this.noteClips(count, false, count);
    return this.halves(cell, plane);
  }

  /** Makes room in a full leaf: by a cut, by expelling what no cut can part, or both. */
  relieve(cell: Float64Array): Cuts<Part> {
    const { count } = this.entries;
    const even = this.choose(cell, Strictness.Split, 0.5, 0, count, count);
    if (even === undefined) return this.expel(0, count, cell);
    const plane = this.behindRun(cell, even);
    const dear = this.isDear(count);
    if (!dear && Math.min(this.low, this.high) < TRUSTED_SHARE * count) {
      // The larger side is a pile.
      this.expel(this.low > this.high ? count : 2 * count, Math.max(this.low, this.high), cell);
      return this.part(0, count, cell);
    }
    this.noteClips(count, dear, count);
    if (this.low + this.high <= RELIEVED_SHARE * count) return this.part(0, count, cell);
    const [low, high] = this.halves(cell, plane);
    return { axis: plane.axis, at: plane.at, low, high };
  }

  /** Parts of up to `capacity` entries each. */
  divide(cell: Float64Array, capacity: number, start = 0, count = this.entries.count, top = count): Cuts<Part> {
    if (count <= capacity) return this.part(start, count, cell);
    const fill = Math.max(LOAD_FILL - ROOM_FOR_A_CUT * Math.log2(count / capacity), LEAST_LOAD_FILL);
    const leaves = Math.ceil(count / (fill * capacity));
    const plane = this.choose(cell, Strictness.Load, (leaves >> 1) / leaves, start, count, top);
    if (plane === undefined) return this.expel(start, count, cell);
    this.noteClips(count, this.isDear(count), top);
    const { low, high } = this;
    const free = top + count + high;
    return {
      axis: plane.axis,
      at: plane.at,
      low: this.divide(sideOf(cell, plane, false), capacity, top, low, free),
      high: this.divide(sideOf(cell, plane, true), capacity, top + count, high, free),
    };
  }

  /**
   * Entries that arrive in order of the axis of an even cut, as a time series does, would leave every leaf half full.
   * Then this gives a cut that leaves more of them behind, and distributes them by it. Slots are in the order of arrival.
   */
  private behindRun(cell: Float64Array, even: Plane): Plane {
    const { count, boxes } = this.entries;
    const { width } = this.layout;
    if (this.isDear(count) || !isInOrder(boxes.subarray(0, count * width), width, even.axis)) return even;
    const share = boxes[even.axis] < even.at ? LEFT_BEHIND : 1 - LEFT_BEHIND;
    const plane = cheapestPlane(this.sample(cell, 0, count, count), share, Strictness.Load);
    if (plane?.axis === even.axis && this.tries(plane, 0, count, count) && !this.isDear(count)) return plane;
    this.distribute(0, count, even, count);
    return even;
  }

  private isDear(count: number): boolean {
    return this.low + this.high - count > MAX_CLIPPED_SHARE * count;
  }

  private halves(cell: Float64Array, plane: Plane): Part[] {
    const { count } = this.entries;
    return [
      this.part(count, this.low, sideOf(cell, plane, false)),
      this.part(2 * count, this.high, sideOf(cell, plane, true)),
    ];
  }

  /** Tries ever dearer ways to find a plane that has some entries wholly on each side, and distributes them by it. */
  private choose(
    cell: Float64Array,
    strictness: Strictness,
    share: number,
    start: number,
    count: number,
    top: number,
  ): Plane | undefined {
    const counted = count <= COUNTED_LEAVES * this.layout.capacity;
    let plane = cheapestPlane(this.sample(cell, start, count, counted ? count : MAX_SAMPLE), share, strictness);
    if (this.tries(plane, start, count, top)) return plane;
    plane = evenestPlane(this.sample(cell, start, count, MAX_SAMPLE));
    if (this.tries(plane, start, count, top) || count <= MAX_SAMPLE) return plane;
    plane = evenestPlane(this.sample(cell, start, count, count));
    this.tries(plane, start, count, top);
    return plane;
  }

  private sample(cell: Float64Array, start: number, all: number, size: number): Sample {
    const { layout, entries, stack, weights } = this;
    const stride = Math.ceil(all / size) | 0;
    const count = Math.ceil(all / stride) | 0;
    return {
      dimensions: layout.dimensions,
      boxes: entries.boxes,
      cell,
      weights,
      members: stack.items,
      start,
      stride,
      count,
    };
  }

  /** Distributes the entries by a plane, and returns whether it can be trusted. */
  private tries(plane: Plane | undefined, start: number, count: number, top: number): boolean {
    if (plane === undefined) return false;
    this.distribute(start, count, plane, top);
    return count - Math.max(this.low, this.high) >= TRUSTED_SHARE * count;
  }

  /** Lists the entries of the low side at `top`, of the high side after them, and then those on both, `count` apart. */
  private distribute(start: number, count: number, { axis, at }: Plane, top: number): void {
    const { dimensions, width } = this.layout;
    const { boxes } = this.entries;
    this.stack.length = top;
    const items = this.stack.reserve(3 * count);
    let low = top;
    let high = top + count;
    let both = top + 2 * count;
    for (let i = start; i < start + count; i++) {
      const entry = items[i];
      const min = (Math.imul(entry, width) + axis) | 0;
      const isLow = +(boxes[min] < at);
      const isHigh = +(boxes[(min + dimensions) | 0] >= at);
      items[low] = entry;
      items[high] = entry;
      if (isLow & isHigh) items[both++] = entry;
      low = (low + isLow) | 0;
      high = (high + isHigh) | 0;
    }
    this.low = low - top;
    this.high = high - top - count;
  }

  /** Counts the cut against each entry that it clips, or expels them all, and takes the expelled off both sides. */
  private noteClips(count: number, expel: boolean, top: number): void {
    const { cuts, stack } = this;
    const first = top + 2 * count;
    let any = false;
    for (let i = first + this.low + this.high - count - 1; i >= first; i--) {
      const entry = stack.items[i];
      if (expel || cuts[entry] + 1 >= Limit.Fragments) this.expelOne(entry);
      else cuts[entry]++;
      any ||= this.isExpelled(entry);
    }
    if (!any) return;
    this.low = this.dropExpelled(stack, top, this.low);
    this.high = this.dropExpelled(stack, top + count, this.high);
  }

  /** Expels a list of entries, which leaves an empty part. */
  private expel(start: number, count: number, cell: Float64Array): Part {
    for (let i = start; i < start + count; i++) this.expelOne(this.stack.items[i]);
    return this.part(start, 0, cell);
  }

  private expelOne(entry: number): void {
    if (!this.isExpelled(entry)) this.expelled++;
    this.cuts[entry] = Limit.Fragments;
  }

  private part(start: number, count: number, cell: Float64Array): Part {
    const { members } = this;
    const to = members.reserve(count);
    const from = this.stack.items;
    const first = members.length;
    for (let i = 0; i < count; i++) to[first + i] = from[start + i];
    members.length += count;
    return { start: first, end: members.length, cell };
  }
}
