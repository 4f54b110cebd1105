// A leaf as a whole: its head and its overflow pages.

import { boxAt, clearBox, copyBox, emptyBox, enclose } from '@quoin/core/kit';
import type { Forest } from '../page/forest.js';
import { type Child, type Cuts, isFork } from '../page/index-page.js';
import { Leaf, Limit } from '../page/layout.js';
import { append, entryAt, frameOf, isFirstFragment, keyOf, regrid, tighten } from '../page/leaf.js';
import { dropBanished, type Entries, members, type Part } from './partition-entries.js';

/** A crowded leaf grows by this factor between attempts to split it, so that they cost linear time in all. */
const RETRY_GROWTH = 1.5;

const retryAfter = (length: number): number => (length <= Limit.Pages ? length + 1 : Math.ceil(RETRY_GROWTH * length));

/** The entries of one leaf, copied out of its pages. */
export interface Gathered extends Entries {
  /** The tight box of their fragments. */
  readonly cell: Float64Array;
  readonly chain: number[];
}

/** Scratch space for any leaf of up to this many entries in two dimensions. */
const ROOM = 2048;
const columns = (room: number, width: number) => ({
  keys: new Float64Array(room),
  boxes: new Float64Array(room * width),
  pages: new Int32Array(room),
  cuts: new Uint8Array(room),
});
const scratch = /* @__PURE__ */ columns(ROOM, 4);

/** The next call may overwrite the result. */
export function gather({ segment, layout }: Forest, head: number): Gathered {
  const { i32, f64 } = segment;
  const { dimensions, width } = layout;
  const room = i32[segment.read(head) + Leaf.Length] * layout.capacity;
  const { keys, boxes, pages, cuts } =
    room * Math.max(width, 4) <= scratch.boxes.length ? scratch : columns(room, width);
  const cell = emptyBox(dimensions);
  const chain: number[] = [];
  let count = 0;
  for (let page = head; page !== 0; ) {
    const at = segment.read(page);
    const size = i32[at + Leaf.Count];
    boxes.set(f64.subarray(entryAt(layout, at, 0), entryAt(layout, at, size)), count * width);
    for (let slot = 0; slot < size; slot++, count++) {
      keys[count] = keyOf(layout, i32, at, slot);
      pages[count] = page;
      cuts[count] = 0;
    }
    enclose(dimensions, cell, 0, f64, frameOf(at));
    chain.push(page);
    page = i32[at + Leaf.Next];
  }
  return { count, keys, boxes, pages, cuts, cell, chain };
}

/** The tight box of a leaf. */
export function boundsOfLeaf({ segment, layout }: Forest, head: number): Float64Array {
  const { i32, f64 } = segment;
  let at = segment.read(head);
  const box = boxAt(layout.dimensions, f64, frameOf(at));
  while (i32[at + Leaf.Next] !== 0) {
    at = segment.read(i32[at + Leaf.Next]);
    enclose(layout.dimensions, box, 0, f64, frameOf(at));
  }
  return box;
}

export function lengthOf({ segment }: Forest, head: number): number {
  const at = segment.read(head);
  return segment.i32[at + Leaf.Length];
}

/** Makes `page` an empty head in front of the leaf at `next`, or a leaf of its own if that is 0. */
export function pushHead(forest: Forest, layer: number, page: number, next: number): number {
  const { segment } = forest;
  const { i32, f64 } = segment;
  const at = segment.write(page);
  i32[at + Leaf.Count] = 0;
  i32[at + Leaf.Next] = next;
  i32[at + Leaf.Layer] = forest.firstLayer + layer;
  i32[at + Leaf.Wide] = 0;
  i32[at + Leaf.Length] = 1;
  i32[at + Leaf.RetryAt] = retryAfter(1);
  clearBox(forest.layout.dimensions, f64, frameOf(at));
  if (next === 0) return page;
  const old = segment.write(next);
  i32[at + Leaf.Length] += i32[old + Leaf.Length];
  i32[at + Leaf.RetryAt] = i32[old + Leaf.RetryAt];
  i32[old + Leaf.RetryAt] = i32[old + Leaf.Length];
  i32[old + Leaf.Length] = 0;
  return page;
}

