// Writes the pages of the overlapping layer. Each knows its parent, so a change can go up from an entry's leaf. Boxes
// are always tight. A branch also keeps each child's first key in the order of ids, by which `nearest` skips pages of ties.

import { boxAt, copyBox, everywhere } from '@quoin/core/kit';
import type { Entries } from '../page/entries.js';
import type { Forest } from '../page/forest.js';
import type { Child } from '../page/index-page.js';
import { Layer, Leaf } from '../page/layout.js';
import { firstKeyAt, frameOf, keyOf, setEntry, startPage, tighten } from '../page/leaf.js';
import { regrid } from '../page/signature.js';

/** A page with its box and its first key. For an object, `page` and `firstKey` are both its key. */
export interface Summary extends Child {
  readonly firstKey: number;
}

/** Entries of a page at any level. The keys of a branch are pages. */
export interface Members extends Entries {
  readonly firstKeys: Float64Array;
}

/** Whether one key comes before another. It may read pages. */
export const precedes = ({ order }: Forest, key: number, other: number): boolean =>
  order === undefined ? key < other : order(key, other) < 0;

/** The first key of each entry of a page. */
export function firstKeysOf({ segment, layout }: Forest, page: number): number[] {
  const at = segment.read(page);
  const { i32, f64 } = segment;
  const keys: number[] = [];
  for (let slot = 0; slot < i32[at + Leaf.Count]; slot++) {
    keys.push(i32[at + Leaf.Level] === 0 ? keyOf(layout, i32, at, slot) : f64[firstKeyAt(layout, at, slot)]);
  }
  return keys;
}

export const firstKeyOf = (forest: Forest, page: number): number =>
  firstKeysOf(forest, page).reduce((first, key) => (precedes(forest, key, first) ? key : first));

export function setParent({ segment }: Forest, page: number, parent: number): void {
  const at = segment.write(page);
  segment.i32[at + Leaf.Parent] = parent;
}

/** Fills a page with the chosen members, and tells them that they are there. */
export function writePage(forest: Forest, page: number, level: number, members: Members, chosen: Int32Array): Summary {
  const { segment, layout, places } = forest;
  const d = layout.dimensions;
  const at = startPage(forest, page, Layer.Overlapping, level);
  const { i32, f64 } = segment;
  const keys = new Float64Array(chosen.length);
  copyBox(d, f64, frameOf(at), everywhere(d), 0);
  for (let slot = 0; slot < chosen.length; slot++) {
    keys[slot] = members.keys[chosen[slot]];
    setEntry(layout, i32, f64, at, slot, keys[slot], members.boxes, chosen[slot] * layout.width);
    if (level > 0) f64[firstKeyAt(layout, at, slot)] = members.firstKeys[chosen[slot]];
  }
  tighten(layout, i32, f64, at);
  regrid(layout, i32, f64, at, 0);
  const box = boxAt(d, f64, frameOf(at));
  if (level === 0) places.setAll(keys, 0, keys.length, layout.place(page, 0), 1);
  else for (const child of keys) setParent(forest, child, page);
  return { page, box, firstKey: firstKeyOf(forest, page) };
}

export const inOrder = (count: number): Int32Array => new Int32Array(count).map((_, i) => i);

/** Writes a new branch above some pages. */
export function writeBranch(forest: Forest, level: number, children: Summary[]): Summary {
  const members = {
    count: children.length,
    keys: Float64Array.from(children, ({ page }) => page),
    boxes: Float64Array.from(children.flatMap(({ box }) => [...box])),
    firstKeys: Float64Array.from(children, ({ firstKey }) => firstKey),
  };
  return writePage(forest, forest.segment.allocate(), level, members, inOrder(children.length));
}
