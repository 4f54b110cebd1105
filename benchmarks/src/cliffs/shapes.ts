import { type Random, randomInteger, randomOrder } from '@quoin/datasets';

type Box = number[];

/** Queries of one kind. Unless `steady` is false, a larger data set gives no reason to read more than a few more pages. */
export type Query = {
  work: string;
  steady?: boolean;
  /** It can be steady only through the order in which entries are set, which a load does not have. */
  needsOrder?: boolean;
} & (
  | { search: (random: Random) => Box }
  | { collides: (random: Random) => Box }
  | { nearest: (random: Random) => number[] }
);

export type Write = { work: string; steady?: boolean } & ({ ids: number[]; boxes: Box[] } | { delete: number[] });

/** A history of writes and queries. Its first entries have the ids from 0 on, in order of arrival. */
export interface Story {
  start: Box[];
  /** What happens between filling the index and querying it. */
  writes?: Write[];
  queries: Query[];
}

/** A kind of data that has made some index far slower than it usually is. */
export interface Shape {
  name: string;
  holds: 'points' | 'boxes';
  /** Default: 2. */
  dimensions?: number;
  /** Its share of the usual number of entries, if it has many writes for each. Default: 1. */
  scale?: number;
  tell(count: number, random: Random): Story;
}

const HITS = 20;
const FRAMES = 12;
const GATHERED_FRAMES = 2;
/** How much of its way to the target a member of a swarm goes in a frame. */
const PULL = 0.45;
const BUSY = { objects: 10, updates: 9, yard: 0.005 };
const PILED_SHARE = 0.3;
const SURVIVORS = 100;
const TIME = { origin: 1.7e12, span: 30 * 86_400_000 };

const times = <T>(length: number, make: (i: number) => T): T[] => Array.from({ length }, (_, i) => make(i));
const square = (x: number, y: number, side = 0): Box => [x, y, x + side, y + side];
const scatter = (count: number, random: Random, side = 0): Box[] =>
  times(count, () => square(random(), random(), side));

/** Each kind of query, on `count` entries that are spread over a square from `low`, of side `width`. */
function evenQueries(count: number, low = 0, width = 1): Query[] {
  const side = width * Math.sqrt(Math.min(1, HITS / count));
  const window = (random: Random) => square(low + (width - side) * random(), low + (width - side) * random(), side);
  return [
    { work: 'search', search: window },
    { work: 'collides', collides: window },
    { work: 'nearest', nearest: (random) => [low + width * random(), low + width * random()] },
  ];
}

/** Queries at a point that few entries reach. */
const pointQueries = (point: (random: Random) => [number, number]): Query[] => [
  { work: 'search', search: (random) => square(...point(random)) },
  { work: 'collides', collides: (random) => square(...point(random)) },
  { work: 'nearest', nearest: point },
];

/** Everything chases the centre. Boxes end up on top of each other, and points in a tiny square. */
function swarm(count: number, random: Random, side: number): Story {
  const start = scatter(count, random, side);
  const widthAt = (frame: number) => (1 - PULL) ** frame;
  const moves = (work: string, first: number, frames: number): Write => ({
    work,
    ids: times(frames * count, (i) => i % count),
    boxes: times(frames * count, (i) => {
      const [[x, y], width] = [start[i % count], widthAt(first + Math.floor(i / count))];
      return square(0.5 + (x - 0.5) * width, 0.5 + (y - 0.5) * width, side);
    }),
  });
  const gathering = FRAMES - GATHERED_FRAMES;
  const [width, low] = [widthAt(FRAMES), 0.5 - widthAt(FRAMES) / 2];
  const rim = (next: Random): [number, number] => [low + (width * HITS * next()) / count, 0.5 + side / 2];
  return {
    start,
    writes: [moves('move, gathering', 1, gathering), moves('move, gathered', gathering + 1, GATHERED_FRAMES)],
    // A thin slice of evenly spread entries meets about the root of the number of pages, in any tree.
    queries:
      side === 0 ? evenQueries(count, low, width) : pointQueries(rim).map((query) => ({ ...query, steady: false })),
  };
}

