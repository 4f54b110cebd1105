// One object's insert, move or removal, from the plan to the repairs. Whatever changes no page's box and splits or
// merges nothing needs only its leaves and a page of the directory, so threads do it side by side.

import { boxAt, contains, copyBox } from '@quoin/core/kit';
import { Path } from '../page/descend.js';
import { EntryBuffer } from '../page/entries.js';
import type { Forest } from '../page/forest.js';
import { Fragments } from '../page/fragments.js';
import { Layer, Leaf } from '../page/layout.js';
import { entryAt, frameOf, slotAt } from '../page/leaf.js';
import { sign } from '../page/signature.js';
import { LayerChange } from '../restructure/layer-change.js';
import { replace } from '../restructure/repair-index.js';
import { InsertPlan, insert } from './insert.js';
import { nudgeOverlapping, removeOverlapping } from './overlapping-layer.js';
import { dropFragment, evict, isSparse, isWorn, locate, repairLeaf, Wear } from './remove.js';

/** Where the object of the running write is, and where it is to go. */
class Write {
  readonly old = new Fragments();
  readonly plan = new InsertPlan();

  /** Puts the object, whose fragments are in `old` if it is `present`, at a box. */
  place(forest: Forest, key: number, box: Float64Array, present: boolean): void {
    const { segment, layout, places } = forest;
    const { old, plan } = this;
    const routed = plan.route(forest, box, 0) && plan.pages[0] !== 0;
    if (!routed || plan.chooseSlots(forest, key, present ? old : undefined) >= 0) {
      segment.restructure();
      if (present) this.vacate(forest, undefined, true);
      insert(forest, key, box);
      return;
    }
    const repairs = present && this.needsRepairs(forest, plan);
    if (repairs || plan.grows) segment.restructure();
    if (!present || plan.pages[0] !== old.pages[0]) places.set(key, layout.place(plan.pages[0], plan.slots[0]));
    plan.carryOut(forest, key, box);
    if (present) this.vacate(forest, plan, repairs);
  }

  /** Whether some old leaf will be worn or sparse once the object has left all but those that it `keeps`. */
  needsRepairs(forest: Forest, keeps: Fragments | undefined): boolean {
    const { segment, layout } = forest;
    const { old } = this;
    for (let i = 0; i < old.count; i++) {
      const at = segment.read(old.pages[i]);
      const { i32 } = segment;
      if (isWorn(layout, i32[at + Leaf.Wear] + Wear.Departure)) return true;
      if (isSparse(forest, i32[at + Leaf.Count] - 1) && (keeps?.indexOf(old.pages[i]) ?? -1) < 0) return true;
    }
    return false;
  }

  /** Removes the old fragments, but for those that the plan has overwritten. `repairs` need the restructuring token. */
  vacate(forest: Forest, keeps: Fragments | undefined, repairs: boolean): void {
    const { segment, layout } = forest;
    const { old } = this;
    let sparse: Float64Array[] | undefined;
    for (let i = 0; i < old.count; i++) {
      const page = old.pages[i];
      const kept = keeps !== undefined && keeps.indexOf(page) >= 0;
      if (!kept) dropFragment(forest, page, old.slots[i]);
      if (!kept && !repairs) continue;
      const at = segment.write(page);
      const { i32, f64 } = segment;
      // A leaf that is nearly worn counts as worn, or else every later move there would take the token in vain.
      if (kept) i32[at + Leaf.Wear] += repairs ? Wear.Departure : 1;
      if (!repairs) continue;
      const count = i32[at + Leaf.Count];
      if (!kept && count > 0 && isSparse(forest, count))
        sparse = [...(sparse ?? []), boxAt(layout.dimensions, f64, frameOf(at))];
      if (count === 0 || isWorn(layout, i32[at + Leaf.Wear])) repairLeaf(new LayerChange(forest), page);
    }
    if (sparse !== undefined) for (const box of sparse) mergeIfSparse(forest, box);
  }
}

/** Merges the leaf at a point into its neighbours: they take over its region, and its objects are inserted again. */
function mergeIfSparse(forest: Forest, point: Float64Array): void {
  const { segment } = forest;
  const path = new Path().to(forest, point, 0);
  if (path.depth <= 0 || !isSparse(forest, segment.i32[segment.read(path.leaf) + Leaf.Count])) return;
  const change = new LayerChange(forest);
  const entries = buffer.gather(forest, path.leaf);
  for (let i = 0; i < entries.count; i++) change.note(entries, i, true);
  segment.free(path.leaf);
  replace(change, path, path.depth, undefined);
  for (const { key, box } of evict(change)) insert(forest, key, box);
}

const buffer = /* @__PURE__ */ new EntryBuffer();
const write = /* @__PURE__ */ new Write();

export function addObject(forest: Forest, key: number, box: Float64Array): void {
  write.place(forest, key, box, false);
}

/** Moves an object within its forest. `at` is the address, for writing, of the page of its `place`. */
export function moveObject(forest: Forest, key: number, box: Float64Array, place: number, at: number): void {
  const { segment, layout } = forest;
  const { i32, f64 } = segment;
  const d = layout.dimensions;
  const slot = slotAt(layout, i32, at, key, place);
  const entry = entryAt(layout, at, slot);
  const frame = frameOf(at);
  if (i32[at + Leaf.Layer] !== forest.firstLayer) {
    if (nudgeOverlapping(forest, at, slot, box)) return;
    segment.restructure();
    removeOverlapping(forest, layout.pageOf(place), slot, key);
    insert(forest, key, box);
  } else if (
    contains(d, f64, frame, box, 0) &&
    contains(d, f64, frame, f64, entry) &&
    !isWorn(layout, i32[at + Leaf.Wear])
  ) {
    i32[at + Leaf.Wear]++;
    copyBox(d, f64, entry, box, 0);
    sign(layout, i32, f64, at, slot);
    // Where no latch is needed, a hint that has gone stale is cheaper to mend than to meet again.
    if (slot !== layout.slotOf(place) && segment.pager.flat)
      forest.places.set(key, layout.place(layout.pageOf(place), slot));
  } else {
    locate(forest, write.old, key, layout.pageOf(place), slot);
    write.place(forest, key, box, true);
  }
}

/** Takes an object out of its forest. The directory `forgets` it too, unless it is going to another. */
export function removeObject(forest: Forest, key: number, place: number, forgets: boolean): void {
  const { segment, layout, places } = forest;
  const page = layout.pageOf(place);
  const at = segment.write(page);
  const slot = slotAt(layout, segment.i32, at, key, place);
  const overlapping = segment.i32[at + Leaf.Layer] === forest.firstLayer + Layer.Overlapping;
  if (!overlapping) locate(forest, write.old, key, page, slot);
  const repairs = overlapping || write.needsRepairs(forest, undefined);
  if (repairs) segment.restructure();
  if (forgets) places.delete(key);
  if (overlapping) removeOverlapping(forest, page, slot, key);
  else write.vacate(forest, undefined, repairs);
}
