import { QuoinError, type Space, type SpatialIndex, type Store, Table, type Transaction } from '@quoin/core';
import type { AnyId } from '@quoin/core/composite';
import { show } from '@quoin/core/kit';
import type { Edges } from '@quoin/geometry/internal';
import { misuse } from './failures.js';
import { edgesName, findTable, geometriesName, type Layer, OPENERS, openLayer, propertiesName } from './layers.js';
import { type Fields, type Geometry, type InputRecord, LineError } from './readers/types.js';
import type { Spool } from './spool.js';
import { counted, type Terminal } from './terminal.js';

const TYPES = { zr: 'ZRTree', hb: 'HBTree', sfc: 'SFCTree' };
export const INDEXES = ['zr', 'hb', 'sfc'] as const;
export const ID_TYPES = ['number', 'string'] as const;

/** An empty index is packed from this many records at most, which bounds the memory. The rest are inserted. */
const PACKED_RECORDS = 2 ** 21;

export type Spooled = [
  line: number,
  id: AnyId | null,
  box: number[],
  properties: Fields,
  geometry: Geometry | null,
  edges: Edges | null,
];

/** What the first pass learns about a file that has no bad record. */
export interface Survey {
  count: number;
  first: InputRecord;
  bounds: number[];
  /** The first record with an id that is text, and the first that is more than a point. */
  textId?: InputRecord;
  shape?: InputRecord;
  /** Whether some record keeps a reading of its long edges. */
  edges?: boolean;
}

interface Job extends Survey {
  file: string;
  spool: Spool<Spooled>;
  terminal: Terminal;
  name: string;
  index: (typeof INDEXES)[number] | undefined;
  ids: (typeof ID_TYPES)[number] | undefined;
  replace: boolean;
}

interface Outcome {
  /** How many of the file's records are in the index. The others gave way to a later one with the same id. */
  stored: number;
  /** How many took the place of another, from the file or from before. */
  replaced: number;
  firstReplacing: { id: AnyId; line: number } | undefined;
}

async function createIndex(
  store: Store,
  { name, index = 'zr', ids, textId, first: { space }, bounds }: Job,
): Promise<void> {
  const own = index === 'sfc' && { bounds: gridBounds(bounds, space) };
  await OPENERS[TYPES[index]]({ store, name, space, ids: ids ?? (textId ? 'string' : 'number'), ...own });
}

/** The data's own extent gives a curve its finest cells. Later points outside it are still found. */
function gridBounds([west, south, east, north]: number[], space: Space): number[] | undefined {
  if (west < east && south < north) return [west, south, east, north];
  const margin = Math.max(east - west, north - south, Math.abs(west) / 2, Math.abs(south) / 2, 1);
  return space === 'geographic' ? undefined : [west - margin, south - margin, east + margin, north + margin];
}

/** Refuses records that the index cannot hold. */
function checkFit(layer: Layer, { file, index, ids, first, textId, shape }: Job): void {
  const it = `index ${show(layer.name)}`;
  const conflict = (what: string) => misuse(`The ${it} ${what}; load into another with --name.`);
  const wanted = index === undefined ? Object.values(TYPES) : [TYPES[index]];
  if (!wanted.includes(layer.type)) throw conflict(`is of type ${layer.type}`);
  if (layer.dimensions !== 2) throw conflict(`has ${counted(layer.dimensions, 'dimension')}`);
  if (ids !== undefined && ids !== layer.options.ids) throw conflict(`has ${layer.options.ids} ids`);
  const refuse = ({ line }: InputRecord, problem: string) => new LineError(line, problem).in(file);
  if (layer.space !== first.space) {
    throw refuse(first, `The record is ${first.space}, but the ${it} is ${layer.space}; use --space or --name.`);
  }
  if (textId !== undefined && layer.options.ids !== 'string') {
    const advice = 'an index takes text if its first load has --ids string';
    throw refuse(textId, `The id ${show(textId.id)} is text, but the ${it} has number ids; ${advice}.`);
  }
  if (shape !== undefined && !layer.boxes) {
    throw refuse(shape, `The record is not a point, and the ${it} holds only points; --index zr holds any shape.`);
  }
}

