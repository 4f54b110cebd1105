import { type BBox, intersects, numeric, squaredDistance } from './box.js';

export type Equals<T> = (a: T, b: T) => unknown;

export interface Boxing<T> {
  toBBox(item: T): BBox;
}

/** A nearest query with rbush-knn's defaults resolved. */
export interface NearestQuery<T> {
  x: number;
  y: number;
  k: number;
  maxDistance: number;
  accept: ((item: T) => unknown) | undefined;
}

/** The items of a tree, each as often as it was inserted. */
export interface Items<T> {
  readonly size: number;
  insert(item: T): void;
  /** Adds all of them, or none if `toBBox` throws. */
  load(items: ArrayLike<T>): void;
  remove(item: T, equals: Equals<T> | undefined): void;
  search(box: BBox): T[];
  collides(box: BBox): boolean;
  nearest(query: NearestQuery<T>): T[];
  all(): T[];
}

/** A few items, scanned. Programs make and drop small trees by the thousand, and an index has pages to set up. */
export class ItemList<T> implements Items<T> {
  private readonly boxing: Boxing<T>;
  private readonly items: T[] = [];

  constructor(boxing: Boxing<T>) {
    this.boxing = boxing;
  }

  get size(): number {
    return this.items.length;
  }

  insert(item: T): void {
    // An item that has no box must fail now, not in every later search.
    numeric(this.boxing.toBBox(item));
    this.items.push(item);
  }

  load(items: ArrayLike<T>): void {
    const added = Array.from(items);
    for (const item of added) numeric(this.boxing.toBBox(item));
    this.items.push(...added);
  }

  remove(item: T, equals: Equals<T> | undefined): void {
    const at = equals ? this.items.findIndex((stored) => equals(item, stored)) : this.items.indexOf(item);
    if (at >= 0) this.items.splice(at, 1);
  }

  search(box: BBox): T[] {
    const window = numeric(box);
    const found: T[] = [];
    for (const item of this.items) if (intersects(window, this.boxing.toBBox(item))) found.push(item);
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
}
