import assert from 'node:assert/strict';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { createStore, QuoinError, type Store } from '@quoin/core';
import { catalogueOf } from '@quoin/core/composite';
import { describe, it } from 'vitest';
import { assertSameContents } from './agreement.js';
import { ID_RANGE, type Observed, perform, randomCall, randomTransaction, replay } from './history.js';
import { Dice } from './random.js';
import { Scan } from './scan.js';
import { Scheduler } from './scheduler.js';
import { type Index, labelOf, layoutOf, openIndex, type Subject, scaled } from './subject.js';
import type { Assignment } from './worker.js';

interface Setting {
  store: Store;
  index: Index;
  scan: Scan;
  dice: Dice;
}

async function populate(subject: Subject, store: Store, seed: number, count: number): Promise<Setting> {
  const dice = new Dice(seed, layoutOf(subject));
  const index = await openIndex(subject, store);
  const scan = new Scan(dice.layout);
  for (let n = 0; n < count; n++) scan.set(dice.nthId(n), dice.geometry());
  for (const [id, geometry] of scan) index.set(id, geometry);
  return { store, index, scan, dice };
}

/** Interleaves transactions and plain calls in one thread, then replays them. */
async function interleave({ store, index, scan, dice }: Setting, rounds: number): Promise<void> {
  const scheduler = new Scheduler(dice);
  const history: Observed[] = [];
  let order = 0;
  const task = async (): Promise<void> => {
    for (let round = 0; round < rounds; round++) {
      const observed = await randomTransaction(store, index, dice, scheduler.pause, () => order++);
      if (observed !== undefined) history.push(observed);
    }
  };
  const plainCall = (): void => {
    if (dice.next() > 0.2) return;
    const call = randomCall(dice);
    try {
      history.push({ calls: [call], results: [perform(index, call)], order: order++ });
    } catch (error) {
      const writes = ['set', 'delete', 'load', 'clear'].includes(call[0]);
      if (!(writes && error instanceof QuoinError && error.code === 'QUOIN_BUSY')) throw error;
    }
  };
  await scheduler.run(Array.from({ length: 6 }, task), plainCall);
  replay(scan, history);
  assertSameContents(index, scan);
}

async function inWorkers(
  subject: Subject,
  store: Store,
  role: Assignment['role'],
  rounds: number,
): Promise<Observed[]> {
  const counters = new Int32Array(new SharedArrayBuffer(8));
  counters[1] = 2;
  const workers = [0, 1].map((seed) => {
    const workerData: Assignment = { role, handle: store.share(), subject, seed, rounds, counters };
    return new Worker(new URL('./worker.js', import.meta.url), { workerData });
  });
  try {
    const [first, second] = await Promise.all(workers.map((worker) => once(worker, 'message')));
    return [...first[0], ...second[0]];
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

/**
 * Random concurrent transactions on tiny pages, so that pages split and merge under held locks. Replayed serially in
 * commit order on a linear scan, they must give every result that they saw.
 */
export function describeSerializability(
  subject: Subject,
  openShared: (pageSize: number) => Store | Promise<Store> = (pageSize) => createStore({ pageSize, shared: true }),
): void {
  const pageSize = subject.pageSize ?? 512;

  describe(`${labelOf(subject)} is serializable`, () => {
    it('under a seeded scheduler, from empty and from full', async () => {
      for (let seed = 0; seed < Math.max(2, scaled(subject, 4)); seed++) {
        const store = createStore({ pageSize });
        await interleave(await populate(subject, store, seed, seed % 2 ? ID_RANGE : 0), 25);
        assert.ok(store.stats().lockWaits > 0);
      }
    });

    it('only because of its locks', async () => {
      const store = createStore({ pageSize });
      const setting = await populate(subject, store, 1, ID_RANGE);
      Object.assign(catalogueOf(store).engine.locks ?? {}, { acquire: () => undefined });
      await assert.rejects(interleave(setting, 25), assert.AssertionError);
    });

    it('on worker threads', async () => {
      const { store, index, scan } = await populate(subject, await openShared(pageSize), 7, ID_RANGE / 2);
      replay(scan, await inWorkers(subject, store, 'transact', scaled(subject, 100)));
      assertSameContents(index, scan);
      await store.close();
    });

    it('in plain calls on worker threads, which never see an entry twice or miss one', async () => {
      const { store, index } = await populate(subject, await openShared(pageSize), 8, ID_RANGE);
      await inWorkers(subject, store, 'move', scaled(subject, 5000));
      assert.equal(index.size, ID_RANGE);
      store.check();
      await store.close();
    });
  });
}
