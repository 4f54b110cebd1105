// A worker, or a process to be killed, for stores.test.ts.
import { isMainThread, workerData } from 'node:worker_threads';
import { attachStore } from '@quoin/core';
import { openStore } from '@quoin/core/node';
import { FeatureIndex } from '@quoin/features';

/** Two far triangles, at a place that its properties give. */
const islands = (x) => ({
  type: 'Feature',
  properties: { x },
  geometry: {
    type: 'MultiPolygon',
    coordinates: [0, 60].map((y) => [
      [
        [x, y],
        [x + 1, y],
        [x, y + 1],
        [x, y],
      ],
    ]),
  },
});

if (isMainThread) {
  const store = await openStore(process.argv[2], { pageSize: 512 });
  const index = new FeatureIndex({ store });
  for (;;) {
    const x = (index.size / 3) % 170;
    await store.transaction((tx) => index.in(tx).load([x, x, x].map(islands)));
    console.log(index.size);
  }
} else {
  const { handle, seed, rounds } = workerData;
  const store = attachStore(handle);
  const index = new FeatureIndex({ store });
  for (let i = 0; i < rounds; i++) {
    index.set(i % 5, islands(2 * ((seed * i) % 7)));
    if (i % 97 === 0) index.clear();
    // Each hit must have the properties and the shape of one write.
    for (let x = 0; x < 14; x += 2) {
      const stale = index.at([x + 0.2, 60.2]).find(({ properties }) => properties.x !== x);
      if (stale) throw new Error(`Found ${JSON.stringify(stale)} at ${x}.`);
    }
    if (i % 10 === 0) await store.transaction((tx) => index.in(tx).load([islands(100)]));
  }
  await store.close();
}
