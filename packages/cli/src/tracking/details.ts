import { show } from '@quoin/core/kit';
import type { Submission } from '@quoin/moving';
import { findNamed, findRole, listNames, wordsOf } from '../readers/fields/columns.js';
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

/** A dotted path names a nested property. */
function propertyOf(properties: Fields, name: string): unknown {
  if (Object.hasOwn(properties, name)) return properties[name];
  const dot = name.indexOf('.');
  const parent = dot > 0 ? propertyOf(properties, name.slice(0, dot)) : undefined;
  return isObject(parent) ? propertyOf(parent, name.slice(dot + 1)) : undefined;
}

/** How the fixes spell a name: `route_name` may be `Route Name`. */
const spelled = (columns: string[], name: string): string =>
  findNamed(columns, name) ?? columns.find((column) => wordsOf(column) === (wordsOf(name) || name)) ?? name;

export const columnsOf = (sample: InputRecord[]): string[] => [
  ...new Set(sample.flatMap((fix) => Object.keys(fix.properties))),
];

const hasColumn = (sample: InputRecord[], name: string): boolean =>
  sample.some(({ properties }) => propertyOf(properties, name) !== undefined);

/** Reads a fix's accuracy from the column that is `given`, or else from one with a usual name, if there is one. */
export function accuracyReader(sample: InputRecord[], given: string | undefined, terminal: Terminal) {
  const [{ line, units }] = sample;
  const columns = columnsOf(sample);
  const meant = given && spelled(columns, given);
  const name = meant && hasColumn(sample, meant) ? meant : findRole(columns, given, ACCURACIES, '--accuracy', line);
  if (name === undefined) return undefined;
  const heading = headingOf(name, units);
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
  const columns = columnsOf(sample);
  const sources = names.map((name) => spelled(columns, name));
  const missing = names.filter((_, i) => !hasColumn(sample, sources[i]));
  const isId = missing.includes(OBJECT);
  const unknown = missing.filter((name) => name !== OBJECT);
  // Not an error: devices send some fields only now and then.
  if (unknown.length > 0) {
    const known = listNames([OBJECT, ...columns]);
    terminal.warn(`The first fixes have no field ${listNames(unknown)}, only ${known}.`);
  }
  return ({ properties }: InputRecord, id: string): Details['fields'] => {
    const fields: Fields = {};
    for (const [i, name] of names.entries()) {
      setField(fields, name, isId && name === OBJECT ? id : propertyOf(properties, sources[i]));
    }
    return fields as Details['fields'];
  };
}
