// The entry point outside Node. `index.node.ts` has the same exports.
import { invalid } from './errors.js';
import { memorySettings, privateStore } from './store/private.js';
import type { Store, StoreHandle, StoreOptions } from './store/types.js';

export * from './public.js';

/** A store in memory, of up to 4 GiB. */
export function createStore(options?: StoreOptions): Store {
  const settings = memorySettings(options);
  if (settings.shared) throw invalid('Option shared is true, but shared stores need Node.');
  return privateStore(settings);
}

/** This thread's way into a store that another thread shares. Node only. */
export function attachStore(_handle: StoreHandle): Store {
  throw invalid('The handle cannot be attached here, because shared stores need Node.');
}
