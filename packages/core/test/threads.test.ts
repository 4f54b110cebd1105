import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { attachStore, createStore, Table } from '@quoin/core';
import { describe, expect, it } from 'vitest';
import { code, setting, settle } from './setting.js';

async function start(store, part, more = {}) {
  const worker = new Worker(new URL('./thread.mjs', import.meta.url), {
    workerData: { handle: store.share(), part, ...more },
  });
  await once(worker, 'message');
  return worker;
}

/** The page that holds id 1's directory slot. */
const directoryPage = (table) => table.collection.run(0, () => table.collection.directory.dense.pageOf(1));

describe('threads on one store', () => {
  it('lose no update of a counter', async () => {
    const { store, table } = setting({ shared: true });
    table.set(0, 0);
    // One thread has more transactions than it runs at once.
    await Promise.all([300, 40, 40].map((each) => start(store, 'count', { each })));
    expect(table.get(0)).toBe(380);
  });

  it('make a plain call wait for a commit, up to a timeout', async () => {
    const patient = setting({ shared: true });
    await start(patient.store, 'holdLock', { ms: 300 });
    expect(patient.table.get(1)).toBe('committed');

    const hasty = setting({ shared: true, lockTimeout: 20 });
    const worker = await start(hasty.store, 'holdLock', { ms: Infinity });
    expect(() => hasty.table.get(1)).toThrow(code('TIMEOUT'));
    expect(hasty.table.set(2, 'elsewhere').get(2)).toBe('elsewhere');
    await worker.terminate();
  });

  it('read other pages while one is latched', async () => {
    const { store, table } = setting({ shared: true });
    for (let id = 0; id < 1000; id++) table.set(id, id);
    const worker = await start(store, 'holdLatch', { page: directoryPage(table) });
    expect(table.set(900, 901).get(900)).toBe(901);
    await worker.terminate();
  });

  it.each([
    ['a plain call', ({ table }) => table.get(1)],
    ['a transaction', ({ store, table }) => store.transaction((tx) => table.in(tx).get(1))],
  ])('give %s a clear error when the holder of a lock or latch has died', async (_, call) => {
    for (const part of ['holdLock', 'holdLatch']) {
      const scene = setting({ shared: true, lockTimeout: Infinity });
      scene.table.set(1, 'old');
      await (await start(scene.store, part, { ms: Infinity, page: directoryPage(scene.table) })).terminate();
      await expect(async () => call(scene)).rejects.toThrow(/thread died/);
      expect(() => scene.table.get(2)).toThrow(code('INVALID_STATE'));
      await scene.store.close();
    }
  });

  it.each([
    ['a write to a page that it reads unmarked', ({ table }) => table.set(1, 'new')],
    ['the start of a transaction', ({ store }) => store.transaction(() => {})],
    ['a call that needs the store to itself', ({ index }) => index.stats()],
  ])('let a running action end before %s', async (_, call) => {
    const scene = setting({ shared: true });
    const flag = new Int32Array(new SharedArrayBuffer(4));
    await start(scene.store, 'linger', { flag, page: scene.table.collection.entry.metaPage });
    await call(scene);
    expect(Atomics.load(flag, 0)).toBe(1);
  });

  it('let a running action end before a write to a page that counts it as a reader', async () => {
    const { store, table } = setting({ shared: true });
    const flag = new Int32Array(new SharedArrayBuffer(4));
    const { collection } = table.set(1, 'old');
    const page = collection.run(0, () => collection.directory.get(1) >> collection.heap.pageShift);
    await start(store, 'linger', { flag, page, access: 'read' });
    table.set(1, 'new');
    expect(Atomics.load(flag, 0)).toBe(1);
  });

  it("do not refuse a plain call for the locks of another's plain call", async () => {
    const { store, index } = setting({ shared: true });
    const { exit } = await store.transaction(async (tx) => {
      await index.in(tx).has(2);
      const worker = await start(store, 'load');
      while (store.stats().lockWaits === 0) await settle();
      expect(index.get(1)).toBeUndefined();
      return { exit: once(worker, 'exit') };
    });
    await exit;
    expect(index.size).toBe(2);
  });

  it('tell a plain call that cannot wait that the holder of its lock has died', async () => {
    const { store, table } = setting({ shared: true });
    await (await start(store, 'holdLock', { ms: Infinity })).terminate();
    await expect(store.transaction(() => table.get(1))).rejects.toThrow(/thread died/);
  });

  it("end an iteration by distance at another's drop", () => {
    const { store, index } = setting({ shared: true });
    const iterator = index.set(1, [0, 0, 1, 1]).set(2, [2, 2, 3, 3]).byDistance([0, 0]);
    iterator.next();
    attachStore(store.share()).drop('index');
    expect(() => iterator.next()).toThrow(/has been dropped/);
  });

  it('go on when an idle one dies, and reuse its slot', async () => {
    const { store, table } = setting({ shared: true });
    await (await start(store, 'idle')).terminate();
    await start(store, 'write');
    expect(table.get(2)).toBe('theirs');
    for (let i = 0; i < 300; i++) await attachStore(store.share()).close();
    store.check();
  });

  it.runIf(process.platform === 'linux')(
    'learn of a death with no temporary folder, and no descriptor closed',
    async () => {
      const { store, table } = setting({ shared: true, lockTimeout: 5000 });
      const worker = new Worker(new URL('./thread.mjs', import.meta.url), {
        workerData: { handle: store.share(), part: 'holdLock', ms: Infinity },
        env: { TMPDIR: '/nowhere' },
        trackUnmanagedFds: false,
      });
      await once(worker, 'message');
      await worker.terminate();
      expect(() => table.get(1)).toThrow(/thread died/);
    },
  );

  it("end an iteration at another's write, and see another's drop", async () => {
    const { store, table } = setting({ shared: true });
    const iterator = table.set(1, 'a').set(2, 'b').keys();
    iterator.next();
    await start(store, 'write');
    expect(() => iterator.next()).toThrow(code('INVALID_STATE'));
    await start(store, 'drop');
    expect(() => table.get(1)).toThrow(/has been dropped/);
  });

  it('are all closed by the owner, while a guest only detaches', async () => {
    const { store, table } = setting({ shared: true });
    const handle = store.share();
    await attachStore(handle).close();
    const guest = new Table({ store: attachStore(handle), name: 'table' });
    table.set(1, 'a');
    expect(guest.get(1)).toBe('a');
    await store.close();
    expect(() => guest.get(1)).toThrow(code('CLOSED'));
    expect(() => attachStore(handle)).toThrow(code('CLOSED'));
  });

  it('need a shared store and a real handle', () => {
    expect(() => createStore().share()).toThrow(code('INVALID_STATE'));
    for (const handle of [undefined, {}, createStore()])
      expect(() => attachStore(handle)).toThrow(code('INVALID_ARGUMENT'));
  });
});
