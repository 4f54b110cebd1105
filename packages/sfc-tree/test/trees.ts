import { Dice, Scan } from '@quoin/conformance';
import { createStore } from '@quoin/core';
import { SFCTree } from '@quoin/sfc-tree';

export const PLANE = { dimensions: 2, boxes: false, geographic: false, strings: false };
export const EVERYWHERE = [-Infinity, -Infinity, Infinity, Infinity];
export const bounds = [0, 0, 100, 100];

/** An empty index on the smallest pages, where a leaf splits at 15 entries, beside its oracle. */
export function smallTree(options = {}, seed = 1) {
  const store = createStore({ pageSize: 512 });
  const index = new SFCTree({ store, bounds, ...options });
  const scan = new Scan(PLANE);
  const dice = new Dice(seed, PLANE);
  const set = (id: number, point = [100 * dice.next(), 100 * dice.next()]) => {
    index.set(id, point);
    scan.set(id, point);
  };
  const remove = (id: number) => {
    index.delete(id);
    scan.delete(id);
  };
  return { store, index, scan, dice, set, remove };
}

export function pageReads(index: SFCTree, work: () => unknown): number {
  const before = index.stats().pageReads;
  work();
  return index.stats().pageReads - before;
}
