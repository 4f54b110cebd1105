import { postKeySplit } from '../page/index-page.js';
import { bodyOf, Entry, Head } from '../page/layout.js';
import { appendCopy, isLive } from '../page/leaf.js';
import type { Tree } from '../page/tree.js';
import { makeSlot } from './split-index.js';
import { splitByTime } from './time-split.js';

/** The code of each slot of the leaf that is being split, and room to sort in. */
let codes = /* @__PURE__ */ new Float64Array(0);
let sorted = /* @__PURE__ */ new Float64Array(0);
/** The key at which it is cut. */
const cut = /* @__PURE__ */ new Float64Array(2);

/** Sets `cut` to the key of the live version that has `position` live ones before it. */
function findCut(tree: Tree, at: number, position: number): void {
  const { i32, f64 } = tree.segment;
  const count = i32[at + Head.Count];
  let length = 0;
  for (let slot = 0; slot < count; slot++) if (isLive(tree, at, slot)) sorted[length++] = codes[slot];
  cut[0] = sorted.subarray(0, length).sort()[position];
  const tied = position - sorted.indexOf(cut[0]);
  length = 0;
  for (let slot = 0; slot < count; slot++) {
    if (codes[slot] === cut[0] && isLive(tree, at, slot)) sorted[length++] = f64[bodyOf(at) + slot];
  }
  cut[1] = length === 1 ? sorted[0] : sorted.subarray(0, length).sort()[tied];
}

/** Whether the keys have been arriving in rising order, up to the new one. */
function isRising(tree: Tree, at: number, code: number, id: number): boolean {
  const { i32, f64 } = tree.segment;
  const ids = bodyOf(at);
  const last = i32[at + Head.Count] - 1;
  for (let slot = 0; slot < last; slot++) if (codes[slot] > codes[last]) return false;
  return code > codes[last] || (code === codes[last] && id > f64[ids + last]);
}

/** Each key takes all its versions along, so nothing is copied. A rising run leaves full pages behind it. */
function splitByKey(tree: Tree, code: number, id: number): void {
  const { segment } = tree;
  if (codes.length < tree.leafRoom) [codes, sorted] = [0, 1].map(() => new Float64Array(tree.leafRoom));
  const right = segment.allocate();
  const at = segment.write(tree.pages[0]);
  const { i32, f64 } = segment;
  const count = i32[at + Head.Count];
  const live = i32[at + Head.Live];
  for (let slot = 0; slot < count; slot++) codes[slot] = tree.codeAt(at, slot);
  findCut(tree, at, isRising(tree, at, code, id) ? live - 1 : live >> 1);
  const to = segment.write(right);
  i32[at + Head.Count] = i32[at + Head.Live] = 0;
  for (let slot = 0; slot < count; slot++) {
    const stays = codes[slot] < cut[0] || (codes[slot] === cut[0] && f64[bodyOf(at) + slot] < cut[1]);
    appendCopy(tree, at, slot, stays ? at : to);
  }
  postKeySplit(tree, 0, cut[0], cut[1], right);
}

/** Splits the full leaf at the end of the path, and leaves the path leading to a leaf with room for the key. */
export function splitLeaf(tree: Tree, code: number, id: number): void {
  const { settings, now } = tree.timeline;
  // A leaf that began in this commit has only live versions, so it is always crowded.
  const crowded = tree.head(tree.pages[0], Head.Live) > settings.threshold * tree.leafRoom;
  if (!crowded || (settings.timeFirst && tree.segment.f64[tree.leafEntry + Entry.From] < now)) {
    makeSlot(tree, 1, code, id);
    splitByTime(tree, 0, tree.slots[1], tree.slots[1]);
    tree.descend(code, id);
  }
  if (!crowded) return;
  makeSlot(tree, 1, code, id);
  splitByKey(tree, code, id);
  tree.descend(code, id);
}
