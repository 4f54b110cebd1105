import type { Box, CollectionOptions, IndexStats, Relation, Space } from '@quoin/core';
import type { Edges, Geometry } from '@quoin/geometry/internal';

// biome-ignore lint/suspicious/noExplicitAny: GeoJSON leaves properties open, and so do the usual types for it.
export type Properties = Record<string, any>;

export interface Feature<P = Properties> {
  type: 'Feature';
  id?: number | string;
  bbox?: number[];
  properties: P;
  geometry: Geometry | null;
}

/** A geometry as a caller gives it. It is loosely typed, so that a literal needs no cast, and is checked when it is read. */
export interface GeometryInput {
  readonly type: string;
  readonly coordinates?: unknown;
  readonly geometries?: unknown;
  readonly bbox?: unknown;
}

export interface FeatureInput<P = Properties> {
  readonly type: string;
  readonly id?: number | string | undefined;
  readonly bbox?: unknown;
  readonly properties?: P | null;
  readonly geometry: GeometryInput | null;
}

/** A `FeatureCollection`, or any iterable of features. */
export type Features<F> = { readonly type: string; readonly features: readonly F[] } | Iterable<F>;

/** A box, a point, a geometry or a Feature. */
export type Area = Box | GeometryInput | FeatureInput<unknown>;

/** A feature that a query has found. The caller may change it. */
export interface Hit<Id = number, P = Properties> {
  id: Id;
  properties: P;
}

export interface NearHit<Id = number, P = Properties> extends Hit<Id, P> {
  distance: number;
}

export interface FeatureIndexOptions<K = number> extends CollectionOptions<K> {
  /** Default: `'geographic'`. */
  space?: Space;
  /** How to read an edge whose ends are more than 180° of longitude apart. By default it depends on the edge. */
  edges?: Edges;
}

export interface LoadOptions<Id, F> {
  /** Gives each feature's id in the index. By default features are numbered. */
  id?: (feature: F) => Id;
}

export interface AtOptions<Id, P> {
  /** Keeps the hits that it accepts. It may read the index but not write, and may run more than once for a feature. */
  filter?: (hit: Hit<Id, P>) => unknown;
}

export interface FeatureSearchOptions<Id, P> extends AtOptions<Id, P> {
  /** `'inside'`: the feature lies within the box. `'covers'`: it holds all of the box. Default: `'intersects'`. */
  relation?: Relation;
}

export interface FeatureNearestOptions<Id, P> extends AtOptions<Id, P> {
  /** How many to return. Default: 1. */
  k?: number;
  maxDistance?: number;
}

export interface FeatureIndexStats extends IndexStats {
  /** The boxes in the tree. A feature with far-flung parts or a winding outline has several. */
  boxes: number;
}
