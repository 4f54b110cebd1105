import type { Region } from '@quoin/core';
import type { Shape } from '@quoin/core/kit';
import { hull, Position } from '../curves/numbering.js';
import { readHigh, readLow, Word } from '../page/layout.js';
import type { Tree } from '../page/tree.js';

export function shapeOf(tree: Tree): Shape {
  let entries = 0;
  let slots = 0;
  tree.forEachPage((_, at, level) => {
    if (level > 0) return;
    entries += tree.segment.i32[at + Word.Count];
    slots += Math.max(tree.layout.leafEntries, tree.segment.i32[at + Word.Used]);
  });
  return { height: tree.top + 1, fill: entries / slots };
}

/** The cells of each page. Edge cells are drawn only as far as the bounds. */
export function regionsOf(tree: Tree): Region[] {
  const regions: Region[] = [];
  tree.forEachPage((page, at, level) => {
    const { f64 } = tree.segment;
    const cells = tree.cellsBetween(readLow(f64, at, new Position()), readHigh(f64, at, new Position()));
    const parts = cells.map((box) => tree.grid.outline(box));
    regions.push({ page, level, box: hull(parts), ...(parts.length > 1 && { parts }) });
  });
  return regions;
}
