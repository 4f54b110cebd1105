import type { FenceOptions } from '@quoin/moving';
import { losslessNumber } from '../readers/fields/numbers.js';
import { isObject } from '../readers/types.js';

export type Where = NonNullable<FenceOptions['where']>;

export const WHERE_FORM = 'COLUMN=VALUE, as in status=busy or route=14|15,direction=inbound';

/** Whether a value is meant as a condition. A column `where` may also just say where a fence is. */
export const isCondition = (value: unknown): boolean =>
  isObject(value) || (typeof value === 'string' && /=|^\s*\{/.test(value));

/** A column's type depends on its other cells, so `14` must match both the number and the text. */
function readingsOf(text: string): (string | number | boolean)[] {
  const typed = /^(true|false)$/i.test(text) ? /^t/i.test(text) : losslessNumber(text, '.');
  return typed === undefined ? [text] : [text, typed];
}

/** Reads `WHERE_FORM`, or an object as the tracker takes it, perhaps in JSON. Undefined if it is neither. */
export function readWhere(given: unknown): Where | undefined {
  if (typeof given !== 'string') return given as Where;
  if (given.trimStart().startsWith('{')) {
    try {
      return JSON.parse(given);
    } catch {
      return undefined;
    }
  }
  const where = new Map<string, Where[string]>();
  for (const clause of given.split(',')) {
    const [name, list, ...more] = clause.split('=').map((part) => part.trim());
    const values = list?.split('|').map((value) => value.trim()) ?? [''];
    if (!/[^!<>]$/.test(name) || more.length > 0 || values.includes('') || where.has(name)) return undefined;
    where.set(name, values.flatMap(readingsOf));
  }
  return Object.fromEntries(where);
}
