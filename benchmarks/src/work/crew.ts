import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { createStore, type SpatialIndex, type Store } from '@quoin/core';
import type { Subject } from '../contenders/contender.js';
import { type QuoinIndex, quoinSubject } from '../contenders/quoin.js';
import { Digest } from '../harness/digest.js';
import type { Meter } from '../harness/meter.js';
import type { Trial } from '../harness/suite.js';
import { BOX, type Dataset, type Entries } from '../inputs/data.js';
import { newBoxes, shortMoves, sliceUpdates, type Updates } from '../inputs/updates.js';
import { trialOn } from './index-trials.js';
import { windowsOn } from './queries.js';
import { answerAfterWrites } from './writes.js';

export const ONE_WORKER = '1 worker';
export const TWO_WORKERS = '2 workers';

/** Where a worker finds the `QuoinIndex` to open. */
export interface IndexSource {
  module: string;
  exportName: string;
}

export interface WorkerData {
  handle: ReturnType<Store['share']>;
  source: IndexSource;
  bounds: number[];
}

export type Job = { updates: Updates } | { windows: Float64Array; firstQuery: number; digest: boolean };

/** Runs two jobs: side by side on two workers, or in turn on one. */
type Crew = (jobs: Job[]) => Promise<unknown[]>;

export interface CrewWork {
  name: string;
  measure(meter: Meter, crew: Crew, subject: Subject, entries: Entries): Promise<void>;
}

const HALVES = [0, 1];
/** Two busy workers leave the compiler no core of its own, so they warm up slowly. */
const ROUNDS = 20;
/** A job is long enough for the messages that start and end it not to count. */
const QUERIES_A_JOB = 8000;
const WRITES_A_JOB = 20_000;

export async function openIndex({ module, exportName }: IndexSource, bounds: number[], store: Store) {
  const { create, geometry }: QuoinIndex<SpatialIndex<number>> = (await import(module))[exportName];
  return { index: create(bounds, { store, name: 'shared' }), geometry };
}

/** Copies to shared memory, so that a message carries a view and no data. */
function shared<View extends Float64Array | Uint32Array>(view: View): View {
  const View = view.constructor as new (buffer: SharedArrayBuffer) => View;
  const copy = new View(new SharedArrayBuffer(view.byteLength));
  copy.set(view);
  return copy;
}

async function startCrew(size: number, workerData: WorkerData): Promise<Crew> {
  const script = new URL('./crew-worker.js', import.meta.url);
  const workers = Array.from({ length: size }, () => new Worker(script, { workerData }));
  const replies = async () => (await Promise.all(workers.map((worker) => once(worker, 'message')))).flat(2);
  await replies();
  return (jobs) => {
    for (const [i, worker] of workers.entries()) worker.postMessage(jobs.filter((_, job) => job % size === i));
    return replies();
  };
}

export const workerQueries: CrewWork = {
  name: 'queries by workers',
  async measure(meter, crew, _, entries) {
    const count = meter.effort(QUERIES_A_JOB);
    const all = shared(windowsOn(entries, 2 * count, 0.0001));
    const jobs = (digest: boolean) =>
      HALVES.map((half): Job => {
        return {
          windows: all.subarray(BOX * half * count, BOX * (half + 1) * count),
          firstQuery: half * count,
          digest,
        };
      });
    const digest = new Digest();
    for (const part of await crew(jobs(true))) digest.include(part as Digest);
    meter.answer(this.name, digest);
    await meter.repeat(this.name, 2 * count, () => crew(jobs(false)));
  },
};

/** `plan` gives the updates for the west (0) or the east (1) half of the space. */
function workerWrites(name: string, plan: (entries: Entries, half: number, count: number) => Updates): CrewWork {
  return {
    name,
    async measure(meter, crew, subject, entries) {
      const count = meter.effort(WRITES_A_JOB);
      const halves = HALVES.map((half) => plan(entries, half, ROUNDS * count));
      const lanes = halves.map(({ ids, boxes }) => ({ ids: shared(ids), boxes: shared(boxes) }));
      await meter.rounds(name, ROUNDS, 2 * count, (round) =>
        crew(lanes.map((lane) => ({ updates: sliceUpdates(lane, round * count, count) }))),
      );
      for (const half of HALVES) answerAfterWrites(meter, `${name}, half ${half + 1}`, subject, entries, halves[half]);
    },
  };
}

export const workerMoves = workerWrites('moves by workers', (entries, half, count) => {
  const { ids, points } = entries;
  const byX = ids.toSorted((a, b) => points[2 * a] - points[2 * b]);
  const middle = ids.length >> 1;
  return shortMoves(entries, count, half === 0 ? byX.subarray(0, middle) : byX.subarray(middle));
});

export const workerInserts = workerWrites('inserts by workers', ({ ids, bounds }, half, count) => {
  const updates = newBoxes(ids.length + half * count, count);
  const intoHalf = (value: number, i: number) => (i % 2 === 0 ? (value + half * bounds[2]) / 2 : value);
  return { ids: updates.ids, boxes: updates.boxes.map(intoHalf) };
});

/** A trial with one worker and one with two, which do the same work on an index in a shared memory store. */
export function workerTrials(data: Dataset, source: IndexSource, work: CrewWork[]): Trial[] {
  return [ONE_WORKER, TWO_WORKERS].map((contender, extraWorkers) =>
    trialOn(data, contender, async (meter, entries) => {
      const { bounds } = entries;
      const store = createStore({ shared: true });
      const { index, geometry } = await openIndex(source, bounds, store);
      index.load(entries.ids, entries[geometry]);
      const crew = await startCrew(1 + extraWorkers, { handle: store.share(), source, bounds });
      const subject = quoinSubject(index, geometry);
      for (const kind of work) if (meter.wants(kind.name)) await kind.measure(meter, crew, subject, entries);
    }),
  );
}
