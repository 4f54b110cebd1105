export { Curve } from './curves/curve.js';
export type { CurveName } from './curves/names.js';
export { SFCTree, type SFCTreeOptions } from './sfc-tree.js';
