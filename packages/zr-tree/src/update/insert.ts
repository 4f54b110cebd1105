// Adds fragments to the leaves of the disjoint layer.

import { contains, enclose } from '@quoin/core/kit';
import { Path } from '../page/descend.js';
import type { Forest } from '../page/forest.js';
import { Fragments } from '../page/fragments.js';
import { Layer, Leaf } from '../page/layout.js';
import { capacityFor, fitGrid, frameOf, setEntry, startPage } from '../page/leaf.js';
import { sign } from '../page/signature.js';
import { LayerChange } from '../restructure/layer-change.js';
import { enlarge, replace } from '../restructure/repair-index.js';
import { relieveLeaf } from '../restructure/write-leaves.js';
import { insertOverlapping } from './overlapping-layer.js';
import { evict } from './remove.js';

/** Where an object is to go. It is worked out with no change to any page, and then carried out. */
export class InsertPlan extends Fragments {
  /** Whether some leaf's box must grow, and with it those in index pages. */
  grows = false;
  private readonly otherPath = new Path();

  /**
   * After `route`: latches the leaves, and chooses a slot in each: that of an `old` fragment there, or else the next.
   * Returns a fragment whose leaf is full, or -1.
   */
  chooseSlots({ segment, layout }: Forest, key: number, old: Fragments | undefined): number {
    const { i32, f64 } = segment;
    const { pages, slots } = this;
    this.grows = false;
    for (let i = 0; i < this.count; i++) {
      const at = segment.write(pages[i]);
      const kept = old === undefined ? -1 : old.indexOf(pages[i]);
      slots[i] = kept < 0 ? i32[at + Leaf.Count] : (old as Fragments).slots[kept];
      if (slots[i] >= capacityFor(layout, i32, at, key)) return i;
      if (!contains(layout.dimensions, f64, frameOf(at), this.boxes, i * layout.width)) this.grows = true;
    }
    return -1;
  }

  /** Writes the fragments to their slots. If the plan `grows`, it needs the restructuring token. */
  carryOut(forest: Forest, key: number, box: Float64Array): void {
    const { segment, layout } = forest;
    const { i32, f64 } = segment;
    const { boxes } = this;
    for (let i = 0; i < this.count; i++) {
      const at = segment.write(this.pages[i]);
      const fragment = i * layout.width;
      const grows = this.grows && !contains(layout.dimensions, f64, frameOf(at), boxes, fragment);
      if (grows) {
        enclose(layout.dimensions, f64, frameOf(at), boxes, fragment);
        fitGrid(layout, i32, f64, at);
      }
      setEntry(layout, i32, f64, at, this.slots[i], key, box, 0);
      sign(layout, i32, f64, at, this.slots[i]);
      if (grows) enlarge(forest, i === 0 ? this.path : this.otherPath.to(forest, boxes, fragment), boxes, fragment);
    }
  }
}

const plan = /* @__PURE__ */ new InsertPlan();

/** Adds an object that is in neither layer, under the restructuring token. It splits each full leaf on its way first. */
export function insert(forest: Forest, key: number, box: Float64Array): void {
  const { segment, layout, places } = forest;
  while (plan.route(forest, box, 0)) {
    if (plan.pages[0] === 0) {
      plan.pages[0] = segment.allocate();
      startPage(forest, plan.pages[0], Layer.Disjoint, 0);
      forest.setRoot(Layer.Disjoint, plan.pages[0], 1);
      forest.outer.reset(box.subarray(0, layout.width));
    }
    const full = plan.chooseSlots(forest, key, undefined);
    if (full < 0) {
      places.set(key, layout.place(plan.pages[0], plan.slots[0]));
      plan.carryOut(forest, key, box);
      return;
    }
    const change = new LayerChange(forest);
    const path = plan.path.to(forest, plan.boxes, full * layout.width);
    replace(change, path, path.depth, relieveLeaf(change, path.leaf));
    if (change.displaced.size > 0) for (const entry of evict(change)) insertOverlapping(forest, entry.key, entry.box);
  }
  insertOverlapping(forest, key, box);
}
