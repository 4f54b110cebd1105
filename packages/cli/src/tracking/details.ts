import { show } from '@quoin/core/kit';
import type { Submission } from '@quoin/moving';
import { findNamed, findRole, listNames } from '../readers/fields/columns.js';
import { readNumber } from '../readers/fields/numbers.js';
import { bracketed, METRES, unitIn } from '../readers/fields/units.js';
import { type Fields, headingOf, type InputRecord, isBlank, isObject, LineError, setField } from '../readers/types.js';
import type { Terminal } from '../terminal.js';
import { inUnitOfSpace, unknownUnit } from './measures.js';

export type Details = Pick<Submission['fixes'][number], 'accuracy' | 'fields'>;

/** In order of preference. A dilution of precision, `hdop`, is no distance. */
const ACCURACIES = [/^((horizontal|h|gps|position|location) ?)?acc(uracy)?( (m|met(er|re)s|ft|feet))?$/, /^eph$/];

/** The field that stands for the object's id, which is not among the properties. */
const OBJECT = 'object';

/** A property, whatever the letter case of its name. A dotted path names a nested one. */
function propertyOf(properties: Fields, name: string): unknown {
  const key = Object.hasOwn(properties, name) ? name : findNamed(Object.keys(properties), name);
  if (key !== undefined) return properties[key];
  const dot = name.indexOf('.');
  const parent = dot > 0 ? propertyOf(properties, name.slice(0, dot)) : undefined;
  return isObject(parent) ? propertyOf(parent, name.slice(dot + 1)) : undefined;
}

export const columnsOf = (sample: InputRecord[]): string[] => [
  ...new Set(sample.flatMap((fix) => Object.keys(fix.properties))),
];

const hasColumn = (sample: InputRecord[], name: string): boolean =>
  sample.some(({ properties }) => propertyOf(properties, name) !== undefined);

/** Reads a fix's accuracy from the column that is `given`, or else from one with a usual name, if there is one. */
export function accuracyReader(sample: InputRecord[], given: string | undefined, terminal: Terminal) {
  const [{ line, units }] = sample;
  const named = given !== undefined && hasColumn(sample, given);
  const name = named ? given : findRole(columnsOf(sample), given, ACCURACIES, '--accuracy', line);
  if (name === undefined) return undefined;
  const heading = headingOf(findNamed(columnsOf(sample), name) ?? name, units);
  const size = unitIn(heading, METRES);
  if (size === undefined && bracketed(heading) !== '') throw unknownUnit(heading, METRES, line);
  terminal.note(`Accuracy: the column ${show(heading)}.`);
  return (fix: InputRecord): number | undefined => {
    const value = propertyOf(fix.properties, name);
    if (isBlank(value)) return undefined;
    const amount = readNumber(value, name, fix.line, fix.units.mark);
    if (amount < 0) throw new LineError(fix.line, `${show(name)} is ${amount}, but must be empty or at least 0.`);
    return inUnitOfSpace(fix, heading, amount, size);
  };
}

/** Reads the fields of these names from a fix. An empty cell removes its field, and a missing one leaves it as it was. */
export function fieldsReader(sample: InputRecord[], names: string[], terminal: Terminal) {
  if (names.length === 0) return undefined;
  const missing = names.filter((name) => !hasColumn(sample, name));
  const isId = missing.includes(OBJECT);
  const unknown = missing.filter((name) => name !== OBJECT);
  // Not an error: devices send some fields only now and then.
  if (unknown.length > 0) {
    const known = listNames([OBJECT, ...columnsOf(sample)]);
    terminal.warn(`The first fixes have no field ${listNames(unknown)}, only ${known}.`);
  }
  return ({ properties }: InputRecord, id: string): Details['fields'] => {
    const fields: Fields = {};
    for (const name of names) setField(fields, name, isId && name === OBJECT ? id : propertyOf(properties, name));
    return fields as Details['fields'];
  };
}
