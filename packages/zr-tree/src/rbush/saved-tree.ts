import { invalid, show } from '@quoin/core/kit';
import type { BBox, RBushNode } from './types.js';

/** A node with an empty box, for `extend` to grow. */
export const createNode = <T>(children: (RBushNode<T> | T)[], height: number): RBushNode<T> => ({
  children,
  height,
  leaf: height === 1,
  minX: Infinity,
  minY: Infinity,
  maxX: -Infinity,
  maxY: -Infinity,
});

/** By comparisons, since Math.min would spread one item's NaN to the root and hide all the others. */
export function extend(box: BBox, minX: number, minY: number, maxX: number, maxY: number): void {
  if (minX < box.minX) box.minX = minX;
  if (minY < box.minY) box.minY = minY;
  if (maxX > box.maxX) box.maxX = maxX;
  if (maxY > box.maxY) box.maxY = maxY;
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
