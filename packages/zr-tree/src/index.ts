export { ZRTree, type ZRTreeOptions, type ZRTreeView } from './zr-tree.js';
