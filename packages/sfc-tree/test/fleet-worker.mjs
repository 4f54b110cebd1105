import { parentPort, workerData } from 'node:worker_threads';
import { attachStore } from '@quoin/core';
import { SFCTree } from '@quoin/sfc-tree';

const { handle, job, seed, objects, moves, progress } = workerData;
const [MOVERS, COUNTERS] = [0, 1];
const store = attachStore(handle);
const index = new SFCTree({ store });

/** The fleet drifts from corner to corner, so leaves keep splitting and merging. */
async function move() {
  while (Atomics.load(progress, COUNTERS) < 2) Atomics.wait(progress, COUNTERS, 0, 1);
  let done = 0;
  for (; done < moves; done++) {
    const id = (done * 7 + seed * 300) % objects;
    const corner = Math.floor(done / 1000) % 2 ? 60 : 0;
    const point = [corner + ((done * 0.618) % 40), corner + ((done * 0.377) % 40)];
    if (done % 100 === 0) await store.transaction((tx) => index.in(tx).set(id, point));
    else index.set(id, point);
  }
  Atomics.sub(progress, MOVERS, 1);
  return done;
}

/** Every total that any way of counting gave. */
async function count() {
  const totals = new Set();
  Atomics.add(progress, COUNTERS, 1);
  do {
    const ids = index.search([0, 0, 100, 100]);
    totals.add(ids.length).add(new Set(ids).size);
    totals.add(index.count([0, 0, 100, 100]));
    totals.add(index.nearest([50, 50], { k: Infinity }).length);
    const halves = async (tx) =>
      (await index.in(tx).count([0, 0, 50, 100])) + (await index.in(tx).count([50.1, 0, 100, 100]));
    totals.add(await store.transaction(halves));
  } while (Atomics.load(progress, MOVERS) > 0);
  return [...totals];
}

const report = await (job === 'move' ? move() : count());
await store.close();
parentPort.postMessage(report);
