// Inserts and removes in the overlapping layer, under the restructuring token.

import { contains, copyBox, enclose, meets, sameBox } from '@quoin/core/kit';
import { EntryBuffer } from '../page/entries.js';
import type { Forest } from '../page/forest.js';
import { Layer, type Layout, Leaf } from '../page/layout.js';
import {
  capacityFor,
  drop,
  entryAt,
  firstKeyAt,
  fitGrid,
  frameOf,
  holdsUpBox,
  setEntry,
  signOverlapping,
  slotOf,
  startPage,
  Tag,
  tighten,
} from '../page/leaf.js';
import { weightsForSplit } from '../restructure/axis-weights.js';
import { halveByCorner, setPileApart } from '../restructure/group-by-corner.js';
import {
  firstKeyOf,
  firstKeysOf,
  inOrder,
  precedes,
  type Summary,
  setParent,
  writeBranch,
  writePage,
} from '../restructure/overlapping-pages.js';

/** A leaf this empty is dissolved, and its objects are inserted again. */
const SPARSE_LEAF = 0.2;
/** What a child's growth counts for beside the room by which it exceeds the new box. */
const GROWTH_COST = 16;
/** A box that shrinks by more than this on some axis may suit the disjoint layer again, as may one that has moved often. */
const KEPT_EXTENT = 0.75;
const MOVES_IN_PLACE = 7;

const buffer = /* @__PURE__ */ new EntryBuffer();

/**
 * The slot of the child whose box is most like the new one, with growth counting most. Children with one and the same
 * box hold a pile, which a different box stays out of if it can. `avoided` is such a child, or -1.
 */
function chooseChild(
  layout: Layout,
  i32: Int32Array,
  f64: Float64Array,
  at: number,
  box: Float64Array,
  weights: Float64Array,
  avoided = -1,
): number {
  const d = layout.dimensions;
  let best = Math.max(avoided, 0);
  let least = Infinity;
  let piled = false;
  // From the newest, which entries that arrive in order are most like.
  for (let slot = i32[at + Leaf.Count] - 1; slot >= 0 && least > 0; slot--) {
    const child = entryAt(layout, at, slot);
    let cost = 0;
    for (let axis = 0; axis < d && cost < least; axis++) {
      const below = f64[child + axis] - box[axis];
      const above = box[d + axis] - f64[child + d + axis];
      const gaps = (GROWTH_COST + 1) * (Math.abs(below) + Math.abs(above)) + (GROWTH_COST - 1) * (below + above);
      cost += gaps * weights[axis];
    }
    if (cost === least) piled ||= sameBox(d, f64, child, f64, entryAt(layout, at, best));
    if (cost >= least || (avoided >= 0 && sameBox(d, f64, child, f64, entryAt(layout, at, avoided)))) continue;
    least = cost;
    best = slot;
    piled = false;
  }
  return piled && avoided < 0 ? chooseChild(layout, i32, f64, at, box, weights, best) : best;
}

function growFrame(layout: Layout, i32: Int32Array, f64: Float64Array, at: number, box: Float64Array): void {
  if (contains(layout.dimensions, f64, frameOf(at), box, 0)) return;
  enclose(layout.dimensions, f64, frameOf(at), box, 0);
  fitGrid(layout, i32, f64, at);
}

export function insertOverlapping(forest: Forest, key: number, box: Float64Array): void {
  const { segment, layout } = forest;
  const d = layout.dimensions;
  let page = forest.root(Layer.Overlapping);
  if (page === 0) {
    page = segment.allocate();
    startPage(forest, page, Layer.Overlapping, 0);
    forest.setRoot(Layer.Overlapping, page, 1);
  }
  const weights = forest.weights();
  const { i32, f64 } = segment;
  for (let level = forest.height(Layer.Overlapping) - 1; level > 0; level--) {
    let at = segment.route(page);
    const slot = chooseChild(layout, i32, f64, at, box, weights);
    const child = i32[at + layout.tags + slot];
    if (!contains(d, f64, entryAt(layout, at, slot), box, 0)) {
      at = segment.write(page);
      growFrame(layout, i32, f64, at, box);
      enclose(d, f64, entryAt(layout, at, slot), box, 0);
      signOverlapping(layout, i32, f64, at, slot);
    }
    if (precedes(forest, key, f64[firstKeyAt(layout, at, slot)]))
      f64[firstKeyAt(layout, segment.write(page), slot)] = key;
    page = child;
  }
  add(forest, page, { page: key, box, firstKey: key });
}

