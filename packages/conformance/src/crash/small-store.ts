import type { Store } from '@quoin/core';
import { type Disk, openFileStore } from '@quoin/core/testing';

export { localDisk } from '@quoin/core/testing';

const MAX_PAGES = 1 << 15;

/** A file store with the smallest cache, which takes checkpoints by itself every few dozen writes. */
export function openSmallStore(disk: Disk, path: string, pageSize = 512, shared = false): Promise<Store> {
  const pacing = { minLogBytes: 16 * pageSize, maxLogBytes: 96 * pageSize, stepLogBytes: 2 * pageSize };
  return openFileStore(disk, path, { pageSize, shared, cacheBytes: 1, maxBytes: MAX_PAGES * pageSize }, pacing);
}
