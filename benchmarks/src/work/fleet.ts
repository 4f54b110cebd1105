import { createRandom, generateRoadNetwork, randomOrder, sequentialIds, Traffic } from '@quoin/datasets';
import type { FenceEvent, Shape } from '../contenders/rbush-geofencer.js';
import { Digest } from '../harness/digest.js';
import type { Meter } from '../harness/meter.js';

/** At full size the fences fill a 100 × 100 square. */
const FENCES_A_SQUARE_UNIT = 10;
const JUNCTIONS_A_SQUARE_UNIT = 0.64;
/** Makes a point lie in about one fence. */
const MEAN_FENCE_WIDTH = 0.32;
const WARM_UP_SHARE = 0.1;
const BATCH = 1000;

/** Vehicles on a road network among fences. The square grows with the fences, so their local density is always the same. */
export interface Fleet {
  bounds: number[];
  fences: [number, Shape][];
  ids: Uint32Array;
  /** Where the vehicles start. */
  start: Float64Array;
  /** Every vehicle once, in random order, and where each is a step later. */
  order: Uint32Array;
  next: Float64Array;
}

export interface Geofencer {
  /** Moves some vehicles. A durable one resolves when that is on disk. */
  moveAll(ids: Uint32Array, points: Float64Array, report: (events: Report) => void): unknown;
}

export type Report = readonly (Omit<FenceEvent, 'type'> & { type: string })[];

export function createFleet(vehicles: number, fenceCount: number): Fleet {
  const area = fenceCount / FENCES_A_SQUARE_UNIT;
  const side = Math.sqrt(area);
  const bounds = [0, 0, side, side];
  const random = createRandom(5);
  const fences = Array.from({ length: fenceCount }, (_, id): [number, Shape] => {
    const [x, y, half] = [side * random(), side * random(), (MEAN_FENCE_WIDTH / 2) * (0.5 + random())];
    return [id, id % 2 === 0 ? { box: [x - half, y - half, x + half, y + half] } : { center: [x, y], radius: half }];
  });
  const junctions = Math.max(4, Math.round(area * JUNCTIONS_A_SQUARE_UNIT));
  const traffic = new Traffic({ vehicles, network: generateRoadNetwork({ junctions, bounds }) });
  const start = traffic.positions.slice();
  const stepped = traffic.step();
  const order = Uint32Array.from(randomOrder(random, vehicles));
  const next = stepped.map((_, i) => stepped[2 * order[i >> 1] + (i & 1)]);
  return { bounds, fences, ids: sequentialIds(vehicles), start, order, next };
}

/** Gives a geofencer fixes in batches. */
export async function drive(
  geofencer: Geofencer,
  ids: Uint32Array,
  points: Float64Array,
  report: (events: Report) => void = () => undefined,
): Promise<void> {
  for (let at = 0; at < ids.length; at += BATCH) {
    await geofencer.moveAll(ids.subarray(at, at + BATCH), points.subarray(2 * at, 2 * (at + BATCH)), report);
  }
}

/** Times one step of the fleet as a whole, so that work which comes in bursts counts too. */
export async function measureStep(meter: Meter, work: string, geofencer: Geofencer, fleet: Fleet): Promise<void> {
  const { order, next } = fleet;
  const digest = new Digest();
  const report = (events: Report) => {
    for (const { type, object, fence } of events) digest.add(object, type === 'enter' ? fence : -1 - fence);
  };
  const warm = Math.floor(order.length * WARM_UP_SHARE);
  await drive(geofencer, order.subarray(0, warm), next.subarray(0, 2 * warm), report);
  await meter.rounds(work, 1, order.length - warm, () =>
    drive(geofencer, order.subarray(warm), next.subarray(2 * warm), report),
  );
  meter.record('events', digest.count / order.length, 'per move');
  meter.answer(work, digest);
}
