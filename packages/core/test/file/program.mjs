// A process or a worker that plays one part in the tests of file stores.
import fs, { writeSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { setTimeout as sleep } from 'node:timers/promises';
import { isMainThread, parentPort, workerData } from 'node:worker_threads';
import { attachStore, Table } from '@quoin/core';
import { catalogueOf } from '@quoin/core/composite';
import { openStore } from '@quoin/core/node';

const COMPOUND_ACCESS = 2;

const { part, path, handle, first, call, flag } = isMainThread ? JSON.parse(process.argv[2]) : workerData;
const say = (message) =>
  isMainThread ? writeSync(1, `${JSON.stringify(message)}\n`) : parentPort.postMessage(message);
const nap = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);

const store = handle ? attachStore(handle) : await openStore(path, { shared: part === 'own', pageSize: 512 });
const table = new Table({ store, name: 'table' });

const parts = {
  end() {
    table.set(1, 'plain');
    process.on('exit', () => table.set(2, 'in a later exit listener'));
  },
  async exitInTransaction() {
    table.set(1, 'plain');
    await store.transaction(async (tx) => {
      await table.in(tx).set(2, 'uncommitted');
      process.exit(0);
    });
  },
  async block() {
    table.set(1, 'flushed');
    await store.flush();
    say('ready');
    nap();
  },
  writeAndBlock() {
    table.set(1, 'unflushed');
    say('ready');
    nap();
  },
  async fillDisk() {
    process.on('SIGXFSZ', () => {});
    let acknowledged = 0;
    try {
      for (; ; acknowledged++) await store.transaction((tx) => table.in(tx).set(acknowledged, 'x'.repeat(3000)));
    } catch (error) {
      say({ acknowledged, code: error.code, message: error.message });
    }
  },
  /** The background flush meets the failure first, and the next call reports it. */
  async fillDiskSlowly() {
    process.on('SIGXFSZ', () => {});
    table.set(0, 'acknowledged');
    await store.flush();
    table.set(1, 'x'.repeat(200_000));
    await store.flush();
    table.set(1, 'y'.repeat(200_000));
    try {
      for (;;) await sleep(10, table.size);
    } catch (error) {
      say({ acknowledged: 2, code: error.code, message: error.message });
    }
  },
  /** Stops for good in the first `call` of its background flush. */
  stopInFlush() {
    table.set(1, 'by the guest');
    const real = fs[call];
    fs[call] = (...args) => {
      real(...args);
      Atomics.store(flag, 0, 1);
      Atomics.notify(flag, 0);
      nap();
    };
    syncBuiltinESMExports();
    parentPort.once('message', () => {});
  },
  /** Stays in a compound action until the flag is raised. */
  restructure() {
    const { engine } = catalogueOf(store);
    engine.run(COMPOUND_ACCESS, () => {
      say('ready');
      Atomics.store(flag, 0, Atomics.wait(flag, 0, 0, 5000) === 'timed-out' ? 2 : 1);
    });
  },
  holdTransaction: () =>
    store.transaction(async (tx) => {
      await table.in(tx).set(1, 'uncommitted');
      say('ready');
      nap();
    }),
  /** Moves a unit between accounts, and counts its moves, for as long as it can. */
  async transfer() {
    const padding = new Table({ store, name: 'padding' });
    try {
      for (let moves = 1; ; moves++) {
        padding.set(first * 100 + (moves % 100), 'x'.repeat(400));
        await store.transaction(async (tx) => {
          const accounts = table.in(tx);
          const [from, to] = [moves % 10, (moves + first) % 10];
          await accounts.set(from, (await accounts.get(from)) - 1);
          await accounts.set(to, (await accounts.get(to)) + 1);
          await accounts.set(100 + first, moves);
        });
        say(moves);
      }
    } catch (error) {
      say(error.code);
    }
  },
  async exitInBackup() {
    for (let id = 0; id < 3000; id++) table.set(id, 'x'.repeat(400));
    void store.backup(path);
    while (!fs.existsSync(path)) await new Promise(setImmediate);
    process.exit(0);
  },
  own() {
    table.set(1, 'by the owner');
    say(store.share());
    parentPort.once('message', () => {});
  },
};

await parts[part]();
