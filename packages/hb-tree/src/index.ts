export { HBTree, type HBTreeOptions } from './hb-tree.js';
export type { HBTreeShape } from './shape.js';
export type { Policy } from './tree.js';
