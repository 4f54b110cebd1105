import { setTimeout as sleep } from 'node:timers/promises';
import { createStore, Table } from '@quoin/core';
import { openStore } from '@quoin/core/node';
import { Piscina } from 'piscina';
import { describe, expect, it, onTestFinished } from 'vitest';
import { freshPath } from './file/setting.js';
import { ListIndex } from './setting.js';

const filename = new URL('./pool-task.mjs', import.meta.url).href;

describe.each([
  ['memory', () => createStore({ shared: true })],
  ['file', () => openStore(freshPath(), { shared: true })],
])('a %s store under Piscina', (_, open) => {
  async function setting() {
    const store = await open();
    const pool = new Piscina({
      filename,
      minThreads: 0,
      maxThreads: 2,
      idleTimeout: 30,
      workerData: { handle: store.share() },
    });
    onTestFinished(() => pool.destroy().then(() => store.close()));
    return { store, pool, table: new Table({ store, name: 'table' }).set(0, 0) };
  }

  it('loses nothing when the pool retires its idle workers', async () => {
    const { store, pool, table } = await setting();
    for (let round = 0; round < 2; round++) {
      await Promise.all(
        Array.from({ length: 20 }, (_, i) => pool.run(1 + 20 * round + i, { name: i % 2 ? 'add' : 'write' })),
      );
      // Piscina can clear a worker's idle timer just after setting it. Repeating a write sets it again.
      for (await sleep(100); pool.threads.length > 0; await sleep(100)) await pool.run(1, { name: 'write' });
    }
    expect([table.get(0), table.size]).toEqual([20, 21]);
    await store.checkpoint();
    store.check();
  });

  it('rolls back the transaction of a worker that throws or exits', async () => {
    const { store, pool, table } = await setting();
    for (const how of ['throws', 'rejects', 'exits', 'exits in a filter']) {
      await expect(pool.run(how, { name: 'die' })).rejects.toThrow(/JSON|Nobody handles|exited with code: 3/);
      expect([table.get(0), new ListIndex({ store, name: 'index' }).size]).toEqual([0, 0]);
    }
    await store.checkpoint();
    store.check();
  });
});
