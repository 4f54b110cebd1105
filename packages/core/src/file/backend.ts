import { isMainThread } from 'node:worker_threads';
import { LockClient } from '../locks/client.js';
import { Pager } from '../pages/pager.js';
import type { StoreSettings } from '../store/options.js';
import { joinThreads, type SharedParts } from '../store/shared.js';
import { PagedStore, type StoreBackend } from '../store/store.js';
import type { FileStats, StoreHandle } from '../store/types.js';
import { atExit } from '../threads/exit.js';
import { BackgroundTasks } from './background-tasks.js';
import { backUpFiles } from './backup.js';
import { type CheckpointPacing, Checkpoints, type FileStoreParts } from './checkpoints.js';
import { closeFiles, readPath, StoreDirectory } from './directory.js';
import type { Claim, StoreFiles } from './disk.js';
import { FileJournal } from './journal.js';
import { FileMutexes } from './mutexes.js';
import { type CacheMemory, FrameCache } from './page-file/cache.js';
import { PageFile, type PageFileMemory } from './page-file/page-file.js';
import { type LogMemory, LogWriter } from './wal/writer.js';

/** What a file store keeps in memory, apart from its frames. It is laid out for threads even if it has only one. */
export interface FileMemory {
  readonly path: string;
  /** Of the header file. */
  readonly identity: string | undefined;
  readonly claim: Claim | undefined;
  readonly pacing: CheckpointPacing;
  readonly mutexes: SharedArrayBuffer;
  readonly checkpoints: SharedArrayBuffer;
  readonly log: LogMemory;
  readonly pages: PageFileMemory;
  readonly cache: CacheMemory;
}

export interface PrivateFileParts {
  readonly settings: StoreSettings;
  readonly capacityBytes: number;
  readonly buffer: ArrayBufferLike;
  readonly file: FileMemory;
}

export interface SharedFileParts extends SharedParts {
  readonly file: FileMemory;
  /** The liveness mark of the thread that holds the lock, unless that is the main thread, which outlives all others. */
  readonly owner: [number, number] | undefined;
}

/** One thread's handle on a file store. */
export class FileBackend implements StoreBackend {
  readonly store: PagedStore;
  readonly parts: FileStoreParts;
  readonly checkpoints: Checkpoints;
  readonly share: (() => StoreHandle) | undefined;
  private readonly directory: StoreDirectory;
  private readonly tasks = new BackgroundTasks();
  private journal!: FileJournal;
  private cancelExit!: () => void;
  /** Gives up the lock. Only the owner has it. */
  private unlock: (() => void) | undefined = undefined;

  constructor(directory: StoreDirectory, files: StoreFiles, memory: PrivateFileParts | SharedFileParts) {
    const { settings, buffer, capacityBytes, file } = memory;
    const threads = 'registry' in memory ? joinThreads(memory) : undefined;
    const latches = threads?.latches;
    const mutexes = new FileMutexes(file.mutexes, latches?.registry);
    const pages = new PageFile(files.pages, file.pages);
    const cache = new FrameCache(pages, mutexes.pages, latches, buffer, file.cache);
    const log = new LogWriter(files, mutexes, file.log);
    const pager = new Pager({ ...settings, buffer, capacityBytes, cache, latches });
    this.store = new PagedStore(pager, threads?.locks ?? new LockClient(settings.lockTimeout));
    const { engine } = this.store;
    mutexes.onFailure = (error) => engine.fail(error);
    this.directory = directory;
    this.parts = { engine, files, mutexes, log, pages, cache, pacing: file.pacing };
    this.checkpoints = new Checkpoints(this.parts, file.checkpoints);
    this.share = 'registry' in memory ? () => memory : undefined;
  }

  /** Starts logging, and returns the store. The owner passes the way to give up its lock. */
  serve(unlock?: () => void): PagedStore {
    const { store, parts } = this;
    this.unlock = unlock;
    this.journal = new FileJournal(parts, this.checkpoints, unlock !== undefined);
    this.cancelExit = atExit(() => {
      // The other threads go on, and need this one's locks.
      if (!isMainThread) store.abandon();
      this.journal.exit();
    });
    store.engine.journal = this.journal;
    store.backend = this;
    return store;
  }

  checkpoint(): Promise<void> {
    return this.tasks.run(this.checkpoints.thorough());
  }

  backup(path: string | URL): Promise<void> {
    const target = new StoreDirectory(this.directory.disk, readPath(path));
    return this.tasks.run(backUpFiles(this.parts, this.checkpoints, target));
  }

  verify(): void {
    this.checkpoints.verify();
  }

  stats(): FileStats {
    const { pages, log, cache } = this.parts;
    return {
      fileBytes: pages.bytes,
      logBytes: log.bytes,
      cacheBytes: cache.bytes,
      cacheMisses: cache.misses,
      syncs: log.syncs + pages.syncs,
      checkpoints: this.checkpoints.count,
    };
  }

  /** Throws only if a write of this thread may be lost. The files and the lock are given up in any case. */
  close(): undefined {
    const { mutexes, files } = this.parts;
    this.tasks.finish();
    this.cancelExit();
    try {
      this.journal.stop();
    } finally {
      if (this.unlock !== undefined) this.shutForAll();
      mutexes.registry?.leave();
      closeFiles(files);
      this.unlock?.();
    }
  }

  private shutForAll(): void {
    const { mutexes } = this.parts;
    try {
      this.checkpoints.conclude(true);
    } catch {
      // Nothing is lost without this checkpoint: the next opening recovers from the log.
    }
    mutexes.shut();
    mutexes.drain();
  }
}
