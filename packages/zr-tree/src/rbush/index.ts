export { default, knn } from './rbush.js';
export type { BBox, RBushNode } from './types.js';
