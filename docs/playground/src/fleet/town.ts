import { generateRoadNetwork, Traffic } from '@quoin/datasets';
import { type FenceOptions, type FenceShape, Tracker, type TrackerEvent } from '@quoin/moving';
import { boxAround, shiftWithin, type XY } from '../boxes.js';

/** A fence, as its shape around a centre that can be dragged. */
export interface Fence {
  id: string;
  center: XY;
  /** Half its width and height. */
  reach: XY;
  form: 'box' | 'circle' | 'polygon' | 'escort';
  options?: FenceOptions;
}

export const BOUNDS = [0, 0, 110, 100];
export const ROADS = generateRoadNetwork({ junctions: 676, bounds: BOUNDS, seed: 3 });

const UNITS_A_SECOND = 3;
/** The milliseconds of the town's time that can be looked back on. */
const RETAIN = 20_000;
const TRAIL = 3000;
const TRAILED_VANS = 200;
const ESCORTED = 'van-1';

/** The rings of the polygon within a square from −1 to 1: its edge, then a hole that winds the other way. */
const RINGS = [
  [-1, -0.5, -0.2, -1, 0.8, -0.8, 1, 0.3, 0.1, 1, -0.8, 0.7, -1, -0.5],
  [-0.4, -0.3, -0.3, 0.35, 0.35, 0.3, 0.4, -0.35, -0.4, -0.3],
];

export function ringsOf({ center, reach }: Fence): number[][][] {
  const corner = (ring: number[], i: number) => [0, 1].map((axis) => center[axis] + ring[2 * i + axis] * reach[axis]);
  return RINGS.map((ring) => Array.from({ length: ring.length / 2 }, (_, i) => corner(ring, i)));
}

function shapeOf(fence: Fence): FenceShape<string> {
  const { form, center, reach } = fence;
  if (form === 'box') return { box: boxAround(center, ...reach) };
  if (form === 'circle') return { center, radius: reach[0] };
  if (form === 'escort') return { follow: ESCORTED, radius: reach[0] };
  return { type: 'Polygon', coordinates: ringsOf(fence) };
}

/** A van at a moment of the past, with the way by which it had come. */
export interface Sighting {
  point: number[];
  trail: number[];
}

/** Vans on the roads, and a tracker that watches them. */
export class Town {
  readonly tracker = new Tracker<string>({
    ids: 'string',
    bounds: BOUNDS,
    keepEvents: 1000,
    history: { retain: RETAIN },
  });
  readonly fences: Fence[] = [
    { id: 'park', form: 'polygon', center: [27, 70], reach: [19, 18] },
    { id: 'market', form: 'circle', center: [84, 72], reach: [14, 14] },
    { id: 'depot', form: 'box', center: [26, 22], reach: [14, 10] },
    // So thin that vans hop over it between two fixes.
    { id: 'toll', form: 'box', center: [68, 26], reach: [0.001, 18], options: { cross: true } },
    // The margin keeps a van that drives alongside from flapping in and out.
    { id: `near-${ESCORTED}`, form: 'escort', center: [0, 0], reach: [7, 7], options: { margin: 0.5 } },
  ];
  fixes = 0;
  time = 0;
  private readonly ids: string[];
  private readonly traffic: Traffic;

  constructor(vehicles: number) {
    this.ids = Array.from({ length: vehicles }, (_, i) => `van-${i + 1}`);
    this.traffic = new Traffic({ vehicles, network: ROADS, speed: UNITS_A_SECOND });
    for (const fence of this.fences) this.place(fence);
  }

  /** Drives on, and reports every van's position. */
  advance(seconds: number): TrackerEvent<string>[] {
    this.time += 1000 * seconds;
    this.fixes += this.ids.length;
    const events = this.tracker.moveAll(this.ids, this.traffic.step(seconds), this.time);
    for (const fence of this.fences)
      if (fence.form === 'escort') fence.center = this.tracker.objects.get(ESCORTED) as XY;
    return events;
  }

  /** The earliest time that history still has. */
  get horizon(): number {
    return Math.max(0, this.time - RETAIN);
  }

  vansAt(time: number): Sighting[] {
    const { history } = this.tracker;
    const from = Math.max(this.horizon, time - TRAIL);
    return history.searchAt(BOUNDS, time).map((id) => ({
      point: history.positionAt(id, time, { interpolate: true }) as XY,
      trail: this.ids.length > TRAILED_VANS ? [] : history.track(id, from, time).flatMap(({ point }) => point),
    }));
  }

  /** A fence that follows a van stays with it. */
  shift(fence: Fence, step: XY): TrackerEvent<string>[] {
    if (fence.form === 'escort') return [];
    fence.center = shiftWithin(fence.center, step, BOUNDS) as XY;
    return this.place(fence);
  }

  private place(fence: Fence): TrackerEvent<string>[] {
    return this.tracker.setFence(fence.id, shapeOf(fence), fence.options);
  }
}
