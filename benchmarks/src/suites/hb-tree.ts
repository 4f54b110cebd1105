import { generatePoints } from '@quoin/datasets';
import { HBTree } from '@quoin/hb-tree';
import { HB_TREE } from '../contenders/hb-tree.js';
import { quoin } from '../contenders/quoin.js';
import { rbush } from '../contenders/rbush.js';
import { flatbush, geokdbush, kdbush } from '../contenders/static-peers.js';
import type { Meter } from '../harness/meter.js';
import { joinPlans, type Plan, type Suite } from '../harness/suite.js';
import { targetsOf } from '../harness/targets.js';
import { asPoints, type Dataset, globePoints, realPlaces, uniformPoints, userFile } from '../inputs/data.js';
import { indexTrials } from '../work/index-trials.js';
import { largeWindow, smallCircle, smallWindow, tenNearest, tenNearestOnGlobe } from '../work/queries.js';

const loaded = quoin(HB_TREE, 'loaded');
const inserted = quoin(HB_TREE, 'inserted');
const geographic = quoin(
  { ...HB_TREE, name: 'geographic HBTree', create: () => new HBTree({ space: 'geographic' }) },
  'loaded',
);

const FILL = 'data-page fill';
const INDEX_SHARE = 'index pages';

function planarPlan(data: Dataset): Plan {
  const ours = targetsOf(data, loaded);
  return {
    trials: [
      ...indexTrials(data, [loaded, kdbush, flatbush], [smallWindow, largeWindow, smallCircle, tenNearest]),
      ...indexTrials(data, [inserted, rbush('inserted')], [smallWindow]),
    ],
    targets: [
      ...[smallWindow, largeWindow, smallCircle].map((work) => ours.faster(work, 1.5, kdbush)),
      ours.faster(tenNearest, 1.5, flatbush),
      ours.within('build', 1.5, kdbush),
      targetsOf(data, inserted).faster('build', 4, rbush('inserted')),
      ours.atMost('memory', 60),
      targetsOf(data, inserted).atMost('memory', 60),
    ],
  };
}

function geographicPlan(data: Dataset): Plan {
  return {
    trials: indexTrials(data, [geographic, geokdbush], [tenNearestOnGlobe]),
    targets: [targetsOf(data, geographic).faster(tenNearestOnGlobe, 1, geokdbush)],
  };
}

async function measureShape(meter: Meter, count: number, dimensions: number): Promise<void> {
  const points = generatePoints({ count, dimensions });
  const tree = new HBTree({ dimensions });
  const point = new Array<number>(dimensions).fill(0.5);
  for (let id = 0; id < count; id++) {
    for (let axis = 0; axis < dimensions; axis++) point[axis] = points[id * dimensions + axis];
    tree.set(id, point);
  }
  const { fill, indexShare } = tree.stats();
  meter.record(FILL, 100 * fill, '%');
  meter.record(INDEX_SHARE, 100 * indexShare, '% of pages');
}

function shapePlan(items: number, dimensions: number): Plan {
  const data = `uniform, ${dimensions}-D`;
  const ours = targetsOf(data, inserted);
  return {
    trials: [{ data, items, contender: inserted.name, run: (meter) => measureShape(meter, items, dimensions) }],
    targets: [ours.atLeast(FILL, 66), ...(dimensions === 2 ? [ours.atMost(INDEX_SHARE, 1.5)] : [])],
  };
}

export const suite: Suite = {
  title: 'HBTree',
  notes: ['A circle is a call of within. Fill and index share are those after random inserts into 4 KB pages.'],
  plan(settings) {
    const { size, file } = settings;
    if (file) return planarPlan(asPoints(userFile(file, size)));
    return joinPlans([
      ...[uniformPoints(size), realPlaces(settings)].map(planarPlan),
      ...[globePoints(size), realPlaces(settings)].map(geographicPlan),
      ...[2, 3, 4, 8, 12].map((dimensions) => shapePlan(size, dimensions)),
    ]);
  },
};
