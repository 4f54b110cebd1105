import type { SpatialIndex, Store } from '@quoin/core';
import { BOX } from '../inputs/data.js';
import type { Updates } from '../inputs/updates.js';
import type { Contender, Filling, Subject } from './contender.js';

/** What an index stores. Updates always come as boxes; a point is the low corner. */
export type Geometry = 'boxes' | 'points';

// Callers reuse plain arrays like these, which Quoin copies.
const box = [0.5, 0.5, 0.5, 0.5];
const point = [0.5, 0.5];

export function pointAt(flat: Float64Array, at: number): number[] {
  point[0] = flat[at];
  point[1] = flat[at + 1];
  return point;
}

export function boxAt(flat: Float64Array, at: number): number[] {
  box[0] = flat[at];
  box[1] = flat[at + 1];
  box[2] = flat[at + 2];
  box[3] = flat[at + 3];
  return box;
}

export function setAll(index: SpatialIndex<number>, geometry: Geometry, { ids, boxes }: Updates): void {
  const geometryAt = geometry === 'boxes' ? boxAt : pointAt;
  for (let i = 0; i < ids.length; i++) index.set(ids[i], geometryAt(boxes, BOX * i));
}

/** Any Quoin index, through the calls that return arrays, as the peers' do. */
export function quoinSubject(index: SpatialIndex<number>, geometry: Geometry): Subject<number | { id: number }> {
  return {
    index,
    search: (query, at) => index.search(boxAt(query, at)),
    within: (query, at, radius) => index.within(pointAt(query, at), radius),
    nearest: (query, at, k) => index.nearest(pointAt(query, at), { k }),
    set: (updates) => setAll(index, geometry, updates),
    idOf: (hit) => (typeof hit === 'number' ? hit : hit.id),
    pageAccesses() {
      const { pageReads, pageWrites } = index.stats();
      return pageReads + pageWrites;
    },
  };
}

export interface QuoinIndex<Index> {
  name: string;
  geometry: Geometry;
  create(bounds: number[], options?: { store: Store; name: string }): Index;
  figures?(index: Index): ReturnType<NonNullable<Subject['figures']>>;
}

export function quoin<Index extends SpatialIndex<number>>(kind: QuoinIndex<Index>, filling: Filling): Contender {
  return {
    name: `${kind.name} ${filling}`,
    prepare: (entries) => () => {
      const index = kind.create(entries.bounds);
      if (filling === 'loaded') index.load(entries.ids, entries[kind.geometry]);
      else setAll(index, kind.geometry, entries);
      return { ...quoinSubject(index, kind.geometry), figures: () => kind.figures?.(index) ?? {} };
    },
  };
}
