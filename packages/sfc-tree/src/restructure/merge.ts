import { Position } from '../curves/numbering.js';
import { childIndex, copyEntry, copyTerms, readHigh, readLow, Word } from '../page/layout.js';
import { summarizeLeaf } from '../page/signature.js';
import type { Tree } from '../page/tree.js';

/** Two pages merge only if this leaves room, so that the next few inserts do not split them again. */
const MAX_MERGED_SHARE = 0.75;

const isSparse = (count: number, capacity: number): boolean => count <= capacity >> 2;

/**
 * Whether a leaf that has just shrunk to `count` entries asks for a merge. Its neighbours may be too full, so it asks
 * at a quarter, at an eighth and when it is empty, and in between its removals stay cheap.
 */
export const asksForMerge = (count: number, capacity: number): boolean =>
  count === capacity >> 2 || count === capacity >> 3 || count === 0;

/** Has an action of its own merge the page of `level` that holds `position` with a neighbour, if it is still sparse. */
export function scheduleMerge(tree: Tree, level: number, position: Position, empty = true): void {
  if (empty) tree.segment.defer(() => merge(tree, level, position));
  else tree.segment.tidy(() => merge(tree, level, position));
}

function merge(tree: Tree, level: number, position: Position): void {
  const { segment, layout } = tree;
  tree.grid.refresh();
  if (level === tree.top) lowerRoot(tree);
  if (level >= tree.top) return;
  const parent = tree.descend(position, level + 1, false);
  const { i32, f64 } = segment;
  const index = childIndex(i32, f64, tree.at, layout, position);
  const terms = i32[tree.at + Word.Count];
  const child = segment.read(i32[tree.at + layout.children + index]);
  if (!isSparse(i32[child + Word.Count], layout.capacity(level))) return;
  const merged =
    (index > 0 && absorb(tree, parent, index, level)) || (index + 1 < terms && absorb(tree, parent, index + 1, level));
  if (isSparse(terms - Number(merged), layout.fanout)) scheduleMerge(tree, level + 1, position);
  if (merged) scheduleMerge(tree, level, position);
}

/** Moves child `index` of `parent` into its left neighbour and frees it, if it fits and no page lies between them. */
function absorb(tree: Tree, parent: number, index: number, level: number): boolean {
  const { segment, layout } = tree;
  const { i32, f64 } = segment;
  const terms = segment.read(parent) + layout.children;
  const left = i32[terms + index - 1];
  const right = i32[terms + index];
  const leftAt = segment.read(left);
  const counts = [i32[leftAt + Word.Count], i32[segment.read(right) + Word.Count]];
  const fits = counts[0] + counts[1] <= (counts.includes(0) ? 1 : MAX_MERGED_SHARE) * layout.capacity(level);

  if (!(fits || counts[1] === 0) || i32[leftAt + Word.Right] !== right) return false;

  const above = segment.write(parent);
  const to = segment.write(left);
  const from = segment.write(right);
  copyTerms(i32, f64, layout, above, index + 1, above, index);
  tree.fence(to, level, readLow(f64, to, new Position()), readHigh(f64, from, new Position()));
  i32[to + Word.Right] = i32[from + Word.Right];
  if (level === 0) {
    moveEntries(tree, from, to, left);
  } else {
    copyTerms(i32, f64, layout, from, 0, to, counts[0]);
    // The children on either side of the seam have become siblings.
    scheduleMerge(tree, level - 1, readLow(f64, from, new Position()));
    scheduleMerge(tree, level - 1, readLow(f64, to, new Position()));
  }
  segment.free(right);
  return true;
}

function moveEntries(tree: Tree, from: number, to: number, page: number): void {
  const { layout } = tree;
  const { i32, f64 } = tree.segment;
  const moved: [id: number, slot: number][] = [];
  for (let slot = 0; slot < i32[from + Word.Used]; slot++) {
    const id = f64[(from >> 1) + layout.ids + slot];
    if (id >= 0) moved.push([id, copyEntry(i32, f64, layout, from, slot, to)]);
  }
  summarizeLeaf(tree, to);
  for (const [id, slot] of moved) tree.places?.set(id, layout.place(page, slot));
}

/** Replaces a root that has one child, and no neighbour, by that child. */
function lowerRoot(tree: Tree): void {
  const { segment } = tree;
  while (tree.top > 0) {
    const { root } = tree;
    const at = segment.read(root);
    if (segment.i32[at + Word.Count] > 1 || segment.i32[at + Word.Right] !== 0) return;
    tree.setRoot(segment.i32[at + tree.layout.children], tree.top - 1);
    segment.free(root);
  }
}
