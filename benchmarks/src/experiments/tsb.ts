import type { Chart, Row } from '../report/report.js';
import { column, type Experiment, ratios, tableOf } from './experiment.js';
import { AGE, ageRows, OBJECTS, SCAN, WINDOW } from './tsb-age.js';
import { BATCHED, costRows, DISK, LONE } from './tsb-cost.js';
import { COPIES, FILL, KEY_ALONE, spaceRows, THRESHOLD, TIME_FIRST, UPDATES } from './tsb-space.js';
import { always, type Claim, cases, figure } from './verdicts.js';

function judgeCost(rows: Row[]): Claim[] {
  const added = (commits: string): number[] =>
    ratios(
      rows.filter((row) => row.commits === commits),
      `${DISK}, versioned`,
      DISK,
    ).map((ratio) => 100 * (ratio - 1));
  const label = 'more writes and syncs, %';
  return [
    cases('Versioning adds at most 11% to a commit of one record', label, added(LONE), (percent) => percent <= 11),
    cases(
      'In one large transaction it adds next to nothing, under 5%',
      label,
      added(BATCHED),
      (percent) => percent < 5,
    ),
  ];
}

function judgeAge(rows: Row[]): Claim[] {
  const [oldest, newest] = [rows[0], rows[rows.length - 1]].map((end) => rows.filter((row) => row[AGE] === end[AGE]));
  const growth = (name: string): number[] => column(oldest, name).map((pages, i) => pages / column(newest, name)[i]);
  const recent = column(newest, SCAN);
  const level = (ratio: number): boolean => ratio <= 1.1;
  return [
    cases('With the TSB index, an old scan costs what a recent one does', 'oldest ÷ newest', growth(SCAN), level),
    cases('So does an old window', 'oldest ÷ newest', growth(WINDOW), level),
    cases(
      'A recent scan costs less with fewer objects',
      'pages ÷ those of twice the objects',
      recent.slice(1).map((pages, i) => recent[i] / pages),
      (ratio) => ratio < 1,
    ),
  ];
}

function judgeSpace(rows: Row[]): Claim[] {
  const fill = (threshold: number): Claim => {
    const [row] = rows.filter(
      (own) => own.policy === TIME_FIRST && own[THRESHOLD] === threshold && own[UPDATES] === 99,
    );
    const predicted = 100 * threshold * Math.LN2;
    const claim = `With updates and θ = ${threshold}, a time slice fills θ ln 2 of its pages: ${predicted.toFixed(1)}%`;
    return figure(claim, predicted, row[FILL] as number, '%');
  };
  const usual = rows.filter((row) => row.policy === KEY_ALONE && row[THRESHOLD] === 0.67);
  return [
    fill(0.5),
    fill(0.7),
    always(
      'There are under two copies of a version, whatever the mix',
      'copies at θ = 0.67',
      column(usual, COPIES),
      (n) => n < 2,
    ),
  ];
}

export const tsb: Experiment = {
  title: 'Cost, query age and space of the time-split B-tree',
  source: 'Lomet et al., Immortal DB, Sections 3.3 and 5; Salzberg 1994',
  async run(setting) {
    const costs = await costRows(setting);
    const ages = ageRows(setting);
    const space = spaceRows(setting);
    const byAge = [SCAN, WINDOW].map((y): Chart => ({ type: 'line', title: y, x: AGE, y: [y], series: OBJECTS }));
    const byThreshold = [COPIES, FILL].map((y): Chart => {
      return {
        type: 'line',
        title: `${y}: 99% updates`,
        x: THRESHOLD,
        y: [y],
        series: 'policy',
        where: { [UPDATES]: 99 },
      };
    });
    return {
      notes: [
        'As in the paper, 500 vehicles are inserted and then updated, in 32,000 writes to a table on 8 KB pages. The paper timed its commits; we count the writes and syncs that reach the disk, the closing checkpoint included.',
        'For query age, 36,000 commits go to a table and to an index, on 8 KB pages. A scan lists the ids of one time, and a window is 1% of the space. The paper’s prototype had no TSB index and grew slower with age; it predicted that the index would end that.',
        'For space, random ids are inserted or updated on 4 KB pages. A full leaf is split by time if at most θ of it is alive. Otherwise “time first” splits it by time and then by key, as Immortal DB does, and “key alone” by key, as Salzberg’s tree and Quoin do.',
      ],
      claims: [...judgeCost(costs), ...judgeAge(ages), ...judgeSpace(space)],
      tables: [
        tableOf('cost', 'The cost of versioning', costs),
        tableOf('age', 'Page reads by age', ages, byAge),
        tableOf('space', 'Copies and fill by split threshold', space, byThreshold),
      ],
    };
  },
};
