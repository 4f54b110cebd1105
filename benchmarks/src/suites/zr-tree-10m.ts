import { quoin } from '../contenders/quoin.js';
import { flatbush } from '../contenders/static-peers.js';
import { ZR_TREE } from '../contenders/zr-tree.js';
import type { Suite } from '../harness/suite.js';
import { uniformBoxes } from '../inputs/data.js';
import { indexTrials } from '../work/index-trials.js';
import { pointQuery } from '../work/queries.js';

const inserted = quoin(ZR_TREE, 'inserted');

export const suite: Suite = {
  title: 'ZRTree at ten times the size',
  notes: [
    'The boxes and the square keep their sizes, so a point query finds ten times as many in the larger set. flatbush checks the answers.',
  ],
  plan({ size }) {
    const base = uniformBoxes(size);
    const large = uniformBoxes(10 * size, 0.1, 'ten times the boxes');
    return {
      trials: [base, large].flatMap((data) => indexTrials(data, [inserted, flatbush], [pointQuery])),
      targets: ['build', pointQuery.name].map((work) => {
        return { data: large.name, contender: inserted.name, work, against: { data: base.name }, within: 2 };
      }),
    };
  },
};
