import { show } from '@quoin/core/kit';
import { misuse } from './failures.js';
import type { Flags, FlagTable } from './flags.js';
import { note } from './output/terminal.js';
import { isEncoding } from './readers/text.js';
import {
  DATE_ORDERS,
  DECIMAL_MARKS,
  type InputRecord,
  LineError,
  type ReadOptions,
  TIME_UNITS,
} from './readers/types.js';

const SPACES = ['geographic', 'planar'] as const;

/** The flags of the commands that read a file. */
export const INPUT_FLAGS: FlagTable = {
  id: { value: 'COLUMN', help: 'The column of the ids' },
  'no-id': { help: 'Read no column as the id' },
  lon: { value: 'COLUMN', help: 'The column of the longitudes' },
  lat: { value: 'COLUMN', help: 'The column of the latitudes' },
  x: { value: 'COLUMN', help: 'The column of planar x' },
  y: { value: 'COLUMN', help: 'The column of planar y' },
  time: { value: 'COLUMN', help: 'The column of the times' },
  space: { choices: SPACES, help: 'Default: planar for x and y, geographic for degrees and GeoJSON' },
  encoding: { value: 'NAME', help: 'The code page of a file that is not Unicode, such as windows-1251' },
  delimiter: { value: 'CHARACTER', help: 'What separates CSV fields (default: found among , ; | and tab)' },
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
  if (!degrees && !planar) return { space };
  const coordinates = (degrees ? ['lon', 'lat'] : ['x', 'y']).map((name) => flags.required(name));
  return { coordinates, space: space ?? (degrees ? 'geographic' : 'planar') };
}

export function readOptionsOf(flags: Flags): ReadOptions {
  const encoding = flags.text('encoding');
  if (encoding !== undefined && !isEncoding(encoding)) {
    throw misuse(`--encoding is ${show(encoding)}, but must be a code page such as windows-1252 or shift_jis.`);
  }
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
    decimal: flags.choice('decimal', DECIMAL_MARKS),
    dateOrder: flags.choice('date-order', DATE_ORDERS),
    timeUnit: flags.choice('time-unit', TIME_UNITS),
    note,
  };
}

export const isPoint = (box: number[]): boolean => box[0] === box[2] && box[1] === box[3];

/** Refuses a record that differs from the first of its file in having an id, or in its space. */
export function checkAlike(file: string, first: InputRecord, record: InputRecord): void {
  if ((first.id === undefined) !== (record.id === undefined)) {
    const [without, other] = first.id === undefined ? [first, record] : [record, first];
    const advice = 'give it one, choose another column with --id, or use --no-id';
    throw new LineError(without.line, `The record has no id, unlike that on line ${other.line}; ${advice}.`).in(file);
  }
  if (first.space !== record.space) {
    const problem = `The record is ${record.space}, unlike that on line ${first.line}; choose with --space.`;
    throw new LineError(record.line, problem).in(file);
  }
}
