// Runs inside an example, and compares a result with the one that its comment states.
import { appendFileSync } from 'node:fs';
import { inspect } from 'node:util';

export const ANY = Symbol('any value');
export const MORE = Symbol('any further items or properties');

/** Matches a number that is written with these digits first. */
export const digits = (start) => (actual) =>
  typeof actual === 'number' && String(actual).startsWith(start) && Math.trunc(actual) === Math.trunc(Number(start));

function itemsMatch(actual, stated, anyOrder) {
  const wanted = stated.filter((item) => item !== MORE);
  if (stated.includes(MORE) ? actual.length <= wanted.length : actual.length !== wanted.length) return false;
  if (!anyOrder) return wanted.every((item, i) => matches(actual[i], item));
  const left = [...actual];
  return wanted.every((item) => {
    const at = left.findIndex((each) => matches(each, item));
    return at >= 0 && left.splice(at, 1);
  });
}

function matches(actual, stated, anyOrder = false) {
  if (stated === ANY) return actual !== undefined;
  if (typeof stated === 'function') return stated(actual);
  if (typeof stated !== 'object' || stated === null) return actual === stated;
  if (Array.isArray(stated)) return Array.isArray(actual) && itemsMatch(actual, stated, anyOrder);
  if (typeof actual !== 'object' || actual === null || Symbol.iterator in actual || 'then' in actual) return false;
  const keys = Object.keys(stated[MORE] ? stated : { ...actual, ...stated });
  return keys.every((key) => matches(actual[key], stated[key]));
}

export function check(actual, stated, line, anyOrder) {
  const outcome = matches(actual, stated, anyOrder) ? { line } : { line, found: inspect(actual, { depth: 6 }) };
  appendFileSync(process.env.QUOIN_EXAMPLE_LOG, `${JSON.stringify(outcome)}\n`);
  return actual;
}
