import { isMainThread } from 'node:worker_threads';
import { invalid, QuoinError, show } from '../errors.js';
import { LockClient } from '../locks/client.js';
import { LOCK_TABLE_BYTES } from '../locks/table.js';
import { Latches, latchBytes } from '../pages/latches.js';
import { MAX_MEMORY_BYTES, Pager } from '../pages/pager.js';
import { atExit } from '../threads/exit.js';
import { threadLiveness } from '../threads/liveness.js';
import { errorOf, REGISTRY_BYTES, Shared, StoreStatus, ThreadRegistry } from '../threads/registry.js';
import type { StoreSettings } from './options.js';
import { PagedStore } from './store.js';
import type { StoreHandle } from './types.js';

/** Changes with the layout of shared memory, so that threads that load different releases do not mix. */
const LAYOUT = 2;

/** The memory that every shared store has. */
export interface SharedParts extends StoreHandle {
  readonly settings: StoreSettings;
  readonly capacityBytes: number;
  /** The pages of a memory store, or the cache frames of a file store. */
  readonly buffer: SharedArrayBuffer;
  readonly registry: SharedArrayBuffer;
  readonly latches: SharedArrayBuffer;
  readonly locks: SharedArrayBuffer;
}

export function reserveShared(bytes: number): SharedArrayBuffer {
  try {
    return new SharedArrayBuffer(bytes);
  } catch (cause) {
    throw new QuoinError('QUOIN_FULL', `${bytes} bytes of shared memory cannot be reserved; lower maxBytes.`, {
      cause,
    });
  }
}

/** Twice the limit, so that undo finds room even after others have taken what it freed. Untouched memory costs nothing. */
export const capacityFor = ({ maxBytes, pageSize }: StoreSettings, mostBytes: number): number =>
  Math.min((2 * Math.floor(maxBytes / pageSize) + 256) * pageSize, mostBytes);

export function createSharedParts(settings: StoreSettings, capacityBytes: number, bufferBytes: number): SharedParts {
  return {
    quoinStore: LAYOUT,
    settings,
    capacityBytes,
    buffer: reserveShared(bufferBytes),
    registry: reserveShared(REGISTRY_BYTES),
    latches: reserveShared(latchBytes(capacityBytes / settings.pageSize)),
    locks: reserveShared(LOCK_TABLE_BYTES),
  };
}

export function readHandle(handle: unknown): SharedParts {
  const parts = handle as SharedParts | undefined;
  if (typeof parts?.quoinStore !== 'number' || !(parts.registry instanceof SharedArrayBuffer)) {
    throw invalid(`The handle must come from store.share(), but is ${show(handle)}.`);
  }
  if (parts.quoinStore !== LAYOUT)
    throw new QuoinError('QUOIN_VERSION', 'The handle comes from another release of Quoin.');
  return parts;
}

/** Enters this thread in a shared store's registry. */
export function joinThreads(parts: SharedParts): { latches: Latches; locks: LockClient } {
  const registry = new ThreadRegistry(parts.registry, threadLiveness);
  const status = Atomics.load(registry.words, Shared.Status);
  if (status !== StoreStatus.Open) {
    registry.leave();
    throw errorOf(status);
  }
  return {
    latches: new Latches(registry, parts.latches),
    locks: new LockClient(parts.settings.lockTimeout, registry, parts.locks),
  };
}

/** This thread's handle on a shared memory store. The `owner` closes it for every thread. */
export function sharedMemoryStore(parts: SharedParts, owner: boolean): PagedStore {
  const { latches, locks } = joinThreads(parts);
  const { buffer, capacityBytes, settings } = parts;
  const store = new PagedStore(new Pager({ ...settings, buffer, capacityBytes, latches }), locks);
  let cancelExit: (() => void) | undefined;
  // The duty keeps the store from being collected, so only a store that other threads may use has it.
  const share = (): SharedParts => {
    if (!isMainThread) cancelExit ??= atExit(() => store.abandon());
    return parts;
  };
  if (!owner) share();
  store.backend = {
    share,
    close: () => {
      cancelExit?.();
      if (owner) latches.registry.endStore(StoreStatus.Closed);
      latches.registry.leave();
    },
  };
  return store;
}

export function createSharedMemoryStore(settings: StoreSettings): PagedStore {
  const capacityBytes = capacityFor(settings, MAX_MEMORY_BYTES);
  return sharedMemoryStore(createSharedParts(settings, capacityBytes, capacityBytes), true);
}
