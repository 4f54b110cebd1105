import { Dice, describeSerializability, isLongRun } from '@quoin/conformance';
import { describe, expect, it } from 'vitest';
import { C3 } from '../dist/baselines/c3.js';
import { LazyRTree } from '../dist/baselines/lazy-r-tree.js';
import { PublishedZRTree } from '../dist/baselines/published-zr-tree.js';
import { RTree } from '../dist/baselines/r-tree.js';
import { Simulation } from '../dist/experiments/concurrency/simulation.js';

// What makes a baseline serializable is code that all of them share, so one stands for the rest.
const module = new URL('../dist/baselines/r-tree.js', import.meta.url).href;
describeSerializability({ module, className: 'RTree', boxes: true, pageSize: 1024, effort: 0.1 });

describe('in a tree of two distant leaves', () => {
  async function run(Tree, ...calls) {
    const simulation = new Simulation(512);
    const index = new Tree({ store: simulation.store, capacity: 8 });
    for (let id = 0; id < 10; id++) {
      const [x, y] = [100 * (id % 2) + id, id];
      index.set(id, [x, y, x + 1, y + 1]);
    }
    expect(index.stats().leaves).toBe(2);
    const operations = calls.map((call) => () => simulation.transaction((step) => step(() => call(index))));
    return simulation.run(calls.length, operations);
  }
  const read = (x) => (index) => index.search([x, 3, x, 3]);
  const write = (id, x) => (index) => index.set(id, [x, 5, x, 5]);

  it.each([
    ['DGL', RTree],
    ['GLIP', PublishedZRTree],
  ])('%s makes a writer wait for a reader of its leaf, and for no other', async (_, Tree) => {
    expect(await run(Tree, read(3), write(20, 5))).toMatchObject({ waits: 1, time: 2 + 3 });
    expect(await run(Tree, read(103), write(20, 5))).toMatchObject({ waits: 0, time: 3 });
  });

  it('two writers share a leaf under DGL, but not under GLIP', async () => {
    expect((await run(RTree, write(20, 4), write(21, 5))).waits).toBe(0);
    expect((await run(PublishedZRTree, write(20, 4), write(21, 5))).waits).toBe(1);
  });
});

describe.each([true, false])('C3, buffered: %s', (buffered) => {
  /** Objects 0 to 5 stay in the middle, which every window covers. The others roam. */
  async function churn(seed) {
    const dice = new Dice(seed, { dimensions: 2 });
    const simulation = new Simulation(512);
    const open = (name, points) => {
      const options = { store: simulation.store, name, points };
      return buffered ? new LazyRTree({ ...options, insertBuffer: 3, deleteBuffer: 5 }) : new RTree(options);
    };
    const [objects, queries] = [open('objects', true), open('queries', false)];
    const point = (id) => [0, 1].map(() => (id < 6 ? 45 + 10 * dice.next() : 100 * dice.next()));
    const window = () => [0, 0, 55, 55].map((least) => least + 45 * dice.next());
    for (let id = 0; id < 60; id++) objects.set(id, point(id));
    for (let id = 0; id < 14; id++) queries.set(id, window());
    const c3 = new C3(simulation, { objects, queries, buffered });
    const moveObject = (id) => c3.moveObject(id, point(id));
    const operations = [
      () => moveObject(dice.below(6)),
      () => moveObject(dice.below(60)),
      () => c3.moveQuery(dice.below(14), window()),
      async () => expect(await c3.report(dice.below(14))).toEqual(expect.arrayContaining([0, 1, 2, 3, 4, 5])),
    ];
    const outcomes = [];
    for (let burst = 0; burst < 10; burst++) {
      outcomes.push(
        await simulation.run(
          12,
          Array.from({ length: 40 }, () => dice.pick(operations)),
        ),
      );
      const checks = [...queries].map(([id, box]) => async () => {
        expect((await c3.report(id)).sort()).toEqual(objects.search(box).sort());
      });
      await simulation.run(1, checks);
    }
    simulation.store.check();
    return outcomes;
  }

  it('never loses an object from a report, and never deadlocks', { timeout: 600_000 }, async () => {
    for (let seed = 0; seed < (isLongRun() ? 50 : 2); seed++) {
      const outcomes = await churn(seed);
      expect(outcomes.some(({ waits }) => waits > 0)).toBe(true);
      expect(outcomes.filter(({ deadlocks }) => deadlocks > 0)).toEqual([]);
    }
  });

  it('takes the same virtual time on every run', async () => {
    expect(await churn(7)).toEqual(await churn(7));
  });
});
