import { join } from 'node:path';
import { counties, type Layer, largeOutlines } from '../features/layers.js';
import { AT, LOAD, NEAREST, OURS, SEARCH, TURF, WHICH_POLYGON } from '../features/names.js';
import { fillPointStore, PROCESS, REOPEN, servePointStore } from '../features/point-store.js';
import { joinPlans, type Plan, type Suite } from '../harness/suite.js';
import { targetsOf } from '../harness/targets.js';

function layerPlan(layer: Layer, atRatio: number): Plan {
  const ours = targetsOf(layer, OURS);
  return {
    races: [
      {
        data: layer.name,
        items: layer.items,
        contenders: [OURS, WHICH_POLYGON, TURF],
        // Imported late, so that the peers do not count toward the size of the store's process.
        run: async (meters) => (await import('../features/races.js')).raceOn(layer, meters),
      },
    ],
    targets: [
      ours.faster(AT, atRatio, WHICH_POLYGON),
      ours.faster(SEARCH, 3, TURF),
      ours.faster(NEAREST, 10, TURF),
      ours.within(LOAD, 3, WHICH_POLYGON),
    ],
  };
}

function storePlan(items: number, path: string): Plan {
  const trial = { data: 'point features', items, contender: 'file store' };
  const ours = targetsOf(trial.data, trial.contender);
  return {
    trials: [
      { ...trial, run: (meter) => fillPointStore(meter, path, items) },
      { ...trial, run: (meter) => servePointStore(meter, path, items) },
    ],
    targets: [ours.atMost(REOPEN, 100), ours.atMost(PROCESS, 150)],
  };
}

export const suite: Suite = {
  title: 'Exact GeoJSON',
  notes: [
    "The large outlines are the countries of 10,000 vertices and more in Natural Earth's 1:10m, but for Russia and Antarctica, which the peers misread. A load's time is for one feature.",
    'which-polygon stops at the first polygon and returns its own properties; FeatureIndex finds all and copies theirs. flatbush has a box for each polygon of a feature, and turf is asked only when boxes cannot tell. A viewport is 2° by 1°.',
    'One process loads the point features into a file store. A second reopens it and asks a search and a nearest query, and then searches of about 50 hits all over the store.',
  ],
  plan: ({ size, scratch }) =>
    joinPlans([
      layerPlan(counties(size), 1.5),
      layerPlan(largeOutlines(size), 3),
      storePlan(size, join(scratch, 'points.quoin')),
    ]),
};
