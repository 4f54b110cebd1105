import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { attachStore, QuoinError, type Store } from '@quoin/core';
import { Access, type AnyId, type Collection, findInWindow, Hits } from '@quoin/core/internal';
import type { Disposable } from '../fixes/disposable.js';
import type { Answer, Assignment, Failure, Task } from './messages.js';
import { openExisting } from './open-existing.js';

const port = parentPort as MessagePort;
const { handle, name } = workerData as Assignment;
const hits = new Hits();
let store: Store | undefined;
let opened: Collection<Disposable> | undefined;

function answer({ windows, share, shares }: Task): Answer {
  store ??= attachStore(handle);
  opened ??= openExisting(store, name);
  const index = opened;
  const found: AnyId[] = [];
  const ends: number[] = [];
  let stamp = 0;
  Object.assign(index.contents, { share, shares });
  for (let at = 0; at < windows.length; at += 4) {
    const start = found.length;
    index.run(Access.Read, () => {
      found.length = start;
      findInWindow(index, windows.subarray(at, at + 4), 'intersects', hits);
      for (let i = 0; i < hits.count; i++) found.push(index.idOf(hits.keys[i]));
      // The search still holds the state page, which every write needs, so the stamp belongs to what it saw.
      stamp = index.watch();
    });
    ends.push(found.length);
  }
  return { ids: index.strings === undefined ? new Float64Array(found as number[]) : (found as string[]), ends, stamp };
}

port.on('message', async (task: Task | null) => {
  if (task === null) {
    await store?.close();
    port.close();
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
