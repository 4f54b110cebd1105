// The entry point under the `node` export condition.
import { attachFileStore } from './file/attach.js';
import { backUpMemory } from './file/backup.js';
import { readPath, StoreDirectory } from './file/directory.js';
import { localDisk } from './file/local-disk.js';
import type { SharedFileParts } from './file/memory.js';
import type { StoreSettings } from './store/options.js';
import { memorySettings, privateStore } from './store/private.js';
import { createSharedMemoryStore, readHandle, sharedMemoryStore } from './store/shared.js';
import type { PagedStore } from './store/store.js';
import type { Store, StoreHandle, StoreOptions } from './store/types.js';

export * from './public.js';

function withBackup(store: PagedStore, { lockTimeout }: StoreSettings): Store {
  store.backend.backup = (path) => backUpMemory(store, new StoreDirectory(localDisk, readPath(path)), lockTimeout);
  return store;
}

export function createStore(options?: StoreOptions): Store {
  const settings = memorySettings(options);
  return withBackup(settings.shared ? createSharedMemoryStore(settings) : privateStore(settings), settings);
}

export function attachStore(handle: StoreHandle): Store {
  const parts = readHandle(handle);
  if ('file' in parts) return attachFileStore(parts as SharedFileParts);
  return withBackup(sharedMemoryStore(parts, false), parts.settings);
}
