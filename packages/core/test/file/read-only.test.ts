import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { attachStore, Table } from '@quoin/core';
import { openStore } from '@quoin/core/node';
import { localDisk, openFileStore } from '@quoin/core/testing';
import { describe, expect, it, onTestFinished } from 'vitest';
import { code, gate, ListIndex } from '../setting.js';
import { contentsOf, copyOf, filesIn, freshPath, open, PROGRAM } from './setting.js';

const SMALL = { pageSize: 512, cacheBytes: 1 };
const textOf = (round) => `${round}`.padEnd(400, '.');

function fill(table, round, count = 300) {
  for (let id = 0; id < count; id++) table.set(id, textOf(round));
}

/** The files of a killed owner: a checkpoint, more log than the cache holds, and an open transaction. */
async function crashed() {
  const path = freshPath();
  const { store, table } = await open(path, SMALL);
  new ListIndex({ store, name: 'index' }).set(1, [0, 0, 1, 1]);
  fill(table, 0);
  await store.checkpoint();
  fill(table, 1);
  return store.transaction(async (tx) => {
    await table.in(tx).set(0, 'uncommitted');
    await store.flush();
    return copyOf(path);
  });
}

describe('a read-only store', () => {
  it.each([false, true])(
    'recovers in memory for many readers, and leaves the files alone (shared: %s)',
    async (shared) => {
      const path = await crashed();
      const before = filesIn(path);
      const readers = await Promise.all([1, 2, 3].map(() => open(path, { ...SMALL, readOnly: true, shared })));
      if (shared) readers.push({ table: new Table({ store: attachStore(readers[0].store.share()), name: 'table' }) });
      for (const { table } of readers) expect([table.size, ...new Set(table.values())]).toEqual([300, textOf(1)]);
      const [{ store, table }] = readers;
      expect(await store.transaction((tx) => table.in(tx).get(0))).toBe(textOf(1));
      store.check();
      const copy = freshPath();
      await Promise.all([store.flush(), store.checkpoint(), store.backup(copy)]);
      expect(await contentsOf(copy)).toEqual(Object.fromEntries(table));
      expect(readdirSync(path)).toHaveLength(4);
      await store.close();
      expect(Object.entries(filesIn(path)).every(([name, bytes]) => bytes.equals(before[name]))).toBe(true);
    },
  );

  it('refuses every write, and goes on', async () => {
    const { store, table } = await open(await crashed(), { readOnly: true });
    const index = new ListIndex({ store, name: 'index' });
    const writes = [
      () => table.set(1, 1),
      () => table.delete(1),
      () => table.clear(),
      () => index.load([2], [0, 0, 1, 1]),
      () => store.drop('table'),
      () => store.compact(),
      () => new Table({ store, name: 'absent' }),
      () => store.transaction((tx) => table.in(tx).set(1, 1)),
    ];
    for (const write of writes) await expect(async () => write()).rejects.toEqual(code('INVALID_STATE'));
    expect([table.size, index.size, store.list().length]).toEqual([300, 1, 2]);
  });

  it('creates nothing', async () => {
    const path = freshPath();
    await expect(openStore(path, { readOnly: true })).rejects.toThrow(/no store at/);
    await expect(openStore(path, { readOnly: 'yes' })).rejects.toEqual(code('INVALID_ARGUMENT'));
    expect(existsSync(path)).toBe(false);
  });

  it('keeps its state beside a writer if it fits the cache, and otherwise says that it has lost it', async () => {
    const path = freshPath();
    const writer = await open(path, SMALL);
    fill(writer.table, 0);
    await writer.store.checkpoint();
    const [roomy, cramped] = [await open(path, { readOnly: true }), await open(path, { ...SMALL, readOnly: true })];
    for (const round of [1, 2]) {
      fill(writer.table, round);
      await writer.store.checkpoint();
    }
    expect(new Set(roomy.table.values())).toEqual(new Set([textOf(0)]));
    expect(() => [...cramped.table.values()]).toThrow(code('LOCKED'));
  });

  it('shows nothing uncommitted, and misses no commit, at whichever step of its opening the writer closes', async () => {
    for (let closeAt = 0, steps = Infinity; closeAt < steps; closeAt++) {
      const path = freshPath();
      const writer = await open(path, SMALL);
      writer.table.set(1, 'committed');
      const unfinished = writer.store.transaction((tx) => writer.table.in(tx).set(1, 'uncommitted').then(gate));
      unfinished.catch(() => undefined);
      await writer.store.checkpoint();
      writer.table.set(2, 'acknowledged');
      await writer.store.flush();

      steps = 0;
      const counted = (file, name) => {
        const original = file[name].bind(file);
        file[name] = (...args) => {
          if (steps++ === closeAt) void writer.store.close();
          return original(...args);
        };
        return file;
      };
      const disk = { ...localDisk, open: (...args) => counted(counted(localDisk.open(...args), 'size'), 'read') };
      await using store = await openFileStore(disk, path, { readOnly: true });
      const found = Object.fromEntries(new Table({ store, name: 'table' }));
      expect(found, `step ${closeAt}`).toEqual({ 1: 'committed', 2: 'acknowledged' });
    }
  });

  it('never gives a mixture beside a busy writer', async () => {
    const path = freshPath();
    const { store, table } = await open(path, { ...SMALL, shared: true });
    for (let account = 0; account < 10; account++) table.set(account, 0);
    await store.flush();
    const worker = new Worker(PROGRAM, { workerData: { part: 'transfer', handle: store.share(), first: 1 } });
    onTestFinished(() => worker.terminate().then(() => undefined));
    await once(worker, 'message');
    for (const seen = new Set(); seen.size < 12; ) {
      const checkpoint = store.checkpoint();
      try {
        const reader = await open(path, { ...SMALL, readOnly: true });
        expect(Array.from({ length: 10 }, (_, account) => reader.table.get(account)).reduce((a, b) => a + b)).toBe(0);
        seen.add(reader.table.get(101));
      } catch (error) {
        expect(error).toEqual(code('LOCKED'));
      }
      await checkpoint;
    }
    await store.close();
  });
});
