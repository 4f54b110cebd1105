import { show } from '@quoin/core/kit';
import type { FenceOptions, FenceShape, Tracker } from '@quoin/moving';
import { wordsOf } from './readers/fields/columns.js';
import { readNumber } from './readers/fields/numbers.js';
import { bracketed, headingWords, METRES, MILLISECONDS, type UnitTable, unitIn } from './readers/fields/units.js';
import { readRecords } from './readers/records.js';
import {
  type Fields,
  headingOf,
  InputError,
  type InputRecord,
  isBlank,
  LineError,
  type ReadOptions,
} from './readers/types.js';

import { isPoint, type ShapeReader } from './shapes.js';

/** A fence's own setting, whatever the letter case of its name. */
function setting(properties: Fields, name: string): unknown {
  const value = Object.entries(properties).find(([key]) => wordsOf(key) === name)?.[1];
  return isBlank(value) ? undefined : value;
}

/** What may follow a setting's name in a heading without being a unit. */
const FILLER = /^(in|time|distance|optional)$/;

/** A setting that is a length or a time, with the size of the unit that its heading gives, if it gives one. */
function measured({ properties, line, units }: InputRecord, name: string, table: UnitTable) {
  for (const [key, value] of Object.entries(properties)) {
    const heading = headingOf(key, units);
    const [first, ...rest] = headingWords(heading)
      .split(' ')
      .filter((word) => !FILLER.test(word));
    if (first !== name || isBlank(value)) continue;
    const size = unitIn(rest.join(' '), table);
    const numeric = typeof value === 'number' || /^[\d.,]+$/.test(String(value));
    if (size === undefined && rest.length > 0) {
      // Another column can start with the same word, as `radius_source` does.
      const isOwn = bracketed(heading) !== '' || (name === 'radius' && setting(properties, name) === undefined);
      if (!numeric || !isOwn) continue;
      const known = table === METRES ? 'm, km, ft, yd, mi or nmi' : 'ms, s, min or h';
      throw new LineError(line, `The unit of ${show(heading)} is not known; use ${known}.`);
    }
    return { heading, size, amount: readNumber(value, key, line, units.mark) };
  }
  return undefined;
}

/** In metres on the globe, and in the unit of the coordinates on a plane. */
function length(record: InputRecord, name: string): number | undefined {
  const found = measured(record, name, METRES);
  if (found?.size === undefined) return found?.amount;
  const { heading, size, amount } = found;
  const { line, space, units } = record;
  if (space === 'geographic' || units.metres !== undefined || size === 1) return (amount * size) / (units.metres ?? 1);
  const advice = 'give it in their unit, name that as in "x (m)", or use --space geographic for degrees';
  throw new LineError(line, `${show(heading)} has a unit, but the planar coordinates have none; ${advice}.`);
}

function duration(record: InputRecord, name: string): number | undefined {
  const found = measured(record, name, MILLISECONDS);
  return found && found.amount * (found.size ?? 1);
}

function shapeOf(record: InputRecord): FenceShape<string> {
  const { line, box, geometry, properties } = record;
  const type = geometry?.type;
  if (type === 'Polygon' || type === 'MultiPolygon') return geometry as FenceShape<string>;
  const members = geometry?.geometries ?? [];
  // KML has no MultiPolygon, only collections.
  if (members.length > 0 && members.every((member) => member.type === 'Polygon')) {
    return { type: 'MultiPolygon', coordinates: members.map(({ coordinates }) => coordinates) } as FenceShape<string>;
  }
  if (type !== undefined && type !== 'Point') {
    throw new LineError(line, `A ${type} has no inside; a fence is a polygon, a box, or a point with a radius.`);
  }
  if (box.length > 0 && !isPoint(box)) return { box };
  const follow = setting(properties, 'follow');
  if (box.length === 0 && follow === undefined) throw new LineError(line, 'The fence has no geometry or coordinates.');
  const radius = length(record, 'radius');
  if (radius === undefined) throw new LineError(line, 'The fence is a point, so it needs a "radius".');
  return follow === undefined ? { center: box.slice(0, 2), radius } : { follow: String(follow), radius };
}

function optionsOf(record: InputRecord, defaults: FenceOptions): FenceOptions {
  const cross = setting(record.properties, 'cross');
  return {
    cross: typeof cross === 'boolean' ? cross : defaults.cross,
    dwell: duration(record, 'dwell') ?? defaults.dwell,
    margin: length(record, 'margin') ?? defaults.margin,
    edges: defaults.edges,
  };
}

/** All the fences of a file, by id. Those without one are known by their place in the file, from 1. */
export async function readFences(file: string, options: ReadOptions): Promise<Map<string, InputRecord>> {
  const fences = new Map<string, InputRecord>();
  for await (const records of readRecords(file, { ...options, content: 'fences' })) {
    for (const record of records) {
      const id = String(record.id ?? fences.size + 1);
      const earlier = fences.get(id);
      if (earlier !== undefined) {
        const problem = `The fence on line ${earlier.line} is also ${show(id)}; choose a column with --fence-id.`;
        throw new LineError(record.line, problem).in(file);
      }
      fences.set(id, record);
    }
  }
  if (fences.size === 0) throw new InputError(`${file} has no fences.`);
  return fences;
}

export function setFences(
  tracker: Tracker<string>,
  file: string,
  fences: Map<string, InputRecord>,
  defaults: FenceOptions,
  shapes: ShapeReader,
): void {
  for (const [id, record] of fences) {
    shapes.reading(
      file,
      () => record,
      () => tracker.setFence(id, shapeOf(record), optionsOf(record, defaults)),
    );
  }
}
