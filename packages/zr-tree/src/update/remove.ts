import { contains, copyBox, enclose } from '@quoin/core/kit';
import { findLeaves, leaves, type Path, pathTo } from '../page/descend.js';
import type { Forest } from '../page/forest.js';
import { Leaf, Limit } from '../page/layout.js';
import {
  append,
  drop,
  entryAt,
  fitGrid,
  frameOf,
  holdsUpBox,
  isFirstFragment,
  keyOf,
  regrid,
  slotOf,
  tighten,
} from '../page/leaf.js';
import type { DisplacedEntry, LayerChange } from '../restructure/layer-change.js';
import { boundsOfLeaf, gather, hastenSplit, lengthOf, popHead } from '../restructure/leaf-chain.js';
import { refit, replace, setHead } from '../restructure/repair-index.js';
import { splitLeaf } from '../restructure/split-leaf.js';

/** A leaf this empty is merged into its neighbours. Splits leave more, so that the two do not take turns. */
const SPARSE_LEAF = 0.2;
/** An overflow page this empty is filled up from the head of its leaf. */
const SPARSE_OVERFLOW = 0.5;

const corner = /* @__PURE__ */ new Float64Array(Limit.Width);

/**
 * The clip list of one object: the page and slot of each fragment, latched for writing. It is worked out when needed,
 * from the whole box that every fragment holds.
 */
export class ClipList {
  count = 0;
  layer = 0;
  private readonly pages: number[] = [];
  private readonly slots: number[] = [];
  private readonly box = new Float64Array(Limit.Width);

  /** Starts from the object's first fragment. */
  open(forest: Forest, page: number, slot: number, key: number): void {
    const { segment, layout } = forest;
    const { i32, f64 } = segment;
    const at = segment.write(page);
    const layer = i32[at + Leaf.Layer] - forest.firstLayer;
    if (contains(layout.dimensions, f64, frameOf(at), f64, entryAt(layout, at, slot))) {
      this.layer = layer;
      this.count = 0;
      this.add(page, slot);
    } else {
      copyBox(layout.dimensions, this.box, 0, f64, entryAt(layout, at, slot));
      this.find(forest, layer, key, this.box);
    }
  }

  /** Finds whatever fragments a clipped object has. */
  find(forest: Forest, layer: number, key: number, box: Float64Array): void {
    const { segment, layout } = forest;
    const { i32 } = segment;
    this.layer = layer;
    this.count = 0;
    leaves.reset();
    findLeaves(forest, layer, box);
    for (let i = 0; i < leaves.length; i++) {
      let page = leaves.items[i];
      if (i32[segment.write(page) + Leaf.Length] > Limit.Pages) continue;
      while (page !== 0) {
        const at = segment.read(page);
        const slot = slotOf(layout, i32, at, key);
        if (slot >= 0) {
          segment.write(page);
          this.add(page, slot);
        }
        page = slot >= 0 ? 0 : i32[at + Leaf.Next];
      }
    }
  }

  /** Whether the fragments can go with no change to any box or to the structure. */
  removableInPlace(forest: Forest): boolean {
    const { segment, layout } = forest;
    const { i32, f64 } = segment;
    for (let i = 0; i < this.count; i++) {
      const at = segment.read(this.pages[i]);
      const left = i32[at + Leaf.Count] - 1;
      if (left < SPARSE_OVERFLOW * layout.capacity && isSparse(forest, this.layer, at, left)) return false;
      if (holdsUpBox(layout, i32, f64, at, this.slots[i])) return false;
    }
    return true;
  }

  /** Removes fragments that leave quietly, and empties the list. */
  removeInPlace({ segment, layout }: Forest): void {
    const { i32, f64 } = segment;
    for (let i = 0; i < this.count; i++) drop(layout, i32, f64, segment.write(this.pages[i]), this.slots[i]);
    this.count = 0;
  }

  /** Removes the fragments, repairs the tree, and empties the list. If it is `merging`, leaves may merge or split too. */
  erase(change: LayerChange, merging: boolean): void {
    for (let i = 0; i < this.count; i++) eraseFragment(change, this.pages[i], this.slots[i], merging);
    this.count = 0;
  }

  private add(page: number, slot: number): void {
    this.pages[this.count] = page;
    this.slots[this.count++] = slot;
  }
}

