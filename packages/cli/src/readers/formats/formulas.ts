/** A spreadsheet runs a cell that starts like this, unless it is only a number. */
const FORMULA = /^'*(?![-+]?\d+(\.\d+)?$)(\s*[=+\-@＝＋－＠]|[\t\r\n])/;

/** Puts an apostrophe before a formula, and one more before what already looks like that, so it can be taken off again. */
export const escapeFormula = (text: string): string => (FORMULA.test(text) ? `'${text}` : text);

export const unescapeFormula = (cell: string): string => (cell[0] === "'" && FORMULA.test(cell) ? cell.slice(1) : cell);
