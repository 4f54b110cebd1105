import type { Store } from '@quoin/core';
import { type Collection, Heap, openCollection } from '@quoin/core/composite';
import { Hits, Meta, NO_PLACES, Records, type Segment, type Structure, WordVector } from '@quoin/core/kit';
import { sfcKind } from '@quoin/sfc-tree/internal';

/** An entry's key is its object's id plus the number of the update times this. */
const IDS = 2 ** 24;

export interface InsertOnlyDimeOptions {
  store: Store;
  bounds: readonly number[];
  phases: number;
  /** The updates in one phase. */
  phaseLength: number;
}

interface Component {
  readonly segment: Segment;
  readonly tree: Structure;
  /** The number of its first update. */
  readonly first: number;
}

/**
 * DIME as Dai describes it (§1.4), for counting pages. An update inserts into the newest tree and touches no other. A
 * table has the number of each object's last update, and a query looks up every entry that it finds there.
 */
export class InsertOnlyDime {
  readonly pages: Collection;
  readonly lastUpdates: WordVector;
  private readonly options: InsertOnlyDimeOptions;
  /** The oldest first. */
  private readonly components: Component[] = [];
  /** Dai's objects report before their tree goes. Here a silent one is made to, from this note of where it is. */
  private readonly reports = new Map<number, { point: number[]; update: number }>();
  private updates = 0;

  constructor(options: InsertOnlyDimeOptions) {
    this.options = options;
    this.pages = openCollection(
      { type: 'InsertOnlyDime', options: [], settings: () => ({}), open: (context) => new Records(context) },
      { store: options.store },
    );
    this.lastUpdates = new WordVector(this.pages.segment, Meta.Structure);
    this.openComponent();
  }

  set(id: number, point: number[]): void {
    const { components, options } = this;
    this.insert(id, point);
    if (this.updates - components[components.length - 1].first < options.phaseLength) return;
    if (components.length === options.phases) this.disposeOfOldest();
    this.openComponent();
  }

  search(box: ArrayLike<number>): number[] {
    const hits = new Hits();
    for (const { tree } of this.components) tree.search(Float64Array.from(box), hits);
    return Array.from(hits.keys.subarray(0, hits.count))
      .filter((key) => this.lastUpdates.get(key % IDS) === Math.floor(key / IDS))
      .map((key) => key % IDS);
  }

  private insert(id: number, point: number[]): void {
    const update = ++this.updates;
    this.reports.set(id, { point, update });
    this.lastUpdates.set(id, update);
    this.components[this.components.length - 1].tree.put(id + update * IDS, Float64Array.from(point));
    this.pages.engine.settle();
  }

  private openComponent(): void {
    const segment = this.pages.segment.nested(this.pages.segment.allocate());
    const settings = sfcKind.settings({ bounds: this.options.bounds }, segment.pageSize);
    const tree = sfcKind.open({ segment, places: NO_PLACES, heap: new Heap(segment) }, settings);
    tree.create();
    this.components.push({ segment, tree, first: this.updates + 1 });
  }

  private disposeOfOldest(): void {
    const { segment } = this.components.shift() as Component;
    for (const [id, { point, update }] of this.reports) if (update < this.components[0].first) this.insert(id, point);
    segment.drop();
  }
}
