import type { IndexStats } from '@quoin/core';
import { inspect, type Value } from '@quoin/core/composite';
import { corruptPage, show } from '@quoin/core/kit';
import { type HistoryStats, statisticsOf } from '../inspect/statistics.js';
import { visitVersions } from '../query/versions.js';
import type { Versioned } from './versioned.js';

export const sameValue = (a: Value | undefined, b: Value | undefined): boolean =>
  typeof a !== 'object' ? a === b : a.every((side, i) => Object.is(side, b?.[i]));

/** The live versions must be the present entries, unless an open transaction is ahead of them. */
function checkAgreement(present: Versioned): void {
  const { history, directory, entry } = present;
  const { contents } = history;
  const time = present.clock.contents.lastCommit;
  let live = 0;
  visitVersions(contents.trees[0], time, (_key, start, end) => {
    if (start > time || end !== Infinity) throw corruptPage(entry.metaPage, 'has a version from after the last commit');
    live++;
  });
  if (present.engine.locks?.needed) return;
  if (live !== directory.size)
    throw corruptPage(entry.metaPage, `has ${directory.size} entries and ${live} live versions`);
  directory.forEach((key) => {
    const id = present.idOf(key);
    const version = contents.valueAt(history.keyOf(id), time);
    if (sameValue(present.contents.get(key) as Value, version)) return;
    throw corruptPage(entry.metaPage, `has an entry for id ${show(id)} that is not its live version`);
  });
}

export function checkVersioned(present: Versioned): void {
  inspect(present, () =>
    inspect(present.history, () => {
      present.check();
      present.history.check();
      checkAgreement(present);
    }),
  );
}

/** Adds the pages and page accesses of the history to those of the present. */
export function withHistory<S extends Omit<IndexStats, 'height' | 'fill'>>(
  { history }: Versioned,
  present: S,
): S & { history: HistoryStats } {
  const { segment, contents } = history;
  const { reads, writes } = segment.accesses;
  return inspect(history, () => {
    const pages = present.pages + segment.pages().length + 1;
    return {
      ...present,
      pages,
      bytes: pages * segment.pageSize,
      pageReads: present.pageReads + reads,
      pageWrites: present.pageWrites + writes,
      history: statisticsOf(contents.trees),
    };
  });
}
