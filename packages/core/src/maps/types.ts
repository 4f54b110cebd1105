import type { Store } from '../store/types.js';

/** `'number'`: integers from 0 to 2^53 − 1. `'string'`: any string of up to 65,536 characters. */
export type IdKind = 'number' | 'string';

/** The type of an id. A class's type argument is either that type or, when it is inferred, the `ids` option. */
export type IdOf<K> = K extends number | 'number' ? number : string;

/** The options of every index and table. */
export interface CollectionOptions<K = number> {
  /** The kind of id. Default: `'number'`. */
  ids?: (K & IdKind) | (K extends number ? 'number' : never);
  /** Where it lives. Default: a private memory store. */
  store?: Store;
  /** Its name in the store. An existing one is reopened with its stored options. Default: the name of the class. */
  name?: string;
}
