import { Catalogue } from '../engine/catalogue.js';
import { Access, Engine } from '../engine/engine.js';
import { catalogues, readName } from '../engine/opening.js';
import { invalidState } from '../errors.js';
import { Facade, type Summary, seeThroughProxies, sizeIfKnown } from '../facade.js';
import type { LockClient } from '../locks/client.js';
import { Allocator, Header } from '../pages/allocator.js';
import type { Pager } from '../pages/pager.js';
import { errorOf, StoreStatus } from '../threads/registry.js';
import type { Transaction } from './caller.js';
import { Transactions } from './transactions.js';
import type { FileStats, Listed, Store, StoreHandle, StoreStats, TransactionOptions } from './types.js';

/** What differs between memory and file stores, private and shared ones, and their owners and guests. */
export interface StoreBackend {
  /** What it adds to the store's summary. */
  readonly options?: Record<string, unknown>;
  checkpoint?(): Promise<void>;
  /** Shrinks the files to the pages in use. */
  compact?(): Promise<void>;
  drop?(name: string): boolean;
  backup?(path: string | URL): Promise<void>;
  /** Verifies what is on disk. */
  verify?(): void;
  stats?(): FileStats;
  share?(): StoreHandle;
  /** Called once, after this thread's transactions have ended. The engine is closed as soon as it returns. */
  close?(): Promise<void> | undefined;
}

/** Node before 20.4 lacks the symbol. This is the one that it later adopts. */
const ASYNC_DISPOSE: typeof Symbol.asyncDispose = Symbol.asyncDispose ?? Symbol.for('nodejs.asyncDispose');

/** `compact` rebuilds what takes more than this many times the room that it needs. */
const COMPACT_SLACK = 1.15;

/** One thread's handle on a store. */
export class PagedStore extends Facade implements Store {
  static {
    seeThroughProxies(PagedStore);
  }

  readonly catalogue: Catalogue;
  readonly engine: Engine;
  backend: StoreBackend = {};
  private readonly locks: LockClient;
  private readonly transactions: Transactions;
  private closing: Promise<void> | undefined = undefined;

  constructor(pager: Pager, locks: LockClient) {
    super();
    this.engine = new Engine(new Allocator(pager));
    this.engine.locks = locks;
    this.locks = locks;
    this.catalogue = new Catalogue(this.engine);
    this.transactions = new Transactions(this.engine, locks);
    catalogues.set(this, this.catalogue);
  }

  transaction<T>(work: (transaction: Transaction) => T | PromiseLike<T>, options?: TransactionOptions): Promise<T> {
    return this.transactions.run(work, options);
  }

  async flush(): Promise<void> {
    this.engine.assertUsable();
    await this.engine.journal?.durable();
  }

  async checkpoint(): Promise<void> {
    this.engine.assertUsable();
    await this.backend.checkpoint?.();
  }

  async compact(): Promise<void> {
    this.engine.assertUsable();
    this.engine.assertWritable();
    for (const _ of this.catalogue.compact(COMPACT_SLACK)) await new Promise((resolve) => setTimeout(resolve));
    this.engine.assertUsable();
    await this.backend.compact?.();
  }

  async backup(path: string | URL): Promise<void> {
    this.engine.assertUsable();
    if (this.backend.backup === undefined) throw invalidState('A backup needs a file system; use toBuffer() here.');
    await this.backend.backup(path);
  }

  check(): void {
    this.engine.assertUsable();
    this.backend.verify?.();
    this.catalogue.check();
  }

  stats(): StoreStats {
    const { allocator, pager } = this.engine;
    const [pages, freePages] = this.engine.run(Access.Read, () => [
      allocator.pagesInUse,
      allocator.header(Header.FreeCount),
    ]);
    const { pageSize } = pager;
    return { pageSize, pages, freePages, bytes: pages * pageSize, ...this.locks.stats(), ...this.backend.stats?.() };
  }

  list(): Listed[] {
    const { entries } = this.engine.run(Access.Read, () => this.catalogue.read());
    return entries
      .filter(({ parent }) => parent === 0)
      .map(({ name, type, settings }) => ({ name, type, options: settings }));
  }

  drop(name: string): boolean {
    return this.backend.drop?.(readName(name)) ?? this.catalogue.drop(readName(name)).length > 0;
  }

  share(): StoreHandle {
    this.engine.assertUsable();
    if (this.backend.share === undefined) throw invalidState('Only a store created with shared: true can be shared.');
    return this.backend.share();
  }

  /** Its size is the number of names in `list()`. */
  toJSON(): Summary {
    const { pageSize, maxPages, latches } = this.engine.pager;
    const options = { pageSize, maxBytes: maxPages * pageSize, shared: latches !== undefined, ...this.backend.options };
    return { type: 'Store', options, ...sizeIfKnown(() => this.list().length) };
  }

  close(): Promise<void> {
    if (this.engine.inCallback) return Promise.reject(invalidState('A filter cannot close the store.'));
    this.closing ??= this.shutDown();
    return this.closing;
  }

  /** Rolls back the open transactions of a thread that is ending. */
  abandon(): void {
    this.transactions.abandonAll(errorOf(StoreStatus.Closed));
  }

  [ASYNC_DISPOSE](): Promise<void> {
    return this.close();
  }

  private async shutDown(): Promise<void> {
    this.transactions.cancelAll(errorOf(StoreStatus.Closed));
    try {
      return this.backend.close?.();
    } finally {
      this.engine.close();
    }
  }
}