/** Records with no id are numbered on from the greatest number in the index. */
function greatestNumber({ index }: Layer): number {
  let greatest = 0;
  for (const id of index.keys()) if (Number.isSafeInteger(Number(id))) greatest = Math.max(greatest, Number(id));
  return greatest;
}

/** Creates what is missing, and returns the function that writes the records. */
async function prepare(store: Store, job: Job): Promise<(transaction?: Transaction) => Promise<Outcome>> {
  const find = () => store.list().find(({ name }) => name === job.name);
  if (find() === undefined) await createIndex(store, job);
  const layer = await openLayer(store, find() as Layer);
  checkFit(layer, job);
  // Only a tracker's index is read-only, and that does not fit.
  const writable = layer.index as SpatialIndex<AnyId>;
  const ids = layer.options.ids as 'number' | 'string';
  const names = [propertiesName, geometriesName];
  if (job.edges || findTable(store, edgesName(job.name))) names.push(edgesName);
  const tables = names.map((name) => new Table<AnyId>({ store, name: name(job.name), ids }));
  const lastNumber = job.first.id === undefined && !job.replace ? greatestNumber(layer) : 0;

  return async (transaction) => {
    const index = transaction ? writable.in(transaction) : writable;
    const views = tables.map((table) => (transaction ? table.in(transaction) : table));
    const [properties, geometries] = views;
    const readings = views.at(2);
    if (job.replace) for (const collection of [index, ...views]) await collection.clear();
    const before = await index.size;
    const width = layer.boxes ? 4 : 2;
    const coordinates = new Float64Array(width * Math.min(job.count, PACKED_RECORDS));
    const pending: AnyId[] = [];
    let hasGeometries = (await geometries.size) > 0;
    let done = 0;
    let firstReplacing: Outcome['firstReplacing'];
    const keyed = job.first.id !== undefined;
    // In an index that was empty, the size tells how many ids differ.
    const distinct = keyed && before > 0 ? new Set<AnyId>() : undefined;
    for await (const batch of job.spool.batches()) {
      for (const [line, given, box, fields, geometry, edges] of batch) {
        done++;
        const id = ids === 'string' ? String(given ?? lastNumber + done) : (given ?? lastNumber + done);
        if (keyed && firstReplacing === undefined) {
          // A program may have added entries with no properties, and those in `pending` are not in the index yet.
          if ((await properties.has(id)) || (before > 0 && (await index.has(id)))) firstReplacing = { id, line };
        }
        distinct?.add(id);
        try {
          await properties.set(id, fields);
          if (geometry !== null) await geometries.set(id, geometry);
          else if (hasGeometries) await geometries.delete(id);
          if (readings !== undefined) await (edges === null ? readings.delete(id) : readings.set(id, edges));
        } catch (error) {
          const refused = error instanceof QuoinError && error.code === 'QUOIN_INVALID_ARGUMENT';
          throw refused ? new LineError(line, error.message).in(job.file) : error;
        }
        hasGeometries ||= geometry !== null;
        for (let i = 0; i < width; i++) coordinates[width * pending.length + i] = box[i];
        if (pending.push(id) === PACKED_RECORDS || done === job.count) {
          await index.load(pending, coordinates.subarray(0, width * pending.length));
          pending.length = 0;
        }
      }
      job.terminal.progress(`Stored ${done.toLocaleString('en-US')} of ${counted(job.count, 'record')}`);
    }
    const added = (await index.size) - before;
    const replaced = job.count - added;
    return { stored: distinct?.size ?? added, replaced, firstReplacing: replaced > 0 ? firstReplacing : undefined };
  };
}

/** Fills a store that nobody else has seen yet, so it needs no undo. */
export const fillStore = async (store: Store, job: Job): Promise<Outcome> => (await prepare(store, job))();

/** As `fillStore`, but all or nothing. */
export async function addToStore(store: Store, job: Job): Promise<Outcome> {
  const before = new Set(store.list().map(({ name }) => name));
  try {
    return await store.transaction(await prepare(store, job));
  } catch (error) {
    // Creating a collection is not part of a transaction. If the store itself has failed, they stay, empty.
    const refused = !(error instanceof QuoinError) || ['QUOIN_INVALID_ARGUMENT', 'QUOIN_FULL'].includes(error.code);
    if (refused) for (const { name } of store.list()) if (!before.has(name)) store.drop(name);
    throw error;
  }
}
