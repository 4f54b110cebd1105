import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { createStore, Table } from '@quoin/core';
import { openStore } from '@quoin/core/node';
import { localDisk, openFileStore, PageFile } from '@quoin/core/testing';
import { describe, expect, it, vi } from 'vitest';
import { SimulatedDisk } from '../../../conformance/dist/crash/simulated-disk.js';
import { isLongRun } from '../../../conformance/dist/index.js';
import { code, gate } from '../setting.js';
import { bytesIn, contentsOf, copyOf, filesIn, freshPath, open } from './setting.js';

const fill = (table, count, value = (id) => `${id}`.padEnd(400, '.')) => {
  for (let id = 0; id < count; id++) table.set(id, value(id));
};

describe('openStore', () => {
  it('creates missing directories, and finds its collections again', async () => {
    const path = freshPath('deep/down/store');
    const { store, table } = await open(pathToFileURL(path));
    table.set(1, { name: 'north field' });
    new Table({ store, name: 'gone' }).set(1, 1);
    store.drop('gone');
    await store.close();
    expect(() => table.get(1)).toThrow(code('CLOSED'));
    const again = await open(path);
    expect(again.store.list().map(({ name }) => name)).toEqual(['table']);
    expect([...again.table]).toEqual([[1, { name: 'north field' }]]);
  });

  it.each([
    [{ cache: 1 }],
    [{ cacheBytes: 0 }],
    [{ cacheBytes: '1' }],
    [{ pageSize: 1000 }],
    [{ maxBytes: 2 ** 36 }],
    [7],
  ])('refuses the options %j and creates nothing', async (options) => {
    const path = freshPath();
    await expect(openStore(path, options)).rejects.toEqual(code('INVALID_ARGUMENT'));
    expect(existsSync(path)).toBe(false);
  });

  it.each([[''], [undefined], ['a\0b']])('refuses the path %j', (path) =>
    expect(openStore(path)).rejects.toEqual(code('INVALID_ARGUMENT')),
  );

  it('keeps the page size, and refuses another', async () => {
    const path = freshPath();
    await (await openStore(path, { pageSize: 512 })).close();
    await expect(openStore(path, { pageSize: 4096 })).rejects.toEqual(code('INVALID_ARGUMENT'));
    expect((await open(path, { maxBytes: 32 * 512 })).store.stats().pageSize).toBe(512);
  });

  it('refuses a directory of other files, and a file, without touching them', async () => {
    const path = freshPath();
    mkdirSync(path);
    writeFileSync(join(path, 'letter.txt'), 'Dear reader');
    await expect(openStore(path)).rejects.toEqual(code('CORRUPT'));
    await expect(openStore(join(path, 'letter.txt'))).rejects.toEqual(code('CORRUPT'));
    expect(readdirSync(path)).toEqual(['letter.txt']);
    expect(`${filesIn(path)['letter.txt']}`).toBe('Dear reader');
  });

  it('opens a store that is larger than maxBytes, for reading and deleting', async () => {
    const path = freshPath();
    const first = await open(path);
    fill(first.table, 6000);
    await first.store.flush();
    const { table } = await open(copyOf(path), { shared: true, maxBytes: 1 << 16 });
    expect(table.size).toBe(6000);
    expect(() => table.set(6000, 1)).toThrow(code('FULL'));
    table.clear();
    expect(table.set(1, 1).size).toBe(1);
  });

  it('reuses free pages that were never written, under a smaller maxBytes', async () => {
    const path = freshPath();
    const first = await open(path);
    const [low, high] = ['low', 'high'].map((name) => new Table({ store: first.store, name }));
    fill(low, 800, () => 'x'.repeat(4000));
    fill(high, 50, () => 'x'.repeat(4000));
    first.store.drop('low');
    first.store.drop('high');
    await first.store.close();
    const { store, table } = await open(path, { maxBytes: 1 << 18 });
    fill(table, 20, () => 'y'.repeat(4000));
    expect(table.size).toBe(20);
    store.check();
  });

  it('writes nothing in a session that only reads', async () => {
    const disk = new SimulatedDisk();
    const first = await openFileStore(disk, '/store', {});
    fill(new Table({ store: first }), 100);
    await first.close();
    const steps = [];
    disk.onStep = (step) => steps.push(step);
    const store = await openFileStore(disk, '/store', {});
    expect([...new Table({ store })]).toHaveLength(100);
    store.check();
    await store.close();
    expect(steps.filter((step) => !step.startsWith('sync'))).toEqual([]);
  });
});

