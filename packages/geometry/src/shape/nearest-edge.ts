import { PageQueue } from '@quoin/core/kit';
import { PointDistance } from '../point-distance.js';
import { type EdgeTree, Node } from './edge-tree.js';

/** A best-first search for the edge nearest to a point. It calls no other code, so all shapes of a space share one. */
export class NearestEdge {
  private readonly from: PointDistance;
  private readonly queue = new PageQueue();

  constructor(geographic: boolean) {
    this.from = new PointDistance(geographic);
  }

  /** The distance to the nearest edge, or Infinity if that is beyond `limit`. */
  distance(tree: EdgeTree, x: number, y: number, limit: number): number {
    const { queue } = this;
    const from = this.from.from(x, y);
    let bound = from.boundOf(limit);
    let found = false;
    queue.size = 0;
    if (tree.length > 0) queue.push(0, 0);
    while (queue.size > 0 && queue.leastRank <= bound) {
      const node = queue.pop();
      if (node < 0) {
        const rank = from.edgeRank(tree[-node], tree[1 - node], tree[2 - node], tree[3 - node]);
        found ||= rank <= bound;
        bound = Math.min(bound, rank);
        continue;
      }
      const end = tree[node + Node.End] | 0;
      if (tree[node + Node.Tag] < 0) {
        for (let child = node + Node.Body; child < end; child = tree[child + Node.End] | 0) {
          const floor = from.floor(tree[child], tree[child + 1], tree[child + 2], tree[child + 3]);
          if (floor <= bound) queue.push(child, floor);
        }
      } else if (!from.geographic || tree[node + Node.South] <= 90) {
        // An edge is queued as minus its place, so that only the few nearest are measured.
        for (let at = node + Node.Body; at < end - 2; at += 2) {
          const ax = tree[at];
          const ay = tree[at + 1];
          const bx = tree[at + 2];
          const by = tree[at + 3];
          const floor = from.floor(Math.min(ax, bx), Math.min(ay, by), Math.max(ax, bx), Math.max(ay, by));
          if (floor <= bound) queue.push(-at, floor);
        }
      }
    }
    const distance = found ? from.distanceOf(bound) : Infinity;
    return distance <= limit ? distance : Infinity;
  }
}
