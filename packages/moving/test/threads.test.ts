import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { sorted } from '@quoin/conformance';
import { createStore } from '@quoin/core';
import { generatePoints, generateWindows, sequentialIds } from '@quoin/datasets';
import { Dime, Tracker } from '@quoin/moving';
import { SearchPool } from '@quoin/moving/node';
import { describe, expect, it } from 'vitest';
import { coded, ROUNDS } from './script.js';

const bounds = [0, 0, 100, 100];
const sharedStore = () => createStore({ shared: true, pageSize: 512, maxBytes: 1 << 26 });

const start = (store, job) =>
  new Worker(new URL('./fleet-thread.mjs', import.meta.url), {
    workerData: { handle: store.share(), seed: 1, ...job },
  });

describe('a tracker that threads share', () => {
  it('logs events with no gap, which alternate and add up to the true members', async () => {
    const store = sharedStore();
    const tracker = new Tracker({ store, bounds, index: 'dime' });
    tracker.setFence(0, { follow: 0, radius: 15 });
    const heard = [];
    const listening = (async () => {
      for await (const event of tracker.subscribe()) heard.push(event);
    })();
    await Promise.all([1, 2].map((seed) => once(start(store, { role: 'write', seed, rounds: 150 * ROUNDS }), 'exit')));
    while (heard.length < tracker.lastSeq) await setTimeout(5);
    expect(heard).toEqual(await tracker.events({ after: 0 }));
    expect(heard.length).toBeGreaterThan(1000);

    const inside = new Set();
    for (const { type, object, fence } of heard) {
      expect(inside.delete(`${object} in ${fence}`)).toBe(type === 'exit');
      if (type === 'enter') inside.add(`${object} in ${fence}`);
    }
    const truth = tracker.fenceIds().flatMap((fence) => {
      const { center = tracker.objects.get(0), radius, follow } = tracker.getFence(fence).shape;
      const near = [...tracker.objects].filter(
        ([, [x, y]]) => (x - center[0]) ** 2 + (y - center[1]) ** 2 <= radius ** 2,
      );
      return near.filter(([id]) => id !== follow).map(([id]) => `${id} in ${fence}`);
    });
    expect(inside).toEqual(new Set(truth));
    store.check();
    await store.close();
    await listening;
  });

  it('loses no field and no count, and has the members that fields and timers give', async () => {
    const store = sharedStore();
    const tracker = new Tracker({ store, bounds });
    const rounds = 300 * ROUNDS;
    tracker.setFence(1, { box: [0, 0, 25, 40] }, { where: { status: 'free' }, dwell: 2, exitDelay: 2, timers: true });
    await Promise.all([1, 2].map((seed) => once(start(store, { role: 'describe', seed, rounds }), 'exit')));
    tracker.expire(Date.now() + 1000);
    const objects = [...tracker.objects].map(([id, [x]]) => ({ id, x, ...tracker.fieldsOf(id) }));
    for (const name of ['by 1', 'by 2']) expect(objects.reduce((sum, one) => sum + one[name], 0)).toBe(rounds);
    expect(tracker.stats().ignored.older).toBe(2 * rounds);
    const free = objects.filter(({ x, status }) => x <= 25 && status === 'free');
    expect(tracker.members(1)).toEqual(sorted(free.map(({ id }) => id)));
    store.check();
    await store.close();
  });

  it('keeps a subscribing worker alive until its events come', async () => {
    const store = sharedStore();
    const tracker = new Tracker({ store, bounds });
    tracker.setFence(9, { box: bounds });
    const worker = start(store, { role: 'listen', rounds: 2 });
    await once(worker, 'message');
    await setTimeout(100);
    const events = tracker.moveAll([1, 2], [1, 1, 2, 2]);
    expect(await Promise.race([once(worker, 'message'), once(worker, 'exit')])).toEqual([events]);
    await store.close();
  });
});

describe('a search pool', () => {
  it('answers as the index does, for one window and for a batch', async () => {
    const store = sharedStore();
    const dime = new Dime({ store, name: 'cars', space: 'geographic', ids: 'string', phaseLength: 450 });
    const points = generatePoints({ count: 5000, extent: 90 });
    for (let i = 0; i < 5000; i++) dime.set(`car ${(i * i) % 2003}`, [4 * points[2 * i] - 180, points[2 * i + 1]], i);
    expect(dime.stats().components).toBe(3);
    const pool = new SearchPool({ store, name: 'cars', workers: 2 });
    const windows = generateWindows({ count: 8, share: 0.1, bounds: [-180, 0, 180, 90] });
    const boxes = [[100, 0, -100, 90], ...Array.from({ length: 8 }, (_, i) => windows.subarray(4 * i, 4 * i + 4))];
    const expected = boxes.map((box) => sorted(dime.search(box)));
    expect((await pool.searchAll(boxes)).map(sorted)).toEqual(expected);
    expect(await pool.searchAll([])).toEqual([]);
    await expect(pool.search([0, 5, 1, 1])).rejects.toThrow(coded('QUOIN_INVALID_ARGUMENT'));
    const asked = Promise.all(boxes.map((box) => pool.search(box)));
    await pool.close();
    expect((await asked).map(sorted)).toEqual(expected);
    await expect(pool.search(boxes[0])).rejects.toThrow(coded('QUOIN_CLOSED'));
    await store.close();
  });

  it('finds each object exactly once while another thread moves them', async () => {
    const store = sharedStore();
    const ids = sequentialIds(300);
    new Dime({ store, bounds, phaseLength: 0 }).load(ids, generatePoints({ count: 300 }));
    const stop = new Int32Array(new SharedArrayBuffer(4));
    const worker = start(store, { role: 'churn', rounds: 300, stop });
    const pool = new SearchPool({ store, workers: 2 });
    await once(worker, 'message');
    try {
      for (let i = 0; i < 100 * ROUNDS; i++) expect(sorted(await pool.search(bounds)).join()).toBe(ids.join());
    } finally {
      Atomics.store(stop, 0, 1);
      await Promise.all([once(worker, 'exit'), pool.close()]);
      await store.close();
    }
  });

  it('needs a shared store that has the index', () => {
    const store = createStore();
    expect(() => new SearchPool({ store })).toThrow(/no Dime named/);
    new Dime({ store, bounds });
    expect(() => new SearchPool({ store })).toThrow(/shared: true/);
  });
});
