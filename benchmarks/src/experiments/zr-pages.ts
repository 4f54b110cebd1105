import { createStore, type SpatialIndex, type Store } from '@quoin/core';
import type { Box } from '../baselines/box.js';
import type { TreeShape } from '../baselines/box-tree.js';
import { PublishedZRTree } from '../baselines/published-zr-tree.js';
import type { Chart, Row } from '../report/report.js';
import { BOX_PAGE_SIZE, BOX_TREES, BOX_TREES_NOTE, QUOIN, R, R_PLUS, windowsOn, ZR } from './box-trees.js';
import {
  cellsOf,
  column,
  type Experiment,
  ratios,
  requireSameIds,
  type Setting,
  scaled,
  seedOf,
  tableOf,
} from './experiment.js';
import { countPages, pagesOf } from './page-count.js';
import { boundaryBoxes, type Data, roadBoxes, scan, squares } from './stand-ins.js';
import { about, type Claim, cases, deviation, figure, mean } from './verdicts.js';

const SQUARES = 50_000;
/** Clipping every object against every other is slow, and its effect does not depend on the count. */
const CLIPPED_SQUARES = 2000;
const QUERIES = 1000;
const SCANNED_QUERIES = 20;
const STAGES = [0.25, 0.5, 0.75, 1];
const WINDOW_PERCENTS = [0.1, 0.2, 0.5, 1, 2];
/** Up to this window the paper has the ZR+-tree ahead on all its data. */
const SMALL_WINDOW = 1.2;

const WINDOW = 'window, % of space';
const PIECES = 'pieces an object';
const BUILD = 'accesses an insert';

interface Built {
  store: Store;
  index: SpatialIndex<number>;
  accesses: number;
}

type Results = Record<'construction' | 'points' | 'windows', Row[]>;

/** The page accesses of each query. */
function costs({ store, index }: Built, name: string, windows: Box[], answers: number[][]): number[] {
  for (const [i, answer] of answers.entries()) requireSameIds(name, index.search(windows[i]), answer);
  return windows.map((window) => countPages(store, () => index.count(window)));
}

function queryCosts(trees: Record<string, Built>, boxes: Box[], windows: Box[]): Record<string, number[]> {
  const answers = windows.slice(0, SCANNED_QUERIES).map((window) => scan(boxes, window));
  return Object.fromEntries(Object.entries(trees).map(([name, tree]) => [name, costs(tree, name, windows, answers)]));
}

function constructionRow(data: string, tree: string, { index, accesses }: Built): Row {
  const stats = index.stats() as ReturnType<typeof index.stats> & Partial<TreeShape>;
  index.check();
  return {
    data,
    tree,
    height: stats.height,
    leaves: [...index.regions()].filter(({ level }) => level === 0).length,
    [PIECES]: (stats.fragments ?? stats.size) / stats.size,
    [BUILD]: accesses / stats.size,
    'dead ends': stats.deadEnds ?? null,
    'compelled splits': stats.compelledSplits ?? null,
  };
}

function measure(setting: Setting, { name: data, items }: Data<Box>, results: Results): void {
  const queries = scaled(setting, QUERIES, 50);
  const trees: Record<string, Built> = {};
  for (const [name, open] of Object.entries(BOX_TREES)) {
    const store = createStore({ pageSize: BOX_PAGE_SIZE });
    trees[name] = { store, index: open(store), accesses: 0 };
  }
  for (const stage of STAGES) {
    const boxes = items.slice(0, Math.ceil(stage * items.length));
    setting.progress(`${data}: ${boxes.length} boxes`);
    for (const tree of Object.values(trees)) {
      const first = tree.index.size;
      tree.accesses += countPages(tree.store, () => {
        for (let id = first; id < boxes.length; id++) tree.index.set(id, boxes[id]);
      });
    }
    const pages = queryCosts(trees, boxes, windowsOn(boxes)(queries, 0, seedOf(setting, 2)));
    const deviations = Object.fromEntries(
      [R_PLUS, ZR, QUOIN].map((tree) => [`${tree} deviation`, deviation(pages[tree])]),
    );
    results.points.push({ data, objects: boxes.length, ...cellsOf(pages, mean), ...deviations });
  }
  for (const [name, tree] of Object.entries(trees)) results.construction.push(constructionRow(data, name, tree));
  const windows = windowsOn(items);
  for (const percent of WINDOW_PERCENTS) {
    const pages = queryCosts(trees, items, windows(queries, percent, seedOf(setting, 2)));
    results.windows.push({ data, [WINDOW]: percent, ...cellsOf(pages, mean) });
  }
}

