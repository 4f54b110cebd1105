import { HBTree } from '@quoin/hb-tree';
import type { QuoinIndex } from './quoin.js';

export const HB_TREE: QuoinIndex<HBTree> = {
  name: 'HBTree',
  geometry: 'points',
  create: (_, options) => new HBTree(options),
};
