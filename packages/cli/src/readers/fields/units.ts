// What a column's heading says of its values: `Radius (km)`, `lon_w`, `Time (UTC+2)`.
import type { Space } from '@quoin/core';
import { show } from '@quoin/core/kit';
import { LineError } from '../types.js';

/** Each unit's spellings, and its size. */
export type UnitTable = [spellings: RegExp, size: number][];

const table = (sizes: Record<string, number>): UnitTable =>
  Object.entries(sizes).map(([spellings, size]) => [new RegExp(`(^| )(${spellings})s?( |$)`), size]);

export const METRES = table({
  'nautical mile|nmi|nm': 1852,
  'km|kilomet(er|re)': 1000,
  'mi|mile': 1609.344,
  'm|met(er|re)': 1,
  'yd|yard': 0.9144,
  'ft|foot|feet': 0.3048,
  'cm|centimet(er|re)': 0.01,
  'mm|millimet(er|re)': 0.001,
});

export const MILLISECONDS = table({
  'ms|msec|milli(second)?': 1,
  'us|μs|usec|micro(second)?': 1e-3,
  'ns|nano(second)?': 1e-6,
  's|sec|second': 1000,
  'min|minute': 60_000,
  'h|hr|hour': 3_600_000,
  day: 86_400_000,
});

/** How many make a degree. Dividing gives the nearest number to 53.4 for 534000000, where multiplying does not. */
const PER_DEGREE = table({
  'rad|radian': Math.PI / 180,
  'e7|1e7': 1e7,
  'e6|1e6|microdeg(ree)?': 1e6,
  'e5|1e5': 1e5,
  semicircle: 2 ** 31 / 180,
  'arcmin(ute)?|arc min(ute)?': 60,
  'arcsec(ond)?|arc sec(ond)?': 3600,
  gon: 400 / 360,
});

const DEGREES = /°|(^| )(deg|degrees?)( |$)/;
const SEXAGESIMAL = /(^| )(dms|ddm|dd?d ?mm.*|nmea)( |$)/;

/** By axis: the words for the positive and for the negative hemisphere. */
const HEMISPHERES = [
  [/^(e|east)$/, /^(w|west)$/],
  [/^(n|north)$/, /^(s|south)$/],
];

/** All the words of a heading in lower case, those in brackets too. */
export const headingWords = (heading: string): string =>
  heading
    .normalize('NFKC')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .replace(/°/g, ' ° ')
    .replace(/[^\p{L}\p{N}°]+/gu, ' ')
    .trim();

export const bracketed = (heading: string): string => heading.match(/\(.*?\)|\[.*?\]/g)?.join(' ') ?? '';

export function unitIn(heading: string, units: UnitTable): number | undefined {
  const words = headingWords(heading);
  return units.find(([spellings]) => spellings.test(words))?.[1];
}

export const saysDegrees = (heading: string): boolean => DEGREES.test(headingWords(heading));

/** What turns the numbers of a column into coordinates. */
export interface Scale {
  divisor: number;
  /** Whether its heading says that it counts westward or southward. */
  negated: boolean;
}

function isNegated(headings: string[], i: number, names: string[]): boolean {
  const [positive, negative] = HEMISPHERES[i % 2];
  const has = (text: string, side: RegExp): boolean =>
    headingWords(text)
      .split(' ')
      .some((word) => side.test(word));
  const heading = headings[i];
  if (has(bracketed(heading), negative)) return !has(bracketed(heading), positive);
  // Outside brackets such a word can also name a side of a box, or the start of a trip as in `lon_s, lat_s`.
  const isLabel = headings.length > 2 || has(headings[1 - i], negative) || names.some((name) => isOpposite(name));
  function isOpposite(name: string): boolean {
    const rest = (text: string, side: RegExp) =>
      headingWords(text)
        .split(' ')
        .filter((word) => !side.test(word))
        .join();
    return has(name, positive) && rest(name, positive) === rest(heading, negative);
  }
  return has(heading, negative) && !has(heading, positive) && !isLabel;
}

/** For each of the coordinate columns, which have these headings. `names` are all the columns. */
export function scalesOf(headings: string[], names: string[], space: Space, line: number): Scale[] {
  if (space === 'planar') {
    const units = headings.map((heading) => unitIn(heading, METRES));
    const known = units.findIndex((unit) => unit !== undefined);
    const other = units.findIndex((unit) => unit !== undefined && unit !== units[known]);
    if (other < 0) return headings.map(() => ({ divisor: 1, negated: false }));
    throw new LineError(line, `${show(headings[known])} and ${show(headings[other])} must have the same unit.`);
  }
  return headings.map((heading, i) => {
    if (SEXAGESIMAL.test(headingWords(heading))) {
      throw new LineError(line, `${show(heading)} is in degrees and minutes, but must be in decimal degrees.`);
    }
    if (unitIn(bracketed(heading), METRES) !== undefined) {
      throw new LineError(line, `${show(heading)} is a length, not an angle; give --space planar.`);
    }
    return { divisor: unitIn(heading, PER_DEGREE) ?? 1, negated: isNegated(headings, i, names) };
  });
}
