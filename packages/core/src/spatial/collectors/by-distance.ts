// The queries that go outward until they have enough. Each fetches a batch of neighbours in one action, and starts
// again with a larger one when that runs out, so that no code of the user's runs inside an action.

import type { Collection } from '../../engine/collection.js';
import { type AnyId, compareIds } from '../../ids/id.js';
import { type Cursor, DONE, Watch } from '../../maps/cursor.js';
import type { Neighbour } from '../types.js';

/** Each batch is this many times the last, so the total work stays linear. */
const BATCH_GROWTH = 4;
const FIRST_BATCH = 16;

/** The `k` nearest entries. */
type Fetch<Id> = (k: number) => Neighbour<Id>[];

/** The order of `nearest`. */
export const byDistanceThenId = (a: Neighbour<AnyId>, b: Neighbour<AnyId>): number =>
  a.distance - b.distance || compareIds(a.id, b.id);

/** The `k` nearest entries that pass a filter. They come from the last action alone, so the answer is still atomic. */
export function nearestPassing<N extends Neighbour<unknown>>(
  index: Collection,
  fetch: (k: number) => N[],
  k: number,
  filter: (neighbour: N) => unknown,
): N[] {
  const verdicts = new Map<unknown, unknown>();
  const passes = (one: N): unknown => verdicts.get(one.id) ?? verdicts.set(one.id, Boolean(filter(one))).get(one.id);
  for (let batch = k; ; batch = Math.max(BATCH_GROWTH * batch, FIRST_BATCH)) {
    const candidates = fetch(batch);
    const found: N[] = [];
    index.engine.callback(() => candidates.some((one) => passes(one) && found.push(one) === k));
    if (found.length === k || candidates.length < batch) return found;
  }
}

export function distanceCursor<Id extends AnyId>(index: Collection, fetch: Fetch<Id>): Cursor<Neighbour<Id>> {
  const watch = new Watch(index);
  let batch = FIRST_BATCH;
  let found: Neighbour<Id>[] | undefined;
  let next = 0;
  let last: Neighbour<Id> | undefined;
  const refetch = (): Neighbour<Id>[] => {
    const fresh = watch.step(() => fetch(batch));
    const first = fresh.findIndex((one) => last === undefined || byDistanceThenId(one, last) > 0);
    next = first < 0 ? fresh.length : first;
    return fresh;
  };
  return () => {
    if (found === undefined || watch.changed) found = refetch();
    while (next === found.length && found.length === batch) {
      found = undefined;
      batch *= BATCH_GROWTH;
      found = refetch();
    }
    if (next === found.length) return DONE;
    index.assertUsable();
    last = { ...found[next] };
    return found[next++];
  };
}
