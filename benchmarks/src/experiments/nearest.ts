import { createStore, type Neighbour, type Store } from '@quoin/core';
import { type CurveName, SFCTree, type SFCTreeOptions } from '@quoin/sfc-tree';
import { descentsOf } from '@quoin/sfc-tree/experiments';
import { CurveFile, type Point } from '../baselines/curve-file.js';
import { compositionThreshold, crawl, type RingOptions, searchRings } from '../baselines/curve-nearest.js';
import { RTree } from '../baselines/r-tree.js';
import type { Chart, Row } from '../report/report.js';
import { type Experiment, ratios, requireSameIds, type Setting, scaled, seedOf, tableOf } from './experiment.js';
import { pagesOf } from './page-count.js';
import { type Data, extentOf, junctions, places, sample } from './stand-ins.js';
import { about, always, type Claim, cases, figure, mean, mostly, onOurReading } from './verdicts.js';

const PAGE_SIZE = 1024;
const FANOUT = 32;
const KS = [20, 50, 100, 200, 300, 500];
const QUERIES = 100;
const ORDERS: Record<string, number> = { junctions: 5, places: 8 };
/** Keeps the greatest coordinate inside the last cell. */
const ALMOST_ONE = 1 - 1e-9;

const CRAWLING = 'crawling';
const HILBERT = 'Hilbert';
const SCAN = 'Scan';
const BOTH = 'both curves';
const COMPOSED = { [HILBERT]: 'Hilbert composed', [SCAN]: 'Scan composed' };
const BITMAP = { [HILBERT]: 'Hilbert bitmap', [SCAN]: 'Scan bitmap' };
const ALL = 'all three';
const R_TREE = 'R-tree';

/** The methods that share a chart. */
const COMPARISONS = {
  Curves: [CRAWLING, HILBERT, SCAN, BOTH],
  Optimisations: [HILBERT, ...Object.values(BITMAP), ...Object.values(COMPOSED), ALL, R_TREE],
};

type Query = [number, number];

interface Method {
  store: Store;
  search(query: Query, k: number): Neighbour<number>[];
  descents?(): number;
}

interface Variant {
  curves: CurveName[];
  composition?: boolean;
  bitmap?: boolean;
}

const VARIANTS: Record<string, Variant> = {
  [HILBERT]: { curves: ['hilbert'] },
  [SCAN]: { curves: ['scan'] },
  [BOTH]: { curves: ['hilbert', 'scan'] },
  [COMPOSED[HILBERT]]: { curves: ['hilbert'], composition: true },
  [COMPOSED[SCAN]]: { curves: ['scan'], composition: true },
  [BITMAP[HILBERT]]: { curves: ['hilbert'], bitmap: true },
  [BITMAP[SCAN]]: { curves: ['scan'], bitmap: true },
  [ALL]: { curves: ['hilbert', 'scan'], composition: true, bitmap: true },
};

const mapVariants = (open: (variant: Variant) => Method): Record<string, Method> =>
  Object.fromEntries(Object.entries(VARIANTS).map(([name, variant]) => [name, open(variant)]));

/** Stretches the data over the grid, so that coordinates count cells. */
function onGrid(items: number[][], order: number): Point[] {
  const extent = extentOf(items);
  const place = (point: number[], axis: number): number =>
    ((point[axis] - extent[axis]) / (extent[axis + 2] - extent[axis] || 1)) * 2 ** order * ALMOST_ONE;
  return items.map((point, id) => ({ id, x: place(point, 0), y: place(point, 1) }));
}

function rTreeMethod(points: Point[]): Method {
  // Index entries are boxes, so this fan-out needs the larger page.
  const store = createStore({ pageSize: 2 * PAGE_SIZE });
  const index = new RTree({ store, points: true, capacity: FANOUT });
  for (const { id, x, y } of points) index.set(id, [x, y]);
  return { store, search: (query, k) => index.nearest(query, { k }) };
}

