import { join } from 'node:path';
import { openStore } from '@quoin/core/node';
import { createRandom, generateUuids } from '@quoin/datasets';
import { Tracker, type TrackerOptions } from '@quoin/moving';
import { Digest } from '../harness/digest.js';
import type { Meter } from '../harness/meter.js';
import { joinPlans, type Plan, raceOf, type Suite } from '../harness/suite.js';
import { targetsOf } from '../harness/targets.js';
import { median, timeInTurns } from '../harness/turns.js';
import type { Id } from '../inputs/batch.js';
import { createFleet, type Fleet } from '../work/fleet.js';
import { MOVE } from '../work/named-fleet.js';

const SUBMIT = 'durable submit, batches of 1,000';
const BATCH = 1000;
const SUBMIT_TURNS = 24;
const YARD_MOVE = 'move in a yard, per neighbour';
const VEHICLES_A_FENCE = 5;
/** At full size. */
const VEHICLES = 20_000;
const YARDS = [250, 1000];

/** No fix is turned away, so that every contender gives the same events. */
const LIVE = { maxAhead: 60_000, maxSpeed: 1e9, maxAccuracy: 100, ignoreZero: true, reorder: true, positions: true };

interface SetUp {
  name: string;
  options: TrackerOptions;
  details(time: number): { accuracy: number; fields?: Record<string, string | number> } | undefined;
}

const SET_UPS: SetUp[] = [
  { name: 'defaults', options: {}, details: () => undefined },
  { name: 'filters and positions', options: LIVE, details: () => ({ accuracy: 5 }) },
  {
    name: 'those, and two fields',
    options: LIVE,
    details: (time) => ({ accuracy: 5, fields: { status: 'free', odometer: time } }),
  },
];

/** Vehicles that drive a step, then back, and so on. */
class Shuttle {
  readonly movers: Id[];
  private readonly fleet: Fleet;
  private readonly names: Id[];
  private readonly steps: number[][][];

  constructor(items: number, ids: 'number' | 'string') {
    this.fleet = createFleet(items, Math.ceil(items / VEHICLES_A_FENCE));
    const { start, order, next } = this.fleet;
    this.names = ids === 'string' ? generateUuids(items) : Array.from(this.fleet.ids);
    this.movers = Array.from(order, (vehicle) => this.names[vehicle]);
    this.steps = [
      this.movers.map((_, i) => [next[2 * i], next[2 * i + 1]]),
      Array.from(order, (vehicle) => [start[2 * vehicle], start[2 * vehicle + 1]]),
    ];
  }

  /** A tracker with the fences, and the vehicles at the start. */
  open(options: TrackerOptions): Tracker<Id> {
    const { bounds, fences, start } = this.fleet;
    const ids = typeof this.names[0] === 'string' ? 'string' : 'number';
    const tracker = new Tracker({ ...options, bounds, ids, keepEvents: this.names.length } as never) as Tracker<Id>;
    for (const [id, shape] of fences) tracker.setFence(this.names[id], shape);
    tracker.moveAll(this.names, start, 0);
    return tracker;
  }

  pointsAt(step: number): number[][] {
    return this.steps[step % 2];
  }
}

function timeMoves(shuttle: Shuttle, runners: [SetUp, Meter][]): void {
  const { movers } = shuttle;
  const lanes = runners.map(([{ options, details }, meter]) => {
    const tracker = shuttle.open(options);
    let [step, time] = [0, 0];
    const pass = (digest?: Digest) => {
      const points = shuttle.pointsAt(step++);
      for (let i = 0; i < movers.length; i++) {
        const events = tracker.move(movers[i], points[i], ++time, details(time));
        digest?.add(i, events.length);
      }
    };
    const digest = new Digest();
    pass(digest);
    meter.answer(MOVE, digest);
    return { meter, prepare: () => pass };
  });
  timeInTurns(MOVE, movers.length, lanes);
}

/** The set-ups take turns, a step each. The first half of the turns warm up. */
async function timeSubmits(shuttle: Shuttle, runners: [SetUp, Meter][], scratch: string): Promise<void> {
  const { movers } = shuttle;
  const lanes = [];
  for (const [{ name, options, details }, meter] of runners) {
    const store = await openStore(join(scratch, `${name} ${typeof movers[0]}`));
    const tracker = shuttle.open({ ...options, store });
    lanes.push({ store, tracker, details, meter, digest: new Digest(), times: [] as number[] });
  }
  for (let step = 0; step < (runners[0][1].tiny ? 1 : SUBMIT_TURNS); step++) {
    for (const { tracker, details, digest, times } of lanes) {
      const [points, time] = [shuttle.pointsAt(step), step + 1];
      const fixes = movers.map((id, i) => ({ id, point: points[i], time, ...details(time) }));
      const start = performance.now();
      for (let at = 0, seq = tracker.nextSeq(0); at < fixes.length; at += BATCH, seq++) {
        digest.add(seq, (await tracker.submit({ source: 0, seq, fixes: fixes.slice(at, at + BATCH) })).length);
      }
      times.push(performance.now() - start);
    }
  }
  for (const { store, meter, digest, times } of lanes) {
    meter.record(SUBMIT, (1000 * median(times.slice(times.length >> 1))) / movers.length, 'µs');
    meter.answer(SUBMIT, digest);
    await store.close();
  }
}

function optionsPlan(items: number, ids: 'number' | 'string', scratch: string): Plan {
  const data = { name: `traffic, ${ids === 'string' ? 'UUIDs' : 'number ids'}`, items };
  const race = raceOf(data, SET_UPS, async (runners) => {
    const shuttle = new Shuttle(items, ids);
    if (runners[0][1].wants(MOVE)) timeMoves(shuttle, runners);
    if (runners[0][1].wants(SUBMIT)) await timeSubmits(shuttle, runners, scratch);
  });
  const targets = SET_UPS.slice(1).flatMap((one) =>
    [MOVE, SUBMIT].map((work) => targetsOf(data, one).within(work, 1.5, SET_UPS[0])),
  );
  return { races: [race], targets };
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
    'Vehicles drive a step and back on a generated road network, among a fifth as many fences. They report by `move` to a memory store, or by `submit` to a file store. The filters are all on, and turn nothing away. Of the two fields, a string stays the same and a number changes with every fix.',
    'In the yard, two moves in three make a van exit or enter the fences of all the others, and them its own. The time is divided by the number of vans, so it stays level if a move is linear in its neighbours.',
  ],
  plan({ size, scratch }) {
    const scaled = (count: number) => Math.max(Math.min(count, Math.ceil((count * size) / 1_000_000)), 8);
    return joinPlans([
      optionsPlan(scaled(VEHICLES), 'number', scratch),
      optionsPlan(scaled(VEHICLES), 'string', scratch),
      yardPlan(YARDS.map(scaled)),
    ]);
  },
};
