// A writer for history.test.ts: a worker thread, or a process that goes on until it is killed.
import { writeSync } from 'node:fs';
import { isMainThread, workerData } from 'node:worker_threads';
import { attachStore } from '@quoin/core';
import { openStore } from '@quoin/core/node';
import { Tracker } from '@quoin/moving';

const { handle, path, ids, first, last } = isMainThread ? JSON.parse(process.argv[2]) : workerData;
const store = isMainThread ? await openStore(path) : attachStore(handle);
const tracker = new Tracker({ store });

/** Each object at x = time. Times come in blocks of eight, whose first is sent last. */
function batch(step, y = 1) {
  const time = step % 8 === 7 ? step - 7 : step + 1;
  return [ids, ids.flatMap(() => [time, y]), time];
}

for (let step = first; step !== last; step++) {
  if (step % 5 === 0) {
    const abandoned = store.transaction(async (tx) => {
      await tracker.in(tx).moveAll(...batch(step, -1));
      await tracker.in(tx).history.forget(ids[0]);
      await store.flush();
      throw 'abandoned';
    });
    await abandoned.catch((error) => (error === 'abandoned' ? undefined : Promise.reject(error)));
  }
  if (step % 3 === 0) await store.transaction((tx) => tracker.in(tx).moveAll(...batch(step)));
  else tracker.moveAll(...batch(step));
  if (!isMainThread) continue;
  await (step % 25 === 0 ? store.checkpoint() : store.flush());
  writeSync(1, `${step}\n`);
}
await store.close();