describe('the log', () => {
  it('is flushed in the background', async () => {
    const path = freshPath();
    const { store, table } = await open(path);
    table.set(1, 'soon');
    await vi.waitFor(() => expect(store.stats().syncs).toBe(1));
    expect(await contentsOf(copyOf(path))).toEqual({ 1: 'soon' });
  });

  it('gives 64 concurrent transactions one sync, and a flush with nothing new none', async () => {
    const { store, table } = await open(freshPath());
    await Promise.all(Array.from({ length: 64 }, (_, id) => store.transaction((tx) => table.in(tx).set(id, id))));
    await store.flush();
    expect(store.stats().syncs).toBe(1);
  });

  it('stays small while 100 entries are updated in a loop that never yields', async () => {
    const path = freshPath();
    const { store, table } = await open(path);
    const updates = isLongRun() ? 10_000_000 : 600_000;
    for (let i = 0; i < updates; i++) table.set(i % 100, i);
    expect(store.stats().checkpoints).toBeGreaterThan(3);
    expect(bytesIn(path)).toBeLessThan(10 << 20);
    // Backpressure has synced all but the last stretch.
    expect((await contentsOf(copyOf(path)))[0]).toBeGreaterThan(updates - 60_000);
    await store.close();
    expect(bytesIn(path)).toBeLessThan(100 << 10);
  });

  it('holds a value of the largest size', async () => {
    const path = freshPath();
    const { store, table } = await open(path, { cacheBytes: 1 << 20 });
    const value = 'é'.repeat(2 ** 24 - 2);
    table.set(1, value);
    await store.flush();
    expect((await contentsOf(copyOf(path)))[1] === value).toBe(true);
  });

  it('is not replayed again by each run of a program that never closes its store', async () => {
    let path = freshPath();
    const sizes = [];
    for (let run = 0; run < 5; run++) {
      const { store, table } = await open(path);
      fill(table, 200);
      await store.flush();
      const copy = copyOf(path);
      const unopened = await openStore(copyOf(path));
      sizes.push(unopened.stats().pages);
      await unopened.close();
      path = copy;
    }
    expect(sizes[4]).toBe(sizes[1]);
  });
});

describe('a checkpoint', () => {
  it('empties the log, and gives back the space of what was dropped', async () => {
    const path = freshPath();
    const { store, table } = await open(path);
    fill(new Table({ store, name: 'large' }), 10_000);
    await store.checkpoint();
    fill(table, 50);
    await store.checkpoint();
    expect(store.stats().logBytes).toBe(0);
    expect(bytesIn(path)).toBeGreaterThan(4 << 20);
    store.drop('large');
    await store.checkpoint();
    expect(bytesIn(path)).toBeLessThan(400 << 10);
    expect(Object.keys(await contentsOf(copyOf(path)))).toHaveLength(50);
  });

  it('writes only what has changed', async () => {
    const disk = new SimulatedDisk();
    const store = await openFileStore(disk, '/store', { pageSize: 512 });
    const table = new Table({ store });
    fill(table, 5000);
    await store.checkpoint();
    table.set(7, '7'.padEnd(400, '!'));
    let writes = 0;
    disk.onStep = (step, path) => void (step === 'write' && path.endsWith('pages') && writes++);
    await store.checkpoint();
    // The page, and a table node on each of the three levels of the page table.
    expect(writes).toBe(4);
    await store.close();
  });

  it('holds the pages that are freed after it has begun', async () => {
    const path = freshPath();
    const pacing = { minLogBytes: 1024, maxLogBytes: 1024, stepLogBytes: 10_000 };
    const store = await openFileStore(localDisk, path, {}, pacing);
    const value = 'x'.repeat(12_000);
    // This write pays for one step, the mark. Nothing yields, so no timer takes the next.
    new Table({ store, name: 'table' }).set(1, value);
    store.engine.journal.log.sync();
    store.drop('table');
    store.check();
    const copy = copyOf(path);
    expect(store.stats().checkpoints).toBe(1);
    await store.close();
    expect(await contentsOf(copy)).toEqual({ 1: value });
  });

  it('is finished by a close that comes in its middle', async () => {
    const { store, table } = await open(freshPath());
    table.set(1, 1);
    await expect(Promise.all([store.checkpoint(), store.flush(), store.close()])).resolves.toHaveLength(3);
  });
});

describe('the cache', () => {
  it('serves a store many times its size', async () => {
    const { store, table } = await open(freshPath(), { cacheBytes: 1 << 20 });
    fill(table, 20_000);
    for (let id = 0; id < 20_000; id += 37) expect(Number.parseInt(table.get(id), 10)).toBe(id);
    const { bytes, cacheBytes, cacheMisses } = store.stats();
    expect(cacheBytes).toBe(1 << 20);
    expect(bytes).toBeGreaterThan(8 * cacheBytes);
    expect(cacheMisses).toBeGreaterThan(400);
  });
});

