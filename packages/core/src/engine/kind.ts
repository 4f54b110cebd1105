import type { Settings } from '../format/entry.js';
import type { Places } from '../ids/directory.js';
import type { StringKeys } from '../ids/strings.js';
import type { Heap } from '../pages/heap.js';
import type { Segment } from '../pages/segment.js';
import type { PageVisitor } from '../pages/vector.js';
import type { Value } from '../pages/words.js';

/** What a collection lends to the structure that holds its entries. */
export interface StructureContext {
  readonly segment: Segment;
  /** The structure keeps every key's place up to date here. The collection's size and key list come from it. */
  readonly places: Places;
  readonly heap: Heap;
  /** Compares two stored keys as their ids compare. It may read pages. It is absent where keys stand for no ids. */
  readonly order?: (key: number, other: number) => number;
  /** With string ids: the keys that stand for them. */
  readonly strings?: StringKeys;
}

/**
 * The part of a collection that differs by type. It deals in keys, integers below 2^53 that stand for ids, and in valid
 * values. Every method runs inside an action and keeps the rules given at `Segment`.
 */
export interface Contents<V extends Value = Value> {
  /** Lays out an empty structure. The meta page is all zeros. */
  create(): void;
  /** Rewrites pages of an earlier format version, once, before any other use and while no other thread is in the store. */
  upgrade?(format: number): void;
  /** The key's value. Numbers may be in a scratch array that the next call overwrites. */
  get(key: number): V | undefined;
  /** Adds the key, or replaces its value. It must not keep or change `value`, and never fails. */
  put(key: number, value: V): void;
  /** For values of any length: the bytes of new pages that `put` would need. The key is -1 for a new string id. */
  growth?(key: number, value: V): number;
  /** Returns whether the key was present. */
  remove(key: number): boolean;
  /** Changes durable state that belongs to no key, such as a clock. Like `put`, it never fails. */
  patch?(value: Value): void;
  /** The patch that gives a copy of the entries the same such state. */
  asPatch?(): Value;
  /**
   * Verifies every invariant, and that each entry is where `places` says. Visits each of the structure's own pages
   * once, and returns the number of entries. Throws `corruptPage`.
   */
  check(visit: PageVisitor): number;
}

/** A type of collection. */
export interface Kind<C extends Contents = Contents, S extends Settings = Settings> {
  /** The name of the public class. */
  readonly type: string;
  /** The names of its options, apart from `store`, `name` and `ids`. */
  readonly options: readonly string[];
  /** Whether a collection holds nothing but what `get` and `asPatch` return, so that the core may rebuild it from those. */
  readonly rebuildable?: boolean;
  /** Validates the options of a new collection, fills in the defaults, and refuses entries too large for the page size. */
  settings(given: Record<string, unknown>, pageSize: number): S;
  /** Must not touch pages. It runs for every new index, so it shares scratch space instead of allocating it. */
  open(context: StructureContext, settings: S): C;
}

const known = /* @__PURE__ */ new Map<string, Kind>();

/** Makes a kind known, so that `store.check()` can verify collections that the program has not opened. */
export function defineKind<C extends Contents, S extends Settings, More = unknown>(
  kind: Kind<C, S> & More,
): Kind<C, S> & More {
  known.set(kind.type, kind);
  return kind;
}

export const knownKind = (type: string): Kind | undefined => known.get(type);
