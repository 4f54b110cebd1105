import { sorted } from '@quoin/conformance';
import { createStore } from '@quoin/core';
import { catalogueOf } from '@quoin/core/composite';
import { createRandom } from '@quoin/datasets';
import { Dime } from '@quoin/moving';
import { SFCTree } from '@quoin/sfc-tree';
import { describe, expect, it } from 'vitest';

const bounds = [0, 0, 100, 100];
const INVALID = expect.objectContaining({ code: 'QUOIN_INVALID_ARGUMENT' });
const accesses = (index) => index.stats().pageReads + index.stats().pageWrites;

function scatter(index, count, seed, time?) {
  const random = createRandom(seed);
  for (let id = 0; id < count; id++) index.set(id, [100 * random(), 100 * random()], time);
  return index;
}

describe('Dime', () => {
  it('ignores an older fix, applies one of equal time, and never ignores one without a time', () => {
    const dime = new Dime({ bounds }).set(1, [1, 1], 50).set(1, [2, 2], 49);
    expect([dime.get(1), dime.timeOf(1)]).toEqual([[1, 1], 50]);
    expect(dime.set(1, [3, 3], 50).get(1)).toEqual([3, 3]);
    dime.load([1, 2], [4, 4, 5, 5], 40);
    expect([...dime.values()]).toEqual([
      [3, 3],
      [5, 5],
    ]);
    expect(dime.set(1, [6, 6], 9e15).set(1, [7, 7]).get(1)).toEqual([7, 7]);
    expect(dime.load([1], [8, 8]).get(1)).toEqual([8, 8]);
  });

  it('finds an object only where it is now, however often it moves or returns within a phase', () => {
    const dime = new Dime({ bounds }).set(1, [1, 1]).set(1, [9, 9]).set(1, [1, 1]);
    expect(dime.search(bounds)).toEqual([1]);
    dime.delete(1);
    dime.set(2, [9, 9]);
    expect(dime.search([0, 0, 5, 5])).toEqual([]);
    expect(dime.nearest([1, 1], { k: 3 }).map(({ id }) => id)).toEqual([2]);
  });

  for (const component of ['sfc', 'hb', 'zr']) {
    it(`carries silent objects forward, and keeps its memory bounded, over ${component}`, () => {
      const dime = scatter(new Dime({ bounds, component, store: createStore({ pageSize: 1024 }) }), 1500, 0);
      const silent = [...dime].slice(1000);
      const first = dime.stats().bytes;
      for (let round = 1; round <= 30; round++) {
        expect(scatter(dime, 1000, round).stats().bytes).toBeLessThan(3 * first);
      }
      for (const [id, point] of silent) expect(dime.search([...point, ...point])).toEqual([id]);
      expect(dime.stats().components).toBe(3);
      dime.check();
    });
  }

  it('frees and carries a little at each update, so that none touches many pages', () => {
    const store = createStore({ pageSize: 512 });
    const dime = scatter(new Dime({ bounds, store }), 10_000, 0);
    const { pager } = catalogueOf(store).engine;
    const write = pager.write.bind(pager);
    const touched = new Set();
    pager.write = (page) => touched.add(page) && write(page);
    const random = createRandom(1);
    let most = 0;
    for (let step = 0; step < 40_000; step++) {
      touched.clear();
      dime.set(step % 100, [100 * random(), 100 * random()]);
      most = Math.max(most, touched.size);
    }
    expect(dime.stats().components).toBe(3);
    expect(most).toBeLessThan(40);
  });

  it('takes fewer page accesses than SFCTree for a long move', () => {
    const [dime, tree] = [new Dime({ bounds }), new SFCTree({ bounds })].map((index) => {
      const before = accesses(scatter(index, 20_000, 0));
      for (let round = 1; round <= 4; round++) scatter(index, 20_000, round);
      return accesses(index) - before;
    });
    expect(dime).toBeLessThan(tree);
  });

  it('ends a phase after phaseLength of fix time', () => {
    const dime = scatter(new Dime({ bounds, phases: 8, phaseLength: 1000 }), 2000, 0, 0);
    const components = [10, 999, 1010, 1500, 2100].map((time) => scatter(dime, 30, time, time).stats().components);
    expect(components).toEqual([1, 1, 2, 2, 3]);
  });

  it('expires exactly the objects that have been silent for longer than the ttl', () => {
    const dime = new Dime({ bounds, ttl: 3000, store: createStore({ pageSize: 512 }) });
    const random = createRandom(2);
    const times = new Map();
    let clock = 0;
    for (let step = 1; step <= 12_000; step++) {
      const [id, time] = [Math.floor(2000 * random()), step - Math.floor(4000 * random() ** 8)];
      dime.set(id, [100 * random(), 100 * random()], time);
      clock = Math.max(clock, time);
      times.set(id, Math.max(time, times.get(id) ?? time));
      if (step % 1000 !== 0) continue;
      expect(sorted(dime.search(bounds))).toEqual(
        sorted([...times.keys()].filter((one) => times.get(one) >= clock - 3000)),
      );
      dime.check();
    }
    const left = sorted(dime.keys());
    expect(sorted(dime.expire(1e6))).toEqual(left);
    expect(Dime.from(dime.toBuffer()).set(1, [1, 1], 9e5).size).toBe(0);
  });

  it('restores the expired objects and the clock when a transaction rolls back', async () => {
    const store = createStore();
    const dime = new Dime({ bounds, ttl: 10, store }).load([1], [1, 1], 100);
    const doomed = store.transaction(async (tx) => {
      await dime.in(tx).set(2, [2, 2], 5000);
      expect(await dime.in(tx).search(bounds)).toEqual([2]);
      await dime.in(tx).clear();
      throw new Error('given up');
    });
    await expect(doomed).rejects.toThrow('given up');
    dime.set(3, [3, 3], 95).set(4, [4, 4], 89);
    expect(sorted(dime.keys())).toEqual([1, 3]);
    expect(dime.expire(106)).toEqual([3]);
  });

  it('keeps its clock when a load into it is given up while it is empty', async () => {
    const store = createStore({ pageSize: 512 });
    const dime = new Dime({ bounds, ttl: 10, store });
    dime.expire(100);
    const ids = Array.from({ length: 200 }, (_, id) => id);
    const doomed = store.transaction(async (tx) => {
      await dime.in(tx).load(ids, new Float64Array(400), 95);
      throw new Error('given up');
    });
    await expect(doomed).rejects.toThrow('given up');
    expect([...dime.set(1, [1, 1], 89).set(2, [2, 2], 90).keys()]).toEqual([2]);
  });

  it.each([0, 1])('saves its clock when it is repacked out of a large store, with %i objects', (size) => {
    const store = createStore({ pageSize: 512 });
    scatter(new SFCTree({ bounds, store }), 6000, 0);
    const dime = scatter(new Dime({ bounds, ttl: 1000, store }), size, 0, 9500);
    dime.expire(10_000);
    const copy = Dime.from(dime.toBuffer()).set(7, [1, 1], 8999).set(8, [1, 1], 9000);
    expect([copy.has(7), copy.has(8), copy.size]).toEqual([false, true, size + 1]);
  });

  it('finds every record as small and large ids come and go in any order', () => {
    const dime = new Dime({ bounds, ttl: 1e9, store: createStore({ pageSize: 512 }) });
    const random = createRandom(3);
    const times = new Map();
    for (let step = 0; step < 9000; step++) {
      const id = Math.floor(400 * random()) * (random() < 0.2 ? 2 ** 33 : 1);
      if (random() < (step % 3000 < 1500 ? 0.8 : 0.05)) dime.set(id, [id % 100, 1], times.set(id, step).get(id));
      else expect(dime.delete(id)).toBe(times.delete(id));
      if (step % 250 !== 0) continue;
      dime.check();
      expect(new Map([...dime.keys()].map((one) => [one, dime.timeOf(one)]))).toEqual(times);
    }
  });

  it('ends up with one tree to search when most objects are parked and the rest move little', () => {
    const dime = scatter(new Dime({ bounds, phaseLength: 10 }), 1000, 0, 0);
    scatter(scatter(dime, 20, 1, 0), 20, 1, 10);
    const reads = () => -dime.stats().pageReads + (dime.search([50, 50, 50, 50]) && dime.stats().pageReads);
    const before = reads();
    for (let round = 0; round < 250; round++) scatter(dime, 20, 1, 10);
    expect(reads()).toBeLessThan(before);
  });

  it('refuses bad options and times', () => {
    const bad = [
      { phases: 1 },
      { phases: 17 },
      { ttl: -1 },
      { phaseLength: '5' },
      { component: 'r' },
      { bounds: undefined },
    ];
    for (const options of bad) expect(() => new Dime({ bounds, ...options })).toThrow(INVALID);
    const dime = new Dime({ bounds });
    for (const time of [Number.NaN, Infinity, '5', null, new Date()])
      expect(() => dime.set(1, [1, 1], time)).toThrow(INVALID);
    expect(dime.size).toBe(0);
  });

  it('reports a record that names the wrong tree', () => {
    const store = createStore();
    const dime = new Dime({ bounds, store }).set(1, [12.5, 3], 12345.5);
    const { i32, f64 } = catalogueOf(store).engine.pager;
    // The word after the time and the place has the tree's position, above one bit.
    i32[2 * f64.indexOf(12345.5) + 3] += 2;
    expect(() => dime.check()).toThrow(/names another/);
  });
});
