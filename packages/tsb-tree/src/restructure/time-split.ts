import { addEntry, addParent, pointAt, readEntry, removeEntry } from '../page/index-page.js';
import { Entry, Head, Row } from '../page/layout.js';
import { appendCopy, isLive } from '../page/leaf.js';
import { Item } from '../page/queue.js';
import type { Tree } from '../page/tree.js';

/** The only current leaf at or below a page, or 0 if there are several. */
export function soleLeaf(tree: Tree, top: number, level: number): number {
  let page = top;
  for (let above = level; above > 0; above--) {
    const at = tree.segment.read(page);
    if (tree.segment.i32[at + Head.Live] !== 1) return 0;
    page = tree.segment.f64[tree.entryAt(at, 0) + Entry.Child] | 0;
  }
  return page;
}

/** A history leaf has no use for the versions of the running commit, which are its last. */
function freezeLeaf(tree: Tree, leaf: number): void {
  const at = tree.segment.write(leaf);
  const { i32, f64 } = tree.segment;
  let count = i32[at + Head.Count];
  while (count > 0 && f64[tree.rowAt(at, count - 1) + Row.Start] === tree.timeline.now) count--;
  i32[at + Head.Count] = count;
  i32[at + Head.Live] = 0;
}

/** Ends a current child that has a sole leaf, and the pages below it. One that began in this commit has no past. */
function freeze(tree: Tree, parent: number, slot: number, level: number): void {
  const { timeline } = tree;
  const entry = readEntry(tree, parent, slot);
  const child = entry[Entry.Child] | 0;
  if (level > 0) freeze(tree, child, 0, level - 1);
  removeEntry(tree, parent, slot);
  if (entry[Entry.From] === timeline.now) {
    tree.segment.free(child);
    return;
  }
  if (level === 0) freezeLeaf(tree, child);
  entry[Entry.To] = timeline.now;
  addEntry(tree, parent, entry);
  timeline.retire(Item.Page, child);
}

/**
 * Splits `count` neighbouring pages at a level by time, at the running commit. Each has a sole leaf. They become
 * history where they are, and their live versions go on in one new leaf. The parent has room for one more entry.
 */
export function splitByTime(tree: Tree, level: number, first: number, count: number): void {
  const { segment } = tree;
  const parent = tree.pages[level + 1];
  const entry = readEntry(tree, parent, first);
  let page = segment.allocate();
  for (let i = 0; i < count; i++) {
    const old = segment.read(parent);
    const bounds = tree.entryAt(old, first);
    entry[Entry.High] = segment.f64[bounds + Entry.High];
    entry[Entry.HighId] = segment.f64[bounds + Entry.HighId];
    const from = segment.read(soleLeaf(tree, segment.f64[bounds + Entry.Child] | 0, level));
    const to = segment.write(page);
    for (let slot = 0, slots = segment.i32[from + Head.Count]; slot < slots; slot++) {
      if (isLive(tree, from, slot)) appendCopy(tree, from, slot, to);
    }
    freeze(tree, parent, first, level);
  }
  entry[Entry.From] = tree.timeline.now;
  for (let above = 0; above < level; above++) page = addParent(tree, page, entry);
  addEntry(tree, parent, pointAt(tree, entry, page), first);
}
