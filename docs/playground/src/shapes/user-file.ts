import type { Feature } from '@quoin/features';
import { parse } from 'csv-parse/browser/esm/sync';
import type { ShapeSet } from './atlas.js';

/** The file is parsed in one go, during which the page cannot answer. */
export const MAX_FILE_BYTES = 50 * 2 ** 20;

const ELSEWHERE = 'The quoin command reads more formats and spellings.';

/** A whole name, or the last word of one, as in `stop_lat`. A name with a unit or a hemisphere matches neither. */
const COLUMNS = [
  ['geographic', /^(.*[ _])?(lon|lng|long|longitude)( ?\(°\))?$/i, /^(.*[ _])?(lat|latitude)( ?\(°\))?$/i],
  ['planar', /^(x|easting)$/i, /^(y|northing)$/i],
] as const;

const NUMBER = /^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i;

function decode(bytes: Uint8Array): { text: string; remark: string } {
  const encoding = { '255,254': 'utf-16le', '254,255': 'utf-16be' }[bytes.subarray(0, 2).join()] ?? 'utf-8';
  try {
    return { text: new TextDecoder(encoding, { fatal: true }).decode(bytes), remark: '' };
  } catch {
    return { text: new TextDecoder('windows-1252').decode(bytes), remark: ' Not UTF-8, so read as Windows-1252.' };
  }
}

function fitsGlobe(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return true;
  if (!Array.isArray(value)) {
    const { geometry, geometries, coordinates } = value as Record<string, unknown>;
    return fitsGlobe(geometry ?? geometries ?? coordinates);
  }
  return typeof value[0] === 'number' ? !(Math.abs(value[0]) > 360 || Math.abs(value[1]) > 90) : value.every(fitsGlobe);
}

function fromGeoJson(text: string): ShapeSet {
  const value = JSON.parse(text);
  const items: { type: unknown }[] = Array.isArray(value)
    ? value
    : Array.isArray(value.features)
      ? value.features
      : [value];
  if (value.type === 'Topology' || items.some((item) => typeof item?.type !== 'string')) {
    throw new Error(`It is JSON, but not GeoJSON. ${ELSEWHERE}`);
  }
  const features = items.map((item) =>
    item.type === 'Feature' ? item : { type: 'Feature', geometry: item },
  ) as Feature[];
  if (fitsGlobe(features)) return { features, space: 'geographic', remark: '' };
  return { features, space: 'planar', remark: ' Its coordinates are not degrees, so they are read as planar.' };
}

function fromCsv(text: string): ShapeSet {
  const header = text.trimStart().split(/[\r\n]/, 1)[0];
  const [delimiter] = [',', ';', '\t', '|'].sort((a, b) => header.split(b).length - header.split(a).length);
  const options = { delimiter, trim: true, skip_empty_lines: true, skip_records_with_empty_values: true, info: true };
  const [head, ...rows] = parse(text, options) as unknown as { record: string[]; info: { lines: number } }[];
  const names = head?.record ?? [];
  const [found] = COLUMNS.map(([space, ...patterns]) => ({
    space,
    candidates: patterns.map((pattern) => names.filter((name) => pattern.test(name))),
  })).filter(({ candidates }) => candidates.every(({ length }) => length === 1));
  if (found === undefined) throw new Error(`It needs one column each of lon and lat, or of x and y. ${ELSEWHERE}`);
  const { space, candidates } = found;
  const columns = candidates.map(([name]) => names.indexOf(name));
  const placed = rows.filter(({ record }) => columns.some((column) => record[column] !== ''));
  const features = placed.map(({ record, info }) => {
    const coordinates = columns.map((column, axis) => {
      const cell = record[column];
      const number = NUMBER.test(cell) ? Number(cell.replace(',', '.')) : Number.NaN;
      const limit = space === 'geographic' ? [180, 90][axis] : Number.MAX_VALUE;
      // In a planar file with commas between its cells, 1,234 may be a thousand.
      if (Math.abs(number) <= limit && !(space === 'planar' && delimiter === ',' && cell.includes(','))) return number;
      const wanted = space === 'geographic' ? `a number within ±${limit}` : 'a plain number';
      throw new Error(`On line ${info.lines}, "${names[column]}" is "${cell.slice(0, 40)}", not ${wanted}.`);
    });
    const cells = names.map((name, i) => [name, record[i]]).filter((_, i) => !columns.includes(i));
    return {
      type: 'Feature',
      properties: Object.fromEntries(cells),
      geometry: { type: 'Point', coordinates },
    } as Feature;
  });
  const left = rows.length - placed.length;
  const remark = ` Read "${candidates[0]}" and "${candidates[1]}" as ${space === 'planar' ? 'planar' : 'degrees'}.`;
  return { features, space, remark: left === 0 ? remark : `${remark} Rows with no coordinates: ${left}.` };
}

/** Reads GeoJSON, or CSV with a point in each row. */
export function readUserFile(name: string, bytes: Uint8Array): ShapeSet {
  const { text, remark } = decode(bytes);
  if (/\0|^\s*</.test(text.slice(0, 1000))) throw new Error(`It is neither GeoJSON nor CSV. ${ELSEWHERE}`);
  const set = /^\s*[{[]/.test(text) ? fromGeoJson(text) : fromCsv(text);
  return { ...set, remark: `${name}.${remark}${set.remark}` };
}
