import type { Space } from '@quoin/core';
import type { Flags, FlagTable } from '../flags.js';
import { escapeFormula } from '../readers/formats/formulas.js';
import type { Fields, Geometry } from '../readers/types.js';
import type { Terminal } from '../terminal.js';

const FORMATS = ['jsonl', 'csv', 'geojson'] as const;

export const FORMAT_FLAGS: FlagTable = {
  format: { choices: FORMATS, help: 'The format of the results (default: jsonl)' },
};

export type Format = (typeof FORMATS)[number];

export const formatOf = (flags: Flags): Format => flags.choice('format', FORMATS) ?? 'jsonl';

export interface Result {
  /** What the command says itself, such as an id and a distance. */
  fields: Fields;
  point?: number[];
  box?: number[];
  /** The shape that the box stands for. */
  geometry?: Geometry;
  properties: Fields;
  /** The shapes that hold a point, in a join. */
  shapes?: Fields[];
}

/** What CSV must know before its first row. */
export interface Header {
  fields: string[];
  space: Space;
  dimensions: number;
  boxes: boolean;
  properties: string[];
}

interface Writer {
  start: string;
  write(result: Result, first: boolean): string;
  end: string;
}

const CHUNK_LENGTH = 2 ** 16;

function csvCell(value: unknown): string {
  if (typeof value !== 'string' && typeof value !== 'object') return value === undefined ? '' : String(value);
  const text = typeof value === 'string' ? value : value === null ? '' : JSON.stringify(value);
  const inert = escapeFormula(text);
  return /[",;\t\r\n]|^ | $/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

const csvRow = (cells: unknown[]): string => `${cells.map(csvCell).join(',')}\n`;

function coordinateNames({ space, dimensions, boxes }: Header): string[] {
  if (space === 'geographic') return boxes ? ['west', 'south', 'east', 'north'] : ['longitude', 'latitude'];
  const axes = Array.from({ length: dimensions }, (_, axis) => (dimensions <= 3 ? 'xyz'[axis] : `x${axis + 1}`));
  return boxes ? ['min_', 'max_'].flatMap((end) => axes.map((axis) => end + axis)) : axes;
}

/** Whether a property only says again what the id does, and so needs no column. */
export const repeatsField = (fields: Fields, name: string, value: unknown): boolean =>
  name === 'id' && String(value) === String(fields.id);

/** The name for a property beside the command's own fields. */
function freeName(name: string, taken: string[]): string {
  return taken.includes(name) ? freeName(`properties.${name}`, taken) : name;
}

function csv(header: Header): Writer {
  const names = [...header.fields, ...coordinateNames(header)];
  for (const name of header.properties) names.push(freeName(name, names));
  return {
    start: csvRow(names),
    write: ({ fields, point = new Array(header.dimensions), box, properties }) =>
      csvRow([
        ...header.fields.map((name) => fields[name]),
        ...(box ?? (header.boxes ? [...point, ...point] : point)),
        ...header.properties.map((name) => (Object.hasOwn(properties, name) ? properties[name] : undefined)),
      ]),
    end: '',
  };
}

function boxGeometry(box: number[]): Geometry {
  const half = box.length / 2;
  const [west, south, east, north] = [box[0], box[1], box[half], box[half + 1]];
  const rings = (left: number, right: number): number[][][] => [
    [left, right, right, left, left].map((x, corner) => [x, corner === 2 || corner === 3 ? north : south]),
  ];
  if (west <= east) return { type: 'Polygon', coordinates: rings(west, east) };
  return { type: 'MultiPolygon', coordinates: [rings(west, 180), rings(-180, east)] };
}

function feature({ fields: { id, ...own }, point, box, geometry, properties }: Result): string {
  const names = Object.keys(own);
  const renamed = Object.entries(properties).map(([name, value]) => [freeName(name, names), value]);
  return JSON.stringify({
    type: 'Feature',
    id,
    geometry: geometry ?? (box ? boxGeometry(box) : point ? { type: 'Point', coordinates: point } : null),
    properties: { ...own, ...Object.fromEntries(renamed) },
  });
}

const GEOJSON: Writer = {
  start: '{"type":"FeatureCollection","features":[',
  write: (result, first) => `${first ? '' : ','}\n${feature(result)}`,
  end: '\n]}\n',
};

const JSON_LINES: Writer = {
  start: '',
  // In Node 20, a spread that is followed by more properties is several times slower than this.
  write: ({ fields, point, box, properties, shapes }) =>
    `${JSON.stringify(Object.assign({}, fields, { point, box, properties, shapes }))}\n`,
  end: '',
};

/** Prints batches of results as they come, and returns their number. `header` is called only for CSV. */
export async function printResults(
  terminal: Terminal,
  format: Format,
  batches: AsyncIterable<Iterable<Result>> | Iterable<Iterable<Result>>,
  header: () => Header,
): Promise<number> {
  const writer = format === 'csv' ? csv(header()) : format === 'geojson' ? GEOJSON : JSON_LINES;
  let count = 0;
  let text = writer.start;
  const flush = async (): Promise<void> => {
    if (text !== '') await terminal.print(text);
    text = '';
  };
  for await (const batch of batches) {
    for (const result of batch) {
      text += writer.write(result, count++ === 0);
      if (text.length >= CHUNK_LENGTH) await flush();
    }
    await flush();
  }
  text += writer.end;
  await flush();
  return count;
}