/** Whether the page at `at` is too empty with `count` entries. */
function isSparse(forest: Forest, layer: number, at: number, count: number): boolean {
  const { capacity } = forest.layout;
  const length = forest.segment.i32[at + Leaf.Length];
  if (length === 0) return count < SPARSE_OVERFLOW * capacity;
  return count === 0 || (length === 1 && count < SPARSE_LEAF * capacity && forest.height(layer) > 1);
}

function eraseFragment(change: LayerChange, page: number, slot: number, merging: boolean): void {
  const { forest, layer } = change;
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  const at = segment.write(page);
  const shrinks = holdsUpBox(layout, i32, f64, at, slot);
  copyBox(layout.dimensions, corner, 0, f64, frameOf(at));
  drop(layout, i32, f64, at, slot);
  if (shrinks) {
    tighten(layout, i32, f64, at);
    fitGrid(layout, i32, f64, at);
  }
  const sparse = isSparse(forest, layer, at, i32[at + Leaf.Count]);
  if (!shrinks && !sparse) return;
  const alone = i32[at + Leaf.Length] === 1;
  const path = pathTo(forest, layer, corner, 0);
  if (sparse && alone && merging) {
    dissolve(change, path);
    return;
  }
  const refills = sparse && page !== path.leaf;
  if (refills) refill(forest, page, path.leaf);
  repairLeaf(change, path);
  // An object of a crowded leaf has no other fragment that a split could move.
  if (refills && merging && hastenSplit(forest, path.leaf)) splitLeaf(change, path);
}

/** Frees the head of a leaf if it is empty, and makes the boxes above tight. */
function repairLeaf(change: LayerChange, path: Path): void {
  const { forest } = change;
  const at = forest.segment.read(path.leaf);
  if (forest.segment.i32[at + Leaf.Count] === 0) {
    const heir = popHead(forest, path.leaf);
    if (heir === 0) {
      replace(change, path, path.depth, undefined);
      return;
    }
    setHead(forest, path, heir);
  }
  // The box of a crowded leaf is left as it is: finding the tight one would read every page.
  if (lengthOf(forest, path.leaf) <= Limit.Pages) refit(forest, path, path.depth, boundsOfLeaf(forest, path.leaf));
}

/** Merges a leaf of one page into its neighbours: they take over its region, and its objects are inserted again. */
function dissolve(change: LayerChange, path: Path): void {
  const entries = gather(change.forest, path.leaf);
  for (let i = 0; i < entries.count; i++) change.note(entries, i, 0, true);
  change.forest.segment.free(path.leaf);
  replace(change, path, path.depth, undefined);
}

/** Moves as many entries as fit from the head of a leaf to one of its overflow pages. */
function refill({ segment, layout, places }: Forest, page: number, head: number): void {
  const d = layout.dimensions;
  const { i32, f64 } = segment;
  const to = segment.write(page);
  const from = segment.write(head);
  const moved = new Map<number, number>();
  enclose(d, f64, frameOf(to), f64, frameOf(from));
  while (i32[to + Leaf.Count] < layout.capacity && i32[from + Leaf.Count] > 0) {
    const slot = --i32[from + Leaf.Count];
    const key = keyOf(layout, i32, from, slot);
    const taken = append(layout, i32, f64, to, key, f64, entryAt(layout, from, slot));
    if (isFirstFragment(layout, i32, from, slot)) moved.set(key, layout.place(page, taken));
  }
  for (const at of [to, from]) {
    tighten(layout, i32, f64, at);
    regrid(layout, i32, f64, at, 0);
  }
  for (const [key, place] of moved) places.set(key, place);
}

const evicted = /* @__PURE__ */ new ClipList();

/** Takes the objects that must leave the change's layer out of it, and adds them to `homeless`. */
export function evict(change: LayerChange, homeless: DisplacedEntry[]): void {
  const { forest, layer } = change;
  for (const entry of change.displaced.values()) {
    if (!entry.certain) {
      leaves.reset();
      findLeaves(forest, layer, entry.box);
      if (leaves.length <= Limit.Fragments) continue;
    }
    // The boxes of a pile can each meet every leaf that has taken its place, so looking there would be quadratic.
    if (entry.clipped) {
      evicted.find(forest, layer, entry.key, entry.box);
      evicted.erase(change, false);
    }
    homeless.push(entry);
  }
}
