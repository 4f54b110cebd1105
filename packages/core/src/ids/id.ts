import { invalid, show } from '../errors.js';

/** An id: an integer from 0 to 2^53 − 1, or a string, as the `ids` option says. */
export type AnyId = number | string;

export const MAX_ID_LENGTH = 65_536;

/** Numbers by value, strings by UTF-16 code unit. */
export const compareIds = (a: AnyId, b: AnyId): number => (a < b ? -1 : a > b ? 1 : 0);

/** Validates an id, and turns -0 into 0. */
export function readId(id: unknown, strings: boolean): AnyId {
  if (!strings && typeof id === 'number' && id >= 0 && Number.isSafeInteger(id)) return id + 0;
  if (strings && typeof id === 'string' && id.length <= MAX_ID_LENGTH) return id;
  return refuseId(id, strings);
}

function refuseId(id: unknown, strings: boolean): never {
  const hint = typeof id === 'string' ? " (string ids need the option ids: 'string')" : '';
  const wanted = strings ? `a string of at most ${MAX_ID_LENGTH} characters` : `an integer from 0 to 2^53 − 1${hint}`;
  throw invalid(`Id ${show(id)} is not ${wanted}.`);
}

/** A key as a number id. A small integer stays one, which is faster for the caller than the double that holds it. */
export const asId = (key: number): number => (key < 2 ** 31 ? key | 0 : key);