function alwaysClippedRow(setting: Setting): Row {
  const { items } = squares(setting, scaled(setting, CLIPPED_SQUARES, 100));
  const store = createStore({ pageSize: BOX_PAGE_SIZE });
  const index = new PublishedZRTree({ store, capacity: 100, clipping: 'always' });
  for (const [id, box] of items.entries()) index.set(id, box);
  const built = { store, index, accesses: pagesOf(store) };
  return constructionRow(`${items.length} squares`, 'ZR+ clipping every overlap', built);
}

function judge({ construction, points, windows }: Results): Claim[] {
  const of = (tree: string) => construction.filter((row) => row.tree === tree);
  // Table 4 has the roads of Germany and the squares.
  const tabled = (tree: string, name: string) =>
    column(
      of(tree).filter((row) => row.data !== 'boundaries'),
      name,
    );
  const buildRatios = (a: string, b: string) => tabled(a, BUILD).map((cost, i) => cost / tabled(b, BUILD)[i]);
  const small = windows.filter((row) => (row[WINDOW] as number) <= SMALL_WINDOW);
  const less = (ratio: number): boolean => ratio < 1;
  const deadEnds = column(of(R_PLUS), 'dead ends').reduce((sum, count) => sum + count);
  const claimsOn = (tree: string): Claim[] => {
    const steadiness = points.map((row) => Number(row[`${tree} deviation`]) - Number(row[`${R_PLUS} deviation`]));
    return [
      figure('clipping adds 0.49 fragments an object', 0.49, mean(tabled(tree, PIECES)) - 1),
      cases('it is built with fewer accesses than the R+-tree', 'over R+', buildRatios(tree, R_PLUS), less),
      figure('the R-tree is built with 25% fewer accesses', 25, 100 * (1 - mean(buildRatios(R, tree))), '% fewer'),
      cases('point queries cost less than in the R-tree', 'over R', ratios(points, tree, R), less),
      cases('point queries vary no more than in the R+-tree', 'difference in deviation', steadiness, (gap) => gap <= 0),
      cases('windows up to 1.2% cost less than in the R-tree', 'over R', ratios(small, tree, R), less),
      cases('windows cost less than in the R+-tree', 'over R+', ratios(windows, tree, R_PLUS), less),
    ].map(about(tree));
  };
  return [
    figure('The R+-tree adds 0.53 copies an object', 0.53, mean(tabled(R_PLUS, PIECES)) - 1),
    cases('R+ insertion can fail', 'dead ends', [deadEnds], (count) => count > 0),
    ...[ZR, QUOIN].flatMap(claimsOn),
  ];
}

export const zrPages: Experiment = {
  title: 'Page accesses of the R, R+ and ZR+ trees',
  source: 'Dai, Table 4 and Figures 15–17',
  run(setting) {
    const sets = [roadBoxes(setting), boundaryBoxes(setting), squares(setting, scaled(setting, SQUARES))];
    const results: Results = { construction: [], points: [], windows: [] };
    for (const data of sets) measure(setting, data, results);
    const lines = (what: string, x: string): Chart[] =>
      sets.map(({ name }) => ({
        type: 'line',
        title: `${what}, ${name}`,
        x,
        y: Object.keys(BOX_TREES),
        where: { data: name },
        yLabel: 'page accesses',
      }));
    const bars = (y: string): Chart => ({ type: 'bar', title: y, x: 'data', y: [y], series: 'tree' });
    return {
      notes: [
        sets.map(({ description }) => description).join(' '),
        `${BOX_TREES_NOTE} Objects are inserted one by one, and queries are centred on objects.`,
      ],
      claims: judge(results),
      tables: [
        tableOf('construction', 'Construction', results.construction, [bars(PIECES), bars(BUILD)]),
        tableOf('clipping', 'Clipping each object against all that it overlaps', [alwaysClippedRow(setting)]),
        tableOf('points', 'Page accesses of a point query', results.points, lines('Point query', 'objects')),
        tableOf('windows', 'Page accesses of a window query', results.windows, lines('Window query', WINDOW)),
      ],
    };
  },
};
