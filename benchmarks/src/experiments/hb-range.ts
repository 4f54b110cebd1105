import type { HBTree } from '@quoin/hb-tree';
import { type Box, toBox } from '../baselines/box.js';
import { type Chart, formatCell, type Row } from '../report/report.js';
import { column, type Experiment, requireSameIds, type Setting, scaled, seedOf, tableOf } from './experiment.js';
import { aboutOne, DATA_FILL, growHBTree, INDEX_FILL, PAGE, PAGE_SIZES, POSTED } from './hb-trees.js';
import { extentOf, places, sample, scan, skewedPoints } from './stand-ins.js';
import { cases, figure, mean } from './verdicts.js';

const QUERIES = 104;
const SELECTIVITIES = Array.from({ length: 13 }, (_, step) => 0.01 * 2 ** step);
const POINTS = 150_000;
const DIMENSIONS = [1, 2, 4, 6, 8, 12];
/** "Almost no effect on the size". */
const FLAT = 1.1;

const SELECTIVITY = 'selectivity, %';
const PRECISION = 'precision, %';
const OVERHEAD = 'size over that of the records';

/** For each query, a function from a number of results to the window around the query that has that many. */
function windowMakers(points: number[][], count: number, seed: number): ((results: number) => Box)[] {
  const [minX, minY, maxX, maxY] = extentOf(points);
  const [width, height] = [maxX - minX, maxY - minY];
  return sample(points, count, seed).map(([x, y]) => {
    const reaches = new Float64Array(points.length)
      .map((_, id) => Math.max(Math.abs(points[id][0] - x) / width, Math.abs(points[id][1] - y) / height))
      .sort();
    return (results) => {
      const last = Math.min(Math.max(Math.round(results), 1), points.length - 1);
      const reach = (reaches[last - 1] + reaches[last]) / 2;
      return toBox([x - reach * width, y - reach * height, x + reach * width, y + reach * height]);
    };
  });
}

/** Matching records, as a percentage of those in the data pages that were read. */
function precision(tree: HBTree, points: number[][], windows: Box[]): number {
  requireSameIds('HBTree', tree.search(windows[0]), scan(points, windows[0]));
  const before = tree.stats().recordsRead;
  const matches = windows.reduce((sum, window) => sum + tree.search(window).length, 0);
  return (100 * matches) / (tree.stats().recordsRead - before);
}

function measureRanges(setting: Setting, points: number[][]): { curves: Row[]; onePage: Row[] } {
  const makers = windowMakers(points, scaled(setting, QUERIES, 10), seedOf(setting, 2));
  const curves = SELECTIVITIES.map((percent): Row => ({ [SELECTIVITY]: percent }));
  const onePage = PAGE_SIZES.map((pageSize) => {
    setting.progress(`ranges: ${pageSize} B pages`);
    const tree = growHBTree(Float64Array.from(points.flat()), pageSize);
    const at = (results: number): number =>
      precision(
        tree,
        points,
        makers.map((window) => window(results)),
      );
    for (const [i, percent] of SELECTIVITIES.entries())
      curves[i][`${pageSize} B`] = at((points.length * percent) / 100);
    const records = points.length / tree.stats().dataPages;
    return { [PAGE]: pageSize, 'records in a page': records, [PRECISION]: at(records) };
  });
  return { curves, onePage };
}

function measureDimensions(setting: Setting, count: number): Row[] {
  return DIMENSIONS.flatMap((dimensions) => {
    setting.progress(`${dimensions} dimensions`);
    const points = skewedPoints(setting, count, dimensions);
    return PAGE_SIZES.map((pageSize) => {
      const stats = growHBTree(points, pageSize, { dimensions, policy: 'D/fp' }).stats();
      const bytes = (stats.dataPages + stats.overflowPages + stats.indexPages) * pageSize;
      return {
        dimensions,
        [PAGE]: pageSize,
        height: stats.height,
        MB: bytes / 1e6,
        [OVERHEAD]: bytes / (count * 8 * (dimensions + 1)),
        [DATA_FILL]: 100 * stats.fill,
        [INDEX_FILL]: 100 * stats.indexFill,
        [POSTED]: stats.nodesPerPosting,
      };
    });
  });
}

export const hbRange: Experiment = {
  title: 'Range precision and dimensions of the hBΠ-tree',
  source: 'Evangelidis, Lomet and Salzberg, Figures 38 and 39',
  run(setting) {
    const real = places(setting, 'the Sequoia points');
    const count = scaled(setting, POINTS);
    const { curves, onePage } = measureRanges(setting, real.items);
    const sizes = measureDimensions(setting, count);
    const inOneDimension = (row: Row): Row => sizes.find((other) => other[PAGE] === row[PAGE]) as Row;
    const growth = sizes
      .filter((row) => Number(row[PAGE]) >= 1024 && row.dimensions !== 1)
      .map((row) => Number(row[OVERHEAD]) / Number(inOneDimension(row)[OVERHEAD]));
    const byPage = (y: string): Chart => ({ type: 'line', title: y, x: 'dimensions', y: [y], series: PAGE });
    const y = Object.keys(curves[0]).slice(1);
    return {
      notes: [
        `${real.description} Windows are centred on points and sized to the selectivity. Precision is the share of the records in the data pages read that match.`,
        `The dimensions use ${formatCell(count)} skewed points and policy D/fp, as in the paper. Its records have twelve attributes however many are indexed, while ours hold only the indexed ones. So we judge the size of the tree over that of its records.`,
      ],
      claims: [
        figure('At one page’s worth of results, precision is 25%', 25, mean(column(onePage, PRECISION)), '%'),
        cases('From 1 KB up, size is flat to 12 dimensions, within 10%', 'over 1-D', growth, (ratio) => ratio <= FLAT),
        cases('A posting has about one kd-node in any dimension', 'kd-nodes', column(sizes, POSTED), aboutOne),
      ],
      tables: [
        tableOf('precision', 'Precision, %, by page size', curves, [
          { type: 'line', title: 'Range precision', x: SELECTIVITY, y, yLabel: PRECISION, logX: true },
        ]),
        tableOf('one-page', 'At one page’s worth of results', onePage),
        tableOf('dimensions', 'By dimensions', sizes, [byPage(OVERHEAD), byPage(DATA_FILL)]),
      ],
    };
  },
};
