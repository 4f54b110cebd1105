import { setImmediate as turn } from 'node:timers/promises';
import { createStore } from '@quoin/core';
import { catalogueOf } from '@quoin/core/composite';
import { Tracker } from '@quoin/moving';
import { describe, expect, it } from 'vitest';

// Dai's Figure 2: the pollThreads car Q watches for buses while it and buses A and B all move. A is in Q's range before and
// after. B's new place is in Q's old range only.
const RANGE = 5;
const START = { A: [14, 0], B: [2, 0], Q: [10, 0] };
const END = { A: [18, 0], B: [8, 0], Q: [16, 0] };

/** Every order of some steps that keeps each task's own in order. A task is named once for each of its steps. */
function interleavings(steps) {
  if (steps.length === 0) return [[]];
  return [...new Set(steps)].flatMap((task) =>
    interleavings(steps.toSpliced(steps.indexOf(task), 1)).map((rest) => [task, ...rest]),
  );
}

function serialReport(moved) {
  const at = (name) => (moved.includes(name) ? END : START)[name][0];
  return ['A', 'B'].filter((bus) => Math.abs(at(bus) - at('Q')) <= RANGE);
}

/** Runs the three moves and a report, each as a call and then a commit. Returns whether all equals a serial run. */
async function isSerial(store, tracker, schedule) {
  tracker.moveAll(Object.keys(START), Object.values(START).flat(), 0);
  const gates = new Map(['A', 'B', 'Q', 'report'].map((task) => [task, []]));
  const commits = [];
  let report = [];
  const tasks = [...gates].map(([task, openers]) => {
    const [call, commit] = [0, 1].map(() => new Promise((resolve) => openers.push(resolve)));
    return store.transaction(async (tx) => {
      await call;
      if (task === 'report') report = await tracker.in(tx).members('range');
      else await tracker.in(tx).move(task, END[task], 0);
      await commit;
      commits.push(task);
    });
  });
  for (const task of schedule) {
    gates.get(task).shift()();
    await turn();
  }
  await Promise.all(tasks);
  const expected = serialReport(commits.slice(0, commits.indexOf('report')));
  return `${report}` === `${expected}` && `${tracker.members('range')}` === 'A';
}

async function countAnomalies(index, locking, stride) {
  const store = createStore();
  if (!locking) catalogueOf(store).engine.locks.acquire = () => undefined;
  const tracker = new Tracker({ store, ids: 'string', bounds: [0, -10, 20, 10], index });
  tracker.setFence('range', { follow: 'Q', radius: RANGE });
  const schedules = interleavings(['A', 'A', 'B', 'B', 'Q', 'Q', 'report', 'report']);
  expect(schedules).toHaveLength(2520);
  let anomalies = 0;
  for (let i = 0; i < schedules.length; i += stride) if (!(await isSerial(store, tracker, schedules[i]))) anomalies++;
  return anomalies;
}

describe("Dai's Figure 2", () => {
  for (const index of ['dime', 'sfc']) {
    it(`gives only serial results under every interleaving, over ${index}`, async () => {
      expect(await countAnomalies(index, true, 1)).toBe(0);
    });
  }

  it('gives others with the locks turned off', async () => {
    expect(await countAnomalies('sfc', false, 11)).toBeGreaterThan(0);
  });
});

it('transactions far apart do not wait for each other, and their events are numbered as they commit', async () => {
  const store = createStore();
  const tracker = new Tracker({ store, bounds: [0, 0, 100, 100] });
  tracker.setFence(9, { box: [0, 0, 100, 100] });
  await store.transaction(async (slow) => {
    expect(await tracker.in(slow).move(1, [1, 1], 5)).toStrictEqual([
      { type: 'enter', object: 1, fence: 9, time: 5, cause: 'move' },
    ]);
    await store.transaction((quick) => tracker.in(quick).move(2, [90, 90], 6));
    tracker.move(3, [50, 50], 7);
    expect(await tracker.events()).toHaveLength(2);
  });
  expect((await tracker.events()).map(({ seq, object }) => `${seq}: ${object}`)).toEqual(['1: 2', '2: 3', '3: 1']);
  expect(store.stats().lockWaits).toBe(0);
});
