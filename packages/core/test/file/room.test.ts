import { createStore, Table } from '@quoin/core';
import { describe, expect, it } from 'vitest';
import { SimulatedDisk } from '../../../conformance/dist/crash/simulated-disk.js';
import { openSmallStore } from '../../../conformance/dist/crash/small-store.js';
import { Dice, isLongRun, layoutOf } from '../../../conformance/dist/index.js';
import { code, ListIndex } from '../setting.js';
import { bytesIn, contentsOf, freshPath, open, subject } from './setting.js';

const textOf = (id) => `${id}`.padEnd(150, '.');
const tableIn = (store, name) => new Table({ store, name });

describe('a full disk', () => {
  const dice = new Dice(1, layoutOf(subject));
  const KEPT = { 1: 'one', 2: 'two' };

  /** Writes until the disk is full. Returns how many entries of `large` were acknowledged. */
  async function fillUp(disk, shared) {
    const store = await openSmallStore(disk, '/store', 512, shared);
    tableIn(store, 'small').set(1, 'one').set(2, 'two');
    const large = tableIn(store, 'large');
    await store.flush();
    let acknowledged = 0;
    const write = async () => {
      for (let id = 0; ; id++) {
        large.set(id, textOf(id));
        if (id % 40 === 39) await store.flush().then(() => (acknowledged = id + 1));
      }
    };
    await expect(write()).rejects.toEqual(code('IO'));
    await store.close().catch(() => undefined);
    return acknowledged;
  }

  const SIZES = Array.from({ length: isLongRun() ? 200 : 5 }, (_, i) => (isLongRun() ? 30 + 2 * i : 30 + 53 * i) << 10);

  it.each(SIZES)(
    'of %i bytes lets the store be read, backed up and dropped from, whenever it crashes',
    async (capacity) => {
      const disk = Object.assign(new SimulatedDisk(), { capacity });
      const shared = capacity % 2048 > 0;
      const acknowledged = await fillUp(disk, shared);
      await (await openSmallStore(disk, '/store')).close();
      disk.capacity = disk.used;

      const store = await openSmallStore(disk, '/store', 512, shared);
      const entries = [...tableIn(store, 'large')];
      expect(entries.length).toBeGreaterThanOrEqual(acknowledged);
      expect(entries.every(([id, text]) => text === textOf(id))).toBe(true);
      store.check();
      disk.capacity = disk.used;
      await expect(store.backup('/beside')).rejects.toEqual(code('IO'));
      const elsewhere = new SimulatedDisk();
      store.backend.directory.disk = elsewhere;
      await store.backup('/copy');
      await using copy = await openSmallStore(elsewhere, '/copy');
      expect([...tableIn(copy, 'large')]).toEqual(entries);

      const wrecks = [];
      disk.onStep = () => wrecks.push(dice.below(2) ? disk.afterKill() : disk.afterPowerFailure(dice));
      expect(store.drop('large')).toBe(true);
      await store.flush();
      disk.onStep = undefined;
      for (const wreck of wrecks) {
        await using recovered = await openSmallStore(Object.assign(wreck, { capacity: wreck.used }), '/store');
        recovered.check();
        expect(Object.fromEntries(tableIn(recovered, 'small'))).toEqual(KEPT);
        if (recovered.list().length > 1) expect([...tableIn(recovered, 'large')]).toEqual(entries);
      }

      await store.checkpoint();
      disk.capacity = capacity;
      await store.transaction((tx) => tableIn(store, 'small').in(tx).set(3, 'three'));
      await using reopened = await openSmallStore(disk.afterPowerFailure(dice), '/store');
      expect(reopened.list().map(({ name }) => name)).toEqual(['small']);
      expect(Object.fromEntries(tableIn(reopened, 'small'))).toEqual({ ...KEPT, 3: 'three' });
      await store.close();
    },
  );

  it('refuses writes without harm, and takes them again once there is room', async () => {
    const disk = new SimulatedDisk();
    const first = await openSmallStore(disk, '/store');
    for (let id = 0; id < 30; id++) tableIn(first, 'table').set(id, textOf(id));
    await first.flush();
    const full = disk.afterKill();
    await first.close();
    full.capacity = 0;
    await using store = await openSmallStore(full, '/store');
    const table = tableIn(store, 'table');
    for (const write of [() => table.set(30, 'late'), () => tableIn(store, 'other'), () => store.checkpoint()]) {
      await expect(async () => write()).rejects.toMatchObject({
        code: 'QUOIN_IO',
        message: expect.stringMatching(/full.*drop/),
      });
    }
    expect(table.size).toBe(30);
    full.capacity = Infinity;
    await store.transaction((tx) => table.in(tx).set(30, 'late'));
    await using reopened = await openSmallStore(full.afterPowerFailure(dice), '/store');
    expect(tableIn(reopened, 'table').size).toBe(31);
  });

  it('that something else has filled lets a closed store drop, and shrink', async () => {
    const disk = new SimulatedDisk();
    const first = await openSmallStore(disk, '/store');
    for (let id = 0; id < 1000; id++) tableIn(first, 'large').set(id, textOf(id));
    await first.close();
    disk.capacity = disk.used;
    await using store = await openSmallStore(disk, '/store');
    store.drop('large');
    await store.compact();
    expect(disk.used).toBeLessThan(disk.capacity / 10);
  });
});

