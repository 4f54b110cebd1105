// Takes fragments out of the leaves of the disjoint layer.
//
// A leaf's box does not shrink with every move or removal, as the next arrival would mostly grow it again. It is made
// tight once the leaf is worn. Until then it is too large, which costs a query at most a look at that leaf.

import { boxAt, contains } from '@quoin/core/kit';
import { findLeaves, Path } from '../page/descend.js';
import type { Forest } from '../page/forest.js';
import type { Fragments } from '../page/fragments.js';
import { IntList } from '../page/int-list.js';
import { Layer, type Layout, Leaf, Limit } from '../page/layout.js';
import { drop, entryAt, fitGrid, frameOf, slotOf, tighten } from '../page/leaf.js';
import type { DisplacedEntry, LayerChange } from '../restructure/layer-change.js';
import { refit, replace } from '../restructure/repair-index.js';

/** A leaf is worn after this many moves for each entry that it can hold. A departure counts for several. */
export const enum Wear {
  Limit = 8,
  Departure = 32,
}

/** A leaf this empty is merged into its neighbours. Splits leave more, so that the two do not take turns. */
const SPARSE_LEAF = 0.15;

// These hold nothing from one call to the next.
const path = /* @__PURE__ */ new Path();
const leaves = /* @__PURE__ */ new IntList();

export const isWorn = (layout: Layout, wear: number): boolean => wear >= Wear.Limit * layout.capacity;

export const isSparse = (forest: Forest, count: number): boolean =>
  count < SPARSE_LEAF * forest.layout.capacity && (count === 0 || forest.height(Layer.Disjoint) > 1);

/**
 * Finds and latches every fragment of an object, given its first. This is the paper's clip list, worked out from the
 * whole box that each fragment holds.
 */
export function locate(forest: Forest, fragments: Fragments, key: number, page: number, slot: number): void {
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  const at = segment.write(page);
  const entry = entryAt(layout, at, slot);
  fragments.count = 1;
  fragments.pages[0] = page;
  fragments.slots[0] = slot;
  if (contains(layout.dimensions, f64, frameOf(at), f64, entry)) return;
  fragments.route(forest, f64, entry);
  for (let i = 1; i < fragments.count; i++)
    fragments.slots[i] = slotOf(layout, i32, segment.write(fragments.pages[i]), key);
}

/** Removes one fragment, and leaves the tree to `repairLeaf`. */
export function dropFragment({ segment, layout }: Forest, page: number, slot: number): void {
  const at = segment.write(page);
  const { i32, f64 } = segment;
  drop(layout, i32, f64, at, slot);
  i32[at + Leaf.Wear] += Wear.Departure;
}

/** Frees a leaf that is empty, and tightens the box of one that is worn. No other leaf changes. */
export function repairLeaf(change: LayerChange, page: number): void {
  const { forest } = change;
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  const at = segment.write(page);
  const empty = i32[at + Leaf.Count] === 0;
  if (!empty && !isWorn(layout, i32[at + Leaf.Wear])) return;
  if (!empty) {
    tighten(layout, i32, f64, at);
    fitGrid(layout, i32, f64, at);
  }
  const box = boxAt(layout.dimensions, f64, frameOf(at));
  path.to(forest, box, 0);
  if (empty) {
    segment.free(page);
    replace(change, path, path.depth, undefined);
  } else {
    refit(forest, path, path.depth, box);
  }
}

/** Removes whatever fragments remain of the objects that must leave their leaves after a change, and returns those objects. */
export function evict(change: LayerChange): DisplacedEntry[] {
  const { forest } = change;
  const { segment, layout } = forest;
  return [...change.displaced.values()].filter(({ key, box, certain, clipped }) => {
    if (!clipped) return true;
    findLeaves(forest, box, leaves, Layer.Disjoint);
    if (!certain && leaves.length <= Limit.Fragments) return false;
    for (let i = 0; i < leaves.length; i++) {
      const page = leaves.items[i];
      const slot = slotOf(layout, segment.i32, segment.read(page), key);
      if (slot < 0) continue;
      dropFragment(forest, page, slot);
      repairLeaf(change, page);
    }
    return true;
  });
}
