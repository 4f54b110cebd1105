import { invalid, show } from './errors.js';

/** Returns the options as a record, and refuses anything but an object whose keys are all `known`. */
export function readOptions(options: unknown, known: readonly string[]): Record<string, unknown> {
  if (options === undefined) return {};
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw invalid(`Options must be an object, not ${show(options)}.`);
  }
  const given = options as Record<string, unknown>;
  for (const key in given) {
    if (!known.includes(key) && given[key] !== undefined) {
      throw invalid(`Option ${show(key)} is not one of ${known.join(', ')}.`);
    }
  }
  return given;
}

/** One of `choices`; the first is the default. */
export function choiceOption<T extends string | boolean>(name: string, value: unknown, choices: readonly T[]): T {
  if (value === undefined) return choices[0];
  if (choices.includes(value as T)) return value as T;
  throw invalid(`Option ${name} is ${show(value)}, but must be one of ${choices.map(show).join(', ')}.`);
}

/** A whole number from `min` to `max`. Infinity passes when it is `max`. */
export function integerOption(name: string, value: unknown, min: number, max: number, fallback: number): number {
  if (value === undefined) return fallback;
  if (typeof value === 'number' && value >= min && value <= max && Math.floor(value) === value) return value;
  const range = max === Infinity ? `of at least ${min}` : `from ${min} to ${max}`;
  throw invalid(`Option ${name} is ${show(value)}, but must be an integer ${range}.`);
}

/** A distance or a duration: zero or more, Infinity included. Without a `fallback` the value is required. */
export function amountOption(name: string, value: unknown, fallback?: number): number {
  if (value === undefined && fallback !== undefined) return fallback;
  if (typeof value === 'number' && value >= 0) return value;
  throw invalid(`The ${name} is ${show(value)}, but must be a number of at least 0.`);
}

export function signalOption(value: unknown): AbortSignal | undefined {
  if (value === undefined || value instanceof AbortSignal) return value;
  throw invalid(`Option signal is ${show(value)}, but must be an AbortSignal.`);
}
