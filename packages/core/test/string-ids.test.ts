import { attachStore, createStore } from '@quoin/core';
import { expect, it } from 'vitest';
import { ListIndex } from '../../conformance/dist/list-index.js';
import { TextCache } from '../dist/ids/text-cache.js';

const HERE = [0, 0, 1, 1];

it.each(['delete', 'clear'])('gives the new id of a key that another handle has reused after %s', async (how) => {
  const store = createStore({ shared: true, maxBytes: 2 ** 22 });
  const guest = attachStore(store.share());
  const [mine, theirs] = [store, guest].map((handle) => new ListIndex({ store: handle, ids: 'string' }));
  mine.set('id 0', HERE);
  for (let round = 1; round < 5; round++) {
    const [old, fresh] = [`id ${round - 1}`, `id ${round}`];
    expect([mine.search(HERE), mine.has(old)]).toEqual([[old], true]);
    theirs[how](old);
    theirs.set(fresh, HERE);
    expect([mine.has(old), mine.search(HERE), mine.nearest([0, 0])[0].id]).toEqual([false, [fresh], fresh]);
  }
  await guest.close();
  await store.close();
});

it('gives the right ids after a rollback has taken their keys back', async () => {
  const store = createStore();
  const index = new ListIndex({ store, ids: 'string' }).set('kept', HERE);
  const undone = store.transaction(async (tx) => {
    await index.in(tx).delete('kept');
    await index.in(tx).set('undone', HERE);
    expect(await index.in(tx).search(HERE)).toEqual(['undone']);
    throw new Error('no');
  });
  await expect(undone).rejects.toThrow('no');
  expect([index.search(HERE), index.has('undone'), index.has('kept')]).toEqual([['kept'], false, true]);
});

it.each([true, false])('never mistakes one key for another in a full cache (tagged: %s)', (tagged) => {
  const cache = new TextCache(128, tagged);
  for (let key = 0; key < 1000; key++) cache.keepText(key, `id ${key}`);
  const held = Array.from({ length: 1000 }, (_, key) => [key, cache.textOf(key)]).filter(([, text]) => text);
  expect(held.length).toBe(128);
  expect(held.filter(([key, text]) => text !== `id ${key}`)).toEqual([]);
});
