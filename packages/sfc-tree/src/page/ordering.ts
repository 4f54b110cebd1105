import type { Bitmap } from './bitmap.js';
import type { Tree } from './tree.js';

/** The points in the order of one curve. */
export interface Ordering {
  readonly tree: Tree;
  readonly bitmap: Bitmap | undefined;
}
