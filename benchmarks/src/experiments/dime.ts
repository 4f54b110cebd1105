import { createStore, type SpatialIndex, type Store } from '@quoin/core';
import { Dime, type DimeOptions } from '@quoin/moving';
import { SFCTree } from '@quoin/sfc-tree';
import { InsertOnlyDime } from '../baselines/insert-only-dime.js';
import { RTree } from '../baselines/r-tree.js';
import { type Chart, formatCell, type Row } from '../report/report.js';
import { LOCKS_ONLY_NOTE, Simulation, THROUGHPUT, throughput } from './concurrency/simulation.js';
import { runSnapshots, type Subject } from './concurrency/snapshots.js';
import { snapshotWork } from './concurrency/workloads.js';
import { type Experiment, requireSameIds, type Setting, scaled, tableOf } from './experiment.js';
import { Fleet } from './fleet.js';
import { countAsThePapersDo, countPages, leaveUncounted, PAPERS_COUNT_NOTE } from './page-count.js';
import { networkName, SPACE, scan } from './stand-ins.js';
import {
  CLIENTS,
  MOBILITY,
  MOVING_PAGE_SIZE,
  NO_FIGURES,
  outruns,
  sweep,
  sweepTable,
  usualValues,
  WINDOW,
} from './sweep.js';
import { type Claim, cases, mean, onOurReading } from './verdicts.js';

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
const ALL_PAGES = ', all pages';

interface Contender extends Subject {
  /** Stops counting the pages of its tables by id, where `countAsThePapersDo` would not find them. */
  keepTablesInMemory?(): void;
}

type Open = (store: Store, objects: number) => Contender;

const moving = (index: SpatialIndex<number>, move: Subject['move'] = (id, to) => index.set(id, to)): Contender => ({
  move,
  search: (window) => index.search(window),
});

/** Time counts the moves. */
const phaseLengthOf = (objects: number, phases: number): number => (LIFETIME * objects) / (phases - 1);

const dimeWith =
  (phases: number, options?: DimeOptions): Open =>
  (store, objects) => {
    const index = new Dime({ store, bounds: SPACE, phases, phaseLength: phaseLengthOf(objects, phases), ...options });
    let time = 0;
    return moving(index, (id, to) => index.set(id, to, time++));
  };

const insertOnlyWith =
  (phases: number): Open =>
  (store, objects) => {
    const index = new InsertOnlyDime({ store, bounds: SPACE, phases, phaseLength: phaseLengthOf(objects, phases) });
    return {
      move: (id, to) => index.set(id, to),
      search: (window) => index.search(window),
      keepTablesInMemory: () => leaveUncounted(index.pages.segment.accesses, index.lastUpdates),
    };
  };

const BASELINES: Record<string, Open> = {
  [REINSERTING](store) {
    const index = new SFCTree({ store, bounds: SPACE });
    return moving(index, (id, to) => [index.delete(id), index.set(id, to)]);
  },
  [IN_PLACE]: (store) => moving(new SFCTree({ store, bounds: SPACE })),
  [R_TREE]: (store) => moving(new RTree({ store, points: true })),
};

/** Opens a contender, and drives the fleet until its phases are in full swing. */
function start(setting: Setting, store: Store, open: Open, allPages = false) {
  const objects = scaled(setting, OBJECTS, 200);
  const [subject, fleet] = [open(store, objects), new Fleet(setting, objects, 1)];
  for (const [id, point] of fleet.positions().entries()) subject.move(id, point);
  for (let i = 0; i < ROUNDS.warmUp * objects; i++) subject.move(...fleet.move());
  if (!allPages) {
    countAsThePapersDo(store);
    subject.keepTablesInMemory?.();
  }
  return { subject, fleet, objects };
}

