import type { Store } from '@quoin/core';
import { Mode } from '@quoin/core/composite';
import { Tracker } from '@quoin/moving';
import type { Box } from '../baselines/box.js';
import { MONITORING_PARAMETERS, type Monitor, runMonitoring } from './concurrency/monitoring.js';
import { LATCHES_NOTE, Simulation, THROUGHPUT } from './concurrency/simulation.js';
import { FIX_TIME, monitoringNote } from './concurrency/workloads.js';
import type { Experiment } from './experiment.js';
import { SPACE } from './stand-ins.js';
import { MOVING_PAGE_SIZE, NO_FIGURES, outruns, sweep, sweepTable, THREADS, TOKEN_HELD, usualValues } from './sweep.js';

const SHARED = 'one shared Tracker';
const ONE_LOCK = 'one lock';
const PARTITIONED = 'a Tracker for each thread';

const { clients, ...mixes } = MONITORING_PARAMETERS;
const parameters = { clients, threads: THREADS, ...mixes };

/** Trackers that divide the objects by id. Each has all the queries. */
function openTrackers(store: Store, count: number, points: number[][], windows: Box[]): Tracker[] {
  const trackers = Array.from({ length: count }, (_, i) => new Tracker({ store, name: `part ${i}`, bounds: SPACE }));
  for (const [id, point] of points.entries()) trackers[id % count].move(id, point, FIX_TIME);
  for (const tracker of trackers) for (const [id, box] of windows.entries()) tracker.setFence(id, { box });
  return trackers;
}

function withOwnLocks(simulation: Simulation, [tracker]: Tracker[]): Monitor {
  const transact = <T>(work: () => T): Promise<T> =>
    simulation.transaction((step, transaction) => {
      // This has the commit append the events.
      tracker.in(transaction);
      return step(work);
    });
  return {
    moveObject: (id, point) => transact(() => tracker.move(id, point, FIX_TIME)),
    moveQuery: (id, box) => transact(() => tracker.setFence(id, { box })),
    report: (id) => transact(() => tracker.members(id)),
  };
}

/** An operation joins the queues of all its trackers at one instant, so they all see the operations in one order. */
function withALockEach(simulation: Simulation, trackers: Tracker[]): Monitor {
  const on = <T>(part: number, mode: Mode.S | Mode.X, work: (tracker: Tracker) => T): Promise<T> =>
    simulation.transaction((step) => step(() => simulation.underLocks(mode, [part], () => work(trackers[part]))));
  const onAll = <T>(mode: Mode.S | Mode.X, work: (tracker: Tracker) => T): Promise<T[]> =>
    Promise.all(trackers.map((_, part) => on(part, mode, work)));
  return {
    moveObject: (id, point) => on(id % trackers.length, Mode.X, (tracker) => tracker.move(id, point, FIX_TIME)),
    moveQuery: (id, box) => onAll(Mode.X, (tracker) => tracker.setFence(id, { box })),
    report: async (id) => (await onAll(Mode.S, (tracker) => tracker.members(id))).flat(),
  };
}

export const tracker: Experiment = {
  title: 'A shared tracker, against one lock and against partitions',
  source: 'Dai, chapter 7',
  async run(setting) {
    const rows = await sweep(setting, {
      parameters,
      async measure({ threads, ...mix }) {
        const simulate = (latches: boolean, count: number) => {
          const simulation = new Simulation(MOVING_PAGE_SIZE, { threads, latches });
          return runMonitoring(setting, mix, simulation, (...data) =>
            (latches ? withOwnLocks : withALockEach)(simulation, openTrackers(simulation.store, count, ...data)),
          );
        };
        const shared = await simulate(true, 1);
        return {
          [SHARED]: shared.throughput,
          [ONE_LOCK]: (await simulate(false, 1)).throughput,
          [PARTITIONED]: (await simulate(false, threads)).throughput,
          [TOKEN_HELD]: (100 * shared.tokenTicks) / shared.time,
        };
      },
    });
    return {
      notes: [
        `${NO_FIGURES} ${monitoringNote(setting)} Pages are 1 KB, and all of a Tracker’s count, so these figures do not compare with C3’s. ${usualValues(parameters)}`,
        `The shared Tracker uses its own fine locks. Under “${ONE_LOCK}”, reports share a lock on the whole Tracker and each move takes it alone. The other rival divides the objects by id among the threads. Each thread’s Tracker has every query and such a lock, so an object’s move goes to one Tracker, and the other operations go to all.`,
        LATCHES_NOTE,
      ],
      claims: [
        outruns('Fine locks give more throughput than one lock', rows, SHARED, ONE_LOCK),
        outruns('They give more than a Tracker for each thread', rows, SHARED, PARTITIONED),
      ],
      tables: [
        sweepTable('throughput', 'Operations in 1,000 ticks', rows, [SHARED, ONE_LOCK, PARTITIONED], THROUGHPUT),
      ],
    };
  },
};
