import { Heap, type Settings } from '@quoin/core/composite';
import {
  type IndexKind,
  type PageVisitor,
  type Places,
  Segment,
  type Structure,
  type StructureContext,
  WordVector,
} from '@quoin/core/kit';
import { Counter, Root, type State } from './state.js';

/** Which of the merges that a removal asks for are carried out. */
export const enum Merging {
  All,
  EmptyLeaves,
  None,
}

/**
 * A component's pages. It lists each page that it allocates, so that they can be freed a few at a time, with no walk
 * of the tree and no scan of the store.
 */
class ListedSegment extends Segment {
  merging = Merging.All;
  private readonly component: Component;

  constructor(parent: Segment, metaPage: number, component: Component) {
    super(parent.allocator, metaPage, parent.accesses);
    this.component = component;
  }

  override allocate(): number {
    const page = super.allocate();
    this.component.list(page);
    return page;
  }

  /** The component may have been retired, or the whole index cleared, by the time the action runs. */
  override defer(action: () => void): void {
    if (this.merging === Merging.None) return;
    super.defer(() => {
      if (this.component.isOpen && this.component.metaPage === this.metaPage) action();
    });
  }

  override tidy(action: () => void): void {
    if (this.merging === Merging.All) this.defer(action);
  }
}

interface Opened {
  readonly segment: ListedSegment;
  readonly heap: Heap;
  readonly tree: Structure;
}

/** What the components of one index share. */
export interface Ring {
  readonly segment: Segment;
  readonly state: State;
  readonly places: Places;
  readonly order?: StructureContext['order'];
  readonly kind: IndexKind;
  readonly settings: Settings;
}

/** One position in the ring of components: empty, a tree that is searched, or a retired one that is being freed. */
export class Component {
  readonly position: number;
  private readonly ring: Ring;
  private readonly state: State;
  private readonly pageList: WordVector;
  private opened: Opened | undefined = undefined;

  constructor(ring: Ring, position: number) {
    this.position = position;
    this.ring = ring;
    this.state = ring.state;
    this.pageList = new WordVector(ring.segment, Root.PageLists + 2 * position);
  }

  /** 0 while the position is empty. */
  get metaPage(): number {
    return this.state.get(Counter.MetaPage + this.position);
  }

  /** Whether it has a tree that is not retired. */
  get isOpen(): boolean {
    return this.metaPage !== 0 && (this.state.get(Counter.Retired) & (1 << this.position)) === 0;
  }

  get live(): number {
    return this.state.get(Counter.Live + this.position);
  }

  get tree(): Structure {
    return this.open().tree;
  }

  create(): void {
    this.opened = undefined;
    this.state.set(Counter.MetaPage + this.position, this.ring.segment.allocate());
    this.tree.create();
  }

  /** Takes an entry out of the answers. */
  remove(key: number, merging: Merging): void {
    const { segment, tree } = this.open();
    segment.merging = merging;
    tree.remove(key);
    segment.merging = Merging.All;
  }

  list(page: number): void {
    const length = this.state.get(Counter.ListedPages + this.position);
    this.pageList.set(length, page);
    this.state.set(Counter.ListedPages + this.position, length + 1);
  }

  retire(): void {
    const { state } = this;
    state.set(Counter.Retired, state.get(Counter.Retired) | (1 << this.position));
    state.set(Counter.Draining, state.get(Counter.Draining) & ~(1 << this.position));
  }

  /** Frees up to `pages` pages of a retired tree, without reading them. The last to go is its meta page. */
  dispose(pages: number): void {
    const { state, position, metaPage } = this;
    const { segment } = this.ring;
    let length = state.get(Counter.ListedPages + position);
    for (const end = Math.max(0, length - pages); length > end; length--) {
      const page = this.pageList.get(length - 1);
      // The tree may have freed the page itself.
      if (segment.allocator.entry(page) === metaPage) segment.free(page);
    }
    state.set(Counter.ListedPages + position, length);
    if (length > 0) return;
    segment.free(metaPage);
    state.set(Counter.MetaPage + position, 0);
    state.set(Counter.Retired, state.get(Counter.Retired) & ~(1 << position));
  }

  /** Visits every page but those of an open tree's own structure. */
  check(visit: PageVisitor): void {
    const { metaPage, pageList } = this;
    pageList.visitPages(visit);
    if (metaPage === 0) return;
    visit(metaPage);
    if (this.isOpen) {
      this.open().heap.check(visit);
      return;
    }
    const length = this.state.get(Counter.ListedPages + this.position);
    for (const page of new Set(Array.from({ length }, (_, i) => pageList.get(i)))) {
      if (this.ring.segment.allocator.entry(page) === metaPage) visit(page);
    }
  }

  private open(): Opened {
    const { metaPage } = this;
    if (this.opened?.segment.metaPage === metaPage) return this.opened;
    const { kind, places, order, settings } = this.ring;
    const segment = new ListedSegment(this.ring.segment, metaPage, this);
    const heap = new Heap(segment);
    this.opened = { segment, heap, tree: kind.open({ segment, places, heap, order }, settings) };
    return this.opened;
  }
}
