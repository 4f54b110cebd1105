import { Dice, Scan } from '@quoin/conformance';
import { createStore } from '@quoin/core';
import { ZRTree } from '@quoin/zr-tree';

export const PLANE = { dimensions: 2, boxes: true, geographic: false, strings: false };
export const ALL = [-Infinity, -Infinity, Infinity, Infinity];

export const dice = (seed = 1) => new Dice(seed, PLANE);

/** A tree with 9 entries in a leaf and 10 children in an index page. */
export function tiny(options = {}) {
  const store = createStore({ pageSize: 512 });
  return { store, tree: new ZRTree({ store, name: 'tree', ...options }) };
}

export const square = (x: number, y: number, side = 0) => [x, y, x + side, y + side];

export const times = <T>(count: number, make: (i: number) => T) => Array.from({ length: count }, (_, i) => make(i));

/** Stores box `i` under id `i`, and returns the oracle for the same entries. */
export function fill(tree: ZRTree, boxes: number[][], how: 'set' | 'load' = 'set') {
  const scan = new Scan(PLANE);
  for (const [id, box] of boxes.entries()) {
    scan.set(id, box);
    if (how === 'set') tree.set(id, box);
  }
  if (how === 'load') tree.load([...boxes.keys()], boxes.flat());
  return scan;
}

/** Squares of side 0.5 at the whole coordinates from 0 to `side` − 1. */
export const lattice = (side: number) => times(side * side, (i) => square(i % side, Math.floor(i / side), 0.5));

export const leavesOf = (tree: ZRTree) => [...tree.regions()].filter(({ level }) => level === 0).map(({ box }) => box);

export const overlap = (a: number[], b: number[]) => a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];

/** The page reads and writes that some work takes. */
export function accesses(tree: ZRTree, work: () => unknown) {
  const before = tree.stats();
  work();
  const after = tree.stats();
  return { reads: after.pageReads - before.pageReads, writes: after.pageWrites - before.pageWrites };
}
