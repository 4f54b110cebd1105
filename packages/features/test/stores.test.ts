import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setImmediate } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { attachStore, createStore } from '@quoin/core';
import { openStore } from '@quoin/core/node';
import { FeatureIndex } from '@quoin/features';
import { readShape } from '@quoin/geometry/internal';
import { afterAll, describe, expect, it } from 'vitest';
import { feature, idsOf, LONG, point, polygon, ring, Shapes, square } from './shapes.js';

const folder = mkdtempSync(join(tmpdir(), 'quoin-features-'));
afterAll(() => rmSync(folder, { recursive: true }));

const PROGRAM = fileURLToPath(new URL('./worker.mjs', import.meta.url));
const OPTIONS = { space: 'planar', ids: 'string' };

/** Makes one random write to an index or its view, and to a Map. */
function write(target, model, shapes) {
  const fresh = () => [
    `#${shapes.below(60)}`,
    feature(shapes.below(9) ? shapes.geometry() : null, { n: shapes.below(1e6) }),
  ];
  const [id, value] = fresh();
  const dice = shapes.below(100);
  if (dice < 60) return model.set(id, value) && target.set(id, value);
  if (dice < 92) return [model.delete(id), target.delete(id)][1];
  if (dice < 94) return [model.clear(), target.clear()][1];
  const batch = new Map(Array.from({ length: 20 }, fresh));
  const ids = new Map([...batch].map(([key, one]) => [one, key]));
  for (const entry of batch) model.set(...entry);
  return target.load(batch.values(), { id: (one) => ids.get(one) });
}

function expectSame(index, model, shapes) {
  expect(new Map(index)).toEqual(model);
  const box = shapes.box();
  const meeting = [...model]
    .filter(
      ([, { geometry }]) => geometry && readShape(geometry, { geographic: false }, '').meetsBox(Float64Array.from(box)),
    )
    .map(([id, { properties }]) => [id, properties]);
  expect(new Map(index.search(box).map(({ id, properties }) => [id, properties]))).toEqual(new Map(meeting));
  index.search([0, 0, 40, 40]);
  index.check();
}

describe.each(
  Object.entries({
    memory: () => createStore({ pageSize: 512 }),
    shared: () => createStore({ pageSize: 512, shared: true }),
    file: () => openStore(join(folder, 'mixed'), { pageSize: 512, cacheBytes: 1 }),
  }),
)('in a %s store', (_, open) => {
  it('equals a Map through writes, commits and rollbacks', async () => {
    const store = await open();
    const [index, shapes] = [new FeatureIndex({ ...OPTIONS, store }), new Shapes(11)];
    let model = new Map();
    for (let round = 0; round < (LONG ? 300 : 4); round++) {
      for (let i = 0; i < 8; i++) write(index, model, shapes);
      const draft = new Map(model);
      const outcome = store.transaction(async (tx) => {
        for (let i = 0; i < 8; i++) await write(index.in(tx), draft, shapes);
        expect((await index.in(tx).search([0, 0, 40, 40])).length).toBe(
          [...draft.values()].filter((one) => one.geometry).length,
        );
        if (round % 2) throw new Error('undone');
      });
      if (round % 2) await expect(outcome).rejects.toThrow('undone');
      else model = await outcome.then(() => draft);
      expectSame(index, model, shapes);
    }
    store.check();
    expect([store.drop('FeatureIndex'), store.check()]).toEqual([true, undefined]);
    await store.close();
  });
});

it('recovers from its log, without an unfinished transaction', async () => {
  const [model, shapes] = [new Map(), new Shapes(12)];
  for (let life = 0; life < (LONG ? 30 : 2); life++) {
    const store = await openStore(join(folder, `life ${life}`), { pageSize: 512 });
    const index = new FeatureIndex({ ...OPTIONS, store });
    expectSame(index, model, shapes);
    for (let step = 0; step < 30; step++) {
      write(index, model, shapes);
      if (step === 10 && life % 2) await store.checkpoint();
    }
    const unfinished = store.transaction(async (tx) => {
      for (let step = 0; step < 10; step++) await write(index.in(tx), new Map(), shapes);
      await store.flush();
      // The files as a crash at this moment would leave them.
      const filter = (file) => !/\.sock$|lock/.test(file.slice(folder.length));
      cpSync(join(folder, `life ${life}`), join(folder, `life ${life + 1}`), { recursive: true, filter });
      throw new Error('crashed');
    });
    await expect(unfinished).rejects.toThrow('crashed');
    await store.close();
  }
});

it('gives back the room of deleted features, and opens read-only', async () => {
  const path = join(folder, 'compacted');
  const store = await openStore(path);
  const index = new FeatureIndex({ store }).load(
    Array.from({ length: 2000 }, (_, n) => feature(point(n / 20, 0), { n })),
  );
  for (let n = 0; n < 2000; n++) if (n % 100 !== 0) index.delete(n);
  const [before, hits] = [index.stats().pages, index.nearest([0, 0], { k: 30 })];
  await store.compact();
  expect(index.stats().pages).toBeLessThan(before / 3);
  expect(index.nearest([0, 0], { k: 30 })).toEqual(hits);
  await store.close();
  const reader = await openStore(path, { readOnly: true });
  const reopened = new FeatureIndex({ store: reader });
  expect([reopened.nearest([0, 0], { k: 99 }), FeatureIndex.from(reopened.toBuffer()).size]).toEqual([hits, 20]);
  expect(() => reopened.load([point(0, 0)])).toThrow(expect.objectContaining({ code: 'QUOIN_INVALID_STATE' }));
  reader.check();
  await reader.close();
});

