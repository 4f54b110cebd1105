import { rbush } from '../../dist/contenders/rbush.js';
import { flatbush } from '../../dist/contenders/static-peers.js';
import { targetsOf } from '../../dist/harness/targets.js';
import { uniformBoxes } from '../../dist/inputs/data.js';
import { indexTrials } from '../../dist/work/index-trials.js';
import { largeWindow, tenNearest } from '../../dist/work/queries.js';
import { shortMove } from '../../dist/work/writes.js';

/** rbush with some of its methods replaced. */
const faulty = (name, replace) => ({
  name,
  prepare: (entries) => () => {
    const subject = rbush('loaded').prepare(entries)();
    return { ...subject, ...replace(subject) };
  },
});

const contenders = [
  flatbush,
  rbush('inserted'),
  faulty('loses a hit', ({ search }) => ({ search: (boxes, at) => search(boxes, at).slice(1) })),
  faulty('skips the nearest', ({ nearest }) => ({ nearest: (from, at, k) => nearest(from, at, k + 1).slice(1) })),
  faulty('ignores moves', () => ({ set() {} })),
  faulty('dies', () => process.exit(1)),
  { ...flatbush, name: 'absent', unavailable: 'SKIPPED: not installed.' },
];

export const suite = {
  title: 'Peers',
  notes: [],
  plan({ size }) {
    const data = uniformBoxes(size);
    return {
      trials: indexTrials(data, contenders, [largeWindow, tenNearest, shortMove]),
      targets: [targetsOf(data, rbush('inserted')).atLeast('memory', 60)],
    };
  },
};
