import { createStore } from '@quoin/core';
import { createRandom } from '@quoin/datasets';
import { Dime, Tracker } from '@quoin/moving';
import { describe, expect, it } from 'vitest';
import { inRings } from './model-geometry.js';
import { coded, told } from './script.js';

const bounds = [0, 0, 100, 100];
const INVALID = coded('QUOIN_INVALID_ARGUMENT');
const square = (w, s, e, n) => [w, e, e, w, w].map((x, i) => [x, i === 2 || i === 3 ? n : s]);

function withFence(shape, options?, settings: object = { bounds }) {
  const tracker = new Tracker(settings);
  tracker.setFence(9, shape, options);
  return tracker;
}

describe('a tracker', () => {
  it('reports enter for a first fix inside a fence, and one cross for a hop right over it', () => {
    const tracker = withFence({ box: [10, 10, 20, 20] }, { cross: true });
    expect(tracker.move(1, [10, 20], 5)).toEqual([
      { seq: 1, type: 'enter', object: 1, fence: 9, time: 5, cause: 'move' },
    ]);
    expect(told(tracker.moveAll([2, 2], [0, 15, 30, 15], [6, 7]))).toEqual(['2 cross 9']);
  });

  it('reports three events in order for a batch that goes in, out and in again', () => {
    const tracker = withFence({ center: [0, 0], radius: 5 });
    expect(told(tracker.moveAll([1, 1, 1], [3, 4, 3, 5, 0, 0]))).toEqual(['1 enter 9', '1 exit 9', '1 enter 9']);
  });

  it('lets an object that expires among 12,000 fences exit only those it was in', () => {
    const tracker = new Tracker({ bounds, ttl: 100 });
    for (let id = 0; id < 12_000; id++) tracker.setFence(id, { box: [id, 0, id + 1.5, 1] });
    tracker.move(1, [70.25, 0], 0);
    expect(tracker.move(2, [0, 50], 100)).toEqual([]);
    const events = tracker.move(2, [0, 50], 101);
    expect([told(events), events[0].cause]).toEqual([['1 exit 69', '1 exit 70'], 'expired']);
    expect(tracker.objects.has(1)).toBe(false);
  });

  it('holds back enter for the dwell, and exit within the margin', () => {
    const tracker = withFence({ box: [0, 0, 10, 10] }, { dwell: 60, margin: 2 });
    const xs = [5, 13, 5, 5, 5, 12, 5, 12.5];
    const times = [0, 30, 40, 99, 100, 110, 120, 130];
    const events = tracker.moveAll(
      xs.map(() => 1),
      xs.flatMap((x) => [x, 5]),
      times,
    );
    expect(events.map(({ type, time }) => [type, time])).toEqual([
      ['enter', 100],
      ['exit', 130],
    ]);
  });

  it('takes neither a future nor a late time of another object for the start of a dwell', () => {
    const ahead = new Tracker({ bounds });
    ahead.moveAll([1, 2], [5, 5, 50, 50], [0, 1e15]);
    ahead.setFence(9, { box: [0, 0, 10, 10] }, { dwell: 10 });
    expect([100, 109, 110].map((time) => told(ahead.move(1, [5, 5], time)))).toEqual([[], [], ['1 enter 9']]);

    const late = withFence({ follow: 2, radius: 5 }, { dwell: 500 });
    late.moveAll([1, 2], [5, 5, 5, 5], [1000, 1]);
    expect([1499, 1500].map((time) => told(late.move(1, [5, 5], time)))).toEqual([[], ['1 enter 9']]);
  });

  it('reports a hop across the antimeridian over a box that goes most of the way round', () => {
    const tracker = withFence({ box: [100, 0, 50, 1] }, { cross: true }, { space: 'geographic' });
    expect(told(tracker.moveAll([1, 1], [-170, 60, 20, -2]))).toEqual(['1 cross 9']);
    expect(tracker.moveAll([2, 2], [60, 5, 90, -5])).toEqual([]);
  });

  it('is rewound after a fix from the future, and then takes and expires correct fixes again', () => {
    const tracker = withFence({ box: [0, 0, 10, 10] }, {}, { bounds, ttl: 100 });
    tracker.moveAll([1, 2], [5, 5, 5, 5], [0, 1e15]);
    expect(tracker.move(1, [5, 5], 10)).toEqual([]);
    expect(() => tracker.rewind(Number.NaN)).toThrow(INVALID);
    expect(tracker.rewind(10)).toEqual([{ seq: 4, type: 'exit', object: 2, fence: 9, time: 10, cause: 'removed' }]);
    expect(told(tracker.move(1, [5, 5], 20))).toEqual(['1 enter 9']);
    expect([tracker.rewind(20), tracker.rewind(1e6), tracker.expire(120)]).toEqual([[], [], []]);
    expect(told(tracker.expire(121))).toEqual(['1 exit 9']);
  });

  it('stays rewound when a transaction that began before commits', async () => {
    const store = createStore();
    const tracker = withFence({ box: [0, 0, 10, 10] }, {}, { store, bounds });
    tracker.move(1, [5, 5], 3);
    tracker.expire(1e15);
    await store.transaction(async (tx) => {
      expect(await tracker.in(tx).objects.timeOf(1)).toBe(3);
      await tracker.in(tx).removeFence(8);
      tracker.rewind(7);
    });
    expect(tracker.remove(1)).toMatchObject([{ type: 'exit', time: 7 }]);
  });

  it('moves a following fence with its object, which is never a member', () => {
    const tracker = withFence({ follow: 1, radius: 5 });
    expect(tracker.move(2, [50, 50])).toEqual([]);
    expect(tracker.move(1, [50, 54])).toMatchObject([{ type: 'enter', object: 2, cause: 'fence' }]);
    expect(told(tracker.remove(1))).toEqual(['2 exit 9']);
  });

  it('takes a fence over the antimeridian in each spelling, and hops the short way round', () => {
    const shapes = [
      { box: [170, -5, -170, 5] },
      { center: [180, 0], radius: 1_000_000 },
      { type: 'Polygon', coordinates: [square(170, -5, 190, 5)] },
      { type: 'Polygon', coordinates: [square(-190, -5, -170, 5)] },
      { type: 'MultiPolygon', coordinates: [[square(170, -5, 180, 5)], [square(-180, -5, -170, 5)]] },
    ];
    for (const shape of shapes) {
      const tracker = withFence(shape, { cross: true }, { space: 'geographic' });
      tracker.moveAll([1, 2, 3, 4, 5], [178, 0, -178, 0, 180, 0, -180, 0, 0, 0]);
      expect(tracker.members(9)).toEqual([1, 2, 3, 4]);
      expect(told(tracker.moveAll([6, 6, 7, 7], [160, 0, -160, 0, 80, 0, -80, 0]))).toEqual(['6 cross 9']);
      expect(tracker.getFence(9)).toEqual({ shape, options: { cross: true, dwell: 0, margin: 0 } });
    }
  });

  it('takes fences over a pole, and fences with no extent or no limit', () => {
    const polar = withFence({ center: [0, 89], radius: 300_000 }, {}, { space: 'geographic' });
    expect(told(polar.move(1, [180, 89]))).toEqual(['1 enter 9']);
    for (const settings of [{ bounds }, { space: 'geographic' }]) {
      expect(withFence({ center: [3, 0], radius: 0 }, {}, settings).move(1, [3, 0])).toHaveLength(1);
      expect(withFence({ center: [3, 0], radius: Infinity }, {}, settings).move(1, [-177, -90])).toHaveLength(1);
      const sticky = withFence({ type: 'Polygon', coordinates: [square(0, 0, 1, 1)] }, { margin: Infinity }, settings);
      expect(told(sticky.moveAll([1, 1], [0, 0, -179, 80]))).toEqual(['1 enter 9']);
    }
  });

  it('agrees with a scan of every edge on a polygon of 10,000 vertices with a hole', () => {
    const random = createRandom(3);
    const ring = Array.from({ length: 10_000 }, (_, i) =>
      [Math.cos, Math.sin].map((axis) => Math.round(axis((i * Math.PI) / 5000) * (80_000 + 9000 * Math.sin(i / 9)))),
    );
    const coordinates = [[...ring, ring[0]], square(-30_000, -30_000, 30_000, 30_000)];
    const tracker = withFence({ type: 'Polygon', coordinates });
    const points = Array.from({ length: 120 }, (_, i) =>
      i % 2
        ? [ring[83 * i][0] + (i % 3) - 1, ring[83 * i][1]]
        : [0, 0].map(() => Math.round(180_000 * (random() - 0.5))),
    );
    tracker.moveAll([...points.keys()], points.flat());
    expect(tracker.members(9)).toEqual([...points.keys()].filter((id) => inRings(coordinates, points[id])));
  });

  it('tells a point on a slanted edge from its neighbouring double', () => {
    const corners = [-12, -12, 24, 24, 24, -12, -12, -12];
    const tracker = withFence({ type: 'Polygon', coordinates: [[0, 2, 4, 6].map((at) => corners.slice(at, at + 2))] });
    tracker.moveAll([1, 2], [0.5, 0.5, 0.5, 0.5 + 2 ** -53]);
    expect(tracker.members(9)).toEqual([1]);
  });

  it('reads as many pages for a move among 5,000 distant fences as among a few hundred, but for one level', () => {
    const [few, many] = [300, 5000].map((count) => {
      const store = createStore();
      const tracker = new Tracker({ store, bounds });
      for (let id = 0; id < count; id++) tracker.setFence(id, { box: [id, 0, id + 1, 1] });
      const tallies = Object.values(tracker.writer.parts).flatMap((part) => part?.segment.accesses ?? []);
      for (const tally of tallies) tally.reads = 0;
      tracker.move(1, [7.5, 0.5]);
      return tallies.reduce((sum, { reads }) => sum + reads, 0);
    });
    expect(many).toBeLessThanOrEqual(few + 1);
  });

  it('refuses a bad fix or shape, and changes nothing', async () => {
    const tracker = withFence({ box: [0, 0, 10, 10] }, {}, { space: 'geographic' });
    const polygon = (ring) => ({ type: 'Polygon', coordinates: [ring] });
    const shapes = [
      null,
      {},
      { box: [0, 5, 1, 2] },
      { box: [0, 0, 1, 1], radius: 3 },
      { center: [0, 0] },
      { center: [0, 91], radius: 1 },
      { center: [0, 0], radius: -1 },
      { follow: 'bus', radius: 1 },
      { type: 'Point', coordinates: [0, 0] },
      { type: 'MultiPolygon', coordinates: [] },
      polygon(square(0, 0, 1, 1).slice(0, 4)),
      polygon(square(0, 0, 1, Number.NaN)),
      polygon(square(0, 0, 1, '1')),
      polygon(new Array(2_000_000)),
    ];
    for (const shape of shapes) expect(() => tracker.setFence(9, shape)).toThrow(INVALID);
    for (const options of [{ dwell: -1 }, { margin: '2' }, { cross: 1 }, { dwel: 5 }]) {
      expect(() => tracker.setFence(9, { box: [0, 0, 1, 1] }, options)).toThrow(INVALID);
    }
    expect(() => tracker.move(1, [181, 0])).toThrow(INVALID);
    expect(() => tracker.move(1, [1, 1], Number.NaN)).toThrow(INVALID);
    expect(() => tracker.moveAll([1, 2], [1, 1, 2, null])).toThrow(INVALID);
    for (const times of [[5], [5, '6'], null])
      expect(() => tracker.moveAll([1, 2], [1, 1, 2, 2], times)).toThrow(INVALID);
    const fixes = [{ id: 1, point: [1, 1] }, { id: 2 }];
    await expect(tracker.submit({ source: 'a', seq: 1, fixes })).rejects.toThrow(INVALID);
    expect([tracker.objects.size, tracker.lastSeq, tracker.getFence(9).shape]).toEqual([0, 0, { box: [0, 0, 10, 10] }]);
  });

  it('undoes a batch that fills the store, whether with objects or with events', () => {
    for (const objects of [50_000, 1]) {
      const store = createStore({ maxBytes: 1 << 20 });
      const tracker = withFence({ box: [0, 0, 0.5, 1] }, {}, { store, bounds });
      const ids = Array.from({ length: 50_000 }, (_, i) => i % objects);
      const coordinates = ids.flatMap((_, i) => [i % 2, i / 1e5]);
      expect(() => tracker.moveAll(ids, coordinates)).toThrow(coded('QUOIN_FULL'));
      expect([tracker.objects.size, tracker.members(9), tracker.lastSeq]).toEqual([0, [], 0]);
      store.check();
    }
  });

  it.each(['number', 'string'])('refuses single moves cleanly as the store fills, with %s ids', (ids) => {
    const store = createStore({ maxBytes: 1 << 19, pageSize: 512 });
    const tracker = new Tracker({ store, bounds, ids });
    const name = (n) => (ids === 'string' ? `${n}`.padEnd(200, '.') : n);
    for (let fence = 0; fence < 30; fence++) tracker.setFence(name(fence), { box: bounds });
    let moved = 0;
    expect(() => {
      for (; ; moved++) tracker.move(name(moved), [1, 1]);
    }).toThrow(coded('QUOIN_FULL'));
    expect([tracker.objects.size, tracker.lastSeq, tracker.fencesOf(name(moved))]).toEqual([moved, 30 * moved, []]);
    store.check();
  });

  it('gives back the room of the string ids in events that are no longer kept', () => {
    const store = createStore();
    const tracker = new Tracker({ store, bounds, ids: 'string', keepEvents: 10 });
    tracker.setFence('yard', { box: bounds });
    const [early, late] = [0, 1].map((round) => {
      for (let i = 0; i < 1000; i++) {
        tracker.move(`visitor ${round} ${i}`, [1, 1]);
        tracker.remove(`visitor ${round} ${i}`);
      }
      return store.stats().bytes;
    });
    expect(late).toBe(early);
    store.check();
  });

  it.each(['sfc', 'dime'])('is made smaller by compact() after most objects have gone, over %s', async (index) => {
    const store = createStore({ pageSize: 512 });
    const tracker = new Tracker({ store, bounds, index, ids: 'string', keepEvents: 5, ttl: 1000 });
    const dime = new Dime({ store, bounds, ids: 'string', ttl: 1000 });
    tracker.setFence('yard', { box: bounds });
    for (let i = 0; i < 1500; i++) {
      tracker.move(`van ${i}`, [i % 10, 1], i % 100 ? 0 : 900);
      dime.set(`van ${i}`, [i % 10, 1], i % 100 ? 0 : 900);
    }
    for (const one of [tracker, dime]) one.expire(1500);
    const before = [tracker.objects, dime].map((one) => one.stats().bytes);
    await store.compact();
    for (const [i, one] of [tracker.objects, dime].entries()) expect(one.stats().bytes).toBeLessThan(before[i] / 3);
    store.check();
    expect(tracker.members('yard')).toHaveLength(15);
    expect(told(tracker.move('van 100', [-1, -1], 1500))).toEqual(['van 100 exit yard']);
    expect(dime.set('late', [1, 1], 499).size).toBe(15);
    expect(dime.expire(1901)).toHaveLength(15);
  });

  it('lets its objects be searched but not written', () => {
    const tracker = new Tracker({ bounds });
    tracker.moveAll([1, 2], [1, 1, 5, 5], 7);
    expect([tracker.objects.nearest([4, 4])[0].id, tracker.objects.timeOf(1)]).toEqual([2, 7]);
    for (const write of ['set', 'delete', 'clear', 'load']) {
      expect(() => tracker.objects[write](1, [2, 2])).toThrow(coded('QUOIN_INVALID_STATE'));
    }
  });

  it('is reopened by name with its options, and dropped with all its parts', () => {
    const store = createStore();
    const tracker = withFence({ box: [0, 0, 1, 1] }, {}, { store, name: 'fleet', space: 'geographic', ttl: 5 });
    expect(told(new Tracker({ store, name: 'fleet' }).move(1, [1, 1]))).toEqual(['1 enter 9']);
    expect(() => new Tracker({ store, name: 'fleet', ttl: 6 })).toThrow(INVALID);
    expect(() => new Tracker({ store, name: 'flat', index: 'sfc' })).toThrow(/bounds/);
    expect(store.list().map(({ name, type }) => [name, type])).toEqual([['fleet', 'Tracker']]);
    store.drop('fleet');
    expect(() => tracker.move(1, [2, 2])).toThrow(coded('QUOIN_INVALID_STATE'));
    expect(store.stats().pages).toBeLessThan(5);
  });
});
