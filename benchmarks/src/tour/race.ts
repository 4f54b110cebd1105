import { quoin } from '../contenders/quoin.js';
import { rbush } from '../contenders/rbush.js';
import { flatbush } from '../contenders/static-peers.js';
import { ZR_TREE } from '../contenders/zr-tree.js';
import { LEVEL, type Suite } from '../harness/suite.js';
import { realPlaces, realSegments } from '../inputs/data.js';
import type { Row, Section } from '../report/report.js';
import { indexTrials } from '../work/index-trials.js';
import { largeWindow, smallWindow, tenNearest } from '../work/queries.js';
import { shortMove } from '../work/writes.js';

const OURS = { ...quoin(ZR_TREE, 'loaded'), name: 'ZRTree' };
const PEERS = [{ ...rbush('loaded'), name: 'rbush' }, flatbush];
const WORK = [smallWindow, largeWindow, tenNearest, shortMove];

export const suite: Suite = {
  title: 'Speed beside rbush and flatbush',
  notes: [
    'Microseconds an operation (build: an entry), in planar coordinates. Each index runs in its own process, and all must give the same answers. flatbush cannot change once built.',
  ],
  plan: (settings) => ({
    trials: [realPlaces(settings), realSegments(settings)].flatMap((data) => indexTrials(data, [OURS, ...PEERS], WORK)),
    targets: [],
  }),
};

function inWords(ours: Row[string], theirs: Row[string]): string | null {
  if (typeof ours !== 'number' || typeof theirs !== 'number') return null;
  if (Math.min(ours / theirs, theirs / ours) >= LEVEL) return 'level';
  return ours <= theirs ? `${(theirs / ours).toFixed(1)}× faster` : `${(ours / theirs).toFixed(1)}× slower`;
}

/** The suite's times alone, with a column in words for each peer. */
export function withRatios(section: Section): Section {
  const peers = PEERS.map(({ name }) => name);
  const tables = section.tables.map((table) => ({
    ...table,
    columns: ['data', 'work', OURS.name, ...peers, ...peers.map((peer) => `against ${peer}`)],
    rows: table.rows
      .filter(({ unit }) => String(unit).startsWith('µs'))
      .map((row) => ({
        ...row,
        ...Object.fromEntries(peers.map((peer) => [`against ${peer}`, inWords(row[OURS.name], row[peer])])),
      })),
  }));
  return { ...section, tables };
}
