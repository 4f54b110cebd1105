// Keeps the index pages above a changed leaf in order: their boxes, their splits and their merges.

import { contains, copyBox, enclose, sameBox } from '@quoin/core/kit';
import type { Path } from '../page/descend.js';
import type { Forest } from '../page/forest.js';
import {
  boundsOf,
  type Child,
  type Cuts,
  childBoxAt,
  type Plane,
  readChildren,
  removeChild,
  replaceChild,
  tipsOf,
} from '../page/index-page.js';
import { Index, Layer } from '../page/layout.js';
import { arrange, leastCrossing, type Separation, separate } from './arrange-children.js';
import type { LayerChange } from './layer-change.js';
import { cleaveLeaf } from './write-leaves.js';

/** An index page whose cleanest split leaves less than this share on one side is split by force. */
const LEAST_SHARE = 0.2;
/** An index page this empty looks for a sibling to merge with. */
const SPARSE_SHARE = 0.25;
/** A merged page is no fuller than this, so that it is not split again at once. */
const MERGED_SHARE = 0.8;
/** The nearest siblings are the only ones likely to merge without overlapping a third. */
const MERGE_CANDIDATES = 3;

export function childrenOf({ segment, layout }: Forest, page: number): Child[] {
  const at = segment.route(page);
  return readChildren(layout, segment.i32, segment.f64, at);
}

export function boundsOfPage({ segment, layout }: Forest, page: number): Float64Array {
  const at = segment.route(page);
  return boundsOf(layout, segment.i32, segment.f64, at);
}

/** Writes an index page, by default a new one. */
export function writeIndex(forest: Forest, level: number, cuts: Cuts<Child>, page = forest.segment.allocate()): Child {
  const { segment, layout } = forest;
  const at = segment.write(page);
  segment.i32[at + Index.Count] = 0;
  segment.i32[at + Index.Level] = level;
  replaceChild(layout, segment.i32, segment.f64, at, 0, cuts);
  return { page, box: boundsOfPage(forest, page) };
}

const arranged = (children: Child[]): Cuts<Child> => arrange(children) as Cuts<Child>;

/** Grows the boxes on a path to hold a fragment. */
export function enlarge(forest: Forest, path: Path, fragment: Float64Array, from: number): void {
  const { segment, layout } = forest;
  const { f64 } = segment;
  for (let i = path.depth - 1; i >= 0; i--) {
    const page = path.pages[i];
    if (contains(layout.dimensions, f64, childBoxAt(layout, segment.route(page), path.slots[i]), fragment, from))
      return;
    enclose(layout.dimensions, f64, childBoxAt(layout, segment.write(page), path.slots[i]), fragment, from);
  }
  forest.outer.include(fragment, from);
  forest.outer.include(fragment, from + layout.dimensions);
}

/** Gives the page at some depth of a path a new box, and those above it theirs. */
export function refit(forest: Forest, path: Path, depth: number, tight: Float64Array): void {
  const { segment, layout } = forest;
  const { f64 } = segment;
  for (let i = depth - 1, box = tight; i >= 0; i--) {
    const page = path.pages[i];
    if (sameBox(layout.dimensions, f64, childBoxAt(layout, segment.route(page), path.slots[i]), box, 0)) return;
    copyBox(layout.dimensions, f64, childBoxAt(layout, segment.write(page), path.slots[i]), box, 0);
    if (i > 0) box = boundsOfPage(forest, page);
  }
}

/** Puts any number of pages in the place of the one at some depth of a path, which the caller has reused or freed. */
export function replace(change: LayerChange, path: Path, depth: number, cuts: Cuts<Child> | undefined): void {
  const { forest } = change;
  const { segment, layout } = forest;
  const level = path.depth - depth;
  forest.changes++;
  if (cuts === undefined) {
    detach(change, path, depth);
  } else if (depth === 0) {
    growRoot(change, level, tipsOf(cuts));
  } else {
    const parent = path.pages[depth - 1];
    const slot = path.slots[depth - 1];
    const added = tipsOf(cuts);
    const at = segment.write(parent);
    if (segment.i32[at + Index.Count] + added.length - 1 <= layout.fanout) {
      replaceChild(layout, segment.i32, segment.f64, at, slot, cuts);
      if (depth > 1) refit(forest, path, depth - 1, boundsOfPage(forest, parent));
    } else {
      const children = childrenOf(forest, parent).toSpliced(slot, 1).concat(added);
      segment.free(parent);
      replace(change, path, depth - 1, group(change, level + 1, children));
    }
  }
}

/** Adds levels above some pages until one holds them all, and makes that the root. */
function growRoot(change: LayerChange, level: number, pages: Child[]): void {
  if (pages.length === 1) change.forest.setRoot(Layer.Disjoint, pages[0].page, level + 1);
  else growRoot(change, level + 1, tipsOf(group(change, level + 1, pages)));
}

