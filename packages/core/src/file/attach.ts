import { QuoinError } from '../errors.js';
import type { PagedStore } from '../store/store.js';
import { errorOf, Shared, StoreStatus } from '../threads/registry.js';
import { FileBackend } from './backend.js';
import { withFileBackup } from './backup.js';
import { closeFiles, StoreDirectory } from './directory.js';
import { localDisk } from './local-disk.js';
import type { SharedFileParts } from './memory.js';
import { whileOwned } from './ownership/guard.js';

/** A thread opens the files for itself: a descriptor that it borrowed could be closed, and reused, under its hands. */
export function attachFileStore(parts: SharedFileParts): PagedStore {
  const status = Atomics.load(new Int32Array(parts.registry), Shared.Status);
  if (status !== StoreStatus.Open) throw errorOf(status);
  const directory = new StoreDirectory(localDisk, parts.file.path);
  let files = directory.open(parts.file.snapshot !== undefined);
  try {
    if (files.header.identity?.() !== parts.file.identity) {
      throw new QuoinError('QUOIN_IO', `The store is no longer at ${JSON.stringify(directory.path)}: another one is.`);
    }
    files = whileOwned(files, parts.file.claim, parts.owner);
    return withFileBackup(new FileBackend(directory, files, parts)).serve();
  } catch (error) {
    closeFiles(files);
    throw error;
  }
}
