import assert from 'node:assert/strict';
import { attachStore, createStore } from '@quoin/core';
import { Tracker } from '@quoin/moving';
import { describe, expect, it } from 'vitest';
import { Model } from './model.js';
import { coded, expectSameState, perform, ROUNDS, Script } from './script.js';

const bounds = [0, 0, 40, 40];
const FENCES = 40;

const treeReads = (tracker) => tracker.writer.parts.reaches.segment.accesses.reads;

/** Mostly a small box or circle with no options, which the grid tests by itself. */
function fence(script, following) {
  const [x, y] = [script.below(36), script.below(36)];
  const box = { box: [...script.place(x, y), ...script.place(x + script.below(5), y + script.below(5))] };
  const any = script.shape();
  const shape = [box, box, { center: script.place(x, y), radius: script.distance(4) }, any][script.below(4)];
  const options = script.below(5) ? {} : { dwell: script.below(2) * 30, margin: script.distance(3) };
  return ['setFence', script.id(FENCES), 'follow' in shape && !following ? box : shape, options];
}

/** Drives back and forth through one place, until the grid answers for it. */
function warmUp(tracker) {
  for (let i = 0; i < 100; i++) tracker.move(1, [5 + (i % 2), 5 + (i % 2)], 0);
  const before = treeReads(tracker);
  tracker.move(1, [5, 5], 0);
  expect(treeReads(tracker)).toBe(before);
}

describe('the copies of fences that a thread keeps', () => {
  it.each([
    [{ bounds }, [1, 1], false],
    [{ bounds, ids: 'string', keepEvents: 40, ttl: 400 }, [3000, -5000], false],
    [{ space: 'geographic' }, [0, 0], false],
    [{}, [-900, 900], true],
  ])('give the events of the model with %j and a stray fix at %j', async (options, stray, following) => {
    for (let seed = 0; seed < ROUNDS; seed++) {
      const store = createStore({ pageSize: 512 });
      const [tracker, model, script] = [
        new Tracker({ ...options, store }),
        new Model(options),
        new Script(seed, options),
      ];
      const agree = (call) => assert.deepEqual(perform(tracker, call), perform(model, call));
      for (let i = 0; i < FENCES; i++) agree(fence(script, following));
      // This stretches the grid, so that its cells must be divided.
      agree(['move', script.id(60), stray, 0]);
      let listed = 0;
      for (let step = 0; step < 2000; step++) {
        const before = treeReads(tracker);
        if (step % 70 === 0) agree(fence(script, following));
        else if (step % 301 === 0) agree(['removeFence', script.id(FENCES)]);
        else if (step % 97 === 0) agree(['remove', script.id(60)]);
        else agree(['move', script.id(60), script.point(), script.tick()]);
        if (treeReads(tracker) === before) listed++;
      }
      expect(listed).toBeGreaterThan(200);
      await expectSameState(tracker, model);
      store.check();
    }
  });

  it('are dropped when the move of a fence is undone', () => {
    const tracker = new Tracker({ store: createStore({ maxBytes: 1 << 19 }), bounds });
    tracker.move(2, [4, 5], 0);
    tracker.setFence(9, { follow: 2, radius: 1 });
    warmUp(tracker);
    // The fence goes away, and new objects have its old place listed without it until they fill the store.
    const ids = Array.from({ length: 20_000 }, (_, i) => i + 2);
    const coordinates = ids.flatMap((id) => (id === 2 ? [30, 30] : [5, 5]));
    expect(() => tracker.moveAll(ids, coordinates, 0)).toThrow(coded('QUOIN_FULL'));
    expect([tracker.move(1, [5, 5], 0), tracker.members(9)]).toEqual([[], [1]]);
  });

  it('are dropped when a fence is changed through another attachment', async () => {
    const store = createStore({ shared: true });
    const tracker = new Tracker({ store, bounds });
    tracker.setFence(9, { box: [0, 0, 5, 5] });
    warmUp(tracker);
    const other = attachStore(store.share());
    new Tracker({ store: other }).setFence(8, { box: [6, 6, 7, 7] }, { cross: true });
    expect(tracker.move(1, [6, 6], 0).map(({ type, fence }) => `${type} ${fence}`)).toEqual(['exit 9', 'enter 8']);
    await other.close();
    await store.close();
  });
});
