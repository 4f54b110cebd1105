import type { Collection } from '../engine/collection.js';
import { Access } from '../engine/engine.js';
import type { Shape } from './structure.js';
import type { IndexStats } from './types.js';

/** Runs `work` with the store to itself, and leaves its page accesses uncounted. */
export function inspect<R>(index: Collection, work: () => R): R {
  const { accesses } = index.segment;
  const { reads, writes } = accesses;
  try {
    index.strings?.writeOut();
    return index.run(Access.Read, () => index.engine.isolated(work));
  } finally {
    accesses.reads = reads;
    accesses.writes = writes;
  }
}

/** The `stats()` of an index, given how to find the shape of its tree. */
export function pageStats<S extends Shape>(index: Collection, shape: () => S): IndexStats & S {
  const { segment, directory } = index;
  const { reads: pageReads, writes: pageWrites } = segment.accesses;
  return inspect(index, () => {
    const pages = segment.pages().length + 1;
    return { size: directory.size, pages, bytes: pages * segment.pageSize, pageReads, pageWrites, ...shape() };
  });
}
