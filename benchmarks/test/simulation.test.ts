import { createStore } from '@quoin/core';
import { Dime, Tracker } from '@quoin/moving';
import { SFCTree } from '@quoin/sfc-tree';
import { ZRTree } from '@quoin/zr-tree';
import { describe, expect, it } from 'vitest';
import { Processor } from '../dist/experiments/concurrency/processor.js';
import { Simulation } from '../dist/experiments/concurrency/simulation.js';
import { OUTLAST } from '../dist/experiments/concurrency/traces.js';
import { countAsThePapersDo, countPages } from '../dist/experiments/page-count.js';

const [READ, ROUTE, WRITE, TOKEN, WAIT_FOR_ALL] = [0, 1, 2, 3, 4];
const bounds = [0, 0, 100, 100];
const spread = (id) => [(id * 37.1) % 100, (id * 61.7) % 100];

describe('the virtual processor', () => {
  const trace = (accesses, ...needs) => ({ accesses, needs: needs.map(([ask, page]) => ({ ask, page, after: 0 })) });

  /** The tick at which each of some traces ends. Each starts `after` the others have run for that long. */
  async function ends(threads, traces, after = []) {
    const processor = new Processor(threads);
    const times = traces.map((one, i) => processor.play([trace(after[i] ?? 0), one]).then(() => processor.now));
    for (await new Promise(setImmediate); !processor.idle; await new Promise(setImmediate)) processor.advance();
    return Promise.all(times);
  }

  it('runs as many actions at once as it has threads', async () => {
    expect(await ends(2, [trace(10), trace(10), trace(10)])).toEqual([10, 10, 20]);
  });

  it('lets readers share a page, and writers work in different pages', async () => {
    const traces = [trace(10, [READ, 1]), trace(10, [READ, 1]), trace(10, [WRITE, 2]), trace(10, [WRITE, 3])];
    expect(await ends(4, traces)).toEqual([10, 10, 10, 10]);
  });

  it.each([
    ['a writer after a reader', [READ, 1], [WRITE, 1]],
    ['a reader after a writer', [WRITE, 1], [READ, 1]],
    ['a biased reader after a writer', [WRITE, 1], [ROUTE, 1]],
    ['a second taker of the token', [TOKEN], [TOKEN]],
  ])('makes %s wait', async (_, first, second) => {
    expect(await ends(4, [trace(10, first), trace(10, second)])).toEqual([10, 20]);
  });

  it('makes the writer of a biased page, and a new transaction, outlast the running actions', async () => {
    const writer = trace(5, [TOKEN], [WRITE, 1], [WAIT_FOR_ALL]);
    expect(await ends(4, [trace(10, [ROUTE, 1]), writer], [0, 2])).toEqual([10, 15]);
    expect(await ends(4, [trace(10), OUTLAST, trace(30)], [0, 2, 3])).toEqual([10, 10, 33]);
  });
});

describe('a simulation with latches', () => {
  /** How much sooner 8 threads than 1 finish moves of objects that are far apart. */
  async function speedUp(open) {
    const times = [];
    for (const threads of [1, 8]) {
      const simulation = new Simulation(1024, { threads, latches: true });
      const move = open(simulation.store);
      for (let id = 0; id < 3000; id++) move(id, spread(id));
      const operations = Array.from({ length: 200 }, (_, i) => () => {
        const [x, y] = spread(13 * i);
        return simulation.transaction((step) => step(() => move(13 * i, [x + 0.001, y])));
      });
      times.push((await simulation.run(16, operations)).time);
    }
    return times[0] / times[1];
  }

  it('runs the moves of an index side by side, and those of a tracker, which take the token, in turn', async () => {
    const onIndex = await speedUp((store) => {
      const index = new SFCTree({ store, bounds });
      return (id, point) => index.set(id, point);
    });
    const onTracker = await speedUp((store) => {
      const tracker = new Tracker({ store, bounds });
      return (id, point) => tracker.move(id, point, 0);
    });
    expect(onIndex).toBeGreaterThan(4);
    expect(onTracker).toBe(1);
  });
});

describe('counted as the papers do', () => {
  it.each([
    ['ZRTree', (store) => new ZRTree({ store }), (point) => [...point, ...point]],
    ['Dime', (store) => new Dime({ store, bounds }), (point) => point],
  ])('a %s pays nothing for its tables by id or for locking', async (_, open, geometryOf) => {
    const store = createStore();
    const index = open(store);
    for (let id = 0; id < 2000; id++) index.set(id, geometryOf(spread(id)));
    const window = [40, 40, 45, 45];
    const plain = countPages(store, () => index.search(window));
    const costs = () =>
      store.transaction((tx) =>
        [() => index.in(tx).get(7), () => index.in(tx).search(window)].map((call) => countPages(store, call)),
      );
    expect((await costs())[0]).toBeGreaterThan(0);
    countAsThePapersDo(store);
    expect(await costs()).toEqual([0, plain]);
  });
});