function publishedMethods(points: Point[], order: number): Record<string, Method> {
  const store = createStore({ pageSize: PAGE_SIZE });
  const files = (['hilbert', 'scan'] as const).map((curve) => {
    return new CurveFile(points, { store, curve, order, entries: 'cells' });
  });
  const descents = (): number => descentsOf(files[0].tree) + descentsOf(files[1].tree);
  const rings = mapVariants(({ curves, composition, bitmap }) => {
    const used = files.filter(({ curve }) => curves.includes(curve.name));
    const options: RingOptions = { bitmap, bridged: composition ? compositionThreshold(used[0]) : 0 };
    return { store, descents, search: (query, k) => searchRings(used, query, k, options) };
  });
  return { [CRAWLING]: { store, descents, search: (query, k) => crawl(files[0], query, k) }, ...rings };
}

function quoinMethods(points: Point[], order: number): Record<string, Method> {
  const store = createStore({ pageSize: PAGE_SIZE });
  const file = new CurveFile(points, { store, curve: 'hilbert', order, entries: 'points' });
  const trees = mapVariants(({ curves: [curve, ...extraCurves], composition = false, bitmap = false }) => {
    const options: SFCTreeOptions = { bounds: [0, 0, file.side, file.side], order, curve, extraCurves };
    const own = createStore({ pageSize: PAGE_SIZE });
    const index = new SFCTree({ ...options, composition, bitmap, store: own });
    for (const { id, x, y } of points) index.set(id, [x, y]);
    return { store: own, search: (query, k) => index.nearest(query, { k }) };
  });
  return { [CRAWLING]: { store, search: (query, k) => crawl(file, query, k) }, ...trees };
}

/** The ids of the points nearest to a query, by a scan. */
function scanNearest(points: Point[], [x, y]: Query, count: number): number[] {
  const distances = Float64Array.from(points, (point) => Math.sqrt((point.x - x) ** 2 + (point.y - y) ** 2));
  const reach = distances.toSorted()[Math.min(count, points.length) - 1];
  const near = points.filter(({ id }) => distances[id] <= reach).map(({ id }) => id);
  return near.sort((a, b) => distances[a] - distances[b] || a - b);
}

type Results = Record<'published' | 'descents' | 'quoin', Row[]>;

/** Adds the data's rows to the results, and returns a sentence about its grid. */
function measure(setting: Setting, { name: data, items }: Data<number[]>, results: Results): string {
  setting.progress(`${data}: building`);
  // A smaller run has a coarser grid, which keeps about as many points in a cell.
  const order = Math.max(ORDERS.junctions, ORDERS[data] + Math.round(Math.log2(setting.scale) / 2));
  const points = onGrid(items, order);
  const centers = points.map(({ x, y }): Query => [Math.floor(x) + 0.5, Math.floor(y) + 0.5]);
  const occupied = [...new Map(centers.map((center) => [center.join(), center])).values()];
  const queries = sample(occupied, scaled(setting, QUERIES, 3), seedOf(setting, 2));
  const answers = queries.map((query) => scanNearest(points, query, Math.max(...KS)));
  const rTree = { [R_TREE]: rTreeMethod(points) };
  const published = { ...publishedMethods(points, order), ...rTree };
  const quoin = { ...quoinMethods(points, order), ...rTree };
  for (const k of KS) {
    setting.progress(`${data}: k = ${k}`);
    const run = (methods: Record<string, Method>, pages: Row, descents: Row = {}): void => {
      for (const [name, method] of Object.entries(methods)) {
        const [pagesBefore, descentsBefore] = [pagesOf(method.store), method.descents?.() ?? 0];
        for (const [i, query] of queries.entries()) {
          const ids = method.search(query, k).map(({ id }) => id);
          requireSameIds(name, ids, answers[i].slice(0, k));
        }
        pages[name] = (pagesOf(method.store) - pagesBefore) / queries.length;
        if (method.descents) descents[name] = (method.descents() - descentsBefore) / queries.length;
      }
    };
    const rows: Record<keyof Results, Row> = { published: { data, k }, descents: { data, k }, quoin: { data, k } };
    run(published, rows.published, rows.descents);
    run(quoin, rows.quoin);
    for (const table of ['published', 'descents', 'quoin'] as const) results[table].push(rows[table]);
  }
  return `Its grid has order ${order}, with ${Math.round(100 - (100 * occupied.length) / 4 ** order)}% of the cells empty.`;
}