it('keeps every acknowledged load whole, though the process is killed', async () => {
  const path = join(folder, 'killed');
  let acknowledged = 0;
  for (let life = 0; life < (LONG ? 12 : 1); life++) {
    const child = spawn(process.execPath, [PROGRAM, path], { stdio: ['ignore', 'pipe', 'inherit'] });
    const closed = once(child, 'close');
    let left = 10 + 17 * life;
    for await (const line of createInterface({ input: child.stdout })) {
      acknowledged = Number(line);
      if (--left === 0) child.kill('SIGKILL');
    }
    expect((await closed)[1]).toBe('SIGKILL');
  }
  const store = await openStore(path);
  const index = new FeatureIndex({ store });
  expect([index.size >= acknowledged, index.size % 3, index.count([0, 60, 180, 61])]).toEqual([true, 0, index.size]);
  expect(idsOf(index.at([7.2, 60.2])).slice(0, 3)).toEqual([21, 22, 23]);
  store.check();
  await store.close();
});

it('never answers from what one handle has cached of a feature that another has replaced', async () => {
  const store = createStore({ shared: true });
  const guest = attachStore(store.share());
  const [writer, reader] = [store, guest].map((one) => new FeatureIndex({ store: one }));
  for (const n of [1, 2, 3]) {
    if (n === 3) writer.clear();
    writer.set(0, feature(polygon(ring(0, 0, 9, 0, 0, 9, n, n)), { n }));
    expect([reader.at([n, n]), reader.at([n - 0.5, n - 0.25])]).toEqual([[{ id: 0, properties: { n } }], []]);
  }
  await guest.close();
  await store.close();
});

it('is written, cleared and read by two threads at once', async () => {
  const store = createStore({ shared: true, pageSize: 512 });
  const index = new FeatureIndex({ store });
  const work = (seed) =>
    once(new Worker(PROGRAM, { workerData: { handle: store.share(), seed, rounds: LONG ? 9000 : 150 } }), 'exit');
  expect(await Promise.all([3, 5].map(work))).toEqual([[0], [0]]);
  expect(index.count([0, 60, 180, 61])).toBe(index.size);
  store.check();
  await store.close();
});

describe('a transaction', () => {
  const triangle = polygon(ring(0, 0, 4, 0, 0, 4));
  const other = new FeatureIndex().load([triangle]);

  it.each([
    ['at', (view) => view.at([1, 1])],
    ['search', (view) => view.search(triangle)],
    ['count', (view) => view.count([0, 0, 2, 2])],
    ['within', (view) => view.within([2, 2], 200_000)],
    ['nearest', (view) => view.nearest([2, 2])],
    ['extent', (view) => view.extent()],
    ['join', (view) => view.join(other).next()],
  ])('sees no phantom after %s', async (_, ask) => {
    const store = createStore();
    const index = new FeatureIndex({ store }).load([point(9, 9)]);
    let writer = Promise.resolve();
    await store.transaction(async (tx) => {
      const before = await ask(index.in(tx));
      const islands = {
        type: 'MultiPoint',
        coordinates: [
          [-80, -80],
          [1, 1],
        ],
      };
      writer = store.transaction((second) => index.in(second).set(5, islands));
      await setImmediate();
      expect(await ask(index.in(tx))).toEqual(before);
    });
    await writer;
    expect(idsOf(index.at([1, 1]))).toEqual([5]);
  });

  it('lets others write between the far parts of what it reads, and keeps them from its features', async () => {
    const store = createStore();
    const islands = { type: 'MultiPolygon', coordinates: [[square(0, 0, 1, 1)], [square(80, 80, 81, 81)]] };
    const index = new FeatureIndex({ store }).load([islands]);
    await store.transaction(async (tx) => {
      await index.in(tx).search(islands);
      index.set(1, point(40, 40));
      expect(() => index.set(0, point(40, 40))).toThrow(expect.objectContaining({ code: 'QUOIN_BUSY' }));
    });
  });

  it('numbers the loads of two transactions apart, and copies their features when they are made', async () => {
    const store = createStore();
    const index = new FeatureIndex({ store });
    const load = (x) =>
      store.transaction(async (tx) => {
        const features = [point(x, 0), point(x, 1)];
        const loaded = index.in(tx).load(features.values());
        features[0].coordinates[0] = 99;
        await loaded;
        await setImmediate();
      });
    await Promise.all([1, 2].map(load));
    expect([1, 2].map((x) => idsOf(index.search([x, 0, x, 1])))).toEqual([
      [0, 1],
      [2, 3],
    ]);
  });

  it('is not seen by a plain read of its own thread until it commits', async () => {
    const store = createStore();
    const index = new FeatureIndex({ store }).set(0, feature(triangle, { version: 1 }));
    for (let i = 0; i < 40; i++) index.at([3, 3]);
    await store.transaction(async (tx) => {
      await index.in(tx).set(0, feature(polygon(square(0, 0, 4, 4)), { version: 2 }));
      for (let i = 0; i < 40; i++) {
        expect(await index.in(tx).at([3, 3])).toEqual([{ id: 0, properties: { version: 2 } }]);
        expect([index.at([3, 3]), index.at([1, 1])]).toEqual([[], [{ id: 0, properties: { version: 1 } }]]);
      }
    });
    expect(index.at([3, 3])).toHaveLength(1);
  });
});
