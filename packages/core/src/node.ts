import { localDisk } from './file/local-disk.js';
import { openFileStore } from './file/open.js';
import type { Store, StoreOptions } from './store/types.js';

export interface OpenOptions extends StoreOptions {
  /** The memory for cached pages, up to 4 GiB. It is raised to 128 pages if it is less. Default: 64 MiB. */
  cacheBytes?: number;
  /**
   * Opens an existing store with no lock and no write access, as it stands now. Writes throw `QUOIN_INVALID_STATE`. If
   * another program writes to it, a read gives the state at opening or throws `QUOIN_LOCKED`.
   */
  readOnly?: boolean;
}

/**
 * Opens the store in a directory on a local disk, recovering it if need be, or creates it if the directory is absent
 * or empty. Throws `QUOIN_LOCKED` if it is open already.
 */
export function openStore(path: string | URL, options?: OpenOptions): Promise<Store> {
  return openFileStore(localDisk, path, options);
}
