import { once } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { isLongRun } from '@quoin/conformance';
import { createStore } from '@quoin/core';
import { SFCTree } from '@quoin/sfc-tree';
import { collectionOf } from '@quoin/sfc-tree/experiments';
import { describe, expect, it } from 'vitest';
import { CURVE_NAMES } from '../dist/curves/names.js';
import { bounds, EVERYWHERE, smallTree } from './trees.js';

/** With order 3, this is the window of Dai's Figure 48. */
const WINDOW = [55, 40, 70, 70];

/** Runs `work` in a transaction that then stays open until `commit`. */
async function begin(store, work) {
  const state = { done: false, result: undefined as unknown, commit: async () => {} };
  let release = () => {};
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  const ended = store.transaction(async (tx) => {
    state.result = await work(tx);
    state.done = true;
    await released;
  });
  state.commit = async () => {
    release();
    await ended;
    await nextTurn();
  };
  await nextTurn();
  return state;
}

function lockedRanges(index, box) {
  const ranges: number[][] = [];
  collectionOf(index).contents.granules(Float64Array.from(box), false, { add: (one) => ranges.push(Array.from(one)) });
  return ranges;
}

describe('cell locks', () => {
  it('name the cells of a window, and the one cell of a point', () => {
    const { index } = smallTree({ order: 3 });
    expect(lockedRanges(index, WINDOW)).toEqual([
      [32, 35],
      [52, 53],
    ]);
    expect(lockedRanges(index, [55, 40, 55, 40])).toEqual([[53, 53]]);
  });

  it.each(CURVE_NAMES)('are one for the whole space and at most 16 for any window of the %s curve', (curve) => {
    const { index, dice } = smallTree({ curve, order: 26 });
    expect(lockedRanges(index, EVERYWHERE)).toEqual([[0, 2 ** 52 - 1]]);
    for (let round = 0; round < 50; round++) expect(lockedRanges(index, dice.window()).length).toBeLessThanOrEqual(16);
  });

  it('keep a writer out of an empty cell that was read, but not out of the next cell in the same leaf', async () => {
    const { store, index } = smallTree({ order: 3 });
    const reader = await begin(store, (tx) => index.in(tx).count(WINDOW));
    const inside = await begin(store, (tx) => index.in(tx).set(1, [74, 74]));
    const beside = await begin(store, (tx) => index.in(tx).set(2, [76, 74]));
    expect([reader.result, inside.done, beside.done]).toEqual([0, false, true]);
    await reader.commit();
    expect(inside.done).toBe(true);
    await Promise.all([inside.commit(), beside.commit()]);
  });

  it('are shared by readers, and queue a late reader behind a waiting writer', async () => {
    const { store, index } = smallTree({ order: 3 });
    const count = (tx) => index.in(tx).count(WINDOW);
    const readers = [await begin(store, count), await begin(store, count)];
    const writer = await begin(store, (tx) => index.in(tx).set(1, [60, 60]));
    const late = await begin(store, count);
    const done = () => [writer.done, late.done];
    expect(readers.map(({ result }) => result)).toEqual([0, 0]);
    await readers[0].commit();
    expect(done()).toEqual([false, false]);
    await readers[1].commit();
    expect(done()).toEqual([true, false]);
    await writer.commit();
    expect([late.result, store.stats().lockWaits]).toEqual([1, 2]);
    await late.commit();
  });

  it('cover both ends of a move, and outlive splits and merges of the leaves', async () => {
    const { store, index, set } = smallTree({ order: 3 });
    set(1, [10, 10]);
    const mover = await begin(store, (tx) => index.in(tx).set(1, [90, 90]));
    for (let id = 2; id < 500; id++) set(id, [30 + (id % 40), id / 5]);
    expect(index.stats().height).toBe(3);
    for (let id = 2; id < 450; id++) index.delete(id);
    const from = await begin(store, (tx) => index.in(tx).search([9, 9, 11, 11]));
    const to = await begin(store, (tx) => index.in(tx).search([89, 89, 91, 91]));
    expect([from.done, to.done]).toEqual([false, false]);
    await mover.commit();
    expect([from.result, to.result]).toEqual([[], [1]]);
    await Promise.all([from.commit(), to.commit()]);
  });

  it.each([{}, { curve: 'scan', order: 4, bitmap: true, extraCurves: ['z'] }, { order: 5, bitmap: true }])(
    'keep the count the same while workers move objects, with %o',
    async (options) => {
      const objects = 600;
      const store = createStore({ shared: true, pageSize: 512, maxBytes: 64 << 20 });
      const index = new SFCTree({ store, bounds, ...(options as object) });
      for (let id = 0; id < objects; id++) index.set(id, [id % 100, id / 6]);
      // The number of movers still at work, and of counters that have started.
      const progress = new Int32Array(new SharedArrayBuffer(8)).fill(2, 0, 1);
      const moves = isLongRun() ? 200_000 : 3000;
      const reports = await Promise.all(
        ['move', 'move', 'count', 'count'].map(async (job, seed) => {
          const workerData = { handle: store.share(), job, seed, objects, moves, progress };
          return (await once(new Worker(new URL('./fleet-worker.mjs', import.meta.url), { workerData }), 'message'))[0];
        }),
      );
      expect(reports).toEqual([moves, moves, [objects], [objects]]);
      index.check();
      await store.close();
    },
    600_000,
  );
});
