import { checksum, WordBuffer } from '@quoin/core/composite';
import type { FieldList } from '../../shapes/where.js';
import type { FixBatch } from './batch.js';

const words = /* @__PURE__ */ new WordBuffer();
const number = /* @__PURE__ */ new Float64Array(1);

/** Sums up a fix's fields. Their order does not count, as a gateway may change it. */
function digestOfFields(fields: FieldList): number {
  let sum = 0;
  for (let i = 0; i < fields.length; i += 2) {
    const value = fields[i + 1];
    words.reset();
    words.addValue(fields[i] as string);
    if (typeof value === 'string') words.addValue(value);
    // No field's number is infinite.
    else if (value !== null)
      words.addValue(number.fill(value === true ? Infinity : value === false ? -Infinity : value + 0));
    sum += checksum(words.i32, 0, words.length, 0) >>> 0;
  }
  return sum;
}

/** 53 bits that tell a repeat from a changed batch. Zero and minus zero count as equal, as JSON makes them so. */
export function digestOf({ ids, values, extras }: FixBatch): number {
  const more = new Float64Array(extras === undefined ? 0 : 2 * ids.length);
  for (let i = 0; i < more.length; i += 2) {
    more[i] = (extras?.[i >> 1]?.accuracy ?? 0) + 0;
    more[i + 1] = digestOfFields(extras?.[i >> 1]?.fields ?? []);
  }
  words.reset();
  words.addValue(values.map((value) => (Number.isNaN(value) ? Infinity : value + 0)));
  if (Array.isArray(ids)) for (const id of ids) words.addValue(id);
  else words.addValue(ids);
  if (more.some((value) => value !== 0)) words.addValue(more);
  const { i32, length } = words;
  return (checksum(i32, 0, length, 0) >>> 11) * 2 ** 32 + (checksum(i32, 0, length, 1) >>> 0);
}
