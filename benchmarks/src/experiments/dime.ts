import { createStore, type SpatialIndex, type Store } from '@quoin/core';
import { Dime, type DimeOptions } from '@quoin/moving';
import { SFCTree } from '@quoin/sfc-tree';
import type { Box } from '../baselines/box.js';
import { InsertOnlyDime } from '../baselines/insert-only-dime.js';
import { RTree } from '../baselines/r-tree.js';
import { type Chart, formatCell, type Row } from '../report/report.js';
import { type Experiment, ratios, requireSameIds, type Setting, scaled, tableOf } from './experiment.js';
import { Fleet, THROUGHPUT } from './fleet.js';
import { countPages } from './page-count.js';
import { SIMULATION_NOTE, Simulation } from './simulation.js';
import { runSnapshots, type Subject } from './snapshots.js';
import { networkName, SPACE, scan } from './stand-ins.js';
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
import { cases, mean } from './verdicts.js';

const OBJECTS = 10_000;
const OPERATIONS = 4000;
const QUERIES = 300;
const CHECKED_EVERY = 50;
/** Moves for each object before and while pages are counted, so that the count spans several whole phases. */
const ROUNDS = { warmUp: 3, counted: 6 };
const PHASES = [2, 3, 4, 8];
const USUAL_PHASES = 3;
/** Phases end by time, as Dai's do. A tree outlives its phase by the time in which the fleet reports this many times. */
const LIFETIME = 1.5;

const DIME = 'Dime';
const REINSERTING = 'SFCTree, delete and insert';
const IN_PLACE = 'SFCTree, in place';
const R_TREE = 'R-tree, delete and insert';
const MOVE = 'accesses a move';
const QUERY = 'accesses a query';

type Open<Index = Subject['index']> = (store: Store, objects: number) => { index: Index; move: Subject['move'] };
type Searched = { search(box: Box): number[] };

const bySet = (index: SpatialIndex<number>) => ({ index, move: (id: number, to: number[]) => index.set(id, to) });

/** Time counts the moves. */
const phaseLengthOf = (objects: number, phases: number): number => (LIFETIME * objects) / (phases - 1);

const dimeWith =
  (phases: number, options?: DimeOptions): Open =>
  (store, objects) => {
    const index = new Dime({ store, bounds: SPACE, phases, phaseLength: phaseLengthOf(objects, phases), ...options });
    let time = 0;
    return { index, move: (id, to) => index.set(id, to, time++) };
  };

const insertOnlyWith =
  (phases: number): Open<Searched> =>
  (store, objects) => {
    const index = new InsertOnlyDime({ store, bounds: SPACE, phases, phaseLength: phaseLengthOf(objects, phases) });
    return { index, move: (id, to) => index.set(id, to) };
  };

const BASELINES: Record<string, Open> = {
  [REINSERTING](store) {
    const index = new SFCTree({ store, bounds: SPACE });
    return { index, move: (id, to) => [index.delete(id), index.set(id, to)] };
  },
  [IN_PLACE]: (store) => bySet(new SFCTree({ store, bounds: SPACE })),
  [R_TREE]: (store) => bySet(new RTree({ store, points: true })),
};

function start<Index>(setting: Setting, store: Store, open: Open<Index>, rounds: number) {
  const objects = scaled(setting, OBJECTS, 200);
  const [subject, fleet] = [open(store, objects), new Fleet(setting, objects, 1)];
  for (const [id, point] of fleet.positions().entries()) subject.move(id, point);
  for (let i = 0; i < rounds * objects; i++) subject.move(...fleet.move());
  return { ...subject, fleet, objects };
}

