import { boxAt, meets, nextUp } from '@quoin/core/kit';
import { type Path, pathTo } from '../page/descend.js';
import { type Child, childBoxAt, isFork } from '../page/index-page.js';
import { Leaf, Limit } from '../page/layout.js';
import { frameOf } from '../page/leaf.js';
import type { LayerChange } from './layer-change.js';
import { boundsOfLeaf, gather, LeafWriter, postponeSplit, pushHead } from './leaf-chain.js';
import { Partition, Strictness } from './partition-entries.js';
import { replace, writeIndex } from './repair-index.js';

/** Splits the path's leaf, if it has changed enough since the last attempt and some cut is worth making. */
export function splitLeaf(change: LayerChange, path: Path): void {
  const { forest, layer } = change;
  const { segment, layout } = forest;
  const at = segment.write(path.leaf);
  const length = segment.i32[at + Leaf.Length];
  if (length < segment.i32[at + Leaf.RetryAt] || layer === Limit.Layers - 1) return;
  if (path.depth === 0 && length <= Limit.LonePages) return;
  const entries = gather(forest, path.leaf);
  const parts = new Partition(layout, entries).divide(entries.cell, Strictness.Split);
  // A leaf that has just become crowded is written again, to shed its clipped objects or close its holes.
  if (!isFork(parts) && length !== Limit.Pages + 1) {
    postponeSplit(forest, path.leaf);
    return;
  }
  const writer = new LeafWriter(forest, layer, entries, entries.chain);
  const leaves = writer.writeAll(parts);
  writer.freeSpare();
  change.review(entries);
  replace(change, path, path.depth, leaves);
}

/**
 * Gives a box that lies clear of a crowded leaf a new leaf beside it, so that a pile of equal objects does not slow the
 * queries around it. `fill` puts the entry in that leaf. Returns whether there is one.
 */
export function branchOff(change: LayerChange, head: number, box: Float64Array, fill: (page: number) => void): boolean {
  const { forest, layer } = change;
  const { segment, layout } = forest;
  const d = layout.dimensions;
  const at = segment.write(head);
  const crowded = segment.i32[at + Leaf.Length] > Limit.Pages && layer < Limit.Layers - 1;
  if (!crowded || meets(d, segment.f64, frameOf(at), box, 0)) return false;
  // Only a parent can keep the box of a whole leaf.
  if (forest.height(layer) === 1) {
    forest.setRoot(layer, writeIndex(forest, 1, { page: head, box: boundsOfLeaf(forest, head) }).page, 2);
  }
  const path = pathTo(forest, layer, box, 0);
  const parent = segment.route(path.pages[path.depth - 1]);
  const pile: Child = {
    page: head,
    box: boxAt(d, segment.f64, childBoxAt(layout, parent, path.slots[path.depth - 1])),
  };
  for (let axis = 0; axis < d; axis++) {
    const before = box[d + axis] < pile.box[axis];
    if (!before && box[axis] <= pile.box[d + axis]) continue;
    const fresh: Child = { page: pushHead(forest, layer, segment.allocate(), 0), box: boxAt(d, box, 0) };
    fill(fresh.page);
    const [cut, low, high] = before ? [pile.box[axis], fresh, pile] : [nextUp(pile.box[d + axis]), pile, fresh];
    replace(change, path, path.depth, { axis, at: cut, low, high });
    return true;
  }
  return false;
}
