import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { Worker } from 'node:worker_threads';
import { isLongRun } from '@quoin/conformance';
import { createStore, Table } from '@quoin/core';
import { revert, VersionedIndex, VersionedTable } from '@quoin/tsb-tree';
import { describe, expect, it } from 'vitest';
import { code, fakeClock } from './ledger.js';

const box = (x) => [x, 0, x + 1, 1];

describe('commit times', () => {
  it('are one for a transaction, and rise while the clock stands or steps back', async () => {
    const clock = fakeClock(1e12);
    const store = createStore();
    const [plots, owners] = [new VersionedIndex({ store }), new VersionedTable({ store })];
    expect([plots.time, plots.asOf(0).size, plots.versions(1)]).toEqual([0, 0, []]);
    await store.transaction(async (tx) => {
      await owners.in(tx).set(1, 'draft');
      clock.now++;
      await plots.in(tx).set(1, box(1));
      await owners.in(tx).set(1, 'a');
    });
    expect([plots.versions(1), owners.versions(1)]).toEqual([
      [{ time: clock.now, value: box(1) }],
      [{ time: clock.now, value: 'a' }],
    ]);
    for (let i = 0; i < 2000; i++) owners.set(2, i);
    expect(owners.time).toBeLessThan(clock.now + 1);
    store.drop('VersionedTable');
    const last = plots.time;
    clock.now -= 60_000;
    plots.delete(1);
    expect(plots.versions(1)[1]).toStrictEqual({ time: plots.time });
    expect(plots.time).toBeGreaterThan(last);
    expect([plots.asOf(last).size, plots.asOf(plots.time).size]).toEqual([1, 0]);
  });

  it('come after any time that has been read', () => {
    const clock = fakeClock();
    const table = new VersionedTable().set(1, 'a');
    clock.now += 10;
    const past = table.asOf(new Date(clock.now));
    clock.now -= 5;
    table.set(1, 'b');
    expect([past.get(1), table.time > past.time]).toEqual(['a', true]);
  });

  it('are refused if they are yet to come, or are no times', () => {
    const clock = fakeClock();
    const table = new VersionedTable().set(1, 'a');
    for (const time of [clock.now + 0.5, Infinity, Number.NaN, new Date('x'), '1', undefined, 1n]) {
      expect(() => table.asOf(time)).toThrow(code('INVALID_ARGUMENT'));
    }
    for (const retain of [-1, Number.NaN, '1'])
      expect(() => new VersionedTable({ retain })).toThrow(code('INVALID_ARGUMENT'));
    expect(() => table.asOf(clock.now).get('1')).toThrow(code('INVALID_ARGUMENT'));
    expect(table.asOf(-Infinity).size).toBe(0);
  });
});

