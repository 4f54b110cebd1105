import { contains, copyBox, nextDown } from '@quoin/core/kit';
import { encloseStored, growRoot } from '../page/index-page.js';
import { bodyOf, Entry, Head, Row } from '../page/layout.js';
import { copyVersion, isLive, newestSlot } from '../page/leaf.js';
import type { Tree } from '../page/tree.js';
import { leafAt, rowIn } from '../query/find.js';
import { splitLeaf } from '../restructure/split-leaf.js';

// Every function here runs under the restructuring token, at the time of the running commit.

/** What `endVersion` found. */
export const enum Ended {
  Nothing,
  /** A version of an earlier commit. */
  Kept,
  /** A version of the running commit, which was therefore never alive. */
  Erased,
}

/** The payload of the version that `endVersion` last ended. */
export const endedPayload = /* @__PURE__ */ new Float64Array(1);

/** Finds the path to a key, and lays out the tree if this is its first version. */
export function seek(tree: Tree, code: number, id: number): void {
  if (tree.root === 0) growRoot(tree, tree.segment.allocate());
  tree.descend(code, id);
}

/** Notes the end in the history leaf that this very commit has made. No reader can have seen that page as history. */
function endInPredecessor(tree: Tree, code: number, id: number): void {
  const { segment, timeline } = tree;
  const before = nextDown(timeline.now);
  const row = rowIn(tree, segment.write(leafAt(tree, code, id, before)), id, before);
  segment.f64[row + Row.End] = timeline.now;
}

/** Ends an id's live version in the leaf at the end of the path, which it leaves as it is. */
export function endVersion(tree: Tree, id: number): Ended {
  const { segment } = tree;
  const { now } = tree.timeline;
  const at = segment.write(tree.pages[0]);
  const { i32, f64 } = segment;
  const slot = newestSlot(tree, at, id);
  if (slot < 0 || !isLive(tree, at, slot)) return Ended.Nothing;
  const row = tree.rowAt(at, slot);
  const erased = f64[row + Row.Start] === now;
  endedPayload[0] = f64[row + Row.Payload];
  i32[at + Head.Live]--;
  if (!erased && f64[tree.leafEntry + Entry.From] < now) {
    f64[row + Row.End] = now;
    return Ended.Kept;
  }
  // It is alive at no time that this leaf answers for.
  const code = tree.codeAt(at, slot);
  copyVersion(tree, at, --i32[at + Head.Count], at, slot);
  if (erased) return Ended.Erased;
  endInPredecessor(tree, code, id);
  tree.descend(code, id);
  return Ended.Kept;
}

function enlargePath(tree: Tree, box: Float64Array): void {
  const { segment, pages, slots } = tree;
  const { f64 } = segment;
  const crosses = box[0] > box[2];
  for (let level = 1; level <= tree.top; level++) {
    const entry = level === 1 ? tree.leafEntry : tree.entryAt(segment.route(pages[level]), slots[level]);
    if (!crosses && contains(2, f64, entry + Entry.Box, box, 0)) return;
    encloseStored(f64, tree.entryAt(segment.write(pages[level]), slots[level]) + Entry.Box, box, 0);
  }
}

/** Adds a version for a key that has no live one, and to which the path has just been found. */
export function beginVersion(tree: Tree, code: number, id: number, payload: number, box?: Float64Array): void {
  const { segment } = tree;
  let at = segment.write(tree.pages[0]);
  if (segment.i32[at + Head.Count] === tree.leafRoom) {
    splitLeaf(tree, code, id);
    at = segment.write(tree.pages[0]);
  }
  const { i32, f64 } = segment;
  const slot = i32[at + Head.Count]++;
  const row = tree.rowAt(at, slot);
  i32[at + Head.Live]++;
  f64[bodyOf(at) + slot] = id;
  f64[row + Row.Start] = tree.timeline.now;
  f64[row + Row.End] = Infinity;
  f64[row + Row.Payload] = payload;
  if (box === undefined) return;
  copyBox(2, f64, row + Row.Box, box, 0);
  enlargePath(tree, box);
}
