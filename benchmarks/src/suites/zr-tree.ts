import type { Contender } from '../contenders/contender.js';
import { quoin } from '../contenders/quoin.js';
import { rbush } from '../contenders/rbush.js';
import { flatbush } from '../contenders/static-peers.js';
import { ZR_TREE } from '../contenders/zr-tree.js';
import { Digest } from '../harness/digest.js';
import { joinPlans, type Plan, type Suite, type Trial } from '../harness/suite.js';
import { targetsOf } from '../harness/targets.js';
import {
  BOX,
  type Dataset,
  realPlaces,
  realSegments,
  sliceEntries,
  uniformBoxes,
  userFile,
  worldSegments,
} from '../inputs/data.js';
import { indexTrials, trialOn } from '../work/index-trials.js';
import { askAll, digestWindows, largeWindow, pointQuery, smallWindow, tenNearest, windowsOn } from '../work/queries.js';
import { shortMove } from '../work/writes.js';

const WINDOWS = [pointQuery, smallWindow, largeWindow];
const LOADED = [quoin(ZR_TREE, 'loaded'), rbush('loaded')];
const INSERTED = [quoin(ZR_TREE, 'inserted'), rbush('inserted')];

const SMALL_TREE = { boxes: 100, queries: 10, maxSide: 10, work: 'build and query' };

function mainPlan(data: Dataset): Plan {
  const loaded = targetsOf(data, LOADED[0]);
  const inserted = targetsOf(data, INSERTED[0]);
  return {
    trials: [
      ...indexTrials(data, [...LOADED, flatbush], [...WINDOWS, tenNearest, shortMove]),
      ...indexTrials(data, INSERTED, WINDOWS),
    ],
    targets: [
      ...WINDOWS.flatMap((work) => [
        loaded.faster(work, 1.5, flatbush),
        loaded.faster(work, 2.5, LOADED[1]),
        inserted.faster(work, 2.5, INSERTED[1]),
      ]),
      loaded.faster(tenNearest, 1.5, flatbush),
      loaded.faster(tenNearest, 3, LOADED[1]),
      inserted.faster('build', 3, INSERTED[1]),
      loaded.faster('build', 2, LOADED[1]),
      loaded.within('build', 1.5, flatbush),
      loaded.faster(shortMove, 12, LOADED[1]),
      loaded.atMost('memory', 60),
      inserted.atMost('memory', 60),
    ],
  };
}

function overlapPlan(size: number): Plan {
  const data = uniformBoxes(size, 1, 'sides up to 1');
  return {
    trials: indexTrials(data, [...LOADED, ...INSERTED], WINDOWS),
    targets: [LOADED, INSERTED].flatMap(([ours, peer]) => [
      targetsOf(data, ours).atMost('fragments', 2),
      ...WINDOWS.map((work) => targetsOf(data, ours).faster(work, 2, peer)),
    ]),
  };
}

function smallTreesTrial(data: Dataset, { name, prepare }: Contender): Trial {
  const { boxes, queries, work } = SMALL_TREE;
  return trialOn(data, name, async (meter, entries) => {
    const windows = windowsOn(entries, queries, 0.01);
    const buildAndQuery = (build: ReturnType<typeof prepare>) => {
      const tree = build();
      askAll(queries, (query) => tree.search(windows, BOX * query));
      return tree;
    };
    const trees = await meter.build({
      work,
      each: 'tree',
      count: Math.floor(data.items / boxes),
      warmUpCount: meter.effort(200),
      prepare(count) {
        const builds = Array.from({ length: count }, (_, tree) => prepare(sliceEntries(entries, tree * boxes, boxes)));
        return () => builds.map(buildAndQuery);
      },
    });
    const digest = new Digest();
    for (const [i, tree] of trees.entries()) digest.include(digestWindows(tree, windows, undefined, i * queries));
    meter.answer(work, digest);
  });
}

function smallTreesPlan(size: number): Plan {
  const data = uniformBoxes(size, SMALL_TREE.maxSide, `trees of ${SMALL_TREE.boxes}`);
  return {
    trials: [...LOADED, ...INSERTED].map((contender) => smallTreesTrial(data, contender)),
    targets: [LOADED, INSERTED].flatMap(([ours, peer]) => [
      targetsOf(data, ours).faster(SMALL_TREE.work, 1, peer),
      targetsOf(data, ours).atMost('memory', 10_000),
    ]),
  };
}

export const suite: Suite = {
  title: 'ZRTree',
  notes: [
    'A loaded index is built from all entries at once, an inserted one entry by entry. For rbush, nearest is rbush-knn, and a move is a removal and an insertion.',
  ],
  plan(settings) {
    const { size, file } = settings;
    if (file) return mainPlan(userFile(file, size));
    const main = [uniformBoxes(size), worldSegments(settings), realSegments(settings), realPlaces(settings)].map(
      mainPlan,
    );
    return joinPlans([...main, overlapPlan(size), smallTreesPlan(size)]);
  },
};
