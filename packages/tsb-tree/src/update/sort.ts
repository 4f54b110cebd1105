const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;

/** Sorts rows by their keys, which are integers below 2^53, and keeps the order of equal ones. It uses `rows` up. */
export function sortRows(rows: Int32Array, keys: Float64Array): Int32Array {
  if (rows.every((row, i) => i === 0 || keys[rows[i - 1]] <= keys[row])) return rows;
  let from = rows;
  let to: Int32Array = new Int32Array(rows.length);
  const digits = new Uint16Array(keys.length);
  for (let scale = 1; scale > 2 ** -53; scale /= DIGITS) {
    const starts = new Int32Array(DIGITS + 1);
    for (let row = 0; row < keys.length; row++) digits[row] = (keys[row] * scale) & (DIGITS - 1);
    for (let i = 0; i < from.length; i++) starts[digits[from[i]] + 1]++;
    for (let digit = 1; digit < DIGITS; digit++) starts[digit] += starts[digit - 1];
    for (let i = 0; i < from.length; i++) to[starts[digits[from[i]]]++] = from[i];
    [from, to] = [to, from];
  }
  return from;
}
