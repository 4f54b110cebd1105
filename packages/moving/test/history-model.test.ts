import assert from 'node:assert/strict';
import { Dice, Scheduler, STORE_KINDS } from '@quoin/conformance';
import { createStore } from '@quoin/core';
import { Tracker } from '@quoin/moving';
import { describe, expect, it } from 'vitest';
import { assertAnswer, assertSamePast, FixList, Journey, perform } from './fix-list.js';
import { ROUNDS } from './script.js';

const bounds = [0, 0, 40, 40];
const VARIANTS = [
  { bounds, history: true },
  { space: 'geographic', ids: 'string', ttl: 60, history: true },
  { space: 'geographic', history: { retain: 500 } },
  { ids: 'string', ttl: 90, history: { retain: 400 } },
];

const diceFor = (seed) => new Dice(seed, { dimensions: 2, boxes: false, geographic: false, strings: false });

describe('history equals a plain list of fixes', () => {
  for (const [v, options] of VARIANTS.entries()) {
    it(`with ${JSON.stringify(options)}, in every kind of store`, async () => {
      for (let seed = 0; seed < STORE_KINDS.length * ROUNDS; seed++) {
        const store = await STORE_KINDS[seed % STORE_KINDS.length].open(512, diceFor(seed));
        const tracker = new Tracker({ ...options, store });
        const [list, journey] = [new FixList(options), new Journey(1000 * v + seed, options, seed % 2 ? 12 : 40)];
        for (let step = 1; step <= 300; step++) {
          const changesTtl = options.ttl && step % 70 === 0;
          const call = changesTtl ? ['configure', { ttl: [20, 200, Infinity][journey.below(3)] }] : journey.call();
          for (const target of [tracker, list]) perform(target, call);
          if (step % 100 === 0) assertSamePast(tracker, list, journey, 60);
        }
        store.check();
        await store.close();
      }
    });
  }
});

describe('concurrent transactions, some of which give up, equal a serial replay', () => {
  for (const [v, options] of VARIANTS.entries()) {
    it(`with ${JSON.stringify(options)}`, async () => {
      for (let seed = 0; seed < ROUNDS; seed++) {
        const store = createStore({ pageSize: 512 });
        const tracker = new Tracker({ ...options, store });
        const [list, journey] = [new FixList(options), new Journey(1000 * v + seed, options)];
        const scheduler = new Scheduler(diceFor(seed));
        const giveUp = new Error('given up');
        const committed = [];
        // A removal is dated by the clock, which only a ttl locks. Questions stay well clear of the horizon.
        const write = (call = journey.call()) => (call[0] === 'remove' && !options.ttl ? write() : call);
        const question = () => journey.question(journey.time - (options.history.retain ?? Infinity) / 4);
        journey.lateness /= 4;
        const transaction = async (tx) => {
          const steps = [];
          for (let left = 1 + journey.below(4); left > 0; left--) {
            const asks = journey.below(4) === 0;
            await scheduler.pause();
            const call = asks ? question() : write();
            steps.push({ call, asks, answer: await perform(tracker.in(tx), call) });
          }
          await scheduler.pause();
          if (journey.below(3) === 0) throw giveUp;
          committed.push(...steps);
        };
        const task = async () => {
          for (let round = 0; round < 50; round++)
            await store.transaction(transaction).catch((error) => assert.equal(error, giveUp));
        };
        const plainRead = () => {
          const call = question();
          if (journey.below(4) === 0) committed.push({ call, asks: true, answer: perform(tracker, call) });
        };
        await scheduler.run(Array.from({ length: 4 }, task), plainRead);
        for (const { call, asks, answer } of committed) {
          if (asks) assertAnswer(answer, list, call);
          else perform(list, call);
        }
        assertSamePast(tracker, list, journey, 100);
        expect(store.stats().lockWaits).toBeGreaterThan(0);
        store.check();
      }
    });
  }
});
