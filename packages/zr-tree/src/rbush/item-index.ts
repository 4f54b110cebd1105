import { invalidState } from '@quoin/core/composite';
import { contains, copyBox } from '@quoin/core/kit';
import { ZRTree } from '../zr-tree.js';
import { intersects, squaredDistance } from './box.js';
import { Corners, clamp, tamesExactly } from './corners.js';
import type { Boxing, Equals, Items, NearestQuery } from './items.js';
import { exportNode } from './r-tree/export.js';
import { RTree } from './r-tree/r-tree.js';
import type { SlotTree } from './slot-tree.js';
import { Slots } from './slots.js';
import type { BBox, RBushNode } from './types.js';

/** Widens a radius past any rounding in the index, before the exact test. */
const RADIUS_SLACK = 1 + 2 ** -40;

/** The most items at one point that a removal looks through. */
const MAX_PILE = 256;

/** Up to this many items, an R-tree in flat arrays is quicker than a ZR+-tree, which has pages to set up. */
const MAX_SMALL = 4096;

/** The node size of an R-tree whose nodes nobody has asked for. */
const SMALL_CAPACITY = 16;

// No user code runs between filling this and reading it, so all trees share it.
const corners = /* @__PURE__ */ new Corners();

/**
 * Items in a tree, each under the box that it had when it was inserted. The tree is an R-tree while it is small or its
 * nodes are being read, and otherwise a ZR+-tree. A change of tree costs a load. So the R-tree is given up only after
 * half as many calls as there are items, with no read of its nodes among them, which keeps that cost constant a call.
 */
export class ItemIndex<T> implements Items<T> {
  private readonly boxing: Boxing<T>;
  private tree!: SlotTree;
  /** The same tree, if it is an R-tree. */
  private rTree: RTree | undefined = undefined;
  private readonly slots = new Slots<T>();
  /** The true boxes of the slots that the tree holds tamed. */
  private readonly wild = new Map<number, BBox>();
  /** How many of those may meet a window that their true box does not. */
  private inexact = 0;
  private callsSinceRead = Infinity;
  private writes = 0;

  constructor(boxing: Boxing<T>, items: ArrayLike<T>) {
    this.boxing = boxing;
    this.load(items);
  }

  get size(): number {
    return this.slots.size;
  }

  insert(item: T): void {
    this.countCall();
    const plain = corners.read(this.boxing.toBBox(item));
    const slot = this.slots.add(item);
    if (!plain) this.tame(slot);
    this.writes++;
    try {
      this.tree.set(slot, corners.box);
    } catch (error) {
      this.release(slot);
      throw error;
    }
  }

  load(items: ArrayLike<T>): void {
    const held = this.size;
    // Packing everything again is quicker than inserting as many, and gives a better tree.
    const repacking = held === 0 || (this.rTree !== undefined && items.length >= held);
    const [slots, boxes] = this.entries(repacking, items.length);
    const first = slots.length - items.length;
    let next = first;
    try {
      for (; next < slots.length; next++) {
        const item = items[next - first];
        const plain = corners.read(this.boxing.toBBox(item));
        slots[next] = this.slots.add(item);
        if (!plain) this.tame(slots[next]);
        copyBox(2, boxes, 4 * next, corners.box, 0);
      }
      this.writes++;
      if (!repacking) this.tree.load(slots, boxes);
      else if (this.outgrown()) this.useZRTree(slots, boxes);
      else this.useRTree(this.rTree?.nodes.capacity ?? SMALL_CAPACITY, slots, boxes);
    } catch (error) {
      while (next > first) this.release(slots[--next]);
      throw error;
    }
  }

  remove(item: T, equals: Equals<T> | undefined): void {
    this.countCall();
    const slot = equals ? this.findEqual(item, equals) : (this.slots.guess(item) ?? this.findSame(item));
    if (slot === undefined || !this.slots.holds(slot)) return;
    this.writes++;
    this.tree.delete(slot);
    this.release(slot);
  }

  search(box: BBox): T[] {
    this.countCall();
    const window = this.readWindow(box);
    const count = window === undefined ? corners.search(this.tree) : this.findExactly(window);
    return this.slots.pick(corners.found, count);
  }

  collides(box: BBox): boolean {
    this.countCall();
    const window = this.readWindow(box);
    return window === undefined ? this.tree.collides(corners.box) : this.findExactly(window) > 0;
  }

  nearest({ x, y, k, maxDistance, accept }: NearestQuery<T>): T[] {
    this.countCall();
    const { slots, wild, writes } = this;
    const exact = maxDistance < Infinity || wild.size > 0;
    const filter = (slot: number): unknown => {
      if (exact && !(squaredDistance(x, y, this.boxAt(slot)) <= maxDistance * maxDistance)) return false;
      const accepted = !accept || accept(slots.at(slot));
      if (this.writes !== writes) throw invalidState('The predicate of knn changed the tree, but may only read it.');
      return accepted;
    };
    const options = { k, maxDistance: maxDistance * RADIUS_SLACK, filter: exact || accept ? filter : undefined };
    return this.tree.nearest([clamp(x), clamp(y)], options).map(({ id }) => slots.at(id));
  }

