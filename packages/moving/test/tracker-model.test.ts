import assert from 'node:assert/strict';
import { Dice, Scheduler, STORE_KINDS } from '@quoin/conformance';
import { createStore } from '@quoin/core';
import { catalogueOf } from '@quoin/core/composite';
import { Tracker } from '@quoin/moving';
import { describe, expect, it } from 'vitest';
import { Model } from './model.js';
import { coded, expectSameState, perform, ROUNDS, Script } from './script.js';

const bounds = [0, 0, 40, 40];
const VARIANTS = [
  { bounds, index: 'dime', maxSpeed: 500, positions: true },
  { bounds, index: 'sfc', ids: 'string', ttl: 120, keepEvents: 50 },
  { ttl: 90, reorder: true, ignoreZero: true },
  { space: 'geographic', index: 'dime', ids: 'string' },
  { space: 'geographic', index: 'sfc', keepEvents: 50, positions: true },
];

const diceFor = (seed) => new Dice(seed, { dimensions: 2, boxes: false, geographic: false, strings: false });

describe('the events equal those of a brute-force model', () => {
  for (const [v, options] of VARIANTS.entries()) {
    it(`with ${JSON.stringify(options)}, in every kind of store`, async () => {
      const seen = new Set();
      for (let seed = 0; seed < STORE_KINDS.length * ROUNDS; seed++) {
        const store = await STORE_KINDS[seed % STORE_KINDS.length].open(512, diceFor(seed));
        const ignored = [];
        const tracker = new Tracker({ ...options, store, onIgnored: (fix) => ignored.push(fix) });
        const model = new Model(options);
        const script = new Script(1000 * v + seed, options, seed % 4 === 3);
        for (let step = 0; step < 240; step++) {
          const call = step % 40 === 39 ? ['submit', script.submission(model.nextSeq('gateway'))] : script.call();
          assert.deepEqual(await perform(tracker, call), perform(model, call), `Seed ${seed}: ${JSON.stringify(call)}`);
        }
        await expectSameState(tracker, model);
        expect(ignored).toEqual(model.ignored);
        for (const { type, cause, direction } of model.log) seen.add(type).add(cause).add(direction);
        for (const { reason } of ignored) seen.add(reason);
        store.check();
        await store.close();
      }
      const kinds = ['enter', 'exit', 'cross', 'move', 'fence', 'removed', 'left', 'right', 'older', 'speed'];
      expect([...seen]).toEqual(expect.arrayContaining(options.ttl ? [...kinds, 'expired'] : kinds));
    });
  }
});

/** Interleaves transactions, some of which give up, and plain calls. Then replays them in the order of their commits. */
async function interleave(store, options, seed) {
  const ignored = [];
  const tracker = new Tracker({ ...options, store, onIgnored: (fix) => ignored.push(fix) });
  const script = new Script(seed, options);
  script.keepsTtl = true;
  // One fence with timers makes all writers take turns.
  script.setsTimers = seed % 2 === 1;
  const scheduler = new Scheduler(diceFor(seed));
  const history = [];
  const giveUp = new Error('given up');
  const transaction = async (tx) => {
    const view = tracker.in(tx);
    const steps = [];
    for (let left = 1 + script.below(3); left > 0; left--) {
      const call = script.call();
      await scheduler.pause();
      steps.push([call, await perform(view, call)]);
    }
    await scheduler.pause();
    if (script.below(6) === 0) throw giveUp;
    history.push(...steps);
  };
  const task = async () => {
    for (let round = 0; round < 30; round++)
      await store.transaction(transaction).catch((error) => assert.equal(error, giveUp));
  };
  const plainCall = () => {
    const call = script.call();
    try {
      if (script.below(4) === 0) history.push([call, perform(tracker, call)]);
    } catch (error) {
      if (error.code !== 'QUOIN_BUSY') throw error;
    }
  };
  await scheduler.run(Array.from({ length: 5 }, task), plainCall);
  return { tracker, history, ignored };
}

/** The greatest time seen is read without a lock, like a wall clock, so these runs hold it still unless a ttl locks it. */
async function replay(store, options, seed) {
  const model = new Model(options);
  if (!options.ttl) for (const one of [model, new Tracker({ ...options, store })]) one.expire(1e6);
  const { tracker, history, ignored } = await interleave(store, options, seed);
  const unnumbered = (result) => result?.map?.((item) => (item.type ? { ...item, seq: 0 } : item)) ?? result;
  for (const [call, result] of history) assert.deepEqual(unnumbered(result), unnumbered(perform(model, call)));
  await expectSameState(tracker, model);
  expect(ignored).toEqual(model.ignored);
  store.check();
}

describe('concurrent transactions equal a serial replay', () => {
  for (const [v, options] of VARIANTS.entries()) {
    it(`with ${JSON.stringify(options)}`, async () => {
      for (let seed = 0; seed < 2 * ROUNDS; seed++) {
        const store = createStore({ pageSize: 512 });
        await replay(store, options, 1000 * v + seed);
        expect(store.stats().lockWaits).toBeGreaterThan(0);
      }
    });
  }

  it('as a member that is leaving, however far away, waits for a change of its fence', async () => {
    const store = createStore();
    const tracker = new Tracker({ store });
    tracker.setFence(9, { box: [0, 0, 1, 1] }, { exitDelay: 10 });
    tracker.moveAll([1, 1], [0, 0, 500, 500], [0, 1]);
    await store.transaction(async (tx) => {
      await tracker.in(tx).removeFence(9);
      expect(() => tracker.move(1, [600, 600], 50)).toThrow(coded('QUOIN_BUSY'));
    });
  });

  it('as nobody sees the members that an uncommitted timer has made', async () => {
    const store = createStore();
    const tracker = new Tracker({ store });
    tracker.setFence(9, { box: [0, 0, 1, 1] }, { dwell: 10, timers: true });
    tracker.move(1, [0, 0], 0);
    await store.transaction(async (tx) => {
      expect(await tracker.in(tx).expire(10)).toHaveLength(1);
      expect([tracker.members(9), tracker.fencesOf(1)]).toEqual([[], []]);
    });
    expect(tracker.members(9)).toEqual([1]);
  });

  it('only because of the locks', async () => {
    const store = createStore({ pageSize: 512 });
    catalogueOf(store).engine.locks.acquire = () => undefined;
    await expect(replay(store, VARIANTS[0], 1)).rejects.toThrow();
  });
});