describe('the past', () => {
  it('is read beside a transaction that has locked everything, and is iterated beside writes', async () => {
    const store = createStore({ shared: true, lockTimeout: 0 });
    const plots = new VersionedIndex({ store }).load([1, 2], [...box(1), ...box(2)]);
    await store.transaction(async (tx) => {
      await plots.in(tx).clear();
      const { pageWrites } = plots.stats();
      expect(
        plots.asOf(plots.time).search([0, 0, 9, 9], { filter: (id) => plots.asOf(Date.now()).has(id + 1) || id === 1 }),
      ).toEqual([1]);
      expect([plots.versions(1).length, plots.stats().pageWrites]).toEqual([1, pageWrites]);
      await plots.in(tx).set(3, box(3));
    });
    const seen = [];
    for (const [id, value] of plots.asOf(plots.time)) seen.push([id, value, plots.set(id + 1, value).delete(id)]);
    expect([seen, store.stats().lockWaits]).toEqual([[[3, box(3), true]], 0]);
  });

  it('never changes while threads commit, roll back and read', async () => {
    const store = createStore({ shared: true, pageSize: 512, maxBytes: 1 << 28 });
    const [accounts, pins] = [new VersionedTable({ store }), new VersionedIndex({ store })];
    await store.transaction(async (tx) => {
      for (let id = 0; id < 20; id++) await Promise.all([accounts.in(tx).set(id, 100), pins.in(tx).set(id, box(100))]);
    });
    const run = (seed) =>
      new Promise((resolve, reject) => {
        const workerData = { handle: store.share(), seed, rounds: isLongRun() ? 5000 : 20 };
        new Worker(new URL('./teller.mjs', import.meta.url), { workerData }).on('message', resolve).on('error', reject);
      });
    const answers = (await Promise.all((isLongRun() ? [1, 2, 3] : [1, 3]).map(run))).flat();
    expect(new Set(answers.map(([time]) => time)).size).toBeGreaterThan(0.42 * answers.length);
    for (const [time, balances] of answers)
      expect(balances.map((_, id) => accounts.asOf(time).get(id))).toEqual(balances);
    store.check();
    await store.close();
  });

  it('is trimmed at the horizon, also under a view that was taken earlier', () => {
    const clock = fakeClock();
    const table = new VersionedTable({ retain: 100 }).set(1, 'old').set(2, 'gone');
    const first = table.asOf(table.time);
    clock.now += 50;
    table.delete(2);
    clock.now += 100;
    for (const read of [() => first.size, () => table.asOf(clock.now - 100.5)])
      expect(read).toThrow(code('HISTORY_TRIMMED'));
    expect([[...table.asOf(clock.now - 100)], table.versions(1).length, table.versions(2)]).toEqual([
      [[1, 'old']],
      1,
      [],
    ]);
    clock.now += 1000;
    expect(table.asOf(table.time).get(1)).toBe('old');
  });

  it.each([
    ['a table', (store) => new VersionedTable({ store, retain: 200, ids: 'string' }), (i) => `id ${i}`, String],
    ['an index', (store) => new VersionedIndex({ store, retain: 200 }), Number, box],
  ])('of %s stops growing when ids come and go for ever', (_, open, idOf, valueFor) => {
    const clock = fakeClock();
    const map = open(createStore({ pageSize: 512 }));
    const pages = [];
    const quarter = isLongRun() ? 2000 : 500;
    for (let i = 0; i < 4 * quarter; i++, clock.now++) {
      map.set(idOf(i), valueFor(i)).delete(idOf(Math.max(i - 100, 0)));
      if ((i + 1) % quarter === 0) pages.push(map.stats().history.currentPages + map.stats().history.historyPages);
    }
    map.check();
    expect(pages[3]).toBeLessThan(1.3 * pages[0]);
    expect(map.stats().pages).toBeLessThan(500);
  });
});

