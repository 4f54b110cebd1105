import type { IdOf, IndexOptions } from '@quoin/core';
import { PagedIndex, restoreIndex } from '@quoin/core/kit';
import type { CurveName } from './curves/names.js';
import { sfcKind } from './kind.js';
import { withCurvesAsText } from './settings.js';
import type { SFCStructure } from './structure.js';

export interface SFCTreeOptions<K extends number | string = number> extends IndexOptions<K> {
  /**
   * The box that the grid covers: `[minX, minY, maxX, maxY]`. If many points lie outside it or crowd a few cells, an
   * index of the default order fits its grid to them. Required when planar; by default the whole globe when geographic.
   */
  bounds?: ArrayLike<number>;
  /** The grid has `2 ** order` cells a side, from 1 to 26. Default: 26, or 9 with the Scan or Sweep curve. */
  order?: number;
  /** Default: `'hilbert'`. */
  curve?: CurveName;
  /** Whether `nearest` reads nearby key ranges in one pass instead of descending the tree for each. Default: true. */
  composition?: boolean;
  /** Whether to keep a bitmap of the occupied cells, so that `nearest` skips the empty ones. Default: false. */
  bitmap?: boolean;
  /** Further curves, each with a tree of its own. `nearest` uses whichever suits each round best. Default: none. */
  extraCurves?: readonly CurveName[];
}

/** An index for 2-D points that move all the time: a B-link tree in the order of a space-filling curve. */
export class SFCTree<K extends number | string = number> extends PagedIndex<IdOf<K>, SFCStructure> {
  constructor(options?: SFCTreeOptions<K>) {
    super(sfcKind, withCurvesAsText(options));
  }

  /** The index that `toBuffer` saved, in a private memory store. */
  static from<K extends number | string = number>(buffer: Uint8Array | ArrayBuffer): SFCTree<K> {
    return restoreIndex(SFCTree<K>, sfcKind, buffer);
  }
}
