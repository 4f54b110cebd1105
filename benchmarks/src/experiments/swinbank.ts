import { createStore } from '@quoin/core';
import { createRandom } from '@quoin/datasets';
import { BVTree } from '../baselines/multidimensional/bv-tree.js';
import { inWindow, squaredDistance } from '../baselines/multidimensional/cells.js';
import { GeneralKDBTree } from '../baselines/multidimensional/kdb-tree.js';
import { PKTree } from '../baselines/multidimensional/pk-tree.js';
import type { PointTree } from '../baselines/multidimensional/point-tree.js';
import { type Chart, formatCell, type Row } from '../report/report.js';
import {
  column,
  type Experiment,
  ratios,
  requireSameIds,
  type Setting,
  scaled,
  seedOf,
  tableOf,
} from './experiment.js';
import { BareHBTree } from './hb-trees.js';
import { sample } from './stand-ins.js';
import { alignedWindows, POINT_SETS, unalignedWindows } from './swinbank-data.js';
import { always, type Claim, cases, onOurReading } from './verdicts.js';

const POINTS = 50_000;
const DIMENSIONS = [2, 4, 6, 8, 10, 12, 14, 16];
const PAGE_SIZE = 4096;
const LOOKUPS = 200;
const NEAREST = { queries: 40, k: 10 };
/** Of each kind of query, this many are checked against a scan. */
const CHECKED = 5;
/** The factor within which the thesis's "similar" and "comparable" are taken to hold. */
const SIMILAR = 1.25;

const [BV, KDB, PK, HB, SCAN] = ['BV', 'K-D-B', 'PK', 'HBTree', 'scan'];
const ELEVATION = 'BV elevated entries over the limit';

/** The rows of each table. */
const TITLES = {
  insert: 'Pages read and written by an insertion',
  lookup: 'Pages read to find one point',
  nearest: `Pages read to find the ${NEAREST.k} nearest`,
  unaligned: 'Pages read by a window that crosses the halving planes',
  aligned: 'Pages read by a window that lies between them',
  size: 'Pages in all',
};
type Measure = keyof typeof TITLES;
type Results = Record<Measure, Row[]>;

type Tree = Pick<PointTree, 'accesses' | 'pages' | 'insert' | 'search' | 'nearest' | 'check'>;

/** An HBTree that counts as the baselines do: its tree's pages alone, and each at most once an operation. */
function hbTree(dimensions: number): Tree {
  const index = new BareHBTree(createStore({ pageSize: PAGE_SIZE }), dimensions);
  const accesses = { reads: 0, writes: 0 };
  const endOperation = index.countDistinctPages(accesses);
  const operation = <T>(result: T): T => {
    endOperation();
    return result;
  };
  return {
    accesses,
    get pages() {
      return index.pages;
    },
    insert: (id, point) => void operation(index.set(id, point)),
    search: (window) => operation(index.search(window)),
    nearest: (query, k) => operation(index.nearest(query, { k }).map(({ id }) => id)),
    // Its own check needs the id directory.
    check() {},
  };
}

function scanNearest(points: number[][], query: number[]): number[] {
  const distances = new Float64Array(points.length).map((_, id) => squaredDistance(query, points[id]));
  const reach = distances.toSorted()[NEAREST.k - 1];
  return [...points.keys()].filter((id) => distances[id] <= reach);
}

/** Adds a row to each table. */
function measure(setting: Setting, data: string, points: number[][], results: Results): void {
  const dimensions = points[0].length;
  // A point with its id, or a box in float32 with its child and level.
  const capacity = Math.floor(PAGE_SIZE / (8 * dimensions + 8));
  const [bv, kdb] = [new BVTree(dimensions, capacity), new GeneralKDBTree(dimensions, capacity)];
  const trees = { [BV]: bv, [KDB]: kdb, [PK]: new PKTree(dimensions, capacity), [HB]: hbTree(dimensions) };
  const record = (what: Measure, count: number, work: (tree: Tree, name: string) => void, more: Row = {}): void => {
    const row: Row = { data, dimensions };
    for (const [name, tree] of Object.entries(trees)) {
      const before = tree.accesses.reads + tree.accesses.writes;
      work(tree, name);
      row[name] = (tree.accesses.reads + tree.accesses.writes - before) / count;
    }
    results[what].push({ ...row, ...more });
  };
  const ask = (what: Measure, queries: number[][], more?: Row): void => {
    const scan = (window: number[]): number[] => [...points.keys()].filter((id) => inWindow(window, points[id]));
    const answers = queries
      .slice(0, CHECKED)
      .map((query) => (what === 'nearest' ? scanNearest(points, query) : scan(query)));
    const askAll = (tree: Tree, name: string): void => {
      for (const [i, query] of queries.entries()) {
        const ids = what === 'nearest' ? tree.nearest(query, NEAREST.k) : tree.search(query);
        if (i < CHECKED) requireSameIds(name, ids, answers[i]);
      }
    };
    record(what, queries.length, askAll, more);
  };

  record('insert', points.length, (tree) => {
    for (const [id, point] of points.entries()) tree.insert(id, point);
    tree.check();
  });
  const flatFile = { [SCAN]: Math.ceil(points.length / capacity) };
  const stored = sample(points, scaled(setting, LOOKUPS, CHECKED), seedOf(setting, 2));
  ask(
    'lookup',
    stored.map((point) => [...point, ...point]),
  );
  ask('nearest', stored.slice(0, scaled(setting, NEAREST.queries, CHECKED)), flatFile);
  if (data === 'clustered') {
    ask('unaligned', unalignedWindows(dimensions));
    ask('aligned', alignedWindows(dimensions));
  }
  const sizes = Object.fromEntries(Object.entries(trees).map(([name, tree]) => [name, tree.pages]));
  const shapes = { [ELEVATION]: bv.elevationOverLimit(), 'K-D-B forced splits': kdb.forcedSplits };
  results.size.push({ data, dimensions, ...sizes, ...flatFile, ...shapes });
}

