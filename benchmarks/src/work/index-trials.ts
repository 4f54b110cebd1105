import type { Contender, Subject } from '../contenders/contender.js';
import type { Meter } from '../harness/meter.js';
import type { Trial } from '../harness/suite.js';
import { type Dataset, type Entries, entriesOf, sliceEntries } from '../inputs/data.js';
import type { Work } from './queries.js';

/** Enough entries for the compiler to optimise a build before the timed one. */
const WARM_UP_ENTRIES = 20_000;

export async function measureAll(meter: Meter, subject: Subject, entries: Entries, work: Work[]): Promise<void> {
  for (const kind of work) if (meter.wants(kind.name)) await kind.measure(meter, subject, entries);
}

/** A trial that gets the data set's entries. */
export function trialOn(
  dataset: Dataset,
  contender: string,
  run: (meter: Meter, entries: Entries) => Promise<void>,
): Trial {
  return { data: dataset.name, items: dataset.items, contender, run: (meter) => run(meter, entriesOf(dataset)) };
}

/** A trial for each contender: it builds once, then does the work in order. Writes come last, as they change the answers. */
export function indexTrials(dataset: Dataset, contenders: Contender[], work: Work[]): Trial[] {
  return contenders.map(({ name, unavailable, prepare }) => ({
    unavailable,
    ...trialOn(dataset, name, async (meter, entries) => {
      const subject = await meter.build({
        work: 'build',
        each: 'entry',
        count: dataset.items,
        warmUpCount: meter.effort(WARM_UP_ENTRIES),
        prepare: (count) => prepare(sliceEntries(entries, 0, count)),
        nativeBytes: (built) => built.nativeBytes?.() ?? 0,
      });
      for (const [figure, { value, unit }] of Object.entries(subject.figures?.() ?? {}))
        meter.record(figure, value, unit);
      await measureAll(meter, subject, entries, work);
    }),
  }));
}
