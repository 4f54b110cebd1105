import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { createStore, type Store } from '@quoin/core';
import type { Box } from '../../baselines/box.js';
import { median } from '../../harness/turns.js';
import { requireSameIds } from '../experiment.js';
import { squareAround } from '../fleet.js';
import { scan } from '../stand-ins.js';
import type { Workload } from './workloads.js';

export const DESIGNS = ['transactions', 'plain calls', 'one lock', 'partitions', 'one thread'] as const;
export type Design = (typeof DESIGNS)[number];

export interface Start {
  kind: 'start';
  design: Design;
  workload: Workload;
  /** This thread's number, and how many take part. */
  place: number;
  size: number;
  /** Without it, the thread makes a private store. */
  shared: { handle: ReturnType<Store['share']>; lock: SharedArrayBuffer } | undefined;
}

export type Order = Start | { kind: 'serve'; from: number; to: number } | { kind: 'finish'; windows: Box[] };

/** The workload is served in this many rounds. The first few warm up, and the median of the rest counts. */
const ROUNDS = { all: 8, warmUp: 3 };
/** Where a workload has no continuous queries, its outcome is checked in this many windows, each this % of the space. */
const CHECKS = { count: 30, percent: 2 };

/** Windows to check after a workload, and the objects that a scan finds in each. */
function expectedAfter(workload: Workload): { windows: Box[]; answers: number[][] } {
  const [points, windows] = [[...workload.points], [...workload.windows]];
  for (const request of workload.requests) {
    if (request.kind === 'move') points[request.id] = request.point;
    if (request.kind === 'move query') windows[request.id] = request.window;
  }
  if (windows.length === 0)
    windows.push(...points.slice(0, CHECKS.count).map((at) => squareAround(at, CHECKS.percent)));
  return { windows, answers: windows.map((window) => scan(points, window)) };
}

/** Worker threads that serve workloads together. */
export class Team {
  private readonly workers: Worker[];

  constructor(size: number) {
    this.workers = Array.from({ length: size }, () => new Worker(new URL('./team-worker.js', import.meta.url)));
  }

  /** Requests served in a millisecond. A wrong final state ends the run. */
  async throughput(design: Design, workload: Workload): Promise<number> {
    const workers = design === 'one thread' ? this.workers.slice(0, 1) : this.workers;
    const tell = (orderFor: (place: number) => Order) =>
      Promise.all(
        workers.map(async (worker, place) => {
          worker.postMessage(orderFor(place));
          return (await once(worker, 'message'))[0];
        }),
      );
    const store = design === 'partitions' || design === 'one thread' ? undefined : createStore({ shared: true });
    const shared = store && { handle: store.share(), lock: new SharedArrayBuffer(4) };
    await tell((place) => ({ kind: 'start', design, workload, place, size: workers.length, shared }));

    const length = Math.ceil(workload.requests.length / ROUNDS.all);
    const rates: number[] = [];
    for (let from = 0; from < workload.requests.length; from += length) {
      const start = performance.now();
      await tell(() => ({ kind: 'serve', from, to: from + length }));
      rates.push(length / (performance.now() - start));
    }

    const { windows, answers } = expectedAfter(workload);
    const replies: number[][][] = await tell(() => ({ kind: 'finish', windows }));
    await store?.close();
    for (const [i, answer] of answers.entries()) {
      const found = replies.map((reply) => reply[i]);
      for (const ids of store ? found : [found.flat()]) requireSameIds(`“${design}”`, ids, answer);
    }
    return median(rates.slice(ROUNDS.warmUp));
  }

  async dismiss(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }
}
