import type { Box, Point } from '@quoin/core';
import type { Edges } from '@quoin/geometry/internal';

type Id = number | string;
type Rings = readonly (readonly ArrayLike<number>[])[];

export type FieldValue = string | number | boolean;

/** What is known of an object beside its position, such as `{ status: 'busy', fuel: 0.4 }`. */
export type Fields = Record<string, FieldValue>;

type Polygons = { type: 'Polygon'; coordinates: Rings } | { type: 'MultiPolygon'; coordinates: readonly Rings[] };

/** GeoJSON that stands for the union of its polygons. */
export type Area =
  | Polygons
  | { type: 'GeometryCollection'; geometries: readonly object[] }
  | { type: 'Feature'; geometry: object | null; properties?: unknown; id?: Id }
  | { type: 'FeatureCollection'; features: readonly object[] };

/** A shape as the tracker keeps it. Distances are in metres when the space is geographic. */
type StoredShape<I extends Id> =
  | { box: Box }
  | { center: Point; radius: number }
  | { follow: I; radius: number }
  | { route: readonly Point[]; radius: number }
  | { gate: readonly Point[] }
  | Polygons;

export type FenceShape<I extends Id = number> = StoredShape<I> | Area;

export interface FenceOptions {
  /** Reports a straight hop over the fence between two fixes. */
  cross?: boolean;
  /** Milliseconds inside before `enter`. */
  dwell?: number;
  /** The distance outside before `exit`. */
  margin?: number;
  /** Milliseconds outside before `exit`. A return within them gives no event. */
  exitDelay?: number;
  /** Lets the tracker's clock complete `dwell` and `exitDelay`, which otherwise wait for the object's next fix. */
  timers?: boolean;
  /** Only objects whose fields have these values, or one of the listed values, can be members. */
  where?: Readonly<Record<string, FieldValue | readonly FieldValue[]>>;
  /** How to read an edge whose ends are more than 180° of longitude apart. By default it depends on the edge. */
  edges?: Edges;
}

export interface FenceDescription<I extends Id = number> {
  shape: StoredShape<I>;
  options: FenceOptions & Required<Pick<FenceOptions, 'cross' | 'dwell' | 'margin'>>;
}
