import { QuoinError } from '@quoin/core';
import { show } from '@quoin/core/kit';
import type { FenceOptions, FenceShape, Tracker } from '@quoin/moving';
import { isPoint } from './input.js';
import { wordsOf } from './readers/columns.js';
import { readNumber } from './readers/numbers.js';
import { readRecords } from './readers/records.js';
import { type Fields, InputError, type InputRecord, isBlank, LineError, type ReadOptions } from './readers/types.js';

/** A fence's own setting, whatever the letter case of its name. */
function setting(properties: Fields, name: string): unknown {
  const value = Object.entries(properties).find(([key]) => wordsOf(key) === name)?.[1];
  return isBlank(value) ? undefined : value;
}

function amount({ properties, line }: InputRecord, name: string): number | undefined {
  const value = setting(properties, name);
  return value === undefined ? undefined : readNumber(value, name, line, undefined);
}

function shapeOf(record: InputRecord): FenceShape<string> {
  const { line, box, geometry, properties } = record;
  const type = geometry?.type;
  if (type === 'Polygon' || type === 'MultiPolygon') return geometry as FenceShape<string>;
  if (type !== undefined && type !== 'Point') {
    throw new LineError(line, `A ${type} has no inside; a fence is a polygon, a box, or a point with a radius.`);
  }
  if (box.length > 0 && !isPoint(box)) return { box };
  const follow = setting(properties, 'follow');
  if (box.length === 0 && follow === undefined) throw new LineError(line, 'The fence has no geometry or coordinates.');
  const radius = amount(record, 'radius') ?? amount(record, 'radius m');
  if (radius === undefined) throw new LineError(line, 'The fence is a point, so it needs a "radius".');
  return follow === undefined ? { center: box.slice(0, 2), radius } : { follow: String(follow), radius };
}

function optionsOf(record: InputRecord, defaults: FenceOptions): FenceOptions {
  const cross = setting(record.properties, 'cross');
  return {
    cross: typeof cross === 'boolean' ? cross : defaults.cross,
    dwell: amount(record, 'dwell') ?? defaults.dwell,
    margin: amount(record, 'margin') ?? defaults.margin,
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
): void {
  for (const [id, record] of fences) {
    try {
      tracker.setFence(id, shapeOf(record), optionsOf(record, defaults));
    } catch (error) {
      if (error instanceof LineError) throw error.in(file);
      throw error instanceof QuoinError ? new LineError(record.line, error.message).in(file) : error;
    }
  }
}
