// The tasks that pool.test.ts gives to Piscina.
import { setTimeout as sleep } from 'node:timers/promises';
import { attachStore, Table } from '@quoin/core';
import { workerData } from 'piscina';
import { ListIndex } from '../../conformance/dist/list-index.js';

const store = attachStore(workerData.handle);
const table = new Table({ store, name: 'table' });
const index = new ListIndex({ store, name: 'index' });

export const add = () => store.transaction(async (tx) => table.in(tx).set(0, (await table.in(tx).get(0)) + 1));

export const write = (id) => void table.set(id, 'plain');

const ENDINGS = {
  throws: () => setImmediate(() => JSON.parse('a bug elsewhere in the worker')),
  rejects: () => void Promise.reject(new Error('Nobody handles this.')),
  exits: () => process.exit(3),
  'exits in a filter': (tx) => index.in(tx).search([0, 0, 9, 9], { filter: () => process.exit(3) }),
};

export const die = (how) =>
  store.transaction(async (tx) => {
    await table.in(tx).set(0, 'uncommitted');
    await index.in(tx).set(1, [0, 0, 1, 1]);
    await ENDINGS[how](tx);
    await sleep(60_000);
  });
