import { createNode, extend } from '../saved-tree.js';
import type { Slots } from '../slots.js';
import type { BBox, RBushNode } from '../types.js';
import type { Nodes } from './nodes.js';

/**
 * A node as rbush's object. Only nodes that changed since the last export are made again, and the others are shared
 * with it, so a write costs one path and a tree that was handed out never changes. `wild` has the true boxes of the
 * slots that the tree holds under another.
 */
export function exportNode<T>(nodes: Nodes, node: number, slots: Slots<T>, wild: Map<number, BBox>): RBushNode<T> {
  const { boxes, links, exported } = nodes;
  const known = exported[node];
  if (known !== undefined) return known as RBushNode<T>;
  const height = nodes.heights[node];
  const first = node * nodes.stride;
  const children = new Array<RBushNode<T> | T>(nodes.counts[node]);
  const result = createNode<T>(children, height);
  const tame = wild.size === 0;
  for (let i = 0; i < children.length; i++) {
    const link = links[first + i];
    const child = height === 1 ? slots.at(link) : (exported[link] ?? exportNode(nodes, link, slots, wild));
    children[i] = child as RBushNode<T> | T;
    const box = tame ? undefined : height === 1 ? wild.get(link) : (child as BBox);
    const at = 4 * (first + i);
    if (box !== undefined) extend(result, box.minX, box.minY, box.maxX, box.maxY);
    else extend(result, boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3]);
  }
  exported[node] = result;
  return result;
}
