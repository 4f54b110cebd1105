import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { Store } from '@quoin/core';
import { openStore } from '@quoin/core/node';
import { ZRTree } from '@quoin/zr-tree';
import { quoinSubject, setAll } from '../contenders/quoin.js';
import { openSqlite, SQLITE_CACHE_BYTES, SQLITE_UNAVAILABLE } from '../contenders/sqlite.js';
import type { Meter } from '../harness/meter.js';
import { LEVEL, type Suite, type Trial } from '../harness/suite.js';
import { targetsOf } from '../harness/targets.js';
import { type Dataset, type Entries, uniformBoxes } from '../inputs/data.js';
import { inParts, shortMoves, type Updates } from '../inputs/updates.js';
import { COMMITS, measureCheckpointCycles, measureCommits } from '../work/commits.js';
import { measureAll, trialOn } from '../work/index-trials.js';
import { largeWindow, smallWindow } from '../work/queries.js';

const [FILE, MEMORY, SQLITE] = ['file store', 'memory store', 'SQLite'];
const WINDOWS = [smallWindow, largeWindow];
const PAUSE = { name: 'longest pause in a checkpoint', checkpoints: 3, movesBefore: 30_000, movesATurn: 20 };
const SIZE = 'size before the commits';
/** A loaded ZRTree takes about this much for an entry, and SQLite a tenth less. */
const BYTES_AN_ENTRY = 60;

/** The longest turn, in milliseconds, of a writer that makes a few moves and yields, from a checkpoint's call to its end. */
async function longestPause(store: Store, index: ZRTree, turns: Updates[]): Promise<number> {
  let running = true;
  let last = performance.now();
  let longest = 0;
  const checkpoint = store.checkpoint().finally(() => {
    running = false;
  });
  for (let turn = 0; running; turn++) {
    setAll(index, 'boxes', turns[turn % turns.length]);
    await setImmediate();
    const now = performance.now();
    longest = Math.max(longest, now - last);
    last = now;
  }
  await checkpoint;
  return longest;
}

async function measurePause(meter: Meter, store: Store, index: ZRTree, entries: Entries): Promise<void> {
  const count = meter.effort(PAUSE.movesBefore);
  const moves = inParts(shortMoves(entries, 2 * PAUSE.checkpoints * count), count);
  let longest = 0;
  for (let round = 0; round < PAUSE.checkpoints; round++) {
    // These moves leave nearly every leaf for the checkpoint to write.
    setAll(index, 'boxes', moves[2 * round]);
    await store.flush();
    longest = Math.max(longest, await longestPause(store, index, inParts(moves[2 * round + 1], PAUSE.movesATurn)));
  }
  meter.record(PAUSE.name, longest, 'ms');
}

/** Both are filled with a large cache, and then have `cacheBytes`. */
function trialsOnDisk(data: Dataset, path: string, cacheBytes: number): Trial[] {
  const file = trialOn(data, FILE, async (meter, entries) => {
    const filling = await openStore(`${path}.quoin`, { cacheBytes: SQLITE_CACHE_BYTES });
    new ZRTree({ store: filling, name: 'boxes' }).load(entries.ids, entries.boxes);
    await filling.close();
    const store = await openStore(`${path}.quoin`, { cacheBytes });
    const index = new ZRTree({ store, name: 'boxes' });
    const subject = quoinSubject(index, 'boxes');
    const commit = (rows: Updates): Promise<void> => {
      setAll(index, 'boxes', rows);
      return store.flush();
    };
    meter.record(SIZE, store.stats().bytes / 1e6, 'MB');
    await measureAll(meter, subject, entries, WINDOWS);
    await measureCommits(meter, { subject, commit, checkpoint: () => store.checkpoint() }, entries);
    if (meter.wants(PAUSE.name)) await measurePause(meter, store, index, entries);
    await measureCheckpointCycles(meter, { store, index, commit }, entries);
    await store.close();
  });
  const sqlite = trialOn(data, SQLITE, async (meter, entries) => {
    const subject = openSqlite(`${path}.sqlite`);
    subject.set(entries);
    subject.limitCache?.(cacheBytes);
    meter.record(SIZE, (subject.nativeBytes?.() ?? 0) / 1e6, 'MB');
    await measureAll(meter, subject, entries, WINDOWS);
    await measureCommits(meter, { subject, commit: subject.set }, entries);
  });
  return [file, { ...sqlite, unavailable: SQLITE_UNAVAILABLE }];
}

export const suite: Suite = {
  title: 'Durable stores',
  notes: [
    "A ZRTree in a file store, where a commit is set and then flush(), beside SQLite's R*Tree with WAL, synchronous=FULL and prepared statements. Each holds all the boxes before the commits come. Each has a 256 MB cache, except in the rows that say “quarter cached”, where it has 15 bytes for each box: 15 MB at full size. The operating system still caches the files, so a miss costs a system call and not a read from the disk.",
    'Commits are timed by their mean, so that checkpoints count. SQLite checkpoints every 1,000 pages, many times in each run. The file store commits batches until it has finished three checkpoints of its own accord, and its run of lone commits ends with one. That takes far more new rows than SQLite is given, so its tree grows more.',
  ],
  plan({ size, scratch }) {
    const data = uniformBoxes(size);
    const quarter = { ...data, name: `${data.name}, quarter cached` };
    const memory = trialOn(data, MEMORY, async (meter, entries) => {
      const index = new ZRTree();
      index.load(entries.ids, entries.boxes);
      await measureAll(meter, quoinSubject(index, 'boxes'), entries, WINDOWS);
    });
    const ours = targetsOf(data, FILE);
    return {
      trials: [
        ...trialsOnDisk(data, join(scratch, 'cached'), SQLITE_CACHE_BYTES),
        memory,
        ...trialsOnDisk(quarter, join(scratch, 'quarter'), (BYTES_AN_ENTRY * size) / 4),
      ],
      targets: [
        ours.faster(COMMITS.inserts, 10, SQLITE),
        ours.faster(COMMITS.lone, LEVEL, SQLITE),
        ...WINDOWS.flatMap((work) => [ours.faster(work, 4, SQLITE), ours.within(work, 1.3, MEMORY)]),
        ours.atMost(PAUSE.name, 20),
      ],
    };
  },
};
