import type { Collection } from '../engine/collection.js';
import { pack } from '../engine/packing.js';
import { asFull, invalid, show } from '../errors.js';
import { coordinateCount, type Geometry, readStoredRows } from '../geometry/coordinates.js';
import { type AnyId, readId } from '../ids/id.js';
import { checkHeadroom } from '../pages/growth.js';
import type { Structure } from './structure.js';

/** Valid entries. Each has the structure's `width` in `values`, which may be the caller's array if it is only read. */
export interface Batch {
  readonly ids: Float64Array | string[];
  readonly values: Float64Array;
}

/** A batch of more entries than this is worth care about memory. */
const LARGE = 4096;
/** A larger one starts only if there is memory for the heap to grow, and at least this much for each entry. */
const HUGE = 500_000;
const HEAP_BYTES = 48 << 20;
const WORKING_BYTES = 12;
/** A put takes fewer new pages than this. */
const PUT_PAGES = 64;

function checkArrayLike(name: string, value: ArrayLike<unknown>): void {
  if (typeof value === 'object' && Number.isSafeInteger(value?.length) && value.length >= 0) return;
  throw invalid(`The ${name} must be an array or a typed array, not ${show(value)}.`);
}

/** Doubles that no other thread can change once they have been validated. */
const isPrivateDoubles = (array: ArrayLike<unknown>): array is Float64Array =>
  array instanceof Float64Array && array.buffer instanceof ArrayBuffer;

export function checkLengths(geometry: Geometry, ids: ArrayLike<unknown>, coordinates: ArrayLike<number>): void {
  checkArrayLike('ids', ids);
  checkArrayLike('coordinates', coordinates);
  const count = ids.length;
  const each = coordinateCount(geometry);
  if (coordinates.length === count * each) return;
  throw invalid(`${count} ids need ${count * each} coordinates, ${each} for each, not ${coordinates.length}.`);
}

/** With `borrow`, the result may be the caller's array. */
function readNumberIds(ids: ArrayLike<unknown>, borrow: boolean): Float64Array {
  if (borrow && ids.length > LARGE && isPrivateDoubles(ids)) {
    let same = 0;
    while (same < ids.length && Object.is(readId(ids[same], false), ids[same])) same++;
    if (same === ids.length) return ids;
  }
  const valid = new Float64Array(ids.length);
  for (let i = 0; i < valid.length; i++) valid[i] = readId(ids[i], false) as number;
  return valid;
}

function readStringIds(ids: ArrayLike<unknown>): string[] {
  const valid = new Array<string>(ids.length);
  for (let i = 0; i < valid.length; i++) valid[i] = readId(ids[i], true) as string;
  return valid;
}

export function readBatch(
  index: Collection<Structure>,
  ids: ArrayLike<unknown>,
  coordinates: ArrayLike<number>,
): Batch {
  const { geometry, width, sparesValues } = index.contents;
  checkLengths(geometry, ids, coordinates);
  try {
    const valid = index.strings === undefined ? readNumberIds(ids, sparesValues === true) : readStringIds(ids);
    const borrowed = sparesValues && width === coordinateCount(geometry) && isPrivateDoubles(coordinates);
    const rows = new Float64Array(borrowed ? width : valid.length * width);
    readStoredRows(geometry, valid, coordinates, rows, borrowed ? 0 : width);
    return { ids: valid, values: borrowed ? coordinates : rows };
  } catch (error) {
    throw asFull(error);
  }
}

/** A step of a compound action: stores the batch, packing it if the index is empty. Packing uses the batch up. */
export function loadBatch(index: Collection<Structure>, { ids, values }: Batch): void {
  const structure = index.contents;
  const { engine } = index;
  const { width } = structure;
  const value = new Float64Array(width);
  const each = (visit: (id: AnyId) => void): void => {
    for (let i = 0; i < ids.length; i++) {
      for (let j = 0; j < width; j++) value[j] = values[i * width + j];
      visit(ids[i]);
      engine.spill();
    }
  };
  if (ids.length > HUGE) checkHeadroom(HEAP_BYTES + WORKING_BYTES * ids.length);
  // Packing locks the whole index, which a transaction with a small batch has no need to.
  const small = engine.locking !== undefined && ids.length < index.segment.pageSize / 8;
  if (small || ids.length === 0 || !index.claimIfEmpty()) {
    each((id) => {
      if (ids.length > LARGE) engine.pager.reserveAhead(engine.allocator.pagesInUse + PUT_PAGES);
      index.put(id, value);
    });
    return;
  }
  index.fill(ids, (keys) => {
    const { redo } = engine;
    if (redo !== undefined) each((id) => redo.addPut(index.entry.serial, id, value));
    pack(structure, keys, values);
  });
}
