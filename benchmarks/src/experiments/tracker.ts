import { Tracker } from '@quoin/moving';
import type { Box } from '../baselines/box.js';
import type { Row } from '../report/report.js';
import { type Experiment, ratios } from './experiment.js';
import { THROUGHPUT } from './fleet.js';
import { MONITORING_PARAMETERS, type Monitor, monitoringNote, runMonitoring, underOneLock } from './monitoring.js';
import { SIMULATION_NOTE, Simulation } from './simulation.js';
import { SPACE } from './stand-ins.js';
import { concurrentPoints, MOVING_PAGE_SIZE, NO_FIGURES, sweep, sweepTable, usualValues } from './sweep.js';
import { cases } from './verdicts.js';

const ON_CURVE = 'Tracker on SFCTree';
const ON_DIME = 'Tracker on Dime';
const ONE_LOCK = 'one lock';
const CONTENDERS = [ON_CURVE, ON_DIME, ONE_LOCK];

/** Fixes of equal time all apply, in whatever order the locks let them through. */
const TIME = 0;

function open(name: string, simulation: Simulation, points: number[][], windows: Box[]): Monitor {
  const tracker = new Tracker({ store: simulation.store, bounds: SPACE, index: name === ON_DIME ? 'dime' : 'sfc' });
  for (const [id, point] of points.entries()) tracker.move(id, point, TIME);
  for (const [id, box] of windows.entries()) tracker.setFence(id, { box });
  const transact = <T>(work: () => T): Promise<T> =>
    simulation.transaction((step, transaction) => {
      // This has the commit append the events.
      tracker.in(transaction);
      return step(work);
    });
  const monitor: Monitor = {
    moveObject: (id, point) => transact(() => tracker.move(id, point, TIME)),
    moveQuery: (id, box) => transact(() => tracker.setFence(id, { box })),
    report: (id) => transact(() => tracker.members(id)),
  };
  return name === ONE_LOCK ? underOneLock(simulation, monitor) : monitor;
}

export const tracker: Experiment = {
  title: 'Continuous queries against one lock',
  source: 'Dai, chapter 7',
  async run(setting) {
    const rows = await sweep(setting, {
      parameters: MONITORING_PARAMETERS,
      async measure(mix) {
        const row: Row = {};
        for (const name of CONTENDERS) {
          const simulation = new Simulation(MOVING_PAGE_SIZE);
          row[name] = await runMonitoring(setting, mix, simulation, (...data) => open(name, simulation, ...data));
        }
        return row;
      },
    });
    const gains = ratios(concurrentPoints(rows), ON_CURVE, ONE_LOCK);
    return {
      notes: [
        `${NO_FIGURES} ${monitoringNote(setting)} The baseline puts the Tracker on SFCTree under one lock, which reports share. A Tracker keeps its results, id directories and event log in pages, and all of those count, so its figures do not compare with C3’s. ${usualValues(MONITORING_PARAMETERS)}`,
        SIMULATION_NOTE,
      ],
      claims: [cases('Fine locks give more throughput than one lock', 'Tracker / one lock', gains, (gain) => gain > 1)],
      tables: [sweepTable('throughput', 'Operations in 1,000 ticks', rows, CONTENDERS, THROUGHPUT)],
    };
  },
};
