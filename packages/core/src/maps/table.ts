import type { Collection } from '../engine/collection.js';
import { defineKind } from '../engine/kind.js';
import { openCollection } from '../engine/opening.js';
import { Records } from '../engine/records.js';
import { invalid, show } from '../errors.js';
import { seeThroughProxies } from '../facade.js';
import { type AnyId, readId } from '../ids/id.js';
import type { Value } from '../pages/words.js';
import { callerOf, type Transaction } from '../store/caller.js';
import { type MapView, PagedMap } from './paged-map.js';
import type { CollectionOptions, IdOf } from './types.js';

/** The longest value, in characters of JSON. */
const MAX_VALUE_LENGTH = 2 ** 24;

export const tableKind = /* @__PURE__ */ defineKind({
  type: 'Table',
  options: [],
  rebuildable: true,
  settings: () => ({}),
  open: (context) => new Records<string>(context),
});

/** Stops at what JSON would silently turn into `null` or `{}`. */
function refuseLoss(_: string, value: unknown): unknown {
  const lossy = typeof value === 'number' ? !Number.isFinite(value) : value instanceof Map || value instanceof Set;
  if (lossy) throw new TypeError(`it holds ${typeof value === 'number' ? value : 'a Map or a Set'}`);
  return value;
}

/** The JSON of a value that is to be stored under an id. What JSON cannot hold is refused. */
export function toJson(id: AnyId, value: unknown): string {
  let text: string | undefined;
  try {
    text = JSON.stringify(value);
    if (text !== undefined && text.length <= MAX_VALUE_LENGTH && /null|\{\}/.test(text))
      JSON.stringify(value, refuseLoss);
  } catch (error) {
    throw invalid(`The value for id ${show(id)} is not JSON: ${String((error as Error)?.message).split('\n')[0]}.`);
  }
  if (text === undefined) throw invalid(`The value for id ${show(id)} is ${show(value)}, which is not JSON.`);
  if (text.length <= MAX_VALUE_LENGTH) return text;
  throw invalid(
    `The value for id ${show(id)} has ${text.length} characters of JSON; the limit is ${MAX_VALUE_LENGTH}.`,
  );
}

/** A map from ids to JSON values, for the data that goes with an index and changes in the same transactions. */
export class Table<K extends AnyId = number, V = unknown> extends PagedMap<IdOf<K>, V, V, Records<string>> {
  static {
    seeThroughProxies(Table, ['present']);
  }

  protected readonly collection: Collection<Records<string>>;

  constructor(options?: CollectionOptions<K>) {
    const collection = openCollection(tableKind, options);
    super(collection.strings !== undefined);
    this.collection = collection;
  }

  /** Stores a copy of `value`, as `JSON.stringify` writes it. */
  set(id: IdOf<K>, value: V): this {
    const valid = readId(id, this.stringIds);
    this.collection.set(valid, toJson(valid, value));
    return this;
  }

  /** The same reads and writes inside a transaction. */
  in(transaction: Transaction): MapView<IdOf<K>, V, V> {
    const caller = callerOf(transaction, this.collection.engine);
    const view = this.view(caller, []);
    const { collection } = this;
    // The value is copied now: the call may run later, after a wait for a lock.
    // The promise is the caller's own, so a call that fails along with its transaction is no unhandled rejection.
    view.set = (id, value) => {
      try {
        const valid = readId(id, this.stringIds);
        const text = toJson(valid, value);
        return caller.call(() => void collection.set(valid, text), []);
      } catch (error) {
        return Promise.reject(error);
      }
    };
    return view;
  }

  protected present(value: Value): V {
    return JSON.parse(value as string);
  }
}
