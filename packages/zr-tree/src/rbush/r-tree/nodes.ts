import { copyBox } from '@quoin/core/kit';

/** The parent of the root. */
export const NO_NODE = -1;

/**
 * The nodes of an R-tree, numbered, in flat arrays. An entry is a box and a link: to a child, or in a leaf to a slot.
 * Node `n` has its entries from `n * stride` on, with room for one more than its capacity until it is split. A child's
 * box is always the tight one.
 */
export class Nodes {
  readonly capacity: number;
  readonly stride: number;
  boxes: Float64Array;
  links: Int32Array;
  root: number;
  readonly counts: number[] = [];
  /** A leaf has height 1. */
  readonly heights: number[] = [];
  readonly parents: number[] = [];
  /** The leaf of each slot in use. */
  readonly leaves: number[] = [];
  /** What each node was last exported as. Whatever changes a node clears this, for it and for its ancestors. */
  readonly exported: unknown[] = [];
  private readonly free: number[] = [];

  /** An empty tree, with room for about `entries` to be packed. */
  constructor(capacity: number, entries: number) {
    this.capacity = capacity;
    this.stride = capacity + 1;
    const room = this.stride * (Math.ceil((1.25 * entries) / capacity) + 2);
    const buffer = new ArrayBuffer(36 * room);
    this.boxes = new Float64Array(buffer, 0, 4 * room);
    this.links = new Int32Array(buffer, 32 * room);
    this.root = this.allocate(1);
  }

  /** An empty node. `boxes` and `links` may be other arrays afterwards. */
  allocate(height: number): number {
    const node = this.free.pop() ?? this.counts.length;
    if ((node + 1) * this.stride > this.links.length) this.grow();
    this.counts[node] = 0;
    this.heights[node] = height;
    this.parents[node] = NO_NODE;
    this.exported[node] = undefined;
    return node;
  }

  release(node: number): void {
    this.exported[node] = undefined;
    this.free.push(node);
  }

  /** Adds an entry with no box yet, and returns it. */
  link(node: number, link: number): number {
    const entry = node * this.stride + this.counts[node]++;
    this.links[entry] = link;
    if (this.heights[node] > 1) this.parents[link] = node;
    else {
      // Writing far past the end would turn the array into a dictionary.
      while (this.leaves.length < link) this.leaves.push(NO_NODE);
      this.leaves[link] = node;
    }
    return entry;
  }

  append(node: number, link: number, from: Float64Array, at: number): void {
    copyBox(2, this.boxes, 4 * this.link(node, link), from, at);
  }

  adopt(parent: number, child: number): void {
    this.fit(this.link(parent, child), child);
  }

  entryOf(node: number, link: number): number {
    const { links } = this;
    let entry = node * this.stride;
    while (links[entry] !== link) entry++;
    return entry;
  }

  /** Removes an entry by moving the node's last one there. */
  unlink(node: number, entry: number): void {
    const last = node * this.stride + --this.counts[node];
    this.links[entry] = this.links[last];
    copyBox(2, this.boxes, 4 * entry, this.boxes, 4 * last);
  }

  /** Gives an entry the box around its child's entries, and returns whether that changed it. */
  fit(entry: number, child: number): boolean {
    const { boxes } = this;
    let minX = Infinity;
    let minY = Infinity;
    let maxX = -Infinity;
    let maxY = -Infinity;
    for (let at = 4 * child * this.stride, end = at + 4 * this.counts[child]; at < end; at += 4) {
      if (boxes[at] < minX) minX = boxes[at];
      if (boxes[at + 1] < minY) minY = boxes[at + 1];
      if (boxes[at + 2] > maxX) maxX = boxes[at + 2];
      if (boxes[at + 3] > maxY) maxY = boxes[at + 3];
    }
    const at = 4 * entry;
    const same = boxes[at] === minX && boxes[at + 1] === minY && boxes[at + 2] === maxX && boxes[at + 3] === maxY;
    boxes[at] = minX;
    boxes[at + 1] = minY;
    boxes[at + 2] = maxX;
    boxes[at + 3] = maxY;
    return !same;
  }

  private grow(): void {
    const { boxes, links } = this;
    const buffer = new ArrayBuffer(2 * boxes.buffer.byteLength);
    this.boxes = new Float64Array(buffer, 0, 2 * boxes.length);
    this.links = new Int32Array(buffer, 2 * boxes.byteLength);
    this.boxes.set(boxes);
    this.links.set(links);
  }
}
