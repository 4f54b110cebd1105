import { createStore } from '@quoin/core';
import { HBTree, type HBTreeOptions } from '@quoin/hb-tree';

export const PAGE_SIZES = [512, 1024, 2048, 4096];
export const PAGE = 'page bytes';
export const DATA_FILL = 'data fill, %';
export const INDEX_FILL = 'index fill, %';
export const POSTED = 'kd-nodes a posting';

/** "Only slightly larger than one". */
export const aboutOne = (nodes: number): boolean => nodes < 1.1;

/** An HBTree that has had flat points inserted one by one, as in the paper. */
export function growHBTree(
  points: Float64Array,
  pageSize: number,
  options: Pick<HBTreeOptions, 'dimensions' | 'policy'> = {},
): HBTree {
  const { dimensions = 2 } = options;
  const tree = new HBTree({ ...options, store: createStore({ pageSize }) });
  for (let at = 0; at < points.length; at += dimensions)
    tree.set(at / dimensions, points.subarray(at, at + dimensions));
  return tree;
}
