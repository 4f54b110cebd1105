import type { Store } from '@quoin/core';
import { type IndexKind, integerOption, PagedIndex } from '@quoin/core/kit';
import type { BoxTree } from './box-tree.js';

/** A node that splits must leave entries on both sides, with room for one that the cut crosses. */
const LEAST_CAPACITY = 4;
const GREATEST_CAPACITY = 65_536;

export interface BaselineOptions {
  store?: Store;
  name?: string;
  /** The most entries in a node. Default: as many as fit a page. */
  capacity?: number;
}

export const capacityOption = (value: unknown): number =>
  integerOption('capacity', value, LEAST_CAPACITY, GREATEST_CAPACITY, GREATEST_CAPACITY);

/** A baseline behind the interface of Quoin's own indexes, with its named granules in the core's lock manager. */
export abstract class BaselineIndex<T extends BoxTree = BoxTree> extends PagedIndex<number, T> {
  protected constructor(kind: IndexKind<T>, options: BaselineOptions | undefined) {
    super(kind, options);
    const { engine, contents } = this.index;
    (contents as BoxTree).lockGranule = (name, mode) => engine.locking?.id(name, mode);
  }
}
