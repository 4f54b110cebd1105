import { createStore, type SpatialIndex, type Store } from '@quoin/core';
import { generatePoints } from '@quoin/datasets';
import type { TreeShape } from '../baselines/box-tree.js';
import { KDBTree } from '../baselines/kdb-tree.js';
import { KDB_POLICIES } from '../baselines/planes.js';
import { type Chart, formatCell, type Row } from '../report/report.js';
import { column, type Experiment, requireSameIds, scaled, seedOf, tableOf } from './experiment.js';
import { BareHBTree, PAGE } from './hb-trees.js';
import { accessesOf } from './page-count.js';
import { extentOf, places, sample, scan, tuples } from './stand-ins.js';
import { always, type Claim, cases, mean } from './verdicts.js';

const POINTS = 40_000;
const PAGE_SIZES = [512, 2048];
/** Fill rises and falls as a tree doubles, so it is sampled this often over the last doubling. */
const FILL_SAMPLES = 8;
const CHECKED_WINDOWS = 10;
/** How far the points of the diagonal stray from it, in a space 1 wide. */
const DIAGONAL_WIDTH = 0.01;

const HB = 'hB';
const FILL = 'fill, %';
const FORCED = 'forced splits';
const MOST_WRITES = 'most writes by an insert';
const MOST_PAGES = 'most pages added by an insert';

const TREES: Record<string, (store: Store) => SpatialIndex<number>> = {
  [HB]: (store) => new BareHBTree(store),
  ...Object.fromEntries(KDB_POLICIES.map((policy) => [`K-D-B ${policy}`, (store) => new KDBTree({ store, policy })])),
};

function grow(tree: string, pageSize: number, points: number[][]): Row {
  const store = createStore({ pageSize });
  const index = TREES[tree](store);
  const sampled = Array.from({ length: FILL_SAMPLES }, (_, i) => Math.floor(points.length * 2 ** (-i / FILL_SAMPLES)));
  const fills: number[] = [];
  const bare = index instanceof BareHBTree ? index : undefined;
  let [mostWrites, mostPages, pages] = [0, 0, bare?.pages ?? 0];
  for (const [id, point] of points.entries()) {
    const [{ writes }, storePages] = [accessesOf(store), store.stats().pages];
    index.set(id, point);
    mostWrites = Math.max(mostWrites, accessesOf(store).writes - writes);
    if (bare !== undefined && store.stats().pages !== storePages) {
      const added = bare.pages - pages;
      mostPages = Math.max(mostPages, added);
      pages += added;
    }
    if (sampled.includes(id + 1)) fills.push(100 * index.stats().fill);
  }
  for (let seed = 0; seed < CHECKED_WINDOWS; seed++) {
    const window = extentOf(sample(points, 2, seed));
    requireSameIds(tree, index.search(window), scan(points, window));
  }
  const stats = index.stats() as ReturnType<typeof index.stats> & Partial<TreeShape>;
  return {
    height: stats.height,
    [FILL]: mean(fills),
    'writes an insert': stats.pageWrites / points.length,
    [MOST_WRITES]: mostWrites,
    [MOST_PAGES]: bare ? mostPages : null,
    [FORCED]: stats.forcedSplits ?? null,
    'empty leaves': stats.emptyLeaves ?? null,
    'leaves under a third full': stats.sparseLeaves ?? null,
  };
}

function judge(rows: Row[]): Claim[] {
  const of = (tree: string): Row[] => rows.filter((row) => row.tree === tree);
  const skewed = (tree: string, name: string): number[] =>
    column(
      of(tree).filter(({ data }) => data !== 'uniform'),
      name,
    );
  const steady = of(HB).filter(({ data }) => data !== 'sorted diagonal');
  const perLevel = of(HB).map((row) => Number(row[MOST_PAGES]) / Number(row.height));
  return [
    always('hB splits never cascade: an insert adds at most a page a level', 'pages a level', perLevel, (n) => n <= 1),
    cases('Under uniform growth hB fill is at least 63.7%', '%', column(steady, FILL), (fill) => fill >= 63.7),
    ...KDB_POLICIES.flatMap((policy) => {
      const tree = `K-D-B ${policy}`;
      const leads = skewed(HB, FILL).map((fill, i) => fill - skewed(tree, FILL)[i]);
      return [
        cases(`On skewed data, splits cascade in ${tree}`, FORCED, skewed(tree, FORCED), (count) => count > 0),
        cases(`On skewed data, hB is fuller than ${tree}`, 'points of fill', leads, (lead) => lead > 0),
      ];
    }),
  ];
}

export const kdb: Experiment = {
  title: 'The hB-tree against the K-D-B-tree',
  source: 'Lomet and Salzberg, 1990, by analysis only',
  run(setting) {
    const count = scaled(setting, POINTS, 1000);
    const seed = seedOf(setting);
    const uniform = tuples(generatePoints({ count, extent: 1, seed }), 2);
    const real = places(setting, 'real data');
    const sets: Record<string, number[][]> = {
      uniform,
      clustered: tuples(generatePoints({ count, distribution: 'clustered', seed }), 2),
      places: real.items.slice(0, count),
      'sorted diagonal': uniform.map(([, offset], id) => [id / count, id / count + DIAGONAL_WIDTH * offset]),
    };
    const rows = Object.entries(sets).flatMap(([data, points]) => {
      setting.progress(data);
      return PAGE_SIZES.flatMap((pageSize) =>
        Object.keys(TREES).map((tree) => ({ data, [PAGE]: pageSize, tree, ...grow(tree, pageSize, points) })),
      );
    });
    const charts = [FILL, MOST_WRITES].flatMap((y) =>
      PAGE_SIZES.map((size): Chart => {
        return { type: 'bar', title: `${y}: ${size} B`, x: 'data', y: [y], series: 'tree', where: { [PAGE]: size } };
      }),
    );
    return {
      notes: [
        `The paper has no experiment, so the data is ours: ${formatCell(count)} points that are uniform, clustered, the world’s towns (GeoNames, CC BY 4.0), or in order along a narrow diagonal. The first three arrive in random order, which is the paper’s uniform growth. Skewing each axis by itself would show nothing, since both trees cut by rank.`,
        'hB is Quoin’s HBTree with its default policy. Only tree pages are counted. Fill is the mean over the last doubling of the data.',
      ],
      claims: judge(rows),
      tables: [tableOf('growth', 'Growth by insertion', rows, charts)],
    };
  },
};
