import { join } from 'node:path';
import { createStore } from '@quoin/core';
import { openStore } from '@quoin/core/node';
import { ZRTree } from '@quoin/zr-tree';
import { quoinSubject, setAll } from '../contenders/quoin.js';
import { openSqlite, SQLITE_UNAVAILABLE } from '../contenders/sqlite.js';
import { joinPlans, type Plan, type Suite } from '../harness/suite.js';
import { targetsOf } from '../harness/targets.js';
import { BOX, type Dataset, uniformBoxes } from '../inputs/data.js';
import { inParts, type Updates } from '../inputs/updates.js';
import { ONE_WORKER, TWO_WORKERS, workerInserts, workerMoves, workerQueries, workerTrials } from '../work/crew.js';
import { measureAll, trialOn } from '../work/index-trials.js';
import { pointQuery, smallWindow, tenNearest } from '../work/queries.js';
import { measureInserts, shortMove } from '../work/writes.js';

const INDEX = { module: new URL('../contenders/zr-tree.js', import.meta.url).href, exportName: 'ZR_TREE' };
const CONCURRENT_TRANSACTIONS = 64;

function workersPlan(data: Dataset): Plan {
  const two = targetsOf(data, TWO_WORKERS);
  return {
    trials: workerTrials(data, INDEX, [workerQueries, workerMoves, workerInserts]),
    targets: [
      two.faster(workerQueries, 1.7, ONE_WORKER),
      two.faster(workerMoves, 1.4, ONE_WORKER),
      two.faster(workerInserts, 1.4, ONE_WORKER),
    ],
  };
}

function oneThreadPlan(data: Dataset): Plan {
  const work = [pointQuery, smallWindow, tenNearest, shortMove];
  const inserts = { name: 'insert', firstId: data.items, rounds: 8, count: 20_000 };
  const trialFor = (contender: string, shared: boolean) =>
    trialOn(data, contender, async (meter, entries) => {
      const index = new ZRTree({ store: createStore({ shared }), name: 'boxes' });
      index.load(entries.ids, entries.boxes);
      const subject = quoinSubject(index, 'boxes');
      await measureAll(meter, subject, entries, work);
      await measureInserts(meter, subject, entries, inserts, (round) => setAll(index, 'boxes', round));
    });
  return {
    trials: [trialFor('shared store', true), trialFor('private store', false)],
    targets: [...work, inserts].map((kind) => targetsOf(data, 'shared store').within(kind, 1.5, 'private store')),
  };
}

function commitsPlan(data: Dataset, scratch: string): Plan {
  const commits = { name: 'one-write commit', firstId: data.items, rounds: 8, count: 16 * CONCURRENT_TRANSACTIONS };
  const ours = trialOn(data, `${CONCURRENT_TRANSACTIONS} transactions`, async (meter, entries) => {
    const store = await openStore(join(scratch, 'commits.quoin'));
    const index = new ZRTree({ store, name: 'boxes' });
    index.load(entries.ids, entries.boxes);
    await store.checkpoint();
    const commitAll = ({ ids, boxes }: Updates) => {
      const waiting = ids.entries();
      const client = async () => {
        for (const [i, id] of waiting) {
          await store.transaction((tx) => index.in(tx).set(id, boxes.subarray(BOX * i, BOX * (i + 1))));
        }
      };
      return Promise.all(Array.from({ length: CONCURRENT_TRANSACTIONS }, client));
    };
    await measureInserts(meter, quoinSubject(index, 'boxes'), entries, commits, commitAll);
    await store.close();
  });
  const peer = trialOn(data, 'SQLite, lone', async (meter, entries) => {
    const database = openSqlite(join(scratch, 'commits.sqlite'));
    database.set(entries);
    await measureInserts(meter, database, entries, commits, (round) => inParts(round, 1).forEach(database.set));
  });
  return {
    trials: [ours, { ...peer, unavailable: SQLITE_UNAVAILABLE }],
    targets: [targetsOf(data, ours.contender).faster(commits, 10, peer.contender)],
  };
}

export const suite: Suite = {
  title: 'Threads and transactions',
  notes: [
    'The index is a ZRTree. Workers ask 0.01% windows anywhere, and each writes in its own half of the space; one worker does the work of both. Times are elapsed time over all operations.',
  ],
  plan({ size, scratch }) {
    const data = uniformBoxes(size);
    const committed = uniformBoxes(Math.ceil(size / 10), undefined, 'boxes in a file');
    return joinPlans([workersPlan(data), oneThreadPlan(data), commitsPlan(committed, scratch)]);
  },
};
