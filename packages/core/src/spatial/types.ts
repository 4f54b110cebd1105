import type { Relation } from '../geometry/antimeridian.js';
import type { MapView } from '../maps/paged-map.js';
import type { CollectionOptions } from '../maps/types.js';
import type { Promised } from '../maps/view.js';
import type { Transaction } from '../store/caller.js';

/** `[x, y, …]`, or `[longitude, latitude]` in degrees. */
export type Point = ArrayLike<number>;

/** All minima, then all maxima, as in a GeoJSON bbox. A query also takes a point for a box. */
export type Box = ArrayLike<number>;

/** `'geographic'` means degrees of longitude and latitude, and great-circle metres. */
export type Space = 'planar' | 'geographic';

/** The options of every index. */
export interface IndexOptions<K = number> extends CollectionOptions<K> {
  /** Default: `'planar'`. */
  space?: Space;
}

export interface SearchOptions<Id> {
  /** Keeps the ids that it accepts. It may read the index but not write, and may run more than once for an id. */
  filter?: (id: Id) => unknown;
  /** `'inside'`: the entry lies within the box. `'covers'`: it contains the box. Default: `'intersects'`. */
  relation?: Relation;
}

export interface NearestOptions<Id> {
  /** How many to return. Default: 1. */
  k?: number;
  maxDistance?: number;
  /** As for `search`. */
  filter?: (id: Id) => unknown;
}

export interface Neighbour<Id> {
  id: Id;
  distance: number;
}

export interface IndexStats {
  size: number;
  /** Levels of pages; 1 for a lone leaf. */
  height: number;
  /** All its pages, the id directory included. */
  pages: number;
  bytes: number;
  /** Mean leaf utilisation, from 0 to 1. */
  fill: number;
  /** Logical page accesses by this thread since it opened the index. */
  pageReads: number;
  pageWrites: number;
}

/** The space of one page, for drawing. */
export interface Region {
  page: number;
  /** 0 for a leaf. */
  level: number;
  /** The box around the region. */
  box: number[];
  /** The boxes that make up a region which is not itself a box. */
  parts?: number[][];
}

/** A typed array for `searchInto`. */
export type IdArray =
  | Int8Array
  | Uint8Array
  | Uint8ClampedArray
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | Float32Array
  | Float64Array
  | BigInt64Array
  | BigUint64Array;

/** A map from ids to points or boxes that answers spatial queries. Boxes and circles are closed: touching counts. */
export interface SpatialIndex<Id extends number | string = number> extends Iterable<[Id, number[]]> {
  readonly size: number;
  /** Inserts the entry, or moves it if the id exists. */
  set(id: Id, geometry: ArrayLike<number>): this;
  get(id: Id): number[] | undefined;
  has(id: Id): boolean;
  delete(id: Id): boolean;
  clear(): void;
  keys(): IterableIterator<Id>;
  values(): IterableIterator<number[]>;
  entries(): IterableIterator<[Id, number[]]>;
  forEach(visit: (geometry: number[], id: Id, index: this) => void, thisArgument?: unknown): void;
  /** `set` for many, from one flat array of coordinates; all or nothing. An empty index is packed directly. */
  load(ids: ArrayLike<Id>, coordinates: ArrayLike<number>): this;
  /** The ids of the matching entries, each once, in no stated order. */
  search(box: Box, options?: SearchOptions<Id>): Id[];
  /** Writes number ids to `out`. Returns the number of matches, even if `out` is too short for them. */
  searchInto(box: Box, out: IdArray): number;
  count(box: Box): number;
  collides(box: Box): boolean;
  /** The ids of the entries at most `radius` away. */
  within(center: Point, radius: number): Id[];
  /** The nearest entries, by distance and then id. */
  nearest(point: Point, options?: NearestOptions<Id>): Neighbour<Id>[];
  /** Every entry in the order of `nearest`, lazily. */
  byDistance(point: Point): IterableIterator<Neighbour<Id>>;
  /** The box around all entries, or `undefined` when there is none. */
  extent(): number[] | undefined;
  /** Verifies every structural invariant, and throws `QUOIN_CORRUPT` naming the page that breaks one. */
  check(): void;
  stats(): IndexStats;
  regions(): IterableIterator<Region>;
  /** A versioned, checksummed copy, for the static `from`. */
  toBuffer(): Uint8Array;
  /** The same reads and writes inside a transaction. */
  in(transaction: Transaction): IndexView<Id>;
}

/** An index inside a transaction. */
export interface IndexView<Id extends number | string = number>
  extends MapView<Id, ArrayLike<number>, number[]>,
    Promised<
      SpatialIndex<Id>,
      'load' | 'search' | 'searchInto' | 'count' | 'collides' | 'within' | 'nearest' | 'extent'
    > {
  byDistance(point: Point): AsyncIterableIterator<Neighbour<Id>>;
}
