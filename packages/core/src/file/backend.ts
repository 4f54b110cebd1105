import { isMainThread } from 'node:worker_threads';
import { invalidState } from '../errors.js';
import { LockClient } from '../locks/client.js';
import { Pager } from '../pages/pager.js';
import { joinThreads } from '../store/shared.js';
import { PagedStore, type StoreBackend } from '../store/store.js';
import type { FileStats, StoreHandle } from '../store/types.js';
import { atExit } from '../threads/exit.js';
import { BackgroundTasks } from './background-tasks.js';
import { Checkpoints, type FileStoreParts, Slack } from './checkpoints.js';
import { closeFiles, type StoreDirectory } from './directory.js';
import type { StoreFiles } from './disk.js';
import { changedByWriter } from './failures.js';
import { readHeader } from './header.js';
import { FileJournal } from './journal.js';
import type { PrivateFileParts, SharedFileParts } from './memory.js';
import { FileMutexes } from './mutexes.js';
import { FrameCache } from './page-file/cache.js';
import { PageFile } from './page-file/page-file.js';
import { DiskRoom } from './room.js';
import { LogWriter } from './wal/writer.js';

/** One thread's handle on a file store. */
export class FileBackend implements StoreBackend {
  readonly store: PagedStore;
  readonly parts: FileStoreParts;
  readonly checkpoints: Checkpoints;
  readonly share: (() => StoreHandle) | undefined;
  readonly directory: StoreDirectory;
  readonly room: DiskRoom;
  readonly tasks = new BackgroundTasks();
  readonly readOnly: boolean;
  backup: ((path: string | URL) => Promise<void>) | undefined = undefined;
  /** A read-only store has none. */
  private journal: FileJournal | undefined = undefined;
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
    const log = new LogWriter(files, mutexes, file.log, settings.pageSize);
    const pager = new Pager({ ...settings, buffer, capacityBytes, cache, latches });
    this.store = new PagedStore(pager, threads?.locks ?? new LockClient(settings.lockTimeout));
    const { engine } = this.store;
    mutexes.onFailure = (error) => engine.fail(error);
    this.directory = directory;
    this.parts = { engine, files, mutexes, log, pages, cache, pacing: file.pacing };
    this.checkpoints = new Checkpoints(this.parts, file.checkpoints);
    this.room = new DiskRoom(this.parts, this.checkpoints, this.store.catalogue);
    this.readOnly = file.snapshot !== undefined;
    if (this.readOnly) {
      pages.onMismatch = () => {
        if (readHeader(files.header).checkpoint.sequence !== file.snapshot) throw changedByWriter(directory.path);
      };
    }
    this.share = 'registry' in memory ? () => memory : undefined;
  }

  /** Starts logging, and returns the store. The owner passes the way to give up its lock. */
  serve(unlock?: () => void): PagedStore {
    const { store, parts } = this;
    this.unlock = unlock;
    if (!this.readOnly) this.journal = new FileJournal(parts, this.checkpoints, unlock !== undefined);
    this.cancelExit = atExit(() => {
      // The other threads go on, and need this one's locks, and the slots that its backups keep.
      if (!isMainThread) {
        store.abandon();
        this.tasks.abandon();
      }
      this.journal?.exit();
    });
    store.engine.journal = this.journal;
    store.engine.refusal = this.readOnly
      ? () => invalidState('The store is open read-only.')
      : () => this.room.refusal();
    store.backend = this;
    return store;
  }

  get options(): Record<string, unknown> {
    return { path: this.directory.path, cacheBytes: this.parts.cache.bytes, readOnly: this.readOnly };
  }

  async checkpoint(): Promise<void> {
    if (this.readOnly) return;
    this.store.engine.assertWritable();
    await this.tasks.run(this.checkpoints.thorough());
  }

  compact(): Promise<void> {
    this.store.engine.assertWritable();
    return this.tasks.run(this.checkpoints.thorough(Slack.None));
  }

  drop(name: string): boolean {
    if (this.readOnly) this.store.engine.assertWritable();
    return this.room.drop(name);
  }

  verify(): void {
    if (this.readOnly) this.checkpoints.verifyPages();
    else this.checkpoints.verify();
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
      this.journal?.stop();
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
      if (!this.readOnly && this.room.refusal() === undefined) this.checkpoints.conclude();
    } catch {
      // Nothing is lost without this checkpoint: the next opening recovers from the log.
    }
    mutexes.shut();
    mutexes.drain();
  }
}
