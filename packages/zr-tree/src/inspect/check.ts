import {
  boxAround,
  boxAt,
  clipBox,
  contains,
  corruptPage,
  emptyBox,
  enclose,
  everywhere,
  meets,
  NO_PLACES,
  nextDown,
  type PageVisitor,
  sameBox,
  startsIn,
} from '@quoin/core/kit';
import type { Forest } from '../page/forest.js';
import { Fragments } from '../page/fragments.js';
import { type Child, highOf, isChild, lowOf, recordAt } from '../page/index-page.js';
import { Index, Layer, Leaf, Link, Record } from '../page/layout.js';
import { capacityFor, entryAt, firstKeyAt, frameOf, isFirstFragment, keyOf } from '../page/leaf.js';
import { sign } from '../page/signature.js';
import { firstKeyOf } from '../restructure/overlapping-pages.js';
import { childrenOf } from '../restructure/repair-index.js';

/** What has been seen of one clipped object. */
interface Clipped {
  readonly box: Float64Array;
  readonly leaves: number[];
}

/** A copy of a page, which stays put whatever else is read. */
interface Copy {
  readonly i32: Int32Array;
  readonly f64: Float64Array;
}

/** Verifies a forest, and returns the number of its objects. */
export const check = (forest: Forest, visit: PageVisitor): number => new ForestCheck(forest, visit).run();

/** Regions are derived from the cuts, so they are disjoint. Every box must lie in its region, and so overlaps no other. */
class ForestCheck {
  private readonly forest: Forest;
  private readonly visit: PageVisitor;
  private readonly d: number;
  private readonly clipped = new Map<number, Clipped>();
  private objects = 0;

  constructor(forest: Forest, visit: PageVisitor) {
    this.forest = forest;
    this.visit = visit;
    this.d = forest.layout.dimensions;
  }

  run(): number {
    const { forest } = this;
    for (const layer of [Layer.Disjoint, Layer.Overlapping]) {
      const [root, height] = [forest.root(layer), forest.height(layer)];
      if (root === 0 ? height !== 0 : height < 1)
        throw corruptPage(forest.segment.metaPage, `misdescribes layer ${layer}`);
      if (root === 0) continue;
      if (layer === Layer.Overlapping) {
        this.overlapping(root, height - 1, 0);
        continue;
      }
      const box = this.disjoint(root, height - 1, everywhere(this.d));
      if (!forest.outer.holds(box, 0) || !forest.outer.holds(box, this.d)) {
        throw corruptPage(forest.segment.metaPage, 'has an outer box that misses some entries');
      }
    }
    const fragments = new Fragments();
    for (const [key, { box, leaves }] of this.clipped) {
      if (!fragments.route(forest, box, 0)) throw corruptPage(leaves[0], `has key ${key} in too many fragments`);
      const missing = fragments.pages.subarray(0, fragments.count).find((leaf) => !leaves.includes(leaf));
      if (missing !== undefined) throw corruptPage(missing, `lacks a fragment of key ${key}`);
    }
    return this.objects;
  }

  /** Returns the page's box. */
  private disjoint(page: number, level: number, region: Float64Array): Float64Array {
    const { d } = this;
    if (level === 0) return boxAt(d, this.entryPage(page, Layer.Disjoint, 0, region).f64, frameOf(0));
    this.visit(page);
    const bounds = emptyBox(d);
    for (const [child, own] of this.regionsIn(page, level, region)) {
      const box = this.disjoint(child.page, level - 1, own);
      if (!contains(d, own, 0, child.box, 0)) throw corruptPage(page, `lets page ${child.page} overlap a sibling`);
      if (!sameBox(d, child.box, 0, box, 0)) throw corruptPage(page, `has a wrong box for page ${child.page}`);
      enclose(d, bounds, 0, child.box, 0);
    }
    return bounds;
  }

  /** Returns a copy of the page. */
  private overlapping(page: number, level: number, parent: number): Copy {
    const { forest, d } = this;
    const { layout } = forest;
    const copy = this.entryPage(page, Layer.Overlapping, level, everywhere(d));
    const { i32, f64 } = copy;
    const tight = emptyBox(d);
    boxAround(d, tight, 0, f64, entryAt(layout, 0, 0), i32[Leaf.Count]);
    if (!sameBox(d, tight, 0, f64, frameOf(0))) throw corruptPage(page, 'has a box that is not tight');
    if (i32[Leaf.Parent] !== parent) throw corruptPage(page, `does not name page ${parent} as its parent`);
    for (let slot = 0; level > 0 && slot < i32[Leaf.Count]; slot++) {
      const child = i32[layout.tags + slot];
      if (!sameBox(d, this.overlapping(child, level - 1, page).f64, frameOf(0), f64, entryAt(layout, 0, slot))) {
        throw corruptPage(page, `has a wrong box for page ${child}`);
      }
      if (f64[firstKeyAt(layout, 0, slot)] !== firstKeyOf(forest, child))
        throw corruptPage(page, `has a wrong first key for page ${child}`);
    }
    return copy;
  }

