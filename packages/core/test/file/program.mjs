// A process or a worker that plays one part in the tests of file stores.
import { writeSync } from 'node:fs';
import { isMainThread, parentPort, workerData } from 'node:worker_threads';
import { attachStore, Table } from '@quoin/core';
import { openStore } from '@quoin/core/node';

const { part, path, handle, first } = isMainThread ? JSON.parse(process.argv[2]) : workerData;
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
  own() {
    table.set(1, 'by the owner');
    say(store.share());
    parentPort.once('message', () => {});
  },
};

await parts[part]();
