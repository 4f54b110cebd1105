import type { ClientKind } from '../clients/client.js';
import { hbTreeClient, QUOIN_CLIENTS, zrTreeClient } from '../clients/quoin.js';
import { dropInClient, rbushClient } from '../clients/rbush.js';
import { pagesOf, play, workOf } from '../cliffs/play.js';
import { ANY_TIME, MILLISECONDS_3D, SHAPES, type Shape, UNITS_3D } from '../cliffs/shapes.js';
import type { Meter } from '../harness/meter.js';
import { FULL_SIZE } from '../harness/settings.js';
import { joinPlans, type Plan, raceOf, type Suite, type Target } from '../harness/suite.js';
import { countedName } from '../inputs/data.js';

const SMALLER = { atFullSize: 4000, least: 10 };
const GROWTH = 10;

/** No operation may cost over this many times rbush's, unless it is within the floor, in microseconds. */
const TIME = { within: 3, floor: 1 };
/** Ten times the entries may take this many times the page reads, unless they are within the floor. */
const PAGES = { within: 2, floor: 10 };

/** Queries are many here, and a cliff is far larger than the noise, so each gets this share of the timing period. */
const PERIOD_SHARE = 0.04;
/** Writes at the smaller size are too short to be timed once, and the first run also warms up. */
const SMALLER_RUNS = 3;

function indexesFor({ holds, dimensions }: Shape): ClientKind[] {
  if (dimensions !== undefined) return [zrTreeClient, hbTreeClient];
  return holds === 'boxes' ? [zrTreeClient] : QUOIN_CLIENTS;
}

const smallerCount = ({ scale = 1 }: Shape, size: number): number =>
  Math.max(SMALLER.least, Math.round((scale * SMALLER.atFullSize * size) / FULL_SIZE));

function targetsFor(shape: Shape, small: number): Target[] {
  const counts = [small, GROWTH * small];
  const [smaller, larger] = counts.map((count) => countedName(count, shape.name));
  const indexes = indexesFor(shape).map(({ name }) => name);
  const timed = shape.dimensions === undefined ? [...indexes, dropInClient.name] : [];
  const against = { contender: rbushClient.name };
  const targets = workOf(shape).flatMap(({ work, steady }): Target[] => [
    ...timed.flatMap((contender) => [smaller, larger].map((data) => ({ data, contender, work, against, ...TIME }))),
    ...(steady ? indexes : []).map((contender) => {
      return { data: larger, contender, work: pagesOf(work), against: { data: smaller }, ...PAGES };
    }),
  ]);
  if (shape !== MILLISECONDS_3D) return targets;
  const besideUnits = counts.flatMap((count) => {
    const [data, control] = [shape, UNITS_3D].map(({ name }) => countedName(count, name));
    return indexes.map((contender) => ({
      data,
      contender,
      work: pagesOf(ANY_TIME),
      against: { data: control },
      ...PAGES,
    }));
  });
  return [...targets, ...besideUnits];
}

function planFor(shape: Shape, size: number): Plan {
  const small = smallerCount(shape, size);
  const kinds = [...indexesFor(shape), ...(shape.dimensions === undefined ? [dropInClient, rbushClient] : [])];
  const race = (items: number) =>
    raceOf({ name: countedName(items, shape.name), items }, kinds, (runners) => {
      const using = (make: (meter: Meter) => Meter) =>
        runners.map(([kind, meter]): [ClientKind, Meter] => [kind, make(meter)]);
      const { tiny } = runners[0][1];
      const [warming, timing] = [
        using((meter) => meter.forWarmUp(PERIOD_SHARE)),
        using((meter) => meter.brief(PERIOD_SHARE)),
      ];
      if (!tiny && items > small) play(shape, small, warming);
      for (let run = items === small && !tiny ? SMALLER_RUNS : 1; run > 0; run--) play(shape, items, timing);
    });
  return { races: [race(small), race(GROWTH * small)], targets: targetsFor(shape, small) };
}

export const suite: Suite = {
  title: 'Cliffs',
  notes: [
    'Seeded shapes of data on which an index can lose its way. Each is loaded and queried; then set entry by entry, changed as its name says, and queried again; then some entries move, and some are deleted. A search has about 20 hits, unless it is of a pile, and nearest asks for 5.',
    `No operation may take over ${TIME.within} times as long as in rbush, or ${TIME.floor} µs if that is more. Where the answer stays the same, ${GROWTH} times the entries may take ${PAGES.within} times the page reads, or ${PAGES.floor} if that is more. rbush has only two dimensions, so in three the page reads are compared with those of the same data in other units.`,
  ],
  missesOnly: true,
  plan: ({ size }) => joinPlans(SHAPES.map((shape) => planFor(shape, size))),
  charts: () => [],
};
