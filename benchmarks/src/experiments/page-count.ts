import type { Store } from '@quoin/core';
import { type Collection, catalogueOf } from '@quoin/core/composite';

export interface Accesses {
  reads: number;
  writes: number;
}

/** The logical page accesses of everything in a store so far. Unlike `stats()`, it walks no tree. */
export function accessesOf(store: Store): Accesses {
  const total = { reads: 0, writes: 0 };
  for (const collection of catalogueOf(store).engine.collections.values()) {
    const { accesses } = (collection as Collection).segment;
    total.reads += accesses.reads;
    total.writes += accesses.writes;
  }
  return total;
}

export function pagesOf(store: Store): number {
  const { reads, writes } = accessesOf(store);
  return reads + writes;
}

/** The page accesses of some work. */
export function countPages(store: Store, work: () => unknown): number {
  const before = pagesOf(store);
  work();
  return pagesOf(store) - before;
}

/** Has some methods of an object, by default all, leave the count of page accesses as they found it. */
export function leaveUncounted(accesses: Accesses, object: object, names?: string[]): void {
  const methods = object as Record<string, (...args: unknown[]) => unknown>;
  const members = Object.entries(Object.getOwnPropertyDescriptors(Object.getPrototypeOf(object)));
  const all = members.filter(([name, { value }]) => typeof value === 'function' && name !== 'constructor');
  for (const name of names ?? all.map(([name]) => name)) {
    const method = methods[name].bind(object);
    methods[name] = (...args) => {
      const { reads, writes } = accesses;
      try {
        return method(...args);
      } finally {
        accesses.reads = reads;
        accesses.writes = writes;
      }
    };
  }
}

export const PAPERS_COUNT_NOTE =
  'Dai keeps tables by id in memory, and finds what to lock during the descent that does the work. So only the pages ' +
  'of trees count, and only once for an operation that locks. Quoin keeps its tables in pages too, and makes a ' +
  'separate descent to lock; where a name says “all pages”, those are counted as well.';

/** Has a store's Quoin indexes count their page accesses as the baselines do: see `PAPERS_COUNT_NOTE`. */
export function countAsThePapersDo(store: Store): void {
  for (const collection of catalogueOf(store).engine.collections.values()) {
    const { segment, directory, contents } = collection as Collection;
    // A Dime has a record for each object besides its directory.
    const { records } = contents as { records?: object };
    for (const table of records ? [directory, records] : [directory]) leaveUncounted(segment.accesses, table);
    leaveUncounted(
      segment.accesses,
      contents,
      ['get', 'granules'].filter((name) => name in contents),
    );
  }
}
