import { createStore, type Store } from '@quoin/core';
import { VersionedIndex } from '@quoin/tsb-tree';
import { ZRTree } from '@quoin/zr-tree';
import { Digest } from '../harness/digest.js';
import type { Meter } from '../harness/meter.js';
import { timeInTurns } from '../harness/turns.js';
import { rowsOf } from '../inputs/batch.js';
import type { Entries } from '../inputs/data.js';
import { inParts, jumps, shortMoves, type Updates } from '../inputs/updates.js';
import { askAll, windowsOn } from './queries.js';

interface Written {
  map: Iterable<[number, unknown]> & { delete(id: number): unknown };
  set(id: number, box: number[]): unknown;
}

export interface Writer {
  name: string;
  open(store: Store): Written;
}

interface Write {
  name: string;
  updates(entries: Entries, meter: Meter): Updates;
  /** How many writes share a flush. */
  batch?: number;
  deletes?: boolean;
}

const BATCH = 1000;
/** Each contender does this many batches before the other has its turn. */
const BATCHES_A_TURN = 10;
const VERSIONS = 10;

const again = (name: string, plan: typeof jumps): Write => ({
  name,
  updates: (entries) => plan(entries, 3 * entries.ids.length),
});

export const LONE_COMMIT: Write = {
  name: 'lone commit',
  updates: (entries, meter) => shortMoves(entries, meter.effort(1500)),
  batch: 1,
};

/** The writes to a table or an index, in the order in which they are made. */
export const writesIn = (index: boolean, durable: boolean): Write[] => [
  { name: 'insert', updates: (entries) => entries },
  ...(durable ? [LONE_COMMIT] : []),
  ...(index ? [again('short move', shortMoves), again('jump', jumps)] : [again('update', jumps)]),
  { name: 'delete', updates: (entries) => jumps(entries, entries.ids.length >> 1), deletes: true },
];

interface Lane extends Written {
  meter: Meter;
  store: Store;
}

async function timeWrites(lanes: Lane[], work: Write, updates: Updates, durable: boolean): Promise<void> {
  const batch = work.batch ?? BATCH;
  const spent = lanes.map(() => 0);
  for (const { store } of work.batch === 1 ? lanes : []) await store.checkpoint();
  for (const { ids, boxes } of inParts(updates, batch * BATCHES_A_TURN)) {
    const rows = rowsOf(boxes);
    for (const [lane, { store, map, set }] of lanes.entries()) {
      const start = performance.now();
      for (let i = 0; i < ids.length; i++) {
        if (work.deletes) map.delete(ids[i]);
        else set(ids[i], rows[i]);
        if (durable && (i + 1) % batch === 0) await store.flush();
      }
      spent[lane] += performance.now() - start;
    }
  }
  for (const [lane, { meter }] of lanes.entries())
    meter.record(work.name, (1000 * spent[lane]) / updates.ids.length, 'µs');
}

/** Makes the same writes to each collection, in turns, and compares what they hold at the end. */
export async function raceWrites(
  runners: [Writer, Meter][],
  open: (writer: Writer) => Store | Promise<Store>,
  entries: Entries,
  works: Write[],
  durable: boolean,
): Promise<void> {
  const lanes: Lane[] = [];
  for (const [writer, meter] of runners) {
    const store = await open(writer);
    lanes.push({ meter, store, ...writer.open(store) });
  }
  for (const work of works) await timeWrites(lanes, work, work.updates(entries, lanes[0].meter), durable);
  for (const { meter, store, map } of lanes) {
    const digest = new Digest();
    for (const [id, value] of map) for (const part of Object.values(value as object)) digest.add(id, Number(part) || 0);
    meter.answer('contents', digest);
    await store.close();
  }
}

export const LOAD = 'load';

/** A load into an empty index is one commit. */
export function raceLoads(runners: [Writer, Meter][], { ids, boxes }: Entries): void {
  const lanes = runners.map(([writer, meter]) => ({
    meter,
    prepare: () => {
      const { map } = writer.open(createStore());
      return () => (map as ZRTree).load(ids, boxes);
    },
  }));
  timeInTurns(LOAD, ids.length, lanes);
}

const pagesAt = (age: string): string[] => ['window', 'get'].map((query) => `pages of a ${query} at the ${age} time`);
export const [OLDEST, NEWEST] = ['oldest', 'newest'].map(pagesAt);

/** Asks the same queries of the first and the last of ten versions. The answers must be those that a `ZRTree` gave then. */
export async function measureAges(meter: Meter, entries: Entries): Promise<void> {
  const [index, plain] = [new VersionedIndex(), new ZRTree()];
  const windows = rowsOf(windowsOn(entries, meter.effort(2500), 0.0001));
  const count = windows.length;
  const answersOf = (map: Pick<ZRTree, 'search'>): string => {
    const digest = new Digest();
    for (const [query, window] of windows.entries()) for (const id of map.search(window)) digest.add(query, id);
    return String(digest);
  };
  const moment = (age: string) => ({ age, past: index.asOf(index.time), answers: answersOf(plain) });
  for (const map of [index, plain]) map.load(entries.ids, entries.boxes);
  const oldest = moment('oldest');
  const moves = shortMoves(entries, (VERSIONS - 1) * entries.ids.length);
  for (const [i, box] of rowsOf(moves.boxes).entries()) for (const map of [index, plain]) map.set(moves.ids[i], box);

  for (const { age, past, answers } of [oldest, moment('newest')]) {
    if (answersOf(past) !== answers) throw new Error(`The windows at the ${age} time have the wrong answers.`);
    const queries = [
      (query: number) => past.search(windows[query]),
      (query: number) => past.get(moves.ids[query % moves.ids.length]) ?? [],
    ];
    for (const [i, work] of pagesAt(age).entries()) {
      const { pageReads } = index.stats();
      askAll(count, queries[i]);
      meter.record(work, (index.stats().pageReads - pageReads) / count, 'pages');
    }
    await meter.repeat(`window at the ${age} time`, count, () => askAll(count, queries[0]));
  }
  await meter.repeat('window in the present', count, () => askAll(count, (query) => index.search(windows[query])));
  const { bytes, history } = index.stats();
  meter.record('space', bytes / history.versions, 'bytes per version');
}
