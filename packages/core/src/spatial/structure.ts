import type { Contents, Kind } from '../engine/kind.js';
import { invalid } from '../errors.js';
import type { Settings } from '../format/entry.js';
import type { Geometry } from '../geometry/coordinates.js';
import type { Probe } from '../geometry/probe.js';
import type { Granules } from '../locks/modes.js';
import { choiceOption } from '../options.js';
import type { Hits, NarrowKeys } from './collectors/hits.js';
import type { Neighbours } from './collectors/neighbours.js';
import type { Region, Space } from './types.js';

/** What `stats()` learns from the structure. Further members are passed on. */
export interface Shape {
  height: number;
  fill: number;
}

/**
 * All that an index implements. A value is `width` numbers: the point or box, then anything else that the index keeps.
 * A stored geographic box may have west beyond east. A window is always planar and closed, with minima at most maxima,
 * and may be infinite; the core cuts geographic ones at the antimeridian. No method calls back into the user's code,
 * so scratch space can be shared by every instance.
 */
export interface Structure extends Contents<Float64Array> {
  readonly geometry: Geometry;
  readonly width: number;
  /** Whether `load` leaves `keys` and `values` as they are, so that it can be given the caller's own arrays. */
  readonly sparesValues?: boolean;
  /** Packs distinct keys into the empty structure, under the restructuring token. It may reorder both arrays. */
  load(keys: Float64Array, values: Float64Array): void;
  /** Adds the key of each entry that meets the window, once. */
  search(window: Float64Array, hits: Hits): void;
  /** `search`, which may return some of the keys instead of adding them. That spares a copy if it returns them all. */
  searchNarrow?(window: Float64Array, hits: Hits): NarrowKeys | undefined;
  /** `search` for planar boxes that lie inside the window or cover it. Without it, the core tests each with `get`. */
  searchRelated?(window: Float64Array, relation: 'inside' | 'covers', hits: Hits): void;
  /** How many entries meet the window. It may stop counting at `limit`. */
  count(window: Float64Array, limit: number): number;
  /** Adds the key of each entry whose rank the probe accepts, once. */
  within(probe: Probe, hits: Hits): void;
  /** Offers every entry whose rank is at most `best.bound`, which shrinks as it goes. */
  nearest(best: Neighbours): void;
  /**
   * Names the granules to lock before reading a window, or before writing an entry with this planar box. If an entry
   * meets a window, some granule of the one must meet some granule of the other, even when the structure has changed
   * between the two calls. Granules that cover the box ensure that. Must not overwrite the array that `get` returned.
   */
  granules(box: Float64Array, writing: boolean, granules: Granules): void;
  /** Writes the exact box around the entries, of which there is at least one. Without it, the core reads them all. */
  extent?(out: Float64Array): void;
  shape(): Shape;
  regions(): Region[];
}

export interface IndexKind<T extends Structure = Structure, S extends Settings = Settings> extends Kind<T, S> {
  /** What the structure will store. With it, a small index in a private store needs no pages until it grows. */
  geometry?(settings: S): Geometry;
}

/** Validates the `space` option. */
export function spaceOption(value: unknown, dimensions: number): Space {
  const space = choiceOption<Space>('space', value, ['planar', 'geographic']);
  if (space === 'planar' || dimensions === 2) return space;
  throw invalid(`A geographic index has 2 dimensions, not ${dimensions}.`);
}
