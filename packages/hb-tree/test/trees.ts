import { Dice, Scan } from '@quoin/conformance';
import { createStore } from '@quoin/core';
import { HBTree } from '@quoin/hb-tree';

export const everything = (dimensions: number) =>
  Array.from({ length: 2 * dimensions }, (_, i) => (i < dimensions ? -Infinity : Infinity));

/** A tree on 512-byte pages, with its oracle and seeded data. */
export function smallTree(options = {}, seed = 1) {
  const store = createStore({ pageSize: 512 });
  const tree = new HBTree({ store, name: 'points', ...options });
  const { dimensions = 2 } = options as { dimensions?: number };
  const layout = { dimensions, boxes: false, geographic: false, strings: false };
  const scan = new Scan(layout);
  const dice = new Dice(seed, layout);
  const uniform = () => Array.from({ length: dimensions }, () => 100 * dice.next());
  const add = (count: number, point: (id: number) => number[] = uniform) => {
    for (let id = scan.size, end = id + count; id < end; id++) {
      scan.set(id, point(id));
      tree.set(id, scan.get(id));
    }
  };
  return { store, tree, scan, dice, add };
}

/** What the algorithms work on. */
export const innardsOf = (tree) => tree.index.contents.tree;
