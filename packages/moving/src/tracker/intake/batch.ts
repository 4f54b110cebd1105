import { type AnyId, type Batch, readBatch, readId, readOptions, readStored } from '@quoin/core/composite';
import { invalid, rowsOf, show } from '@quoin/core/kit';
import { Fix } from '../../fixes/fix.js';
import { type Fixes, readTime } from '../../fixes/time.js';
import { charactersIn, type FieldList, readFields } from '../../shapes/where.js';

/** What a fix may have beside its point and time. */
export interface Extras {
  /** 0 if it is not given. */
  readonly accuracy: number;
  readonly fields: FieldList | undefined;
}

/** Valid fixes. */
export interface FixBatch extends Batch {
  readonly extras?: readonly (Extras | undefined)[];
}

const EXTRAS = ['accuracy', 'fields'];

function extrasOf({ accuracy, fields }: Record<string, unknown>, id: AnyId): Extras | undefined {
  if (accuracy === undefined && fields === undefined) return undefined;
  // A browser's geolocation and a database row both give null for what they do not know.
  const radius = accuracy ?? 0;
  if (typeof radius !== 'number' || !(radius >= 0)) {
    throw invalid(`The accuracy for id ${show(id)} is ${show(accuracy)}, but must be a number of at least 0.`);
  }
  return { accuracy: radius, fields: fields === undefined || fields === null ? undefined : readFields(fields, id) };
}

/** Validates the last argument of `move`. */
export function readExtras(options: unknown, id: AnyId): Extras | undefined {
  let usual = typeof options === 'object' && options !== null && !Array.isArray(options);
  // `readOptions` meets objects of every shape, which makes it cost a good part of a move.
  if (usual) for (const name in options as object) usual &&= name === 'accuracy' || name === 'fields';
  return extrasOf(usual ? (options as Record<string, unknown>) : readOptions(options, EXTRAS), id);
}

/** Validates the arguments of `moveAll`. */
export function readColumns(
  objects: Fixes,
  givenIds: ArrayLike<unknown>,
  coordinates: ArrayLike<number>,
  times: ArrayLike<number> | number | undefined,
): FixBatch {
  const batch = readBatch(objects, givenIds, coordinates);
  const { ids, values } = batch;
  const listed = typeof times === 'object';
  if (listed && times?.length !== ids.length) {
    throw invalid(`${ids.length} ids need one time, or as many times, not ${show(times?.length ?? times)}.`);
  }
  for (let i = 0; i < ids.length; i++) values[i * Fix.Width + Fix.Time] = readTime(listed ? times[i] : times, ids[i]);
  return batch;
}

/** Validates the fixes of a submission. */
export function readFixes(objects: Fixes, fixes: unknown): FixBatch {
  if (!Array.isArray(fixes)) throw invalid(`The fixes must be an array of { id, point, time }, not ${show(fixes)}.`);
  const strings = objects.strings !== undefined;
  const ids = strings ? new Array<string>(fixes.length) : new Float64Array(fixes.length);
  const values = new Float64Array(fixes.length * Fix.Width);
  const point = new Float64Array(2);
  let extras: (Extras | undefined)[] | undefined;
  for (let i = 0; i < fixes.length; i++) {
    const fix = fixes[i];
    if (typeof fix !== 'object' || fix === null) throw invalid(`Fix ${i} is ${show(fix)}, not { id, point, time }.`);
    const id = readId(fix.id, strings);
    readStored(objects.contents.geometry, fix.point, point, id);
    ids[i] = id;
    values[i * Fix.Width + Fix.X] = point[0];
    values[i * Fix.Width + Fix.Y] = point[1];
    values[i * Fix.Width + Fix.Time] = readTime(fix.time, id);
    const more = extrasOf(fix, id);
    if (more === undefined) continue;
    extras ??= new Array(fixes.length);
    extras[i] = more;
  }
  return { ids, values, extras };
}

/** A number stands for this many characters, where room is reckoned. */
const CHARACTERS_OF_AN_ITEM = 4;

/** The size of a fix's id and fields, in characters. */
export function charactersOf(id: AnyId, extras: Extras | undefined): number {
  const fields = extras?.fields;
  const ofFields = fields === undefined ? 0 : charactersIn(fields) + CHARACTERS_OF_AN_ITEM * fields.length;
  return (typeof id === 'string' ? id.length : 0) + ofFields;
}

/** The places of the fixes by time, or undefined if they are in order. An undated one counts as of the `present`. */
export function orderOfTime({ ids, values }: FixBatch, clock: { readonly present: number }): number[] | undefined {
  const times = new Float64Array(ids.length);
  let sorted = true;
  for (let i = 0; i < times.length; i++) {
    const time = values[i * Fix.Width + Fix.Time];
    times[i] = Number.isNaN(time) ? clock.present : time;
    if (i > 0 && times[i] < times[i - 1]) sorted = false;
  }
  return sorted ? undefined : Array.from(times.keys()).sort((a, b) => times[a] - times[b]);
}

/** The fixes by time. Those of one time keep their order. */
export function inOrderOfTime(batch: FixBatch, clock: { readonly present: number }): FixBatch {
  const { ids, values, extras } = batch;
  const order = orderOfTime(batch, clock);
  if (order === undefined) return batch;
  return {
    ids: Array.isArray(ids) ? order.map((i) => ids[i]) : rowsOf(ids, 1, order),
    values: rowsOf(values, Fix.Width, order),
    extras: extras && order.map((i) => extras[i]),
  };
}
