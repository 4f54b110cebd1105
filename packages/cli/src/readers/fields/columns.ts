import type { Space } from '@quoin/core';
import { show } from '@quoin/core/kit';
import { isBlank, LineError, type ReadOptions, type Row } from '../types.js';

/** The columns that hold a point or a box. */
export interface Coordinates {
  names: string[];
  space: Space;
}

/** Fields of JSON that hold all the coordinates in one array. */
export const ARRAY_FIELDS = ['point', 'center', 'box', 'bbox', 'coordinates'];

/** The label of a last row that sums up the others. */
export const TOTAL = /^((grand )?totals?|sum|summe|gesamt):?$/i;

const GEOMETRY_NAMES = /^(wkt|(the |wkb |wkt )?geom(etry)?( wkt)?|geo ?json)$/;
const GEOMETRY_TEXT =
  /^\s*((SRID=\d+; ?)?((MULTI)?(POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION) ?Z?M?\s*(\([\s(]*[-+.\dPLMG]|EMPTY)|\{.*"coordinates"\s*:)/is;

const LONGITUDE = '(longitude|long|lon|lng|longitud|längengrad)';
const LATITUDE = '(latitude|lat|latitud|breitengrad)';

const whole = (pattern: string): RegExp => new RegExp(`^(${pattern.replaceAll(' ', ' ?')})$`);
const word = (pattern: string): RegExp => new RegExp(`(^| )${pattern}( |$)`);
const corners = (x: string, y: string): RegExp[] =>
  ['min', 'max'].flatMap((end) => [x, y].map((axis) => whole(`${end} ${axis}|${axis} ${end}`)));

/** In order of preference. */
const LAYOUTS: [Space, RegExp[]][] = [
  ['geographic', [whole(LONGITUDE), whole(LATITUDE)]],
  ['geographic', ['west', 'south', 'east', 'north'].map(whole)],
  ['geographic', corners(LONGITUDE, LATITUDE)],
  ['planar', corners('x', 'y')],
  ['geographic', [word(LONGITUDE), word(LATITUDE)]],
  ['planar', [whole('x'), whole('y')]],
  ['planar', [whole('easting'), whole('northing')]],
  ['planar', [word('x'), word('y')]],
];

const RECORD_IDS = ['id', 'fid|gid|object id|ogc fid|feature id', 'uuid|uid|identifier'];
const MOVERS = 'vehicle|device|object|asset|unit|tracker|bus|vessel|taxi|driver|user';

/** In order of preference. In a file of fixes a plain `id` often numbers the rows, so the mover's own comes first. */
const IDS: Record<NonNullable<ReadOptions['content']>, RegExp[]> = {
  places: RECORD_IDS.map(whole),
  fixes: [`(${MOVERS}) (id|ref)|mmsi|icao 24|imei`, 'id', MOVERS, '(track|trip) id', 'name'].map(whole),
  points: RECORD_IDS.map(whole),
  shapes: [],
  fences: [...RECORD_IDS, 'fence( id)?', 'name'].map(whole),
};

const TIMES = [
  ...['time stamp', 'date time', 'time', 'ts|t|epoch|recorded at( time)?'].map(whole),
  word('(timestamp|time|datetime)'),
  whole('(ts|t|epoch|unix) (s|sec|seconds|ms|millis|us|ns|min|h)'),
  whole('date'),
];

/** Lower-case words, with no unit in brackets: `stopLat (°)` gives `stop lat`. */
export const wordsOf = (name: string): string =>
  name
    .normalize('NFKC')
    .replace(/\(.*?\)|\[.*?\]/g, '')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();

const matching = (names: string[], pattern: RegExp): string[] =>
  names.filter((name) => pattern.test(wordsOf(name)) || pattern.test(name.toLowerCase()));

function single(found: string[], flags: string, line: number): string {
  if (found.length === 1) return found[0];
  throw new LineError(line, `Both ${show(found[0])} and ${show(found[1])} could be meant; choose with ${flags}.`);
}

export const namesIn = (rows: Row[]): string[] => [...new Set(rows.flatMap(({ fields }) => Object.keys(fields)))];

/** The values of a column that are not blank. */
export const columnOf = (rows: Row[], name: string): unknown[] =>
  rows.map(({ fields }) => fields[name]).filter((value) => !isBlank(value));

export const listNames = (names: string[]): string =>
  names.slice(0, 20).map(show).join(', ') + (names.length > 20 ? ', …' : '');

/** The column that the user means by `given`, whatever its letter case. */
export function findNamed(names: string[], given: string): string | undefined {
  const loose = given.trim().normalize().toLowerCase();
  return names.includes(given) ? given : names.find((name) => name.trim().toLowerCase() === loose);
}

export function findRole(names: string[], given: string | undefined, usual: RegExp[], flag: string, line: number) {
  if (given === undefined) {
    const found = usual.map((pattern) => matching(names, pattern)).find((some) => some.length > 0);
    return found && single(found, flag, line);
  }
  const name = findNamed(names, given);
  if (name !== undefined) return name;
  throw new LineError(line, `There is no column ${show(given)} for ${flag}, only ${listNames(names)}.`);
}

export function findId(names: string[], { id, content = 'places' }: ReadOptions, line: number): string | undefined {
  return id === false ? undefined : findRole(names, id, IDS[content], '--id', line);
}

/** Whether a first column of this name is the id, provided that its values differ. */
export const mayBeId = (name: string): boolean => /(^| )(id|code)$|^(zip|zcta|geoid|postcode|plz)/.test(wordsOf(name));

/** Whether a column holds codes, which stay text even when they are all digits. */
export const holdsCodes = (name: string): boolean =>
  /(^| )(zip|zcta|geoid|fips|post(al)? ?code|plz)/.test(wordsOf(name));

export const findTime = (names: string[], { time }: ReadOptions, line: number): string | undefined =>
  findRole(names, time, TIMES, '--time', line);

export const isGeometryName = (name: string): boolean => GEOMETRY_NAMES.test(wordsOf(name));

/** Whether a value starts as a geometry does, in WKT or GeoJSON. */
export const isGeometryText = (value: unknown): boolean => typeof value === 'string' && GEOMETRY_TEXT.test(value);

/** The column of geometries: the one that is named, or else the one that `holdsGeometry`. */
export function findGeometry(
  names: string[],
  holdsGeometry: (name: string) => boolean,
  { geometry }: ReadOptions,
  line: number,
): string | undefined {
  if (geometry !== undefined) return findRole(names, geometry, [], '--geometry', line);
  const holding = names.filter(holdsGeometry);
  const found = [holding.filter(isGeometryName), holding, names.filter(isGeometryName)].find((some) => some.length > 0);
  return found && single(found, '--geometry', line);
}

/** For each coordinate, every column that could hold it. */
export function coordinateCandidates(names: string[], options: ReadOptions): [Space, string[][]] | undefined {
  const given = options.coordinates?.map((name) => findNamed(names, name));
  if (given?.includes(undefined)) return undefined;
  for (const [space, patterns] of LAYOUTS) {
    const found = patterns.map((pattern) => matching((given as string[] | undefined) ?? names, pattern));
    if (found.some((some) => some.length === 0) || (found.length === 2 && found[0][0] === found[1][0])) continue;
    return [space, given?.map((name) => [name as string]) ?? found];
  }
  return given && ['planar', given.map((name) => [name as string])];
}

export function findCoordinates(names: string[], options: ReadOptions, line: number): Coordinates | undefined {
  const [space, found] = coordinateCandidates(names, options) ?? [];
  if (space === undefined || found === undefined) return undefined;
  const chosen = found.map((some) => single(some, '--lon and --lat', line));
  return { space: options.coordinateSpace ?? space, names: chosen };
}

export function noCoordinates(names: string[], { coordinates, geometry }: ReadOptions, line: number): LineError {
  const missing = (geometry === undefined ? coordinates : [geometry])?.filter(
    (name) => findNamed(names, name) === undefined,
  );
  if (missing) return new LineError(line, `There is no column ${listNames(missing)}, only ${listNames(names)}.`);
  const advice = 'name them with --lon and --lat, --x and --y, or --geometry';
  return new LineError(line, `There are no coordinates among ${listNames(names) || 'its fields'}; ${advice}.`);
}
