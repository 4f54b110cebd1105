import type { Collection } from '@quoin/core/composite';
import { copyBox, everywhere, Hits } from '@quoin/core/kit';
import type { Cached } from '../page/cache.js';
import type { FeaturePages } from '../page/feature-pages.js';
import { BoxGrid } from './box-grid.js';

/** A grid takes about 100 bytes a box, and reads every page of the tree. */
const MAX_BOXES = 1 << 17;
/** Building it costs about one query of the tree for this many boxes. It waits until queries have cost as much. */
const BOXES_PER_QUERY = 2;
const FEWEST_QUERIES = 32;
/** In a cell with more boxes, the tree is quicker. */
const CROWDED = 48;

/**
 * Finds the features whose boxes hold a point, without the tree, in an index that is asked far more often than written.
 * Its copy of the boxes serves one version of the index. It takes no locks and no latches.
 */
export class PointLookup {
  /** The last answer. */
  readonly found: Cached[] = [];
  private readonly index: Collection<FeaturePages>;
  private grid: BoxGrid | undefined = undefined;
  /** For each box of the grid: its piece, and its feature once a query has needed it. */
  private pieces = new Float64Array(0);
  private features: (Cached | undefined)[] = [];
  private version = -1;
  private queries = 0;

  constructor(index: Collection<FeaturePages>) {
    this.index = index;
  }

  /** A step: returns how many features it has put in `found`, or -1 if the tree must be asked. */
  find(x: number, y: number): number {
    const { grid, features, found } = this;
    if (grid === undefined || this.version !== this.index.watch()) return this.countQuery();
    const { starts, members, boxes } = grid;
    const cell = grid.cellAt(x, y);
    const end = starts[cell + 1];
    let count = 0;
    if (end - starts[cell] > CROWDED) return -1;
    for (let i = starts[cell]; i < end; i++) {
      const box = members[i];
      const at = box << 2;
      if (!(+(x >= boxes[at]) & +(y >= boxes[at + 1]) & +(x <= boxes[at + 2]) & +(y <= boxes[at + 3]))) continue;
      const known = features[box];
      found[count++] = known === undefined || known.evicted ? this.fetch(box) : known;
    }
    return count;
  }

  private fetch(box: number): Cached {
    const feature = this.index.contents.featureOf(this.pieces[box]);
    this.features[box] = feature;
    return feature;
  }

  private countQuery(): -1 {
    const version = this.index.watch();
    if (version !== this.version) {
      this.version = version;
      this.queries = 0;
      this.grid = undefined;
      this.features = [];
    }
    if (++this.queries % FEWEST_QUERIES !== 0) return -1;
    const { boxes } = this.index.contents;
    if (boxes > 0 && boxes <= Math.min(BOXES_PER_QUERY * this.queries, MAX_BOXES)) this.build();
    return -1;
  }

  private build(): void {
    const { tree } = this.index.contents;
    const hits = new Hits();
    tree.search(everywhere(2), hits);
    const boxes = new Float64Array(4 * hits.count);
    this.pieces = hits.keys.slice(0, hits.count);
    for (let i = 0; i < hits.count; i++) copyBox(2, boxes, 4 * i, tree.get(this.pieces[i]) as Float64Array, 0);
    this.features = new Array(hits.count).fill(undefined);
    this.grid = new BoxGrid(boxes);
  }
}
