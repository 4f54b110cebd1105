import { emptyBox } from '@quoin/core/kit';
import { enclosePath } from './parts.js';

/** A key of twice this many bits and a position below `POSITIONS` fit one double, so the sort is a native one. */
const GRID_BITS = 13;
const POSITIONS = 2 ** 27;

/** Puts a zero before each of the low 16 bits. */
function spread(bits: number): number {
  let word = (bits | (bits << 8)) & 0x00ff00ff;
  word = (word | (word << 4)) & 0x0f0f0f0f;
  word = (word | (word << 2)) & 0x33333333;
  return (word | (word << 1)) & 0x55555555;
}

/** The positions of points, given as x and y of each, along a Z-shaped curve that keeps most neighbours together. */
export function zOrder(xy: Float64Array): Float64Array {
  const box = emptyBox(2);
  enclosePath(box, xy);
  const scale = (2 ** GRID_BITS - 1) / Math.max(box[2] - box[0], box[3] - box[1]);
  const order = new Float64Array(xy.length >> 1);
  for (let i = 0; i < order.length; i++) {
    const key = spread(((xy[2 * i] - box[0]) * scale) | 0) | (spread(((xy[2 * i + 1] - box[1]) * scale) | 0) << 1);
    order[i] = key * POSITIONS + i;
  }
  order.sort();
  for (let i = 0; i < order.length; i++) order[i] -= Math.floor(order[i] / POSITIONS) * POSITIONS;
  return order;
}
