/// <reference lib="esnext.disposable" preserve="true" />
import type { Summary } from '../facade.js';
import type { LockStats } from '../locks/manager.js';
import type { Transaction } from './caller.js';

export interface StoreOptions {
  /** A power of two from 512 to 65,536. Default: 4,096. */
  pageSize?: number;
  /** Whether worker threads can attach to it. Node only. */
  shared?: boolean;
  /** Writes beyond this throw `QUOIN_FULL`. A shared store reserves it at once, and defaults to 1 GiB. */
  maxBytes?: number;
  /** How long a plain call waits for another thread's transaction, in milliseconds. Default: 10,000. */
  lockTimeout?: number;
}

export interface TransactionOptions {
  /** Rolls back with `QUOIN_TIMEOUT` after this many milliseconds, all runs together. Default: no limit. */
  timeout?: number;
  /** How often a deadlock victim runs again before it fails with `QUOIN_DEADLOCK`. Default: no limit. */
  retries?: number;
  /** Rolls back, and rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** What a file store adds to `stats()`. */
export interface FileStats {
  /** The size of the page file. */
  fileBytes: number;
  /** The size of the log files. */
  logBytes: number;
  cacheBytes: number;
  /** Pages read from disk. */
  cacheMisses: number;
  syncs: number;
  checkpoints: number;
}

export interface StoreStats extends LockStats, Partial<FileStats> {
  pageSize: number;
  /** Pages in use. */
  pages: number;
  freePages: number;
  /** The bytes of the pages in use. */
  bytes: number;
}

/** One line of `store.list()`. */
export interface Listed {
  name: string;
  /** The name of its class, such as `'ZRTree'` or `'Table'`. */
  type: string;
  /** The options that it was created with, defaults included. */
  options: Record<string, string | number | boolean | readonly number[]>;
}

/** What `store.share()` returns and `attachStore` takes. It survives `workerData` and `postMessage`. */
export interface StoreHandle {
  readonly quoinStore: number;
}

/** A home for named indexes and tables, in memory or in a directory. */
export interface Store extends AsyncDisposable {
  /**
   * Runs `work` as a serializable transaction, and resolves with its result once that is durable. A throw rolls it
   * back. If it is the victim of a deadlock, `work` runs again.
   */
  transaction<T>(work: (transaction: Transaction) => T | PromiseLike<T>, options?: TransactionOptions): Promise<T>;
  /** Resolves once everything written so far is durable. */
  flush(): Promise<void>;
  /** Writes all changed pages and trims the log. It also happens by itself. */
  checkpoint(): Promise<void>;
  /**
   * Rebuilds tables and indexes that deletes have left sparse, and gives the room back: to the file system, or in a
   * memory store to its other collections. A crash in the middle loses nothing.
   */
  compact(): Promise<void>;
  /** Copies the store to a new directory, which `openStore` opens. Writers go on meanwhile. */
  backup(path: string | URL): Promise<void>;
  /** Verifies every page, and the structure of every index whose package is loaded. Throws `QUOIN_CORRUPT`. */
  check(): void;
  stats(): StoreStats;
  list(): Listed[];
  /** A short summary, which Node's `inspect` shows too. Its size is the number of names in `list()`. */
  toJSON(): Summary;
  /** Deletes an index, table or tracker and frees its pages. Returns whether it existed. */
  drop(name: string): boolean;
  /** A handle for `attachStore`. The store must be `shared`. */
  share(): StoreHandle;
  /** Rolls back this thread's open transactions and closes the store. After `attachStore`, it only detaches this thread. */
  close(): Promise<void>;
}
