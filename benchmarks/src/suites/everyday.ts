import type { ClientKind } from '../clients/client.js';
import { dimeClient, QUOIN_CLIENTS, zrTreeClient } from '../clients/quoin.js';
import { rbushClient } from '../clients/rbush.js';
import { quoin } from '../contenders/quoin.js';
import { rbush } from '../contenders/rbush.js';
import { ZR_TREE } from '../contenders/zr-tree.js';
import { type Settings, scaledSizes } from '../harness/settings.js';
import { joinPlans, LEVEL, type Plan, type Suite } from '../harness/suite.js';
import { targetsOf } from '../harness/targets.js';
import { countedName, type Dataset, firstSegments, realPlaces, sliceEntries } from '../inputs/data.js';
import { everydayRace, LOAD, NEAREST, SEARCH, SEARCH_AFTER_SET, SET } from '../work/everyday.js';
import { FRAME, gameRace, MOVED_TREE, RELOADED_RBUSH } from '../work/game.js';
import { trialOn } from '../work/index-trials.js';
import { fleetRace, GEOFENCER, MOVE, TRACKER } from '../work/named-fleet.js';
import { IMPORT, importRace } from '../work/start-up.js';

const SIZES = [100, 1000, 10_000, 200_000];
const UUID_SIZES = [10_000, 200_000];
const UUID_PLACES = [10_000];
const SPRITES = [500, 5000];
const VEHICLES = [20_000];
const SMALL_TREES = { entries: 100, count: 1000, bytes: 10_000 };

/** The least of rbush's time over ours. */
const GOALS = {
  small: { writes: LEVEL, queries: 1.2 },
  large: { writes: 1.5, queries: 2 },
  uuids: { writes: LEVEL, queries: 1.5 },
};
const LARGEST_SMALL = 1000;
const TRACKER_GOAL = 6;

function indexPlan(dataset: Dataset, kinds: ClientKind[], ids: 'number' | 'string'): Plan {
  const data = { ...dataset, name: countedName(dataset.items, dataset.name + (ids === 'string' ? ' with UUIDs' : '')) };
  const goals = GOALS[ids === 'string' ? 'uuids' : data.items <= LARGEST_SMALL ? 'small' : 'large'];
  const queries = ids === 'string' ? [SEARCH, NEAREST] : [SEARCH, SEARCH_AFTER_SET, NEAREST];
  const targets = kinds.flatMap((kind) => {
    const faster = (goal: number) => (work: string) => targetsOf(data, kind).faster(work, goal, rbushClient);
    // A Dime searches several trees, in exchange for times and expiry.
    if (kind === dimeClient) return queries.filter((work) => work !== NEAREST).map(faster(LEVEL));
    return [...[SET, LOAD].map(faster(goals.writes)), ...queries.map(faster(goals.queries))];
  });
  return {
    races: [everydayRace({ data, ids, kinds: [...kinds, rbushClient], work: [SET, LOAD, ...queries] })],
    targets,
  };
}

function gamePlan(sprites: number): Plan {
  const data = countedName(sprites, 'sprites');
  return { races: [gameRace(data, sprites)], targets: [targetsOf(data, MOVED_TREE).faster(FRAME, 2, RELOADED_RBUSH)] };
}

function fleetPlan(vehicles: number, ids: 'number' | 'string'): Plan {
  const data = countedName(vehicles, ids === 'string' ? 'vehicles with UUIDs' : 'vehicles');
  // String ids may cost the tracker the same share of its lead as they may cost an index's queries.
  const goal = TRACKER_GOAL * (ids === 'string' ? GOALS.uuids.queries / GOALS.large.queries : 1);
  return { races: [fleetRace(data, vehicles, ids)], targets: [targetsOf(data, TRACKER).faster(MOVE, goal, GEOFENCER)] };
}

function memoryPlan(size: number): Plan {
  const { entries: each, count, bytes } = SMALL_TREES;
  const trees = Math.min(count, Math.ceil(size / each));
  const data = { ...firstSegments(trees * each), name: `trees of ${each} segments` };
  const ours = [quoin(ZR_TREE, 'loaded'), quoin(ZR_TREE, 'inserted')];
  const trials = [...ours, rbush('loaded')].map(({ name, prepare }) =>
    trialOn(data, name, async (meter, entries) => {
      if (!meter.wants('memory')) return;
      const prepareAll = (length: number) => {
        const builds = Array.from({ length }, (_, tree) => prepare(sliceEntries(entries, tree * each, each)));
        return () => builds.map((build) => build().index);
      };
      await meter.build({ work: 'build', each: 'tree', count: trees, warmUpCount: each, prepare: prepareAll });
    }),
  );
  return { trials, targets: ours.map((contender) => targetsOf(data, contender).atMost('memory', bytes)) };
}

function startUpPlan(): Plan {
  const data = 'a new process';
  const packages = [
    { name: zrTreeClient.name, specifier: '@quoin/zr-tree' },
    { name: rbushClient.name, specifier: 'rbush' },
  ];
  return {
    races: [importRace(data, packages)],
    targets: [targetsOf(data, zrTreeClient).within(IMPORT, 3, rbushClient)],
  };
}

function plan(settings: Settings): Plan {
  const { size } = settings;
  const places = (count: number) => realPlaces({ ...settings, size: count });
  return joinPlans([
    ...scaledSizes(SIZES, size).map((count) => indexPlan(firstSegments(count), [zrTreeClient], 'number')),
    ...scaledSizes(SIZES, size).map((count) => indexPlan(places(count), QUOIN_CLIENTS, 'number')),
    ...scaledSizes(UUID_SIZES, size).map((count) => indexPlan(firstSegments(count), [zrTreeClient], 'string')),
    ...scaledSizes(UUID_PLACES, size).map((count) => indexPlan(places(count), QUOIN_CLIENTS, 'string')),
    ...scaledSizes(VEHICLES, size).flatMap((count) => [fleetPlan(count, 'number'), fleetPlan(count, 'string')]),
    ...scaledSizes(SPRITES, size).map(gamePlan),
    memoryPlan(size),
    startUpPlan(),
  ]);
}

export const suite: Suite = {
  title: 'Everyday work',
  notes: [
    "Segments are the first pieces of the world's coasts and borders, and places are towns taken at equal steps, both in their file's order. Calls take plain arrays, and a search has about 50 hits. Queries go to a loaded index, unless the row says after set.",
    'The process first uses all four indexes with both kinds of id, as an application might, and then the contenders take turns. Times of set and load are for an entry, and include making the index. The items of rbush are made beforehand. With UUIDs it also keeps a Map from id to item.',
    'In a frame every sprite moves, then searches around itself; rbush is cleared and loaded again, which is its quickest way. For vehicles, rbush is the geofencer of the moving suite. Memory is heap and buffers over many trees, and for rbush includes the items.',
  ],
  plan,
};
