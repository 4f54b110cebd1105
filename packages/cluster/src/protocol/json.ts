import { randomUUID } from 'node:crypto';
import { invalid } from '@quoin/core/kit';
import { messageOf } from '../nats/waiting.js';

/** Stands for an infinity until the text is finished. */
const INFINITE = /* @__PURE__ */ randomUUID();

export type Fields = Record<string, unknown>;

function keep(_key: string, value: unknown): unknown {
  if (value === Infinity || value === -Infinity) return value > 0 ? INFINITE : `-${INFINITE}`;
  return ArrayBuffer.isView(value) ? Array.from(value as Uint8Array) : value;
}

/** JSON in which a typed array is an array, and an infinity is 1e999, which `JSON.parse` reads back. */
export function toJson(value: unknown): string {
  try {
    return JSON.stringify(value, keep).replaceAll(`"${INFINITE}"`, '1e999').replaceAll(`"-${INFINITE}"`, '-1e999');
  } catch (error) {
    throw invalid(`An argument cannot be sent as JSON: ${messageOf(error)}.`);
  }
}

export const asBuffer = (data: Uint8Array): Buffer => Buffer.from(data.buffer, data.byteOffset, data.length);

/** Undefined for what is not JSON. */
export function fromJson(data: Uint8Array): unknown {
  try {
    return JSON.parse(asBuffer(data).toString());
  } catch {
    return undefined;
  }
}

export const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A message's JSON object, or an empty one. */
export function fieldsIn(data: Uint8Array): Fields {
  const value = fromJson(data);
  return isFields(value) ? value : {};
}

export const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;

export const isListOf = <T>(value: unknown, test: (item: unknown) => item is T): value is T[] =>
  Array.isArray(value) && value.every(test);
