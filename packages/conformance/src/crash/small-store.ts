import type { Store } from '@quoin/core';
import type { Disk } from '../../../core/dist/file/disk.js';
import { openFileStore } from '../../../core/dist/file/open.js';

export { localDisk } from '../../../core/dist/file/local-disk.js';

const MAX_PAGES = 1 << 15;

/** A file store with the smallest cache, which takes checkpoints by itself every few dozen writes. */
export function openSmallStore(disk: Disk, path: string, pageSize = 512, shared = false): Promise<Store> {
  const pace = { minLogBytes: 16 * pageSize, maxLogBytes: 96 * pageSize, stepLogBytes: 2 * pageSize };
  return openFileStore(disk, path, { pageSize, shared, cacheBytes: 1, maxBytes: MAX_PAGES * pageSize }, pace);
}
