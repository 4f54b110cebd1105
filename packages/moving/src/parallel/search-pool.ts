import { availableParallelism } from 'node:os';
import type { Box, Store } from '@quoin/core';
import { QuoinError } from '@quoin/core';
import {
  type Collection,
  Facade,
  readOptions,
  readWindow,
  type Summary,
  seeThroughProxies,
} from '@quoin/core/composite';
import { integerOption, invalid, show } from '@quoin/core/kit';
import type { DisposableIndex } from '../fixes/disposable.js';
import { dimeKind } from '../fixes/kinds.js';
import { MAX_PHASES } from '../fixes/state.js';
import type { Answer } from './messages.js';
import { openExisting } from './open-existing.js';
import { Searcher } from './searcher.js';

/** Node before 20.4 lacks the symbol. This is the one that it later adopts. */
const ASYNC_DISPOSE: typeof Symbol.asyncDispose = Symbol.asyncDispose ?? Symbol.for('nodejs.asyncDispose');

export interface SearchPoolOptions {
  /** A shared store. */
  store: Store;
  /** The name of a `Dime` in it. Default: `'Dime'`. */
  name?: string;
  /** From 1 to 16. Default: one for each phase, or for each core if those are fewer. */
  workers?: number;
}

/** The ids that an answer has for each of its windows. */
function unpack<Id>({ ids, ends }: Answer): Id[][] {
  return ends.map((end, i) => {
    const start = i === 0 ? 0 : ends[i - 1];
    const found = new Array<Id>(end - start);
    for (let at = start; at < end; at++) found[at - start] = ids[at] as Id;
    return found;
  });
}

/** Worker threads that search a `Dime` in a shared store side by side. */
export class SearchPool<Id extends number | string = number> extends Facade {
  static {
    seeThroughProxies(SearchPool);
  }

  private readonly index: Collection<DisposableIndex>;
  private readonly searchers: Searcher[];
  private readonly running = new Set<Promise<unknown>>();
  private closing: Promise<void> | undefined = undefined;

  constructor(options: SearchPoolOptions) {
    super();
    const given = readOptions(options, ['store', 'name', 'workers']) as Partial<SearchPoolOptions>;
    const store = given.store as Store;
    const name = given.name ?? dimeKind.type;
    this.index = openExisting(store, name);
    const phases = this.index.entry.settings.phases as number;
    const length = integerOption('workers', given.workers, 1, MAX_PHASES, Math.min(phases, availableParallelism()));
    const handle = store.share();
    this.searchers = Array.from({ length }, () => new Searcher({ handle, name }));
  }

  /**
   * `Dime.search` with the components divided among the workers. The answer is that of one moment: if a write comes
   * between their searches, one worker does the whole search again.
   */
  search(box: Box): Promise<Id[]> {
    return this.run([box], async (windows) => {
      const sharers = this.searchers.slice(0, this.index.entry.settings.phases as number);
      let answers = await Promise.all(sharers.map((one, share) => one.ask({ windows, share, shares: sharers.length })));
      if (answers.some(({ stamp }) => stamp !== answers[0].stamp)) {
        const idlest = this.searchers.reduce((a, b) => (b.load < a.load ? b : a));
        answers = [await idlest.ask({ windows, share: 0, shares: 1 })];
      }
      return ([] as Id[]).concat(...answers.flatMap(unpack<Id>));
    });
  }

  /** `Dime.search` for each box, with the boxes divided among the workers. Each answer is atomic; the batch is not. */
  searchAll(boxes: readonly Box[]): Promise<Id[][]> {
    return this.run(boxes, async (all) => {
      const each = 4 * Math.ceil(boxes.length / this.searchers.length);
      const answers = await Promise.all(
        this.searchers.map((one, i) =>
          one.ask({ windows: all.slice(i * each, (i + 1) * each), share: 0, shares: 1 }).then(unpack<Id>),
        ),
      );
      return answers.flat();
    });
  }

  /** Finishes the searches that have been asked for, and stops the workers. */
  close(): Promise<void> {
    this.closing ??= Promise.allSettled(this.running).then(async () => {
      await Promise.all(this.searchers.map((one) => one.close()));
    });
    return this.closing;
  }

  toJSON(): Summary {
    return { type: 'SearchPool', name: this.index.entry.name, options: { workers: this.searchers.length } };
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return this.close();
  }

  private async run<T>(boxes: readonly Box[], search: (windows: Float64Array) => Promise<T>): Promise<T> {
    if (this.closing !== undefined) throw new QuoinError('QUOIN_CLOSED', 'The search pool is closed.');
    this.index.assertUsable();
    if (!Array.isArray(boxes)) throw invalid(`The boxes must be an array, not ${show(boxes)}.`);
    const windows = new Float64Array(4 * boxes.length);
    for (const [i, box] of boxes.entries())
      readWindow(this.index.contents.geometry, box, windows.subarray(4 * i, 4 * i + 4));
    const result = search(windows);
    this.running.add(result);
    try {
      return await result;
    } finally {
      this.running.delete(result);
    }
  }
}
