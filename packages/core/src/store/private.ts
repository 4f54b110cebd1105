import { LockClient } from '../locks/client.js';
import { readOptions } from '../options.js';
import { MAX_MEMORY_BYTES, privatePager } from '../pages/pager.js';
import { STORE_OPTIONS, type StoreSettings, storeSettings } from './options.js';
import { PagedStore } from './store.js';

export const memorySettings = (options: unknown): StoreSettings =>
  storeSettings(readOptions(options, STORE_OPTIONS), MAX_MEMORY_BYTES);

/** A memory store for one thread. */
export function privateStore({ pageSize, maxBytes, lockTimeout }: StoreSettings): PagedStore {
  return new PagedStore(privatePager(pageSize, maxBytes), new LockClient(lockTimeout));
}