function pile(count: number, random: Random, side: number): Story {
  const heap = square(0.5, 0.5, side);
  const beside = (next: Random) => square(0.5 - 1e-9, 0.5 - 1e-9 * next(), 1e-10);
  return {
    start: scatter(count, random, side).map((box) => (random() < PILED_SHARE ? heap : box)),
    queries: [
      ...evenQueries(count, 0, 0.45),
      { work: 'search beside the pile', search: beside },
      { work: 'search of the pile', search: () => heap, steady: false },
      { work: 'collides with the pile', collides: () => heap },
      // Ties go to the least id, so each entry of the pile is a candidate.
      { work: 'nearest at the pile', nearest: () => [0.5, 0.5], steady: false },
    ],
  };
}

const slice = (count: number, axis: number) => (random: Random) => {
  const from = random();
  return axis === 0 ? [from, 0, from + HITS / count, 1] : [0, from, 1, from + HITS / count];
};

/** The last axis of a box from 0 to 1, as milliseconds since 1970. */
const inMilliseconds = (box: Box): Box =>
  box.map((value, i) => ((i + 1) % (box.length / 2) === 0 ? TIME.origin + TIME.span * value : value));

function timeAxis(count: number, random: Random): Story {
  const side = Math.sqrt(Math.min(1, HITS / count));
  const window = (next: Random) => inMilliseconds(square(next(), next(), side));
  return {
    start: scatter(count, random).map(inMilliseconds),
    queries: [
      { work: 'search', search: window },
      { work: 'collides', collides: window },
      { work: 'search of a place at any time', search: (next) => inMilliseconds(slice(count, 0)(next)), steady: false },
      { work: 'search of a moment', search: (next) => inMilliseconds(slice(count, 1)(next)), steady: false },
      { work: 'nearest', nearest: (next) => window(next).slice(0, 2), steady: false },
    ],
  };
}

export const ANY_TIME = 'search of a place at any time';

function placeAndTime(count: number, random: Random, convert: (box: Box) => Box): Story {
  const side = Math.sqrt(Math.min(1, HITS / count));
  const event = () => {
    const point = times(3, random);
    return convert([...point, ...point]);
  };
  const anyTime = (next: Random) => {
    const [x, y] = [next(), next()];
    return [x, y, -Infinity, x + side, y + side, Infinity];
  };
  return { start: times(count, event), queries: [{ work: ANY_TIME, search: anyTime, steady: false }] };
}

const inOrder = (axis: number): Shape => ({
  name: `points in order of ${'xy'[axis]}`,
  holds: 'points',
  tell: (count, random) => ({
    start: times(count, (i) => (axis === 0 ? square(i / count, random()) : square(random(), i / count))),
    // A tree can be cut for such slices or for squares, so page reads cannot be steady for both.
    queries: [
      { work: 'search of a slice', search: slice(count, axis), needsOrder: true },
      ...evenQueries(count).map((query) => ({ ...query, steady: false })),
    ],
  }),
});

const IN_ORDER_OF_TIME: Shape = {
  name: 'points in order of time',
  holds: 'points',
  tell: (count, random) => ({
    start: times(count, (i) => inMilliseconds(square(random(), i / count))),
    queries: [{ work: 'search of a slice', search: (next) => inMilliseconds(slice(count, 1)(next)), needsOrder: true }],
  }),
};