  all(): T[] {
    return this.slots.all();
  }

  root(capacity: number): RBushNode<T> {
    if (this.rTree?.nodes.capacity !== capacity) this.useRTree(capacity, ...this.entries(true, 0));
    this.callsSinceRead = 0;
    const { nodes } = this.rTree as RTree;
    return exportNode(nodes, nodes.root, this.slots, this.wild);
  }

  private outgrown(): boolean {
    return this.size > MAX_SMALL && this.callsSinceRead > this.size / 2;
  }

  private countCall(): void {
    if (this.rTree === undefined) return;
    this.callsSinceRead++;
    if (this.outgrown()) this.useZRTree(...this.entries(true, 0));
  }

  private useRTree(capacity: number, slots: Int32Array, boxes: Float64Array): void {
    this.tree = this.rTree = new RTree(capacity, slots, boxes);
  }

  private useZRTree(slots: Int32Array, boxes: Float64Array): void {
    this.tree = new ZRTree().load(slots, boxes);
    this.rTree = undefined;
  }

  /** Arrays of slots and flat boxes: those in the tree if `held` is set, then room for `more`. */
  private entries(held: boolean, more: number): [Int32Array, Float64Array] {
    const count = held ? this.size : 0;
    const buffer = new ArrayBuffer(36 * (count + more));
    const boxes = new Float64Array(buffer, 0, 4 * (count + more));
    const slots = new Int32Array(buffer, boxes.byteLength);
    for (let slot = 0, i = 0; i < count; slot++) {
      if (!this.slots.holds(slot)) continue;
      const box = this.tree.get(slot) as number[];
      for (let side = 0; side < 4; side++) boxes[4 * i + side] = box[side];
      slots[i++] = slot;
    }
    return [slots, boxes];
  }

  /** Tames the box in `corners`, and keeps the true one for the slot. */
  private tame(slot: number): void {
    const box = corners.tame();
    this.wild.set(slot, box);
    if (!tamesExactly(box)) this.inexact++;
  }

  private release(slot: number): void {
    this.slots.release(slot);
    const box = this.wild.size > 0 ? this.wild.get(slot) : undefined;
    if (box === undefined) return;
    this.wild.delete(slot);
    if (!tamesExactly(box)) this.inexact--;
  }

  private boxAt(slot: number): BBox {
    const [minX, minY, maxX, maxY] = this.tree.get(slot) as number[];
    return this.wild.get(slot) ?? { minX, minY, maxX, maxY };
  }

  /** Puts a query's box in `corners`. If the tree may find too much for it, returns its true form. */
  private readWindow(box: BBox): BBox | undefined {
    if (corners.read(box) && this.inexact === 0) return undefined;
    const window = corners.tame();
    return this.inexact === 0 && tamesExactly(window) ? undefined : window;
  }

  /** Writes to `corners.found` the slots that truly meet the window in `corners`, and returns their number. */
  private findExactly(window: BBox): number {
    const upright = window.minX <= window.maxX && window.minY <= window.maxY;
    const count = corners.search(this.tree);
    const { found } = corners;
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const box = upright ? this.wild.get(found[i]) : this.boxAt(found[i]);
      if (box === undefined || intersects(window, box)) found[kept++] = found[i];
    }
    return kept;
  }

  /** Looks at the item's corner. If it has moved, or lies in a pile, it takes a map of all items to find it quickly. */
  private findSame(item: T): number | undefined {
    const { slots } = this;
    if (!slots.mapped && corners.read(this.boxing.toBBox(item))) {
      corners.shrinkToLowCorner();
      const count = corners.search(this.tree);
      const { found } = corners;
      for (let i = 0; count <= MAX_PILE && i < count; i++) if (slots.at(found[i]) === item) return found[i];
    }
    return slots.find(item);
  }

  /** Looks first where rbush is sure to: among the items whose box contains that of `item`. */
  private findEqual(item: T, equals: Equals<T>): number | undefined {
    if (!corners.read(this.boxing.toBBox(item))) corners.tame();
    const window = corners.box.slice();
    const isEqual = (slot: number | undefined): boolean =>
      slot !== undefined && this.slots.holds(slot) && Boolean(equals(item, this.slots.at(slot)));
    const covers = (slot: number): boolean => {
      corners.box.set(this.tree.get(slot) as number[]);
      return contains(2, corners.box, 0, window, 0);
    };
    const meeting = (): Int32Array => {
      const count = corners.search(this.tree);
      return corners.found.slice(0, count);
    };
    corners.shrinkToLowCorner();
    const covering = meeting().filter(covers).find(isEqual);
    if (covering !== undefined) return covering;
    corners.box.set(window);
    // The item itself may have been changed since it was inserted.
    return meeting().find(isEqual) ?? [this.slots.find(item)].find(isEqual);
  }
}
