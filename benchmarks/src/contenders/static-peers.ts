import Flatbush from 'flatbush';
import { around } from 'geokdbush';
import KDBush from 'kdbush';
import { BOX, type Entries } from '../inputs/data.js';
import type { Contender, Subject } from './contender.js';

export const flatbush: Contender = {
  name: 'flatbush',
  prepare:
    ({ ids, boxes }) =>
    (): Subject<number> => {
      const index = new Flatbush(ids.length);
      for (let at = 0; at < boxes.length; at += BOX) index.add(boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3]);
      index.finish();
      return {
        search: (query, at) => index.search(query[at], query[at + 1], query[at + 2], query[at + 3]),
        nearest: (query, at, k) => index.neighbors(query[at], query[at + 1], k),
      };
    },
};

function buildKDBush({ ids, points }: Entries): [KDBush, Subject<number>] {
  const index = new KDBush(ids.length);
  for (let at = 0; at < points.length; at += 2) index.add(points[at], points[at + 1]);
  index.finish();
  return [index, { search: (query, at) => index.range(query[at], query[at + 1], query[at + 2], query[at + 3]) }];
}

export const kdbush: Contender = {
  name: 'kdbush',
  prepare: (entries) => (): Subject<number> => {
    const [index, subject] = buildKDBush(entries);
    return { ...subject, within: (query, at, radius) => index.within(query[at], query[at + 1], radius) };
  },
};

export const geokdbush: Contender = {
  name: 'geokdbush',
  prepare: (entries) => (): Subject<number> => {
    const [index, subject] = buildKDBush(entries);
    return { ...subject, nearest: (query, at, k) => around(index, query[at], query[at + 1], k) };
  },
};