describe('a versioned collection', () => {
  it('refuses what a full store has no room to remember, and goes on once retention frees some', async () => {
    const clock = fakeClock();
    const store = createStore({ pageSize: 512, maxBytes: 1 << 17 });
    const table = new VersionedTable({ store, retain: 1000 });
    const fill = async (tx) => {
      for (let i = 0; i < 150; i++) await table.in(tx).set(i, 'x'.repeat(400));
    };
    await expect(store.transaction(fill)).rejects.toEqual(code('FULL'));
    expect([table.size, table.versions(1)]).toEqual([0, []]);
    let written = 0;
    expect(() => {
      for (; ; written++) table.set(1, written);
    }).toThrow(code('FULL'));
    expect([table.get(1), table.versions(1).length]).toEqual([written - 1, written]);
    clock.now += 2000;
    expect(table.set(1, 'again').versions(1)).toHaveLength(2);
    store.check();
  });

  it.each([
    ['reads', (view, id) => view.has(id)],
    ['string ids', (view, id) => view.set(id, 1).then(() => view.delete(id))],
  ])('refuses a transaction whose %s do not fit, and the store goes on', async (_, use) => {
    await using store = createStore({ shared: true, pageSize: 512, maxBytes: 1 << 16 });
    const table = new VersionedTable({ store, ids: 'string' });
    const run = async (tx) => {
      for (let i = 0; i < 200; i++) await use(table.in(tx), `${i}`.padEnd(2000));
      await table.in(tx).set('a', 1);
    };
    await expect(store.transaction(run)).rejects.toEqual(code('FULL'));
    expect([...table.set('b', 2).keys()]).toEqual(['b']);
    store.check();
  });

  it('lets transactions that read and delete empty a full store, and still follows their reads', async () => {
    await using store = createStore({ shared: true, pageSize: 512, maxBytes: 1 << 16 });
    const table = new VersionedTable({ store });
    const bad = table.set(1e6, 'bad').time;
    expect(() => {
      for (let id = 0; ; id++) table.set(id, 'x'.repeat(200));
    }).toThrow(code('FULL'));
    const count = table.size - 1;
    const removeFrom = (first) => async (tx) => {
      for (let i = 0; i < 1000; i++) await table.in(tx).has(1e6 + i * 1e12);
      for (let id = first; id < count; id += 16) await table.in(tx).delete(id);
    };
    for (let first = 0; first < 16; first++) await store.transaction(removeFrom(first));
    expect([table.size, (await revert(store, bad, { dryRun: true })).transactions.length]).toEqual([1, 17]);
    store.check();
  });

  it('is left alone by the commit of a transaction that was waiting for it when it was dropped', async () => {
    await using store = createStore({ shared: true, pageSize: 512, maxBytes: 1 << 20 });
    const [plots, notes] = [new VersionedIndex({ store, name: 'plots' }), new VersionedTable({ store })];
    const [dropped, waiter] = await store.transaction(async (holder) => {
      await plots.in(holder).set(1, box(1));
      const workerData = { handle: store.share(), name: 'plots' };
      const exit = once(new Worker(new URL('./dropper.mjs', import.meta.url), { workerData }), 'exit');
      while (store.stats().lockWaits === 0) await sleep(5);
      const run = async (tx) => {
        await expect(plots.in(tx).search(box(1))).rejects.toEqual(code('INVALID_STATE'));
        await notes.in(tx).set(1, 'no plots');
      };
      return [exit, store.transaction(run)];
    });
    await Promise.all([dropped, waiter]);
    expect(notes.versions(1)).toHaveLength(1);
    store.check();
  });

  it('makes no version of a call that failed inside a transaction that went on', async () => {
    const store = createStore({ maxBytes: 1 << 17 });
    const plots = new VersionedIndex({ store }).set(0, box(0));
    const ids = Array.from({ length: 3000 }, (_, id) => id);
    await store.transaction(async (tx) => {
      await expect(plots.in(tx).load(ids, ids.flatMap(box))).rejects.toEqual(code('FULL'));
      await plots.in(tx).set(1, box(1));
    });
    expect(plots.versions(0)).toHaveLength(1);
  });

  it('keeps the conventions of the others', async () => {
    const store = createStore();
    const table = new VersionedTable({ store, name: 'owners', retain: 1e6 }).set(1, { a: 1 });
    const deep = (value) =>
      typeof value === 'object' && value ? new Proxy(value, { get: (own, key) => deep(own[key]) }) : value;
    const past = deep(deep(table).asOf(deep(table).time));
    expect([table instanceof Table, past.get(1), [...past.keys()], past.set]).toEqual([true, { a: 1 }, [1], undefined]);
    expect(table.toJSON()).toEqual({
      type: 'VersionedTable',
      name: 'owners',
      options: { ids: 'number', retain: 1e6 },
      size: 1,
    });
    expect(inspect(past)).toMatch(/^VersionedTable {.*asOf: .*size: 1/s);
    expect(store.list().map(({ name }) => name)).toEqual(['owners']);
    expect(new VersionedTable({ store, name: 'owners' }).versions(1)).toHaveLength(1);
    for (const open of [
      () => new Table({ store, name: 'owners' }),
      () => new VersionedTable({ store, name: 'owners', retain: 5 }),
    ]) {
      expect(open).toThrow(code('INVALID_ARGUMENT'));
    }
    const { pages } = store.stats();
    const owned = table.stats().pages;
    store.drop('owners');
    expect(store.stats().pages).toBe(pages - owned);
    for (const read of [() => past.size, () => table.time, () => table.versions(1)])
      expect(read).toThrow(code('INVALID_STATE'));
    const fresh = new VersionedTable({ store, name: 'owners' });
    expect(fresh.versions(1)).toEqual([]);
    await store.close();
    expect(() => fresh.asOf(0)).toThrow(code('CLOSED'));
  });
});
