import { openStore } from '@quoin/core/node';
import { createRandom } from '@quoin/datasets';
import { FeatureIndex } from '@quoin/features';
import { Digest } from '../harness/digest.js';
import type { Meter } from '../harness/meter.js';

export const [REOPEN, PROCESS] = ['reopen and answer', 'process once it has answered'];
const SERVING = 'process after those searches';
const SEARCH = 'search from the store';
const HITS = 50;
const QUERIES = 2000;
/** The points lie in a square of this many degrees. */
const SIDE = 60;

function* points(count: number) {
  const random = createRandom(9);
  for (let n = 0; n < count; n++) {
    const geometry = { type: 'Point', coordinates: [SIDE * random(), SIDE * random()] };
    yield { type: 'Feature', properties: { n, name: `Place ${n}` }, geometry };
  }
}

function windows(count: number, items: number): number[][] {
  const random = createRandom(10);
  const side = SIDE * Math.sqrt(HITS / items);
  return Array.from({ length: count }, () => {
    const [x, y] = [(SIDE - side) * random(), (SIDE - side) * random()];
    return [x, y, x + side, y + side];
  });
}

/** Loads the store, and answers the first window by a scan. */
export async function fillPointStore(meter: Meter, path: string, items: number): Promise<void> {
  const start = performance.now();
  const store = await openStore(path);
  new FeatureIndex({ store }).load(points(items));
  await store.close();
  meter.record('load and close', (1000 * (performance.now() - start)) / items, 'µs');
  const [[west, south, east, north]] = windows(1, items);
  const digest = new Digest();
  for (const { properties, geometry } of points(items)) {
    const [x, y] = geometry.coordinates;
    if (x >= west && x <= east && y >= south && y <= north) digest.add(0, properties.n);
  }
  meter.answer(REOPEN, digest);
}

export async function servePointStore(meter: Meter, path: string, items: number): Promise<void> {
  const [first, ...rest] = windows(1 + meter.effort(QUERIES), items);
  const start = performance.now();
  const store = await openStore(path);
  const index = new FeatureIndex({ store });
  const hits = index.search(first);
  index.nearest(first.slice(0, 2), { k: 5 });
  meter.record(REOPEN, performance.now() - start, 'ms');
  meter.record(PROCESS, process.memoryUsage.rss() / 1e6, 'MB');
  const digest = new Digest();
  for (const { properties } of hits) digest.add(0, properties.n);
  meter.answer(REOPEN, digest);

  const serving = performance.now();
  for (const window of rest) index.search(window);
  meter.record(SEARCH, (1000 * (performance.now() - serving)) / rest.length, 'µs');
  meter.record(SERVING, process.memoryUsage.rss() / 1e6, 'MB');
  await store.close();
}