function busyYard(count: number, random: Random): Story {
  const inYard = (next: Random) => square(0.5 + BUSY.yard * next(), 0.5 + BUSY.yard * next());
  const updates = BUSY.updates * count;
  const ids = times(updates, (i) => i % BUSY.objects);
  return {
    start: scatter(count, random),
    writes: [{ work: 'move in the yard', ids, boxes: ids.map(() => inYard(random)) }],
    queries: [
      ...evenQueries(count),
      { work: 'search of the yard', search: () => square(0.5, 0.5, BUSY.yard) },
      { work: 'nearest in the yard', nearest: (next) => inYard(next).slice(0, 2) },
    ],
  };
}

function massDelete(count: number, random: Random, sweeping: boolean): Story {
  const start = scatter(count, random);
  const left = Math.min(SURVIVORS, count >> 1);
  const doomed = Array.from(randomOrder(random, count)).slice(left);
  if (sweeping) doomed.sort((a, b) => start[a][0] - start[b][0]);
  return { start, writes: [{ work: 'mass delete', delete: doomed }], queries: evenQueries(left) };
}

export const MILLISECONDS_3D: Shape = {
  name: 'events in 3-D timed in milliseconds',
  holds: 'points',
  dimensions: 3,
  tell: (count, random) => placeAndTime(count, random, inMilliseconds),
};

/** The same events with all axes alike, to compare page reads with. */
export const UNITS_3D: Shape = {
  ...MILLISECONDS_3D,
  name: 'events in 3-D timed from 0 to 1',
  tell: (count, random) => placeAndTime(count, random, (box) => box),
};

export const SHAPES: Shape[] = [
  { name: 'swarming points', holds: 'points', scale: 0.2, tell: (count, random) => swarm(count, random, 0) },
  {
    name: 'swarming boxes',
    holds: 'boxes',
    scale: 0.2,
    tell: (count, random) => swarm(count, random, 0.4 / Math.sqrt(count)),
  },
  {
    name: 'nested boxes',
    holds: 'boxes',
    tell: (count) => ({
      start: times(count, (i) => [-i, -i, i, i]),
      queries: pointQueries((random) => [count - HITS * random(), 0]),
    }),
  },
  {
    name: 'open-ended boxes',
    holds: 'boxes',
    tell: (count) => ({
      start: times(count, (i) => [i, 0, 1e15, 1]),
      queries: pointQueries((random) => [HITS * random(), 0.5]),
    }),
  },
  { name: 'points with a pile', holds: 'points', tell: (count, random) => pile(count, random, 0) },
  { name: 'boxes with a pile', holds: 'boxes', tell: (count, random) => pile(count, random, 0.5 / Math.sqrt(count)) },
  { name: 'points with a time axis', holds: 'points', tell: timeAxis },
  MILLISECONDS_3D,
  UNITS_3D,
  inOrder(0),
  inOrder(1),
  IN_ORDER_OF_TIME,
  { name: 'parked points with a busy yard', holds: 'points', scale: 0.4, tell: busyYard },
  { name: 'points deleted at random', holds: 'points', tell: (count, random) => massDelete(count, random, false) },
  { name: 'points deleted in a sweep', holds: 'points', tell: (count, random) => massDelete(count, random, true) },
  {
    name: 'points under a huge window',
    holds: 'points',
    tell: (count, random) => ({
      start: scatter(count, random),
      queries: [
        { work: 'collides', collides: (next) => square(0.01 * next(), 0.01 * next(), 0.98) },
        { work: 'collides with all', collides: () => [-Infinity, -Infinity, Infinity, Infinity] },
        { work: 'collides with none', collides: (next) => [1.5 + next(), -1e9, 1e9, 1e9] },
      ],
    }),
  },
];

/** Writes that every story ends with: some entries take the places of others, and some are deleted. */
export function closingWrites(live: number[], boxes: Box[], count: number, random: Random): Write[] {
  const some = () => Array.from(randomOrder(random, live.length).subarray(0, count), (place) => live[place]);
  const ids = some();
  return [
    { work: 'move', ids, boxes: ids.map(() => boxes[live[randomInteger(random, live.length)]]) },
    { work: 'delete', delete: some() },
  ];
}
