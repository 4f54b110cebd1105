import { invalid, show } from '../errors.js';
import type { Relation } from '../geometry/antimeridian.js';
import { choiceOption } from '../options.js';

const RELATIONS: readonly Relation[] = ['intersects', 'inside', 'covers'];

export const relationOption = (value: unknown): Relation => choiceOption('relation', value, RELATIONS);

export function filterOption<T>(value: unknown): ((found: T) => unknown) | undefined {
  if (value === undefined || typeof value === 'function') return value as ((found: T) => unknown) | undefined;
  throw invalid(`Option filter is ${show(value)}, but must be a function.`);
}
