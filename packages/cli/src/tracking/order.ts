// The order in which fixes reach the tracker.
import type { InputRecord } from '../readers/types.js';

export type Fixes = AsyncIterable<InputRecord[]>;

const byTime = (a: InputRecord, b: InputRecord): number => (a.time ?? 0) - (b.time ?? 0);

export async function* inTimeOrder(fixes: Fixes): Fixes {
  const batches: InputRecord[][] = [];
  for await (const batch of fixes) batches.push(batch);
  yield batches.flat().sort(byTime);
}

/** For a feed, which may never end: orders what arrives together. */
export async function* eachInTimeOrder(fixes: Fixes): Fixes {
  for await (const batch of fixes) yield batch.toSorted(byTime);
}

/** Holds back the last fixes of a batch until their time is over, so that the size of a read changes no event. */
export async function* inWholeMoments(fixes: Fixes): Fixes {
  let held: InputRecord[] = [];
  for await (const batch of fixes) {
    const all = held.concat(batch);
    const last = all.at(-1)?.time;
    held = all.splice(all.findLastIndex(({ time }) => time !== last) + 1);
    yield all;
  }
  yield held;
}
