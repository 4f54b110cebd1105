import { SFCTree } from '@quoin/sfc-tree';
import type { QuoinIndex } from './quoin.js';

export const SFC_TREE: QuoinIndex<SFCTree> = {
  name: 'SFCTree',
  geometry: 'points',
  create: (bounds, options) => new SFCTree({ bounds, ...options }),
};
