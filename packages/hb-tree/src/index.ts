export { HBTree, type HBTreeOptions } from './hb-tree.js';
export type { HBTreeShape } from './inspect/statistics.js';
export type { Policy } from './page/tree.js';
