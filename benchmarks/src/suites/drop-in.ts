import DropIn from '@quoin/zr-tree/rbush';
import type { Filling } from '../contenders/contender.js';
import { type Item, itemTree, NODE_SIZE, rbush } from '../contenders/rbush.js';
import { joinPlans, type Plan, type Suite } from '../harness/suite.js';
import { targetsOf } from '../harness/targets.js';
import { type Dataset, realSegments, uniformBoxes, userFile } from '../inputs/data.js';
import { indexTrials } from '../work/index-trials.js';
import { largeWindow, pointQuery, smallWindow } from '../work/queries.js';
import { shortMove } from '../work/writes.js';

const SEARCHES = [pointQuery, smallWindow, largeWindow];

function planFor(data: Dataset, filling: Filling): Plan {
  const dropIn = itemTree('drop-in', filling, () => new DropIn<Item>(NODE_SIZE));
  const peer = rbush(filling);
  const targeted = filling === 'inserted' ? ['build', ...SEARCHES] : SEARCHES;
  return {
    trials: indexTrials(data, [dropIn, peer], filling === 'loaded' ? [...SEARCHES, shortMove] : SEARCHES),
    targets: targeted.map((work) => targetsOf(data, dropIn).faster(work, 2, peer)),
  };
}

export const suite: Suite = {
  title: 'The rbush drop-in',
  notes: ['The same calling code runs on @quoin/zr-tree/rbush and on rbush. Memory includes the items.'],
  plan(settings) {
    const { size, file } = settings;
    const datasets = file ? [userFile(file, size)] : [uniformBoxes(size), realSegments(settings)];
    return joinPlans(datasets.flatMap((data) => [planFor(data, 'inserted'), planFor(data, 'loaded')]));
  },
};
