import { ZRTree } from '@quoin/zr-tree';
import type { QuoinIndex } from './quoin.js';

export const ZR_TREE: QuoinIndex<ZRTree> = {
  name: 'ZRTree',
  geometry: 'boxes',
  create: (_, options) => new ZRTree(options),
  figures: (index) => ({ fragments: { value: index.stats().fragments / index.size, unit: 'per entry' } }),
};
