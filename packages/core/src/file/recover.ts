import { FileBackend } from './backend.js';
import type { StoreDirectory } from './directory.js';
import type { StoreFiles } from './disk.js';
import { changedByWriter, damaged, NoRoom } from './failures.js';
import { type Checkpoint, readHeader, readSyncMark, writeHeader } from './header.js';
import { type Opening, reserveMemory } from './memory.js';
import { LogReader } from './wal/reader.js';
import { replayLog } from './wal/recovery.js';

/** A recovery changes the files, so it reads every page first, unless the store is so large that this takes long. */
const MAX_VERIFIED_BYTES = 64 << 20;

/** How often a reader starts again because a writer has changed the files under it. */
const READ_ATTEMPTS = 10;

const isClean = (files: StoreFiles, { dropped }: Checkpoint): boolean =>
  dropped.length === 0 && files.logs.every((file) => file.size() === 0);

function loadCheckpoint(
  directory: StoreDirectory,
  files: StoreFiles,
  checkpoint: Checkpoint,
  opening: Opening,
): FileBackend {
  const backend = new FileBackend(directory, files, reserveMemory(directory.path, files, checkpoint, opening));
  backend.parts.pages.load(checkpoint);
  backend.checkpoints.start(checkpoint);
  return backend;
}

/** Nothing is written before the header, the page table and the log have been verified, nor after a clean close. */
export function recover(directory: StoreDirectory, files: StoreFiles, opening: Opening): FileBackend {
  const { checkpoint, stale } = readHeader(files.header);
  const backend = loadCheckpoint(directory, files, checkpoint, opening);
  const { pages, log } = backend.parts;
  const reader = new LogReader(files.logs, checkpoint);
  const end = reader.verify(readSyncMark(files.header));
  const clean = isClean(files, checkpoint);
  if (!clean && checkpoint.dropped.length === 0 && checkpoint.pageCount * checkpoint.pageSize <= MAX_VERIFIED_BYTES) {
    for (let page = 0; page < checkpoint.pageCount; page++) pages.verify(page);
  }

  // A killed owner may have left the header or its name unsynced, and from here on older slots are overwritten.
  directory.disk.syncDirectory(directory.path);
  files.header.sync();
  writeHeader(files.header, checkpoint, stale);

  const { timestamp } = clean ? checkpoint : replayLog(backend.store.catalogue, reader, checkpoint);
  log.start(checkpoint.epoch, end, timestamp, checkpoint.logFile);
  if (clean) return backend;
  try {
    backend.checkpoints.finishRecovery();
  } catch (error) {
    if (!(error instanceof NoRoom)) throw error;
    log.cutTo(reader.lengths);
    backend.room.refusal();
  }
  return backend;
}

/**
 * Every page is verified against the one checkpoint, and the log is replayed in memory, so whatever a writer does
 * meanwhile the result is one committed state, or an error.
 */
function readState(
  directory: StoreDirectory,
  files: StoreFiles,
  checkpoint: Checkpoint,
  synced: number,
  opening: Opening,
): FileBackend {
  const backend = loadCheckpoint(directory, files, checkpoint, opening);
  const { engine, pages, cache } = backend.parts;
  pages.seal();
  const reader = new LogReader(files.logs, checkpoint);
  const end = reader.verify(synced, () => readSyncMark(files.header) !== synced);
  // Empty log files prove nothing here: a writer that is closing may have just emptied them.
  if (replayLog(backend.store.catalogue, reader, checkpoint).end < end) throw damaged('has a log that has shrunk');
  // What is in the cache is out of a writer's reach.
  if (directory.hasOwner() && pages.pageCount * pages.pageSize < cache.bytes) {
    engine.isolated(() => {
      for (let page = 0; page < pages.pageCount; page++) cache.read(page);
    });
  }
  return backend;
}

/** Opens a store without writing to it, and without its lock. */
export function recoverInMemory(directory: StoreDirectory, files: StoreFiles, opening: Opening): FileBackend {
  for (let attempt = 1; ; attempt++) {
    const { checkpoint } = readHeader(files.header);
    const synced = readSyncMark(files.header);
    try {
      return readState(directory, files, checkpoint, synced, opening);
    } catch (error) {
      const same = readHeader(files.header).checkpoint.sequence === checkpoint.sequence;
      if (same && readSyncMark(files.header) === synced) throw error;
      if (attempt === READ_ATTEMPTS) throw changedByWriter(directory.path);
    }
  }
}
