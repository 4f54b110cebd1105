import { invalid } from '../errors.js';
import { amountOption, choiceOption, integerOption } from '../options.js';
import { DEFAULT_PAGE_SIZE } from '../pages/pager.js';

export const STORE_OPTIONS = ['pageSize', 'shared', 'maxBytes', 'lockTimeout'];

const DEFAULT_SHARED_BYTES = 2 ** 30;
const DEFAULT_LOCK_TIMEOUT = 10_000;
/** Room for the allocator, the catalogue and a small index. */
const MIN_PAGES = 16;

export interface StoreSettings {
  readonly pageSize: number;
  readonly shared: boolean;
  readonly maxBytes: number;
  readonly lockTimeout: number;
}

/** Validates the options that all stores have. `mostBytes` is the limit of `maxBytes`. */
export function storeSettings(given: Record<string, unknown>, mostBytes: number): StoreSettings {
  const pageSize = integerOption('pageSize', given.pageSize, 512, 65_536, DEFAULT_PAGE_SIZE);
  if ((pageSize & (pageSize - 1)) !== 0) throw invalid(`Option pageSize is ${pageSize}, but must be a power of two.`);
  const shared = choiceOption('shared', given.shared, [false, true]);
  const fallback = shared ? DEFAULT_SHARED_BYTES : mostBytes;
  return {
    pageSize,
    shared,
    maxBytes: integerOption('maxBytes', given.maxBytes, MIN_PAGES * pageSize, mostBytes, fallback),
    lockTimeout: amountOption('lockTimeout', given.lockTimeout, DEFAULT_LOCK_TIMEOUT),
  };
}
