import type { BBox, RBushNode } from './types.js';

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
  /** The items in rbush's nodes, each with at most `capacity` children. Later writes leave these nodes as they are. */
  root(capacity: number): RBushNode<T>;
}
