import { QuoinError } from '../errors.js';
import { choiceOption, readOptions } from '../options.js';
import { MAX_STORE_BYTES } from '../pages/heap.js';
import { STORE_OPTIONS, storeSettings } from '../store/options.js';
import type { PagedStore } from '../store/store.js';
import { withFileBackup } from './backup.js';
import { DEFAULT_PACING } from './checkpoints.js';
import { closeFiles, completeDraft, PendingHeader, readPath, StoreDirectory } from './directory.js';
import type { Disk, Ownership, StoreFiles } from './disk.js';
import { emptyCheckpoint } from './header.js';
import { cacheBytesOf } from './memory.js';
import { whileOwned } from './ownership/guard.js';
import { recover, recoverInMemory } from './recover.js';

const OPTIONS = [...STORE_OPTIONS, 'cacheBytes', 'readOnly'];

const NO_LOCK: Ownership = { release: () => undefined };

function create(directory: StoreDirectory, pageSize: number): void {
  directory.discard(PendingHeader.Creation);
  const files = directory.draft(PendingHeader.Creation);
  try {
    completeDraft(files, emptyCheckpoint(pageSize));
    directory.publish(PendingHeader.Creation);
  } finally {
    closeFiles(files);
  }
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
  const readOnly = choiceOption('readOnly', given.readOnly, [false, true]);
  const exists = directory.holdsStore();
  if (readOnly && !exists) {
    throw new QuoinError(
      'QUOIN_IO',
      `There is no store at ${JSON.stringify(directory.path)}, and readOnly creates none.`,
    );
  }
  // The page size of a store that exists, on which the least `maxBytes` depends, is not known yet.
  const { pageSize } = storeSettings(exists ? { ...given, maxBytes: undefined } : given, MAX_STORE_BYTES);
  if (!exists) directory.make();

  const { claim, release } = readOnly ? NO_LOCK : await directory.lock();
  let files: StoreFiles | undefined;
  try {
    if (!readOnly && !directory.holdsStore()) create(directory, pageSize);
    files = directory.open(readOnly);
    files = whileOwned(files, claim);
    const backend = (readOnly ? recoverInMemory : recover)(directory, files, { given, pacing, claim });
    return withFileBackup(backend).serve(release);
  } catch (error) {
    if (files !== undefined) closeFiles(files);
    release();
    throw error;
  }
}
