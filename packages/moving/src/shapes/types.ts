import type { Box, Point } from '@quoin/core';
import type { Edges } from '@quoin/geometry/internal';

type Id = number | string;
type Rings = readonly (readonly ArrayLike<number>[])[];

/** Distances are in metres when the space is geographic. */
export type FenceShape<I extends Id = number> =
  | { box: Box }
  | { center: Point; radius: number }
  | { follow: I; radius: number }
  | { type: 'Polygon'; coordinates: Rings }
  | { type: 'MultiPolygon'; coordinates: readonly Rings[] };

export interface FenceOptions {
  /** Reports a straight hop over the fence between two fixes. */
  cross?: boolean;
  /** Milliseconds inside before `enter`. */
  dwell?: number;
  /** The distance outside before `exit`. */
  margin?: number;
  /** How to read a polygon's edge whose ends are more than 180° of longitude apart. By default it depends on the edge. */
  edges?: Edges;
}

export interface FenceDescription<I extends Id = number> {
  shape: FenceShape<I>;
  options: Required<Omit<FenceOptions, 'edges'>> & Pick<FenceOptions, 'edges'>;
}
