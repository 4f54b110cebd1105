import { type IndexOptions, type Listed, type Space, type SpatialIndex, type Store, Table } from '@quoin/core';
import type { AnyId } from '@quoin/core/composite';
import { show } from '@quoin/core/kit';
import { Exit, Failure, misuse } from './failures.js';
import type { FlagTable } from './flags.js';
import { listNames } from './readers/fields/columns.js';

export const DEFAULT_NAME = 'main';

export const DEFAULT_TRACKER = 'fleet';

export const NAME_FLAGS: FlagTable = {
  name: { value: 'NAME', help: `Which index of the store (default: the only one, or "${DEFAULT_NAME}")` },
};

type Index = Pick<SpatialIndex<AnyId>, 'size' | 'get' | 'keys' | 'values' | 'search' | 'nearest' | 'regions'>;

/** Each opens or creates an index of its type. A package is loaded when it is needed, so the command starts sooner. */
export const OPENERS: Record<string, (options: IndexOptions<AnyId> & { bounds?: number[] }) => Promise<Index>> = {
  ZRTree: async (options) => new (await import('@quoin/zr-tree')).ZRTree(options),
  HBTree: async (options) => new (await import('@quoin/hb-tree')).HBTree(options),
  SFCTree: async (options) => new (await import('@quoin/sfc-tree')).SFCTree(options),
  Dime: async (options) => new (await import('@quoin/moving')).Dime(options),
  Tracker: async (options) => new (await import('@quoin/moving')).Tracker(options).objects,
};

/** An index of any type in a store. */
export interface Layer extends Listed {
  index: Index;
  space: Space;
  dimensions: number;
  boxes: boolean;
}

/** The tables that `quoin load` keeps beside an index, under the same ids. */
export const propertiesName = (name: string): string => `${name}.properties`;
export const geometriesName = (name: string): string => `${name}.geometries`;

/** Only for the records with a long edge that were loaded with `--edges`. */
export const edgesName = (name: string): string => `${name}.edges`;

/** The type that has geometries of its own, where the others have boxes or points. */
export const FEATURE_INDEX = 'FeatureIndex';

export const isIndex = ({ type }: Listed): boolean => Object.hasOwn(OPENERS, type);

export async function openLayer(store: Store, listed: Listed): Promise<Layer> {
  const { name, type, options } = listed;
  if (!isIndex(listed)) throw misuse(`${show(name)} is a ${type}, not an index of points or boxes.`);
  const index = await OPENERS[type]({ store, name });
  const { space = 'planar', dimensions = 2 } = options as Partial<Layer>;
  return { ...listed, index, space, dimensions, boxes: type === 'ZRTree' };
}

/** The one of some collections that `--name` means. `nouns` are what one and several of them are called. */
function choose(candidates: Listed[], name: string | undefined, fallback: string, nouns: string[]): Listed {
  if (candidates.length === 0) throw new Failure(Exit.unavailable, `The store holds no ${nouns[0]}.`);
  const only = name === undefined && candidates.length === 1;
  const chosen = only ? candidates[0] : candidates.find((listed) => listed.name === (name ?? fallback));
  if (chosen !== undefined) return chosen;
  const problem = name === undefined ? `holds several ${nouns[1]}` : `has no ${nouns[0]} ${show(name)}`;
  throw misuse(`The store ${problem}; choose from ${listNames(candidates.map((listed) => listed.name))} with --name.`);
}

/** The index that the user means. It never creates one. */
export function chooseIndex(store: Store, name: string | undefined): Listed {
  const indexes = store.list().filter((listed) => isIndex(listed) || listed.type === FEATURE_INDEX);
  return choose(indexes, name, DEFAULT_NAME, ['index', 'indexes']);
}

export function chooseTracker(store: Store, name: string | undefined): Listed {
  const trackers = store.list().filter(({ type }) => type === 'Tracker');
  return choose(trackers, name, DEFAULT_TRACKER, ['tracker', 'trackers']);
}

/** The table of this name, if the store has one. */
export function findTable<V>(store: Store, name: string): Table<AnyId, V> | undefined {
  const exists = store.list().some((listed) => listed.name === name && listed.type === 'Table');
  return exists ? new Table<AnyId, V>({ store, name }) : undefined;
}
