// An entry point for tests and experiments, outside the compatibility promise. No other entry point imports it.
import { Access, type AnyId, type Collection, Mode } from '@quoin/core/composite';
import { Position } from './curves/numbering.js';
import { scanKeys } from './page/scan-keys.js';
import type { SFCTree } from './sfc-tree.js';
import type { SFCStructure } from './structure.js';

type AnyTree = SFCTree<number> | SFCTree<string>;

export interface KeyedEntry {
  id: AnyId;
  key: number;
  x: number;
  y: number;
}

export const collectionOf = (index: AnyTree): Collection<SFCStructure> =>
  (index as unknown as { collection: Collection<SFCStructure> }).collection;

/** The key of the cell that a point lies in, on the index's first curve. */
export function keyAt(index: AnyTree, point: ArrayLike<number>): number {
  const position = new Position();
  const collection = collectionOf(index);
  const { tree } = collection.contents;
  collection.run(Access.Read, () => tree.grid.refresh());
  tree.locate(Float64Array.from(point), 0, position);
  return position.key;
}

/** The entries with keys from `low` to `high` on the first curve, in key order. It costs one descent. */
export function scanRange(index: AnyTree, low: number, high: number): KeyedEntry[] {
  const collection = collectionOf(index);
  const { tree } = collection.contents;
  const first = Math.max(low, 0);
  const last = Math.min(high, tree.curve.size - 1);
  if (!(first <= last)) return [];
  return collection.run(Access.Read, () => {
    const entries: KeyedEntry[] = [];
    collection.lock(Mode.S);
    tree.grid.refresh();
    scanKeys(tree, first, last, (id, key, x, y) => {
      entries.push({ id, key, x, y });
      return false;
    });
    for (const entry of entries) entry.id = collection.idOf(entry.id as number);
    return entries.sort((a, b) => a.key - b.key);
  });
}

/** How often this thread has traversed the index's trees from the root. */
export const descentsOf = (index: AnyTree): number =>
  collectionOf(index).contents.orderings.reduce((sum, { tree }) => sum + tree.descents, 0);
