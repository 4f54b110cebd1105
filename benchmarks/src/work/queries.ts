import { meets } from '@quoin/core/kit';
import { centersOf, generateWindows } from '@quoin/datasets';
import { distance as greatCircle } from 'geokdbush';
import type { Subject } from '../contenders/contender.js';
import { Digest } from '../harness/digest.js';
import type { Meter } from '../harness/meter.js';
import { BOX, type Entries } from '../inputs/data.js';

/** One kind of work, measured on any subject that can do it. */
export interface Work {
  name: string;
  measure(meter: Meter, subject: Subject, entries: Entries): Promise<void>;
}

const NEIGHBORS = 10;

export function windowsOn({ bounds, even, points }: Entries, count: number, share: number): Float64Array {
  return generateWindows({ count, share, bounds, around: even ? undefined : points });
}

const idOf = (subject: Subject, hit: unknown) => subject.idOf?.(hit) ?? (hit as number);

/** The digest of a subject's answers to flat windows. `exact` is needed for an approximate subject alone. */
export function digestWindows(subject: Subject, windows: Float64Array, exact?: Float64Array, firstQuery = 0): Digest {
  const digest = new Digest();
  for (let at = 0; at < windows.length; at += BOX) {
    for (const hit of subject.search(windows, at)) {
      const id = idOf(subject, hit);
      if (subject.approximate && exact && !meets(2, exact, BOX * id, windows, at)) continue;
      digest.add(firstQuery + at / BOX, id);
    }
  }
  return digest;
}

/** Runs `act`, and records its page accesses where the subject counts them. */
export async function countingPages(meter: Meter, subject: Subject, work: string, count: number, act: () => unknown) {
  const before = subject.pageAccesses?.() ?? 0;
  await act();
  if (subject.pageAccesses) meter.record(work, (subject.pageAccesses() - before) / count, 'page accesses');
}

/** Asks `count` queries and returns how many hits they gave, so that no result goes unused. */
export function askAll(count: number, ask: (query: number) => unknown[]): number {
  let hits = 0;
  for (let query = 0; query < count; query++) hits += ask(query).length;
  return hits;
}

async function timeQueries(
  meter: Meter,
  subject: Subject,
  work: string,
  count: number,
  ask: (query: number) => unknown[],
) {
  await meter.repeat(work, count, () => askAll(count, ask));
  await countingPages(meter, subject, work, count, () => subject.pageAccesses && askAll(count, ask));
}

function digestQueries(
  subject: Subject,
  count: number,
  ask: (query: number) => unknown[],
  read = (_: number, id: number) => id,
) {
  const digest = new Digest();
  for (let query = 0; query < count; query++)
    for (const hit of ask(query)) digest.add(query, read(query, idOf(subject, hit)));
  return digest;
}

/** `queries` is the length of a pass: enough to touch more of a large index than the processor's caches hold. */
export function windowQuery(name: string, share: number, queries: number): Work {
  return {
    name,
    async measure(meter, subject, entries) {
      const count = meter.effort(queries);
      const windows = windowsOn(entries, count, share);
      meter.answer(name, digestWindows(subject, windows, entries.boxes));
      await timeQueries(meter, subject, name, count, (query) => subject.search(windows, BOX * query));
    },
  };
}

export const pointQuery = windowQuery('point query', 0, 12_000);
export const smallWindow = windowQuery('0.01% window', 0.0001, 2500);
export const largeWindow = windowQuery('1% window', 0.01, 120);

/** `within`, on circles of 0.01% of the space. */
export const smallCircle: Work = {
  name: '0.01% circle',
  async measure(meter, subject, entries) {
    const { within } = subject;
    if (!within) return;
    const [west, south, east, north] = entries.bounds;
    const radius = Math.sqrt((0.0001 * (east - west) * (north - south)) / Math.PI);
    const count = meter.effort(2500);
    const centers = centersOf(windowsOn(entries, count, 0));
    const ask = (query: number) => within(centers, 2 * query, radius);
    meter.answer(this.name, digestQueries(subject, count, ask));
    await timeQueries(meter, subject, this.name, count, ask);
  },
};

type Distance = (x: number, y: number, boxes: Float64Array, at: number) => number;

/** Indexes break ties differently, so the digest is of the distances, as computed here and rounded past their last bits. */
function nearestQuery(name: string, distance: Distance): Work {
  return {
    name,
    async measure(meter, subject, entries) {
      const { nearest } = subject;
      if (!nearest) return;
      const count = meter.effort(2500);
      const from = centersOf(windowsOn(entries, count, 0));
      const ask = (query: number) => nearest(from, 2 * query, NEIGHBORS);
      const distanceOf = (query: number, id: number) =>
        Math.fround(distance(from[2 * query], from[2 * query + 1], entries.boxes, BOX * id));
      meter.answer(name, digestQueries(subject, count, ask, distanceOf));
      await timeQueries(meter, subject, name, count, ask);
    },
  };
}

export const tenNearest = nearestQuery('10 nearest', (x, y, boxes, at) =>
  Math.hypot(Math.max(boxes[at] - x, 0, x - boxes[at + 2]), Math.max(boxes[at + 1] - y, 0, y - boxes[at + 3])),
);

export const tenNearestOnGlobe = nearestQuery('10 nearest, geographic', (x, y, boxes, at) =>
  greatCircle(x, y, boxes[at], boxes[at + 1]),
);
