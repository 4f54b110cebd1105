import type { NearestOptions, SlotTree } from '../slot-tree.js';
import type { Nodes } from './nodes.js';
import { pack } from './pack.js';
import { collides, nearest, search } from './query.js';
import { insert, remove } from './update.js';

/** An R-tree of slots, whose nodes correspond one to one to those that rbush would show. */
export class RTree implements SlotTree {
  readonly nodes: Nodes;

  constructor(capacity: number, slots: Int32Array, boxes: Float64Array) {
    this.nodes = pack(capacity, slots, boxes);
  }

  set(slot: number, box: Float64Array): void {
    insert(this.nodes, slot, box, 0);
  }

  load(slots: Int32Array, boxes: Float64Array): void {
    for (let i = 0; i < slots.length; i++) insert(this.nodes, slots[i], boxes, 4 * i);
  }

  delete(slot: number): void {
    remove(this.nodes, slot);
  }

  get(slot: number): number[] {
    const { boxes, leaves } = this.nodes;
    const at = 4 * this.nodes.entryOf(leaves[slot], slot);
    return [boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3]];
  }

  searchInto(window: Float64Array, out: Int32Array): number {
    return search(this.nodes, this.nodes.root, window, out, 0);
  }

  collides(window: Float64Array): boolean {
    return collides(this.nodes, this.nodes.root, window);
  }

  nearest(point: number[], options: NearestOptions): { id: number }[] {
    return nearest(this.nodes, point[0], point[1], options);
  }
}