function judge({ insert, lookup, nearest, unaligned, aligned, size }: Results): Claim[] {
  const of = (rows: Row[], data: string, least = 0, most = Infinity): Row[] =>
    rows.filter((row) => row.data === data && Number(row.dimensions) >= least && Number(row.dimensions) <= most);
  const similar = (ratio: number): boolean => Math.max(ratio, 1 / ratio) <= SIMILAR;
  const bvOverKdb = (claim: string, rows: Row[], holds: (ratio: number) => boolean): Claim =>
    onOurReading(cases(claim, `${BV} / ${KDB}`, ratios(rows, BV, KDB), holds));
  const swings = (tree: string): number[] =>
    Object.keys(POINT_SETS)
      .map((data) => column(of(lookup, data), tree))
      .map((costs) => Math.max(...costs) - Math.min(...costs));
  const flat = (tree: string): Claim =>
    cases(
      `${tree}: finding a point costs much the same in any dimension, within 2 pages`,
      'pages',
      swings(tree),
      (pages) => pages <= 2,
    );
  const scanned = (tree: string): Claim =>
    cases(
      `${tree}: above 12 dimensions, a scan finds uniform neighbours in fewer pages`,
      `${tree} / scan`,
      ratios(of(nearest, 'uniform', 14), tree, SCAN),
      (ratio) => ratio > 1,
    );
  const crossing = unaligned.map((row, i) => Number(row[BV]) / Number(aligned[i][BV]));
  return [
    flat(BV),
    onOurReading(flat(KDB)),
    bvOverKdb('BV and K-D-B insertions cost about the same', insert, similar),
    bvOverKdb(
      'Up to 8 dimensions, they find clustered neighbours at a similar cost',
      of(nearest, 'clustered', 2, 8),
      similar,
    ),
    bvOverKdb('From 10 dimensions, BV finds them in fewer pages', of(nearest, 'clustered', 10), (ratio) => ratio < 1),
    scanned(BV),
    onOurReading(scanned(KDB)),
    cases('Windows that cross the halving planes cost BV more', 'crossing / between', crossing, (ratio) => ratio > 1),
    bvOverKdb('They cost BV more than K-D-B', unaligned, (ratio) => ratio > 1),
    always(
      'A BV node never has more elevated entries than the limit',
      'share of the limit',
      column(size, ELEVATION),
      (share) => share <= 1,
    ),
  ];
}

export const swinbank: Experiment = {
  title: 'The BV, K-D-B, PK and hB trees from 2 to 16 dimensions',
  source: 'Swinbank, chapter 7',
  run(setting) {
    const count = scaled(setting, POINTS, 300);
    const results: Results = { insert: [], lookup: [], nearest: [], unaligned: [], aligned: [], size: [] };
    for (const [data, generate] of Object.entries(POINT_SETS)) {
      const points = generate(count, createRandom(seedOf(setting)));
      for (const dimensions of DIMENSIONS) {
        setting.progress(`${data}: ${dimensions} dimensions`);
        measure(
          setting,
          data,
          points.map((point) => point.slice(0, dimensions)),
          results,
        );
      }
    }
    const tables = (Object.keys(TITLES) as Measure[]).map((what) => {
      const y = [BV, KDB, PK, HB, SCAN].filter((name) => name in results[what][0]);
      const charts = Object.keys(POINT_SETS).map((data): Chart => {
        return {
          type: 'line',
          title: data,
          x: 'dimensions',
          y,
          where: { data },
          yLabel: 'pages',
          logY: what === 'nearest',
        };
      });
      return tableOf(what, TITLES[what], results[what], charts);
    });
    return {
      notes: [
        `Each set has ${formatCell(count)} points, made as in the thesis and inserted one by one. As there, an operation pays for a page only once, the windows are cubes along the diagonal of the clustered set, and “scan” reads a file of full pages. Queries for a point and for its neighbours start from stored points.`,
        'Pages are 4 KB. They hold from 170 entries in 2 dimensions down to 30 in 16, where the thesis has 110 down to 24. HBTree’s leaves hold about as many, but its index pages hold about 170 kd-nodes in any dimension. Only its tree’s pages count.',
        `The thesis has no PK-tree or hB-tree, so no claim is about them; its R-trees are not repeated here. Its K-D-B-tree lifts a crossed child as the BV-tree does. Ours chooses planes by the same rule, but cuts a crossed child, so the claims on it rest on our reading. “Similar” is within a factor of ${SIMILAR}.`,
      ],
      claims: judge(results),
      tables,
    };
  },
};