/** Frees an empty head, and returns the new one, or 0. */
export function popHead({ segment }: Forest, head: number): number {
  const { i32 } = segment;
  const at = segment.write(head);
  const next = i32[at + Leaf.Next];
  if (next !== 0) {
    const heir = segment.write(next);
    i32[heir + Leaf.Length] = i32[at + Leaf.Length] - 1;
    i32[heir + Leaf.RetryAt] = Math.min(i32[at + Leaf.RetryAt], retryAfter(i32[heir + Leaf.Length]));
  }
  segment.free(head);
  return next;
}

/** Notes that a leaf has just been found as finely split as it can be. */
export function postponeSplit({ segment }: Forest, head: number): void {
  const at = segment.write(head);
  segment.i32[at + Leaf.RetryAt] = retryAfter(segment.i32[at + Leaf.Length]);
}

/**
 * Brings the next attempt to split a crowded leaf a page nearer, and returns whether the leaf is one. Its objects can
 * all be replaced by ones that a plane would part, with no change in its length.
 */
export function hastenSplit(forest: Forest, head: number): boolean {
  if (lengthOf(forest, head) <= Limit.Pages) return false;
  forest.segment.i32[forest.segment.write(head) + Leaf.RetryAt]--;
  return true;
}

/** Whether the page at `at` is known to be in a crowded leaf. All but its oldest few pages are. */
export const isInCrowd = (i32: Int32Array, at: number): boolean => i32[at + Leaf.RetryAt] > Limit.Pages + 1;

/** For each slot of the page being filled, the key that the directory has yet to place there, or -1. */
const arrivals = /* @__PURE__ */ new Float64Array(Limit.Slots);

/** Writes parts as leaves. */
export class LeafWriter {
  private readonly forest: Forest;
  private readonly layer: number;
  private readonly entries: Entries;
  /** Pages to use before any is allocated, last first. */
  private readonly spare: number[];

  constructor(forest: Forest, layer: number, entries: Entries, spare: number[]) {
    this.forest = forest;
    this.layer = layer;
    this.entries = entries;
    this.spare = spare;
  }

  /** Parts whose entries have all been banished vanish, with their cuts. */
  writeAll(parts: Cuts<Part>): Cuts<Child> | undefined {
    if (!isFork(parts)) return this.write(parts);
    const low = this.writeAll(parts.low);
    const high = this.writeAll(parts.high);
    return low && high ? { axis: parts.axis, at: parts.at, low, high } : (low ?? high);
  }

  write({ start, end, cell }: Part): Child | undefined {
    const { forest } = this;
    const kept = start + dropBanished(this.entries, members, start, end - start);
    let head = 0;
    for (let from = start; from < kept; from += forest.layout.capacity) {
      head = pushHead(forest, this.layer, this.spare.pop() ?? forest.segment.allocate(), head);
      this.fill(head, from, Math.min(from + forest.layout.capacity, kept), cell);
    }
    if (head === 0) return undefined;
    postponeSplit(forest, head);
    return { page: head, box: boundsOfLeaf(forest, head) };
  }

  freeSpare(): void {
    for (const page of this.spare) this.forest.segment.free(page);
  }

  private fill(page: number, start: number, end: number, cell: Float64Array): void {
    const { segment, layout, places } = this.forest;
    const { dimensions, width } = layout;
    const { keys, boxes, pages } = this.entries;
    const { items } = members;
    const { i32, f64 } = segment;
    const at = segment.write(page);
    copyBox(dimensions, f64, frameOf(at), cell, 0);
    for (let i = start; i < end; i++) {
      const entry = items[i];
      const slot = append(layout, i32, f64, at, keys[entry], boxes, entry * width);
      arrivals[slot] = pages?.[entry] !== page && isFirstFragment(layout, i32, at, slot) ? keys[entry] : -1;
    }
    tighten(layout, i32, f64, at);
    regrid(layout, i32, f64, at, 0);
    places.setAll(arrivals, 0, end - start, layout.place(page, 0), 1);
  }
}