describe('compaction', () => {
  const COUNT = 6000;
  const IDS = { small: (n) => n, hashed: (n) => n * 2 ** 33, string: (n) => `id ${n}` };

  function thinned(store, idOf = IDS.small, before = async () => {}) {
    const table = new Table({ store, name: 'table', ids: typeof idOf(0) });
    for (let n = 0; n < COUNT; n++) table.set(idOf(n), textOf(n));
    return before().then(() => {
      for (let n = 0; n < COUNT; n++) if (n % 100) table.delete(idOf(n));
      return table;
    });
  }
  const survivors = (idOf) =>
    Object.fromEntries(Array.from({ length: COUNT / 100 }, (_, i) => [idOf(100 * i), textOf(100 * i)]));

  it.each(Object.keys(IDS))('gives back the room of deleted values, as a backup does (%s ids)', async (ids) => {
    const [path, copy] = [freshPath(), freshPath()];
    const { store } = await open(path, { cacheBytes: 1, shared: ids === 'string' });
    store.drop('table');
    let full = 0;
    const table = await thinned(store, IDS[ids], async () => {
      await store.checkpoint();
      full = bytesIn(path);
    });
    await store.checkpoint();
    expect(bytesIn(path)).toBeLessThan(1.1 * full);
    await store.backup(copy);
    await store.compact();
    expect(Math.max(bytesIn(path), bytesIn(copy))).toBeLessThan(full / 10);
    expect(Object.fromEntries(table)).toEqual(survivors(IDS[ids]));
    store.check();
    await store.close();
    for (const place of [path, copy]) expect(await contentsOf(place)).toEqual(survivors(IDS[ids]));
  });

  it('frees the pages of a memory store, and leaves an open transaction able to roll back', async () => {
    const store = createStore();
    const table = await thinned(store);
    const index = new ListIndex({ store, name: 'index', ids: 'string' });
    for (let n = 0; n < 300; n++) index.set(`${n}`.padEnd(900), [n, n, n, n]);
    for (let n = 1; n < 300; n++) index.delete(`${n}`.padEnd(900));
    const { pages } = store.stats();
    const outcome = store.transaction(async (tx) => {
      await table.in(tx).set(0, 'uncommitted');
      await store.compact();
      throw new Error('rolled back');
    });
    await expect(outcome).rejects.toThrow('rolled back');
    expect(store.stats().pages).toBeLessThan(pages / 10);
    expect([Object.fromEntries(table), index.search([0, 0, 999, 999])]).toEqual([
      survivors(IDS.small),
      ['0'.padEnd(900)],
    ]);
    store.check();
  });
});
