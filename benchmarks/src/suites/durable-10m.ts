import { join } from 'node:path';
import { openStore } from '@quoin/core/node';
import { generateBoxes, generateWindows } from '@quoin/datasets';
import { ZRTree } from '@quoin/zr-tree';
import { quoinSubject, setAll } from '../contenders/quoin.js';
import { flatbush } from '../contenders/static-peers.js';
import type { Meter } from '../harness/meter.js';
import type { Suite } from '../harness/suite.js';
import { targetsOf } from '../harness/targets.js';
import { BOX, entriesOf } from '../inputs/data.js';
import { inParts, newBoxes, type Updates } from '../inputs/updates.js';
import { askAll, digestWindows } from '../work/queries.js';

const DATA = 'boxes by tile';
const STORE = 'file store';
const CACHE_BYTES = 64 << 20;
const QUERY = '0.001% window';
const [FILLING, SERVING, REOPEN] = ['process while filling', 'process while serving', 'reopen'];

const TILE_BOXES = 10_000;
const EXTENT = 100;
const MAX_SIDE = 0.03;

/** The boxes of one square tile after another, so that they are never all in memory. */
function* tiles(items: number): Generator<Updates> {
  const across = Math.ceil(Math.sqrt(items / TILE_BOXES));
  const extent = EXTENT / across;
  const firstId = (tile: number) => Math.floor((items * tile) / across ** 2);
  for (let tile = 0; tile < across ** 2; tile++) {
    const count = firstId(tile + 1) - firstId(tile);
    const corner = [extent * (tile % across), extent * Math.floor(tile / across)];
    const boxes = generateBoxes({ count, extent, maxSide: MAX_SIDE, seed: tile });
    for (let i = 0; i < boxes.length; i++) boxes[i] += corner[i % 2];
    yield { ids: new Uint32Array(count).map((_, i) => firstId(tile) + i), boxes };
  }
}

const windowsFor = (meter: Meter) => generateWindows({ count: meter.effort(5000), share: 0.00001 });

/** Keeps the greatest resident size of this process that it is asked to look at. */
class PeakMemory {
  megabytes = 0;

  look(): void {
    this.megabytes = Math.max(this.megabytes, process.memoryUsage.rss() / 1e6);
  }
}

async function open(path: string) {
  const store = await openStore(path, { cacheBytes: CACHE_BYTES });
  return { store, index: new ZRTree({ store, name: 'boxes' }) };
}

async function write({ store, index }: Awaited<ReturnType<typeof open>>, batches: Iterable<Updates>, peak: PeakMemory) {
  let rows = 0;
  const start = performance.now();
  for (const batch of batches) {
    setAll(index, 'boxes', batch);
    peak.look();
    await store.flush();
    rows += batch.ids.length;
  }
  const microseconds = (1000 * (performance.now() - start)) / rows;
  await store.close();
  peak.look();
  return microseconds;
}

async function fill(meter: Meter, path: string, items: number): Promise<void> {
  const peak = new PeakMemory();
  meter.record('insert, tile by tile', await write(await open(path), tiles(items), peak), 'µs');
  meter.record(FILLING, peak.megabytes, 'MB');
}

async function serve(meter: Meter, path: string, items: number): Promise<void> {
  const start = performance.now();
  const opened = await open(path);
  meter.record(REOPEN, performance.now() - start, 'ms');
  if (opened.index.size !== items) throw new Error(`The store reopened with ${opened.index.size} of ${items} boxes.`);

  const peak = new PeakMemory();
  const subject = quoinSubject(opened.index, 'boxes');
  const windows = windowsFor(meter);
  const count = windows.length / BOX;
  meter.answer(QUERY, digestWindows(subject, windows));
  await meter.repeat(QUERY, count, () => askAll(count, (query) => subject.search(windows, BOX * query)));
  const scattered = inParts(newBoxes(items, meter.effort(40_000)), 1000);
  meter.record('insert, anywhere', await write(opened, scattered, peak), 'µs');
  meter.record(SERVING, peak.megabytes, 'MB');
}

async function check(meter: Meter, items: number): Promise<void> {
  const boxes = new Float64Array(BOX * items);
  for (const tile of tiles(items)) boxes.set(tile.boxes, BOX * tile.ids[0]);
  const subject = flatbush.prepare(entriesOf({ boxes: () => boxes, even: true }))();
  meter.answer(QUERY, digestWindows(subject, windowsFor(meter)));
}

export const suite: Suite = {
  title: 'A store larger than its cache',
  notes: [
    'One process fills a file store with a 64 MB cache by set, a tile of the space at a time. A second reopens it, then queries and inserts anywhere. Process sizes are the greatest resident size seen after any batch. flatbush checks the answers.',
  ],
  plan({ size, scratch }) {
    const items = 10 * size;
    const path = join(scratch, 'large.quoin');
    const ours = targetsOf(DATA, STORE);
    return {
      trials: [
        { data: DATA, items, contender: STORE, run: (meter) => fill(meter, path, items) },
        { data: DATA, items, contender: STORE, run: (meter) => serve(meter, path, items) },
        { data: DATA, items, contender: flatbush.name, run: (meter) => check(meter, items) },
      ],
      targets: [ours.atMost(FILLING, 300), ours.atMost(SERVING, 300), ours.atMost(REOPEN, 100)],
    };
  },
};
