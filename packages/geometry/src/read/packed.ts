// A geometry as a run of numbers, from which its GeoJSON comes back exactly.
//
// It starts with its `Type`. A list, of members, polygons, rings or lines, is its length and then its items. A list of
// positions is its length, then x and y of each. If some position has further numbers, the length is negated, and after
// the last y come, for each position, how many further numbers it has and those numbers, with NaN for null.

import type { Geometry, Position } from '../geojson.js';
import { Dimension, type Part, type Path } from '../parts.js';

export const enum Type {
  Point,
  MultiPoint,
  LineString,
  MultiLineString,
  Polygon,
  MultiPolygon,
  GeometryCollection,
}

export const TYPE_NAMES: readonly Geometry['type'][] = [
  'Point',
  'MultiPoint',
  'LineString',
  'MultiLineString',
  'Polygon',
  'MultiPolygon',
  'GeometryCollection',
];

/** Goes through a packed geometry once. */
class Unpacker {
  private readonly numbers: Float64Array;
  private at: number;

  constructor(numbers: Float64Array, at: number) {
    this.numbers = numbers;
    this.at = at;
  }

  geometry(): Geometry {
    const code = this.numbers[this.at++];
    const type = TYPE_NAMES[code];
    if (type === 'GeometryCollection') return { type, geometries: this.list(() => this.geometry()) };
    if (type === 'Point') return { type, coordinates: this.positions()[0] ?? [] };
    if (type === 'MultiPoint' || type === 'LineString') return { type, coordinates: this.positions() };
    const paths = (): Position[][] => this.list(() => this.positions());
    return type === 'MultiPolygon' ? { type, coordinates: this.list(paths) } : { type, coordinates: paths() };
  }

  parts(found: Part[]): Part[] {
    const type = this.numbers[this.at++];
    const several = type === Type.MultiLineString || type >= Type.MultiPolygon;
    for (let left = several ? this.numbers[this.at++] : 1; left > 0; left--) {
      if (type === Type.GeometryCollection) {
        this.parts(found);
        continue;
      }
      const dimension =
        type >= Type.Polygon ? Dimension.Area : type >= Type.LineString ? Dimension.Line : Dimension.Points;
      const paths = dimension === Dimension.Area ? this.list(() => this.path()) : [this.path()];
      if (paths.length > 0 && paths[0].length > 0) found.push({ dimension, paths });
    }
    return found;
  }

  private list<T>(item: () => T): T[] {
    const items: T[] = [];
    for (let left = this.numbers[this.at++]; left > 0; left--) items.push(item());
    return items;
  }

  private path(): Path {
    const { numbers } = this;
    const head = numbers[this.at++];
    const path = numbers.subarray(this.at, this.at + 2 * Math.abs(head));
    this.at += path.length;
    for (let left = -head; left > 0; left--) this.at += 1 + numbers[this.at];
    return path;
  }

  private positions(): Position[] {
    const { numbers } = this;
    const head = numbers[this.at++];
    const positions: Position[] = [];
    for (let left = Math.abs(head); left > 0; left--) positions.push([numbers[this.at++], numbers[this.at++]]);
    if (head >= 0) return positions;
    for (const position of positions) {
      const further = this.list(() => numbers[this.at++]);
      for (const value of further) position.push(Number.isNaN(value) ? (null as never) : value);
    }
    return positions;
  }
}

/** The GeoJSON of the packed geometry that starts at `numbers[at]`. */
export const unpackGeometry = (numbers: Float64Array, at: number): Geometry => new Unpacker(numbers, at).geometry();

/** Its parts that are not empty. Their paths are views of `numbers`. */
export const unpackParts = (numbers: Float64Array, at: number): Part[] => new Unpacker(numbers, at).parts([]);
