import { join } from 'node:path';
import { SQLITE_UNAVAILABLE } from '../contenders/sqlite.js';
import type { Meter } from '../harness/meter.js';
import type { Suite, Trial } from '../harness/suite.js';
import { targetsOf } from '../harness/targets.js';
import { type Archive, sqliteArchive, trackerArchive } from '../history/archives.js';
import { Feed, PERIOD } from '../history/feed.js';
import { DISK, INGEST, measureIngest, measureQueries, pageReadsOf, QUERIES } from '../history/work.js';

const FIXES_FOR_AN_ENTRY = 20;
const MOST_VEHICLES = 10_000;
/** A smaller run shortens the tracks to this, and then has fewer vehicles. */
const FEWEST_ROUNDS = 400;
const [OURS, OFF, SQLITE] = ['Tracker', 'Tracker, history off', 'SQLite'];
const GROWTH = 'largest files in the 5th and 6th retention over those in the 3rd and 4th';

async function measureAll(meter: Meter, archive: Archive, feed: Feed, rounds: number): Promise<void> {
  await measureIngest(meter, archive, feed, rounds);
  meter.record(DISK, archive.bytes() / rounds / feed.vehicles, 'bytes per fix');
  await measureQueries(meter, archive, feed);
}

/** Goes on for six times as long as fixes are retained. */
async function measureGrowth(meter: Meter, archive: Archive, feed: Feed, retained: number): Promise<void> {
  const largest = [0, 0, 0];
  for (let round = 0; round < 6 * retained; round++) {
    await archive.fill(feed.take(1));
    const third = Math.floor(round / retained / 2);
    largest[third] = Math.max(largest[third], archive.bytes());
  }
  meter.record(GROWTH, largest[2] / largest[1], 'times');
}

export const suite: Suite = {
  title: 'Track history',
  notes: [
    'Vehicles in a city of 20 km by 20 km report every 30 s, with coordinates that use all their digits. A district is 2 km by 2 km. The tracker is in a file store with the default cache of 64 MB; its disk includes the log.',
    'SQLite has the same cache, WAL and synchronous=FULL, a table clustered by (id, time) and a 3-D R*Tree. It answers searchAt by looking back 30 s, which is right only because no vehicle here is ever silent. All but the last 78 fixes of each vehicle are stored with no timing and no commits.',
  ],
  plan({ size, scratch }) {
    const vehicles = Math.min(MOST_VEHICLES, Math.ceil((FIXES_FOR_AN_ENTRY * size) / FEWEST_ROUNDS));
    const rounds = Math.ceil((FIXES_FOR_AN_ENTRY * size) / vehicles);
    const tenth = Math.ceil(rounds / 10);
    const [all, early, endless] = ['fleet', 'fleet, a tenth of the history', 'fleet, a tenth retained'];
    const trial = (
      [data, contender]: string[],
      length: number,
      open: (path: string) => Archive | Promise<Archive>,
      measure = measureAll,
    ): Trial => ({
      data,
      contender,
      items: vehicles * length,
      async run(meter) {
        const archive = await open(join(scratch, `${data}, ${contender}`));
        await measure(meter, archive, new Feed(vehicles), length);
        await archive.close();
      },
    });
    const keeping = (path: string) => trackerArchive(path, true);
    const ours = targetsOf(all, OURS);
    return {
      trials: [
        trial([all, OURS], rounds, keeping),
        // With no history the earlier rounds leave nothing behind, so a few do.
        trial(
          [all, OFF],
          rounds,
          (path) => trackerArchive(path, false),
          (meter, archive, feed) => measureIngest(meter, archive, feed, Math.min(rounds, FEWEST_ROUNDS)),
        ),
        { ...trial([all, SQLITE], rounds, sqliteArchive), unavailable: SQLITE_UNAVAILABLE },
        trial([early, OURS], tenth, keeping),
        trial([endless, OURS], tenth, (path) => trackerArchive(path, { retain: tenth * PERIOD }), measureGrowth),
      ],
      targets: [
        ours.faster(INGEST, 10, SQLITE),
        ours.within(INGEST, 2, OFF),
        ours.atMost(DISK, 40),
        ...QUERIES.flatMap((query) => [
          ours.faster(query, 3, SQLITE),
          { data: all, contender: OURS, work: pageReadsOf(query), against: { data: early }, within: 2 },
        ]),
        targetsOf(endless, OURS).atMost(GROWTH, 1.05),
      ],
    };
  },
};
