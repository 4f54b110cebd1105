import { clearBox, enclose } from '@quoin/core/kit';
import { Entry, Head, Row } from './layout.js';
import type { Tree } from './tree.js';

/** Copies an entry into `copy`, and returns that. */
export function readEntry(tree: Tree, page: number, slot: number, copy: Float64Array): Float64Array {
  const entry = tree.entryAt(tree.segment.read(page), slot);
  const { f64 } = tree.segment;
  for (let i = 0; i < copy.length; i++) copy[i] = f64[entry + i];
  return copy;
}

/** Adds an entry to a page that has room: a current one at `slot`, and any other at the end. */
export function addEntry(tree: Tree, page: number, entry: Float64Array, slot = 0): void {
  const at = tree.segment.write(page);
  const { i32, f64 } = tree.segment;
  const end = tree.entryAt(at, i32[at + Head.Count]++);
  const current = entry[Entry.To] === Infinity;
  const place = current ? tree.entryAt(at, slot) : end;
  f64.copyWithin(place + tree.entryWidth, place, end);
  f64.set(entry, place);
  i32[at + Head.Live] += +current;
}

export function removeEntry(tree: Tree, page: number, slot: number): void {
  const at = tree.segment.write(page);
  const { i32, f64 } = tree.segment;
  f64.copyWithin(tree.entryAt(at, slot), tree.entryAt(at, slot + 1), tree.entryAt(at, i32[at + Head.Count]--));
  if (slot < i32[at + Head.Live]) i32[at + Head.Live]--;
}

/** Makes `target`, which may be `page` itself, hold the entries of `page` that pass a test, in their order. */
export function keepEntries(
  tree: Tree,
  page: number,
  target: number,
  test: (f64: Float64Array, entry: number) => boolean,
): void {
  const { segment, entryWidth } = tree;
  const from = segment.read(page);
  const to = segment.write(target);
  const { i32, f64 } = segment;
  const count = i32[from + Head.Count];
  let kept = 0;
  let live = 0;
  for (let slot = 0; slot < count; slot++) {
    const entry = tree.entryAt(from, slot);
    if (!test(f64, entry)) continue;
    live += +(f64[entry + Entry.To] === Infinity);
    for (let i = 0, place = tree.entryAt(to, kept++); i < entryWidth; i++) f64[place + i] = f64[entry + i];
  }
  i32[to + Head.Level] = i32[from + Head.Level];
  i32[to + Head.Count] = kept;
  i32[to + Head.Live] = live;
}

/** Grows a box to hold a stored one. One that crosses the antimeridian counts as a band around the globe. */
export function encloseStored(boxes: Float64Array, box: number, stored: Float64Array, at: number): void {
  enclose(2, boxes, box, stored, at);
  if (stored[at] <= stored[at + 2]) return;
  boxes[box] = -180;
  boxes[box + 2] = 180;
}

/** Makes an entry name a child, and in a tree of boxes gives it the box around all that the child holds. */
export function pointAt(tree: Tree, entry: Float64Array, child: number): Float64Array {
  entry[Entry.Child] = child;
  if (!tree.boxes) return entry;
  const at = tree.segment.read(child);
  const { i32, f64 } = tree.segment;
  clearBox(2, entry, Entry.Box);
  for (let slot = 0; slot < i32[at + Head.Count]; slot++) {
    if (i32[at + Head.Level] === 0) encloseStored(entry, Entry.Box, f64, tree.rowAt(at, slot) + Row.Box);
    else enclose(2, entry, Entry.Box, f64, tree.entryAt(at, slot) + Entry.Box);
  }
  return entry;
}

/** Puts a new index page above a page, as its only entry. Returns the new page. */
export function addParent(tree: Tree, child: number, entry: Float64Array): number {
  const level = tree.head(child, Head.Level) + 1;
  const page = tree.segment.allocate();
  tree.segment.i32[tree.segment.write(page) + Head.Level] = level;
  addEntry(tree, page, pointAt(tree, entry, child));
  return page;
}

/** The rectangle of the root: all keys at all times. */
export function wholeSpace(tree: Tree): Float64Array {
  const entry = new Float64Array(tree.entryWidth);
  entry.set([-Infinity, -Infinity, Infinity, Infinity, -Infinity, Infinity]);
  return entry;
}

/** Makes a page the only child of a new root. */
export function growRoot(tree: Tree, child: number): void {
  tree.segment.setMetaWord(tree.rootWord, addParent(tree, child, wholeSpace(tree)));
}

/** After the page at a level of the path has given its keys from a cut on to a new page: posts that in its parent. */
export function postKeySplit(tree: Tree, level: number, code: number, id: number, newPage: number): void {
  const parent = tree.pages[level + 1];
  const slot = tree.slots[level + 1];
  const low = readEntry(tree, parent, slot, tree.earlier);
  const high = readEntry(tree, parent, slot, tree.later);
  low[Entry.High] = high[Entry.Low] = code;
  low[Entry.HighId] = high[Entry.LowId] = id;
  replaceEntry(tree, parent, slot, pointAt(tree, low, tree.pages[level]));
  addEntry(tree, parent, pointAt(tree, high, newPage), slot + 1);
}

export function replaceEntry(tree: Tree, page: number, slot: number, entry: Float64Array): void {
  tree.segment.f64.set(entry, tree.entryAt(tree.segment.write(page), slot));
}
