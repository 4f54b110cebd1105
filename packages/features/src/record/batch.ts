import { type AnyId, readId, readOptions } from '@quoin/core/composite';
import { invalid, show } from '@quoin/core/kit';
import type { FeatureRecord } from './layout.js';
import type { RecordWriter } from './writer.js';

/** Valid features, waiting to be stored. A million of them are a few blocks of numbers, not a million arrays. */
export class Batch {
  /** Undefined if they are to be numbered. */
  ids: AnyId[] | undefined = undefined;
  private readonly blocks: Float64Array[] = [];
  /** For each record: its block, its start and its end. */
  private readonly places: number[] = [];

  get count(): number {
    return this.places.length / 3;
  }

  add(block: Float64Array, start: number, end: number): void {
    const { blocks } = this;
    if (blocks[blocks.length - 1] !== block) blocks.push(block);
    this.places.push(blocks.length - 1, start, end);
  }

  lengthOf(index: number): number {
    return this.places[3 * index + 2] - this.places[3 * index + 1];
  }

  record(index: number): FeatureRecord {
    const { places } = this;
    return this.blocks[places[3 * index]].subarray(places[3 * index + 1], places[3 * index + 2]);
  }
}

function listOf(features: unknown): Iterable<unknown> {
  const given = features as { type?: unknown; features?: unknown } | null | undefined;
  const list = given?.type === 'FeatureCollection' ? given.features : features;
  if (typeof list === 'object' && list !== null && Symbol.iterator in list) return list as Iterable<unknown>;
  if (list !== features)
    throw invalid(`The features of the FeatureCollection are ${show(list)}, but must be an array.`);
  const found = given?.type === undefined ? show(features) : `an object of type ${show(given.type)}`;
  throw invalid(`The argument of load must be a FeatureCollection or an iterable of features, not ${found}.`);
}

function keyOf(key: (feature: unknown) => unknown, feature: unknown, position: number, strings: boolean): AnyId {
  const id = key(feature);
  try {
    return readId(id, strings);
  } catch (error) {
    throw invalid(`Feature ${position} cannot be keyed. ${(error as Error).message}`);
  }
}

/** Validates the arguments of `load`. Errors name a feature by its key, or else by its position. */
export function readBatch(writer: RecordWriter, features: unknown, options: unknown, strings: boolean): Batch {
  const key = readOptions(options, ['id']).id as ((feature: unknown) => unknown) | undefined;
  if (key !== undefined && typeof key !== 'function')
    throw invalid(`Option id is ${show(key)}, but must be a function.`);
  if (key === undefined && strings) {
    throw invalid(
      'An index with string ids cannot number features: give load the option id, such as (feature) => feature.id.',
    );
  }
  const batch = new Batch();
  const positions = new Map<AnyId, number>();
  const { tape } = writer;
  let position = 0;
  for (const feature of listOf(features)) {
    let id: AnyId = position;
    if (key !== undefined && typeof feature === 'object' && feature !== null) {
      id = keyOf(key, feature, position, strings);
      if (positions.has(id))
        throw invalid(`Features ${positions.get(id)} and ${position} both have the id ${show(id)}.`);
      positions.set(id, position);
    }
    writer.write(id, feature);
    batch.add(tape.block, tape.start, tape.end);
    position++;
  }
  if (key !== undefined) batch.ids = [...positions.keys()];
  return batch;
}
