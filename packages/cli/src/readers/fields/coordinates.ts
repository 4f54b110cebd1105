import type { Space } from '@quoin/core';
import { show } from '@quoin/core/kit';
import { type Fields, isBlank, LineError, type Row } from '../types.js';
import { columnOf, wordsOf } from './columns.js';
import { type Mark, readNumber } from './numbers.js';
import { METRES, type Scale, scalesOf, unitIn } from './units.js';

/** How exports spell a value that is not there. */
const MISSING = /^(na|n\/a|#n\/a|nan|null|none|\\n)$/i;

/** By axis. */
const LETTERS = [/^(e|w|east|west)$/i, /^(n|s|north|south)$/i];
const LETTER_NAMES = [/(^| )(e ?w|lon|long|lng|longitude|hemisphere)( |$)/, /(^| )(n ?s|lat|latitude|hemisphere)( |$)/];

export const isMissing = (value: unknown): boolean =>
  isBlank(value) || (typeof value === 'string' && MISSING.test(value));

/** The columns that hold the compass letters of a point apart from its numbers, as GPS loggers and cameras write them. */
function findLetters(coordinates: string[], names: string[], sample: Row[]): (string | undefined)[] {
  const candidates = coordinates.map((_, axis) =>
    names.filter((name) => {
      const cells = columnOf(sample, name);
      return cells.length > 0 && cells.every((cell) => LETTERS[axis].test(String(cell)));
    }),
  );
  const next = coordinates.map((name) => names[names.indexOf(name) + 1]);
  if (next.every((name, axis) => candidates[axis].includes(name))) return next;
  return candidates.map((some, axis) => some.find((name) => LETTER_NAMES[axis].test(wordsOf(name))));
}

/** Reads the two columns of a point or the four of a box, in the units and hemispheres that their headings give. */
export class CoordinateReader {
  readonly names: string[];
  /** The length of a planar unit, if the headings give it. */
  readonly metres: number | undefined;
  private readonly space: Space;
  private readonly mark: Mark;
  private readonly scales: Scale[];
  private readonly letters: (string | undefined)[];

  constructor(names: string[], headings: string[], space: Space, mark: Mark, sample: Row[], all: string[]) {
    this.names = names;
    this.space = space;
    this.mark = mark;
    this.scales = scalesOf(headings, all, space, sample[0].headerLine ?? sample[0].line);
    this.metres = space === 'planar' && names.length > 0 ? unitIn(headings[0], METRES) : undefined;
    this.letters = space === 'geographic' && names.length === 2 ? findLetters(names, all, sample) : [];
  }

  describe(): string {
    const parts = this.names.map((name, i) => {
      const { divisor, negated } = this.scales[i];
      const remarks = [
        divisor !== 1 && 'converted to degrees',
        negated && `counted ${i % 2 === 0 ? 'westward' : 'southward'}`,
        this.letters[i] !== undefined && `signed by ${show(this.letters[i])}`,
      ];
      return [show(name), ...remarks].filter(Boolean).join(' ');
    });
    return parts.join(', ');
  }

  read(fields: Fields, line: number): number[] {
    return this.names.map((name, i) => {
      const value = fields[name];
      const { divisor, negated } = this.scales[i];
      const axis = this.space === 'geographic' && divisor < 60 ? i % 2 : undefined;
      const number = readNumber(value, name, line, this.mark, axis) / divisor;
      const column = this.letters[i];
      if ((column === undefined && !negated) || /[nsew]$/i.test(String(value))) return number;
      const letter = column === undefined ? '' : String(fields[column] ?? '');
      if (column !== undefined && !LETTERS[i].test(letter)) {
        throw new LineError(line, `${show(column)} is ${show(letter)}, not ${i === 0 ? 'E or W' : 'N or S'}.`);
      }
      const negative = column === undefined || /^[ws]/i.test(letter);
      if (number >= 0) return negative ? 0 - number : number;
      // A sign and a letter of the same row that agree say one thing twice. Under a heading, the sign may undo it.
      if (negative && column !== undefined) return number;
      const side = column === undefined ? 'its heading names a hemisphere' : `${show(column)} is ${show(letter)}`;
      throw new LineError(line, `${show(name)} is ${show(value)}, but ${side}; keep either that or the sign.`);
    });
  }
}
