import { NO_NODE, type Nodes } from './nodes.js';
import { Splitter } from './split.js';

// A split calls no user code, so all trees share one splitter's arrays.
const splitter = /* @__PURE__ */ new Splitter();

/** Grows the entry that a box enlarges least to hold it, and returns its child. */
function growToward(nodes: Nodes, node: number, box: Float64Array, from: number): number {
  const { boxes } = nodes;
  const minX = box[from];
  const minY = box[from + 1];
  const maxX = box[from + 2];
  const maxY = box[from + 3];
  let best = 4 * node * nodes.stride;
  let leastGrowth = Infinity;
  let leastMargin = Infinity;
  for (let at = best, end = at + 4 * nodes.counts[node]; at < end; at += 4) {
    const width = Math.max(maxX, boxes[at + 2]) - Math.min(minX, boxes[at]);
    const height = Math.max(maxY, boxes[at + 3]) - Math.min(minY, boxes[at + 1]);
    const growth = width * height - (boxes[at + 2] - boxes[at]) * (boxes[at + 3] - boxes[at + 1]);
    // The margin breaks ties, since entries on one line all have no area.
    if (growth > leastGrowth || (growth === leastGrowth && width + height >= leastMargin)) continue;
    leastGrowth = growth;
    leastMargin = width + height;
    best = at;
  }
  if (minX < boxes[best]) boxes[best] = minX;
  if (minY < boxes[best + 1]) boxes[best + 1] = minY;
  if (maxX > boxes[best + 2]) boxes[best + 2] = maxX;
  if (maxY > boxes[best + 3]) boxes[best + 3] = maxY;
  return nodes.links[best >> 2];
}

/** Splits a node, and returns its parent, which has one more entry. */
function splitIntoParent(nodes: Nodes, node: number): number {
  const sibling = splitter.split(nodes, node);
  let parent = nodes.parents[node];
  if (parent === NO_NODE) {
    parent = nodes.root = nodes.allocate(nodes.heights[node] + 1);
    nodes.adopt(parent, node);
  } else nodes.fit(nodes.entryOf(parent, node), node);
  nodes.adopt(parent, sibling);
  return parent;
}

export function insert(nodes: Nodes, slot: number, box: Float64Array, at: number): void {
  const { exported, counts } = nodes;
  let node = nodes.root;
  exported[node] = undefined;
  for (let height = nodes.heights[node]; height > 1; height--) {
    node = growToward(nodes, node, box, at);
    exported[node] = undefined;
  }
  nodes.append(node, slot, box, at);
  while (counts[node] > nodes.capacity) node = splitIntoParent(nodes, node);
}

/** As in rbush, a node stays until it is empty. */
export function remove(nodes: Nodes, slot: number): void {
  const { exported, counts, parents, heights } = nodes;
  let node = nodes.leaves[slot];
  nodes.unlink(node, nodes.entryOf(node, slot));
  for (let shrinking = true; parents[node] !== NO_NODE; node = parents[node]) {
    exported[node] = undefined;
    if (!shrinking) continue;
    const entry = nodes.entryOf(parents[node], node);
    if (counts[node] > 0) shrinking = nodes.fit(entry, node);
    else {
      nodes.unlink(parents[node], entry);
      nodes.release(node);
    }
  }
  exported[node] = undefined;
  while (heights[node] > 1 && counts[node] === 1) {
    nodes.release(node);
    node = nodes.root = nodes.links[node * nodes.stride];
    parents[node] = NO_NODE;
  }
}
