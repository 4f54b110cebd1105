import { Heap, type Settings } from '@quoin/core/composite';
import { type IndexKind, NO_PLACES, type PageVisitor, Segment, type Structure, WordVector } from '@quoin/core/kit';
import { Counter, Root, type State } from './state.js';

/**
 * A component's pages. It lists each page that it allocates, so that they can be freed a few at a time, with no walk
 * of the tree and no scan of the store.
 */
class ListedSegment extends Segment {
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
    super.defer(() => {
      if (this.component.metaPage === this.metaPage) action();
    });
  }
}

interface Opened {
  readonly segment: Segment;
  readonly heap: Heap;
  readonly tree: Structure;
}

/** One position in the ring of components: empty, a tree that is searched, or a retired one that is being freed. */
export class Component {
  readonly position: number;
  private readonly parent: Segment;
  private readonly state: State;
  private readonly kind: IndexKind;
  private readonly settings: Settings;
  private readonly pageList: WordVector;
  private opened: Opened | undefined = undefined;

  constructor(position: number, parent: Segment, state: State, kind: IndexKind, settings: Settings) {
    this.position = position;
    this.parent = parent;
    this.state = state;
    this.kind = kind;
    this.settings = settings;
    this.pageList = new WordVector(parent, Root.PageLists + 2 * position);
  }

  /** 0 while the position is empty. Negative once the tree is retired. */
  get metaPage(): number {
    return this.state.get(Counter.MetaPage + this.position);
  }

  get live(): number {
    return this.state.get(Counter.Live + this.position);
  }

  get tree(): Structure {
    return this.open().tree;
  }

  create(): void {
    this.state.set(Counter.MetaPage + this.position, this.parent.allocate());
    this.tree.create();
  }

  list(page: number): void {
    const length = this.state.get(Counter.ListedPages + this.position);
    this.pageList.set(length, page);
    this.state.set(Counter.ListedPages + this.position, length + 1);
  }

  retire(): void {
    this.state.set(Counter.MetaPage + this.position, -this.metaPage);
  }

  /** Frees up to `pages` pages of a retired tree, without reading them. The last to go is its meta page. */
  dispose(pages: number): void {
    const { parent, state, position } = this;
    const metaPage = -this.metaPage;
    let length = state.get(Counter.ListedPages + position);
    for (const end = Math.max(0, length - pages); length > end; length--) {
      const page = this.pageList.get(length - 1);
      // The tree may have freed the page itself.
      if (parent.allocator.entry(page) === metaPage) parent.free(page);
    }
    state.set(Counter.ListedPages + position, length);
    if (length > 0) return;
    parent.free(metaPage);
    state.set(Counter.MetaPage + position, 0);
  }

  check(visit: PageVisitor): void {
    const { metaPage, pageList } = this;
    pageList.visitPages(visit);
    if (metaPage !== 0) visit(Math.abs(metaPage));
    if (metaPage > 0) {
      this.tree.check(visit);
      this.open().heap.check(visit);
    } else {
      const listed = Array.from({ length: this.state.get(Counter.ListedPages + this.position) }, (_, i) =>
        pageList.get(i),
      );
      for (const page of new Set(listed)) if (this.parent.allocator.entry(page) === -metaPage) visit(page);
    }
  }

  private open(): Opened {
    const { metaPage } = this;
    if (this.opened?.segment.metaPage === metaPage) return this.opened;
    const segment = new ListedSegment(this.parent, metaPage, this);
    const heap = new Heap(segment);
    this.opened = { segment, heap, tree: this.kind.open({ segment, places: NO_PLACES, heap }, this.settings) };
    return this.opened;
  }
}
