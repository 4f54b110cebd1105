import { invalid } from '../errors.js';
import { Mode } from '../locks/modes.js';
import { Header } from '../pages/allocator.js';
import { callerOf } from '../store/caller.js';
import type { PagedStore } from '../store/store.js';
import { BackgroundTasks } from './background-tasks.js';
import type { Checkpoints, FileStoreParts } from './checkpoints.js';
import { closeFiles, PendingHeader, type StoreDirectory } from './directory.js';
import { emptyCheckpoint, type LogSpan } from './header.js';
import { PageFile, Place } from './page-file/page-file.js';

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
function* writeSnapshot(target: StoreDirectory, snapshot: Snapshot): Generator<void> {
  const { pageSize, pageCount } = snapshot;
  checkVacant(target);
  target.make();
  const files = target.draft(PendingHeader.Backup);
  try {
    const pages = new PageFile(files.pages, PageFile.reserve(pageSize, pageCount));
    for (let page = 0; page < pageCount; page++) {
      const words = snapshot.page(page);
      if (words !== undefined) pages.write(page, words, true);
      pages.keepUp();
      yield;
    }
    while (!pages.saveTable(1)) yield;
    let offset = 0;
    for (const words of snapshot.log ?? []) {
      files.logs[0].write(words, offset);
      offset += words.byteLength;
      yield;
    }
    const checkpoint = { ...emptyCheckpoint(pageSize), ...pages.root, ...snapshot.span, logFile: 0, logOffset: 0 };
    target.publish(PendingHeader.Backup, files, checkpoint);
  } catch (error) {
    try {
      target.discard(PendingHeader.Backup);
    } catch {
      // What is left says that it is unfinished.
    }
    throw error;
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
    yield* writeSnapshot(target, {
      pageSize: pages.pageSize,
      pageCount: table.length / Place.Words,
      page(page: number): Int32Array | undefined {
        if (table[page * Place.Words + Place.Slot] === 0) return undefined;
        mutexes.pages.run(() => pages.read(page, words, table));
        return words;
      },
      span,
      log: readLog(span),
    });
  } finally {
    checkpoints.unpin();
  }
}

/** A memory store has no log to undo open transactions with, so its backup waits for those that have written. */
export async function backUpMemory(store: PagedStore, target: StoreDirectory, timeout: number): Promise<void> {
  const { engine, catalogue } = store;
  const { pager, allocator } = engine;
  const copyPages = (): Int32Array =>
    engine.isolated(() => {
      engine.assertUsable();
      for (const { serial } of catalogue.read().entries) {
        engine.locking?.start(serial, Mode.S);
        engine.locking?.acquire();
      }
      return pager.i32.slice(0, (allocator.header(Header.LastPage) + 1) << pager.shift);
    });
  checkVacant(target);
  const copy = await store.transaction((tx) => callerOf(tx, engine).call(copyPages, []), { timeout });
  const page = (page: number): Int32Array => copy.subarray(page << pager.shift, (page + 1) << pager.shift);
  await new BackgroundTasks().run(
    writeSnapshot(target, { pageSize: pager.pageSize, pageCount: copy.length >> pager.shift, page }),
  );
}
