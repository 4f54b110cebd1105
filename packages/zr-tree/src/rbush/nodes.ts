import { invalid, show } from '@quoin/core/kit';
import { type BBox, numeric } from './box.js';
import type { Boxing } from './items.js';

/** A node of a tree as rbush saves it. The children of a leaf are the items. */
export interface RBushNode<T> extends BBox {
  children: (RBushNode<T> | T)[];
  height: number;
  leaf: boolean;
}

interface Boxed<T> {
  child: RBushNode<T> | T;
  box: BBox;
}

function parentOf<T>(members: Boxed<T>[], height: number): Boxed<T> {
  const children = members.map(({ child }) => child);
  const node = {
    children,
    height,
    leaf: height === 1,
    minX: Infinity,
    minY: Infinity,
    maxX: -Infinity,
    maxY: -Infinity,
  };
  // Comparisons, since Math.min would spread one item's NaN to the root and hide all the others.
  for (const { box } of members) {
    if (box.minX < node.minX) node.minX = box.minX;
    if (box.minY < node.minY) node.minY = box.minY;
    if (box.maxX > node.maxX) node.maxX = box.maxX;
    if (box.maxY > node.maxY) node.maxY = box.maxY;
  }
  return { child: node, box: node };
}

const runsOf = <V>(list: V[], length: number): V[][] =>
  Array.from({ length: Math.ceil(list.length / length) }, (_, i) => list.slice(i * length, (i + 1) * length));

/** Packs an R-tree from the leaves up, by sort-tile-recursive (Leutenegger, Lopez and Edgington, 1997). */
export function packNodes<T>(items: T[], boxing: Boxing<T>, maxEntries: number): RBushNode<T> {
  let level: Boxed<T>[] = items.map((child) => ({ child, box: numeric(boxing.toBBox(child)) }));
  let height = 1;
  for (; level.length > maxEntries; height++) {
    const perStrip = maxEntries * Math.ceil(Math.sqrt(level.length / maxEntries));
    level.sort((a, b) => a.box.minX - b.box.minX);
    level = runsOf(level, perStrip)
      .flatMap((strip) =>
        runsOf(
          strip.sort((a, b) => a.box.minY - b.box.minY),
          maxEntries,
        ),
      )
      .map((members) => parentOf(members, height));
  }
  return parentOf(level, height).child as RBushNode<T>;
}

/** The items in the leaves of a saved tree. */
export function itemsOf<T>(root: RBushNode<T>): T[] {
  const items: T[] = [];
  // A set iterates what is added on the way, and ends even if the nodes form a cycle.
  const nodes = new Set([root]);
  for (const node of nodes) {
    if (!Array.isArray(node?.children)) {
      throw invalid(`A node of the saved tree is ${show(node)}, but must be an object with an array of children.`);
    }
    for (const child of node.children) {
      if (node.leaf) items.push(child as T);
      else nodes.add(child as RBushNode<T>);
    }
  }
  return items;
}
