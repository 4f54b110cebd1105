import { addEntry, addParent, pointAt, readEntry, removeEntry } from '../page/index-page.js';
import { Entry, Head, Row } from '../page/layout.js';
import { appendCopy, isLive } from '../page/leaf.js';
import { Item } from '../page/queue.js';
import type { Tree } from '../page/tree.js';

/** Copies a leaf's live versions to its heir. A history leaf has no use for those of the running commit, its last. */
function freezeLeaf(tree: Tree, leaf: number, heir: number): void {
  const at = tree.segment.write(leaf);
  const to = tree.segment.write(heir);
  const { i32, f64 } = tree.segment;
  let count = i32[at + Head.Count];
  for (let slot = 0; slot < count; slot++) if (isLive(tree, at, slot)) appendCopy(tree, at, slot, to);
  while (count > 0 && f64[tree.rowAt(at, count - 1) + Row.Start] === tree.timeline.now) count--;
  i32[at + Head.Count] = count;
  i32[at + Head.Live] = 0;
}

/** Ends a current child and the current pages below it. One that began in this commit has no past, and is freed. */
function freeze(tree: Tree, parent: number, slot: number, level: number, heir: number): void {
  const { timeline } = tree;
  const child = readEntry(tree, parent, slot, tree.earlier)[Entry.Child] | 0;
  if (level === 0) freezeLeaf(tree, child, heir);
  else while (tree.head(child, Head.Live) > 0) freeze(tree, child, 0, level - 1, heir);
  // The calls for the pages below have used the same room.
  const entry = readEntry(tree, parent, slot, tree.earlier);
  removeEntry(tree, parent, slot);
  if (entry[Entry.From] === timeline.now) {
    tree.segment.free(child);
    return;
  }
  entry[Entry.To] = timeline.now;
  addEntry(tree, parent, entry);
  timeline.retire(Item.Page, child);
}

/**
 * Splits neighbouring pages at a level by time, at the running commit. They become history where they are, and the live
 * versions below them go on in one new leaf, which they must fit. The parent has room for one more entry.
 */
export function splitByTime(tree: Tree, level: number, first: number, last: number): void {
  const parent = tree.pages[level + 1];
  const entry = readEntry(tree, parent, last, tree.later);
  const low = tree.entryAt(tree.segment.read(parent), first);
  entry[Entry.Low] = tree.segment.f64[low + Entry.Low];
  entry[Entry.LowId] = tree.segment.f64[low + Entry.LowId];
  entry[Entry.From] = tree.timeline.now;
  let page = tree.segment.allocate();
  for (let slot = first; slot <= last; slot++) freeze(tree, parent, first, level, page);
  for (let above = 0; above < level; above++) page = addParent(tree, page, entry);
  addEntry(tree, parent, pointAt(tree, entry, page), first);
}
