// Nearest neighbours by a space-filling curve, as in Dai's chapter 5. The text that we have lacks sections 5.1 and 5.2,
// so crawling and the rings are our reading of chapter 1 and section 5.4.

import type { Neighbour } from '@quoin/core';
import { gap } from './box.js';
import { type Cell, type CurveFile, type KeyRange, type Point, rangesOf } from './curve-file.js';

type Query = readonly [x: number, y: number];

/** The k nearest of the points that have been read. */
class Shortlist {
  found: Neighbour<number>[] = [];
  private readonly seen = new Set<number>();
  private readonly query: Query;
  private readonly k: number;

  constructor(query: Query, k: number) {
    this.query = query;
    this.k = k;
  }

  /** Nothing farther than this can join. */
  get reach(): number {
    return this.found[this.k - 1]?.distance ?? Infinity;
  }

  add(points: Point[]): void {
    const { query, reach, seen } = this;
    for (const { id, x, y } of points) {
      const distance = Math.sqrt((x - query[0]) ** 2 + (y - query[1]) ** 2);
      if (distance <= reach && seen.size < seen.add(id).size) this.found.push({ id, distance });
    }
    this.found = this.found.sort((a, b) => a.distance - b.distance || a.id - b.id).slice(0, this.k);
  }

  /** The cells of the grid that are `radius` cells from the query's and within reach. */
  ring(radius: number, side: number): Cell[] {
    const { query, reach } = this;
    const [column, row] = query.map(Math.floor);
    const cells: Cell[] = [];
    for (let x = Math.max(column - radius, 0); x <= Math.min(column + radius, side - 1); x++) {
      const stride = Math.abs(x - column) === radius ? 1 : 2 * radius;
      for (let y = row - radius; y <= row + radius; y += stride) {
        if (y >= 0 && y < side && Math.sqrt(gap([x, y, x + 1, y + 1], [...query, ...query])) <= reach)
          cells.push([x, y]);
      }
    }
    return cells;
  }
}

/** The keys of the k points that are nearest along the curve. */
function stretchAround(keys: Float64Array, key: number, k: number): KeyRange {
  let [low, high] = [0, keys.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (keys[middle] < key) low = middle + 1;
    else high = middle;
  }
  while (high - low < Math.min(k, keys.length)) {
    if (high === keys.length || (low > 0 && key - keys[low - 1] < keys[high] - key)) low--;
    else high++;
  }
  return [Math.min(key, keys[low] ?? key), Math.max(key, keys[high - 1] ?? key)];
}

/**
 * SFC-crawling: walks both ways along the curve until it has k points, and then reads every other cell within the
 * distance of the farthest. Leaves link only to the right, so the walk is charged as one scan of the stretch it covers.
 */
export function crawl(file: CurveFile, query: Query, k: number): Neighbour<number>[] {
  const best = new Shortlist(query, k);
  const stretch = stretchAround(file.keys, file.keyAt(...query), k);
  best.add(file.scan(stretch));
  const keys: number[] = [];
  for (let radius = 1, cells = best.ring(1, file.side); cells.length > 0; cells = best.ring(++radius, file.side)) {
    keys.push(...cells.map((cell) => file.keyAt(...cell)).filter((key) => key < stretch[0] || key > stretch[1]));
  }
  best.add(rangesOf(keys).flatMap((range) => file.scan(range)));
  return best.found;
}

export interface RingOptions {
  /** Query composition: the longest gap, in cells, that one range bridges. */
  bridged?: number;
  /** Whether empty cells are dropped before the tree is asked. */
  bitmap?: boolean;
}

/** Dai's threshold for composition (section 5.3.2): the cells that as many leaves span as a descent reads pages. */
export function compositionThreshold({ tree, cells, side }: CurveFile): number {
  const leaves = [...tree.regions()].filter(({ level }) => level === 0).length;
  const cellsInLeaf = cells.size / leaves;
  return (tree.stats().height * cellsInLeaf * side * side) / cells.size;
}

/** The incremental search: one ring of cells a round, on whichever curve breaks that ring into the fewest ranges. */
export function searchRings(
  files: CurveFile[],
  query: Query,
  k: number,
  options: RingOptions = {},
): Neighbour<number>[] {
  const best = new Shortlist(query, k);
  for (let radius = 0; ; radius++) {
    const cells = best.ring(radius, files[0].side);
    if (cells.length === 0) return best.found;
    const plans = files.map((file) => {
      const keys = cells.map((cell) => file.keyAt(...cell)).filter((key) => !options.bitmap || file.cells.has(key));
      return { file, ranges: rangesOf(keys, options.bridged) };
    });
    const { file, ranges } = plans.reduce((a, b) => (b.ranges.length < a.ranges.length ? b : a));
    best.add(ranges.flatMap((range) => file.scan(range)));
  }
}
