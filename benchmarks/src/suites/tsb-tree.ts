import { join } from 'node:path';
import { createStore, type Store, Table } from '@quoin/core';
import { openStore } from '@quoin/core/node';
import { VersionedIndex, VersionedTable } from '@quoin/tsb-tree';
import { ZRTree } from '@quoin/zr-tree';
import { joinPlans, type Plan, raceOf, type Suite } from '../harness/suite.js';
import { targetsOf } from '../harness/targets.js';
import { type Dataset, entriesOf, realSegments, uniformBoxes } from '../inputs/data.js';
import {
  LOAD,
  LONE_COMMIT,
  measureAges,
  NEWEST,
  OLDEST,
  raceLoads,
  raceWrites,
  type Writer,
  writesIn,
} from '../work/versions.js';

/** The share of the run's size that is stored. Every entry then gets several versions. */
const SHARE = 0.1;

const tableWriter = (name: string, Class: typeof Table<number>): Writer => ({
  name,
  open: (store) => {
    const table = new Class({ store });
    return { map: table, set: (id, box) => table.set(id, { name: `plot ${id}`, x: box[0], y: box[1] }) };
  },
});

const indexWriter = (name: string, open: (store: Store) => ZRTree | VersionedIndex): Writer => ({
  name,
  open: (store) => {
    const index = open(store);
    return { map: index, set: (id, box) => index.set(id, box) };
  },
});

const TABLES = [tableWriter('Table', Table), tableWriter('VersionedTable', VersionedTable)];
const INDEXES = [
  indexWriter('ZRTree', (store) => new ZRTree({ store })),
  indexWriter('VersionedIndex', (store) => new VersionedIndex({ store })),
];

/** Without a folder, the stores are in memory. */
function writePlan(data: Dataset, writers: Writer[], folder?: string): Plan {
  const durable = folder !== undefined;
  const name = `${writers === TABLES ? 'rows' : data.name}, ${durable ? 'file' : 'memory'}`;
  const open = (writer: Writer) => (durable ? openStore(join(folder, `${name} ${writer.name}`)) : createStore());
  const ours = targetsOf(name, writers[1]);
  const works = writesIn(writers === INDEXES, durable);
  return {
    races: [
      raceOf({ name, items: data.items }, writers, (runners) =>
        raceWrites(runners, open, entriesOf(data), works, durable),
      ),
    ],
    targets: works.map((work) => ours.within(work, work === LONE_COMMIT ? 1.2 : 3, writers[0])),
  };
}

function loadPlan(data: Dataset): Plan {
  const empty = { name: `${data.name}, empty index`, items: data.items };
  return {
    races: [raceOf(empty, INDEXES, (runners) => raceLoads(runners, entriesOf(data)))],
    targets: [targetsOf(empty, INDEXES[1]).within(LOAD, 3, INDEXES[0])],
  };
}

function agePlan(data: Dataset): Plan {
  const figure = { data: `${data.name}, ten versions`, contender: 'VersionedIndex' };
  return {
    trials: [{ ...figure, items: data.items, run: (meter) => measureAges(meter, entriesOf(data)) }],
    targets: OLDEST.map((work, i) => ({ ...figure, work, against: { work: NEWEST[i] }, within: 1.5 })),
  };
}

export const suite: Suite = {
  title: 'Versioned tables and indexes',
  notes: [
    'Each versioned collection takes turns with its plain one, in a store of its own. Every write is a commit with its own time. In a file store, flush() follows each 1,000 writes, or each one in a lone commit. Times are means, so they include splits, checkpoints and the memory that history takes.',
    'For the past, every box is loaded and then moved nine times. The oldest time is that of the load.',
  ],
  plan(settings) {
    const size = Math.ceil(SHARE * settings.size);
    const sets = [uniformBoxes(size), realSegments({ ...settings, size })];
    return joinPlans([
      ...[undefined, settings.scratch].flatMap((folder) => [
        writePlan(sets[0], TABLES, folder),
        ...sets.map((data) => writePlan(data, INDEXES, folder)),
      ]),
      ...sets.map(loadPlan),
      ...sets.map(agePlan),
    ]);
  },
};
