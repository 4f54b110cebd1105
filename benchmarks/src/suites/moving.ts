import { join } from 'node:path';
import { openStore } from '@quoin/core/node';
import { Dime, Tracker, type TrackerOptions } from '@quoin/moving';
import type { Contender } from '../contenders/contender.js';
import { pointAt, quoin, quoinSubject, setAll } from '../contenders/quoin.js';
import { rbush } from '../contenders/rbush.js';
import { RBushGeofencer } from '../contenders/rbush-geofencer.js';
import { SFC_TREE } from '../contenders/sfc-tree.js';
import type { Meter } from '../harness/meter.js';
import type { Settings } from '../harness/settings.js';
import { joinPlans, LEVEL, type Plan, type Suite, type Trial } from '../harness/suite.js';
import { targetsOf } from '../harness/targets.js';
import { type Entries, uniformPoints } from '../inputs/data.js';
import { jumps, sliceUpdates } from '../inputs/updates.js';
import { createFleet, drive, type Fleet, type Geofencer, measureStep } from '../work/fleet.js';
import { measureAll, trialOn } from '../work/index-trials.js';
import { countingPages, smallWindow, tenNearest } from '../work/queries.js';
import { answerAfterWrites } from '../work/writes.js';

const MOVE = 'move with events';
const JUMP = 'jump';
const JUMP_PAGES = 'pages of a jump';
const GROWTH = 'memory after 100 updates each';
const [PEER, DIME, SFC, BATCHED, DURABLE] = [
  'two rbush trees',
  'Tracker, dime',
  'Tracker, sfc',
  'Tracker, batches of 1,000',
  'Tracker, durable batches of 1,000',
];

/** A fresh Dime has one packed tree. This many jumps of every object, away and back, divide them between two. */
const AGEING_ROUNDS = 2;
/** The objects of the memory trial, as a share of the fleet: a hundred rounds of all would take minutes. */
const GROWTH_SHARE = 0.1;

type Opener = (fleet: Fleet) => Geofencer | Promise<Geofencer>;

function rbushGeofencer({ fences, ids, start }: Fleet): Geofencer {
  const geofencer = new RBushGeofencer();
  geofencer.addFences(fences);
  geofencer.addObjects(ids, start);
  return {
    moveAll(batch, points, report) {
      for (let i = 0; i < batch.length; i++) report(geofencer.move(batch[i], points[2 * i], points[2 * i + 1]));
    },
  };
}

async function trackerGeofencer(fleet: Fleet, options: TrackerOptions, batched: boolean): Promise<Geofencer> {
  const tracker = new Tracker({ bounds: fleet.bounds, ...options });
  let time = 0;
  const geofencer: Geofencer = {
    moveAll(ids, points, report) {
      time++;
      if (batched) report(tracker.moveAll(ids, points, time));
      else for (let i = 0; i < ids.length; i++) report(tracker.move(ids[i], pointAt(points, 2 * i), time));
      return options.store?.flush();
    },
  };
  for (const [id, shape] of fleet.fences) tracker.setFence(id, shape);
  // There and back leaves the vehicles at the start, with the event log full and all of a Dime's components open.
  const { ids, start, order, next } = fleet;
  const batches: Geofencer = { moveAll: (some, points) => tracker.moveAll(some, points, time) };
  await drive(batches, ids, start);
  await drive(batches, order, next);
  await drive(batches, ids, start);
  await options.store?.flush();
  return geofencer;
}

