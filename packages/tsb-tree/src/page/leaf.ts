import { bodyOf, Head, Row } from './layout.js';
import type { Tree } from './tree.js';

const LINE_WORDS = 16;
/** Only keeps the compiler from dropping reads. */
const warmed = /* @__PURE__ */ new Int32Array(1);

/** The slot of an id's newest version in a leaf, or -1. */
export function newestSlot({ segment, leafRoom }: Tree, at: number, id: number): number {
  const { i32, f64 } = segment;
  const ids = bodyOf(at);
  // Touching each cache line of the column first lets the misses overlap.
  let touched = 0;
  for (let word = 0; word < 2 * leafRoom; word += LINE_WORDS) touched |= i32[at + word];
  warmed[0] = touched;
  let slot = i32[at + Head.Count] - 1;
  while (slot >= 0 && f64[ids + slot] !== id) slot--;
  return slot;
}

export const isLive = (tree: Tree, at: number, slot: number): boolean =>
  tree.segment.f64[tree.rowAt(at, slot) + Row.End] === Infinity;

/** Copies a version over another, within a leaf or between two. */
export function copyVersion(tree: Tree, from: number, slot: number, to: number, target: number): void {
  const { f64 } = tree.segment;
  const source = tree.rowAt(from, slot);
  const row = tree.rowAt(to, target);
  f64[bodyOf(to) + target] = f64[bodyOf(from) + slot];
  for (let i = 0; i < tree.rowWidth; i++) f64[row + i] = f64[source + i];
}

/** Adds a copy of a version to the end of a leaf. */
export function appendCopy(tree: Tree, from: number, slot: number, to: number): void {
  const { i32 } = tree.segment;
  i32[to + Head.Live] += +isLive(tree, from, slot);
  copyVersion(tree, from, slot, to, i32[to + Head.Count]++);
}
