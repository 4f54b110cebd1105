import { avalanche } from '../pages/checksum.js';
import type { Collection } from './collection.js';
import type { Contents } from './kind.js';

/** Contents whose values are all `width` numbers, and that can be built from many at once. */
export interface Packable extends Contents<Float64Array> {
  readonly width: number;
  load(keys: Float64Array, values: Float64Array): void;
}

export const isPackable = (contents: Contents): contents is Packable => 'load' in contents && 'width' in contents;

function areRising(keys: Float64Array): boolean {
  for (let i = 1; i < keys.length; i++) if (keys[i] <= keys[i - 1]) return false;
  return true;
}

/** Keys in no order are told apart in a hash table of their positions, which takes less time and memory than a sort. */
function areDistinct(keys: Float64Array): boolean {
  if (areRising(keys)) return true;
  const table = new Int32Array(Math.ceil(1.3 * keys.length));
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i];
    let slot = (avalanche(avalanche(key | 0) + ((key / 2 ** 32) | 0)) >>> 1) % table.length;
    for (; table[slot] !== 0; slot = slot === 0 ? table.length - 1 : slot - 1)
      if (keys[table[slot] - 1] === key) return false;
    table[slot] = i + 1;
  }
  return true;
}

/** A copy of the chosen rows of a flat array. */
export function rowsOf(values: Float64Array, width: number, chosen: ArrayLike<number>): Float64Array {
  const rows = new Float64Array(chosen.length * width);
  for (let i = 0; i < chosen.length; i++) {
    for (let j = 0; j < width; j++) rows[i * width + j] = values[chosen[i] * width + j];
  }
  return rows;
}

/** Keeps the last value of each key, as a run of `set` calls would. */
export function pack(structure: Packable, keys: Float64Array, values: Float64Array): void {
  if (areDistinct(keys)) {
    structure.load(keys, values);
    return;
  }
  const order = Uint32Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b] || a - b);
  const last = order.filter((entry, i) => keys[entry] !== keys[order[i + 1]]);
  structure.load(rowsOf(keys, 1, last), rowsOf(values, structure.width, last));
}

/** A step with the store to itself: fills a collection whose contents are `Packable`, past any limit. It uses the arrays up. */
export function packInto(collection: Collection, ids: Float64Array | string[], values: Float64Array): void {
  collection.fill(ids, (keys) => pack(collection.contents as Packable, keys, values), false);
}
