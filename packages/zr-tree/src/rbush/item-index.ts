import { MAX_COORDINATE } from '@quoin/core/composite';
import { ZRTree } from '../zr-tree.js';
import { type BBox, intersects, numeric, squaredDistance } from './box.js';
import type { Boxing, Equals, Items, NearestQuery } from './items.js';
import { Slots } from './slots.js';

/** Widens a radius past any rounding in the index, before the exact test. */
const RADIUS_SLACK = 1 + 2 ** -40;

/** The most items at one point that a removal looks through. */
const MAX_PILE = 256;

// No user code runs between filling these and reading them, so all trees share them.
const corners = /* @__PURE__ */ new Float64Array(4);
let found = /* @__PURE__ */ new Int32Array(1024);

const clamp = (value: number): number => Math.max(-MAX_COORDINATE, Math.min(MAX_COORDINATE, value));

/** Copies a box to `corners`, and returns whether the index takes it as it is. */
function readCorners({ minX, minY, maxX, maxY }: BBox): boolean {
  corners[0] = minX;
  corners[1] = minY;
  corners[2] = maxX;
  corners[3] = maxY;
  return (
    -MAX_COORDINATE < corners[0] &&
    corners[0] <= corners[2] &&
    corners[2] < MAX_COORDINATE &&
    -MAX_COORDINATE < corners[1] &&
    corners[1] <= corners[3] &&
    corners[3] < MAX_COORDINATE
  );
}

/**
 * Turns `corners` the right way round and brings them within range, and returns what they were. Boxes that meet still
 * do afterwards, so the index finds too much at worst. A box with a NaN meets nothing, so any place does for it.
 */
function tameCorners(): BBox {
  const [minX, minY, maxX, maxY] = corners;
  corners.set([Math.min(minX, maxX), Math.min(minY, maxY), Math.max(minX, maxX), Math.max(minY, maxY)].map(clamp));
  if (corners.some(Number.isNaN)) corners.fill(0);
  return { minX, minY, maxX, maxY };
}

/** Items in a ZR+-tree, each under the box that it had when it was inserted. */
export class ItemIndex<T> implements Items<T> {
  private readonly boxing: Boxing<T>;
  private readonly tree = new ZRTree();
  private readonly slots = new Slots<T>();
  /** The true boxes of the slots that the index holds tamed. */
  private readonly wild = new Map<number, BBox>();

  constructor(boxing: Boxing<T>) {
    this.boxing = boxing;
  }

  get size(): number {
    return this.slots.size;
  }

  insert(item: T): void {
    const plain = readCorners(this.boxing.toBBox(item));
    const slot = this.slots.add(item);
    if (!plain) this.wild.set(slot, tameCorners());
    try {
      this.tree.set(slot, corners);
    } catch (error) {
      this.release(slot);
      throw error;
    }
  }

  load(items: ArrayLike<T>): void {
    const ids = new Int32Array(items.length);
    const coordinates = new Float64Array(4 * items.length);
    let added = 0;
    try {
      for (; added < ids.length; added++) {
        const plain = readCorners(this.boxing.toBBox(items[added]));
        ids[added] = this.slots.add(items[added]);
        if (!plain) this.wild.set(ids[added], tameCorners());
        for (let i = 0; i < 4; i++) coordinates[4 * added + i] = corners[i];
      }
      this.tree.load(ids, coordinates);
    } catch (error) {
      while (added > 0) this.release(ids[--added]);
      throw error;
    }
  }

  remove(item: T, equals: Equals<T> | undefined): void {
    const slot = equals ? this.findEqual(item, equals) : this.findSame(item);
    if (slot !== undefined && this.tree.delete(slot)) this.release(slot);
  }

  search(box: BBox): T[] {
    const count = this.find(box);
    return this.slots.pick(found, count);
  }

  collides(box: BBox): boolean {
    return this.wild.size === 0 && readCorners(box) ? this.tree.collides(corners) : this.find(box) > 0;
  }

  nearest({ x, y, k, maxDistance, accept }: NearestQuery<T>): T[] {
    const { slots, wild } = this;
    const exact = maxDistance < Infinity || wild.size > 0;
    const filter = (slot: number): unknown =>
      (!exact || squaredDistance(x, y, this.boxAt(slot)) <= maxDistance * maxDistance) &&
      (!accept || accept(slots.at(slot)));
    const options = { k, maxDistance: maxDistance * RADIUS_SLACK, filter: exact || accept ? filter : undefined };
    return this.tree.nearest([clamp(x), clamp(y)], options).map(({ id }) => slots.at(id));
  }

  all(): T[] {
    return this.slots.all();
  }

  private release(slot: number): void {
    this.slots.release(slot);
    this.wild.delete(slot);
  }

  private boxAt(slot: number): BBox {
    const [minX, minY, maxX, maxY] = this.tree.get(slot) as number[];
    return this.wild.get(slot) ?? { minX, minY, maxX, maxY };
  }

  /** Writes to `found` the slots that meet `corners`, and returns their number. */
  private findCorners(): number {
    const count = this.tree.searchInto(corners, found);
    if (count <= found.length) return count;
    found = new Int32Array(2 * count);
    return this.tree.searchInto(corners, found);
  }

  /** Writes to `found` the slots that meet a box, and returns their number. */
  private find(box: BBox): number {
    const plain = readCorners(box);
    return plain && this.wild.size === 0 ? this.findCorners() : this.findWild(plain);
  }

  private findWild(plain: boolean): number {
    const window = tameCorners();
    const upright = plain || (window.minX <= window.maxX && window.minY <= window.maxY);
    const count = this.findCorners();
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
    if (!slots.mapped && readCorners(this.boxing.toBBox(item))) {
      corners[2] = corners[0];
      corners[3] = corners[1];
      const count = this.findCorners();
      for (let i = 0; count <= MAX_PILE && i < count; i++) if (slots.at(found[i]) === item) return found[i];
    }
    return slots.find(item);
  }

  /** Looks first where rbush is sure to: among the items whose box contains that of `item`. */
  private findEqual(item: T, equals: Equals<T>): number | undefined {
    if (!readCorners(numeric(this.boxing.toBBox(item)))) tameCorners();
    const window = [...corners];
    const isEqual = (slot: number | undefined): unknown => slot !== undefined && equals(item, this.slots.at(slot));
    const near =
      this.tree.search(window, { relation: 'covers' }).find(isEqual) ?? this.tree.search(window).find(isEqual);
    // The item itself may have been changed since it was inserted.
    return near ?? [this.slots.find(item)].find(isEqual);
  }
}
