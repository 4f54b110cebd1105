import {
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
import { Fragments } from '../page/descend.js';
import type { Forest } from '../page/forest.js';
import { type Child, highOf, isChild, lowOf, recordAt } from '../page/index-page.js';
import { Index, Leaf, Limit, Link, Record } from '../page/layout.js';
import { entryAt, frameOf, isFirstFragment, keyOf } from '../page/leaf.js';
import { signatureOf } from '../page/signature.js';
import { lengthOf } from '../restructure/leaf-chain.js';
import { childrenOf } from '../restructure/repair-index.js';

/** What has been seen of one clipped object. */
interface Clipped {
  readonly box: Float64Array;
  /** The head of each leaf that has a fragment. */
  readonly leaves: number[];
}

/** Verifies a forest, and returns the number of its objects. */
export function check(forest: Forest, visit: PageVisitor): number {
  const meta = forest.segment.metaPage;
  let objects = 0;
  for (let layer = 0; layer < Limit.Layers; layer++) {
    const root = forest.root(layer);
    const height = forest.height(layer);
    const sound = root === 0 ? height === 0 : height > 0 && layer < forest.layers;
    if (!sound || forest.layers > Limit.Layers) throw corruptPage(meta, `misdescribes layer ${layer}`);
    if (root !== 0) objects += new LayerCheck(forest, layer, visit).run();
  }
  return objects;
}

/** Regions are derived from the cuts, so they are disjoint. Every box must lie in its region, and so overlaps no other. */
class LayerCheck {
  private readonly forest: Forest;
  private readonly layer: number;
  private readonly visit: PageVisitor;
  private readonly d: number;
  private readonly clipped = new Map<number, Clipped>();
  private objects = 0;

  constructor(forest: Forest, layer: number, visit: PageVisitor) {
    this.forest = forest;
    this.layer = layer;
    this.visit = visit;
    this.d = forest.layout.dimensions;
  }

  run(): number {
    const { forest, layer } = this;
    this.subtree(forest.root(layer), forest.height(layer) - 1, everywhere(this.d));
    const fragments = new Fragments();
    for (const [key, { box, leaves }] of this.clipped) {
      if (!fragments.route(forest, layer, box)) throw corruptPage(leaves[0], `has key ${key} in too many fragments`);
      const wanted = fragments.pages.subarray(0, fragments.count);
      const missing = wanted.find((leaf) => !leaves.includes(leaf));
      if (missing !== undefined) throw corruptPage(missing, `lacks a fragment of key ${key}`);
    }
    return this.objects;
  }

  /** Returns the tight box. */
  private subtree(page: number, level: number, region: Float64Array): Float64Array {
    if (level === 0) return this.leaf(page, region);
    const { forest, d } = this;
    this.visit(page);
    const bounds = emptyBox(d);
    for (const [child, own] of this.regionsIn(page, level, region)) {
      const tight = this.subtree(child.page, level - 1, own);
      const crowded = level === 1 && lengthOf(forest, child.page) > Limit.Pages;
      if (!contains(d, own, 0, child.box, 0)) throw corruptPage(page, `lets page ${child.page} overlap a sibling`);
      if (!(crowded ? contains : sameBox)(d, child.box, 0, tight, 0)) {
        throw corruptPage(page, `has a box for page ${child.page} that is not its tight box`);
      }
      enclose(d, bounds, 0, child.box, 0);
    }
    return bounds;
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

  private leaf(head: number, region: Float64Array): Float64Array {
    const { segment, layout, firstLayer } = this.forest;
    const { i32 } = segment;
    const bounds = emptyBox(this.d);
    const keys = new Set<number>();
    let length = 0;
    let entries = 0;
    for (let page = head; page !== 0; length++) {
      this.visit(page);
      const at = segment.read(page);
      const count = i32[at + Leaf.Count];
      const next = i32[at + Leaf.Next];
      if (count < 1 || count > layout.capacity) throw corruptPage(page, `has ${count} entries`);
      if (i32[at + Leaf.Layer] !== firstLayer + this.layer)
        throw corruptPage(page, `is no leaf of layer ${this.layer}`);
      if (page !== head && i32[at + Leaf.Length] !== 0) throw corruptPage(page, 'is an overflow page marked as a head');
      enclose(this.d, bounds, 0, this.leafPage(page, head, region, keys), 0);
      entries += count;
      page = next;
    }
    if (keys.size !== entries) throw corruptPage(head, 'holds a key twice');
    if (length !== lengthOf(this.forest, head)) throw corruptPage(head, `miscounts its ${length} pages`);
    return bounds;
  }

  private leafPage(page: number, head: number, region: Float64Array, keys: Set<number>): Float64Array {
    const { forest, d } = this;
    const { segment, layout, places } = forest;
    const { i32, f64 } = segment;
    const crowded = lengthOf(forest, head) > Limit.Pages;
    const tight = emptyBox(d);
    for (let at = segment.read(page), slot = 0; slot < i32[at + Leaf.Count]; slot++) {
      const key = keyOf(layout, i32, at, slot);
      const entry = entryAt(layout, at, slot);
      keys.add(key);
      if (!meets(d, f64, entry, region, 0)) throw corruptPage(page, `holds key ${key} outside its region`);
      if (i32[at + layout.signatures + slot] !== signatureOf(layout, f64, at, entry)) {
        throw corruptPage(page, `has a wrong signature for key ${key}`);
      }
      enclose(d, tight, 0, f64, entry);
      if (!contains(d, region, 0, f64, entry)) {
        if (crowded) throw corruptPage(page, `is crowded, but holds a fragment of key ${key}`);
        this.noteFragment(head, key, boxAt(d, f64, entry));
      }
      const first = startsIn(d, region, 0, f64, entry);
      if (first !== isFirstFragment(layout, i32, at, slot)) throw corruptPage(page, `has a wrong tag for key ${key}`);
      if (first) {
        this.objects++;
        if (places !== NO_PLACES && layout.pageOf(places.get(key)) !== page)
          throw corruptPage(page, `holds key ${key}, which the directory places elsewhere`);
        at = segment.read(page);
      }
    }
    clipBox(d, tight, 0, region, 0);
    if (!sameBox(d, tight, 0, f64, frameOf(segment.read(page)))) throw corruptPage(page, 'has a box that is not tight');
    return tight;
  }

  private noteFragment(head: number, key: number, box: Float64Array): void {
    const seen = this.clipped.get(key);
    if (seen === undefined) this.clipped.set(key, { box, leaves: [head] });
    else if (sameBox(this.d, seen.box, 0, box, 0)) seen.leaves.push(head);
    else throw corruptPage(head, `has another box for key ${key} than page ${seen.leaves[0]}`);
  }
}
