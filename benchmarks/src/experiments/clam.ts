import { Mode } from '@quoin/core/composite';
import { SFCTree } from '@quoin/sfc-tree';
import { formatCell, type Row } from '../report/report.js';
import { LATCHES_NOTE, Simulation, THROUGHPUT, throughput } from './concurrency/simulation.js';
import { runSnapshots, type Subject } from './concurrency/snapshots.js';
import { Tiles } from './concurrency/tiles.js';
import { snapshotObjects, snapshotWork } from './concurrency/workloads.js';
import { type Experiment, scaled } from './experiment.js';
import { Fleet } from './fleet.js';
import { networkName, SPACE } from './stand-ins.js';
import {
  CLIENTS,
  MOBILITY,
  MOVING_PAGE_SIZE,
  NO_FIGURES,
  outruns,
  sweep,
  sweepTable,
  THREADS,
  TOKEN_HELD,
  usualValues,
  WINDOW,
} from './sweep.js';

const OPERATIONS = 4000;
const TILES_ACROSS = 8;
const CLAM = 'CLAM';
const ONE_LOCK = 'one lock';
const TILES = 'a lock for each tile';

const parameters = {
  clients: CLIENTS,
  threads: THREADS,
  mobility: MOBILITY,
  window: WINDOW,
  order: { label: 'curve order', usual: 8, values: [4, 6, 8, 12] },
};

type Open = (simulation: Simulation, order: number, points: number[][]) => Subject;

const withCellLocks: Open = ({ store }, order, points) => {
  const index = new SFCTree({ store, bounds: SPACE, order });
  for (const [id, point] of points.entries()) index.set(id, point);
  return { move: (id, point) => index.set(id, point), search: (window) => index.search(window) };
};

/** Each tile has a tree and a lock, which queries share. An operation locks all the tiles that it touches at once. */
const withTileLocks =
  (tiles: Tiles): Open =>
  (simulation, order, points) => {
    const { store } = simulation;
    const open = (tile: number) => new SFCTree({ store, name: `tile ${tile}`, bounds: SPACE, order });
    const trees = Array.from({ length: tiles.count }, (_, tile) => open(tile));
    const homes = points.map((point) => tiles.at(point));
    for (const [id, point] of points.entries()) trees[homes[id]].set(id, point);
    return {
      move(id, point) {
        const [from, to] = [homes[id], tiles.at(point)];
        simulation.underLocks(Mode.X, [from, to], () => {
          if (from !== to) trees[from].delete(id);
          trees[to].set(id, point);
          homes[id] = to;
        });
      },
      search(window) {
        const met = tiles.meeting(window);
        return simulation.underLocks(Mode.S, met, () => met.flatMap((tile) => trees[tile].search(window)));
      },
    };
  };

const DESIGNS = {
  [CLAM]: withCellLocks,
  [ONE_LOCK]: withTileLocks(new Tiles(1, 1)),
  [TILES]: withTileLocks(new Tiles(TILES_ACROSS, TILES_ACROSS)),
};

export const clam: Experiment = {
  title: 'Locks on cells of the curve, against one lock and against tiles',
  source: 'Dai, chapter 6',
  async run(setting) {
    const [objects, operations] = [snapshotObjects(setting), scaled(setting, OPERATIONS, 150)];
    const rows = await sweep(setting, {
      parameters,
      async measure({ order, threads, clients, ...mix }) {
        const work = snapshotWork(new Fleet(setting, objects, 1), mix, operations);
        const [row, token]: Row[] = [{}, {}];
        for (const [name, open] of Object.entries(DESIGNS)) {
          const simulation = new Simulation(MOVING_PAGE_SIZE, { threads, latches: name === CLAM });
          const outcome = await runSnapshots(simulation, open(simulation, order, work.points), work, clients);
          row[name] = throughput(outcome, operations);
          if (name === CLAM) token[TOKEN_HELD] = (100 * outcome.tokenTicks) / outcome.time;
        }
        return { ...row, ...token };
      },
    });
    return {
      notes: [
        `${NO_FIGURES} ${formatCell(objects)} vehicles drive on ${networkName(setting)}, in SFCTrees with 1 KB pages. An operation moves a vehicle or searches a window. ${usualValues(parameters)}`,
        `CLAM is SFCTree’s own locking of ranges of cells. Under “${ONE_LOCK}”, queries share a lock on the whole tree and each move takes it alone. The other rival is what one would build without CLAM: ${TILES_ACROSS} × ${TILES_ACROSS} tiles, each with a tree and such a lock of its own.`,
        LATCHES_NOTE,
      ],
      claims: [
        outruns('Locking cells gives more throughput than one lock', rows, CLAM, ONE_LOCK),
        outruns('It gives more than a lock for each tile', rows, CLAM, TILES),
      ],
      tables: [sweepTable('throughput', 'Operations in 1,000 ticks', rows, Object.keys(DESIGNS), THROUGHPUT)],
    };
  },
};
