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
