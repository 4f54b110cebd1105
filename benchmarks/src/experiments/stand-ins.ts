// The papers' data sets are not ours to ship, so these take their places.

import {
  boundsOf,
  boxesAround,
  createRandom,
  fitRoadNetwork,
  generatePoints,
  generateRoadNetwork,
  type RoadNetwork,
  randomOrder,
} from '@quoin/datasets';
import { loadCountySegments, loadPlaces } from '@quoin/datasets/node';
import { type Box, covers, meets, toBox, union } from '../baselines/box.js';
import { formatCell } from '../report/report.js';
import { type Setting, scaled, seedOf } from './experiment.js';

export const SPACE: Box = [0, 0, 100, 100];

const SIZES = { germany: 28_014, longBeach: 34_617, california: 62_584, oldenburg: 6105 };
const ROADS_A_JUNCTION = 1.3;
const CONTIGUOUS_STATES: Box = [-126, 24, -66, 50];
/** How many of Dai's synthetic squares cover a point (section 3.4.1). */
const SYNTHETIC_DENSITY = 4;

export interface Data<T> {
  name: string;
  /** What it is, and what it stands for. */
  description: string;
  items: T[];
}

/** A flat array as tuples. */
export const tuples = (flat: ArrayLike<number>, width: number): number[][] =>
  Array.from({ length: flat.length / width }, (_, i) => Array.from({ length: width }, (_, j) => flat[i * width + j]));

export const boxesOf = (flat: ArrayLike<number>): Box[] => tuples(flat, 4).map((box) => toBox(box));

export const extentOf = (items: readonly (readonly number[])[]): Box => toBox(boundsOf(items.flat()));

/** Up to `count` of the items, in a seeded random order. */
export const sample = <T>(items: readonly T[], count: number, seed: number): T[] =>
  Array.from(randomOrder(createRandom(seed), items.length).subarray(0, count), (i) => items[i]);

/** The oracle: the positions of the points or boxes that meet a window. */
export function scan(items: readonly (readonly number[])[], window: Box): number[] {
  const ids: number[] = [];
  for (let id = 0; id < items.length; id++) if (meets(toBox(items[id]), window)) ids.push(id);
  return ids;
}

function data<T>(name: string, items: T[], what: string): Data<T> {
  return { name, items, description: `“${name}” is ${formatCell(items.length)} ${what}.` };
}

export const networkName = ({ roads }: Setting): string =>
  roads ? 'the given road network' : 'a generated road network';

/** The network that vehicles drive on, filling `SPACE`. */
export const networkOf = (setting: Setting, junctions = SIZES.oldenburg): RoadNetwork =>
  setting.roads ? fitRoadNetwork(setting.roads, SPACE) : generateRoadNetwork({ junctions, seed: seedOf(setting) });

export function roadBoxes(setting: Setting): Data<Box> {
  const count = scaled(setting, SIZES.germany);
  const { nodes, edges } = networkOf(setting, Math.ceil(count / ROADS_A_JUNCTION));
  const junctions = tuples(nodes, 2).map((point) => toBox(point));
  const boxes = tuples(edges, 2).map(([from, to]) => union(junctions[from], junctions[to]));
  return data(
    'roads',
    sample(boxes, count, seedOf(setting)),
    `segments of ${networkName(setting)}, for the major roads of Germany`,
  );
}

export function boundaryBoxes(setting: Setting): Data<Box> {
  const boxes = boxesOf(loadCountySegments().boxes).filter((box) => covers(CONTIGUOUS_STATES, box));
  const what = 'segments of county boundary in the contiguous United States (US Census Bureau), for Long Beach’s roads';
  return data('boundaries', boxes.slice(0, scaled(setting, SIZES.longBeach)), what);
}

export function squares(setting: Setting, count: number): Data<Box> {
  const boxes = boxesAround(
    generatePoints({ count, seed: seedOf(setting) }),
    SPACE[2] * Math.sqrt(SYNTHETIC_DENSITY / count),
  );
  return data('squares', boxesOf(boxes), `equal squares placed at random, ${SYNTHETIC_DENSITY} deep, as in the paper`);
}

/** The power that puts 90% of the values in the first tenth of the range. */
const NINETY_TEN = 21.85;

/** The hBΠ paper's generated data, flat. */
export const skewedPoints = (setting: Setting, count: number, dimensions = 2): Float64Array =>
  generatePoints({ count, dimensions, extent: 1, seed: seedOf(setting) }).map((value) => value ** NINETY_TEN);

export function places(setting: Setting, standsFor: string): Data<number[]> {
  const points = sample(tuples(loadPlaces().points, 2), scaled(setting, SIZES.california), seedOf(setting));
  return data('places', points, `of the world’s towns (GeoNames, CC BY 4.0), for ${standsFor}`);
}

export function junctions(setting: Setting): Data<number[]> {
  const points = sample(tuples(networkOf(setting).nodes, 2), scaled(setting, SIZES.oldenburg, 1000), seedOf(setting));
  return data('junctions', points, `junctions of ${networkName(setting)}, for those of Oldenburg`);
}
