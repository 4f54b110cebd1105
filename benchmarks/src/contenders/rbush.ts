import RBush, { type BBox } from 'rbush';
import knn from 'rbush-knn';
import type { Item } from '../inputs/batch.js';
import { BOX, type Entries } from '../inputs/data.js';
import type { Contender, Filling, Subject } from './contender.js';

/** The part of rbush's interface that the benchmarks use. */
interface ItemTree {
  load(items: Item[]): unknown;
  insert(item: Item): unknown;
  remove(item: Item): unknown;
  search(box: BBox): Item[];
}

/** rbush's own benchmark uses this node size, which searches faster than its default of 9. */
export const NODE_SIZE = 16;

const window: BBox = { minX: 0.5, minY: 0.5, maxX: 0.5, maxY: 0.5 };

function fill<Box extends BBox>(box: Box, boxes: Float64Array, at: number): Box {
  box.minX = boxes[at];
  box.minY = boxes[at + 1];
  box.maxX = boxes[at + 2];
  box.maxY = boxes[at + 3];
  return box;
}

function itemsOf({ ids, boxes }: Entries): Item[] {
  return Array.from(ids, (id) => {
    const at = BOX * id;
    return { minX: boxes[at], minY: boxes[at + 1], maxX: boxes[at + 2], maxY: boxes[at + 3], id };
  });
}

/** Any tree with rbush's interface. Its items are made before the timing, and count toward its memory. */
export function itemTree<Tree extends ItemTree>(
  name: string,
  filling: Filling,
  create: () => Tree,
  nearest?: (tree: Tree, x: number, y: number, k: number) => Item[],
): Contender {
  const build = (items: Item[]): Subject<Item> => {
    const tree = create();
    if (filling === 'loaded') tree.load(items);
    else for (const item of items) tree.insert(item);
    return {
      index: tree,
      search: (query, at) => tree.search(fill(window, query, at)),
      nearest: nearest && ((query, at, k) => nearest(tree, query[at], query[at + 1], k)),
      set({ ids, boxes }) {
        for (let i = 0; i < ids.length; i++) {
          tree.remove(items[ids[i]]);
          tree.insert(fill(items[ids[i]], boxes, BOX * i));
        }
      },
      idOf: (item) => item.id,
    };
  };
  return { name: `${name} ${filling}`, prepare: (entries) => build.bind(undefined, itemsOf(entries)) };
}

export const rbush = (filling: Filling): Contender => itemTree('rbush', filling, () => new RBush<Item>(NODE_SIZE), knn);
