import { boundsOf, boxesAround, centersOf, generateBoxes, generatePoints, sequentialIds } from '@quoin/datasets';
import { loadWorldSegments, WORLD_SEGMENT_COUNT } from '@quoin/datasets/node';
import type { Settings } from '../harness/settings.js';

/** Numbers in a flat 2-D box. */
export const BOX = 4;

/** Data that is named and counted cheaply, and made only in the process that needs it. */
export interface Dataset {
  name: string;
  items: number;
  /** Queries on evenly spread data go anywhere; on other data they go where the entries are. */
  even: boolean;
  /** Points are boxes with no extent. */
  boxes(): Float64Array;
}

/** What a contender indexes. An entry's id is its place. */
export interface Entries {
  ids: Uint32Array;
  boxes: Float64Array;
  /** The centre of each box. */
  points: Float64Array;
  bounds: number[];
  even: boolean;
}

export function entriesOf({ boxes: make, even }: Pick<Dataset, 'boxes' | 'even'>): Entries {
  const boxes = make();
  return { ids: sequentialIds(boxes.length / BOX), boxes, points: centersOf(boxes), bounds: boundsOf(boxes), even };
}

/** A view of some of the entries, as if they were all. */
export function sliceEntries(entries: Entries, start: number, count: number): Entries {
  return {
    ...entries,
    ids: entries.ids.subarray(0, count),
    boxes: entries.boxes.subarray(BOX * start, BOX * (start + count)),
    points: entries.points.subarray(2 * start, 2 * (start + count)),
  };
}

/** Boxes with sides up to `maxSide` in a 100 × 100 square. */
export function uniformBoxes(items: number, maxSide = 0.1, name = 'uniform boxes'): Dataset {
  return { name, items, even: true, boxes: () => generateBoxes({ count: items, maxSide }) };
}

export function uniformPoints(items: number): Dataset {
  return { name: 'uniform points', items, even: true, boxes: () => boxesAround(generatePoints({ count: items })) };
}

/** Points uniform in longitude and latitude. */
export function globePoints(items: number): Dataset {
  const degrees = (unit: number, i: number) => (unit - 0.5) * (i % 2 === 0 ? 360 : 180);
  const boxes = () => boxesAround(generatePoints({ count: items, extent: 1 }).map(degrees));
  return { name: 'uniform globe', items, even: true, boxes };
}

/** At most `limit` of `total` boxes, taken at equal steps so that they keep the shape of the whole. */
function sampled(name: string, total: number, limit: number, all: () => Float64Array): Dataset {
  const items = Math.min(total, limit);
  const boxes = () => {
    const source = all();
    const pick = (i: number) => BOX * Math.floor((Math.floor(i / BOX) * total) / items) + (i % BOX);
    return new Float64Array(BOX * items).map((_, i) => source[pick(i)]);
  };
  return { name, items, even: false, boxes };
}

export const realPlaces = ({ places, size }: Settings): Dataset =>
  sampled('places', places.length / 2, size, () => boxesAround(places));

export const realSegments = ({ segments, size }: Settings): Dataset =>
  sampled('county segments', segments.length / BOX, size, () => segments);

/** The first pieces of the world's coasts and borders, so that each touches the one before it. */
export function firstSegments(limit: number, name = 'segments'): Dataset {
  const items = Math.min(limit, WORLD_SEGMENT_COUNT);
  return { name, items, even: false, boxes: () => loadWorldSegments(items) };
}

export const worldSegments = ({ size }: Settings): Dataset => firstSegments(size, 'world segments');

/** Such as `10k places`. It has no comma, since `--on` takes a list. */
export const countedName = (count: number, name: string): string =>
  `${count % 1000 === 0 || count >= 10_000 ? `${Math.round(count / 1000)}k` : count} ${name}`;

export const userFile = ({ name, boxes }: NonNullable<Settings['file']>, size: number): Dataset =>
  sampled(name, boxes.length / BOX, size, () => boxes);

export const holdsOnlyPoints = (boxes: Float64Array): boolean =>
  boxes.every((value, i) => i % BOX >= 2 || value === boxes[i + 2]);

/** The centres of a data set's boxes. */
export const asPoints = (data: Dataset): Dataset => ({ ...data, boxes: () => boxesAround(centersOf(data.boxes())) });
