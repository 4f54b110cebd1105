import { meets, PageQueue } from '@quoin/core/kit';
import type { NearestOptions } from '../slot-tree.js';
import type { Nodes } from './nodes.js';

/** Adds all slots below `node` to the `count` in `out`, and returns the new count. */
function collect(nodes: Nodes, node: number, out: Int32Array, count: number): number {
  const { links } = nodes;
  const first = node * nodes.stride;
  const end = first + nodes.counts[node];
  if (nodes.heights[node] > 1)
    for (let entry = first; entry < end; entry++) count = collect(nodes, links[entry], out, count);
  else if (count + end - first > out.length) return count + end - first;
  else for (let entry = first; entry < end; entry++) out[count++] = links[entry];
  return count;
}

/** The same for the slots that meet the window. */
export function search(nodes: Nodes, node: number, window: Float64Array, out: Int32Array, count: number): number {
  const { boxes, links } = nodes;
  const minX = window[0];
  const minY = window[1];
  const maxX = window[2];
  const maxY = window[3];
  const first = node * nodes.stride;
  const end = first + nodes.counts[node];
  if (nodes.heights[node] === 1) {
    if (count + end - first > out.length) return count + end - first;
    for (let entry = first; entry < end; entry++) {
      const at = entry << 2;
      if (boxes[at] > maxX || boxes[at + 2] < minX || boxes[at + 1] > maxY || boxes[at + 3] < minY) continue;
      out[count++] = links[entry];
    }
    return count;
  }
  for (let entry = first; entry < end; entry++) {
    const at = entry << 2;
    if (boxes[at] > maxX || boxes[at + 2] < minX || boxes[at + 1] > maxY || boxes[at + 3] < minY) continue;
    const inside = boxes[at] >= minX && boxes[at + 2] <= maxX && boxes[at + 1] >= minY && boxes[at + 3] <= maxY;
    count = inside ? collect(nodes, links[entry], out, count) : search(nodes, links[entry], window, out, count);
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
