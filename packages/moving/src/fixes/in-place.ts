import type { Region } from '@quoin/core';
import { Heap, type Settings } from '@quoin/core/composite';
import type {
  Hits,
  IndexKind,
  Neighbours,
  PageVisitor,
  Probe,
  Shape,
  Structure,
  StructureContext,
} from '@quoin/core/kit';
import { FixIndex } from './fix-index.js';
import { Root } from './state.js';

interface Opened {
  readonly metaPage: number;
  readonly heap: Heap;
  readonly tree: Structure;
}

/** Timed points in one tree that is updated in place. */
export class InPlaceIndex extends FixIndex {
  private readonly kind: IndexKind;
  private readonly settings: Settings;
  private readonly order: StructureContext['order'];
  private opened: Opened | undefined = undefined;

  constructor(context: StructureContext, settings: Settings, kind: IndexKind) {
    super(context, settings);
    this.order = context.order;
    this.kind = kind;
    this.settings = settings;
  }

  override create(): void {
    super.create();
    this.opened = undefined;
    this.segment.setMetaWord(Root.Tree, this.segment.allocate());
    this.treeAt().create();
  }

  search(window: Float64Array, hits: Hits): void {
    this.treeAt().search(window, hits);
  }

  count(window: Float64Array, limit: number): number {
    return this.treeAt().count(window, limit);
  }

  within(probe: Probe, hits: Hits): void {
    this.treeAt().within(probe, hits);
  }

  nearest(best: Neighbours): void {
    this.treeAt().nearest(best);
  }

  extent(out: Float64Array): void {
    this.treeAt().extent?.(out);
  }

  shape(): Shape {
    return this.treeAt().shape();
  }

  regions(): Region[] {
    return this.treeAt().regions();
  }

  protected treeAt(): Structure {
    return this.open().tree;
  }

  protected enter(key: number, point: Float64Array): void {
    this.treeAt().put(key, point);
  }

  protected leave(key: number): void {
    this.treeAt().remove(key);
    this.records.remove(key);
  }

  protected pack(keys: Float64Array, points: Float64Array): void {
    this.treeAt().load(keys, points);
  }

  protected checkTrees(visit: PageVisitor): number {
    const { metaPage, heap } = this.open();
    visit(metaPage);
    heap.check(visit);
    return this.checkTree(0, visit);
  }

  private open(): Opened {
    const metaPage = this.segment.metaWord(Root.Tree);
    if (this.opened?.metaPage === metaPage) return this.opened;
    const segment = this.segment.nested(metaPage);
    const heap = new Heap(segment);
    this.opened = {
      metaPage,
      heap,
      tree: this.kind.open({ segment, places: this.records, heap, order: this.order }, this.settings),
    };
    return this.opened;
  }
}
