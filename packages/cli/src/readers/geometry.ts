import type { Space } from '@quoin/core';
import { MAX_COORDINATE, wrapLongitude } from '@quoin/core/composite';
import { show } from '@quoin/core/kit';
import { reprojectionAdvice } from './crs.js';
import { type Crs, type Geometry, isObject, LineError } from './types.js';

/** How many arrays lie around each position. */
const NESTING: Record<string, number> = {
  Point: 0,
  MultiPoint: 1,
  LineString: 1,
  MultiLineString: 2,
  Polygon: 2,
  MultiPolygon: 3,
};
const TYPES = new Map([...Object.keys(NESTING), 'GeometryCollection'].map((type) => [type.toLowerCase(), type]));

const MAX_COLLECTION_DEPTH = 32;

/** The GeoJSON spelling of a geometry's type. */
export const geometryType = (type: unknown): string | undefined =>
  typeof type === 'string' ? TYPES.get(type.trim().toLowerCase()) : undefined;

function extend(box: number[], coordinates: unknown, nesting: number, line: number): void {
  if (!Array.isArray(coordinates)) throw new LineError(line, `Expected coordinates, not ${show(coordinates)}.`);
  if (nesting > 0) {
    for (const inner of coordinates) extend(box, inner, nesting - 1, line);
    return;
  }
  for (let axis = 0; axis < 2; axis++) {
    const given = coordinates[axis];
    const value = typeof given === 'string' && /^ *[-+]?[\d.]+(e[-+]?\d+)? *$/i.test(given) ? Number(given) : given;
    if (!Number.isFinite(value)) throw new LineError(line, `A coordinate is ${show(given)}, not a number.`);
    coordinates[axis] = value;
    box[axis] = Math.min(box[axis], value);
    box[axis + 2] = Math.max(box[axis + 2], value);
  }
}

/** Adds the box of each connected part, and corrects the spelling of types and numbers in place. */
function addParts(parts: number[][], geometry: unknown, line: number, depth: number): void {
  const type = isObject(geometry) ? geometryType(geometry.type) : undefined;
  if (!isObject(geometry) || type === undefined) {
    throw new LineError(line, `${show(isObject(geometry) ? geometry.type : geometry)} is not a GeoJSON geometry type.`);
  }
  geometry.type = type;
  const key = type === 'GeometryCollection' ? 'geometries' : 'coordinates';
  const members = geometry[key];
  if (!Array.isArray(members)) throw new LineError(line, `The ${type} has no array of ${key}.`);
  if (depth > MAX_COLLECTION_DEPTH) throw new LineError(line, `Collections nest over ${MAX_COLLECTION_DEPTH} deep.`);
  const many = key === 'geometries' || type.startsWith('Multi');
  for (const member of many || members.length === 0 ? members : [members]) {
    const box = [Infinity, Infinity, -Infinity, -Infinity];
    if (key === 'geometries') addParts(parts, member, line, depth + 1);
    else extend(box, member, NESTING[type] - Number(many), line);
    if (box[0] <= box[2]) parts.push(box);
  }
}

/** A shape cut at the antimeridian, as RFC 7946 asks, gets the box that leaves out the widest gap between its parts. */
function rejoin(box: number[], parts: number[][]): void {
  let reach = -180;
  let widest = 0;
  for (const [west, , east] of parts.sort((a, b) => a[0] - b[0])) {
    if (west - reach > widest) [widest, box[0], box[2]] = [west - reach, west, reach];
    reach = Math.max(reach, east);
  }
}

/** The box around a geometry, or undefined if it has no positions. */
export function boxOf(geometry: Geometry, space: Space, line: number): number[] | undefined {
  const parts: number[][] = [];
  addParts(parts, geometry, line, 0);
  if (parts.length === 0) return undefined;
  const box = parts.reduce((all, part) => all.map((value, i) => (i < 2 ? Math.min : Math.max)(value, part[i])));
  if (space === 'planar' || geometry.type === 'Point') return box;
  const [west, south, east, north] = box;
  if (west === -180 && east === 180) rejoin(box, parts);
  // The other way to cross the antimeridian is to run past it.
  if ((west >= -180 && east <= 180) || west < -360 || east > 360) return box;
  return east - west >= 360 ? [-180, south, 180, north] : [wrapLongitude(west), south, wrapLongitude(east), north];
}

/** The likeliest reason why a box is not on the globe. */
function diagnose([x, south, otherX, north]: number[], crs: Crs | undefined): string {
  if (crs !== undefined) return reprojectionAdvice(crs);
  const [longitude, latitude] = [Math.max(-x, x, -otherX, otherX), Math.max(-south, south, -north, north)];
  if (latitude <= 90 && Math.min(x, otherX) >= 0 && longitude <= 360) {
    return 'Longitudes from 0 to 360 must be changed to run from -180 to 180: subtract 360 from those over 180.';
  }
  const swapped = longitude <= 90 && latitude <= 180;
  return `${swapped ? 'Are the two swapped? ' : ''}Projected coordinates need --space planar.`;
}

/** Whether a box could be in degrees. */
export const fitsGlobe = (box: number[]): boolean => box.every((value, i) => Math.abs(value) <= (i % 2 ? 90 : 180));

/** Refuses a box that an index would, while its line is still known. */
export function checkBox(box: number[], space: Space, line: number, crs?: Crs): void {
  const geographic = space === 'geographic';
  for (let i = 0; i < 4; i++) {
    const axis = i % 2;
    const limit = geographic ? (axis === 0 ? 180 : 90) : MAX_COORDINATE;
    if (Math.abs(box[i]) > limit) {
      const name = geographic ? ['Longitude', 'Latitude'][axis] : 'Coordinate';
      const hint = geographic ? ` ${diagnose(box, crs)}` : '';
      throw new LineError(line, `${name} ${box[i]} is beyond ±${limit}.${hint}`);
    }
    if (i >= 2 && box[axis] > box[i] && !(geographic && axis === 0)) {
      throw new LineError(line, `The box has a minimum ${'xy'[axis]} of ${box[axis]}, above its maximum ${box[i]}.`);
    }
  }
}
