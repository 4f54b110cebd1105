// A worker that plays one part in threads.test.ts.
import { parentPort, workerData } from 'node:worker_threads';
import { attachStore, Table } from '@quoin/core';
import { catalogueOf } from '@quoin/core/composite';
import { ListIndex } from '../../conformance/dist/list-index.js';

const READ_ACCESS = 0;
const WRITE_ACCESS = 1;

const store = attachStore(workerData.handle);
const table = new Table({ store, name: 'table' });
const nap = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
const ready = () => parentPort.postMessage('ready');

const parts = {
  idle() {
    ready();
    nap(Infinity);
  },
  holdLock: () =>
    store.transaction(async (tx) => {
      await table.in(tx).set(1, 'committed');
      ready();
      nap(workerData.ms);
    }),
  holdLatch() {
    const { engine } = catalogueOf(store);
    engine.run(WRITE_ACCESS, () => {
      engine.pager.write(workerData.page);
      ready();
      nap(Infinity);
    });
  },
  async count() {
    const add = () => store.transaction(async (tx) => table.in(tx).set(0, (await table.in(tx).get(0)) + 1));
    await Promise.all(Array.from({ length: workerData.each }, add));
    ready();
  },
  load() {
    const index = new ListIndex({ store, name: 'index' });
    ready();
    index.load([1, 2], [0, 0, 1, 1, 50, 50, 51, 51]);
  },
  /** Stays in one action for a while, and raises the flag just before it ends. */
  linger() {
    const { engine } = catalogueOf(store);
    engine.run(READ_ACCESS, () => {
      engine.pager[workerData.access ?? 'route'](workerData.page);
      ready();
      nap(150);
      Atomics.store(workerData.flag, 0, 1);
    });
  },
  write() {
    table.set(2, 'theirs');
    ready();
  },
  drop() {
    store.drop('table');
    new Table({ store, name: 'other' }).set(1, 'other');
    ready();
  },
};

await parts[workerData.part]();
