/** Gives numbers from 0 up to, but not including, 1. */
export type Random = () => number;

/** The first outputs of a barely mixed state are alike for neighbouring seeds. */
const DISCARDED_OUTPUTS = 16;

/** Doty-Humphrey's Small Fast Counting generator (32 bits). A seed gives the same numbers on every platform. */
export function createRandom(seed: number): Random {
  if (!Number.isSafeInteger(seed)) throw new RangeError(`The seed is ${seed}; expected an integer.`);
  const state = Int32Array.of(0x9e3779b9, seed, Math.floor(seed / 2 ** 32), 1);
  const random = () => {
    const output = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + output;
    return (output >>> 0) / 2 ** 32;
  };
  for (let i = 0; i < DISCARDED_OUTPUTS; i++) random();
  return random;
}

/** An integer from 0 up to, but not including, `limit`. */
export const randomInteger = (random: Random, limit: number): number => Math.floor(random() * limit);

/** A number from `least` up to, but not including, `limit`. */
export const randomBetween = (random: Random, least: number, limit: number): number =>
  least + random() * (limit - least);

/** A standard normal number, by the Box–Muller transform. */
export const randomNormal = (random: Random): number =>
  Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());

/** The numbers from 0 to `count - 1` in random order. */
export function randomOrder(random: Random, count: number): Uint32Array {
  const order = new Uint32Array(count);
  for (let i = 0; i < count; i++) {
    const other = randomInteger(random, i + 1);
    order[i] = order[other];
    order[other] = i;
  }
  return order;
}