function judge(subject: string, rows: Row[]): Claim[] {
  const savings = (some: Row[], better: string, plain: string): number[] =>
    ratios(some, better, plain).map((ratio) => 100 * (1 - ratio));
  const large = rows.filter((row) => (row.k as number) > 20);
  const composed = (curve: typeof HILBERT | typeof SCAN, percent: number): Claim => {
    const claim = `for k over 20, composition saves over ${percent}% on the ${curve} curve`;
    return cases(claim, '% saved', savings(large, COMPOSED[curve], curve), (saved) => saved > percent);
  };
  const byBoth = mean([...savings(rows, BOTH, HILBERT), ...savings(rows, BOTH, SCAN)]);
  const byBitmap = [...savings(rows, BITMAP[HILBERT], HILBERT), ...savings(rows, BITMAP[SCAN], SCAN)];
  const crawlingExtra = ratios(rows, CRAWLING, HILBERT).map((ratio) => 100 * (ratio - 1));
  const small = rows.filter((row) => (row.k as number) <= 300);
  return [
    mostly('crawling costs 40–50% more in most cases', '% more', crawlingExtra, (more) => more >= 40 && more <= 50),
    figure('the Scan curve costs what the Hilbert curve does', 1, mean(ratios(rows, SCAN, HILBERT)), ' times'),
    composed(HILBERT, 75),
    composed(SCAN, 70),
    figure('several curves save about 10%', 10, byBoth, '% saved'),
    always('the bitmap always saves', '% saved', byBitmap, (saved) => saved > 0),
    cases(
      'up to k = 300, all three beat the R-tree',
      'ours / R-tree',
      ratios(small, ALL, R_TREE),
      (ratio) => ratio < 1,
    ),
  ]
    .map(about(subject))
    .map(onOurReading);
}

export const nearest: Experiment = {
  title: 'Nearest neighbours on space-filling curves',
  source: 'Dai, Figures 42–47',
  run(setting) {
    const sets = [junctions(setting), places(setting, 'the places of California')];
    const results: Results = { published: [], descents: [], quoin: [] };
    const descriptions = sets.map((data) => `${data.description} ${measure(setting, data, results)}`);
    const charts = (rows: Row[], yLabel: string): Chart[] =>
      Object.entries(COMPARISONS).flatMap(([title, methods]) =>
        sets.map(({ name: data }): Chart => {
          const y = methods.filter((method) => method in rows[0]);
          return { type: 'line', title: `${title}, ${data}`, x: 'k', y, where: { data }, yLabel };
        }),
      );
    const table = (id: keyof Results, title: string, yLabel: string) =>
      tableOf(id, title, results[id], charts(results[id], yLabel));
    return {
      notes: [
        descriptions.join(' '),
        'As in the paper, pages are 1 KB, the R-tree’s fan-out is 32, no page is cached, and queries are at the centres of occupied cells. “As published” is the paper’s model: the tree lists occupied cells, whose points cost nothing to read, and each round reads one ring of cells. “SFCTree” is Quoin’s, which lists the points themselves, as the R-tree does. The sections that define crawling and the rings are missing from our text, so both are our reading. Crawling is on the Hilbert curve.',
      ],
      claims: [...judge('As published', results.published), ...judge('SFCTree', results.quoin)],
      tables: [
        table('published', 'Page accesses, as published', 'page accesses'),
        table('descents', 'Tree traversals, as published', 'traversals'),
        table('quoin', 'Page accesses of SFCTree', 'page accesses'),
      ],
    };
  },
};
