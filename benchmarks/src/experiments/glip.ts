import type { SpatialIndex } from '@quoin/core';
import { createRandom } from '@quoin/datasets';
import type { Box } from '../baselines/box.js';
import type { Chart, Row } from '../report/report.js';
import { BOX_PAGE_SIZE, BOX_TREES, BOX_TREES_NOTE, QUOIN, QUOIN_ALL_PAGES, R, windowsOn, ZR } from './box-trees.js';
import { LOCKS_ONLY_NOTE, Simulation } from './concurrency/simulation.js';
import { cellsOf, type Experiment, ratios, type Setting, scaled, seedOf, tableOf } from './experiment.js';
import { boundaryBoxes, type Data, roadBoxes, sample, squares } from './stand-ins.js';
import { about, type Claim, cases, mean } from './verdicts.js';

const SQUARES = 5000;
const WINDOW_PERCENT = 1;
/** The share of the data that is kept out of the trees, to be inserted by the writers. */
const HELD_BACK = 0.05;
const OPERATIONS = 900;

const WRITES = 'writes, %';
const CONCURRENCY = 'concurrency';
const DGL = 'DGL on R-tree';
const GLIP = 'GLIP on ZR+';
const PROTOCOLS = { [DGL]: R, [GLIP]: ZR, [QUOIN]: QUOIN, [QUOIN_ALL_PAGES]: QUOIN_ALL_PAGES };

/** Figure 18 varies the writes at these levels, and Figure 19 the level at these writes. */
const BY_WRITES = { levels: [30, 50], writes: [5, 10, 20, 30, 40] };
const BY_LEVEL = { levels: [10, 30, 50, 100, 150], writes: [10, 30] };

interface Contender {
  simulation: Simulation;
  index: SpatialIndex<number>;
}

/** A window to search, or an object to insert. */
interface Request {
  box: Box;
  id: number | undefined;
}

function grid(): [level: number, writes: number][] {
  const pairs = [BY_WRITES, BY_LEVEL].flatMap(({ levels, writes }) =>
    levels.flatMap((level) => writes.map((share): [number, number] => [level, share])),
  );
  return [...new Map(pairs.map((pair) => [pair.join(), pair])).values()].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
}

/** The mean time to finish a batch that starts all at once, and the mean page accesses of an operation. */
async function finish({ simulation, index }: Contender, requests: Request[], level: number) {
  const outcomes = [];
  for (let first = 0; first < requests.length; first += level) {
    const batch = requests.slice(first, first + level);
    const operations = batch.map(({ box, id }) => {
      const work = (): unknown => (id === undefined ? index.count(box) : index.set(id, box));
      return () => simulation.transaction((step) => step(work));
    });
    outcomes.push(await simulation.run(level, operations));
    for (const { id } of batch) if (id !== undefined) index.delete(id);
  }
  return { time: mean(outcomes.map(({ time }) => time)), pages: mean(outcomes.map(({ pages }) => pages)) / level };
}

async function measure(setting: Setting, { name: data, items }: Data<Box>): Promise<Row[]> {
  setting.progress(`${data}: building`);
  const spare = sample([...items.keys()], Math.ceil(HELD_BACK * items.length), seedOf(setting, 2));
  const held = new Set(spare);
  const contenders = Object.entries(PROTOCOLS).map(([name, tree]) => {
    const simulation = new Simulation(BOX_PAGE_SIZE);
    const index = BOX_TREES[tree](simulation.store);
    for (const [id, box] of items.entries()) if (!held.has(id)) index.set(id, box);
    return { name, simulation, index };
  });
  const windows = windowsOn(items);
  const random = createRandom(seedOf(setting, 3));
  const rows: Row[] = [];
  let inserted = 0;
  for (const [level, writes] of grid()) {
    if (rows.at(-1)?.[CONCURRENCY] !== level) setting.progress(`${data}: ${level} at once`);
    const count = level * Math.ceil(scaled(setting, OPERATIONS) / level);
    const requests = windows(count, WINDOW_PERCENT, seedOf(setting, 10 + rows.length)).map((box): Request => {
      const id = 100 * random() < writes ? spare[inserted++ % spare.length] : undefined;
      return { box: id === undefined ? box : items[id], id };
    });
    const outcomes: Record<string, { time: number; pages: number }> = {};
    for (const contender of contenders) outcomes[contender.name] = await finish(contender, requests, level);
    const pages = {
      'DGL pages': outcomes[DGL].pages,
      'GLIP pages': outcomes[GLIP].pages,
      'ZRTree pages': outcomes[QUOIN].pages,
    };
    rows.push({ data, [CONCURRENCY]: level, [WRITES]: writes, ...cellsOf(outcomes, ({ time }) => time), ...pages });
  }
  for (const { index } of contenders) index.check();
  return rows;
}

function judge(rows: Row[], protocol: string): Claim[] {
  const at = (levels: number[], writes: number[]): number[] =>
    ratios(
      rows.filter((row) => levels.includes(row[CONCURRENCY] as number) && writes.includes(row[WRITES] as number)),
      protocol,
      DGL,
    );
  const change = (from: number[], to: number[]): number[] => to.map((ratio, i) => ratio / from[i]);
  const { levels } = BY_WRITES;
  const { writes } = BY_LEVEL;
  const label = 'its time over DGL’s';
  return [
    cases('it is ahead of DGL below 30–35% writes', label, at(levels, [5, 10, 20]), (ratio) => ratio < 1),
    cases(
      'DGL gains on it as writes rise',
      'that ratio at 40% over that at 5%',
      change(at(levels, [5]), at(levels, [40])),
      (growth) => growth > 1,
    ),
    cases(
      'it gains on DGL as concurrency rises',
      'that ratio at 150 over that at 10',
      change(at([10], writes), at([150], writes)),
      (growth) => growth < 1,
    ),
  ].map(about(protocol));
}

export const glip: Experiment = {
  title: 'GLIP against dynamic granular locking',
  source: 'Dai, Figures 18 and 19',
  async run(setting) {
    const sets = [roadBoxes(setting), boundaryBoxes(setting), squares(setting, scaled(setting, SQUARES, 500))];
    const rows: Row[] = [];
    for (const data of sets) rows.push(...(await measure(setting, data)));
    const chart = (title: string, x: string, where: Row): Chart => {
      return { type: 'line', title, x, y: Object.keys(PROTOCOLS), where, yLabel: 'ticks to finish' };
    };
    const charts = sets.flatMap(({ name: data }) => [
      ...BY_WRITES.levels.map((level) => chart(`${data}, ${level} at once`, WRITES, { data, [CONCURRENCY]: level })),
      ...BY_LEVEL.writes.map((share) => chart(`${data}, ${share}% writes`, CONCURRENCY, { data, [WRITES]: share })),
    ]);
    return {
      notes: [
        sets.map(({ description }) => description).join(' '),
        `DGL is the dynamic granular locking that Dai compares with. ${BOX_TREES_NOTE}`,
        `${LOCKS_ONLY_NOTE} As in the paper, a batch starts all at once: searches of 1% of the space, and insertions of objects held back from the data. The last three columns are the accesses of one operation, which alone would decide on a single disk.`,
      ],
      claims: [GLIP, QUOIN, QUOIN_ALL_PAGES].flatMap((protocol) => judge(rows, protocol)),
      tables: [tableOf('time', 'Ticks to finish a batch', rows, charts)],
    };
  },
};
