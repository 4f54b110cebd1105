import { once } from 'node:events';
import { renameSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { attachStore, Table } from '@quoin/core';
import { openFileStore } from '@quoin/core/testing';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { localDisk, openSmallStore } from '../../../conformance/dist/crash/small-store.js';
import { isLongRun } from '../../../conformance/dist/index.js';
import { code } from '../setting.js';
import { contentsOf, copyOf, freshPath, open, PROGRAM } from './setting.js';

const ROUNDS = isLongRun() ? 60 : 2;

function start(workerData) {
  const worker = new Worker(PROGRAM, { workerData });
  onTestFinished(() => worker.terminate().then(() => undefined));
  return worker;
}

/** Three workers that move units between ten accounts, each with its acknowledged moves and how it ended. */
async function bank(round) {
  const path = freshPath();
  const store = await openSmallStore(localDisk, path, 512, true);
  const accounts = new Table({ store, name: 'table' });
  for (let account = 0; account < 10; account++) accounts.set(account, 0);
  const clerks = [1, 2, 3].map((first) => {
    const worker = start({ part: 'transfer', handle: store.share(), first });
    const clerk = { worker, first, moves: 0, ending: undefined, exit: once(worker, 'exit') };
    worker.on('message', (said) => Object.assign(clerk, typeof said === 'number' ? { moves: said } : { ending: said }));
    return clerk;
  });
  const isBusy = () => clerks.every(({ moves }) => moves > 20 + 10 * (round % 8));
  await vi.waitUntil(isBusy, { timeout: 60_000, interval: 2 });
  return { path, store, clerks };
}

/** `unknown` is how many moves of a clerk may have committed without its knowledge. */
async function audit({ path, clerks }, unknown) {
  await Promise.all(clerks.map(({ exit }) => exit));
  const found = await contentsOf(path);
  expect(Array.from({ length: 10 }, (_, account) => found[account]).reduce((a, b) => a + b)).toBe(0);
  for (const { first, moves } of clerks) expect(found[100 + first] - moves).toBeOneOf([0, unknown]);
}

describe('a shared file store', () => {
  it('goes on after a worker exits in the middle of a backup', async () => {
    const { store, table } = await open(freshPath(), { shared: true, pageSize: 512 });
    const path = freshPath();
    await once(start({ part: 'exitInBackup', handle: store.share(), path }), 'exit');
    await expect(contentsOf(path)).rejects.toThrow(/never finished/);
    table.set(3000, 'later');
    await store.checkpoint();
    expect(table.size).toBe(3001);
  });

  it('reopens whole after a worker is terminated at any moment, and hangs none of the others', async () => {
    for (let round = 0; round < ROUNDS; round++) {
      const setting = await bank(round);
      await setting.clerks[0].worker.terminate();
      await sleep(round % 2 ? 0 : 120);
      await setting.store.close();
      await audit(setting, 1);
      for (const { ending } of setting.clerks.slice(1)) {
        expect(ending).toBeOneOf(['QUOIN_INVALID_STATE', 'QUOIN_IO', 'QUOIN_CLOSED']);
      }
    }
  });

  it('holds exactly the acknowledged transactions when its owner closes it under running workers', async () => {
    for (let round = 0; round < ROUNDS; round++) {
      const setting = await bank(round);
      await setting.store.close();
      await audit(setting, 0);
      expect(setting.clerks.map(({ ending }) => ending)).toEqual(Array(3).fill('QUOIN_CLOSED'));
    }
  });

  it('undoes the checkpointed transaction of a dead worker, after a clear error', async () => {
    const path = freshPath();
    const { store, table } = await open(path, { shared: true });
    table.set(1, 'committed');
    const worker = start({ part: 'holdTransaction', handle: store.share() });
    await once(worker, 'message');
    await store.checkpoint();
    await worker.terminate();
    expect(() => table.get(1)).toThrow(code('INVALID_STATE'));
    await store.close();
    expect(await contentsOf(path)).toEqual({ 1: 'committed' });
  });

  it('flushes for a worker that is blocked', async () => {
    const path = freshPath();
    const { store } = await open(path, { shared: true });
    await once(start({ part: 'writeAndBlock', handle: store.share() }), 'message');
    await vi.waitFor(async () => expect(await contentsOf(copyOf(path))).toEqual({ 1: 'unflushed' }), 10_000);
  });

  it.each(['writeSync', 'fdatasyncSync'])(
    'goes on when an idle guest is terminated in the %s of its background flush',
    async (call) => {
      const path = freshPath();
      const { store, table } = await open(path, { shared: true });
      const flag = new Int32Array(new SharedArrayBuffer(4));
      const worker = start({ part: 'stopInFlush', handle: store.share(), call, flag });
      expect(Atomics.wait(flag, 0, 0, 20_000)).not.toBe('timed-out');
      await worker.terminate();
      await store.transaction((tx) => table.in(tx).set(2, 'afterwards'));
      expect(await contentsOf(copyOf(path))).toEqual({ 1: 'by the guest', 2: 'afterwards' });
      await store.checkpoint();
      store.check();
    },
  );

  it("keeps its owner's event loop turning while a checkpoint is due and a worker is in a long write", async () => {
    const pacing = { minLogBytes: 1, maxLogBytes: 2, stepLogBytes: Infinity };
    const store = await openFileStore(localDisk, freshPath(), { shared: true }, pacing);
    onTestFinished(() => store.close());
    const table = new Table({ store, name: 'table' });
    const flag = new Int32Array(new SharedArrayBuffer(4));
    await once(start({ part: 'restructure', handle: store.share(), flag }), 'message');
    store.engine.journal.appendEnd(store.engine.journal.begin(), false);
    await sleep(150);
    expect(Atomics.compareExchange(flag, 0, 0, 1)).toBe(0);
    Atomics.notify(flag, 0);
    expect(table.size).toBe(0);
  });

  it('goes on when a guest closes with a flush under way', async () => {
    const { store, table } = await open(freshPath(), { shared: true });
    const guest = attachStore(store.share());
    const leaving = Promise.all([guest.flush(), guest.close()]);
    table.set(1, 1);
    await leaving;
    await store.flush();
    expect(table.get(1)).toBe(1);
  });

  it('refuses to attach once its path leads to another store', async () => {
    const path = freshPath();
    const { store } = await open(path, { shared: true });
    renameSync(path, `${path}.old`);
    await contentsOf(path);
    expect(() => attachStore(store.share())).toThrow(code('IO'));
  });

  it('refuses to write once the worker that opened it has ended, and to attach once it is closed', async () => {
    const path = freshPath();
    const owner = start({ part: 'own', path });
    const [handle] = await once(owner, 'message');
    const guest = attachStore(handle);
    const table = new Table({ store: guest, name: 'table' });
    owner.postMessage('end');
    await once(owner, 'exit');
    await expect(guest.transaction((tx) => table.in(tx).set(2, 'orphan'))).rejects.toEqual(code('IO'));
    await guest.close().catch(() => undefined);

    const { store, table: reopened } = await open(path, { shared: true });
    expect([...reopened]).toEqual([[1, 'by the owner']]);
    const stale = store.share();
    await store.close();
    expect(() => attachStore(stale)).toThrow(code('CLOSED'));
  });
});
