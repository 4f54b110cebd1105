import type { SpatialIndex, Store } from '@quoin/core';
import { centersOf, generateWindows } from '@quoin/datasets';
import { ZRTree } from '@quoin/zr-tree';
import type { Box } from '../baselines/box.js';
import { PublishedZRTree } from '../baselines/published-zr-tree.js';
import { RPlusTree } from '../baselines/r-plus-tree.js';
import { RTree } from '../baselines/r-tree.js';
import { countAsThePapersDo, PAPERS_COUNT_NOTE } from './page-count.js';
import { boxesOf, extentOf } from './stand-ins.js';

export const R = 'R-tree';
export const R_PLUS = 'R+-tree';
export const ZR = 'ZR+ as published';
export const QUOIN = 'ZRTree';
export const QUOIN_ALL_PAGES = 'ZRTree, all pages';

/** Dai's capacity (section 3.4.1), which a page of this size just holds. */
const capacity = 100;
export const BOX_PAGE_SIZE = 4096;

export const BOX_TREES: Record<string, (store: Store) => SpatialIndex<number>> = {
  [R]: (store) => new RTree({ store, capacity }),
  [R_PLUS]: (store) => new RPlusTree({ store, capacity }),
  [ZR]: (store) => new PublishedZRTree({ store, capacity }),
  'ZR+ without re-insert': (store) => new PublishedZRTree({ store, capacity, reinsert: false }),
  [QUOIN](store) {
    const index = new ZRTree({ store });
    countAsThePapersDo(store);
    return index;
  },
  [QUOIN_ALL_PAGES]: (store) => new ZRTree({ store }),
};

export const BOX_TREES_NOTE =
  'Nodes hold 100 entries in 4 KB, with a fill factor of 70%, as in the paper; the R-tree has Guttman’s quadratic ' +
  'split. “ZR+ as published” follows the paper’s algorithms, and ZRTree is the tree that Quoin ships, with as many ' +
  `entries as fit its pages. ${PAPERS_COUNT_NOTE}`;

/** Makes windows that are centred on objects and cover a percentage of the data's extent. */
export function windowsOn(boxes: readonly Box[]): (count: number, percent: number, seed?: number) => Box[] {
  const [bounds, around] = [extentOf(boxes), centersOf(boxes.flat())];
  return (count, percent, seed) => boxesOf(generateWindows({ count, share: percent / 100, bounds, around, seed }));
}
