// Divides entries among leaves, in memory. Splits and bulk loads share it.

import { boxAt, contains, nextDown } from '@quoin/core/kit';
import type { Cuts, Plane } from '../page/index-page.js';
import { List } from '../page/int-list.js';
import { type Layout, Limit } from '../page/layout.js';
import { cheapestCut, evenestCut, MAX_SAMPLE, type Sample } from './choose-plane.js';

/** A cut that clips more of a leaf than this multiplies fragments faster than it shortens scans. */
const MAX_CLIPPED_SHARE = 0.15;
/** A cut found from a sample is trusted if each side has this share of the entries to itself. */
const TRUSTED_SHARE = 0.1;
/** How full a load aims to make leaves. The rest is room for the fragments that its cuts add, and for later writes. */
const LOAD_FILL = 0.92;

/** How much an uneven cut counts against one that clips more. */
export const enum Strictness {
  Split = 4,
  Load = 16,
}

/** Objects that are to be laid out in leaves. */
export interface Entries {
  readonly count: number;
  readonly keys: Float64Array;
  readonly boxes: Float64Array;
  /** The page that each is in now, unless they are new. */
  readonly pages?: Int32Array;
  /** How often each has been cut. At `Limit.Fragments` it is banished: it must go to a coarser layer. */
  readonly cuts: Uint8Array;
}

export function newEntries(keys: Float64Array, boxes: Float64Array): Entries {
  return { count: keys.length, keys, boxes, cuts: new Uint8Array(keys.length) };
}

export const isBanished = (entries: Entries, entry: number): boolean => entries.cuts[entry] >= Limit.Fragments;

/** Closes up a run of a list of entries over those that are banished, and returns how many are left. */
export function dropBanished(entries: Entries, { items }: List, start: number, count: number): number {
  let kept = start;
  for (let i = start; i < start + count; i++) if (!isBanished(entries, items[i])) items[kept++] = items[i];
  return kept - start;
}

/** One future leaf: `members.items` from `start` to `end`, less any that have been banished since. */
export interface Part {
  readonly start: number;
  readonly end: number;
  readonly cell: Float64Array;
}

/** The entries of every part of the latest partition. */
export const members = /* @__PURE__ */ new List();
/** The lists of entries on the way from the whole to the part being divided. */
const stack = /* @__PURE__ */ new List();

export function releaseScratch(): void {
  members.reset();
  stack.reset();
}

/** Starts with all its entries in one list at the bottom of `stack`. */
export class Partition {
  private readonly layout: Layout;
  private readonly entries: Entries;
  /** How many entries the last `distribute` has put on each side. Clipped ones count on both. */
  private low = 0;
  private high = 0;

  constructor(layout: Layout, entries: Entries) {
    this.layout = layout;
    this.entries = entries;
    releaseScratch();
    // Room costs nothing until it is touched, unlike growing.
    members.reserve(entries.count);
    const items = stack.reserve(4 * entries.count);
    for (let i = 0; i < entries.count; i++) items[i] = i;
  }

  /** One part with everything. */
  whole(cell: Float64Array): Part {
    return this.part(0, this.entries.count, cell);
  }

  /** Two parts, whatever the plane clips. */
  cleave(cell: Float64Array, plane: Plane): Part[] {
    const { count } = this.entries;
    this.distribute(0, count, plane);
    this.noteClips(count, this.isCrowded(count));
    return [
      this.part(count, this.low, this.side(cell, plane, false)),
      this.part(2 * count, this.high, this.side(cell, plane, true)),
    ];
  }

  /** Parts of one page each, as far as cuts that clip little can make them. */
  divide(cell: Float64Array, strictness: Strictness, start = 0, count = this.entries.count, top = count): Cuts<Part> {
    const { capacity } = this.layout;
    const plane = count > capacity ? this.choose(cell, strictness, start, count, top) : undefined;
    const crowded = this.isCrowded(count);
    const dear = this.low + this.high - count > MAX_CLIPPED_SHARE * count;
    if (plane === undefined || (!crowded && (dear || this.lesserSide(count) < capacity / 4))) {
      if (crowded) this.banishClipped(start, count, cell);
      return this.part(start, count, cell);
    }
    this.noteClips(count, dear, top);
    const { low, high } = this;
    const free = top + count + high;
    return {
      axis: plane.axis,
      at: plane.at,
      low: this.divide(this.side(cell, plane, false), strictness, top, low, free),
      high: this.divide(this.side(cell, plane, true), strictness, top + count, high, free),
    };
  }