function meanCosts(setting: Setting, name: string, open: Open, allPages: boolean): number[] {
  const store = createStore({ pageSize: MOVING_PAGE_SIZE });
  const { subject, fleet, objects } = start(setting, store, open, allPages);
  const stretches = scaled(setting, QUERIES, 20);
  const stretch = Math.ceil((ROUNDS.counted * objects) / stretches);
  const samples = Array.from({ length: stretches }, (_, i) => {
    const moves = countPages(store, () => {
      for (let j = 0; j < stretch; j++) subject.move(...fleet.move());
    });
    const window = fleet.window(WINDOW.usual);
    if (i % CHECKED_EVERY === 0) requireSameIds(name, subject.search(window), scan(fleet.positions(), window));
    return [moves / stretch, countPages(store, () => subject.search(window)), store.stats().bytes / objects];
  });
  return [0, 1, 2].map((i) => mean(samples.map((figures) => figures[i])));
}

function pageCosts(setting: Setting, name: string, open: Open): Row {
  const [move, query, bytes] = meanCosts(setting, name, open, false);
  // The R-tree never counts its table.
  const [allMove, allQuery] = name === R_TREE ? [null, null] : meanCosts(setting, name, open, true);
  const all = { [MOVE + ALL_PAGES]: allMove, [QUERY + ALL_PAGES]: allQuery };
  return { index: name, [MOVE]: move, [QUERY]: query, ...all, 'bytes an object': bytes };
}

const parameters = { clients: CLIENTS, mobility: MOBILITY, window: WINDOW };

function throughputs(setting: Setting): Promise<Row[]> {
  const operations = scaled(setting, OPERATIONS, 150);
  const contenders = { [DIME]: dimeWith(USUAL_PHASES), [REINSERTING]: BASELINES[REINSERTING] };
  return sweep(setting, {
    parameters,
    async measure({ clients, ...mix }) {
      const row: Row = {};
      for (const [name, open] of Object.entries(contenders)) {
        const simulation = new Simulation(MOVING_PAGE_SIZE);
        const { fleet, subject } = start(setting, simulation.store, open);
        const work = snapshotWork(fleet, mix, operations);
        row[name] = throughput(await runSnapshots(simulation, subject, work, clients), operations);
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
    const cheaper = (who: string, own: Row[], rival: string): Claim => {
      const theirs = Number(baselines.find(({ index }) => index === rival)?.[MOVE]);
      const costs = own.map((row) => Number(row[MOVE]) / theirs);
      return onOurReading(cases(`${who}: a move costs less than in “${rival}”`, 'ratio', costs, (ratio) => ratio < 1));
    };
    const bars = [MOVE, QUERY].map((y): Chart => ({ type: 'bar', title: y, x: 'index', y: [y, y + ALL_PAGES] }));
    return {
      notes: [
        `${NO_FIGURES} ${formatCell(scaled(setting, OBJECTS, 200))} vehicles drive on ${networkName(setting)}, and report in random order; pages are 1 KB. “Dai’s” is DIME as the dissertation outlines it: a move touches no older tree, and a query looks up every entry that it finds to learn whether it is obsolete. Dime, which Quoin ships, strikes the old entry out instead. In both, phases end by time, and the trees are SFCTrees unless named. ${usualValues(parameters)}`,
        `${PAPERS_COUNT_NOTE} The verdicts and the throughput use Dai’s count.`,
        LOCKS_ONLY_NOTE,
      ],
      claims: [
        ...[R_TREE, REINSERTING].flatMap((rival) => [
          cheaper('Dai’s', insertOnly, rival),
          cheaper(DIME, byPhases, rival),
        ]),
        outruns('Dime: throughput is higher than with deleting and inserting', rows, DIME, REINSERTING),
      ],
      tables: [
        tableOf('pages', 'Page accesses and space', [...insertOnly, ...byPhases, ...components, ...baselines], bars),
        sweepTable('throughput', 'Operations in 1,000 ticks', rows, [DIME, REINSERTING], THROUGHPUT),
      ],
    };
  },
};