/** Puts an object in a leaf, or a page in a branch. The pages above already allow for it. */
function add(forest: Forest, page: number, entry: Summary): void {
  const { segment, layout, places } = forest;
  const at = segment.write(page);
  const { i32, f64 } = segment;
  const level = i32[at + Leaf.Level];
  const slot = i32[at + Leaf.Count];
  if (slot >= (level === 0 ? capacityFor(layout, i32, at, entry.page) : layout.branchCapacity)) {
    split(forest, page, level, entry);
    return;
  }
  growFrame(layout, i32, f64, at, entry.box);
  setEntry(layout, i32, f64, at, slot, entry.page, entry.box, 0);
  signOverlapping(layout, i32, f64, at, slot);
  if (level === 0) {
    places.set(entry.page, layout.place(page, slot));
  } else {
    f64[firstKeyAt(layout, at, slot)] = entry.firstKey;
    setParent(forest, entry.page, page);
  }
}

function split(forest: Forest, page: number, level: number, added: Summary): void {
  const { segment, layout } = forest;
  const weights = weightsForSplit(forest);
  const parent = segment.i32[segment.read(page) + Leaf.Parent];
  const firstKeys = Float64Array.from([...firstKeysOf(forest, page), added.firstKey]);
  const { count, keys, boxes } = buffer.gather(forest, page);
  keys[count] = added.page;
  copyBox(layout.dimensions, boxes, count * layout.width, added.box, 0);
  const members = { count: count + 1, keys, boxes, firstKeys };
  const order = inOrder(count + 1);
  const pile = setPileApart(layout.dimensions, boxes, order);
  // Only a leaf with no wide key holds as many as it did.
  const fits = pile <= layout.wideCapacity || added.page < Tag.Range;
  const half = pile > 0 && fits ? pile : (count + 1) >> 1;
  if (half !== pile) halveByCorner(boxes, order, half, weights);
  const low = writePage(forest, page, level, members, order.subarray(0, half).sort());
  const high = writePage(forest, segment.allocate(), level, members, order.subarray(half).sort());
  if (parent === 0) {
    forest.setRoot(Layer.Overlapping, writeBranch(forest, level + 1, [low, high]).page, level + 2);
    return;
  }
  const at = segment.write(parent);
  const { i32, f64 } = segment;
  const slot = slotOf(layout, i32, at, page);
  copyBox(layout.dimensions, f64, entryAt(layout, at, slot), low.box, 0);
  f64[firstKeyAt(layout, at, slot)] = low.firstKey;
  signOverlapping(layout, i32, f64, at, slot);
  add(forest, parent, high);
}

/** Overwrites an object's box and returns true, if it has hardly changed and no page's box does. It needs no token. */
export function nudgeOverlapping({ segment, layout }: Forest, at: number, slot: number, box: Float64Array): boolean {
  const { i32, f64 } = segment;
  const d = layout.dimensions;
  const entry = entryAt(layout, at, slot);
  if (sameBox(d, f64, entry, box, 0)) {
    // A zero may still have changed its sign.
    copyBox(d, f64, entry, box, 0);
    return true;
  }
  if (i32[at + Leaf.Wear] >= MOVES_IN_PLACE || !meets(d, f64, entry, box, 0)) return false;
  for (let axis = 0; axis < d; axis++) {
    if (box[d + axis] - box[axis] < KEPT_EXTENT * (f64[entry + d + axis] - f64[entry + axis])) return false;
  }
  if (!contains(d, f64, frameOf(at), box, 0) || holdsUpBox(layout, i32, f64, at, slot)) return false;
  i32[at + Leaf.Wear]++;
  copyBox(d, f64, entry, box, 0);
  signOverlapping(layout, i32, f64, at, slot);
  return true;
}

