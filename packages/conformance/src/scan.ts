import type { Neighbour, Relation } from '@quoin/core';
import type { Id, Layout } from './subject.js';

// The oracle shares no code with the core, and on the globe no formula either.

const EARTH_RADIUS = 6_371_008.8;
const RADIANS = Math.PI / 180;

type Span = [number, number];

/** A longitude range as planar spans, with both spellings of the antimeridian if it holds that. */
function spans(west: number, east: number): Span[] {
  const result: Span[] =
    west <= east
      ? [[west, east]]
      : [
          [west, 180],
          [-180, east],
        ];
  if (east === 180) result.push([-180, -180]);
  if (west === -180) result.push([180, 180]);
  return result;
}

/** The angle between two places, from the cross and dot products of their unit vectors. */
function angle(longitude: number, latitude: number, otherLongitude: number, otherLatitude: number): number {
  const [from, to, gap] = [latitude * RADIANS, otherLatitude * RADIANS, (otherLongitude - longitude) * RADIANS];
  const north = Math.cos(from) * Math.sin(to) - Math.sin(from) * Math.cos(to) * Math.cos(gap);
  const along = Math.sin(from) * Math.sin(to) + Math.cos(from) * Math.cos(to) * Math.cos(gap);
  return Math.atan2(Math.hypot(Math.cos(to) * Math.sin(gap), north), along);
}

function sphereDistance([x, y]: number[], [west, south, east, north]: number[]): number {
  if (spans(west, east).some(([from, to]) => from <= x && x <= to)) {
    return Math.max(south - y, y - north, 0) * RADIANS * EARTH_RADIUS;
  }
  const angles = [west, east].flatMap((side) => {
    const foot = Math.atan2(Math.sin(y * RADIANS), Math.cos(y * RADIANS) * Math.cos((side - x) * RADIANS)) / RADIANS;
    return [south, north, Math.min(Math.max(foot, south), north)].map((latitude) => angle(x, y, side, latitude));
  });
  return Math.min(...angles) * EARTH_RADIUS;
}

export const compareIds = (a: Id, b: Id): number => (a < b ? -1 : a > b ? 1 : 0);

export const sorted = (ids: Iterable<Id>): Id[] => [...ids].sort(compareIds);

export const compareNeighbours = (a: Neighbour<Id>, b: Neighbour<Id>): number =>
  a.distance - b.distance || compareIds(a.id, b.id);

/** The oracle: a `Map` that answers every query by looking at every entry. */
export class Scan extends Map<Id, number[]> {
  readonly layout: Layout;

  constructor(layout: Layout) {
    super();
    this.layout = layout;
  }

  extent(): number[] | undefined {
    const { dimensions: d, geographic } = this.layout;
    let extent: number[] | undefined;
    for (const value of this.values()) {
      const box = value.length === d ? [...value, ...value] : [...value];
      if (geographic && box[0] > box[2]) [box[0], box[2]] = [-180, 180];
      extent = extent?.map((side, i) => (i < d ? Math.min(side, box[i]) : Math.max(side, box[i]))) ?? box;
    }
    return extent;
  }

  load(ids: Id[], coordinates: number[]): void {
    const width = coordinates.length / ids.length;
    for (const [i, id] of ids.entries()) this.set(id, coordinates.slice(i * width, (i + 1) * width));
  }

  /** The matching ids, sorted. */
  search(window: number[], relation: Relation = 'intersects'): Id[] {
    const ids: Id[] = [];
    for (const [id, geometry] of this) {
      const box = this.boxOf(geometry);
      const [outer, inner] = relation === 'covers' ? [box, window] : [window, box];
      if (this.relates(outer, inner, relation !== 'intersects')) ids.push(id);
    }
    return ids.sort(compareIds);
  }

  distance(point: number[], geometry: number[]): number {
    const box = this.boxOf(geometry);
    if (this.layout.geographic) return sphereDistance(point, box);
    let sum = 0;
    for (let axis = 0; axis < point.length; axis++) {
      const gap = Math.max(box[axis] - point[axis], point[axis] - box[point.length + axis], 0);
      sum += gap * gap;
    }
    return Math.sqrt(sum);
  }

  byDistance(point: number[]): Neighbour<Id>[] {
    return Array.from(this, ([id, geometry]) => ({ id, distance: this.distance(point, geometry) })).sort(
      compareNeighbours,
    );
  }

  /** How far a right answer's distance may be from this oracle's. Planar distances are exact. */
  tolerance(distance: number): number {
    return this.layout.geographic ? (distance > 19_900_000 ? 1 : 1e-4) : 0;
  }

  private boxOf(geometry: number[]): number[] {
    return this.layout.boxes ? geometry : geometry.concat(geometry);
  }

  private relates(outer: number[], inner: number[], containing: boolean): boolean {
    const { dimensions, geographic } = this.layout;
    for (let axis = geographic ? 1 : 0; axis < dimensions; axis++) {
      const low = inner[containing ? axis : dimensions + axis];
      const high = inner[containing ? dimensions + axis : axis];
      if (low < outer[axis] || high > outer[dimensions + axis]) return false;
    }
    if (!geographic) return true;
    const room = spans(outer[0], outer[2]);
    const parts = spans(inner[0], inner[2]);
    if (containing) return parts.every(([from, to]) => room.some(([west, east]) => west <= from && to <= east));
    return parts.some(([from, to]) => room.some(([west, east]) => west <= to && from <= east));
  }
}
