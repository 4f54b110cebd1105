import { invalid, QuoinError } from '../errors.js';
import { Mode } from '../locks/modes.js';
import { Header } from '../pages/allocator.js';
import { MAX_STORE_BYTES } from '../pages/heap.js';
import { callerOf } from '../store/caller.js';
import type { PagedStore } from '../store/store.js';
import type { FileBackend } from './backend.js';
import { BackgroundTasks } from './background-tasks.js';
import { type Checkpoints, DEFAULT_PACING, type FileStoreParts, Slack } from './checkpoints.js';
import { closeFiles, completeDraft, PendingHeader, readPath, StoreDirectory } from './directory.js';
import type { StoreFiles } from './disk.js';
import { NoRoom } from './failures.js';
import { emptyCheckpoint, type LogSpan } from './header.js';
import { PageFile, Place } from './page-file/page-file.js';
import { recover } from './recover.js';

/** A backup rebuilds what takes more than this many times the room that it needs. */
const COPY_SLACK = 2;
const COPY_CACHE_BYTES = 16 << 20;

/** The pages of one moment, and the log that undoes the transactions that were open then. */
interface Snapshot {
  readonly pageSize: number;
  readonly pageCount: number;
  /** Undefined for a page that is not in use. The words are good until the next call. */
  page(page: number): Int32Array | undefined;
  readonly span?: LogSpan;
  readonly log?: Iterable<Int32Array>;
}

function checkVacant(target: StoreDirectory): void {
  if (target.isVacant()) return;
  throw invalid(`A backup needs a new or empty directory, but ${JSON.stringify(target.path)} is in use.`);
}

/** The steps that write a snapshot as a store with no free slots. */
function* copySnapshot(files: StoreFiles, snapshot: Snapshot): Generator<void> {
  const { pageSize, pageCount } = snapshot;
  const pages = new PageFile(files.pages, PageFile.reserve(pageSize, pageCount));
  for (let page = 0, complete = false; !complete; page++) {
    const words = page < pageCount ? snapshot.page(page) : undefined;
    if (words !== undefined) pages.write(page, words, true);
    complete = page >= pageCount && pages.saveTable(1);
    if (pages.stalled) throw pages.noRoom();
    pages.keepUp();
    yield;
  }
  let offset = 0;
  for (const words of snapshot.log ?? []) {
    files.logs[0].write(words, offset);
    offset += words.byteLength;
    yield;
  }
  completeDraft(files, { ...emptyCheckpoint(pageSize), ...pages.root, ...snapshot.span, logFile: 0, logOffset: 0 });
}

/** The steps that open a finished copy as a store, and rebuild what deletes have left sparse in it. */
function* compactCopy(target: StoreDirectory, files: StoreFiles): Generator<void> {
  const maxBytes = Math.min(2 * files.pages.size() + COPY_CACHE_BYTES, MAX_STORE_BYTES);
  const { store, checkpoints, parts } = recover(target, files, {
    given: { maxBytes, cacheBytes: COPY_CACHE_BYTES },
    pacing: DEFAULT_PACING,
  });
  yield* store.catalogue.compact(COPY_SLACK);
  if (parts.cache.dirtied > 0 || checkpoints.count > 0) yield* checkpoints.thorough(Slack.None);
  if (checkpoints.stalled) throw parts.pages.noRoom();
}

/** The steps of a backup whose files are filled by `copy`. */
function* writeBackup(target: StoreDirectory, copy: (files: StoreFiles) => Iterable<void>): Generator<void> {
  checkVacant(target);
  target.make();
  const files = target.draft(PendingHeader.Backup);
  try {
    yield* copy(files);
    yield* compactCopy(target, files);
    target.publish(PendingHeader.Backup);
  } catch (error) {
    try {
      target.discard(PendingHeader.Backup);
    } catch {
      // What is left says that it is unfinished.
    }
    if (!(error instanceof NoRoom)) throw error;
    throw new QuoinError('QUOIN_IO', `The disk has no room for a backup at ${JSON.stringify(target.path)}.`, {
      cause: error.cause,
    });
  } finally {
    closeFiles(files);
  }
}

/** The steps of a file store's backup: a checkpoint, and a copy of it that is verified as it is read. */
export function* backUpFiles(parts: FileStoreParts, checkpoints: Checkpoints, target: StoreDirectory): Generator<void> {
  const { mutexes, pages, log } = parts;
  const words = new Int32Array(pages.pageSize / 4);
  function* readLog({ logStart, mark }: LogSpan): Generator<Int32Array> {
    for (let position = logStart; position < mark; ) {
      const run = log.read(position, mark);
      position += run.byteLength;
      yield run;
    }
  }
  checkVacant(target);
  const { table, span } = yield* checkpoints.fresh(() => ({
    table: mutexes.pages.run(() => pages.copyTable()),
    span: checkpoints.pin(),
  }));
  try {
    const snapshot: Snapshot = {
      pageSize: pages.pageSize,
      pageCount: table.length / Place.Words,
      page(page: number): Int32Array | undefined {
        if (table[page * Place.Words + Place.Slot] === 0) return undefined;
        mutexes.pages.run(() => pages.read(page, words, table));
        return words;
      },
      span,
      log: readLog(span),
    };
    yield* writeBackup(target, (files) => copySnapshot(files, snapshot));
  } finally {
    checkpoints.unpin();
  }
}

/** A step: the pages as they stand, each good until the next is read. It waits for transactions that have written. */
function livePages({ engine, catalogue }: PagedStore): Snapshot {
  const { pager, allocator } = engine;
  engine.assertUsable();
  for (const { serial } of catalogue.read().entries) {
    engine.locking?.start(serial, Mode.S);
    engine.locking?.acquire();
  }
  return {
    pageSize: pager.pageSize,
    pageCount: allocator.header(Header.LastPage) + 1,
    page(page: number): Int32Array | undefined {
      if (allocator.isFree(page)) return undefined;
      const at = pager.read(page);
      return pager.i32.subarray(at, at + (1 << pager.shift));
    },
  };
}

/** A memory store has no log to undo open transactions with, so its backup waits for those that have written. */
export async function backUpMemory(store: PagedStore, target: StoreDirectory, timeout: number): Promise<void> {
  const { engine } = store;
  const copyPages = (): Snapshot =>
    engine.isolated(() => {
      const live = livePages(store);
      const pages = Array.from({ length: live.pageCount }, (_, page) => live.page(page)?.slice());
      return { ...live, page: (page) => pages[page] };
    });
  checkVacant(target);
  const snapshot = await store.transaction((tx) => callerOf(tx, engine).call(copyPages, []), { timeout });
  await new BackgroundTasks().run(writeBackup(target, (files) => copySnapshot(files, snapshot)));
}

/** A store that is read-only or stalled can take no checkpoint, so its pages are copied in one action. */
function backUpCached(store: PagedStore, target: StoreDirectory): Generator<void> {
  return writeBackup(target, (files) => {
    store.engine.isolated(() => {
      for (const _ of copySnapshot(files, livePages(store)));
    });
    return [];
  });
}

/** Gives a file store its `backup`. */
export function withFileBackup(backend: FileBackend): FileBackend {
  const { store, parts, checkpoints, tasks } = backend;
  function* steps(target: StoreDirectory): Generator<void> {
    try {
      if (store.engine.refusal?.() === undefined) return yield* backUpFiles(parts, checkpoints, target);
    } catch (error) {
      if (!(error instanceof NoRoom)) throw error;
    }
    yield* backUpCached(store, target);
  }
  backend.backup = (path) => tasks.run(steps(new StoreDirectory(backend.directory.disk, readPath(path))));
  return backend;
}
