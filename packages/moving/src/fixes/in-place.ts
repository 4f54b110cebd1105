import type { Region } from '@quoin/core';
import { Heap, type Settings } from '@quoin/core/composite';
import {
  corruptPage,
  Hits,
  type IndexKind,
  type Neighbours,
  type PageVisitor,
  type Places,
  type Probe,
  type Shape,
  type Structure,
  type StructureContext,
} from '@quoin/core/kit';
import { FixIndex, treeValues } from './fix-index.js';
import { Fix, Link } from './records.js';
import { Root } from './state.js';

/** Timed points in one tree that is updated in place. Its keys are slots, and each record notes its entry's leaf. */
export class InPlace extends FixIndex {
  private readonly kind: IndexKind;
  private readonly settings: Settings;
  private readonly point = new Float64Array(2);
  private opened: { metaPage: number; heap: Heap; tree: Structure } | undefined = undefined;

  constructor(context: StructureContext, settings: Settings, kind: IndexKind) {
    super(context, settings);
    this.kind = kind;
    this.settings = settings;
  }

  override create(): void {
    super.create();
    this.segment.setMetaWord(Root.Tree, this.segment.allocate());
    this.tree.create();
  }

  search(window: Float64Array, hits: Hits): void {
    const from = hits.count;
    this.tree.search(window, hits);
    this.resolve(hits, from, 0);
  }

  count(window: Float64Array, limit: number): number {
    return this.tree.count(window, limit);
  }

  within(probe: Probe, hits: Hits): void {
    const from = hits.count;
    this.tree.within(probe, hits);
    this.resolve(hits, from, 0);
  }

  nearest(best: Neighbours): void {
    this.offerNearest(this.tree, 0, best, best.k + 1);
  }

  shape(): Shape {
    return this.tree.shape();
  }

  regions(): Region[] {
    return this.tree.regions();
  }

  protected enter(slot: number, _at: number, value: Float64Array): void {
    const { point } = this;
    point[0] = value[Fix.X];
    point[1] = value[Fix.Y];
    this.tree.put(slot, point);
  }

  protected leave(slot: number): void {
    this.tree.remove(slot);
  }

  protected pack(slots: Float64Array, values: Float64Array): void {
    this.tree.load(slots, treeValues(values, 2));
  }

  protected slotOf(entry: number): number {
    return entry;
  }

  protected checkTrees(visit: PageVisitor, slots: number[]): void {
    const { metaPage, heap, tree } = this.open();
    visit(metaPage);
    heap.check(visit);
    if (tree.check(visit) !== slots.length) throw corruptPage(metaPage, `does not index ${slots.length} objects`);
    this.checkEntries(tree, 0, slots, new Hits());
  }

  private get tree(): Structure {
    return this.open().tree;
  }

  private open(): { metaPage: number; heap: Heap; tree: Structure } {
    const metaPage = this.segment.metaWord(Root.Tree);
    if (this.opened?.metaPage === metaPage) return this.opened;
    const { records } = this;
    const segment = this.segment.nested(metaPage);
    const heap = new Heap(segment);
    const set = (slot: number, leaf: number): void => {
      segment.i32[records.write(slot) + Link.Place] = leaf;
    };
    const places: Places = {
      get: (slot) => segment.i32[records.read(slot) + Link.Place],
      set,
      setAll(slots, from, to, leaf, step = 0) {
        for (let i = from; i < to; i++) if (slots[i] >= 0) set(slots[i], leaf + step * (i - from));
      },
      delete: (slot) => set(slot, 0),
    };
    this.opened = { metaPage, heap, tree: this.kind.open({ segment, places, heap }, this.settings) };
    return this.opened;
  }
}
