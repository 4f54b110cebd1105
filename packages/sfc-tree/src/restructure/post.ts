import { Position, positionAt } from '../curves/numbering.js';
import { belowHigh, childIndex, copyTerms, readHigh, Word, writeTerm } from '../page/layout.js';
import type { Tree } from '../page/tree.js';
import { splitIndexPage } from './split.js';

/** Has an action of its own give the page of `level` that holds `position` a term in the level above. */
export function schedulePosting(tree: Tree, level: number, position: Position): void {
  tree.segment.defer(() => post(tree, level, position));
}

/** The tree may have changed in any way since this was scheduled, so it works out afresh what is missing. */
function post(tree: Tree, level: number, position: Position): void {
  const { segment, layout } = tree;
  if (level > tree.top) return;
  if (level === tree.top && !growRoot(tree, position)) return;
  const parent = tree.descend(position, level + 1, false);
  const { i32, f64 } = segment;
  const index = childIndex(i32, f64, tree.at, layout, position);
  const full = i32[tree.at + Word.Count] === layout.fanout;
  const low = new Position();
  const known = i32[tree.at + layout.children + index];
  let child = known;
  for (let at = segment.read(child); !belowHigh(f64, at, position); at = segment.read(child)) {
    readHigh(f64, at, low);
    child = i32[at + Word.Right];
  }
  if (child === known) return;
  if (full) {
    schedulePosting(tree, level + 1, splitIndexPage(tree, parent));
    schedulePosting(tree, level, position);
    return;
  }
  const at = segment.write(parent);
  copyTerms(i32, f64, layout, at, index + 1, at, index + 2);
  writeTerm(i32, f64, at, layout, index + 1, low, child);
}

/** Puts a new root above the old one, unless that holds the position itself. */
function growRoot(tree: Tree, position: Position): boolean {
  const { segment, root } = tree;
  const old = segment.read(root);
  if (belowHigh(segment.f64, old, position)) return false;
  const at = segment.write(tree.plantRoot(tree.top + 1));
  writeTerm(segment.i32, segment.f64, at, tree.layout, 0, positionAt(0), root);
  segment.i32[at + Word.Count] = 1;
  return true;
}
