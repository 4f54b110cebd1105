import { type Position, positionAt } from '../curves/numbering.js';

const HALF_SPAN = 2 ** 26;

/**
 * The key above `low` and at most `high` that ends in the most zero bits. Pages that part at such keys are a few whole
 * squares of the grid, so fewer of them meet a window.
 */
export function roundestKey(low: number, high: number): number {
  const upper = Math.floor(low / HALF_SPAN) ^ Math.floor(high / HALF_SPAN);
  const lower = (low % HALF_SPAN) ^ (high % HALF_SPAN);
  const unit = upper === 0 ? 1 << (31 - Math.clz32(lower)) : HALF_SPAN * (1 << (31 - Math.clz32(upper)));
  return Math.floor(high / unit) * unit;
}

/**
 * A position that parts entries in key order somewhere after entry `first` and not after entry `last`. It parts a cell,
 * at the id that `middleId` gives, only if all of those entries lie in that cell.
 */
export function separator(keys: Float64Array, first: number, last: number, middleId: () => number): Position {
  if (keys[first] < keys[last]) return positionAt(roundestKey(keys[first], keys[last]));
  return positionAt(keys[first], middleId());
}
