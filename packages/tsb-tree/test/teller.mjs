// Moves money between accounts, each of which has a pin at its balance, and reads the past in between.
import assert from 'node:assert/strict';
import { parentPort, workerData } from 'node:worker_threads';
import { attachStore } from '@quoin/core';
import { VersionedIndex, VersionedTable } from '@quoin/tsb-tree';

const { handle, seed, rounds } = workerData;
const store = attachStore(handle);
const [accounts, pins] = [new VersionedTable({ store }), new VersionedIndex({ store })];
const ids = Array.from({ length: 20 }, (_, id) => id);
const ROLL_BACK = new Error('rolled back');
const answers = [];

async function transfer(tx, round) {
  for (const [id, change] of [
    [(round * seed) % 20, -seed],
    [(round * 7 + seed) % 20, seed],
  ]) {
    const balance = (await accounts.in(tx).get(id)) + change;
    await accounts.in(tx).set(id, balance);
    if (round % 5 === 0) throw ROLL_BACK;
    await pins.in(tx).set(id, [balance, 0, balance + 1, 1]);
  }
}

for (let round = 0; round < rounds; round++) {
  await store.transaction((tx) => transfer(tx, round)).catch((error) => assert.equal(error, ROLL_BACK));
  pins.set(100 + seed, [round, 5, round, 5]);
  const time = round % 2 ? pins.time : Date.now();
  const balances = ids.map((id) => accounts.asOf(time).get(id));
  assert.equal(
    balances.reduce((sum, balance) => sum + balance),
    2000,
  );
  assert.ok(pins.asOf(time).search([balances[3], 0]).includes(3));
  answers.push([time, balances]);
}
await store.close();
parentPort.postMessage(answers);
