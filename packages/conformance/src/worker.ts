// A worker thread of the serializability suite.
import assert from 'node:assert/strict';
import { parentPort, workerData } from 'node:worker_threads';
import { attachStore, type StoreHandle } from '@quoin/core';
import { ID_RANGE, type Observed, randomTransaction } from './history.js';
import { Dice } from './random.js';
import { layoutOf, openIndex, type Subject } from './subject.js';

export interface Assignment {
  readonly role: 'transact' | 'move';
  readonly handle: StoreHandle;
  readonly subject: Subject;
  readonly seed: number;
  readonly rounds: number;
  /** The commit order, then the number of workers yet to arrive. */
  readonly counters: Int32Array;
}

const { role, handle, subject, seed, rounds, counters } = workerData as Assignment;
const layout = layoutOf(subject);
const store = attachStore(handle);
const index = await openIndex(subject, store);
const dice = new Dice(seed, layout);

async function transact(): Promise<Observed[]> {
  const history: Observed[] = [];
  const pause = (): unknown => dice.next() < 0.3 && new Promise(setImmediate);
  const task = async (): Promise<void> => {
    for (let round = 0; round < rounds; round++) {
      const observed = await randomTransaction(store, index, dice, pause, () => Atomics.add(counters, 0, 1));
      if (observed !== undefined) history.push(observed);
    }
  };
  await Promise.all([task(), task()]);
  return history;
}

/** Moves the shared entries about, adds and removes its own, and asserts that each shared one is always seen once. */
function move(): Observed[] {
  const everywhere = Array.from({ length: 2 * layout.dimensions }, (_, i) =>
    i < layout.dimensions ? -Infinity : Infinity,
  );
  const common = new Set(Array.from({ length: ID_RANGE }, (_, n) => dice.nthId(n)));
  const own = new Map<number | string, number[]>();
  for (let round = 0; round < rounds; round++) {
    const id = dice.id(ID_RANGE);
    index.set(id, dice.next() < 0.5 ? dice.geometry() : dice.nudge(index.get(id) as number[]));
    const mine = dice.nthId(ID_RANGE * (1 + seed) + dice.below(ID_RANGE));
    assert.deepEqual(index.get(mine), own.get(mine));
    if (dice.next() < (Math.floor(round / ID_RANGE) % 4 < 2 ? 0.2 : 0.9)) {
      assert.equal(index.delete(mine), own.delete(mine));
    } else {
      index.set(mine, own.set(mine, dice.geometry()).get(mine) as number[]);
    }
    if (round % 25 !== 0) continue;
    const seen =
      round % 100 ? index.search(everywhere) : index.nearest(dice.point(), { k: Infinity }).map((one) => one.id);
    assert.equal(new Set(seen).size, seen.length, 'an entry was seen twice');
    assert.equal(seen.filter((one) => common.has(one)).length, ID_RANGE, 'an entry was missed');
  }
  for (const id of own.keys()) assert.ok(index.delete(id));
  return [];
}

Atomics.sub(counters, 1, 1);
while (Atomics.load(counters, 1) > 0) Atomics.wait(counters, 1, Atomics.load(counters, 1), 1);
parentPort?.postMessage(role === 'transact' ? await transact() : move());
await store.close();
