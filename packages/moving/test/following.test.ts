import assert from 'node:assert/strict';
import { createStore } from '@quoin/core';
import { createRandom } from '@quoin/datasets';
import { Tracker } from '@quoin/moving';
import { describe, expect, it } from 'vitest';
import { Model } from './model.js';
import { expectSameState, perform, ROUNDS } from './script.js';

describe('two vehicles that report together at 25 m/s', () => {
  /** A third reports between them, with a clock of its own. */
  function drive(gap, leaderFirst, options) {
    const tracker = new Tracker({ ttl: 1e6 });
    tracker.setFence(1, { follow: 1, radius: 100 }, options);
    return Array.from({ length: 20 }, (_, step) => {
      const [x, time] = [250 * step, 10_000 * step];
      const [ids, xs] = leaderFirst
        ? [
            [1, 3, 2],
            [x, 1e6, x - gap],
          ]
        : [
            [2, 3, 1],
            [x - gap, 1e6, x],
          ];
      return tracker.moveAll(
        ids,
        xs.flatMap((one) => [one, 0]),
        [time, time + 1, time],
      );
    }).flat();
  }

  it.each([true, false])('give one event while they stay close (leader first: %s)', (leaderFirst) => {
    expect(drive(50, leaderFirst)).toMatchObject([{ type: 'enter', object: 2, time: 0 }]);
    expect(drive(50, leaderFirst, { dwell: 30_000 })).toMatchObject([{ type: 'enter', time: 30_000 }]);
  });

  it.each([250, -150, -250])('give none while they stay %d m apart', (gap) => {
    for (const leaderFirst of [true, false]) expect(drive(gap, leaderFirst, { cross: true })).toEqual([]);
  });
});

it('reports a hop over a fence whose leader first reports later in the same batch', () => {
  const tracker = new Tracker();
  tracker.setFence(9, { follow: 1, radius: 5 }, { cross: true });
  tracker.move(2, [-10, 0], 0);
  expect(tracker.moveAll([2, 1], [10, 0, 0, 0], 1)).toMatchObject([{ type: 'cross', object: 2 }]);
});

describe('a yard of vans that follow each other', () => {
  it('has the events of the model, though its lists are long', async () => {
    const VANS = 70;
    for (let seed = 0; seed < ROUNDS; seed++) {
      const random = createRandom(seed);
      const below = (limit) => Math.floor(random() * limit);
      const store = createStore({ pageSize: 512 });
      const [tracker, model] = [new Tracker({ store, keepEvents: 99 }), new Model({})];
      const both = (...call) => assert.deepEqual(perform(tracker, call), perform(model, call));
      const follow = (id) =>
        both('setFence', id, { follow: id, radius: 20 }, { exitDelay: 40, dwell: id % 3, timers: id % 2 === 0 });
      for (let id = 0; id < VANS; id++) follow(id);
      for (let time = 0; time < 330; time++) {
        const id = time < VANS ? (time * 11) % VANS : below(VANS);
        if (time > VANS && time % 20 === 0) both(time % 40 ? 'remove' : 'removeFence', id);
        else both('move', id, [below(9) + (time > VANS && below(5) === 0 ? 100 : 0), below(9)], time);
      }
      expect(Math.max(...[...model.objects.keys()].map((id) => model.fencesOf(id).length))).toBeGreaterThan(48);
      await expectSameState(tracker, model);
      store.check();
      for (let id = 0; id < VANS; id++) both('remove', id);
      const { chunks, departures, leavers, alarms } = tracker.writer.parts;
      expect([chunks, departures, leavers, alarms].map(({ directory }) => directory.size)).toEqual([0, 0, 0, 0]);
    }
  });

  it('reads and writes pages in proportion to the neighbours, for a move inside it and for an arrival', () => {
    const [small, large] = [100, 400].map((vans) => {
      const store = createStore({ pageSize: 512 });
      const tracker = new Tracker({ store, keepEvents: 0 });
      const ids = Array.from({ length: vans }, (_, id) => id);
      for (const id of ids) tracker.setFence(id, { follow: id, radius: 200 }, { margin: 5 });
      tracker.moveAll(
        ids,
        ids.flatMap((id) => [id % 20, id / 20]),
        0,
      );
      const tallies = Object.values(tracker.writer.parts).flatMap((part) => part?.segment?.accesses ?? []);
      const total = () => tallies.reduce((sum, { reads, writes }) => sum + reads + writes, 0);
      return [
        [5, 5],
        [900, 900],
        [5, 5],
      ].map((point) => {
        const before = total();
        tracker.move(7, point, 1);
        return total() - before;
      });
    });
    for (const [i, pages] of large.entries()) expect(pages / small[i]).toBeLessThan(6);
  });
});