  /** Decodes an index page into its children and the regions that its cuts give them. */
  private regionsIn(page: number, level: number, region: Float64Array): Map<Child, Float64Array> {
    const { forest, d } = this;
    const { i32, f64 } = forest.segment;
    const at = forest.segment.route(page);
    const count = i32[at + Index.Count];
    if (i32[at + Index.Level] !== level) throw corruptPage(page, `is not at level ${level}`);
    if (count < 1 || count > forest.layout.fanout) throw corruptPage(page, `has ${count} children`);
    const children = childrenOf(forest, page);
    const regions = new Map<Child, Float64Array>();
    const pending: [number, Float64Array][] = [[i32[at + Index.Top], region]];
    for (const [reference, box] of pending) {
      const limit = isChild(reference) ? count : count - 1;
      if (reference >>> 1 >= limit || pending.length >= 2 * count) throw corruptPage(page, 'has tangled cuts');
      if (isChild(reference)) {
        regions.set(children[reference >> 1], box);
        continue;
      }
      const links = i32[recordAt(at, reference >> 1) + Record.Links];
      const cut = f64[recordAt(at, reference >> 1) >> 1];
      const axis = links & Link.AxisMask;
      if (axis >= d || !(cut > box[axis] && cut <= box[d + axis]))
        throw corruptPage(page, 'has a cut outside its region');
      pending.push([lowOf(links), box.with(d + axis, nextDown(cut))], [highOf(links), box.with(axis, cut)]);
    }
    if (regions.size !== count) throw corruptPage(page, 'has a child that no cut leads to');
    return regions;
  }

  /** Verifies a leaf or a branch by itself, and returns a copy of it. */
  private entryPage(page: number, layer: Layer, level: number, region: Float64Array): Copy {
    const { d } = this;
    const { segment, layout, places, firstLayer } = this.forest;
    this.visit(page);
    const at = segment.read(page);
    const i32 = segment.i32.slice(at, at + (segment.pageSize >> 2));
    const f64 = new Float64Array(i32.buffer);
    const count = i32[Leaf.Count];
    if (i32[Leaf.Layer] !== firstLayer + layer || i32[Leaf.Level] !== level)
      throw corruptPage(page, `is not at level ${level} of layer ${layer}`);
    if (count < 1 || count > (level > 0 ? layout.branchCapacity : capacityFor(layout, i32, 0, 0)))
      throw corruptPage(page, `has ${count} entries`);
    const signatures = i32.slice(layout.signatures, layout.tags);
    const keys = new Set<number>();
    for (let slot = 0; slot < count; slot++) {
      const key = keyOf(layout, i32, 0, slot);
      const entry = entryAt(layout, 0, slot);
      const fragment = boxAt(d, f64, entry);
      if (keys.size === keys.add(key).size) throw corruptPage(page, `holds key ${key} twice`);
      if (!meets(d, f64, entry, region, 0)) throw corruptPage(page, `holds key ${key} outside its region`);
      clipBox(d, fragment, 0, region, 0);
      if (!contains(d, f64, frameOf(0), fragment, 0)) throw corruptPage(page, `holds key ${key} outside its box`);
      sign(layout, i32, f64, 0, slot);
      for (let word = slot & ~3; word <= (slot | 3); word++) {
        if (i32[layout.signatures + word] !== signatures[word])
          throw corruptPage(page, `has a wrong signature for key ${key}`);
      }
      if (!contains(d, region, 0, f64, entry)) this.noteFragment(page, key, boxAt(d, f64, entry));
      const first = startsIn(d, region, 0, f64, entry);
      if (first !== isFirstFragment(layout, i32, 0, slot)) throw corruptPage(page, `has a wrong tag for key ${key}`);
      if (!first || level > 0) continue;
      this.objects++;
      if (places !== NO_PLACES && layout.pageOf(places.get(key)) !== page)
        throw corruptPage(page, `holds key ${key}, which the directory places elsewhere`);
    }
    return { i32, f64 };
  }

  private noteFragment(page: number, key: number, box: Float64Array): void {
    const seen = this.clipped.get(key);
    if (seen === undefined) this.clipped.set(key, { box, leaves: [page] });
    else if (sameBox(this.d, seen.box, 0, box, 0)) seen.leaves.push(page);
    else throw corruptPage(page, `has another box for key ${key} than page ${seen.leaves[0]}`);
  }
}
