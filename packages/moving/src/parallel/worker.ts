import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { attachStore, QuoinError, type Store } from '@quoin/core';
import { Access, type Collection, findInWindow, idsOf } from '@quoin/core/composite';
import { Hits } from '@quoin/core/kit';
import type { DisposableIndex } from '../fixes/disposable.js';
import type { Answer, Assignment, Failure, Task } from './messages.js';
import { openExisting } from './open-existing.js';

const port = parentPort as MessagePort;
const { handle, name } = workerData as Assignment;
const hits = new Hits();
const numbers = new Hits();
let store: Store | undefined;
let opened: Collection<DisposableIndex> | undefined;

function answer({ windows, share, shares }: Task): Answer {
  store ??= attachStore(handle);
  opened ??= openExisting(store, name);
  const index = opened;
  const strings: string[][] = [];
  const ends: number[] = [];
  let stamp = 0;
  numbers.reset();
  Object.assign(index.contents, { share, shares });
  for (let at = 0; at < windows.length; at += 4) {
    index.run(Access.Read, () => {
      findInWindow(index, windows.subarray(at, at + 4), 'intersects', hits);
      if (index.strings !== undefined) strings[ends.length] = idsOf(index, hits) as string[];
      // The search still holds the state page, which every write needs, so the stamp belongs to what it saw.
      stamp = index.watch();
    });
    if (index.strings === undefined) {
      numbers.reserve(hits.count).set(hits.keys.subarray(0, hits.count), numbers.count);
      numbers.count += hits.count;
    }
    ends.push((ends.at(-1) ?? 0) + hits.count);
  }
  return { ids: index.strings === undefined ? numbers.keys.slice(0, numbers.count) : strings.flat(), ends, stamp };
}

port.on('message', async (task: Task | null) => {
  if (task === null) {
    await store?.close();
    // Deno's port cannot be closed. In a worker, `exit` ends only that thread.
    if (typeof port.close === 'function') port.close();
    else process.exit();
    return;
  }
  try {
    const result = answer(task);
    port.postMessage(result, Array.isArray(result.ids) ? [] : [result.ids.buffer as ArrayBuffer]);
  } catch (error) {
    if (!(error instanceof QuoinError)) throw error;
    port.postMessage({ code: error.code, message: error.message } satisfies Failure);
  }
});
