import { show } from '@quoin/core/kit';
import { isBlank, LineError } from '../types.js';

/** The decimal mark of a file, if it shows one. */
export type Mark = '.' | ',' | undefined;

const PLAIN = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const WITH_COMMA = /^[-+]?\d*,\d+(e[-+]?\d+)?$/i;
/** Thousands, by decimal mark. */
const GROUPED = {
  '.': /^[-+]?[1-9]\d{0,2}([, ']\d{3})+(\.\d+)?$/,
  ',': /^[-+]?[1-9]\d{0,2}([. ']\d{3})+(,\d+)?$/,
};

/** Turns full-width digits, no-break spaces and typographic minus signs into ASCII. */
const toAscii = (text: string): string => text.normalize('NFKC').replace(/[−–]/, '-').replaceAll('’', "'").trim();

/** The number that `text` spells with this decimal mark, or NaN. */
function spelled(text: string, mark: '.' | ','): number {
  if (PLAIN.test(text) && (mark === '.' || !text.includes('.'))) return Number(text);
  if (mark === ',' && WITH_COMMA.test(text)) return Number(text.replace(',', '.'));
  if (!GROUPED[mark].test(text)) return Number.NaN;
  return Number(text.replace(mark === '.' ? /[, ']/g : /[. ']/g, '').replace(',', '.'));
}

/** The mark of the first value that is a number under only one of them. */
export function findMark(values: unknown[]): Mark {
  for (const value of values) {
    if (typeof value !== 'string') continue;
    const [point, comma] = (['.', ','] as const).map((mark) => !Number.isNaN(spelled(toAscii(value), mark)));
    if (point !== comma) return point ? '.' : ',';
  }
  return undefined;
}

/** Degrees never reach a thousand, so either mark is the decimal one. They may end in a compass letter. */
function readDegrees(text: string, axis: number): number {
  const [, digits, side = ''] = /^(.*?) ?°? ?([NSEW])?$/is.exec(text) as RegExpExecArray;
  const plain = digits.replace(',', '.');
  if (!PLAIN.test(plain)) return Number.NaN;
  if (side === '') return Number(plain);
  const sign = [1, -1][['EW', 'NS'][axis].indexOf(side.toUpperCase())];
  return plain.startsWith('-') ? Number.NaN : sign * Number(plain);
}

/** Reads a number that must be there. `axis` is 0 for a longitude and 1 for a latitude. */
export function readNumber(value: unknown, name: string, line: number, mark: Mark, axis?: number): number {
  let number = typeof value === 'number' ? value : Number.NaN;
  if (typeof value === 'string') {
    if (PLAIN.test(value) && (mark !== ',' || axis !== undefined)) number = Number(value);
    else if (axis !== undefined) number = readDegrees(toAscii(value), axis);
    else
      number = spelled(toAscii(value), mark ?? findMark([value]) ?? (value.includes(',') ? doubt(value, line) : '.'));
  }
  if (Number.isFinite(number)) return number;
  if (isBlank(value)) throw new LineError(line, `${show(name)} is empty, but must be a number.`);
  const wanted = mark !== undefined && findMark([value]) !== undefined ? ` with the decimal mark "${mark}"` : '';
  throw new LineError(line, `${show(name)} is ${show(value)}, not a number${wanted}.`);
}

function doubt(value: string, line: number): '.' {
  if (!WITH_COMMA.test(value)) return '.';
  throw new LineError(
    line,
    `The comma in ${show(value)} may mark decimals or thousands; give --decimal , or --decimal .`,
  );
}

/** A number of JSON or dBase. An integer that a number cannot hold exactly stays text, as does what is no number. */
export function exactNumber(text: string): number | string {
  const number = Number(text);
  return Number.isNaN(number) || (!Number.isSafeInteger(number) && /^-?\d+$/.test(text)) ? text : number;
}

/** A cell as a number, or undefined where that would lose something: leading zeros, a plus sign, or digits. */
export function losslessNumber(text: string, mark: Mark): number | undefined {
  if (/^(\+|-?0\d)|^\d+e\d+$/i.test(text) || (mark === undefined && text.includes(','))) return undefined;
  const number = spelled(PLAIN.test(text) ? text : toAscii(text), mark ?? '.');
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : undefined;
}
