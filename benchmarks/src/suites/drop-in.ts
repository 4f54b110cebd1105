import DropIn from '@quoin/zr-tree/rbush';
import { dropInClient, rbushClient } from '../clients/rbush.js';
import type { Filling } from '../contenders/contender.js';
import { itemTree, NODE_SIZE, rbush } from '../contenders/rbush.js';
import { scaledSizes } from '../harness/settings.js';
import { joinPlans, LEVEL, type Plan, type Suite } from '../harness/suite.js';
import { targetsOf } from '../harness/targets.js';
import type { Item } from '../inputs/batch.js';
import {
  countedName,
  type Dataset,
  firstSegments,
  realPlaces,
  realSegments,
  uniformBoxes,
  userFile,
} from '../inputs/data.js';
import { DEPENDENTS, dependentsRace } from '../work/dependents.js';
import { DELETE, everydayRace, LOAD, SEARCH, SEARCH_AFTER_SET, SET } from '../work/everyday.js';
import { indexTrials } from '../work/index-trials.js';
import { largeWindow, pointQuery, smallWindow } from '../work/queries.js';
import { shortMove } from '../work/writes.js';

const SEARCHES = [pointQuery, smallWindow, largeWindow];
/** They lie on both sides of each size at which the drop-in changes its structure. */
const LEVEL_SIZES = [10, 64, 65, 1000, 4000, 5000, 20_000];
const DEPENDENT_SIZES = [1000, 20_000];

function planFor(data: Dataset, filling: Filling): Plan {
  const dropIn = itemTree('drop-in', filling, () => new DropIn<Item>(NODE_SIZE));
  const peer = rbush(filling);
  const targeted = filling === 'inserted' ? ['build', ...SEARCHES] : SEARCHES;
  return {
    trials: indexTrials(data, [dropIn, peer], filling === 'loaded' ? [...SEARCHES, shortMove] : SEARCHES),
    targets: targeted.map((work) => targetsOf(data, dropIn).faster(work, 2, peer)),
  };
}

const counted = (data: Dataset): Dataset => ({ ...data, name: countedName(data.items, data.name) });

function levelPlan(data: Dataset): Plan {
  const work = [SET, LOAD, DELETE, SEARCH, SEARCH_AFTER_SET];
  return {
    races: [everydayRace({ data, ids: 'number', kinds: [dropInClient, rbushClient], work })],
    targets: work.map((name) => targetsOf(data, dropInClient).faster(name, LEVEL, rbushClient)),
  };
}

const dependentsPlan = (data: Dataset): Plan => ({
  races: [dependentsRace(data)],
  targets: DEPENDENTS.map((program) => targetsOf(data, dropInClient).within(program, 1.5, rbushClient)),
});

export const suite: Suite = {
  title: 'The rbush drop-in',
  notes: [
    'The same calling code runs on @quoin/zr-tree/rbush and on rbush. Memory includes the items.',
    'Set is insert, and delete is remove. The real concaveman, rbush-knn and OpenLayers are loaded twice, once with their import of rbush redirected. Their times are for an entry.',
  ],
  plan(settings) {
    const { size, file } = settings;
    const bothFillings = (data: Dataset) => [planFor(data, 'inserted'), planFor(data, 'loaded')];
    if (file) return joinPlans(bothFillings(userFile(file, size)));
    return joinPlans([
      ...[uniformBoxes(size), realSegments(settings)].flatMap(bothFillings),
      ...scaledSizes(LEVEL_SIZES, size).map((count) => levelPlan(counted(firstSegments(count)))),
      ...scaledSizes(DEPENDENT_SIZES, size).map((count) =>
        dependentsPlan(counted(realPlaces({ ...settings, size: count }))),
      ),
    ]);
  },
};
