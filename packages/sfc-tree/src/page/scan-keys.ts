import { Position, positionAt } from '../curves/numbering.js';
import { belowHigh, pointAt, Word } from './layout.js';
import type { Tree } from './tree.js';

/** Told of an entry's id, key and point. It must not touch pages. Returning true ends the scan. */
export type EntryVisitor = (id: number, key: number, x: number, y: number) => boolean;

/**
 * Visits the entries with keys from `low` to `high` by one descent and then right links. Leaves come in key order,
 * their entries in none. Returns whether `visit` ended it.
 */
export function scanKeys(tree: Tree, low: number, high: number, visit: EntryVisitor): boolean {
  const { segment, layout } = tree;
  const { i32, f64 } = segment;
  const last = positionAt(high, Infinity);
  const entry = new Position();
  tree.descend(positionAt(low), 0, false);
  for (let { at } = tree; ; at = segment.read(i32[at + Word.Right])) {
    for (let slot = 0; slot < i32[at + Word.Used]; slot++) {
      const id = f64[(at >> 1) + layout.ids + slot];
      const point = pointAt(at, slot);
      tree.locate(f64, point, entry);
      if (id >= 0 && entry.key >= low && entry.key <= high && visit(id, entry.key, f64[point], f64[point + 1])) {
        return true;
      }
    }
    if (belowHigh(f64, at, last)) return false;
  }
}
