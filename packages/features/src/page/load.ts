import { type AnyId, type Collection, Mode } from '@quoin/core/composite';
import { invalid } from '@quoin/core/kit';
import type { Batch } from '../record/batch.js';
import type { FeatureRecord } from '../record/layout.js';
import type { FeaturePages } from './feature-pages.js';

/** Packing locks the whole index, which a transaction with fewer features than this has no need to. */
const SMALL_BATCH = 512;

function numbered(index: Collection<FeaturePages>, count: number): Float64Array {
  // Nobody else may add a greater id meanwhile.
  index.lock(Mode.SIX);
  const first = index.contents.greatestKey() + 1;
  if (count - 1 > Number.MAX_SAFE_INTEGER - first) {
    throw invalid(`Numbering ${count} features on from id ${first - 1} would pass 2^53 − 1: give load the option id.`);
  }
  const ids = new Float64Array(count);
  for (let i = 0; i < count; i++) ids[i] = first + i;
  return ids;
}

/** A step of a compound action: stores the batch, packing it if the index is empty. */
export function loadBatch(index: Collection<FeaturePages>, batch: Batch): void {
  const { count } = batch;
  if (count === 0) return;
  let ids: ArrayLike<AnyId> = batch.ids ?? numbered(index, count);
  const each = (visit: (id: AnyId, record: FeatureRecord) => void): void => {
    for (let i = 0; i < count; i++) {
      visit(ids[i], batch.record(i));
      index.engine.spill();
    }
  };
  if ((index.engine.locking !== undefined && count < SMALL_BATCH) || !index.claimIfEmpty()) {
    each((id, record) => index.put(id, record));
    return;
  }
  if (index.strings === undefined && Array.isArray(ids)) ids = new Float64Array(ids);
  index.fill(ids, (keys) => {
    const { redo } = index.engine;
    if (redo !== undefined) each((id, record) => redo.addPut(index.entry.serial, id, record));
    index.contents.expect(batch);
    index.contents.load(keys, (i) => batch.record(i));
  });
}

/** A step: fills an empty index with the features of another. */
export function copyFeatures(from: Collection<FeaturePages>, to: Collection<FeaturePages>): void {
  const ids = from.ids();
  to.fill(to.strings === undefined ? new Float64Array(ids as number[]) : ids, (keys) => {
    to.contents.load(keys, (i) => from.get(ids[i]) as FeatureRecord);
  });
}
