import {
  type AnyId,
  Facade,
  idsOf,
  readId,
  type Summary,
  seeThroughProxies,
  sizeIfKnown,
  type Value,
} from '@quoin/core/composite';
import { Hits } from '@quoin/core/kit';
import { stabilise } from '../commit/clock.js';
import type { Versioned } from '../commit/versioned.js';
import { searchSlice } from '../query/slice.js';
import { readPast, readTime } from './times.js';

/** What a versioned collection held at one time. It is read-only, and takes no locks. */
export interface PastMap<Id, V> extends Iterable<[Id, V]> {
  readonly time: number;
  readonly size: number;
  get(id: Id): V | undefined;
  has(id: Id): boolean;
  /** The ids, in no stated order. Writes do not disturb an iteration. */
  keys(): IterableIterator<Id>;
  values(): IterableIterator<V>;
  entries(): IterableIterator<[Id, V]>;
  forEach(visit: (value: V, id: Id, map: this) => void, thisArgument?: unknown): void;
}

/** Queries copy their results out before any user code runs, so they can share this. */
export const hits = /* @__PURE__ */ new Hits();

export class Snapshot<Id extends AnyId, V> extends Facade implements PastMap<Id, V> {
  static {
    seeThroughProxies(Snapshot, ['read', 'ids', 'findAll']);
  }

  protected readonly present: Versioned;
  private readonly moment: number;
  private readonly toPublic: (value: Value) => V;
  private counted: number | undefined = undefined;

  constructor(present: Versioned, time: unknown, toPublic: (value: Value) => V) {
    super();
    this.present = present;
    this.moment = readTime(time);
    this.toPublic = toPublic;
    this.read(() => undefined);
    stabilise(present.clock, this.moment);
  }

  get time(): number {
    return this.moment;
  }

  get size(): number {
    return this.read(() => {
      this.counted ??= this.findAll().count;
      return this.counted;
    });
  }

  get(id: Id): V | undefined {
    const { history } = this.present;
    const valid = readId(id, history.strings !== undefined);
    const value = this.read(() => history.contents.valueAt(history.keyOf(valid), this.moment));
    return value === undefined ? undefined : this.toPublic(value);
  }

  has(id: Id): boolean {
    const { history } = this.present;
    const valid = readId(id, history.strings !== undefined);
    return this.read(() => history.contents.payloadAt(history.keyOf(valid), this.moment) !== undefined);
  }

  *keys(): IterableIterator<Id> {
    yield* this.read(() => this.ids(this.findAll()));
  }

  *values(): IterableIterator<V> {
    for (const id of this.keys()) yield this.get(id) as V;
  }

  *entries(): IterableIterator<[Id, V]> {
    for (const id of this.keys()) yield [id, this.get(id) as V];
  }

  [Symbol.iterator](): IterableIterator<[Id, V]> {
    return this.entries();
  }

  forEach(visit: (value: V, id: Id, map: this) => void, thisArgument?: unknown): void {
    for (const [id, value] of this) visit.call(thisArgument, value, id, this);
  }

  toJSON(): Summary {
    const { type, name, settings } = this.present.entry;
    return { type, name, options: { ...settings, asOf: this.moment }, ...sizeIfKnown(() => this.size) };
  }

  protected read<T>(work: () => T): T {
    return readPast(this.present, this.moment, work);
  }

  protected ids(found: Hits): Id[] {
    return idsOf(this.present.history as never, found) as Id[];
  }

  private findAll(): Hits {
    hits.reset();
    searchSlice(this.present.history.contents.byId, this.moment, undefined, hits);
    return hits;
  }
}
