import { Nodes } from './nodes.js';

/** Runs this short are sorted, which is quicker than partitioning them. */
const SHORT_RUN = 4;

/** The places of the entries in their arrays, as arranged so far, and their centres on the axis that is being cut. */
class Arrangement {
  readonly order: Int32Array;
  readonly keys: Float64Array;

  constructor(length: number) {
    this.order = new Int32Array(length);
    this.keys = new Float64Array(length);
  }
}

/** Allocating the arrays would be much of a small tree's packing, which calls no user code, so all share these. */
const SMALL_ARRANGEMENT = /* @__PURE__ */ new Arrangement(1024);

/** Builds a tree from the top down: a node's entries are cut into strips by x, and each strip into children by y. */
class Packer {
  private readonly nodes: Nodes;
  private readonly slots: Int32Array;
  private readonly boxes: Float64Array;
  private readonly order: Int32Array;
  private readonly keys: Float64Array;

  constructor(nodes: Nodes, slots: Int32Array, boxes: Float64Array) {
    this.nodes = nodes;
    this.slots = slots;
    this.boxes = boxes;
    const { order, keys } =
      slots.length <= SMALL_ARRANGEMENT.order.length ? SMALL_ARRANGEMENT : new Arrangement(slots.length);
    for (let i = 0; i < slots.length; i++) order[i] = i;
    this.order = order;
    this.keys = keys;
  }

  /** Fills an empty node with the entries from `start` up to `end`. There is `room` for that many below it. */
  fill(node: number, room: number, start: number, end: number): void {
    const { nodes, order } = this;
    const height = nodes.heights[node];
    if (height === 1) {
      for (let i = start; i < end; i++) nodes.append(node, this.slots[order[i]], this.boxes, 4 * order[i]);
      return;
    }
    const childRoom = room / nodes.capacity;
    const children = Math.ceil((end - start) / childRoom);
    const perChild = Math.ceil((end - start) / children);
    const perStrip = perChild * Math.ceil(Math.sqrt(children));
    this.divide(start, end, perStrip, 0);
    for (let strip = start; strip < end; strip += perStrip) {
      const stripEnd = Math.min(strip + perStrip, end);
      this.divide(strip, stripEnd, perChild, 1);
      for (let first = strip; first < stripEnd; first += perChild) {
        const child = nodes.allocate(height - 1);
        this.fill(child, childRoom, first, Math.min(first + perChild, stripEnd));
        nodes.adopt(node, child);
      }
    }
  }

  /** Arranges a range into runs of `length`, each before the next along the axis. */
  private divide(start: number, end: number, length: number, axis: number): void {
    if (end - start <= length) return;
    const { keys, order, boxes } = this;
    for (let i = start; i < end; i++) keys[i] = boxes[4 * order[i] + axis] + boxes[4 * order[i] + axis + 2];
    this.partition(start, end - 1, start, length);
  }

  /** A quicksort of `low` to `high`, both included, that leaves alone any part within one run. */
  private partition(low: number, high: number, origin: number, length: number): void {
    const { keys } = this;
    while (high - low > 0 && (((low - origin) / length) | 0) !== (((high - origin) / length) | 0)) {
      if (high - low < SHORT_RUN) {
        for (let i = low + 1; i <= high; i++)
          for (let j = i; j > low && keys[j - 1] > keys[j]; j--) this.swap(j - 1, j);
        return;
      }
      const quarter = (high - low) >> 2;
      const a = keys[low + quarter];
      const b = keys[(low + high) >> 1];
      const pivot = Math.max(Math.min(a, b), Math.min(Math.max(a, b), keys[high - quarter]));
      let i = low;
      let j = high;
      while (i <= j) {
        while (keys[i] < pivot) i++;
        while (keys[j] > pivot) j--;
        if (i <= j) this.swap(i++, j--);
      }
      // Recursing into the shorter side bounds the stack.
      if (j - low < high - i) {
        this.partition(low, j, origin, length);
        low = i;
      } else {
        this.partition(i, high, origin, length);
        high = j;
      }
    }
  }

  private swap(i: number, j: number): void {
    const { keys, order } = this;
    const key = keys[i];
    const place = order[i];
    keys[i] = keys[j];
    order[i] = order[j];
    keys[j] = key;
    order[j] = place;
  }
}

/** A tree of the least height for the slots, whose flat boxes are in the same order. */
export function pack(capacity: number, slots: Int32Array, boxes: Float64Array): Nodes {
  const nodes = new Nodes(capacity, slots.length);
  let room = capacity;
  for (; room < slots.length; room *= capacity) nodes.heights[nodes.root]++;
  new Packer(nodes, slots, boxes).fill(nodes.root, room, 0, slots.length);
  return nodes;
}
