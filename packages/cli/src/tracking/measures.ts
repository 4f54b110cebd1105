// Lengths, times and switches in the columns of a fence or a fix.
import { show } from '@quoin/core/kit';
import { wordsOf } from '../readers/fields/columns.js';
import { readNumber } from '../readers/fields/numbers.js';
import { bracketed, headingWords, METRES, MILLISECONDS, type UnitTable, unitIn } from '../readers/fields/units.js';
import { type Fields, headingOf, type InputRecord, isBlank, LineError } from '../readers/types.js';

/** A fence's own setting, whatever the letter case of its name. */
export function setting(properties: Fields, name: string): unknown {
  const value = Object.entries(properties).find(([key]) => wordsOf(key) === name)?.[1];
  return isBlank(value) ? undefined : value;
}

/** Other text, such as a gate's number in a column `gate`, is no setting. */
export function switched({ properties }: InputRecord, name: string): boolean | undefined {
  const text = String(setting(properties, name)).trim();
  return /^(true|yes|y|1)$/i.test(text) ? true : /^(false|no|n|0)$/i.test(text) ? false : undefined;
}

/** What may follow a setting's name in a heading without being a unit. */
const FILLER = /^(in|time|distance|optional)$/;

/** The words of a heading that follow `name`, whose own words may be run together as in `EXITDELAY`. */
function wordsAfter(heading: string, name: string): string | undefined {
  const words = headingWords(heading)
    .split(' ')
    .filter((word) => !FILLER.test(word))
    .join(' ');
  return new RegExp(`^${name.replaceAll(' ', ' ?')}(?: |$)(.*)`).exec(words)?.[1];
}

export function unknownUnit(heading: string, table: UnitTable, line: number): LineError {
  const known = table === METRES ? 'm, km, ft, yd, mi or nmi' : 'ms, s, min or h';
  return new LineError(line, `The unit of ${show(heading)} is not known; use ${known}.`);
}

/** A setting that is a length or a time, with the size of the unit that its heading gives, if it gives one. */
function measured({ properties, line, units }: InputRecord, name: string, table: UnitTable) {
  for (const [key, value] of Object.entries(properties)) {
    const heading = headingOf(key, units);
    const rest = wordsAfter(heading, name);
    if (rest === undefined || isBlank(value)) continue;
    const size = unitIn(rest, table);
    const numeric = typeof value === 'number' || /^[\d.,]+$/.test(String(value));
    if (size === undefined && rest !== '') {
      // Another column can start with the same word, as `radius_source` does.
      const isOwn = bracketed(heading) !== '' || (name === 'radius' && setting(properties, name) === undefined);
      if (!numeric || !isOwn) continue;
      throw unknownUnit(heading, table, line);
    }
    return { heading, size, amount: readNumber(value, key, line, units.mark) };
  }
  return undefined;
}

/** Converts a length whose unit is `size` metres: to metres on the globe, and to the unit of the coordinates on a plane. */
export function inUnitOfSpace(record: InputRecord, heading: string, amount: number, size: number | undefined): number {
  if (size === undefined) return amount;
  const { line, space, units } = record;
  if (space === 'geographic' || units.metres !== undefined || size === 1) return (amount * size) / (units.metres ?? 1);
  const advice = 'give it in their unit, name that as in "x (m)", or use --space geographic for degrees';
  throw new LineError(line, `${show(heading)} has a unit, but the planar coordinates have none; ${advice}.`);
}

export function length(record: InputRecord, name: string): number | undefined {
  const found = measured(record, name, METRES);
  return found && inUnitOfSpace(record, found.heading, found.amount, found.size);
}

export function duration(record: InputRecord, name: string): number | undefined {
  const found = measured(record, name, MILLISECONDS);
  return found && found.amount * (found.size ?? 1);
}