/** Removes an entry of a leaf or a branch. `firstKey` is the entry's. */
export function removeOverlapping(forest: Forest, page: number, slot: number, firstKey: number): void {
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  const at = segment.write(page);
  const [parent, level] = [i32[at + Leaf.Parent], i32[at + Leaf.Level]];
  const shrinks = holdsUpBox(layout, i32, f64, at, slot);
  drop(layout, i32, f64, at, slot);
  const count = i32[at + Leaf.Count];
  if (level > 0) f64[firstKeyAt(layout, at, slot)] = f64[firstKeyAt(layout, at, count)];
  i32[at + Leaf.Wear] = 0;
  if (count === 0 || (level === 0 && parent !== 0 && count < SPARSE_LEAF * layout.capacity)) {
    dissolve(forest, page, parent);
    return;
  }
  if (shrinks) {
    tighten(layout, i32, f64, at);
    fitGrid(layout, i32, f64, at);
  }
  if (parent !== 0) refreshAbove(forest, page, firstKey);
  else if (level > 0 && count === 1) lowerRoot(forest);
}

/** Frees a page, and inserts again whatever objects it still has. */
function dissolve(forest: Forest, page: number, parent: number): void {
  const { segment, layout } = forest;
  const { count, keys, boxes } = new EntryBuffer().gather(forest, page);
  segment.free(page);
  if (parent === 0) {
    forest.setRoot(Layer.Overlapping, 0, 0);
  } else {
    const at = segment.read(parent);
    const slot = slotOf(layout, segment.i32, at, page);
    removeOverlapping(forest, parent, slot, segment.f64[firstKeyAt(layout, at, slot)]);
  }
  for (let i = 0; i < count; i++)
    insertOverlapping(forest, keys[i], boxes.subarray(i * layout.width, (i + 1) * layout.width));
}

/** Brings the boxes and the first keys above a page up to date, after it has lost an entry with the first key `gone`. */
function refreshAbove(forest: Forest, start: number, gone: number): void {
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  const d = layout.dimensions;
  for (let page = start; ; ) {
    const own = segment.read(page);
    const parent = i32[own + Leaf.Parent];
    if (parent === 0) return;
    let at = segment.route(parent);
    const slot = slotOf(layout, i32, at, page);
    const shrunk = !sameBox(d, f64, entryAt(layout, at, slot), f64, frameOf(own));
    const wasFirst = f64[firstKeyAt(layout, at, slot)] === gone;
    if (!shrunk && !wasFirst) return;
    if (shrunk) {
      at = segment.write(parent);
      const shrinks = holdsUpBox(layout, i32, f64, at, slot);
      copyBox(d, f64, entryAt(layout, at, slot), f64, frameOf(own));
      signOverlapping(layout, i32, f64, at, slot);
      if (shrinks) tighten(layout, i32, f64, at);
      fitGrid(layout, i32, f64, at);
    }
    if (wasFirst) {
      const firstKey = firstKeyOf(forest, page);
      f64[firstKeyAt(layout, segment.write(parent), slot)] = firstKey;
    }
    page = parent;
  }
}

function lowerRoot(forest: Forest): void {
  const { segment, layout } = forest;
  for (let height = forest.height(Layer.Overlapping); height > 1; height--) {
    const root = forest.root(Layer.Overlapping);
    const at = segment.read(root);
    if (segment.i32[at + Leaf.Count] > 1) return;
    const child = segment.i32[at + layout.tags];
    setParent(forest, child, 0);
    forest.setRoot(Layer.Overlapping, child, height - 1);
    segment.free(root);
  }
}
