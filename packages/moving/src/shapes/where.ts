import { invalid, show } from '@quoin/core/kit';
import type { FieldValue } from './types.js';

/** The most fields in a fix or a `where`, and the most characters in all their names and strings. */
const MAX_FIELDS = 1000;
const MAX_CHARACTERS = 65_536;
/** The most values that a `where` lists for one field, and the most characters in those. */
const MAX_CHOICES = 10_000;
const MAX_CHOICE_CHARACTERS = 1_000_000;

/** Valid fields: a name, then its value, for each. `null` removes the field. */
export type FieldList = (FieldValue | null)[];

/** A valid `where`: each field's name, with the value or the values that match. */
export type Condition = [string, FieldValue | FieldValue[]][];

const isValue = (value: unknown): value is FieldValue =>
  typeof value === 'number' ? Number.isFinite(value) : typeof value === 'string' || typeof value === 'boolean';

/** A `Map` or a `Date` has no fields to read, and must not pass for an empty object. */
const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' &&
  value !== null &&
  (Object.getPrototypeOf(value) === Object.prototype || Object.prototype.toString.call(value) === '[object Object]');

export function charactersIn(list: readonly unknown[]): number {
  let characters = 0;
  for (let i = 0; i < list.length; i++) if (typeof list[i] === 'string') characters += (list[i] as string).length;
  return characters;
}

/** Validates and copies the fields of a fix. One that is `undefined` is left out, as JSON would. */
export function readFields(fields: unknown, id: unknown): FieldList {
  if (!isRecord(fields)) throw invalid(`The fields for id ${show(id)} must be a plain object, not ${show(fields)}.`);
  const list: FieldList = [];
  let characters = 0;
  for (const name in fields) {
    const value = fields[name];
    if (value === undefined) continue;
    if (value !== null && !isValue(value)) {
      const wanted = 'a string, a finite number, a boolean or null';
      throw invalid(`Field ${show(name)} for id ${show(id)} is ${show(value)}, but must be ${wanted}.`);
    }
    characters += name.length + (typeof value === 'string' ? value.length : 0);
    if (list.push(name, value) > 2 * MAX_FIELDS) throw invalid(`Id ${show(id)} has over ${MAX_FIELDS} fields.`);
  }
  if (characters <= MAX_CHARACTERS) return list;
  throw invalid(`The fields for id ${show(id)} have over ${MAX_CHARACTERS} characters.`);
}

/** Validates and copies a fence's option `where`. */
export function readCondition(where: unknown): Condition {
  if (!isRecord(where)) throw invalid(`Option where must be a plain object, not ${show(where)}.`);
  const entries = Object.entries(where);
  if (entries.length > MAX_FIELDS) throw invalid(`Option where has over ${MAX_FIELDS} fields.`);
  return entries.map(([name, given]) => {
    const listed = Array.isArray(given);
    if (listed && given.length > MAX_CHOICES)
      throw invalid(`Option where lists over ${MAX_CHOICES} values for a field.`);
    const values: unknown[] = listed ? Array.from(given) : [given];
    if (!values.every(isValue)) {
      const wanted = 'a string, a finite number, a boolean or an array of those';
      throw invalid(`Field ${show(name)} of option where is ${show(given)}, but must be ${wanted}.`);
    }
    if (charactersIn([name, ...values]) > MAX_CHOICE_CHARACTERS) {
      throw invalid(`Field ${show(name)} of option where has over ${MAX_CHOICE_CHARACTERS} characters.`);
    }
    return [name, listed ? values : values[0]];
  });
}
