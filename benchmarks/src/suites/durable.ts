import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { Store } from '@quoin/core';
import { openStore } from '@quoin/core/node';
import { ZRTree } from '@quoin/zr-tree';
import type { Subject } from '../contenders/contender.js';
import { quoinSubject, setAll } from '../contenders/quoin.js';
import { openSqlite, SQLITE_CACHE_BYTES, SQLITE_UNAVAILABLE } from '../contenders/sqlite.js';
import type { Meter } from '../harness/meter.js';
import { LEVEL, type Suite } from '../harness/suite.js';
import { targetsOf } from '../harness/targets.js';
import { type Entries, uniformBoxes } from '../inputs/data.js';
import { inParts, shortMoves, type Updates } from '../inputs/updates.js';
import { measureAll, trialOn } from '../work/index-trials.js';
import { largeWindow, smallWindow } from '../work/queries.js';
import { measureInserts } from '../work/writes.js';

const WINDOWS = [smallWindow, largeWindow];
const BATCH = 1000;
const BATCHES = { name: 'row in a commit of 1,000', rounds: 8, count: 10 * BATCH };
const LONE = { name: 'lone commit', rounds: 8, count: 150 };
const PAUSE = { name: 'longest pause in a checkpoint', checkpoints: 3, movesBefore: 30_000, movesATurn: 20 };

async function measureCommits(meter: Meter, subject: Subject, entries: Entries, commit: (rows: Updates) => unknown) {
  const commitIn = (length: number) => async (round: Updates) => {
    for (const rows of inParts(round, length)) await commit(rows);
  };
  const firstId = entries.ids.length;
  await measureInserts(meter, subject, entries, { ...LONE, firstId }, commitIn(1));
  await measureInserts(
    meter,
    subject,
    entries,
    { ...BATCHES, firstId: firstId + LONE.rounds * LONE.count },
    commitIn(BATCH),
  );
}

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

export const suite: Suite = {
  title: 'Durable stores',
  notes: [
    "A ZRTree in a file store, where a commit is set and then flush(), beside SQLite's R*Tree with WAL, synchronous=FULL and prepared statements. Each has a 256 MB cache, and holds all the boxes before the new rows come.",
  ],
  plan({ size, scratch }) {
    const data = uniformBoxes(size);
    const file = trialOn(data, 'file store', async (meter, entries) => {
      const store = await openStore(join(scratch, 'boxes.quoin'), { cacheBytes: SQLITE_CACHE_BYTES });
      const index = new ZRTree({ store, name: 'boxes' });
      index.load(entries.ids, entries.boxes);
      await store.checkpoint();
      const subject = quoinSubject(index, 'boxes');
      await measureAll(meter, subject, entries, WINDOWS);
      await measureCommits(meter, subject, entries, (rows) => {
        setAll(index, 'boxes', rows);
        return store.flush();
      });
      if (meter.wants(PAUSE.name)) await measurePause(meter, store, index, entries);
      await store.close();
    });
    const memory = trialOn(data, 'memory store', async (meter, entries) => {
      const index = new ZRTree();
      index.load(entries.ids, entries.boxes);
      await measureAll(meter, quoinSubject(index, 'boxes'), entries, WINDOWS);
    });
    const sqlite = trialOn(data, 'SQLite', async (meter, entries) => {
      const database = openSqlite(join(scratch, 'boxes.sqlite'));
      database.set(entries);
      await measureAll(meter, database, entries, WINDOWS);
      await measureCommits(meter, database, entries, database.set);
    });
    const ours = targetsOf(data, file.contender);
    return {
      trials: [file, memory, { ...sqlite, unavailable: SQLITE_UNAVAILABLE }],
      targets: [
        ours.faster(BATCHES, 10, sqlite.contender),
        ours.faster(LONE, LEVEL, sqlite.contender),
        ...WINDOWS.flatMap((work) => [
          ours.faster(work, 4, sqlite.contender),
          ours.within(work, 1.3, memory.contender),
        ]),
        ours.atMost(PAUSE.name, 20),
      ],
    };
  },
};
