import { contains, enclose } from '@quoin/core/kit';
import { Fragments, pathTo } from '../page/descend.js';
import type { Forest } from '../page/forest.js';
import { Leaf, Limit } from '../page/layout.js';
import { append, fitGrid, frameOf, regrid, sign } from '../page/leaf.js';
import { type DisplacedEntry, LayerChange } from '../restructure/layer-change.js';
import { pushHead } from '../restructure/leaf-chain.js';
import { enlarge, setHead } from '../restructure/repair-index.js';
import { branchOff, splitLeaf } from '../restructure/split-leaf.js';
import { evict } from './remove.js';

// An insert is planned first, with no change to any page, and then carried out from this.
const fragments = /* @__PURE__ */ new Fragments();

/** Finds the first layer from `first` on that takes a box, and the leaves of its fragments there. */
export function planInsert(forest: Forest, box: Float64Array, first: number): number {
  let layer = first;
  while (!fragments.route(forest, layer, box) || (fragments.count > 1 && meetsLongLeaf(forest))) layer++;
  return layer;
}

/** Whether one more page would make the leaf of some fragment crowded. */
function meetsLongLeaf({ segment }: Forest): boolean {
  for (let i = 0; i < fragments.count; i++) {
    if (segment.i32[segment.write(fragments.pages[i]) + Leaf.Length] >= Limit.Pages) return true;
  }
  return false;
}

/** Latches the planned leaves. Returns the object's place if all have room within their boxes, and otherwise 0. */
export function placeWithRoom({ segment, layout }: Forest): number {
  const { i32, f64 } = segment;
  let place = 0;
  for (let i = fragments.count - 1; i >= 0 && fragments.pages[0] !== 0; i--) {
    const at = segment.write(fragments.pages[i]);
    if (i32[at + Leaf.Count] === layout.capacity) return 0;
    if (!contains(layout.dimensions, f64, frameOf(at), fragments.boxes, i * layout.width)) return 0;
    place = layout.place(fragments.pages[i], i32[at + Leaf.Count]);
  }
  return place;
}

/** Carries out a plan that has a quiet place. */
export function insertInPlace({ segment, layout }: Forest, key: number, box: Float64Array): void {
  const { i32, f64 } = segment;
  for (let i = 0; i < fragments.count; i++) {
    const at = segment.write(fragments.pages[i]);
    sign(layout, i32, f64, at, append(layout, i32, f64, at, key, box, 0));
  }
}

/** Carries out any plan, under the restructuring token. */
export function insert(forest: Forest, layer: number, key: number, box: Float64Array): void {
  const change = place(forest, layer, key, box);
  if (change !== undefined) resettle(change);
}

/** Moves the objects that a change has unsettled, and those that they unsettle in turn. */
export function resettle(first: LayerChange): void {
  const { forest } = first;
  const homeless: DisplacedEntry[] = [];
  evict(first, homeless);
  for (const { key, box, destination } of homeless) {
    const change = place(forest, planInsert(forest, box, destination), key, box);
    if (change !== undefined) evict(change, homeless);
  }
}

/** Adds the planned fragments, then splits the leaves that have overflowed. */
function place(forest: Forest, layer: number, key: number, box: Float64Array): LayerChange | undefined {
  const { segment, layout } = forest;
  const { pages, boxes, count } = fragments;
  if (pages[0] === 0) {
    pages[0] = pushHead(forest, layer, segment.allocate(), 0);
    forest.setRoot(layer, pages[0], 1);
  }
  if (segment.i32[segment.write(pages[0]) + Leaf.Length] > Limit.Pages) {
    const change = new LayerChange(forest, layer);
    if (branchOff(change, pages[0], box, (page) => addFragment(forest, page, 0, key, box))) return change;
  }
  let overflowed = 0;
  for (let i = 0; i < count; i++) {
    const path = pathTo(forest, layer, boxes, i * layout.width);
    if (segment.i32[segment.write(pages[i]) + Leaf.Count] === layout.capacity) {
      setHead(forest, path, pushHead(forest, layer, segment.allocate(), pages[i]));
      overflowed |= 1 << i;
    }
    addFragment(forest, path.leaf, i, key, box);
    enlarge(forest, path, boxes, i * layout.width);
  }
  if (overflowed === 0) return undefined;
  const change = new LayerChange(forest, layer);
  for (let i = 0; i < count; i++) {
    // An earlier split may have regrouped the pages, or banished all that the layer held.
    if (overflowed & (1 << i) && forest.root(layer) !== 0)
      splitLeaf(change, pathTo(forest, layer, boxes, i * layout.width));
  }
  return change;
}

function addFragment(forest: Forest, page: number, fragment: number, key: number, box: Float64Array): void {
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  const at = segment.write(page);
  enclose(layout.dimensions, f64, frameOf(at), fragments.boxes, fragment * layout.width);
  if (i32[at + Leaf.Count] === 0) regrid(layout, i32, f64, at, 0);
  else fitGrid(layout, i32, f64, at);
  const slot = append(layout, i32, f64, at, key, box, 0);
  sign(layout, i32, f64, at, slot);
  if (fragment === 0) forest.places.set(key, layout.place(page, slot));
}
