import { show } from '@quoin/core/kit';
import { isBlank, LineError, type ReadOptions } from '../types.js';
import { bracketed, headingWords, MILLISECONDS, unitIn } from './units.js';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i;
const CLOCK = /(?:[T _]|, )(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?([ap]m)? ?(z|utc|gmt)? ?([-+]\d\d(?::?\d\d)?)?$/i;
const DATE = /^([a-z]+|\d+)(?:st|nd|rd|th)?([-/. ]) ?([a-z]+|\d+)(?:st|nd|rd|th)?[-/., ] ?(\d+)$/i;
const COMPACT = /^((?:19|20)\d\d)([01]\d)([0-3]\d)(?:T?([0-2]\d)([0-5]\d)([0-5]\d)(Z?))?$/;
const NUMERIC = /^-?\d+([.,]\d+)?(e\+?\d+)?$/i;

const MINUTE = 60_000;
const MILLISECONDS_IN = { s: 1000, ms: 1, us: 1e-3, ns: 1e-6, min: MINUTE, h: 60 * MINUTE, days: 86_400_000 };
/** 1 January 1970 as a spreadsheet counts days. */
const SPREADSHEET_EPOCH = 25_569;
/** The range of a `Date`. */
const MAX_TIME = 8.64e15;

type Unit = keyof typeof MILLISECONDS_IN;

const tidy = (value: unknown): string =>
  String(value).normalize('NFKC').trim().replace(/\s+/g, ' ').replace(WEEKDAY, '');

const toNumber = (text: string): number => Number(text.replace(',', '.'));

const hasZone = (clock: RegExpExecArray | null): boolean => Boolean(clock?.[6] || clock?.[7]);

/** A time of day with no date. */
export const isClock = (value: unknown): boolean => CLOCK.exec(` ${tidy(value)}`)?.index === 0;

/** The size of a count since 1970 gives its unit away, for any date from 1973 to 5138. */
function guessUnit(numbers: number[]): Unit {
  const most = Math.max(...numbers);
  const days = numbers.every((number) => number > 20_000 && number < 80_000) && !numbers.every(Number.isInteger);
  if (days) return 'days';
  return most >= 1e17 ? 'ns' : most >= 1e14 ? 'us' : most >= 1e11 || most < 1e8 ? 'ms' : 's';
}

function guessOrder(texts: string[]): ReadOptions['dateOrder'] {
  for (const text of texts) {
    const [, first, , second] = (DATE.exec(text.replace(CLOCK, '')) ?? []).map(Number);
    if (first <= 31 && first > 12 !== second > 12) return first > 12 ? 'dmy' : 'mdy';
  }
  return undefined;
}

function monthOf(text: string): number {
  if (/^\d/.test(text)) return Number(text);
  return text.length < 3 ? 0 : MONTHS.findIndex((month) => month.startsWith(text.toLowerCase())) + 1;
}

const OFFSET = /(?:utc|gmt|[([]) ?([-+−])(\d\d?)(?::?(\d\d))?(?!\d)/i;
/** Zones that are known by name. Their offsets depend on the season, or on the country that is meant. */
const NAMED_ZONE = /(^| )([ecmp][sd]?t|[cew]es?t|[bijk]st|a[ecw][sd]t|nz[sd]t|msk|mes?z|hkt|sgt|brt|local)( |$)/;
const ZONE_ID = /\b(Africa|America|Asia|Atlantic|Australia|Europe|Pacific|US)\/\w+/;

/** The minutes by which a heading such as `Time (UTC+2)` says that its clock is ahead. */
function offsetIn(heading: string): number | undefined {
  const [, sign, hours, minutes = 0] = OFFSET.exec(heading) ?? [];
  return sign === undefined ? undefined : (sign === '+' ? 1 : -1) * (60 * Number(hours) + Number(minutes));
}

function orderIn(heading: string): ReadOptions['dateOrder'] {
  const [, first] = /(?<!y\W?)\b(dd?\W?mm?|mm?\W?dd?)\W?yy/i.exec(heading) ?? [];
  return first === undefined ? undefined : /^d/i.test(first) ? 'dmy' : 'mdy';
}

function timeUnitIn(heading: string): Unit | undefined {
  const size = unitIn(bracketed(heading), MILLISECONDS) ?? unitIn(heading.replace(/of day/i, ''), MILLISECONDS);
  return (Object.keys(MILLISECONDS_IN) as Unit[]).find((unit) => MILLISECONDS_IN[unit] === size);
}

/** Milliseconds from midnight UTC, or NaN. */
function clockTime([, hours, minutes, seconds = '0', fraction = '0', half, , zone]: RegExpExecArray): number {
  if (Number(hours) > (half ? 12 : 24) || Number(minutes) > 59 || Number(seconds) > 60) return Number.NaN;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const ahead = zone ? Number(`${zone[0]}1`) * (60 * Number(zone.slice(1, 3)) + Number(zone.slice(3).slice(-2))) : 0;
  return (60 * hour + Number(minutes) - ahead) * MINUTE + Math.round(1000 * Number(`${seconds}.${fraction}`));
}

/** Reads the times of one column, in the spelling that its heading and first values show. UTC is the default zone. */
export class TimeReader {
  /** Undefined unless the times are numbers. */
  readonly unit: Unit | undefined;
  private readonly order: ReadOptions['dateOrder'];
  private readonly offset: number | undefined;
  /** Whether the heading names a zone without giving its offset. */
  readonly namesZone: boolean;

  constructor(sample: unknown[], heading: string, options: ReadOptions) {
    const texts = sample.filter((value) => !isBlank(value)).map(tidy);
    const numbers = texts.filter((text) => NUMERIC.test(text));
    const counts = numbers.length > texts.length / 2 && !numbers.every((text) => COMPACT.test(text));
    this.unit = options.timeUnit ?? (counts ? (timeUnitIn(heading) ?? guessUnit(numbers.map(toNumber))) : undefined);
    this.order = options.dateOrder ?? orderIn(heading) ?? guessOrder(texts);
    this.offset = offsetIn(heading);
    const zoneless = this.unit === undefined && !texts.every((text) => hasZone(CLOCK.exec(text)) || /Z$/.test(text));
    this.namesZone =
      zoneless && this.offset === undefined && (NAMED_ZONE.test(headingWords(heading)) || ZONE_ID.test(heading));
  }

  /** Milliseconds since 1970. */
  read(value: unknown, line: number): number {
    if (isBlank(value)) throw new LineError(line, 'The time is empty.');
    const text = tidy(value);
    const { unit } = this;
    const time =
      unit !== undefined && NUMERIC.test(text)
        ? Math.round((toNumber(text) - (unit === 'days' ? SPREADSHEET_EPOCH : 0)) * MILLISECONDS_IN[unit])
        : this.readSpelled(text, line);
    if (Math.abs(time) <= MAX_TIME) return time;
    throw new LineError(line, `The time ${show(value)} is not a date and time, such as 2026-01-31T14:30:00Z.`);
  }

  /** A date in ISO 8601, with no clock or zone that it did not have. Anything else comes back as it is. */
  respell(value: string): string {
    try {
      const iso = new Date(this.read(value, 0)).toISOString().replace('.000', '');
      const clock = CLOCK.exec(tidy(value));
      if (clock === null) return iso.endsWith('T00:00:00Z') ? iso.slice(0, 10) : value;
      return clock[4]?.length > 3 ? value : hasZone(clock) || this.offset !== undefined ? iso : iso.slice(0, -1);
    } catch (error) {
      if (error instanceof LineError) return value;
      throw error;
    }
  }

  private readSpelled(given: string, line: number): number {
    const text = given.replace(COMPACT, '$1-$2-$3 $4:$5:$6$7').replace(/ ::$/, '');
    const clock = CLOCK.exec(text);
    const parts = DATE.exec(text.slice(0, clock?.index));
    if (parts === null) return Number.NaN;
    const [year, month, day] = this.arrange(parts, line);
    const fullYear = year.length === 2 ? Number(year) + (year < '70' ? 2000 : 1900) : Number(year);
    const date = new Date(Date.UTC(fullYear, monthOf(month) - 1, Number(day)));
    const exists = fullYear >= 1000 && date.getUTCMonth() + 1 === monthOf(month) && date.getUTCDate() === Number(day);
    if (!exists) return Number.NaN;
    if (clock === null) return date.getTime();
    return date.getTime() + clockTime(clock) - (hasZone(clock) ? 0 : (this.offset ?? 0) * MINUTE);
  }

  /** Year, month and day. */
  private arrange([date, first, separator, second, third]: RegExpExecArray, line: number): string[] {
    if (/^\d{4}$/.test(first)) return [first, second, third];
    if (/^\D/.test(first)) return [third, first, second];
    if (/^\D/.test(second)) return [third, second, first];
    // Nobody writes the month first with dots.
    const order = this.order ?? (separator === '.' || Number(first) === Number(second) ? 'dmy' : guessOrder([date]));
    if (order !== undefined) return order === 'dmy' ? [third, second, first] : [third, first, second];
    throw new LineError(
      line,
      `The date ${show(date)} may start with the day or the month; give --date-order dmy or mdy.`,
    );
  }
}
