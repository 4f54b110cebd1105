import { Entry, Head } from '../page/layout.js';
import type { Tree } from '../page/tree.js';
import { isFull, makeSlot } from './split-index.js';
import { splitByTime } from './time-split.js';

/** A leaf is thin when less than this share of it is alive. */
const THIN = 0.2;

/** The live versions below a current entry of a page, or any number above `most` if there are that many. */
function liveBelow(tree: Tree, page: number, slot: number, level: number, most: number): number {
  const entry = tree.entryAt(tree.segment.read(page), slot);
  const child = tree.segment.f64[entry + Entry.Child] | 0;
  const live = tree.head(child, Head.Live);
  if (level === 0) return live;
  let sum = 0;
  for (let i = 0; i < live && sum <= most; i++) sum += liveBelow(tree, child, i, level - 1, most - sum);
  return sum;
}

/** Whether the pages of a slot and the next, beside the path at a level, would fit one leaf and not crowd it. */
function areSparse(tree: Tree, level: number, first: number): boolean {
  const parent = tree.pages[level + 1];
  if (first < 0 || first + 1 >= tree.head(parent, Head.Live)) return false;
  const most = tree.timeline.settings.threshold * tree.leafRoom;
  const left = most - liveBelow(tree, parent, first, level, most);
  return left >= 0 && liveBelow(tree, parent, first + 1, level, left) <= left;
}

/** Merges a sparse pair that starts at most `reach` slots from the path at a level. Returns whether it changed anything. */
function mergeBeside(tree: Tree, level: number, reach: number, code: number, id: number): boolean {
  const own = tree.slots[level + 1];
  for (let first = own - reach; first < own + reach; first++) {
    if (!areSparse(tree, level, first)) continue;
    // Making room may part the two, so they are then looked at afresh.
    if (isFull(tree, level + 1)) makeSlot(tree, level + 1, code, id);
    else splitByTime(tree, level, first, first + 1);
    tree.descend(code, id);
    return true;
  }
  return false;
}

/**
 * Merges the leaf at the end of the path with a neighbour, if it is thin. A leaf that is alone in its parent takes that
 * along, which is how index pages merge.
 */
export function mergeThin(tree: Tree, code: number, id: number): void {
  if (tree.head(tree.pages[0], Head.Live) >= THIN * tree.leafRoom) return;
  let alone = 0;
  while (alone + 1 < tree.top && tree.head(tree.pages[alone + 1], Head.Live) === 1) alone++;
  if (!mergeBeside(tree, alone, 1, code, id)) return;
  // Index splits leave emptied regions behind, which no write will visit again, so the whole path is swept.
  for (let level = 0; level < tree.top; ) if (!mergeBeside(tree, level, 2, code, id)) level++;
}
