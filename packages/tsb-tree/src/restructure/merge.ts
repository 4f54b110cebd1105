import { Entry, Head } from '../page/layout.js';
import type { Tree } from '../page/tree.js';
import { isFull, makeSlot } from './split-index.js';
import { soleLeaf, splitByTime } from './time-split.js';

/** A leaf is thin when less than this share of it is alive. */
const THIN = 0.2;

export const isThin = (tree: Tree, live: number): boolean => live < THIN * tree.leafRoom;

/** The slot of a neighbour of the page at a level whose sole leaf has at most `most` live versions, or -1. */
function findPartner(tree: Tree, level: number, most: number): number {
  const parent = tree.pages[level + 1];
  const own = tree.slots[level + 1];
  for (let slot = own - 1; slot <= own + 1; slot += 2) {
    if (slot < 0) continue;
    const at = tree.segment.read(parent);
    if (slot === tree.segment.i32[at + Head.Live]) break;
    const leaf = soleLeaf(tree, tree.segment.f64[tree.entryAt(at, slot) + Entry.Child] | 0, level);
    if (leaf !== 0 && tree.head(leaf, Head.Live) <= most) return slot;
  }
  return -1;
}

/**
 * Merges the leaf at the end of the path with its neighbours, for as long as it is thin and the result would not be
 * crowded. A leaf that is alone in its parent takes that along, which is how index pages merge.
 */
export function mergeThin(tree: Tree, rank: number, id: number): void {
  for (let live = tree.head(tree.pages[0], Head.Live); isThin(tree, live); live = tree.head(tree.pages[0], Head.Live)) {
    let level = 0;
    while (level + 1 < tree.top && tree.head(tree.pages[level + 1], Head.Live) === 1) level++;
    const partner = findPartner(tree, level, tree.timeline.settings.threshold * tree.leafRoom - live);
    if (partner < 0) return;
    // Making room may part the two, so they are then looked at afresh.
    if (isFull(tree, level + 1)) makeSlot(tree, level + 1, rank, id);
    else splitByTime(tree, level, Math.min(partner, tree.slots[level + 1]), 2);
    tree.descend(rank, id);
  }
}