/** Regroups children into as many index pages as they need, whatever cuts they had before. */
function group(change: LayerChange, level: number, children: Child[]): Cuts<Child> {
  const { forest } = change;
  if (children.length <= forest.layout.fanout) return writeIndex(forest, level, arranged(children));
  let cut = separate(children) as Separation;
  const least = Math.max(2, Math.ceil(LEAST_SHARE * children.length));
  const plane = Math.min(cut.low.length, cut.high.length) < least ? leastCrossing(children, least) : undefined;
  if (plane !== undefined) cut = compel(change, level - 1, children, plane);
  return { axis: cut.axis, at: cut.at, low: group(change, level, cut.low), high: group(change, level, cut.high) };
}

/** The compelled split: sorts pages of one level to the sides of a plane, and cuts in two those that it crosses. */
function compel(change: LayerChange, level: number, pages: Child[], plane: Plane): Separation {
  const { axis, at } = plane;
  const sides: Separation = { axis, at, low: [], high: [] };
  for (const child of pages) {
    if (child.box[change.forest.layout.dimensions + axis] < at) sides.low.push(child);
    else if (child.box[axis] >= at) sides.high.push(child);
    else {
      const [low, high] =
        level === 0 ? cleaveLeaf(change, child.page, plane) : cleaveIndex(change, level, child, plane);
      if (low !== undefined) sides.low.push(low);
      if (high !== undefined) sides.high.push(high);
    }
  }
  return sides;
}

function cleaveIndex(change: LayerChange, level: number, { page }: Child, plane: Plane): (Child | undefined)[] {
  const { forest } = change;
  const { low, high } = compel(change, level - 1, childrenOf(forest, page), plane);
  forest.segment.free(page);
  return [low, high].map((side) => (side.length > 0 ? writeIndex(forest, level, arranged(side)) : undefined));
}

/** Takes the page at some depth of a path, which the caller has freed, out of its parent. */
function detach(change: LayerChange, path: Path, depth: number): void {
  const { forest } = change;
  const { segment, layout } = forest;
  if (depth === 0) {
    forest.setRoot(Layer.Disjoint, 0, 0);
    return;
  }
  const parent = path.pages[depth - 1];
  const at = segment.write(parent);
  const left = segment.i32[at + Index.Count] - 1;
  if (left === 0) {
    segment.free(parent);
    detach(change, path, depth - 1);
    return;
  }
  removeChild(layout, segment.i32, segment.f64, at, path.slots[depth - 1]);
  refit(forest, path, depth - 1, boundsOfPage(forest, parent));
  mergeUp(forest, path, depth - 1);
}

/** Merges the index page at some depth of a path, and then its ancestors, for as long as they are sparse. */
function mergeUp(forest: Forest, path: Path, from: number): void {
  const { segment } = forest;
  let depth = from;
  while (depth > 0 && mergeWithSibling(forest, path, depth)) depth--;
  for (let height = forest.height(Layer.Disjoint); height > 1; height--) {
    const root = forest.root(Layer.Disjoint);
    if (countOf(forest, root) > 1) return;
    forest.setRoot(Layer.Disjoint, childrenOf(forest, root)[0].page, height - 1);
    segment.free(root);
  }
}

function countOf({ segment }: Forest, page: number): number {
  const at = segment.route(page);
  return segment.i32[at + Index.Count];
}

function mergeWithSibling(forest: Forest, path: Path, depth: number): boolean {
  const { fanout, dimensions: d } = forest.layout;
  const count = countOf(forest, path.pages[depth]);
  if (count > SPARSE_SHARE * fanout) return false;
  const parent = path.pages[depth - 1];
  const siblings = childrenOf(forest, parent);
  const [sparse] = siblings.splice(path.slots[depth - 1], 1);
  const candidates = siblings.map(({ page, box: own }) => {
    const box = own.slice();
    enclose(d, box, 0, sparse.box, 0);
    return { page, box, margin: box.reduce((sum, side, i) => sum + (i < d ? -side : side), 0) };
  });
  for (const { page, box } of candidates.sort((a, b) => a.margin - b.margin).slice(0, MERGE_CANDIDATES)) {
    if (count + countOf(forest, page) > MERGED_SHARE * fanout) continue;
    const cuts = arrange(siblings.map((sibling) => (sibling.page === page ? { page, box } : sibling)));
    if (cuts === undefined) continue;
    const level = path.depth - depth;
    writeIndex(forest, level, arranged([...childrenOf(forest, page), ...childrenOf(forest, sparse.page)]), page);
    writeIndex(forest, level + 1, cuts, parent);
    forest.segment.free(sparse.page);
    return true;
  }
  return false;
}
