import type { Space } from '@quoin/core';
import { type Distribution, generateBoxes } from '@quoin/datasets';

export interface DataSet {
  /** Flat points or boxes. */
  coordinates: ArrayLike<number>;
  boxes: boolean;
  bounds: number[];
  space: Space;
  credit?: string;
  names?: string[];
}

export type DataSetName = Distribution | 'places' | 'counties';

const EXTENT = 100;
/** How many boxes cover a point, on average over the whole square. */
const DEPTH = 0.12;
const MAX_SIDE = 4;

export function generated(distribution: Distribution, count: number): DataSet {
  const maxSide = Math.min(2 * EXTENT * Math.sqrt(DEPTH / count), MAX_SIDE);
  const coordinates = generateBoxes({ count, distribution, extent: EXTENT, maxSide, clusters: 90, seed: 7 });
  return { coordinates, boxes: true, bounds: [0, 0, EXTENT, EXTENT], space: 'planar' };
}

/** `count` applies to generated data only. */
export async function loadDataSet(name: DataSetName, count: number): Promise<DataSet> {
  if (name === 'places') {
    const { default: places } = await import('real-data:places');
    return { ...places, boxes: false, bounds: [-180, -90, 180, 90], space: 'geographic' };
  }
  if (name === 'counties') {
    const { default: counties } = await import('real-data:counties');
    return { ...counties, boxes: true, bounds: [-126, 24, -66, 50], space: 'geographic' };
  }
  return generated(name, count);
}
