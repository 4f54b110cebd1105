import type { Collection } from '../engine/collection.js';
import { Access } from '../engine/engine.js';
import type { Contents } from '../engine/kind.js';
import { Facade, type Summary, seeThroughProxies, sizeIfKnown } from '../facade.js';
import type { Entry } from '../format/entry.js';
import { type AnyId, readId } from '../ids/id.js';
import type { Value } from '../pages/words.js';
import type { Caller } from '../store/caller.js';
import { type Cursor, DONE, iterate, Watch } from './cursor.js';
import { addCalls, iterateIn, View } from './view.js';

/** The `Map` members of an index or table inside a transaction. */
export interface MapView<Id, In, Out> extends AsyncIterable<[Id, Out]> {
  readonly size: Promise<number>;
  set(id: Id, value: In): Promise<undefined>;
  get(id: Id): Promise<Out | undefined>;
  has(id: Id): Promise<boolean>;
  delete(id: Id): Promise<boolean>;
  clear(): Promise<void>;
  keys(): AsyncIterableIterator<Id>;
  values(): AsyncIterableIterator<Out>;
  entries(): AsyncIterableIterator<[Id, Out]>;
  forEach(visit: (value: Out, id: Id) => unknown): Promise<void>;
}

const MAP_CALLS = ['set', 'get', 'has', 'delete', 'clear'];

/** What indexes and tables share: the members of `Map`, over a collection. */
export abstract class PagedMap<Id extends AnyId, In, Out, C extends Contents = Contents>
  extends Facade
  implements Iterable<[Id, Out]>
{
  static {
    seeThroughProxies(PagedMap, ['lookUp', 'view']);
  }

  protected readonly stringIds: boolean;

  protected constructor(stringIds: boolean) {
    super();
    this.stringIds = stringIds;
  }

  protected abstract get collection(): Collection<C>;

  /** Adds an entry, or replaces the one with this id. */
  abstract set(id: Id, value: In): this;

  /** Turns a stored value into a fresh one for the caller. */
  protected abstract present(value: Value): Out;

  get size(): number {
    return this.collection.run(Access.Read, () => this.collection.size());
  }

  get(id: Id): Out | undefined {
    const valid = readId(id, this.stringIds);
    return this.collection.run(Access.Read, () => this.lookUp(valid));
  }

  has(id: Id): boolean {
    const valid = readId(id, this.stringIds);
    return this.collection.run(Access.Read, () => this.collection.has(valid));
  }

  /** Returns whether the id was present. */
  delete(id: Id): boolean {
    const valid = readId(id, this.stringIds);
    return this.collection.run(Access.Write, () => this.collection.remove(valid));
  }

  clear(): void {
    this.collection.run(Access.Compound, () => this.collection.clear());
  }

  /** The ids, in no stated order. Going on after a write throws `QUOIN_INVALID_STATE`. */
  keys(): IterableIterator<Id> {
    return iterate(this.keyCursor());
  }

  values(): IterableIterator<Out> {
    return iterate(this.cursor((id) => this.lookUp(id)));
  }

  entries(): IterableIterator<[Id, Out]> {
    return iterate(this.entryCursor());
  }

  [Symbol.iterator](): IterableIterator<[Id, Out]> {
    return this.entries();
  }

  forEach(visit: (value: Out, id: Id, map: this) => void, thisArgument?: unknown): void {
    for (const [id, value] of this) visit.call(thisArgument, value, id, this);
  }

  toJSON(): Summary {
    const { type, name, settings } = this.described;
    return { type, name, options: structuredClone(settings), ...sizeIfKnown(() => this.size) };
  }

  protected get described(): Pick<Entry, 'type' | 'name' | 'settings'> {
    return this.collection.entry;
  }

  /** A view with the `Map` members and the further methods named. */
  protected view(caller: Caller, calls: readonly string[]): MapView<Id, In, Out> {
    const view = new View(caller, this) as unknown as MapView<Id, In, Out>;
    view.keys = () => iterateIn(caller, this.keyCursor());
    view.values = () =>
      iterateIn(
        caller,
        this.cursor((id) => this.lookUp(id)),
      );
    view.entries = () => iterateIn(caller, this.entryCursor());
    view[Symbol.asyncIterator] = view.entries;
    view.forEach = async (visit) => {
      for await (const [id, value] of view.entries()) await visit(value, id);
    };
    addCalls(view, caller, this, MAP_CALLS);
    addCalls(view, caller, this, calls);
    return view;
  }

  private lookUp(id: AnyId): Out | undefined {
    const value = this.collection.get(id);
    return value === undefined ? undefined : this.present(value);
  }

  private keyCursor(): Cursor<Id> {
    return this.cursor((id) => (this.collection.has(id) ? id : undefined));
  }

  private entryCursor(): Cursor<[Id, Out]> {
    return this.cursor((id): [Id, Out] | undefined => {
      const value = this.lookUp(id);
      return value === undefined ? undefined : [id, value];
    });
  }

  /** Goes through the ids present at its first step, and skips those for which `read` has nothing any more. */
  private cursor<T>(read: (id: Id) => T | undefined): Cursor<T> {
    const watch = new Watch(this.collection);
    let ids: Id[] | undefined;
    let next = 0;
    return () => {
      ids ??= watch.step(() => this.collection.ids() as Id[]);
      for (const all = ids; ; ) {
        const item = watch.step(() => (next < all.length ? read(all[next]) : DONE));
        next++;
        if (item !== undefined) return item;
      }
    };
  }
}
