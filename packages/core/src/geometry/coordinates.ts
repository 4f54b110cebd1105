import { invalid, show } from '../errors.js';

/** The squares of 32 differences between such coordinates still sum to a finite number. */
export const MAX_COORDINATE = 1e150;

/** What an index stores: points or boxes, in how many dimensions, on a plane or on the globe. */
export interface Geometry {
  readonly dimensions: number;
  readonly boxes: boolean;
  readonly geographic: boolean;
}

const axisName = (axis: number, dimensions: number): string => (dimensions <= 3 ? 'XYZ'[axis] : `[${axis}]`);

function subject(noun: string, id: unknown): string {
  return id === undefined ? noun : `${noun} for id ${show(id)}`;
}

function checkLength(input: ArrayLike<number>, length: number, noun: string, id?: unknown): void {
  if (typeof input === 'object' && input !== null && input.length === length) return;
  const found = typeof input === 'object' && typeof input?.length === 'number' ? `${input.length} values` : show(input);
  throw invalid(`${subject(noun, id)} must be ${length} numbers, not ${found}.`);
}

function refuseCoordinate(value: unknown, limit: number, noun: string, id: unknown): never {
  const wanted = limit === Infinity ? 'a number' : `a number within ±${limit}`;
  throw invalid(`${subject(noun, id)} has the coordinate ${show(value)} where ${wanted} is expected.`);
}

function copy(
  input: ArrayLike<number>,
  from: number,
  length: number,
  limit: number,
  out: Float64Array,
  noun: string,
  id?: unknown,
): void {
  for (let i = 0; i < length; i++) {
    const value = input[from + i];
    if (typeof value !== 'number' || !(Math.abs(value) <= limit)) refuseCoordinate(value, limit, noun, id);
    out[i] = value;
  }
}

function checkOrder(box: Float64Array, dimensions: number, geographic: boolean, noun: string, id?: unknown): void {
  // On the globe, west beyond east crosses the antimeridian.
  for (let axis = geographic ? 1 : 0; axis < dimensions; axis++) {
    if (box[axis] > box[dimensions + axis]) refuseOrder(box, dimensions, axis, subject(noun, id));
  }
}

function refuseOrder(box: Float64Array, dimensions: number, axis: number, what: string): never {
  const name = axisName(axis, dimensions);
  throw invalid(`${what} has min${name} ${box[axis]} greater than max${name} ${box[dimensions + axis]}.`);
}

function checkDegrees(value: number, limit: 90 | 180, noun: string, id?: unknown): void {
  if (Math.abs(value) <= limit) return;
  throw invalid(`${subject(noun, id)} has ${limit === 90 ? 'latitude' : 'longitude'} ${value}, beyond ±${limit}.`);
}

/** The number of coordinates in one stored point or box. */
export const coordinateCount = (geometry: Geometry): number => geometry.dimensions * (geometry.boxes ? 2 : 1);

/** Validates the point or box that starts at `input[from]` and copies it to `out`. */
export function readStoredAt(
  geometry: Geometry,
  input: ArrayLike<number>,
  from: number,
  out: Float64Array,
  id: unknown,
): void {
  const noun = geometry.boxes ? 'Box' : 'Point';
  const length = coordinateCount(geometry);
  copy(input, from, length, MAX_COORDINATE, out, noun, id);
  if (geometry.geographic) {
    for (let i = 0; i < length; i++) checkDegrees(out[i], i & 1 ? 90 : 180, noun, id);
  }
  if (geometry.boxes) checkOrder(out, geometry.dimensions, geometry.geographic, noun, id);
}

/** Validates a point or box that is to be stored and copies it to `out`. */
export function readStored(geometry: Geometry, input: ArrayLike<number>, out: Float64Array, id: unknown): void {
  checkLength(input, coordinateCount(geometry), geometry.boxes ? 'Box' : 'Point', id);
  readStoredAt(geometry, input, 0, out, id);
}

/** Brings a longitude into [-180, 180], leaving one that is already there untouched. */
export function wrapLongitude(longitude: number): number {
  if (Math.abs(longitude) <= 180) return longitude;
  const turn = longitude % 360;
  return turn > 180 ? turn - 360 : turn < -180 ? turn + 360 : turn;
}

/** Validates the centre of a distance query and copies it to `out`. */
export function readCenter(geometry: Geometry, input: ArrayLike<number>, out: Float64Array): void {
  checkLength(input, geometry.dimensions, 'The query point');
  copy(input, 0, geometry.dimensions, MAX_COORDINATE, out, 'The query point');
  if (!geometry.geographic) return;
  checkDegrees(out[1], 90, 'The query point');
  out[0] = wrapLongitude(out[0]);
}

/** Validates a query box, which may be infinite, and copies it to `out`. Longitudes come out within ±180. */
export function readWindow(geometry: Geometry, input: ArrayLike<number>, out: Float64Array): void {
  const { dimensions, geographic } = geometry;
  checkLength(input, 2 * dimensions, 'The query box');
  copy(input, 0, 2 * dimensions, Infinity, out, 'The query box');
  checkOrder(out, dimensions, geographic, 'The query box');
  if (geographic) wrapWindow(out);
}

function wrapWindow(window: Float64Array): void {
  for (let i = 1; i < 4; i += 2) {
    if (Number.isFinite(window[i])) checkDegrees(window[i], 90, 'The query box');
    else window[i] = 90 * Math.sign(window[i]);
  }
  wrapSpan(window);
}

/** Brings the west and east of a geographic box within ±180. A span of a full turn becomes the whole globe. */
export function wrapSpan(box: Float64Array): void {
  const span = box[2] - box[0];
  const whole = span >= 360 || !Number.isFinite(span);
  box[0] = whole ? -180 : wrapLongitude(box[0]);
  box[2] = whole ? 180 : wrapLongitude(box[2]);
}
