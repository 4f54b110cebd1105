import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { attachStore, createStore } from '@quoin/core';
import { openStore } from '@quoin/core/node';
import { Tracker } from '@quoin/moving';
import { afterAll, describe, expect, it } from 'vitest';
import { assertSamePast, FixList, Journey, perform } from './fix-list.js';
import { coded, ROUNDS } from './script.js';

const folder = mkdtempSync(join(tmpdir(), 'quoin-history-'));
afterAll(() => rmSync(folder, { recursive: true }));

const EVERYWHERE = [-Infinity, -Infinity, Infinity, Infinity];
const range = (length) => Array.from({ length }, (_, i) => i);
const timesOf = (track) => track.map(({ time }) => time);

function open(options = {}) {
  const store = createStore({ pageSize: 512 });
  const tracker = new Tracker({ history: true, ...options, store });
  return { store, tracker, history: tracker.history };
}

/** Moves objects along the x axis, at x = time. */
function drive(tracker, ids, from, to) {
  for (let time = from; time < to; time++)
    tracker.moveAll(
      ids,
      ids.flatMap((id) => [time, id]),
      time,
    );
}

describe('a track', () => {
  it('gives back every coordinate and time exactly, and finds each by a box of no size', () => {
    const { store, tracker, history } = open();
    const values = [
      0,
      -0,
      1e150,
      -1e150,
      1e-300,
      5e-324,
      53.4012345,
      0.1 + 0.2,
      1 + 2 ** -52,
      -214.7483648,
      214.7483648,
    ];
    const times = [-1e300, -0.5, 1e-300, 0.1, 1, 2 ** 31, 2 ** 31 + 1, 2 ** 33, 1.7e12 + 0.25, 2 ** 53, 1e300];
    const tracks = values.map((x) => times.map((time, i) => ({ time, point: [x, i === 5 ? x : 1] })));
    for (const [id, track] of tracks.entries()) for (const { point, time } of track) tracker.move(id, point, time);
    for (const [id, track] of tracks.entries()) {
      expect(history.track(id)).toEqual(track);
      const alike = range(values.length).filter((other) => values[other] === values[id]);
      for (const { point, time } of track) {
        expect([history.searchAt(point, time), history.searchDuring(point, time, time)]).toEqual([alike, alike]);
      }
    }
    store.check();
  });

  it('keeps awkward ids apart, and is not changed through what it was given or gave', () => {
    const { tracker, history } = open({ ids: 'string' });
    const ids = ['', '__proto__', 'x'.repeat(1000), 'автобус'];
    const point = [0, 0];
    for (const [i, id] of ids.entries()) tracker.move(id, point.fill(i), 1);
    history.track('')[0].point.fill(9);
    expect(ids.map((id) => history.positionAt(id, 1))).toEqual(range(4).map((i) => [i, i]));
    expect(history.searchAt(EVERYWHERE, 1)).toEqual(ids);
    expect([history.track('nobody'), history.positionAt('nobody', 1), history.forget('nobody')]).toEqual([
      [],
      undefined,
      false,
    ]);
  });

  it('takes about as much room backwards or shuffled as in order', () => {
    const pages = [(i) => i, (i) => -i, (i) => (i * 1237) % 3000].map((timeOf) => {
      const { store, tracker, history } = open();
      for (const i of range(3000)) tracker.move(1, [i, 0], timeOf(i));
      expect(timesOf(history.track(1))).toEqual(
        range(3000)
          .map(timeOf)
          .sort((a, b) => a - b),
      );
      store.check();
      return store.stats().pages;
    });
    expect(Math.max(...pages)).toBeLessThan(2 * pages[0]);
  });

  it('is interpolated the short way across the antimeridian, but not across an absence', () => {
    const { tracker, history } = open({ space: 'geographic' });
    const at = (time) => history.positionAt(1, time, { interpolate: true });
    tracker.moveAll([1, 1], [178, 0, -178, 8], [0, 40]);
    expect([at(-1), at(10), at(30), at(40), at(99)]).toEqual([undefined, [179, 2], [-179, 6], [-178, 8], [-178, 8]]);
    tracker.expire(50);
    tracker.remove(1);
    tracker.move(1, [0, 0], 60);
    expect([at(49), at(50), at(59), at(60)]).toEqual([[-178, 8], undefined, undefined, [0, 0]]);
  });

  it('has a gap where its object had expired, until late fixes fill it', () => {
    const { tracker, history } = open({ ttl: 10 });
    tracker.moveAll([1, 1], [0, 0, 9, 9], [0, 100]);
    expect([10, 10.5].map((time) => history.searchAt(EVERYWHERE, time))).toEqual([[1], []]);
    tracker.move(1, [1, 1], 8);
    expect([18, 19].map((time) => history.positionAt(1, time))).toEqual([[1, 1], undefined]);
  });

  it('keeps the gap of an object that a short ttl expired, though the ttl was raised again at once', () => {
    const { store, tracker, history } = open();
    tracker.moveAll([1, 2], [1, 1, 2, 2], [0, 100]);
    for (const ttl of [10, Infinity]) tracker.configure({ ttl });
    tracker.move(1, [3, 3], 200);
    expect([99, 100, 199, 200].map((time) => history.searchAt(EVERYWHERE, time))).toEqual([[1], [2], [2], [1, 2]]);
    store.check();
  });

  it('is interpolated between the least time and the greatest', () => {
    const { tracker, history } = open();
    tracker.moveAll([1, 1], [0, 0, 4, 8], [-Number.MAX_VALUE, Number.MAX_VALUE]);
    expect(history.positionAt(1, 0, { interpolate: true })).toEqual([2, 4]);
  });

  it('has the late fixes of a batch, and none that a filter ignores', async () => {
    const { tracker, history } = open({ ignoreZero: true, maxAccuracy: 10, maxAhead: 1000, maxSpeed: 1000 });
    const fixes = [
      { point: [1, 1], time: 5000 },
      { point: [0, 0], time: 6000 },
      { point: [2, 2], time: 7000, accuracy: 50 },
      { point: [2, 2], time: Date.now() + 1e9 },
      { point: [1e9, 2], time: 8000 },
      { point: [3, 3], time: 1000 },
      { point: [0, 0], time: 2000 },
    ];
    await tracker.submit({ source: 1, seq: 1, fixes: fixes.map((fix) => ({ id: 1, ...fix })) });
    expect(timesOf(history.track(1))).toEqual([1000, 5000]);
  });

  it('loses what rewind takes back', () => {
    const { store, tracker, history } = open({ history: { retain: 1000 } });
    drive(tracker, [1, 2, 3], 0, 100);
    tracker.moveAll([1, 4], [0, 0, 0, 0], 1e15);
    tracker.remove(3);
    drive(tracker, [2], 100, 200);
    expect(() => history.track(2, 0)).toThrow(coded('QUOIN_HISTORY_TRIMMED'));
    tracker.rewind(200);
    expect([1, 2, 3, 4].map((id) => timesOf(history.track(id, 0)))).toEqual([100, 200, 100, 0].map(range));
    expect([199, 200].map((time) => history.searchAt(EVERYWHERE, time))).toEqual([[1, 2, 3], [2]]);
    store.check();
  });
});