function planFences({ size, scratch }: Settings): Plan {
  const vehicles = Math.ceil(size / 2);
  const [many, few] = [10, 1000].map((share) => Math.ceil(size / share));
  const dataOf = (fences: number) => `traffic, ${fences.toLocaleString('en-US')} fences`;
  const step = async (meter: Meter, fences: number, open: Opener) => {
    if (!meter.wants(MOVE)) return;
    const fleet = createFleet(vehicles, fences);
    await measureStep(meter, MOVE, await open(fleet), fleet);
  };
  const trial = (fences: number, contender: string, open: Opener): Trial => ({
    data: dataOf(fences),
    items: vehicles,
    contender,
    run: (meter) => step(meter, fences, open),
  });
  const durable: Trial = {
    data: dataOf(many),
    items: vehicles,
    contender: DURABLE,
    async run(meter) {
      const store = await openStore(join(scratch, 'fleet.quoin'), { cacheBytes: 256 << 20 });
      await step(meter, many, (fleet) => trackerGeofencer(fleet, { store }, true));
      await store.close();
    },
  };
  const data = dataOf(many);
  return {
    trials: [
      trial(many, PEER, rbushGeofencer),
      trial(many, SFC, (fleet) => trackerGeofencer(fleet, { index: 'sfc' }, false)),
      trial(many, DIME, (fleet) => trackerGeofencer(fleet, { index: 'dime' }, false)),
      trial(many, BATCHED, (fleet) => trackerGeofencer(fleet, {}, true)),
      durable,
      trial(few, SFC, (fleet) => trackerGeofencer(fleet, { index: 'sfc' }, false)),
    ],
    targets: [
      targetsOf(data, SFC).faster(MOVE, 6, PEER),
      targetsOf(data, BATCHED).faster(MOVE, 6, PEER),
      targetsOf(data, DURABLE).faster(MOVE, 3, PEER),
      { data, contender: SFC, work: MOVE, against: { data: dataOf(few) }, within: 2 },
    ],
  };
}

const agedDime: Contender = {
  name: 'Dime',
  prepare: (entries) => () => {
    const index = new Dime({ bounds: entries.bounds }).load(entries.ids, entries.points);
    const away = jumps(entries, entries.ids.length);
    for (let round = 0; round < AGEING_ROUNDS; round++) setAll(index, 'points', round % 2 ? entries : away);
    return quoinSubject(index, 'points');
  },
};

function measureGrowth(meter: Meter, entries: Entries): void {
  const index = new Dime({ bounds: entries.bounds });
  const { length } = entries.ids;
  const updates = jumps(entries, 2 * length);
  setAll(index, 'points', sliceUpdates(updates, 0, length));
  const first = index.stats().bytes;
  let most = first;
  for (let round = 1; round <= 100; round++) {
    setAll(index, 'points', sliceUpdates(updates, (round % 2) * length, length));
    most = Math.max(most, index.stats().bytes);
  }
  meter.record(GROWTH, most / first, '× the first');
}

function planDime({ size }: Settings): Plan {
  const data = uniformPoints(Math.ceil(size / 2));
  const fewer = { ...uniformPoints(Math.ceil(data.items * GROWTH_SHARE)), name: 'fewer uniform points' };
  const [tree, peer] = [quoin(SFC_TREE, 'loaded'), rbush('loaded')];
  const trials = [agedDime, tree, peer].map(({ name, prepare }) =>
    trialOn(data, name, async (meter, entries) => {
      const subject = prepare(entries)();
      await measureAll(meter, subject, entries, [smallWindow, tenNearest]);
      if (!meter.wants(JUMP)) return;
      // As long as a whole phase, timed as one, so that carrying forward and freeing count.
      const updates = jumps(entries, data.items);
      const [warm, rest] = [data.items >> 4, data.items - (data.items >> 4)];
      await countingPages(meter, subject, JUMP_PAGES, data.items, async () => {
        subject.set?.(sliceUpdates(updates, 0, warm));
        await meter.rounds(JUMP, 1, rest, () => subject.set?.(sliceUpdates(updates, warm, rest)));
      });
      answerAfterWrites(meter, JUMP, subject, entries, updates);
    }),
  );
  const growth = trialOn(fewer, agedDime.name, async (meter, entries) => {
    if (meter.wants(GROWTH)) measureGrowth(meter, entries);
  });
  const ours = targetsOf(data, agedDime);
  return {
    trials: [...trials, growth],
    targets: [
      ours.faster(JUMP, 8, peer),
      ours.faster(smallWindow, LEVEL, peer),
      ours.within(JUMP_PAGES, 1, tree),
      targetsOf(fewer, agedDime).atMost(GROWTH, 3),
    ],
  };
}

export const suite: Suite = {
  title: 'Tracker and Dime',
  notes: [
    'Vehicles drive on a generated road network and report in random order. Half the fences are boxes and half circles, and a point lies in about one. With fewer fences the square is smaller, and the vehicles are as many.',
    'The rbush geofencer keeps no times and no event log. A tracker is timed once its log is full, so that its memory no longer grows. The durable tracker awaits flush() after each batch, and has a 256 MB cache.',
    'Every object of a Dime jumps twice before the timing, which leaves half of them in each of two trees. Its memory is the greatest at the end of any of the 100 rounds.',
  ],
  plan: (settings) => joinPlans([planFences(settings), planDime(settings)]),
};