describe('the page table', () => {
  it('of a checkpoint keeps its root when an eviction passes the end of the last level', async () => {
    const never = { minLogBytes: Infinity, maxLogBytes: Infinity, stepLogBytes: Infinity };
    for (let steps = 1; steps <= 5; steps++) {
      const path = freshPath();
      const store = await openFileStore(localDisk, path, { pageSize: 512, cacheBytes: 1 }, never);
      const table = new Table({ store, name: 'table' }).set(1000, 'before the mark');
      const checkpoint = store.backend.checkpoints.fresh(() => undefined);
      for (let step = 0; step < steps; step++) checkpoint.next();
      fill(table, 300);
      while (!checkpoint.next().done);
      await store.flush();
      expect(await contentsOf(copyOf(path))).toEqual(Object.fromEntries(table));
      await store.close();
    }
  });

  it('grows by levels up to the last page of 32 GiB', () => {
    const file = new SimulatedDisk().create('/pages');
    const capacity = 2 ** 35 / 4096;
    const pages = new PageFile(file, PageFile.reserve(4096, capacity));
    const numbers = [0, 511, 512, 512 ** 2, capacity - 1];
    for (const page of numbers) {
      pages.write(page, new Int32Array(1024).fill(page + 1), true);
      expect(pages.saveTable(10)).toBe(true);
    }
    const loaded = new PageFile(file, PageFile.reserve(4096, capacity));
    loaded.load(pages.root);
    const words = new Int32Array(1024);
    for (const page of numbers) {
      loaded.read(page, words);
      expect(words[1023]).toBe(page + 1);
    }
  });
});

describe('backup', () => {
  it('copies one moment while writes and checkpoints go on, without what is uncommitted', async () => {
    const { store, table } = await open(freshPath(), { pageSize: 512, cacheBytes: 1 });
    const other = new Table({ store, name: 'other' });
    const version = (round) => fill(table, 3000, () => `${round}`.padEnd(400, '.'));
    version(0);
    const [held, written] = [gate(), gate()];
    const pending = store.transaction(async (tx) => {
      await other.in(tx).set(1, 'uncommitted');
      written.open();
      await held;
    });
    await written;
    const target = freshPath();
    let rounds = 0;
    let done = false;
    const backup = store.backup(target).then(() => {
      done = true;
    });
    while (!existsSync(target)) await nextTurn();
    held.open();
    for (; !done && rounds < 3; rounds++) {
      version(1 + rounds);
      await store.checkpoint();
    }
    await Promise.all([backup, pending]);
    expect(rounds).toBeGreaterThan(0);
    expect(readdirSync(target).filter((name) => name.includes('lock'))).toEqual([]);
    const copy = await open(target);
    copy.store.check();
    expect(new Set(copy.table.values())).toEqual(new Set(['0'.padEnd(400, '.')]));
    expect(new Table({ store: copy.store, name: 'other' }).size).toBe(0);
  });

  it('refuses a directory that is in use, its own included', async () => {
    const path = freshPath();
    const { store, table } = await open(path);
    await expect(store.backup(path)).rejects.toEqual(code('INVALID_ARGUMENT'));
    await expect(createStore().backup(path)).rejects.toEqual(code('INVALID_ARGUMENT'));
    expect(table.set(1, 1).size).toBe(1);
  });

  it('is finished by a close that comes in its middle', async () => {
    const { store, table } = await open(freshPath());
    const target = freshPath();
    table.set(1, 'kept');
    await Promise.all([store.backup(target), store.close()]);
    expect(await contentsOf(target)).toEqual({ 1: 'kept' });
  });

  it.each([false, true])('of a memory store waits for a transaction that has written (shared: %s)', async (shared) => {
    const store = createStore({ shared, pageSize: 1024 });
    const table = new Table({ store, name: 'table' }).set(1, 'committed');
    const target = freshPath();
    const doomed = store.transaction(async (tx) => {
      await table.in(tx).set(1, 'uncommitted');
      await sleep(20);
      throw new Error('No.');
    });
    await Promise.all([store.backup(target), expect(doomed).rejects.toThrow('No.')]);
    expect(await contentsOf(target)).toEqual({ 1: 'committed' });
    await store.close();
  });

  it('of an empty memory store opens', async () => {
    const target = freshPath();
    await createStore().backup(target);
    expect(await contentsOf(target)).toEqual({});
  });
});
