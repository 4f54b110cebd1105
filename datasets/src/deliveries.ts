import { requireBetween, requireInteger } from './arguments.js';
import { createRandom, randomBetween, randomInteger } from './random.js';

/** Longitude and latitude. */
export type Place = [number, number];

export interface DeviceFix {
  id: string;
  point: Place;
  /** Milliseconds since 1970, by the device's clock. */
  time: number;
  /** In metres. */
  accuracy?: number;
}

export interface DeliveryOptions {
  vans: number;
  /** Milliseconds after which each van ends its round and leaves town. Default: two hours. */
  duration?: number;
  /** Milliseconds between a van's fixes. Default 10,000. */
  interval?: number;
  /** Default 1. */
  seed?: number;
}

export interface Deliveries {
  sites: Place[];
  /** Each van's true positions, in order of time. */
  tracks: DeviceFix[][];
  /** The truth about its stays: `site` is a place in `sites`. */
  stops: { id: string; site: number; from: number; to: number }[];
}

const METRES_IN_A_DEGREE = 111_195;
const TOWN: Place = [-2.98, 53.41];
const START = Date.UTC(2026, 0, 26, 8);
const MINUTE = 60_000;

/** The sites are a square of this many each way, about `SITE_SPACING` metres apart. */
const SIDE = 6;
const SITE_SPACING = 1000;
/** At the other sites that it heads for, a van drives through. */
const STOP_SHARE = 0.6;

/** The place some metres east and north of another. */
export const shifted = ([lon, lat]: Place, east: number, north: number): Place => [
  lon + east / METRES_IN_A_DEGREE / Math.cos((lat * Math.PI) / 180),
  lat + north / METRES_IN_A_DEGREE,
];

/** Vans that drive straight from site to site at 30 to 50 km/h, and stop at some for 3 to 20 minutes. */
export function generateDeliveries(options: DeliveryOptions): Deliveries {
  const { vans, duration = 120 * MINUTE, interval = 10_000, seed = 1 } = options;
  requireInteger('vans', vans, 0);
  requireBetween('duration', duration, 0);
  requireInteger('interval', interval, 1);
  const random = createRandom(seed);
  const grid = Array.from({ length: SIDE * SIDE }, (_, site) =>
    [site % SIDE, Math.floor(site / SIDE)].map((step) => SITE_SPACING * (step + randomBetween(random, -0.3, 0.3))),
  );
  const stops: Deliveries['stops'] = [];
  const tracks = Array.from({ length: vans }, (_, van) => {
    const id = `van-${van + 1}`;
    const track: DeviceFix[] = [];
    let next = START + randomInteger(random, interval);
    let now = START;
    /** Moves on by `span` milliseconds, from one point of the grid to another. */
    const travel = ([x, y]: number[], [toX, toY]: number[], span: number): void => {
      for (; next < now + span; next += interval) {
        const share = (next - now) / span;
        track.push({ id, point: shifted(TOWN, x + share * (toX - x), y + share * (toY - y)), time: next });
      }
      now += span;
    };
    let at = grid[randomInteger(random, grid.length)].map((metres) => metres + SITE_SPACING / 2);
    const driveTo = (to: number[]): void => {
      travel(at, to, (1000 * Math.hypot(to[0] - at[0], to[1] - at[1])) / randomBetween(random, 8.3, 13.9));
      at = to;
    };
    for (let site = randomInteger(random, grid.length); now < START + duration; ) {
      driveTo(grid[site]);
      if (random() < STOP_SHARE) {
        const from = now;
        travel(at, at, randomBetween(random, 3 * MINUTE, 20 * MINUTE));
        stops.push({ id, site, from, to: now });
      }
      site = (site + 1 + randomInteger(random, grid.length - 1)) % grid.length;
    }
    driveTo([-2 * SITE_SPACING, -2 * SITE_SPACING]);
    return track;
  });
  return { sites: grid.map(([east, north]) => shifted(TOWN, east, north)), tracks, stops };
}
