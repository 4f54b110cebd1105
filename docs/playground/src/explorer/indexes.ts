import { createStore, type SpatialIndex } from '@quoin/core';
import { HBTree } from '@quoin/hb-tree';
import { Dime } from '@quoin/moving';
import { type CurveName, SFCTree } from '@quoin/sfc-tree';
import { ZRTree } from '@quoin/zr-tree';
import type { DataSet } from './data-sets.js';

export const DESCRIPTIONS = {
  ZRTree: 'Boxes. Pages of one layer never overlap, so a box that lies across a cut is clipped into both.',
  HBTree:
    'Points. A page’s region is a brick that smaller bricks may be missing from. Try Remove half: merging pages makes such holey bricks.',
  SFCTree: 'Points, in the order of a space-filling curve. Each page holds one stretch of the curve.',
  Dime: 'Moving points. Each move goes to the newest of a few overlaid trees, and the oldest is dropped whole. Try Move all a few times.',
};

export interface IndexChoice {
  name: keyof typeof DESCRIPTIONS;
  pageSize: number;
  build: 'set' | 'load';
  /** For an `SFCTree`. */
  curve: CurveName;
  order: number;
}

export function createIndex({ name, pageSize, curve, order }: IndexChoice, { space, bounds }: DataSet): SpatialIndex {
  const options = { store: createStore({ pageSize }), name: 'playground', space };
  switch (name) {
    case 'ZRTree':
      return new ZRTree(options);
    case 'HBTree':
      return new HBTree(options);
    case 'SFCTree':
      return new SFCTree({ ...options, bounds, curve, order });
    case 'Dime':
      return new Dime({ ...options, bounds });
  }
}
