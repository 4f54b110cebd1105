import { SFCTree } from '@quoin/sfc-tree';
import { formatCell, type Row } from '../report/report.js';
import { type Experiment, ratios, scaled } from './experiment.js';
import { Fleet, THROUGHPUT } from './fleet.js';
import { SIMULATION_NOTE, Simulation } from './simulation.js';
import { runSnapshots } from './snapshots.js';
import { networkName, SPACE } from './stand-ins.js';
import {
  CLIENTS,
  concurrentPoints,
  MOBILITY,
  MOVING_PAGE_SIZE,
  NO_FIGURES,
  sweep,
  sweepTable,
  usualValues,
  WINDOW,
} from './sweep.js';
import { cases } from './verdicts.js';

const OBJECTS = 20_000;
const OPERATIONS = 4000;
const CLAM = 'CLAM';
const ONE_LOCK = 'one lock';

const parameters = {
  clients: CLIENTS,
  mobility: MOBILITY,
  window: WINDOW,
  order: { label: 'curve order', usual: 8, values: [2, 3, 4, 6, 8, 12] },
};

export const clam: Experiment = {
  title: 'CLAM against one lock on the index',
  source: 'Dai, chapter 6',
  async run(setting) {
    const [objects, operations] = [scaled(setting, OBJECTS), scaled(setting, OPERATIONS, 150)];
    const rows = await sweep(setting, {
      parameters,
      async measure({ order, ...mix }) {
        const row: Row = {};
        for (const name of [CLAM, ONE_LOCK]) {
          const [simulation, fleet] = [new Simulation(MOVING_PAGE_SIZE), new Fleet(setting, objects, 1)];
          const index = new SFCTree({ store: simulation.store, bounds: SPACE, order });
          const move = (id: number, point: number[]): unknown => index.set(id, point);
          for (const [id, point] of fleet.positions().entries()) move(id, point);
          const subject = { simulation, index, move, oneLock: name === ONE_LOCK };
          row[name] = await runSnapshots(subject, fleet, { ...mix, operations });
        }
        return row;
      },
    });
    const gains = ratios(concurrentPoints(rows), CLAM, ONE_LOCK);
    return {
      notes: [
        `${NO_FIGURES} ${formatCell(objects)} vehicles drive on ${networkName(setting)}, in an SFCTree with 1 KB pages. CLAM is that tree’s own locking of ranges of cells. In the baseline, queries share one lock on the same tree and each move takes it alone. ${usualValues(parameters)}`,
        SIMULATION_NOTE,
      ],
      claims: [
        cases('Locking cells gives more throughput than one lock', 'CLAM / one lock', gains, (gain) => gain > 1),
      ],
      tables: [sweepTable('throughput', 'Operations in 1,000 ticks', rows, [CLAM, ONE_LOCK], THROUGHPUT)],
    };
  },
};
