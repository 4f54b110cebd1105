import { meets, PageQueue } from '@quoin/core/kit';
import type { NearestOptions } from '../slot-tree.js';
import type { Nodes } from './nodes.js';

/** Adds the slots below `node` that meet the window to the `count` in `out`, and returns the new count. */
export function search(nodes: Nodes, node: number, window: Float64Array, out: Int32Array, count: number): number {
  const { boxes, links } = nodes;
  const minX = window[0];
  const minY = window[1];
  const maxX = window[2];
  const maxY = window[3];
  const first = node * nodes.stride;
  const end = first + nodes.counts[node];
  const leaf = nodes.heights[node] === 1;
  if (leaf && count + end - first > out.length) return count + end - first;
  for (let entry = first; entry < end; entry++) {
    const at = 4 * entry;
    // One branch for the four tests, or none, since the processor cannot predict them.
    const hit = +(boxes[at] <= maxX) & +(boxes[at + 1] <= maxY) & +(boxes[at + 2] >= minX) & +(boxes[at + 3] >= minY);
    if (leaf) {
      out[count] = links[entry];
      count += hit;
    } else if (hit !== 0) count = search(nodes, links[entry], window, out, count);
  }
  return count;
}

export function collides(nodes: Nodes, node: number, window: Float64Array): boolean {
  const { boxes, links } = nodes;
  const leaf = nodes.heights[node] === 1;
  for (let entry = node * nodes.stride, end = entry + nodes.counts[node]; entry < end; entry++) {
    if (meets(2, boxes, 4 * entry, window, 0) && (leaf || collides(nodes, links[entry], window))) return true;
  }
  return false;
}

/** Queues that no search is using. A filter may start a search of its own, so there can be several. */
const spareQueues: PageQueue[] = [];

/** Best-first search. The queue holds a node as its number, and a slot as its complement. */
export function nearest(nodes: Nodes, x: number, y: number, options: NearestOptions): { id: number }[] {
  const { k, maxDistance, filter } = options;
  const { boxes, links } = nodes;
  const found: { id: number }[] = [];
  const queue = spareQueues.pop() ?? new PageQueue();
  queue.push(nodes.root, 0);
  while (queue.size > 0 && found.length < k) {
    const next = queue.pop();
    if (next < 0) {
      if (!filter || filter(~next)) found.push({ id: ~next });
      continue;
    }
    const leaf = nodes.heights[next] === 1;
    for (let entry = next * nodes.stride, end = entry + nodes.counts[next]; entry < end; entry++) {
      const dx = Math.max(boxes[4 * entry] - x, 0, x - boxes[4 * entry + 2]);
      const dy = Math.max(boxes[4 * entry + 1] - y, 0, y - boxes[4 * entry + 3]);
      const rank = dx * dx + dy * dy;
      if (rank <= maxDistance * maxDistance) queue.push(leaf ? ~links[entry] : links[entry], rank);
    }
  }
  queue.size = 0;
  spareQueues.push(queue);
  return found;
}
