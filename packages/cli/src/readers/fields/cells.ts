import { holdsCodes, wordsOf } from './columns.js';
import { losslessNumber, type Mark } from './numbers.js';

/** Gives a CSV cell its type. Undefined leaves it as text. */
export type Converter = (cell: string) => unknown;

const BOOLEAN = /^(true|false)$/i;
const NUMBERED = /(^| )(version|release|revision|section|chapter|clause)( |$)/;

/** The digits after the decimal mark, unless all are zero. */
const fractionOf = (cell: string, mark: Mark): string =>
  (mark === ',' ? /,(0*[1-9]\d*)$/ : /\.(0*[1-9]\d*)$/).exec(cell)?.[1] ?? '';

/**
 * A last zero is only padding in `2.50, 3.25`, where every fraction is as long. Beside a shorter fraction, as in
 * `1.9, 1.10`, it may count, and a number would lose it.
 */
function numberConverter(name: string, cells: string[], mark: Mark): Converter | undefined {
  let shortest = NUMBERED.test(wordsOf(name)) ? 0 : Infinity;
  let longestPadded = 0;
  const keepsMeaning = (cell: string): boolean => {
    const fraction = fractionOf(cell, mark);
    if (fraction === '') return true;
    const padded = fraction.endsWith('0');
    if (fraction.length < longestPadded || (padded && fraction.length > shortest)) return false;
    shortest = Math.min(shortest, fraction.length);
    if (padded) longestPadded = fraction.length;
    return true;
  };
  const convert: Converter = (cell) => (keepsMeaning(cell) ? losslessNumber(cell, mark) : undefined);
  return cells.every((cell) => convert(cell) !== undefined) ? convert : undefined;
}

/** For a column whose first `cells` are all numbers, or all `true` and `false`. */
export function converterFor(name: string, cells: string[], mark: Mark): Converter | undefined {
  if (cells.length === 0 || holdsCodes(name)) return undefined;
  if (!cells.every((cell) => BOOLEAN.test(cell))) return numberConverter(name, cells, mark);
  return (cell) => (BOOLEAN.test(cell) ? /^t/i.test(cell) : undefined);
}
