import { addEntry, growRoot, keepEntries, pointAt, postKeySplit, readEntry, replaceEntry } from '../page/index-page.js';
import { Entry, Head, isBefore } from '../page/layout.js';
import { Item } from '../page/queue.js';
import type { Tree } from '../page/tree.js';

/** An index page is split by time if that frees at least this share of it. */
const WORTHWHILE = 0.25;

/** Entries that begin before the time go to a history page, those that end after it stay, and some do both. */
function splitByTime(tree: Tree, level: number, time: number): void {
  const { pages, slots } = tree;
  const frozen = tree.segment.allocate();
  keepEntries(tree, pages[level], frozen, (f64, entry) => f64[entry + Entry.From] < time);
  keepEntries(tree, pages[level], pages[level], (f64, entry) => f64[entry + Entry.To] > time);
  const earlier = readEntry(tree, pages[level + 1], slots[level + 1], tree.earlier);
  const later = readEntry(tree, pages[level + 1], slots[level + 1], tree.later);
  earlier[Entry.To] = later[Entry.From] = time;
  replaceEntry(tree, pages[level + 1], slots[level + 1], pointAt(tree, later, pages[level]));
  addEntry(tree, pages[level + 1], pointAt(tree, earlier, frozen));
  tree.timeline.retire(Item.Page, frozen);
}

/** The cut is between two current children, so only history entries can straddle it. They go to both halves. */
function splitByKey(tree: Tree, level: number, slot: number): void {
  const page = tree.pages[level];
  const cut = readEntry(tree, page, slot, new Float64Array(2));
  const [code, id] = cut;
  const right = tree.segment.allocate();
  keepEntries(tree, page, right, (f64, entry) => isBefore(code, id, f64, entry + Entry.High));
  keepEntries(tree, page, page, (f64, entry) => isBefore(f64[entry + Entry.Low], f64[entry + Entry.LowId], cut, 0));
  postKeySplit(tree, level, code, id, right);
}

/**
 * The time of a split is when the oldest current child began, so that no history page names a current one. A page with
 * one current child loses all its other entries that way, so one of the two splits always helps.
 */
function split(tree: Tree, level: number): void {
  const at = tree.segment.read(tree.pages[level]);
  const { i32, f64 } = tree.segment;
  const count = i32[at + Head.Count];
  const live = i32[at + Head.Live];
  let time = Infinity;
  let freed = 0;
  for (let slot = 0; slot < live; slot++) time = Math.min(time, f64[tree.entryAt(at, slot) + Entry.From]);
  for (let slot = live; slot < count; slot++) freed += +(f64[tree.entryAt(at, slot) + Entry.To] <= time);
  if (freed >= WORTHWHILE * count) splitByTime(tree, level, time);
  else splitByKey(tree, level, live >> 1);
}

export const isFull = (tree: Tree, level: number): boolean =>
  tree.head(tree.pages[level], Head.Count) === tree.indexRoom;

/**
 * Gives the index page at a level of the path room for one more entry, and leaves the path leading to the key. Every
 * change of structure adds at most one entry to a parent, and makes room for it first, so each is complete in itself.
 */
export function makeSlot(tree: Tree, level: number, code: number, id: number): void {
  while (isFull(tree, level)) {
    if (tree.timeline.expires) {
      const { horizon } = tree.timeline;
      keepEntries(tree, tree.pages[level], tree.pages[level], (f64, entry) => f64[entry + Entry.To] > horizon);
      if (!isFull(tree, level)) return;
    }
    if (level === tree.top) {
      growRoot(tree, tree.root);
      tree.descend(code, id);
    }
    makeSlot(tree, level + 1, code, id);
    split(tree, level);
    tree.descend(code, id);
  }
}