describe('retention', () => {
  it('refuses a query that starts before the horizon, and finds what has been parked since before it', () => {
    const { tracker, history } = open({ history: { retain: 100 } });
    drive(tracker, [1, 2], 0, 50);
    drive(tracker, [1], 50, 1001);
    tracker.move(2, [7, 7], 1000);
    tracker.expire(1000);
    for (const early of [
      () => history.track(1, 899),
      () => history.track(1, undefined, 899),
      () => history.positionAt(1, 899),
      () => history.searchAt(EVERYWHERE, 899),
      () => history.searchDuring(EVERYWHERE, -Infinity, 950),
    ])
      expect(early).toThrow(coded('QUOIN_HISTORY_TRIMMED'));
    expect(history.track(1)).toHaveLength(101);
    expect(history.searchAt([49, 2], 900)).toEqual([2]);
    tracker.configure({ history: true });
    expect(() => history.track(1, 800)).toThrow(coded('QUOIN_HISTORY_TRIMMED'));
  });

  it('gives no fix from before the horizon, though it is still stored, nor does it in a transaction', async () => {
    const { store, tracker, history } = open({ history: { retain: 100 } });
    drive(tracker, [1], 0, 5);
    await store.transaction(async (tx) => {
      const view = tracker.in(tx);
      await view.move(2, [0, 0], 103);
      expect(timesOf(await view.history.track(1))).toEqual([3, 4]);
      await expect(view.history.positionAt(1, 2)).rejects.toThrow(coded('QUOIN_HISTORY_TRIMMED'));
    });
    tracker.expire(1000);
    expect([history.track(1), history.searchDuring(EVERYWHERE)]).toEqual([[], []]);
    expect(history.positionAt(1, 900)).toEqual([4, 1]);
  });

  it('has all its past again when a shorter retain is rolled back', async () => {
    const { store, tracker, history } = open();
    drive(tracker, [1], 0, 200);
    const abandoned = store.transaction(async (tx) => {
      await tracker.in(tx).configure({ history: { retain: 10 } });
      for (const time of range(50)) await tracker.in(tx).move(1, [0, 0], 200 + time);
      throw new Error('abandoned');
    });
    await expect(abandoned).rejects.toThrow('abandoned');
    expect(timesOf(history.track(1, 0))).toEqual(range(200));
    store.check();
  });

  it.each([
    ['the same objects report', {}, () => range(20)],
    ['objects come and expire', { ttl: 5, ids: 'string' }, (time) => range(20).map((i) => `${i} ${(time + i) >> 4}`)],
    ['each object reports once', { ttl: 5 }, (time) => range(5).map((i) => 2 ** 40 + 5 * time + i)],
  ])('stops a store growing while %s', (_, options, idsAt) => {
    const { store, tracker } = open({ ...options, history: { retain: 100 } });
    const most = [0, 0, 0];
    for (const time of range(1200)) {
      tracker.moveAll(
        idsAt(time),
        idsAt(time).flatMap((_, i) => [time % 50, i]),
        time,
      );
      most[Math.floor(time / 400)] = Math.max(most[Math.floor(time / 400)], store.stats().pages);
    }
    expect(most[2]).toBeLessThan(1.1 * most[1]);
    store.check();
  });

  it('frees all that is due at expire, and brings no removed object back by an ancient fix', () => {
    const { store, tracker, history } = open({ history: { retain: 100 } });
    drive(tracker, range(20), 0, 100);
    const full = store.stats().pages;
    for (const id of range(20)) tracker.remove(id);
    tracker.expire(1000);
    expect(store.stats().pages).toBeLessThan(full / 5);
    tracker.moveAll([1, 1], [0, 0, 0, 0], [1000, 50]);
    expect(history.searchAt(EVERYWHERE, 950)).toEqual([]);
  });

  it.each(['itself', 'a plain write'])(
    'loses nothing that a transaction needs to roll back, freed by %s',
    async (by) => {
      const { store, tracker, history } = open({ history: { retain: 100 } });
      drive(tracker, [1], 0, 9);
      tracker.move(1, [0, 0], 1e4);
      const abandoned = store.transaction(async (tx) => {
        // These end the reach of the fixes before them, which could then be freed.
        for (const time of range(30)) await tracker.in(tx).move(1, [0, 0], 10 + time);
        if (by === 'itself') await tracker.in(tx).move(1, [0, 0], 1e4 - 1);
        else drive(tracker, [2], 1e4, 1e4 + 30);
        throw new Error('abandoned');
      });
      await expect(abandoned).rejects.toThrow('abandoned');
      expect(history.positionAt(1, 1e4 - 1)).toEqual([8, 1]);
      store.check();
    },
  );
});

