import { createStore, Table } from '@quoin/core';
import { openFileStore } from '@quoin/core/testing';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { SimulatedDisk } from '../../../conformance/dist/crash/simulated-disk.js';
import { code, ListIndex } from '../setting.js';

/** Enough that the operations reach the log in several parts. */
const COUNT = 6000;
const ids = Float64Array.from({ length: COUNT }, (_, i) => i);
const boxes = Float64Array.from({ length: 4 * COUNT }, (_, i) => i >> 2);

const NEVER = { minLogBytes: Infinity, maxLogBytes: Infinity, stepLogBytes: Infinity };
const outOfMemory = () => {
  throw new RangeError('Array buffer allocation failed');
};

async function open(disk, options = {}) {
  const store = await openFileStore(disk, '/store', { cacheBytes: 1, maxBytes: 16 << 20, ...options }, NEVER);
  onTestFinished(() => store.close());
  return { store, index: new ListIndex({ store }) };
}

function spyOnPacking(index) {
  const spy = vi.spyOn(Object.getPrototypeOf(index.collection.contents), 'load');
  onTestFinished(() => spy.mockRestore());
  return spy;
}

describe('a large load', () => {
  it('goes to the log in parts, and is packed again by a recovery', async () => {
    const disk = new SimulatedDisk();
    const { store, index } = await open(disk);
    index.set(1, [9, 9, 9, 9]).clear();
    const packing = spyOnPacking(index);
    const before = store.stats().logBytes;
    let logged = 0;
    const { load } = index.collection.contents;
    index.collection.contents.load = function (...batch) {
      logged = store.backend.stats().logBytes - before;
      load.apply(this, batch);
    };
    index.load(ids, boxes).delete(7);
    expect(logged).toBeGreaterThan(20 * COUNT);
    await store.flush();
    const recovered = await open(disk.afterKill());
    expect(packing.mock.calls.map(([keys]) => keys.length)).toEqual([COUNT, COUNT]);
    expect([recovered.index.size, recovered.index.get(COUNT - 1)]).toEqual([COUNT - 1, index.get(COUNT - 1)]);
    recovered.store.check();
  });

  describe.each([
    ['an empty index', []],
    ['an index with entries', [[5, [9, 9, 9, 9]]]],
  ])('into %s that fails after part of it has been logged', (_, entries) => {
    it.each([false, true])('changes nothing, also after a crash (in a transaction: %s)', async (inside) => {
      const disk = new SimulatedDisk();
      const { store, index } = await open(disk, { maxBytes: 400 << 10 });
      for (const [id, box] of entries) index.set(id, box);
      const load = (target) => expect(async () => target.load(ids, boxes)).rejects.toEqual(code('FULL'));
      await (inside ? store.transaction((tx) => load(index.in(tx))) : load(index));
      expect([...index]).toEqual(entries);
      index.set(6, [1, 1, 1, 1]);
      await store.flush();
      expect(store.stats().logBytes).toBeGreaterThan(200_000);
      const recovered = await open(disk.afterKill());
      expect([...recovered.index]).toEqual([...entries, [6, [1, 1, 1, 1]]]);
      recovered.store.check();
    });
  });

  it('throws QUOIN_FULL and changes nothing when packing runs out of memory', async () => {
    const { store, index } = await open(new SimulatedDisk());
    spyOnPacking(index).mockImplementationOnce(function () {
      this.put(1, boxes.subarray(0, 4));
      outOfMemory();
    });
    expect(() => index.load(ids, boxes)).toThrow(code('FULL'));
    expect([index.size, index.load([1], [0, 0, 1, 1]).size]).toEqual([0, 1]);
    store.check();
  });

  it.each([0, 1])('throws QUOIN_FULL and changes nothing when a memory store of %i entries cannot grow', (size) => {
    const store = createStore();
    const index = new ListIndex({ store }).load(ids.subarray(0, size), boxes.subarray(0, 4 * size));
    const { pager } = store.engine;
    const view = vi.spyOn(pager, 'view').mockImplementation((buffer) => {
      if (buffer.byteLength > 300_000) outOfMemory();
      Object.getPrototypeOf(pager).view.call(pager, buffer);
    });
    expect(() => index.load(ids, boxes)).toThrow(code('FULL'));
    view.mockRestore();
    expect(index.size).toBe(size);
    store.check();
    expect(index.load(ids, boxes).size).toBe(COUNT);
  });
});

describe('a transaction that a plain read has set aside', () => {
  it.each([false, true])(
    'is whole or absent after a checkpoint in that state and a crash (commits: %s)',
    async (commits) => {
      const disk = new SimulatedDisk();
      const { store } = await open(disk);
      const table = new Table({ store }).set(1, 'old').set(2, 'old');
      const old = Object.fromEntries(table);
      const recovered = async () => Object.fromEntries(new Table({ store: (await open(disk.afterKill())).store }));
      const outcome = store.transaction(async (tx) => {
        await Promise.all([table.in(tx).set(1, 'new'), table.in(tx).delete(2), table.in(tx).set(3, 'new')]);
        expect(Object.fromEntries(table)).toEqual(old);
        await store.checkpoint();
        expect(await recovered()).toEqual(old);
        if (!commits) throw new Error('rolled back');
      });
      await (commits ? outcome : expect(outcome).rejects.toThrow('rolled back'));
      await store.flush();
      const expected = commits ? { 1: 'new', 3: 'new' } : old;
      expect([Object.fromEntries(table), await recovered()]).toEqual([expected, expected]);
    },
  );
});
