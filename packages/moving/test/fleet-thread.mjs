// A worker for threads.test.ts.
import { parentPort, workerData } from 'node:worker_threads';
import { attachStore } from '@quoin/core';
import { createRandom } from '@quoin/datasets';
import { Dime, Tracker } from '@quoin/moving';

const { role, handle, seed, rounds, stop } = workerData;
const store = attachStore(handle);
const random = createRandom(seed);
const below = (limit) => Math.floor(limit * random());

const roles = {
  /** Moves the same objects and fences as its rival does, in every way there is. */
  async write() {
    const tracker = new Tracker({ store });
    const point = () => [below(40), below(40)];
    for (let seq = 1; seq <= rounds; seq++) {
      tracker.move(below(30), point(), 0);
      tracker.setFence(1 + below(8), { center: point(), radius: 12 });
      await tracker.submit({ source: seed, seq, fixes: [{ id: below(30), point: point(), time: 0 }] });
      await store.transaction(async (tx) => {
        for (let i = 0; i < 2; i++) await tracker.in(tx).move(below(30), point(), 0);
      });
    }
  },
  /** Changes fields of the same objects as its rival does, and counts in one that is its own. */
  async describe() {
    const tracker = new Tracker({ store });
    for (let round = 0; round < rounds; round++) {
      const id = below(10);
      const fields = {
        status: below(2) ? 'free' : 'busy',
        [`by ${seed}`]: (tracker.fieldsOf(id)?.[`by ${seed}`] ?? 0) + 1,
      };
      const fix = [id, [below(40), below(40)], undefined, { fields }];
      if (round % 3) tracker.move(...fix);
      else await store.transaction((tx) => tracker.in(tx).move(...fix));
      tracker.move(id, [0, 0], 0);
      tracker.configure({ positions: round % 2 === 0 });
    }
  },
  async listen() {
    const events = [];
    parentPort.postMessage('listening');
    for await (const event of new Tracker({ store }).subscribe()) if (events.push(event) === rounds) break;
    return events;
  },
  churn() {
    const dime = new Dime({ store });
    parentPort.postMessage('churning');
    while (Atomics.load(stop, 0) === 0) {
      dime.set(below(rounds), [below(100), below(100)]);
      if (below(20) === 0) Atomics.wait(stop, 0, 0, 0.1);
    }
  },
};

const result = await roles[role]();
await store.close();
parentPort.postMessage(result);