describe('the option', () => {
  it('starts from the present positions, is seen by every handle, and erases all when it is turned off', async () => {
    const store = createStore({ shared: true, pageSize: 512, maxBytes: 1 << 24 });
    const tracker = new Tracker({ store, ttl: 1000 });
    const attached = attachStore(store.share());
    const other = new Tracker({ store: attached });
    drive(other, [1, 2], 0, 10);
    const { pages } = store.stats();
    expect(() => other.history.track(1)).toThrow(coded('QUOIN_INVALID_STATE'));
    tracker.configure({ history: true });
    drive(other, [1], 10, 300);
    expect(timesOf(tracker.history.track(1))).toEqual(range(300).slice(9));
    expect([1009, 1010].map((time) => other.history.searchAt(EVERYWHERE, time))).toEqual([[1, 2], [1]]);
    other.configure({ history: false });
    expect(() => tracker.history.searchAt(EVERYWHERE, 5)).toThrow(coded('QUOIN_INVALID_STATE'));
    expect(store.stats().pages).toBeLessThan(pages + 5);
    tracker.configure({ history: {} });
    expect(timesOf(other.history.track(1))).toEqual([299]);
    store.check();
    await attached.close();
    await store.close();
  });

  it('refuses bad options and arguments', () => {
    const { tracker, history } = open();
    for (const bad of [
      ...[1, 'yes', null, [], { retain: -1 }, { retain: Number.NaN }, { retain: '1' }, { keep: 1 }].flatMap((value) => [
        () => new Tracker({ history: value }),
        () => tracker.configure({ history: value }),
      ]),
      () => history.track('1'),
      () => history.track(1, Number.NaN),
      () => history.track(1, 0, new Date()),
      () => history.track(1, 2, 1),
      () => history.positionAt(1),
      () => history.positionAt(1, 0, { interpolate: 1 }),
      () => history.searchAt([5, 0, 2, 1], 0),
      () => history.searchAt(EVERYWHERE, null),
      () => history.searchDuring([0, 0, Number.NaN, 1], 0, 1),
      () => history.forget(-1),
    ])
      expect(bad).toThrow(coded('QUOIN_INVALID_ARGUMENT'));
  });
});

