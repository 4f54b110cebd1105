// Places that a record holds inside a field: a geometry as WKT or GeoJSON, or coordinates in a nested object.
import { show } from '@quoin/core/kit';
import { geometryType } from '../geometry.js';
import { type Fields, isObject, LineError, type ReadOptions, type Row, setField } from '../types.js';
import {
  ARRAY_FIELDS,
  coordinateCandidates,
  findGeometry,
  findNamed,
  isGeometryText,
  namesIn,
  TOTAL,
} from './columns.js';
import { isMissing } from './coordinates.js';

const MAX_PATH_DEPTH = 4;

const HEX_WKB = /^(\\x|0x)?0[01][0-9a-f]{16,}$/i;

type Unwrap = (row: Row) => Row;

function at(fields: Fields, path: string): unknown {
  let value: unknown = fields;
  for (const key of path.split('.')) {
    value =
      typeof value === 'object' && value !== null && Object.hasOwn(value, key) ? (value as Fields)[key] : undefined;
  }
  return value;
}

/** The dotted paths of the values inside an object's objects. */
function nestedPaths(fields: Fields, prefix = '', depth = 0): string[] {
  return Object.entries(fields).flatMap(([key, value]) => {
    if (!isObject(value)) return depth > 0 ? [prefix + key] : [];
    return depth < MAX_PATH_DEPTH ? nestedPaths(value, `${prefix}${key}.`, depth + 1) : [];
  });
}

/** Copies nested values to fields that are named by their paths. */
const lifter =
  (paths: string[]): Unwrap =>
  (row) => {
    const fields = { ...row.fields };
    for (const path of paths) setField(fields, path, at(row.fields, path));
    return { ...row, fields };
  };

async function geometryReader(column: string, sample: Row[]): Promise<Unwrap> {
  const { readWkt } = await import('./wkt.js');
  const read = (cell: unknown, line: number): NonNullable<Row['feature']> => {
    if (isObject(cell)) return { geometry: cell };
    const text = String(cell).trim();
    if (isMissing(cell) || TOTAL.test(text)) return { geometry: null };
    if (HEX_WKB.test(text)) {
      throw new LineError(line, `${show(column)} is binary WKB; export it as text, with ST_AsText in PostGIS.`);
    }
    if (!text.startsWith('{')) return readWkt(text, column, line);
    try {
      return { geometry: JSON.parse(text) };
    } catch {
      throw new LineError(line, `${show(column)} is ${show(cell)}, which is not valid GeoJSON.`);
    }
  };
  const unwrap: Unwrap = (row) => {
    const { [column]: cell, ...fields } = row.fields;
    return { ...row, fields, feature: { ...read(cell, row.line), column } };
  };
  return sample.some(({ feature }) => feature === undefined) ? (row) => (row.feature ? row : unwrap(row)) : unwrap;
}

/** Returns the function that brings a row's place to where `Layout` looks for it. */
export async function findUnwrap(sample: Row[], options: ReadOptions): Promise<Unwrap> {
  const names = namesIn(sample);
  const plain = sample.filter(({ feature }) => feature === undefined);
  const line = sample[0].headerLine ?? sample[0].line;
  const paths = [...(options.coordinates ?? []), options.id, options.time, options.geometry].filter(
    (given): given is string =>
      typeof given === 'string' &&
      findNamed(names, given) === undefined &&
      sample.some(({ fields }) => at(fields, given) !== undefined),
  );
  const isPlaced =
    plain.length === 0 ||
    options.coordinates !== undefined ||
    coordinateCandidates(names, options) !== undefined ||
    plain.some(({ fields }) => ARRAY_FIELDS.some((name) => name !== 'bbox' && Array.isArray(fields[name])));
  const holdsGeometry = (cell: unknown): boolean =>
    isObject(cell) ? geometryType(cell.type) !== undefined : isGeometryText(cell) || HEX_WKB.test(String(cell));
  const column =
    options.geometry !== undefined || !isPlaced
      ? findGeometry(
          [...names, ...paths],
          (name) => plain.some(({ fields }) => holdsGeometry(fields[name])),
          options,
          line,
        )
      : undefined;
  if (column === undefined && !isPlaced) {
    const nested = [...new Set(plain.flatMap(({ fields }) => nestedPaths(fields)))];
    paths.push(...(coordinateCandidates(nested, options)?.[1].flat() ?? []));
  }
  const lift = paths.length > 0 ? lifter(paths) : (row: Row) => row;
  if (column === undefined) return lift;
  const read = await geometryReader(column, sample);
  return (row) => read(lift(row));
}
