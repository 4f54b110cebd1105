import { createRandom, randomInteger } from '@quoin/datasets';
import { Digest } from '../harness/digest.js';
import type { Meter } from '../harness/meter.js';
import type { Archive } from './archives.js';
import { CITY, type Feed, PERIOD, START } from './feed.js';

export const INGEST = 'fix in a commit of 1,000';
export const DISK = 'disk';
const HOUR = 3_600_000;
/** A district's side, as a share of the city's. */
const DISTRICT = 0.1;
/** Long enough for every track to close two chunks, and for several checkpoints. */
const TIMED_ROUNDS = 78;
const PASSES = 8;

interface Question {
  vehicle: number;
  district: number[];
  /** The start of an hour, and any moment. */
  from: number;
  time: number;
}

interface Query {
  name: string;
  /** How many a pass asks. */
  count: number;
  ask(archive: Archive, question: Question): unknown[];
}

export const QUERIES: Query[] = [
  {
    name: 'an hour of one track',
    count: 4000,
    ask: (archive, { vehicle, from }) => archive.track(vehicle, from, from + HOUR),
  },
  { name: 'searchAt, a district', count: 1000, ask: (archive, { district, time }) => archive.searchAt(district, time) },
  {
    name: 'searchDuring, a district for an hour',
    count: 40,
    ask: (archive, { district, from }) => archive.searchDuring(district, from, from + HOUR),
  },
];

export const pageReadsOf = ({ name }: Query): string => `${name}: page reads`;

/** Brings the archive to so many rounds. The last ones are committed batch by batch, and timed as a whole. */
export async function measureIngest(meter: Meter, archive: Archive, feed: Feed, rounds: number): Promise<void> {
  const timed = Math.min(TIMED_ROUNDS, rounds >> 1);
  await archive.fill(feed.take(rounds - timed - 1));
  for (const batch of feed.take(1)) await archive.commit(batch);
  const batches = [...feed.take(timed)];
  await meter.rounds(INGEST, 1, timed * feed.vehicles, async () => {
    for (const batch of batches) await archive.commit(batch);
  });
}

function questionsOf({ vehicles, rounds }: Feed, count: number): Question[] {
  const random = createRandom(7);
  return Array.from({ length: count }, () => {
    const low = [0, 1].map(() => (1 - DISTRICT) * random());
    const corners = [...low, ...low.map((share) => share + DISTRICT)];
    return {
      vehicle: randomInteger(random, vehicles),
      district: corners.map((share, i) => CITY[i % 2] + share * (CITY[2 + (i % 2)] - CITY[i % 2])),
      from: START + randomInteger(random, Math.max(1, rounds * PERIOD - HOUR)),
      time: START + randomInteger(random, rounds * PERIOD),
    };
  });
}

/** No question is timed twice, so the cache holds only what it would by chance. */
export async function measureQueries(meter: Meter, archive: Archive, feed: Feed): Promise<void> {
  for (const query of QUERIES) {
    if (!meter.wants(query.name)) continue;
    const count = meter.effort(query.count);
    const questions = questionsOf(feed, PASSES * count);
    const before = archive.pageReads?.();
    await meter.rounds(query.name, PASSES, count, (pass) => {
      for (let i = pass * count; i < (pass + 1) * count; i++) query.ask(archive, questions[i]);
    });
    if (before !== undefined)
      meter.record(pageReadsOf(query), ((archive.pageReads?.() as number) - before) / questions.length, 'pages');
    const digest = new Digest();
    for (const [i, question] of questions.slice(0, count).entries()) {
      const numbers = query
        .ask(archive, question)
        .flatMap((item) => (typeof item === 'number' ? item : Object.values(item as object).flat()));
      for (const value of numbers) digest.add(i, value);
    }
    meter.answer(query.name, digest);
  }
}
