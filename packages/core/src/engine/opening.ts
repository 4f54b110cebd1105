import { invalid, show } from '../errors.js';
import { unproxied } from '../facade.js';
import type { Settings } from '../format/entry.js';
import { readImage } from '../format/image.js';
import { choiceOption, readOptions } from '../options.js';
import { Allocator } from '../pages/allocator.js';
import { DEFAULT_PAGE_SIZE, privatePager } from '../pages/pager.js';
import type { Catalogue } from './catalogue.js';
import { Collection } from './collection.js';
import { Engine } from './engine.js';
import type { Contents, Kind } from './kind.js';

const MAX_NAME_LENGTH = 256;

/** Each store's catalogue. Going through this keeps stores and transactions out of a bundle that has only an index. */
export const catalogues = /* @__PURE__ */ new WeakMap<object, Catalogue>();

export function catalogueOf(store: unknown): Catalogue {
  const catalogue = catalogues.get(unproxied(store) as object);
  if (catalogue !== undefined) return catalogue;
  const hint = store instanceof Promise ? 'a promise: await it first' : show(store);
  throw invalid(`Option store must come from createStore, openStore or attachStore, but is ${hint}.`);
}

export function readName(name: unknown): string {
  const fits = typeof name === 'string' && name.length > 0 && name.length <= MAX_NAME_LENGTH;
  if (fits && !/\p{Surrogate}/u.test(name)) return name;
  throw invalid(`The name ${show(name)} is not a well-formed string of 1 to ${MAX_NAME_LENGTH} characters.`);
}

/** A collection in a private store of its own, which needs no catalogue. */
export function privateCollection<C extends Contents>(
  kind: Kind<C>,
  settings: Settings,
  pageSize?: number,
): Collection<C> {
  const allocator = new Allocator(privatePager(pageSize));
  const entry = { serial: 1, name: kind.type, type: kind.type, settings, metaPage: allocator.allocate(0), parent: 0 };
  const collection = new Collection(new Engine(allocator), entry, kind);
  collection.makeReady();
  collection.strings?.hold();
  return collection;
}

/** The collection that a buffer from `toBuffer` holds, in a private store. */
export function restoreCollection<C extends Contents>(kind: Kind<C>, buffer: unknown): Collection<C> {
  const { allocator, entry } = readImage(buffer);
  if (entry.type !== kind.type) throw invalid(`The buffer holds a ${entry.type}, not a ${kind.type}.`);
  const collection = new Collection(new Engine(allocator), entry, kind);
  collection.makeReady();
  return collection;
}

/**
 * Opens or creates the collection that a constructor's options describe. A collection with a `parent` is a part of
 * that one: it has a name space of its own, is not listed, and is dropped with it.
 */
export function openCollection<C extends Contents>(kind: Kind<C>, options: unknown, parent = 0): Collection<C> {
  return collectionOrSettings(kind, options, parent, false) as Collection<C>;
}

/** The same, but with `lazily`, a private collection is only validated: the result is for `privateCollection`. */
export function collectionOrSettings<C extends Contents>(
  kind: Kind<C>,
  options: unknown,
  parent: number,
  lazily: boolean,
): Collection<C> | Settings {
  if (options instanceof Collection) return options;
  const given = readOptions(options, ['store', 'name', 'ids', ...kind.options]);
  const name = given.name === undefined ? kind.type : readName(given.name);
  const ids = choiceOption('ids', given.ids, ['number', 'string']);
  const settings = (pageSize: number): Settings => ({ ids, ...kind.settings(given, pageSize) });
  if (given.store !== undefined) return catalogueOf(given.store).open({ kind, name, parent, given, settings });
  return lazily ? settings(DEFAULT_PAGE_SIZE) : privateCollection(kind, settings(DEFAULT_PAGE_SIZE));
}
