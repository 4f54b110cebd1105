import type { Store } from '@quoin/core';
import { Curve, type CurveName, SFCTree } from '@quoin/sfc-tree';
import { scanRange } from '@quoin/sfc-tree/experiments';

export interface Point {
  id: number;
  x: number;
  y: number;
}

export type Cell = readonly [x: number, y: number];
export type KeyRange = [first: number, last: number];

export interface CurveFileOptions {
  store: Store;
  curve: CurveName;
  order: number;
  /**
   * What the B-link tree lists. Dai's lists the occupied cells, and reading a cell's points is not counted. Quoin's
   * lists the points.
   */
  entries: 'cells' | 'points';
}

/** Points in the order of a curve, read by key range. Coordinates count cells: each is from 0 up to `2 ** order`. */
export class CurveFile {
  readonly tree: SFCTree;
  readonly curve: Curve;
  /** The points of each occupied cell, by key. */
  readonly cells = new Map<number, Point[]>();
  /** The key of every point, in order. */
  readonly keys: Float64Array;
  private readonly listsCells: boolean;

  constructor(points: readonly Point[], { store, curve, order, entries }: CurveFileOptions) {
    this.curve = new Curve(curve, order);
    this.listsCells = entries === 'cells';
    this.tree = new SFCTree({ store, name: `${curve} ${entries}`, bounds: [0, 0, this.side, this.side], curve, order });
    this.keys = Float64Array.from(points, ({ x, y }) => this.keyAt(x, y));
    for (const [i, point] of points.entries()) {
      const key = this.keys[i];
      const count = (this.cells.get(key) ?? (this.cells.set(key, []).get(key) as Point[])).push(point);
      if (!this.listsCells || count === 1) this.tree.set(point.id, [point.x, point.y]);
    }
    this.keys.sort();
  }

  get side(): number {
    return 2 ** this.curve.order;
  }

  keyAt(x: number, y: number): number {
    return this.curve.key(Math.floor(x), Math.floor(y));
  }

  /** The points in a range of keys, by one descent and then the leaves' links. */
  scan([first, last]: KeyRange): Point[] {
    const entries = scanRange(this.tree, first, last);
    return this.listsCells ? entries.flatMap(({ key }) => this.cells.get(key) ?? []) : (entries as Point[]);
  }
}

/** Groups keys into ranges, which bridge gaps of up to `bridged` keys. */
export function rangesOf(keys: number[], bridged = 0): KeyRange[] {
  const ranges: KeyRange[] = [];
  for (const key of Float64Array.from(keys).sort()) {
    const last = ranges.at(-1);
    if (last !== undefined && key - last[1] <= bridged + 1) last[1] = key;
    else ranges.push([key, key]);
  }
  return ranges;
}