function pageCosts(setting: Setting, name: string, open: Open<Searched>): Row {
  const store = createStore({ pageSize: MOVING_PAGE_SIZE });
  const { index, move, fleet, objects } = start(setting, store, open, ROUNDS.warmUp);
  const stretches = scaled(setting, QUERIES, 20);
  const stretch = Math.ceil((ROUNDS.counted * objects) / stretches);
  const samples = Array.from({ length: stretches }, (_, i) => {
    const moves = countPages(store, () => {
      for (let j = 0; j < stretch; j++) move(...fleet.move());
    });
    const window = fleet.window(WINDOW.usual);
    if (i % CHECKED_EVERY === 0) requireSameIds(name, index.search(window), scan(fleet.positions(), window));
    return [moves / stretch, countPages(store, () => index.search(window)), store.stats().bytes / objects];
  });
  const [moves, queries, bytes] = [0, 1, 2].map((i) => mean(samples.map((figures) => figures[i])));
  return { index: name, [MOVE]: moves, [QUERY]: queries, 'bytes an object': bytes };
}

const parameters = { clients: CLIENTS, mobility: MOBILITY, window: WINDOW };

function throughputs(setting: Setting): Promise<Row[]> {
  const operations = scaled(setting, OPERATIONS, 150);
  const contenders = { [DIME]: dimeWith(USUAL_PHASES), [REINSERTING]: BASELINES[REINSERTING] };
  return sweep(setting, {
    parameters,
    async measure(mix) {
      const row: Row = {};
      for (const [name, open] of Object.entries(contenders)) {
        const simulation = new Simulation(MOVING_PAGE_SIZE);
        const { fleet, index, move } = start(setting, simulation.store, open, ROUNDS.warmUp);
        row[name] = await runSnapshots({ simulation, index, move }, fleet, { ...mix, operations });
      }
      return row;
    },
  });
}

export const dime: Experiment = {
  title: 'DIME against delete-and-insert',
  source: 'Dai, chapter 8',
  async run(setting) {
    setting.progress('page accesses');
    const insertOnly = PHASES.map((phases) => pageCosts(setting, `Dai’s, ${phases} phases`, insertOnlyWith(phases)));
    const byPhases = PHASES.map((phases) => pageCosts(setting, `Dime, ${phases} phases`, dimeWith(phases)));
    const components = (['hb', 'zr'] as const).map((component) =>
      pageCosts(setting, `Dime on ${component}, ${USUAL_PHASES} phases`, dimeWith(USUAL_PHASES, { component })),
    );
    const baselines = Object.entries(BASELINES).map(([name, open]) => pageCosts(setting, name, open));
    const rows = await throughputs(setting);
    const reinserting = baselines.find(({ index }) => index === REINSERTING) as Row;
    const [daisCosts, moveCosts] = [insertOnly, byPhases].map((some) =>
      some.map((row) => Number(row[MOVE]) / Number(reinserting[MOVE])),
    );
    const gains = ratios(concurrentPoints(rows), DIME, REINSERTING);
    const bars = [MOVE, QUERY].map((y): Chart => ({ type: 'bar', title: y, x: 'index', y: [y] }));
    return {
      notes: [
        `${NO_FIGURES} ${formatCell(scaled(setting, OBJECTS, 200))} vehicles drive on ${networkName(setting)}, and report in random order; pages are 1 KB. “Dai’s” is DIME as the dissertation has it: a move touches no older tree, and a query looks up every entry that it finds. Dime strikes the old entry out instead. In both, phases end by time, and the components are SFCTrees unless named. Quoin’s indexes count the pages of their id directories, and the R-tree only its tree’s. ${usualValues(parameters)}`,
        SIMULATION_NOTE,
      ],
      claims: [
        cases('A move costs less than deleting and inserting', 'Dai’s / SFCTree', daisCosts, (ratio) => ratio < 1),
        cases('It still does when the old entry is struck out', 'Dime / SFCTree', moveCosts, (ratio) => ratio < 1),
        cases('Throughput is higher than with deleting and inserting', 'Dime / SFCTree', gains, (gain) => gain > 1),
      ],
      tables: [
        tableOf('pages', 'Page accesses and space', [...insertOnly, ...byPhases, ...components, ...baselines], bars),
        sweepTable('throughput', 'Operations in 1,000 ticks', rows, [DIME, REINSERTING], THROUGHPUT),
      ],
    };
  },
};
