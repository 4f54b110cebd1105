import { createRandom, generateUuids } from '@quoin/datasets';
import { Tracker, type TrackerEvent, type TrackerOptions } from '@quoin/moving';
import { Digest } from '../harness/digest.js';
import { joinPlans, type Plan, raceOf, type Suite } from '../harness/suite.js';
import { targetsOf } from '../harness/targets.js';
import { timeInTurns } from '../harness/turns.js';
import type { Id } from '../inputs/batch.js';
import { createFleet } from '../work/fleet.js';
import { MOVE } from '../work/named-fleet.js';

const YARD_MOVE = 'move in a yard, per neighbour';
const VEHICLES_A_FENCE = 5;
/** At full size. */
const VEHICLES = 20_000;
const YARDS = [250, 1000];

/** No fix is turned away, so that every contender gives the same events. */
const LIVE = { maxAhead: 60_000, maxSpeed: 1e9, maxAccuracy: 100, ignoreZero: true, reorder: true, positions: true };

type AnyTracker = Tracker<Id>;

interface SetUp {
  name: string;
  options: TrackerOptions;
  move(tracker: AnyTracker, id: Id, point: number[], time: number): TrackerEvent<Id>[];
}

const SET_UPS: SetUp[] = [
  { name: 'defaults', options: {}, move: (tracker, id, point, time) => tracker.move(id, point, time) },
  {
    name: 'filters and positions',
    options: LIVE,
    move: (tracker, id, point, time) => tracker.move(id, point, time, { accuracy: 5 }),
  },
  {
    name: 'those, and two fields',
    options: LIVE,
    move: (tracker, id, point, time) =>
      tracker.move(id, point, time, { accuracy: 5, fields: { status: 'free', odometer: time } }),
  },
];

function optionsPlan(items: number, ids: 'number' | 'string'): Plan {
  const data = { name: `traffic, ${ids === 'string' ? 'UUIDs' : 'number ids'}`, items };
  const race = raceOf(data, SET_UPS, (runners) => {
    if (!runners[0][1].wants(MOVE)) return;
    const { bounds, fences, start, order, next } = createFleet(items, Math.ceil(items / VEHICLES_A_FENCE));
    const names: Id[] = ids === 'string' ? generateUuids(items) : Array.from({ length: items }, (_, id) => id);
    const movers = Array.from(order, (vehicle) => names[vehicle]);
    const steps = [
      Array.from(order, (vehicle) => [start[2 * vehicle], start[2 * vehicle + 1]]),
      movers.map((_, i) => [next[2 * i], next[2 * i + 1]]),
    ];
    const lanes = runners.map(([{ options, move }, meter]) => {
      const tracker = new Tracker({ ...options, bounds, ids, keepEvents: items } as never) as AnyTracker;
      for (const [id, shape] of fences) tracker.setFence(names[id], shape);
      tracker.moveAll(names, start, 0);
      let [step, time] = [0, 0];
      const digest = new Digest();
      for (const [i, id] of movers.entries()) digest.add(i, move(tracker, id, steps[1][i], ++time).length);
      meter.answer(MOVE, digest);
      const pass = () => {
        const points = steps[step++ % 2];
        for (let i = 0; i < movers.length; i++) move(tracker, movers[i], points[i], ++time);
      };
      return { meter, prepare: () => pass };
    });
    timeInTurns(MOVE, items, lanes);
  });
  return { races: [race], targets: SET_UPS.slice(1).map((one) => targetsOf(data, one).within(MOVE, 1.5, SET_UPS[0])) };
}

/** Every van has a fence that follows it and holds all the others. One moves a little, then one leaves and comes back. */
function yardPlan(sizes: number[]): Plan {
  const data = { name: 'vans that follow each other', items: sizes[1] };
  const yards = sizes.map((vans, i) => ({ name: i === 0 ? 'a quarter of the vans' : 'all the vans', vans }));
  const race = raceOf(data, yards, (runners) => {
    for (const [{ vans }, meter] of runners) {
      if (!meter.wants(YARD_MOVE)) continue;
      const random = createRandom(1);
      const spot = () => [10 + random() / 2000, 50 + random() / 2000];
      const tracker = new Tracker({ space: 'geographic', keepEvents: vans });
      const ids = Array.from({ length: vans }, (_, id) => id);
      for (const id of ids) tracker.setFence(id, { follow: id, radius: 200 });
      tracker.moveAll(ids, ids.flatMap(spot), 0);
      const pass = () => {
        const id = Math.floor(random() * vans);
        for (const point of [spot(), [11, 50], spot()]) tracker.move(id, point, 0);
      };
      timeInTurns(YARD_MOVE, 3 * vans, [{ meter, prepare: () => pass }]);
    }
  });
  return { races: [race], targets: [targetsOf(data, yards[1]).within(YARD_MOVE, 1.5, yards[0])] };
}

export const suite: Suite = {
  title: "The cost of the tracker's options",
  notes: [
    'Vehicles drive a step and back on a generated road network, among a fifth as many fences, in a memory store. The filters are all on, and turn nothing away. Of the two fields, a string stays the same and a number changes with every fix.',
    'In the yard, two moves in three make a van exit or enter the fences of all the others, and them its own. The time is divided by the number of vans, so it stays level if a move is linear in its neighbours.',
  ],
  plan({ size }) {
    const scaled = (count: number) => Math.max(Math.min(count, Math.ceil((count * size) / 1_000_000)), 8);
    return joinPlans([
      optionsPlan(scaled(VEHICLES), 'number'),
      optionsPlan(scaled(VEHICLES), 'string'),
      yardPlan(YARDS.map(scaled)),
    ]);
  },
};
