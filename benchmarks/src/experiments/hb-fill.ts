import { type Chart, formatCell, type Row } from '../report/report.js';
import { column, type Experiment, type Setting, scaled, tableOf } from './experiment.js';
import { aboutOne, DATA_FILL, growHBTree, INDEX_FILL, PAGE, PAGE_SIZES, POSTED } from './hb-trees.js';
import { places, skewedPoints } from './stand-ins.js';
import { always, type Claim, cases, figure, mean } from './verdicts.js';

const POINTS = 250_000;
const POLICIES = ['D/fp', 'D/cp', 'A/fp', 'CB/cp'] as const;
/** Every fill in Figures 35 and 36 is above this. */
const LEAST_FILL = 63;

const INDEX_SHARE = 'index pages, %';
const GOOD = 'good splits';
const BAD = 'bad splits';

type Stats = ReturnType<ReturnType<typeof growHBTree>['stats']>;

function rowsFor(
  setting: Setting,
  data: string,
  points: Float64Array,
  dimensions: number,
  cells: (stats: Stats) => Row,
): Row[] {
  return PAGE_SIZES.flatMap((pageSize) => {
    setting.progress(`${data}: ${pageSize} B pages`);
    return POLICIES.map((policy) => {
      const stats = growHBTree(points, pageSize, { policy, dimensions }).stats();
      return { data, [PAGE]: pageSize, policy, ...cells(stats) };
    });
  });
}

const shapeCells = (stats: Stats): Row => ({
  [DATA_FILL]: 100 * stats.fill,
  [INDEX_FILL]: 100 * stats.indexFill,
  [INDEX_SHARE]: 100 * stats.indexShare,
  [GOOD]: stats.goodSplits,
  [BAD]: stats.badSplits,
  [POSTED]: stats.nodesPerPosting,
});

const postingCells = (stats: Stats): Row => ({
  posted: stats.postedNodes,
  'left out': stats.omittedNodes,
  'posted later': stats.restoredNodes,
});

function judge(shapes: Row[], postings: Row[]): Claim[] {
  const generated = (policy: string, pageSize?: number): Row[] =>
    shapes.filter(
      (row) => row.data === 'skewed' && String(row.policy).startsWith(policy) && row[PAGE] === (pageSize ?? row[PAGE]),
    );
  const badShares = (rows: Row[]): number[] =>
    rows.map((row) => (100 * Number(row[BAD])) / Math.max(1, Number(row[BAD]) + Number(row[GOOD])));
  const leftOut = postings
    .filter(({ policy }) => String(policy).endsWith('cp'))
    .map((row) => (100 * Number(row['left out'])) / Math.max(1, Number(row.posted)));
  const full = (fill: number): boolean => fill >= LEAST_FILL;
  const none = (count: number): boolean => count === 0;
  return [
    figure('Data pages are about as full as a B+-tree’s, 69%', 69, mean(column(shapes, DATA_FILL)), '%'),
    always('Data pages are always at least 63% full', '%', column(shapes, DATA_FILL), full),
    always('Index pages are always at least 63% full', '%', column(shapes, INDEX_FILL), full),
    figure('At 512 B, 253 of 1,751 D splits are bad: 14.4%', 14.4, mean(badShares(generated('D', 512))), '%'),
    always('At 4 KB no D split is bad', 'bad splits', column(generated('D', 4096), BAD), none),
    cases('Under 1% of CB splits are bad: 2 of 1,698 at worst', '%', badShares(generated('CB')), (share) => share < 1),
    always('An A split is never bad', 'bad splits', column(generated('A'), BAD), none),
    figure('At 4 KB the index is 0.76% of the pages', 0.76, mean(column(generated('', 4096), INDEX_SHARE)), '%'),
    cases('A posting has about one kd-node, under 1.1', 'kd-nodes', column(shapes, POSTED), aboutOne),
    cases('Condensing leaves out under 1% of the kd-nodes', '%', leftOut, (share) => share < 1),
  ];
}

export const hbFill: Experiment = {
  title: 'Fill, splits and postings of the hBΠ-tree',
  source: 'Evangelidis, Lomet and Salzberg, Figures 35–37 and Tables 3 and 4',
  run(setting) {
    const count = scaled(setting, POINTS);
    const real = places(setting, 'the Sequoia points');
    const shapes = [
      ...rowsFor(setting, 'skewed', skewedPoints(setting, count), 2, shapeCells),
      ...rowsFor(setting, real.name, Float64Array.from(real.items.flat()), 2, shapeCells),
    ];
    const postings = rowsFor(setting, 'skewed, 1-D', skewedPoints(setting, count, 1), 1, postingCells);
    const charts = [DATA_FILL, INDEX_FILL, INDEX_SHARE, BAD].flatMap((y) =>
      ['skewed', real.name].map((data): Chart => {
        return { type: 'bar', title: `${y}: ${data}`, x: PAGE, y: [y], series: 'policy', where: { data } };
      }),
    );
    return {
      notes: [
        `“skewed” is ${formatCell(count)} points with 90% of each coordinate’s values in a tenth of its range, as in the paper. ${real.description}`,
        'The tree is Quoin’s HBTree. Its records and kd-nodes take 24 bytes, and the paper’s 32 and 20. As in the paper, a split of an index page is good if it extracts from one third to two thirds of the page’s kd-nodes, with no rounding: 7 to 13 of 20.',
      ],
      claims: judge(shapes, postings),
      tables: [
        tableOf('shape', 'By policy and page size', shapes, charts),
        tableOf('postings', 'kd-nodes posted, in one dimension', postings),
      ],
    };
  },
};
