import type { Space } from '@quoin/core';
import { show } from '@quoin/core/kit';
import { misuse } from './failures.js';
import type { Flags, FlagTable } from './flags.js';
import { fitsGlobe } from './readers/geometry.js';
import { readRecords } from './readers/records.js';
import { isEncoding } from './readers/text.js';
import {
  DATE_ORDERS,
  DECIMAL_MARKS,
  InputError,
  type InputRecord,
  LineError,
  nameOf,
  type ReadOptions,
  TIME_UNITS,
} from './readers/types.js';
import type { Terminal } from './terminal.js';

const SPACES = ['geographic', 'planar'] as const;

/** The flags of the commands that read a file. */
export const INPUT_FLAGS: FlagTable = {
  id: { value: 'COLUMN', help: 'The column of the ids' },
  'no-id': { help: 'Read no column as the id' },
  lon: { value: 'COLUMN', help: 'The column of the longitudes' },
  lat: { value: 'COLUMN', help: 'The column of the latitudes' },
  x: { value: 'COLUMN', help: 'The column of planar x' },
  y: { value: 'COLUMN', help: 'The column of planar y' },
  geometry: { value: 'COLUMN', help: 'The column of geometries, as WKT or GeoJSON' },
  layer: {
    value: 'NAME',
    help: 'Which object of a TopoJSON file, or which file of a zip archive (default: the first)',
  },
  time: { value: 'COLUMN', help: 'The column of the times' },
  space: { choices: SPACES, help: 'Default: planar for x and y, geographic for degrees and GeoJSON' },
  encoding: { value: 'NAME', help: 'The code page of a file that is not Unicode, such as windows-1251' },
  delimiter: { value: 'CHARACTER', help: 'What separates CSV fields (default: found among , ; | and tab)' },
  'no-quotes': { help: 'Read a quote in CSV or TSV as any other character' },
  decimal: { choices: DECIMAL_MARKS, help: 'The decimal mark, where 1,234 could be either' },
  'date-order': { choices: DATE_ORDERS, help: 'Whether 01/02/2026 starts with the day or the month' },
};

export const TIME_UNIT_FLAGS: FlagTable = {
  'time-unit': { choices: TIME_UNITS, help: 'The unit of times that are numbers (default: by their size)' },
};

function coordinateOptions(flags: Flags): ReadOptions {
  const space = flags.choice('space', SPACES);
  const degrees = flags.has('lon') || flags.has('lat');
  const planar = flags.has('x') || flags.has('y');
  if (degrees && planar) throw misuse('Give --lon and --lat, or --x and --y, but not both.');
  if (!degrees && !planar) return { space, geometry: flags.text('geometry') };
  if (flags.has('geometry')) throw misuse('Give --geometry or the columns of a point, but not both.');
  const coordinates = (degrees ? ['lon', 'lat'] : ['x', 'y']).map((name) => flags.required(name));
  return { coordinates, space, coordinateSpace: degrees ? 'geographic' : 'planar' };
}

export function encodingOf(flags: Flags): string | undefined {
  const encoding = flags.text('encoding');
  if (encoding !== undefined && !isEncoding(encoding)) {
    throw misuse(`--encoding is ${show(encoding)}, but must be a code page such as windows-1252 or shift_jis.`);
  }
  return encoding;
}

/** Connects a reader to the user. */
export const reportsOf = (terminal: Terminal): ReadOptions => ({
  note: (message) => terminal.note(message),
  warn: (message) => terminal.warn(message),
  stdin: terminal.stdin,
});

export function readOptionsOf(flags: Flags, terminal: Terminal): ReadOptions {
  const encoding = encodingOf(flags);
  const delimiter = flags.text('delimiter')?.replace(/^(\\t|tab)$/i, '\t');
  if (delimiter !== undefined && !/^[^"\r\n]$/u.test(delimiter)) {
    throw misuse(`--delimiter is ${show(delimiter)}, but must be one character other than a quote, or "tab".`);
  }
  if (flags.has('id') && flags.has('no-id')) throw misuse('Give --id or --no-id, but not both.');
  return {
    ...coordinateOptions(flags),
    id: flags.has('no-id') ? false : flags.text('id'),
    time: flags.text('time'),
    encoding,
    delimiter,
    quotes: !flags.has('no-quotes'),
    layer: flags.text('layer'),
    decimal: flags.choice('decimal', DECIMAL_MARKS),
    dateOrder: flags.choice('date-order', DATE_ORDERS),
    timeUnit: flags.choice('time-unit', TIME_UNITS),
    ...reportsOf(terminal),
  };
}

/** For a second file, whose shapes go with the points of the first. Its messages start with `label`. */
export function companionOptions(first: ReadOptions, space: Space, label: string): ReadOptions {
  const { encoding, decimal, stdin, note, warn } = first;
  return {
    space,
    encoding,
    decimal,
    stdin,
    note: (message) => note?.(`${label}: ${message}`),
    warn: (message) => warn?.(`${label}: ${message}`),
  };
}

/** Warns if one file is in degrees and the other in a projection: both are read as planar, and nothing would match. */
export function checkSameGround(points: InputRecord[], shapes: InputRecord[], terminal: Terminal): void {
  const fit = (records: InputRecord[]): boolean =>
    records.some(({ box }) => box.length > 0) && records.every(({ box }) => fitsGlobe(box));
  const far = (records: InputRecord[]): boolean =>
    records.some(({ box }) => box.length > 0) && records.every(({ box }) => box.every((one) => Math.abs(one) > 1000));
  if (!(fit(shapes) && far(points)) && !(fit(points) && far(shapes))) return;
  terminal.warn('One file could be in degrees, and the other cannot. Both must be in the same coordinate system.');
}

/** All the shapes of a file that goes with other data, whose space `options` gives. */
export async function readShapes(file: string, options: ReadOptions): Promise<InputRecord[]> {
  const batches: InputRecord[][] = [];
  for await (const batch of readRecords(file, { ...options, content: 'shapes' })) batches.push(batch);
  const shapes = batches.flat();
  if (shapes.length === 0) throw new InputError(`There are no shapes in ${nameOf(file)}.`);
  return shapes;
}

/** Refuses a record that differs from the first of its file in having an id, or in its space. */
export function checkAlike(file: string, first: InputRecord, record: InputRecord): void {
  if ((first.id === undefined) !== (record.id === undefined)) {
    const [without, other] = first.id === undefined ? [first, record] : [record, first];
    const advice = 'give it one, choose another column with --id, or use --no-id';
    throw new LineError(without.line, `The record has no id, unlike that on line ${other.line}; ${advice}.`).in(file);
  }
  checkSameSpace(file, first, record);
}

export function checkSameSpace(file: string, first: InputRecord, record: InputRecord): void {
  if (first.space !== record.space) {
    const problem = `The record is ${record.space}, unlike that on line ${first.line}; choose with --space.`;
    throw new LineError(record.line, problem).in(file);
  }
}
