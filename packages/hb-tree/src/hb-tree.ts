import type { IdOf, IndexOptions } from '@quoin/core';
import { PagedIndex, restoreIndex } from '@quoin/core/kit';
import type { Policy } from './page/tree.js';
import { type HBStructure, hbKind } from './structure.js';

export interface HBTreeOptions<K = number> extends IndexOptions<K> {
  /** From 1 to 32. Default: 2. */
  dimensions?: number;
  /** How index pages are split and what is posted to their parents. Answers do not depend on it. Default: `'CB/cp'`. */
  policy?: Policy;
}

/**
 * A map from ids to points in 1 to 32 dimensions that answers window, radius and nearest-neighbour queries.
 *
 * ```js
 * const places = new HBTree();
 * places.set(7, [2, 1]);
 * places.nearest([0, 1]); // [{ id: 7, distance: 2 }]
 * ```
 */
export class HBTree<K extends number | string = number> extends PagedIndex<IdOf<K>, HBStructure> {
  constructor(options?: HBTreeOptions<K>) {
    super(hbKind, options);
  }

  /** Opens a copy of what `toBuffer` returned, with no rebuild. */
  static from<K extends number | string = number>(buffer: Uint8Array | ArrayBuffer): HBTree<K> {
    return restoreIndex(HBTree<K>, hbKind, buffer);
  }
}
