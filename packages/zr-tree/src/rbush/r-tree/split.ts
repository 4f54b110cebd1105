import { clearBox, copyBox } from '@quoin/core/kit';
import type { Nodes } from './nodes.js';

/** The most entries that a node can be given room for. */
export const MAX_CAPACITY = 128;

/** Each half of a split gets at least this share, as in the R*-tree. */
const LEAST_SHARE = 0.4;

/** One way to divide a node: its entries in order along an axis, and the best place to cut that order. */
class Division {
  readonly order = new Int32Array(MAX_CAPACITY + 1);
  /** How many entries go to the first half. */
  cut = 0;
  /** The half perimeters of both halves, summed over every allowed cut. */
  margins = 0;
  private readonly centers = new Float64Array(MAX_CAPACITY + 1);
  /** The box around the entries from each place in the order to its end. */
  private readonly tails = new Float64Array(4 * (MAX_CAPACITY + 2));

  plan(boxes: Float64Array, count: number, axis: number): this {
    this.sort(boxes, count, axis);
    const { order, tails } = this;
    const least = Math.max(2, Math.floor(LEAST_SHARE * count));
    clearBox(2, tails, 4 * count);
    for (let i = count - 1; i >= least; i--) {
      const at = 4 * order[i];
      tails[4 * i] = Math.min(tails[4 * i + 4], boxes[at]);
      tails[4 * i + 1] = Math.min(tails[4 * i + 5], boxes[at + 1]);
      tails[4 * i + 2] = Math.max(tails[4 * i + 6], boxes[at + 2]);
      tails[4 * i + 3] = Math.max(tails[4 * i + 7], boxes[at + 3]);
    }
    let minX = Infinity;
    let minY = Infinity;
    let maxX = -Infinity;
    let maxY = -Infinity;
    let leastOverlap = Infinity;
    let leastArea = Infinity;
    let margins = 0;
    for (let cut = 1; cut <= count - least; cut++) {
      const at = 4 * order[cut - 1];
      minX = Math.min(minX, boxes[at]);
      minY = Math.min(minY, boxes[at + 1]);
      maxX = Math.max(maxX, boxes[at + 2]);
      maxY = Math.max(maxY, boxes[at + 3]);
      if (cut < least) continue;
      const tail = 4 * cut;
      const width = tails[tail + 2] - tails[tail];
      const height = tails[tail + 3] - tails[tail + 1];
      margins += maxX - minX + (maxY - minY) + width + height;
      const area = (maxX - minX) * (maxY - minY) + width * height;
      const overlap =
        Math.max(0, Math.min(maxX, tails[tail + 2]) - Math.max(minX, tails[tail])) *
        Math.max(0, Math.min(maxY, tails[tail + 3]) - Math.max(minY, tails[tail + 1]));
      if (overlap > leastOverlap || (overlap === leastOverlap && area > leastArea)) continue;
      leastOverlap = overlap;
      leastArea = area;
      this.cut = cut;
    }
    this.margins = margins;
    return this;
  }

  private sort(boxes: Float64Array, count: number, axis: number): void {
    const { order, centers } = this;
    for (let i = 0; i < count; i++) {
      const center = boxes[4 * i + axis] + boxes[4 * i + axis + 2];
      let to = i;
      for (; to > 0 && centers[to - 1] > center; to--) {
        centers[to] = centers[to - 1];
        order[to] = order[to - 1];
      }
      centers[to] = center;
      order[to] = i;
    }
  }
}

/** The R*-tree's split (Beckmann and others, 1990): the axis of least margin, then the cut of least overlap. */
export class Splitter {
  private readonly boxes = new Float64Array(4 * (MAX_CAPACITY + 1));
  private readonly links = new Int32Array(MAX_CAPACITY + 1);
  private readonly alongX = new Division();
  private readonly alongY = new Division();

  /** Moves part of a node to a new one, which it returns with no parent yet. */
  split(nodes: Nodes, node: number): number {
    const { boxes, links } = this;
    const count = nodes.counts[node];
    const first = node * nodes.stride;
    for (let i = 0; i < count; i++) {
      links[i] = nodes.links[first + i];
      copyBox(2, boxes, 4 * i, nodes.boxes, 4 * (first + i));
    }
    const x = this.alongX.plan(boxes, count, 0);
    const y = this.alongY.plan(boxes, count, 1);
    const { order, cut } = x.margins < y.margins ? x : y;
    const sibling = nodes.allocate(nodes.heights[node]);
    nodes.counts[node] = 0;
    for (let i = 0; i < count; i++) nodes.append(i < cut ? node : sibling, links[order[i]], boxes, 4 * order[i]);
    return sibling;
  }
}
