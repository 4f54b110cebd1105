import type { Contender } from '../contenders/contender.js';
import { DIME } from '../contenders/dime.js';
import { HB_TREE } from '../contenders/hb-tree.js';
import { quoin } from '../contenders/quoin.js';
import { rbush } from '../contenders/rbush.js';
import { SFC_TREE } from '../contenders/sfc-tree.js';
import { sqliteInMemory } from '../contenders/sqlite.js';
import { flatbush, kdbush } from '../contenders/static-peers.js';
import { ZR_TREE } from '../contenders/zr-tree.js';
import type { Plan, Suite } from '../harness/suite.js';
import { type Dataset, holdsOnlyPoints, uniformPoints, userFile } from '../inputs/data.js';
import { indexTrials } from '../work/index-trials.js';
import { pointQuery, smallWindow, tenNearest } from '../work/queries.js';
import { shortMove } from '../work/writes.js';

export const zrTree = quoin({ ...ZR_TREE, figures: undefined }, 'loaded');
const FOR_BOXES = [zrTree, rbush('loaded'), flatbush, sqliteInMemory];
export const FOR_POINTS = [
  zrTree,
  quoin(HB_TREE, 'loaded'),
  quoin(SFC_TREE, 'loaded'),
  quoin(DIME, 'loaded'),
  ...FOR_BOXES.slice(1),
  kdbush,
];

/** Smaller sets measure little but the cost of a call. */
const FEWEST_ITEMS = 1000;

export const comparisonOf = (datasets: Dataset[], contenders: Contender[]): Plan => ({
  trials: datasets.flatMap((data) => indexTrials(data, contenders, [pointQuery, smallWindow, tenNearest, shortMove])),
  targets: [],
});

export const suite: Suite = {
  title: 'All indexes compared',
  section: 'compare',
  notes: [
    'Every index is built from all entries at once; SQLite is an in-memory R*Tree filled in one transaction. An empty cell is work that the index cannot do, or too little memory to weigh. Only Quoin counts page accesses. A Dime that has just been loaded has one tree, and its queries slow as updates open more.',
  ],
  plan({ size, file }) {
    if (file) return comparisonOf([userFile(file, size)], holdsOnlyPoints(file.boxes) ? FOR_POINTS : FOR_BOXES);
    const smaller = [100, 10].map((part) => Math.round(size / part)).filter((items) => items >= FEWEST_ITEMS);
    return comparisonOf([...smaller, size].map(uniformPoints), FOR_POINTS);
  },
  charts: (bars, { file }) =>
    file
      ? bars
      : bars.map((chart) => ({ ...chart, type: 'line', x: 'items', logX: true, logY: chart.yLabel?.startsWith('µs') })),
};
