import { intersects, numeric, squaredDistance } from './box.js';
import { ItemIndex } from './item-index.js';
import type { Boxing, Equals, Items, NearestQuery } from './items.js';
import { createNode, extend } from './saved-tree.js';
import type { BBox, RBushNode } from './types.js';

/** A few items, scanned. Programs make and drop small trees by the thousand, and an index has pages to set up. */
export class ItemList<T> implements Items<T> {
  private readonly boxing: Boxing<T>;
  private readonly items: T[] = [];
  /** The same items in a tree, once more than one node of them has been asked for. */
  private index: ItemIndex<T> | undefined = undefined;

  constructor(boxing: Boxing<T>) {
    this.boxing = boxing;
  }

  get size(): number {
    return this.items.length;
  }

  insert(item: T): void {
    // An item that has no box must fail now, not in every later search.
    numeric(this.boxing.toBBox(item));
    this.index?.insert(item);
    this.items.push(item);
  }

  load(items: ArrayLike<T>): void {
    for (let i = 0; i < items.length; i++) numeric(this.boxing.toBBox(items[i]));
    this.index?.load(items);
    for (let i = 0; i < items.length; i++) this.items.push(items[i]);
  }

  remove(item: T, equals: Equals<T> | undefined): void {
    const at = equals ? this.items.findIndex((stored) => equals(item, stored)) : this.items.indexOf(item);
    if (at < 0) return;
    const { items } = this;
    this.index?.remove(items[at], undefined);
    for (let i = at + 1; i < items.length; i++) items[i - 1] = items[i];
    items.pop();
  }

  search(box: BBox): T[] {
    const { items, boxing } = this;
    const window = numeric(box);
    const found: T[] = [];
    for (let i = 0; i < items.length; i++) if (intersects(window, boxing.toBBox(items[i]))) found.push(items[i]);
    return found;
  }

  collides(box: BBox): boolean {
    const window = numeric(box);
    return this.items.some((item) => intersects(window, this.boxing.toBBox(item)));
  }

  nearest({ x, y, k, maxDistance, accept }: NearestQuery<T>): T[] {
    const ranked = this.items
      .map((item) => ({ item, distance: squaredDistance(x, y, this.boxing.toBBox(item)) }))
      .filter(({ distance }) => distance <= maxDistance * maxDistance)
      .sort((a, b) => a.distance - b.distance);
    const found: T[] = [];
    ranked.some(({ item }) => (!accept || accept(item)) && found.push(item) === k);
    return found;
  }

  all(): T[] {
    return this.items.slice();
  }

  root(capacity: number): RBushNode<T> {
    if (this.size > capacity) {
      this.index ??= new ItemIndex(this.boxing, this.items);
      return this.index.root(capacity);
    }
    const leaf = createNode(this.all(), 1);
    for (const item of this.items) {
      const { minX, minY, maxX, maxY } = this.boxing.toBBox(item);
      extend(leaf, +minX, +minY, +maxX, +maxY);
    }
    return leaf;
  }
}