  private isCrowded(count: number): boolean {
    return count > Limit.Pages * this.layout.capacity;
  }

  private lesserSide(count: number): number {
    return count - Math.max(this.low, this.high);
  }

  /** Tries ever dearer ways to find a plane, and leaves the entries distributed by it. */
  private choose(
    cell: Float64Array,
    strictness: Strictness,
    start: number,
    count: number,
    top: number,
  ): Plane | undefined {
    const { dimensions, capacity } = this.layout;
    const sampled = (size: number): Sample => {
      const stride = Math.ceil(count / size);
      const { boxes } = this.entries;
      return { dimensions, boxes, cell, members: stack.items, start, stride, count: Math.ceil(count / stride) };
    };
    const trusted = (plane: Plane | undefined): boolean => {
      if (plane === undefined) return false;
      this.distribute(start, count, plane, top);
      return this.lesserSide(count) >= TRUSTED_SHARE * count;
    };
    const leaves = Math.ceil(count / (LOAD_FILL * capacity));
    let plane = cheapestCut(sampled(MAX_SAMPLE), (leaves >> 1) / leaves, strictness);
    if (trusted(plane)) return plane;
    plane = evenestCut(sampled(MAX_SAMPLE));
    if (trusted(plane) || count <= MAX_SAMPLE) return plane;
    plane = evenestCut(sampled(count));
    trusted(plane);
    return plane;
  }

  /** Lists the entries of the low side at `top`, of the high side after them, and then those on both, `count` apart. */
  private distribute(start: number, count: number, { axis, at }: Plane, top = count): void {
    const { dimensions, width } = this.layout;
    const { boxes } = this.entries;
    stack.length = top;
    const items = stack.reserve(3 * count);
    let low = top;
    let high = top + count;
    let both = top + 2 * count;
    for (let i = start; i < start + count; i++) {
      const entry = items[i];
      const isLow = +(boxes[entry * width + axis] < at);
      const isHigh = +(boxes[entry * width + dimensions + axis] >= at);
      items[low] = entry;
      items[high] = entry;
      if (isLow & isHigh) items[both++] = entry;
      low += isLow;
      high += isHigh;
    }
    this.low = low - top;
    this.high = high - top - count;
  }

  /** Counts the cut against each entry that it clips, or banishes them all, and takes the banished off both sides. */
  private noteClips(count: number, banish: boolean, top = count): void {
    const { cuts } = this.entries;
    const first = top + 2 * count;
    let any = false;
    for (let i = first + this.low + this.high - count - 1; i >= first; i--) {
      const entry = stack.items[i];
      cuts[entry] = banish ? Limit.Fragments : Math.min(cuts[entry] + 1, Limit.Fragments);
      any ||= isBanished(this.entries, entry);
    }
    if (!any) return;
    this.low = dropBanished(this.entries, stack, top, this.low);
    this.high = dropBanished(this.entries, stack, top + count, this.high);
  }

  private banishClipped(start: number, count: number, cell: Float64Array): void {
    const { dimensions, width } = this.layout;
    const { boxes, cuts } = this.entries;
    for (const entry of stack.items.subarray(start, start + count)) {
      if (!contains(dimensions, cell, 0, boxes, entry * width)) cuts[entry] = Limit.Fragments;
    }
  }

  private side(cell: Float64Array, { axis, at }: Plane, high: boolean): Float64Array {
    const { dimensions } = this.layout;
    const side = boxAt(dimensions, cell, 0);
    if (high) side[axis] = at;
    else side[dimensions + axis] = nextDown(at);
    return side;
  }

  private part(start: number, count: number, cell: Float64Array): Part {
    const to = members.reserve(count);
    const from = stack.items;
    const first = members.length;
    for (let i = 0; i < count; i++) to[first + i] = from[start + i];
    members.length += count;
    return { start: first, end: members.length, cell };
  }
}
