import { quoin } from '../contenders/quoin.js';
import { rbush } from '../contenders/rbush.js';
import { SFC_TREE } from '../contenders/sfc-tree.js';
import { joinPlans, type Plan, type Suite } from '../harness/suite.js';
import { targetsOf } from '../harness/targets.js';
import { asPoints, type Dataset, realPlaces, uniformPoints, userFile } from '../inputs/data.js';
import { ONE_WORKER, TWO_WORKERS, workerMoves, workerTrials } from '../work/crew.js';
import { indexTrials } from '../work/index-trials.js';
import { smallWindow, tenNearest } from '../work/queries.js';
import { jump, shortMove } from '../work/writes.js';

const loaded = quoin(SFC_TREE, 'loaded');
const peer = rbush('loaded');
const INDEX = { module: new URL('../contenders/sfc-tree.js', import.meta.url).href, exportName: 'SFC_TREE' };

function planFor(data: Dataset): Plan {
  const ours = targetsOf(data, loaded);
  return {
    trials: [
      ...indexTrials(data, [loaded, peer], [smallWindow, tenNearest, shortMove, jump]),
      ...workerTrials(data, INDEX, [workerMoves]),
    ],
    targets: [
      ours.faster(shortMove, 15, peer),
      ours.faster(jump, 5, peer),
      ours.faster(smallWindow, 2, peer),
      ours.faster(tenNearest, 2, peer),
      targetsOf(data, TWO_WORKERS).faster(workerMoves, 1.4, ONE_WORKER),
    ],
  };
}

export const suite: Suite = {
  title: 'SFCTree',
  notes: [
    'A jump goes beside another entry, chosen at random. Workers share one store, and each moves the points of one half of the space.',
  ],
  plan(settings) {
    const { size, file } = settings;
    return joinPlans(
      (file ? [asPoints(userFile(file, size))] : [uniformPoints(size), realPlaces(settings)]).map(planFor),
    );
  },
};
