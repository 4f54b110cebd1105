import { QuoinError } from '../errors.js';
import type { PagedStore } from '../store/store.js';
import { descriptorLiveness } from '../threads/liveness.js';
import { errorOf, Shared, StoreStatus } from '../threads/registry.js';
import { FileBackend, type SharedFileParts } from './backend.js';
import { closeFiles, StoreDirectory, type StoreFiles } from './directory.js';
import type { File } from './disk.js';
import { localDisk } from './local-disk.js';

/** The lock ends with the owner's thread, and somebody else may then open the store. So each change looks first. */
function whileOwned(files: StoreFiles, owner: [number, number]): StoreFiles {
  const checkOwner = (): void => {
    if (descriptorLiveness.isAlive(...owner)) return;
    throw new QuoinError('QUOIN_IO', 'The thread that opened the store has ended, so the store must be reopened.');
  };
  const checked =
    <A extends unknown[]>(change: (...args: A) => void) =>
    (...args: A): void => {
      checkOwner();
      change(...args);
    };
  const watch = (file: File): File => ({
    size: () => file.size(),
    read: (words, offset) => file.read(words, offset),
    write: checked((words, offset) => file.write(words, offset)),
    truncate: checked((size) => file.truncate(size)),
    sync: checked(() => file.sync()),
    close: () => file.close(),
  });
  return { header: watch(files.header), pages: watch(files.pages), logs: files.logs.map(watch) };
}

/** A thread opens the files for itself: a descriptor that it borrowed could be closed, and reused, under its hands. */
export function attachFileStore(parts: SharedFileParts): PagedStore {
  const status = Atomics.load(new Int32Array(parts.registry), Shared.Status);
  if (status !== StoreStatus.Open) throw errorOf(status);
  const directory = new StoreDirectory(localDisk, parts.file.path);
  const files = directory.open();
  try {
    if (files.header.identity?.() !== parts.file.identity) {
      throw new QuoinError('QUOIN_IO', `The store is no longer at ${JSON.stringify(directory.path)}: another one is.`);
    }
    return new FileBackend(
      directory,
      parts.owner === undefined ? files : whileOwned(files, parts.owner),
      parts,
    ).serve();
  } catch (error) {
    closeFiles(files);
    throw error;
  }
}
