import { clearBox, squaredGap } from '../geometry/boxes.js';
import { coordinateCount, type Geometry, readStoredRows } from '../geometry/coordinates.js';
import { type Probe, pointRank } from '../geometry/probe.js';
import { type AnyId, readId } from '../ids/id.js';
import type { Batch } from './load.js';
import type { Neighbours } from './neighbours.js';

/** Up to about here a scan answers as fast as a tree. */
export const LIST_LIMIT = 128;

/** `nearest` takes every eighth entry at a time. */
const STRIDE = 8;

/**
 * The entries of a small private index that has not needed pages yet. Setting up a store costs more time and memory
 * than a hundred entries do. Whatever crosses the antimeridian is left to the structure.
 */
export class EntryList {
  readonly ids: AnyId[] = [];
  private readonly values: number[] = [];
  private readonly geometry: Geometry;
  private readonly width: number;
  /** The position of each string id. Numbers are found by a scan, which none above `greatest` needs. */
  private readonly positions: Map<AnyId, number> | undefined;
  private greatest = -1;

  constructor(geometry: Geometry, stringIds: boolean) {
    this.geometry = geometry;
    this.width = coordinateCount(geometry);
    this.positions = stringIds ? new Map() : undefined;
  }

  /** The position of an id, or -1. */
  find(id: AnyId): number {
    if (this.positions !== undefined) return this.positions.get(id) ?? -1;
    return (id as number) > this.greatest ? -1 : this.ids.indexOf(id);
  }

  get(id: AnyId): number[] | undefined {
    const from = this.find(id) * this.width;
    return from < 0 ? undefined : this.values.slice(from, from + this.width);
  }

  /** Returns false, with nothing changed, if the entry needs pages. */
  set(id: AnyId, value: Float64Array): boolean {
    if (this.crosses(value, 0) || (this.ids.length === LIST_LIMIT && this.find(id) < 0)) return false;
    this.store(id, value, 0);
    return true;
  }

  /** The same for many entries, which it validates. `rows` is scratch space for them all. */
  load(ids: ArrayLike<unknown>, coordinates: ArrayLike<number>, rows: Float64Array): boolean {
    const { width } = this;
    const count = ids.length;
    if (this.ids.length + count > LIST_LIMIT) return false;
    const valid: AnyId[] = [];
    for (let i = 0; i < count; i++) valid.push(readId(ids[i], this.positions !== undefined));
    readStoredRows(this.geometry, valid, coordinates, rows, width);
    for (let i = 0; i < count; i++) if (this.crosses(rows, i * width)) return false;
    for (let i = 0; i < count; i++) this.store(valid[i], rows, i * width);
    return true;
  }

  delete(id: AnyId): boolean {
    const { ids, values, width, positions } = this;
    const position = this.find(id);
    if (position < 0) return false;
    const last = ids.length - 1;
    for (let i = 0; i < width; i++) values[position * width + i] = values[last * width + i];
    ids[position] = ids[last];
    positions?.set(ids[last], position).delete(id);
    ids.length = last;
    values.length = last * width;
    return true;
  }

  /** The ids of up to `limit` entries that meet a window. */
  search(window: Float64Array, limit: number): AnyId[] {
    const { ids, values, width } = this;
    const d = this.geometry.dimensions;
    const high = width - d;
    const y = d > 1 ? 1 : 0;
    const minX = window[0];
    const minY = window[y];
    const maxX = window[d];
    const maxY = window[d + y];
    const found: AnyId[] = [];
    for (let i = 0, at = 0; i < ids.length; i++, at += width) {
      if (values[at] > maxX || values[at + high] < minX || values[at + y] > maxY || values[at + high + y] < minY)
        continue;
      let axis = 2;
      while (axis < d && values[at + axis] <= window[d + axis] && values[at + high + axis] >= window[axis]) axis++;
      if (axis >= d && found.push(ids[i]) === limit) break;
    }
    return found;
  }

  within(probe: Probe): AnyId[] {
    return this.ids.filter((_, i) => probe.accepts(this.rankOf(probe, i * this.width)));
  }

  /** Offers every entry. The key of a string id is its position. */
  nearest(best: Neighbours): void {
    const { ids, width, positions } = this;
    const count = ids.length;
    // Entries often lie along a line in the order of their arrival, so each would be nearer than the one before.
    for (let first = 0; first < STRIDE; first++) {
      for (let i = (first * 5) % STRIDE; i < count; i += STRIDE) {
        const rank = this.rankOf(best, i * width);
        if (rank <= best.bound) best.offer(positions === undefined ? (ids[i] as number) : i, rank);
      }
    }
  }

  idOf(position: number): string {
    return this.ids[position] as string;
  }

  extent(out: Float64Array): void {
    const { values, width } = this;
    const d = this.geometry.dimensions;
    clearBox(d, out, 0);
    for (let i = 0; i < values.length; i++) {
      const axis = (i % width) % d;
      out[axis] = Math.min(out[axis], values[i]);
      out[d + axis] = Math.max(out[d + axis], values[i]);
    }
  }

  toBatch(): Batch {
    const ids = this.positions === undefined ? new Float64Array(this.ids as number[]) : (this.ids as string[]);
    return { ids, values: new Float64Array(this.values) };
  }

  private crosses(value: Float64Array, from: number): boolean {
    return this.geometry.geographic && this.geometry.boxes && value[from] > value[from + 2];
  }

  private store(id: AnyId, value: Float64Array, from: number): void {
    const { values, width } = this;
    const position = this.find(id);
    if (position >= 0) {
      for (let i = 0; i < width; i++) values[position * width + i] = value[from + i];
      return;
    }
    if (this.positions !== undefined) this.positions.set(id, this.ids.length);
    else if ((id as number) > this.greatest) this.greatest = id as number;
    this.ids.push(id);
    for (let i = 0; i < width; i++) values.push(value[from + i]);
  }

  private rankOf(probe: Probe, at: number): number {
    const { values } = this;
    const { center, dimensions: d } = probe;
    const high = at + this.width - d;
    if (probe.geographic) {
      if (high === at) return pointRank(probe, values[at], values[at + 1]);
      return probe.box(values[at], values[at + 1], values[high], values[high + 1]);
    }
    let rank = squaredGap(center[0], values[at], values[high]);
    for (let axis = 1; axis < d; axis++) rank += squaredGap(center[axis], values[at + axis], values[high + axis]);
    return rank;
  }
}
