import { bodyOf, Entry, Head, holdsKey, holdsTime, isAlive } from '../page/layout.js';
import type { Tree } from '../page/tree.js';

/** The leaf whose rectangle holds a key at a time that is not before the horizon. 0 if the tree has no pages. */
export function leafAt(tree: Tree, code: number, id: number, time: number): number {
  const { segment } = tree;
  const { i32, f64 } = segment;
  let page = tree.root;
  for (let found = page === 0; !found; ) {
    const at = segment.route(page);
    const last = tree.entryAt(at, i32[at + Head.Count] - 1);
    let entry = bodyOf(at);
    while (entry < last && !(holdsTime(f64, entry, time) && holdsKey(f64, entry, code, id))) entry += tree.entryWidth;
    page = f64[entry + Entry.Child] | 0;
    found = i32[at + Head.Level] === 1;
  }
  return page;
}

/** Where the row of the version that is alive at a time is in `f64`, or -1. `at` is the address of its leaf. */
export function rowIn(tree: Tree, at: number, id: number, time: number): number {
  const { i32, f64 } = tree.segment;
  for (let slot = i32[at + Head.Count] - 1; slot >= 0; slot--) {
    if (f64[bodyOf(at) + slot] === id && isAlive(f64, tree.rowAt(at, slot), time)) return tree.rowAt(at, slot);
  }
  return -1;
}

/** The same, from the root. */
export function findRow(tree: Tree, code: number, id: number, time: number): number {
  const leaf = leafAt(tree, code, id, time);
  return leaf === 0 ? -1 : rowIn(tree, tree.segment.read(leaf), id, time);
}
