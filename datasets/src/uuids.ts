import { createRandom, randomInteger } from './random.js';

/** Random UUIDs of version 4. */
export function generateUuids(count: number, seed = 1): string[] {
  const random = createRandom(seed);
  const digits = (length: number) =>
    randomInteger(random, 16 ** length)
      .toString(16)
      .padStart(length, '0');
  const uuid = () => `${digits(8)}-${digits(4)}-4${digits(3)}-a${digits(3)}-${digits(6)}${digits(6)}`;
  // Parsing makes flat strings, as a program reads them, where joining leaves trees of pieces.
  return JSON.parse(JSON.stringify(Array.from({ length: count }, uuid)));
}
