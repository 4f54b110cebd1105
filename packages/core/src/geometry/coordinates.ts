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

const lengthOf = (input: ArrayLike<number>): number | undefined =>
  typeof input === 'object' ? input?.length : undefined;

function refuseLength(input: ArrayLike<number>, wanted: number | string, noun: string, id?: unknown): never {
  const found = typeof lengthOf(input) === 'number' ? `${input.length} values` : show(input);
  throw invalid(`${subject(noun, id)} must be ${wanted} numbers, not ${found}.`);
}

/** On the globe a point may have a third number, its altitude. */
const isPoint = ({ dimensions, geographic }: Geometry, input: ArrayLike<number>): boolean =>
  lengthOf(input) === dimensions || (geographic && lengthOf(input) === 3);

/** A GeoJSON bbox may have altitudes too. Anything else comes back as it is. */
const withoutAltitudes = ({ geographic }: Geometry, box: ArrayLike<number>): ArrayLike<number> =>
  geographic && lengthOf(box) === 6 ? [box[0], box[1], box[3], box[4]] : box;

/** Copies a 2-D box if it is valid, in order and within the limits, as nearly all are. The rest take the long way. */
function copyUsualBox(
  input: ArrayLike<number>,
  from: number,
  x: number,
  y: number,
  out: Float64Array,
  at: number,
): boolean {
  const minX = input[from];
  const minY = input[from + 1];
  const maxX = input[from + 2];
  const maxY = input[from + 3];
  if (typeof minX !== 'number' || typeof minY !== 'number' || typeof maxX !== 'number' || typeof maxY !== 'number')
    return false;
  out[at] = minX;
  out[at + 1] = minY;
  out[at + 2] = maxX;
  out[at + 3] = maxY;
  return -x <= minX && minX <= maxX && maxX <= x && -y <= minY && minY <= maxY && maxY <= y;
}

function copyUsualPoint(
  input: ArrayLike<number>,
  from: number,
  x: number,
  y: number,
  out: Float64Array,
  at: number,
): boolean {
  const first = input[from];
  const second = input[from + 1];
  if (typeof first !== 'number' || typeof second !== 'number') return false;
  out[at] = first;
  out[at + 1] = second;
  return Math.abs(first) <= x && Math.abs(second) <= y;
}

function copyUsual(
  { boxes, geographic }: Geometry,
  input: ArrayLike<number>,
  from: number,
  out: Float64Array,
  at: number,
): boolean {
  const x = geographic ? 180 : MAX_COORDINATE;
  const y = geographic ? 90 : MAX_COORDINATE;
  return boxes ? copyUsualBox(input, from, x, y, out, at) : copyUsualPoint(input, from, x, y, out, at);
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
function readStoredAt(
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
  const usual = geometry.dimensions === 2 && lengthOf(input) === (geometry.boxes ? 4 : 2);
  if (!usual || !copyUsual(geometry, input, 0, out, 0)) readAnyStored(geometry, input, out, id);
}

function readAnyStored(geometry: Geometry, given: ArrayLike<number>, out: Float64Array, id: unknown): void {
  const { boxes } = geometry;
  const input = boxes ? withoutAltitudes(geometry, given) : given;
  const length = coordinateCount(geometry);
  if (boxes ? lengthOf(input) !== length : !isPoint(geometry, input))
    refuseLength(input, length, boxes ? 'Box' : 'Point', id);
  readStoredAt(geometry, input, 0, out, id);
}

/** Validates the flat coordinates of many entries, and copies each to a row of `out`. A `stride` of 0 keeps none. */
export function readStoredRows(
  geometry: Geometry,
  ids: ArrayLike<unknown>,
  input: ArrayLike<number>,
  out: Float64Array,
  stride: number,
): void {
  const each = coordinateCount(geometry);
  const twoAxes = geometry.dimensions === 2;
  let row: Float64Array | undefined;
  for (let i = 0, count = ids.length; i < count; i++) {
    if (twoAxes && copyUsual(geometry, input, i * each, out, i * stride)) continue;
    row ??= new Float64Array(each);
    readStoredAt(geometry, input, i * each, row, ids[i]);
    for (let j = 0; j < each; j++) out[i * stride + j] = row[j];
  }
}

/** Brings a longitude into [-180, 180], leaving one that is already there untouched. */
export function wrapLongitude(longitude: number): number {
  if (Math.abs(longitude) <= 180) return longitude;
  const turn = longitude % 360;
  return turn > 180 ? turn - 360 : turn < -180 ? turn + 360 : turn;
}

/** A map's viewport reaches beyond the poles when it is zoomed out. */
const clampLatitude = (latitude: number): number => Math.max(-90, Math.min(latitude, 90));

/** Validates the centre of a distance query and copies it to `out`. */
export function readCenter(geometry: Geometry, input: ArrayLike<number>, out: Float64Array): void {
  const { dimensions, geographic } = geometry;
  if (!isPoint(geometry, input)) refuseLength(input, dimensions, 'The query point');
  if (dimensions !== 2 || !copyUsualPoint(input, 0, MAX_COORDINATE, MAX_COORDINATE, out, 0)) {
    copy(input, 0, dimensions, MAX_COORDINATE, out, 'The query point');
  }
  if (!geographic) return;
  out[0] = wrapLongitude(out[0]);
  out[1] = clampLatitude(out[1]);
}

/** Validates a query box, which may be infinite or a point, and copies it to `out`. Longitudes come out within ±180. */
export function readWindow(geometry: Geometry, input: ArrayLike<number>, out: Float64Array): void {
  const usual = geometry.dimensions === 2 && lengthOf(input) === 4;
  if (!usual || !copyUsualBox(input, 0, Infinity, Infinity, out, 0)) readAnyWindow(geometry, input, out);
  if (!geometry.geographic) return;
  out[1] = clampLatitude(out[1]);
  out[3] = clampLatitude(out[3]);
  wrapSpan(out);
}

function readAnyWindow(geometry: Geometry, given: ArrayLike<number>, out: Float64Array): void {
  const { dimensions, geographic } = geometry;
  if (isPoint(geometry, given)) {
    readCenter(geometry, given, out);
    for (let axis = 0; axis < dimensions; axis++) out[dimensions + axis] = out[axis];
    return;
  }
  const input = withoutAltitudes(geometry, given);
  if (lengthOf(input) !== 2 * dimensions) refuseLength(input, `${2 * dimensions} or ${dimensions}`, 'The query box');
  copy(input, 0, 2 * dimensions, Infinity, out, 'The query box');
  checkOrder(out, dimensions, geographic, 'The query box');
}

/** Brings the west and east of a geographic box within ±180. A span of a full turn becomes the whole globe. */
export function wrapSpan(box: Float64Array): void {
  const span = box[2] - box[0];
  const whole = span >= 360 || !Number.isFinite(span);
  box[0] = whole ? -180 : wrapLongitude(box[0]);
  box[2] = whole ? 180 : wrapLongitude(box[2]);
}
