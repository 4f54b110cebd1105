// The entry point under the `node` export condition.
import { memorySettings, privateStore } from './store/private.js';
import { createSharedMemoryStore, readHandle, sharedMemoryStore } from './store/shared.js';
import type { Store, StoreHandle, StoreOptions } from './store/types.js';

export * from './public.js';

export function createStore(options?: StoreOptions): Store {
  const settings = memorySettings(options);
  return settings.shared ? createSharedMemoryStore(settings) : privateStore(settings);
}

export function attachStore(handle: StoreHandle): Store {
  return sharedMemoryStore(readHandle(handle), false);
}
