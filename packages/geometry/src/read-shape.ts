import type { Part } from './parts.js';
import { unpackParts } from './read/packed.js';
import { Packer, type Reading } from './read/packer.js';
import { Tape } from './read/tape.js';
import { Shape } from './shape/shape.js';

/** Validates a GeoJSON geometry and copies its parts. Errors call it `name`, such as "feature 7". */
export function readParts(geometry: unknown, reading: Reading, name: string): Part[] {
  const tape = new Tape();
  new Packer(reading, tape, () => name).pack(geometry);
  return unpackParts(tape.view(), 0);
}

/** Validates a GeoJSON geometry and prepares it. */
export const readShape = (geometry: unknown, reading: Reading, name: string): Shape =>
  new Shape(readParts(geometry, reading, name), reading.geographic, reading.edges);
