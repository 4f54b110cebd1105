import { openCollection } from '@quoin/core/composite';
import { createRandom, randomInteger } from '@quoin/datasets';
import { historyKind, statisticsOf } from '@quoin/tsb-tree/internal';
import type { Row } from '../report/report.js';
import { type Setting, scaled, seedOf } from './experiment.js';

const WRITES = 300_000;
const THRESHOLDS = [0.5, 0.67, 0.7, 0.9];
const UPDATE_PERCENTS = [0, 50, 99];
/** Leaves split in waves, so the fill is a mean of this many samples, spread evenly over the last doubling of the ids. */
const SAMPLES = 8;

export const TIME_FIRST = 'time first';
export const KEY_ALONE = 'key alone';
export const THRESHOLD = 'θ';
export const UPDATES = 'updates, %';
export const COPIES = 'copies of a version';
export const FILL = 'fill, %';

function grow(setting: Setting, timeFirst: boolean, threshold: number, updates: number): Row {
  const random = createRandom(seedOf(setting, 3));
  const history = openCollection(historyKind, { boxes: false, retain: Infinity, threshold, timeFirst });
  const { timeline, trees } = history.contents;
  const ids: number[] = [];
  let commits = 0;
  let fill = 0;
  for (let sample = 1; sample <= SAMPLES; sample++) {
    while (commits < scaled(setting, WRITES) * 2 ** (sample / SAMPLES - 1)) {
      const inserts = ids.length === 0 || 100 * random() >= updates;
      if (inserts) ids.push(randomInteger(random, 2 ** 31));
      timeline.now = ++commits;
      history.set(ids[inserts ? ids.length - 1 : randomInteger(random, ids.length)], '0');
    }
    fill += statisticsOf(trees).fill / SAMPLES;
  }
  const { versions, copies } = statisticsOf(trees);
  if (versions !== commits) throw new Error(`The tree holds ${versions} versions after ${commits} writes.`);
  return { [COPIES]: copies, [FILL]: 100 * fill };
}

export const spaceRows = (setting: Setting): Row[] =>
  [TIME_FIRST, KEY_ALONE].flatMap((policy) =>
    THRESHOLDS.flatMap((threshold) => {
      setting.progress(`space: ${policy}, θ = ${threshold}`);
      return UPDATE_PERCENTS.map((updates) => ({
        policy,
        [THRESHOLD]: threshold,
        [UPDATES]: updates,
        ...grow(setting, policy === TIME_FIRST, threshold, updates),
      }));
    }),
  );
