const double = /* @__PURE__ */ new Float64Array(1);
const bits = /* @__PURE__ */ new BigInt64Array(double.buffer);

/** Times this, a double that is not tiny gives just over half the gap to its neighbours. */
const OVER_HALF_A_STEP = 2 ** -53 + 2 ** -105;
const TINY = 1e-290;

/** The greatest double below `value`. The low side of a cut ends there, so that closed boxes can be disjoint. */
export function nextDown(value: number): number {
  const size = Math.abs(value);
  if (size > TINY && size < Infinity) return value - size * OVER_HALF_A_STEP;
  if (value === 0) return -Number.MIN_VALUE;
  double[0] = value;
  bits[0] += value > 0 ? -1n : 1n;
  return double[0];
}

/** The least double above `value`. A cut there puts `value` itself on the low side. */
export const nextUp = (value: number): number => -nextDown(-value);

/** A cut that has `low` on its low side and `high` on its high side. */
export function between(low: number, high: number): number {
  const middle = (low + high) / 2;
  return middle > low ? middle : high;
}
