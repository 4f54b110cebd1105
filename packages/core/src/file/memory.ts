import { isMainThread } from 'node:worker_threads';
import { invalid, QuoinError } from '../errors.js';
import { integerOption } from '../options.js';
import { MAX_STORE_BYTES } from '../pages/heap.js';
import { MAX_MEMORY_BYTES } from '../pages/pager.js';
import { type StoreSettings, storeSettings } from '../store/options.js';
import { capacityFor, createSharedParts, reserveShared, type SharedParts } from '../store/shared.js';
import { threadLiveness } from '../threads/liveness.js';
import { type CheckpointPacing, Checkpoints } from './checkpoints.js';
import type { Claim, StoreFiles } from './disk.js';
import type { Checkpoint } from './header.js';
import { FILE_MUTEX_BYTES } from './mutexes.js';
import { type CacheMemory, FrameCache, MIN_FRAMES } from './page-file/cache.js';
import { PageFile, type PageFileMemory } from './page-file/page-file.js';
import { type LogMemory, LogWriter } from './wal/writer.js';

const DEFAULT_CACHE_BYTES = 64 << 20;

/** Recovered operations are parked in pages, and then applied, whatever `maxBytes` says. */
const ROOM_PER_LOG_BYTE = 4;

/** What a file store keeps in memory, apart from its frames. It is laid out for threads even if it has only one. */
export interface FileMemory {
  readonly path: string;
  /** Of the header file. */
  readonly identity: string | undefined;
  readonly claim: Claim | undefined;
  /** For a read-only store: the sequence of the checkpoint that it reads. */
  readonly snapshot: number | undefined;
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

type Given = Record<string, unknown>;

/** How a store is to be opened. */
export interface Opening {
  /** The caller's options. */
  readonly given: Given;
  readonly pacing: CheckpointPacing;
  readonly claim?: Claim;
}

export const cacheBytesOf = (given: Given): number =>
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

export function reserveMemory(
  path: string,
  files: StoreFiles,
  checkpoint: Checkpoint,
  { given, pacing, claim }: Opening,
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
    snapshot: given.readOnly ? checkpoint.sequence : undefined,
    pacing,
    mutexes: reserveShared(FILE_MUTEX_BYTES),
    checkpoints: Checkpoints.reserve(),
    log: LogWriter.reserve(),
    pages: PageFile.reserve(pageSize, capacity, Math.ceil(files.pages.size() / pageSize), settings.shared),
    cache: FrameCache.reserve(frames, capacity),
  };
  if (!settings.shared) return { settings, capacityBytes, buffer: reserveFrames(frames * pageSize), file };
  const owner = isMainThread ? undefined : threadLiveness.mark();
  return { ...createSharedParts(settings, capacityBytes, frames * pageSize), file, owner };
}