describe('in a store', () => {
  it('is unchanged by a batch that the store has no room for', () => {
    const store = createStore({ pageSize: 512, maxBytes: 1 << 17 });
    const tracker = new Tracker({ store, history: true });
    drive(tracker, [1], 0, 50);
    for (const step of [1, -1]) {
      const times = range(9000).map((i) => 20 + step * i);
      expect(() =>
        tracker.moveAll(
          times.map(() => 1),
          times.flatMap((time) => [time, 0]),
          times,
        ),
      ).toThrow(coded('QUOIN_FULL'));
      expect(tracker.history.track(1)).toEqual(range(50).map((time) => ({ time, point: [time, 1] })));
    }
    store.check();
  });

  it('lets every object be removed from a store that is full', () => {
    const store = createStore({ shared: true, pageSize: 512, maxBytes: 1 << 21 });
    const tracker = new Tracker({ store, history: true });
    // Each object fills a cell with numbers that have no short form.
    const times = range(9).map((i) => i * Math.PI);
    const points = [...times, ...times];
    let count = 0;
    expect(() => {
      for (; ; count++) tracker.moveAll(Array(times.length).fill(count), points, times);
    }).toThrow(coded('QUOIN_FULL'));
    for (const i of range(count)) tracker.remove((i * 7919) % count);
    expect([0, 30].map((time) => tracker.history.searchAt(EVERYWHERE, time).length)).toEqual([count, 0]);
    store.check();
  });

  it('lasts through compact, backup and readOnly, gives room back, and goes with its tracker', async () => {
    const options = { ids: 'string', space: 'geographic', history: true };
    const [path, copy] = ['kept', 'copy'].map((name) => join(folder, name));
    const store = await openStore(path, { pageSize: 512 });
    const tracker = new Tracker({ ...options, store });
    const [list, journey] = [new FixList(options), new Journey(1, options)];
    for (const call of range(300).map(() => journey.call())) for (const one of [tracker, list]) perform(one, call);
    for (const time of range(20_000)) tracker.move('busy', [Math.PI, 0], time - 20_000);
    await store.checkpoint();
    const { size } = statSync(join(path, 'quoin.pages'));
    expect(tracker.history.forget('busy')).toBe(true);
    await store.compact();
    expect(statSync(join(path, 'quoin.pages')).size).toBeLessThan(size / 3);
    assertSamePast(tracker, list, journey, 50);
    await store.backup(copy);
    await store.drop('Tracker');
    expect(() => tracker.history.track('bus 1')).toThrow(coded('QUOIN_INVALID_STATE'));
    // Only the allocator's maps stay, one for about a hundred pages.
    expect(store.stats().pages).toBeLessThan(size / 512 / 50);
    await store.close();

    const reader = await openStore(copy, { readOnly: true });
    const again = new Tracker({ store: reader });
    assertSamePast(again, list, journey, 50);
    expect(() => again.history.forget('bus 1')).toThrow(coded('QUOIN_INVALID_STATE'));
    reader.check();
    await reader.close();
  });

  const WRITER = new URL('./history-writer.mjs', import.meta.url);

  /** The track that the writer's first steps make. */
  const trackAfter = (steps) =>
    range(steps + 1)
      .filter((time) => time !== steps - (steps % 8))
      .map((time) => ({ time, point: [time, 1] }));

  it('shows another thread only whole, committed batches', async () => {
    const store = createStore({ shared: true, pageSize: 512, maxBytes: 1 << 26 });
    const { history } = new Tracker({ store, history: true });
    const last = 200 * ROUNDS;
    const fleets = [range(6), range(12).slice(6)];
    let running = fleets.length;
    const ended = fleets.map((ids) =>
      once(new Worker(WRITER, { workerData: { handle: store.share(), ids, first: 0, last } }), 'exit').finally(
        () => running--,
      ),
    );
    for (; running > 0; await setTimeout(2)) {
      const track = history.track(0);
      expect(track).toEqual(trackAfter(track.length));
      expect(history.searchDuring([0, -1, last, 1], track.length).length % 6).toBe(0);
      expect(history.searchDuring([0, -1, last, -1])).toEqual([]);
    }
    await Promise.all(ended);
    for (const id of range(12)) expect(history.track(id)).toEqual(trackAfter(last));
    store.check();
    await store.close();
  });

  it('has every acknowledged batch, whole and with its move, though the process is killed again and again', async () => {
    const path = join(folder, 'killed');
    const ids = ['a', 'b', 'c'];
    const created = await openStore(path, { pageSize: 512 });
    new Tracker({ store: created, ids: 'string', history: true });
    await created.close();
    for (let life = 0, first = 0; life < 3 * ROUNDS; life++) {
      const job = JSON.stringify({ path, ids, first });
      const child = spawn(process.execPath, [fileURLToPath(WRITER), job], { stdio: ['ignore', 'pipe', 'inherit'] });
      const closed = once(child, 'close');
      let acknowledged = first;
      for await (const line of createInterface({ input: child.stdout })) {
        acknowledged = Number(line) + 1;
        if (acknowledged === first + 30 + ((life * 17) % 40)) child.kill('SIGKILL');
      }
      expect((await closed)[1]).toBe('SIGKILL');
      const store = await openStore(path);
      const { history, objects } = new Tracker({ store });
      first = history.track('a').length;
      expect([acknowledged, acknowledged + 1]).toContain(first);
      for (const id of ids) {
        expect(history.track(id)).toEqual(trackAfter(first));
        expect(history.positionAt(id, 1e9)).toEqual(objects.get(id));
      }
      store.check();
      await store.close();
    }
  });
});
