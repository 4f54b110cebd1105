import { createStore } from '@quoin/core';
import { VersionedIndex, VersionedTable } from '@quoin/tsb-tree';
import type { Row } from '../report/report.js';
import { requireSameIds, type Setting, scaled } from './experiment.js';
import { Fleet } from './fleet.js';

const COMMITS = 36_000;
const FLEETS = [500, 1000, 2000, 4000];
/** The largest fleet has been inserted after 11% of the commits. */
const PERCENTS = [12, 25, 50, 75, 100];
const WINDOWS = 100;

export const OBJECTS = 'objects';
export const AGE = '% of history';
export const SCAN = 'pages of a scan';
export const WINDOW = 'pages of a window';

function pagesRead(map: { stats(): { pageReads: number } }, work: () => void): number {
  const before = map.stats().pageReads;
  work();
  return map.stats().pageReads - before;
}

function rowsFor(setting: Setting, objects: number): Row[] {
  const size = scaled(setting, objects);
  const store = createStore({ pageSize: 8192 });
  const [table, index] = [new VersionedTable({ store }), new VersionedIndex({ store })];
  const fleet = new Fleet(setting, size, 2);
  let commits = 0;
  const moments = PERCENTS.map((percent) => {
    for (; commits < Math.max(size, (percent / 100) * scaled(setting, COMMITS)); commits++) {
      const [id, point] = fleet.move(commits % size);
      table.set(id, point);
      index.set(id, [...point, ...point]);
    }
    const windows = Array.from({ length: WINDOWS }, () => fleet.window(1));
    return { percent, time: index.time, points: fleet.positions(), windows };
  });
  return moments.map(({ percent, time, points, windows }) => {
    const ids = [...points.keys()];
    const scan = () => requireSameIds('A scan of the past', [...table.asOf(time).keys()], ids);
    const search = () => {
      for (const box of windows) {
        const inside = (id: number) => points[id].every((side, axis) => box[axis] <= side && side <= box[axis + 2]);
        requireSameIds('A window on the past', index.asOf(time).search(box), ids.filter(inside));
      }
    };
    return {
      [OBJECTS]: size,
      [AGE]: percent,
      [SCAN]: pagesRead(table, scan),
      [WINDOW]: pagesRead(index, search) / WINDOWS,
    };
  });
}

export const ageRows = (setting: Setting): Row[] =>
  FLEETS.flatMap((objects) => {
    setting.progress(`query age: ${objects} objects`);
    return rowsFor(setting, objects);
  });
