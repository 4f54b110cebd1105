import { createStore, type Store } from '@quoin/core';
import { type IndexKind, NO_PLACES, PagedIndex } from '@quoin/core/kit';
import { HBTree, type HBTreeOptions } from '@quoin/hb-tree';
import { type HBSettings, type HBStructure, hbKind } from '@quoin/hb-tree/internal';
import type { Accesses } from './page-count.js';

export const PAGE_SIZES = [512, 1024, 2048, 4096];
export const PAGE = 'page bytes';
export const DATA_FILL = 'data fill, %';
export const INDEX_FILL = 'index fill, %';
export const POSTED = 'kd-nodes a posting';

/** "Only slightly larger than one". */
export const aboutOne = (nodes: number): boolean => nodes < 1.1;

/** An HBTree that has had flat points inserted one by one, as in the paper. */
export function growHBTree(
  points: Float64Array,
  pageSize: number,
  options: Pick<HBTreeOptions, 'dimensions' | 'policy'> = {},
): HBTree {
  const { dimensions = 2 } = options;
  const tree = new HBTree({ ...options, store: createStore({ pageSize }) });
  for (let at = 0; at < points.length; at += dimensions)
    tree.set(at / dimensions, points.subarray(at, at + dimensions));
  return tree;
}

/** An HBTree with no id directory, so that only tree pages count, as in the baselines. It can insert and search. */
export class BareHBTree extends PagedIndex<number, HBStructure> {
  constructor(store: Store, dimensions = 2) {
    const open = (context: Parameters<typeof hbKind.open>[0], settings: HBSettings): HBStructure =>
      hbKind.open({ ...context, places: NO_PLACES }, settings);
    const options = { store, dimensions };
    super({ ...hbKind, type: 'BareHBTree', open } as IndexKind<HBStructure>, options);
  }

  /** Cheaper than `stats()`, and unlike the store's count, without the allocator's own pages. */
  get pages(): number {
    return this.index.segment.pages().length;
  }

  /** Returns a function to call after each operation. It adds the distinct pages read and written to `total`. */
  countDistinctPages(total: Accesses): () => void {
    const { segment } = this.index;
    const [read, written] = [new Set<number>(), new Set<number>()];
    for (const [name, pages] of [
      ['read', read],
      ['route', read],
      ['write', written],
    ] as const) {
      const access = segment[name].bind(segment);
      segment[name] = (page) => {
        pages.add(page);
        return access(page);
      };
    }
    const made = new Set<number>();
    const allocate = segment.allocate.bind(segment);
    segment.allocate = () => {
      const page = allocate();
      made.add(page);
      return page;
    };
    return () => {
      // A page must be read before it can be changed, unless it is new.
      for (const page of written) read.add(page);
      for (const page of made) read.delete(page);
      total.reads += read.size;
      total.writes += written.size;
      for (const pages of [read, written, made]) pages.clear();
    };
  }
}
