import { isMainThread } from 'node:worker_threads';
import { invalid, QuoinError } from '../errors.js';
import { integerOption, readOptions } from '../options.js';
import { MAX_STORE_BYTES } from '../pages/heap.js';
import { MAX_MEMORY_BYTES } from '../pages/pager.js';
import { STORE_OPTIONS, type StoreSettings, storeSettings } from '../store/options.js';
import { capacityFor, createSharedParts, reserveShared } from '../store/shared.js';
import type { PagedStore } from '../store/store.js';
import { threadLiveness } from '../threads/liveness.js';
import { FileBackend, type FileMemory, type PrivateFileParts, type SharedFileParts } from './backend.js';
import { type CheckpointPacing, Checkpoints, DEFAULT_PACING } from './checkpoints.js';
import { closeFiles, PendingHeader, readPath, StoreDirectory } from './directory.js';
import type { Claim, Disk, StoreFiles } from './disk.js';
import { type Checkpoint, emptyCheckpoint, readHeader, readSyncMark, writeHeader } from './header.js';
import { FILE_MUTEX_BYTES } from './mutexes.js';
import { whileOwned } from './ownership/guard.js';
import { FrameCache, MIN_FRAMES } from './page-file/cache.js';
import { PageFile } from './page-file/page-file.js';
import { LogReader } from './wal/reader.js';
import { replayLog } from './wal/recovery.js';
import { LogWriter } from './wal/writer.js';

const OPTIONS = [...STORE_OPTIONS, 'cacheBytes'];
const DEFAULT_CACHE_BYTES = 64 << 20;

/** Recovered operations are parked in pages, and then applied, whatever `maxBytes` says. */
const ROOM_PER_LOG_BYTE = 4;

/** A recovery changes the files, so it reads every page first, unless the store is so large that this takes long. */
const MAX_VERIFIED_BYTES = 64 << 20;

type Given = Record<string, unknown>;

const cacheBytesOf = (given: Given): number =>
  integerOption('cacheBytes', given.cacheBytes, 1, MAX_MEMORY_BYTES, DEFAULT_CACHE_BYTES);

/** The settings of a store that exists. By default it has room to double. */
function settingsFor(given: Given, { pageSize, pageCount }: Checkpoint): StoreSettings {
  if (given.pageSize !== undefined && given.pageSize !== pageSize) {
    throw invalid(`Option pageSize is ${given.pageSize}, but the store was created with ${pageSize}.`);
  }
  const settings = storeSettings({ ...given, pageSize }, MAX_STORE_BYTES);
  if (given.maxBytes !== undefined) return settings;
  return { ...settings, maxBytes: Math.min(Math.max(settings.maxBytes, 2 * pageCount * pageSize), MAX_STORE_BYTES) };
}

function reserveFrames(bytes: number): ArrayBuffer {
  try {
    return new ArrayBuffer(bytes);
  } catch (cause) {
    throw new QuoinError('QUOIN_FULL', `A cache of ${bytes} bytes cannot be reserved; lower cacheBytes.`, { cause });
  }
}

function reserveMemory(
  path: string,
  files: StoreFiles,
  checkpoint: Checkpoint,
  given: Given,
  pacing: CheckpointPacing,
  claim: Claim | undefined,
): PrivateFileParts | SharedFileParts {
  const settings = settingsFor(given, checkpoint);
  const { pageSize } = settings;
  // Free pages that were never written may lie beyond the table, though not beyond the reach of its last map page.
  const pageCount = checkpoint.pageCount + pageSize / 4;
  const held = pageCount * pageSize + ROOM_PER_LOG_BYTE * (files.logs[0].size() + files.logs[1].size());
  const capacityBytes = capacityFor({ ...settings, maxBytes: Math.max(settings.maxBytes, held) }, MAX_STORE_BYTES);
  const capacity = capacityBytes / pageSize;
  const frames = Math.max(MIN_FRAMES, Math.min(Math.floor(cacheBytesOf(given) / pageSize), capacity + 1));
  const file: FileMemory = {
    path,
    identity: files.header.identity?.(),
    claim,
    pacing,
    mutexes: reserveShared(FILE_MUTEX_BYTES),
    checkpoints: Checkpoints.reserve(),
    log: LogWriter.reserve(),
    pages: PageFile.reserve(pageSize, capacity, Math.ceil(files.pages.size() / pageSize)),
    cache: FrameCache.reserve(frames, capacity),
  };
  if (!settings.shared) return { settings, capacityBytes, buffer: reserveFrames(frames * pageSize), file };
  const owner = isMainThread ? undefined : threadLiveness.mark();
  return { ...createSharedParts(settings, capacityBytes, frames * pageSize), file, owner };
}

function create(directory: StoreDirectory, pageSize: number): void {
  directory.discard(PendingHeader.Creation);
  const files = directory.draft(PendingHeader.Creation);
  try {
    directory.publish(PendingHeader.Creation, files, emptyCheckpoint(pageSize));
  } finally {
    closeFiles(files);
  }
}

/** Nothing is written before the header, the page table and the log have been verified, nor after a clean close. */
function recover(
  directory: StoreDirectory,
  files: StoreFiles,
  given: Given,
  pacing: CheckpointPacing,
  claim: Claim | undefined,
): FileBackend {
  const { checkpoint, stale } = readHeader(files.header);
  const backend = new FileBackend(
    directory,
    files,
    reserveMemory(directory.path, files, checkpoint, given, pacing, claim),
  );
  const { pages, log } = backend.parts;
  pages.load(checkpoint);
  const reader = new LogReader(files.logs, checkpoint);
  const end = reader.verify(readSyncMark(files.header));
  const clean = files.logs.every((file) => file.size() === 0);
  if (!clean && checkpoint.pageCount * checkpoint.pageSize <= MAX_VERIFIED_BYTES) {
    for (let page = 0; page < checkpoint.pageCount; page++) pages.verify(page);
  }

  // A killed owner may have left the header or its name unsynced, and from here on older slots are overwritten.
  directory.disk.syncDirectory(directory.path);
  files.header.sync();
  writeHeader(files.header, checkpoint, stale);

  const timestamp = clean ? checkpoint.timestamp : replayLog(backend.store.catalogue, reader, checkpoint);
  log.start(checkpoint.epoch, end, timestamp, checkpoint.logFile);
  backend.checkpoints.start(checkpoint);
  if (!clean) backend.checkpoints.conclude(false);
  return backend;
}

/** `openStore` on any disk. */
export async function openFileStore(
  disk: Disk,
  path: unknown,
  options: unknown,
  pacing = DEFAULT_PACING,
): Promise<PagedStore> {
  const directory = new StoreDirectory(disk, readPath(path));
  const given = { ...readOptions(options, OPTIONS) };
  cacheBytesOf(given);
  const exists = directory.holdsStore();
  // The page size of a store that exists, on which the least `maxBytes` depends, is not known yet.
  const { pageSize } = storeSettings(exists ? { ...given, maxBytes: undefined } : given, MAX_STORE_BYTES);
  if (!exists) directory.make();

  const { claim, release } = await directory.lock();
  let files: StoreFiles | undefined;
  try {
    if (!directory.holdsStore()) create(directory, pageSize);
    files = directory.open();
    files = whileOwned(files, claim);
    return recover(directory, files, given, pacing, claim).serve(release);
  } catch (error) {
    if (files !== undefined) closeFiles(files);
    release();
    throw error;
  }
}
