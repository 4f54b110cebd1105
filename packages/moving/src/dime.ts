import type { Box, IdOf, IndexOptions, IndexView, Point, Transaction } from '@quoin/core';
import {
  Access,
  type AnyId,
  addCalls,
  type Batch,
  callerOf,
  loadBatch,
  readBatch,
  readId,
  seeThroughProxies,
} from '@quoin/core/composite';
import { PagedIndex, restoreIndex } from '@quoin/core/kit';
import type { DisposableIndex } from './fixes/disposable.js';
import { Fix } from './fixes/fix.js';
import { type ComponentKind, dimeKind } from './fixes/kinds.js';
import { dueIds, lastTime, lockClock, readTime, supersedes, timeOf } from './fixes/time.js';

export interface DimeOptions<K = number> extends IndexOptions<K> {
  /** Where most points lie. The `'sfc'` component needs it on a plane. Points outside are still found exactly. */
  bounds?: Box;
  /** The tree that each phase builds. Default: `'sfc'`. */
  component?: ComponentKind;
  /** How many trees there are at most, from 2 to 16. Default: 3. */
  phases?: number;
  /** Milliseconds of fix time after which a phase ends. It also ends, and by default only, by the number of updates. */
  phaseLength?: number;
  /** Milliseconds of fix time that an object may be silent for before it is removed. Default: for ever. */
  ttl?: number;
}

/** A `Dime` inside a transaction. */
export interface DimeView<Id extends AnyId = number> extends IndexView<Id> {
  set(id: Id, point: Point, time?: number): Promise<undefined>;
  load(ids: ArrayLike<Id>, coordinates: ArrayLike<number>, time?: number): Promise<undefined>;
  expire(time?: number): Promise<Id[]>;
  timeOf(id: Id): Promise<number | undefined>;
}

/** An index of moving 2-D points in a few trees, one for each period, which it throws away whole as they go out of date. */
export class Dime<K extends number | string = number> extends PagedIndex<IdOf<K>, DisposableIndex> {
  static {
    seeThroughProxies(Dime, ['expires', 'setExpiring', 'setInAction', 'advance']);
  }

  private readonly clockPatch = new Float64Array(1);

  constructor(options?: DimeOptions<K>) {
    super(dimeKind, options);
  }

  /** The index that `toBuffer` saved, in a private store. */
  static from<K extends number | string = number>(buffer: Uint8Array | ArrayBuffer): Dime<K> {
    return restoreIndex(Dime<K>, dimeKind, buffer);
  }

  /** Inserts or moves an object. `time` is in milliseconds, and now by default. A fix older than the stored one is ignored. */
  override set(id: IdOf<K>, point: Point, time?: number): this {
    const { collection } = this;
    const valid = readId(id, this.stringIds);
    const fix = this.readValue(valid, point);
    fix[Fix.Time] = readTime(time, valid);
    if (!collection.direct) this.setInAction(valid, fix);
    else if (!supersedes(fix, lastTime(collection, valid))) return this;
    else if (this.expires) this.setExpiring(valid, fix);
    else collection.set(valid, fix);
    return this;
  }

  /** `set` for many objects at one time; all or nothing. */
  override load(ids: ArrayLike<IdOf<K>>, coordinates: ArrayLike<number>, time?: number): this {
    const { collection } = this;
    const batch = readBatch(this.index, ids, coordinates);
    const given = readTime(time);
    collection.run(Access.Compound, () => {
      const now = time === undefined ? Date.now() : given;
      if (batch.ids.length === 0) return;
      this.advance(now);
      const { clock, ttl } = collection.contents;
      if (now < clock - ttl) return;
      // Packing lays the index out afresh, and so does undoing it. The clock is set on both sides.
      if (this.expires) this.setClock(clock);
      loadBatch(this.index, this.newerFixes(batch, now, time === undefined));
      if (this.expires) this.setClock(clock);
    });
    return this;
  }

  override delete(id: IdOf<K>): boolean {
    const valid = readId(id, this.stringIds);
    return this.collection.run(Access.Write, () => {
      lockClock(this.collection);
      return this.collection.remove(valid);
    });
  }

  /** Removes every object, and forgets the greatest time seen. */
  override clear(): void {
    this.collection.run(Access.Compound, () => {
      lockClock(this.collection);
      if (this.expires) this.setClock(-Infinity);
      this.collection.clear();
    });
  }

  /** Removes the objects that have been silent for longer than `ttl` at `time`, by default now. Returns their ids. */
  expire(time?: number): IdOf<K>[] {
    const now = time === undefined ? Date.now() : readTime(time);
    return this.collection.run(Access.Compound, () => this.advance(now) as IdOf<K>[]);
  }

  /** The time of an object's last fix. */
  timeOf(id: IdOf<K>): number | undefined {
    return timeOf(this.collection, readId(id, this.stringIds));
  }

  override in(transaction: Transaction): DimeView<IdOf<K>> {
    const view = super.in(transaction);
    addCalls(view, callerOf(transaction, this.collection.engine), this, ['expire', 'timeOf']);
    return view as DimeView<IdOf<K>>;
  }

  private get expires(): boolean {
    return this.collection.contents.ttl !== Infinity;
  }

  /** In a private store, a fix that expires nothing needs no undo: only its first step can be refused. */
  private setExpiring(id: AnyId, fix: Float64Array): void {
    const { collection, clockPatch } = this;
    const { clock, ttl } = collection.contents;
    clockPatch[0] = fix[Fix.Time];
    if (collection.contents.mayBeDue(clockPatch[0] - ttl)) {
      this.setInAction(id, fix);
    } else if (clockPatch[0] >= clock - ttl) {
      collection.set(id, fix);
      if (clockPatch[0] > clock) collection.patch(clockPatch);
    }
  }

  private setInAction(id: AnyId, fix: Float64Array): void {
    const { collection, expires } = this;
    const time = fix[Fix.Time];
    collection.run(expires ? Access.Compound : Access.Write, () => {
      collection.segment.restructure();
      lockClock(collection);
      fix[Fix.Time] = time;
      if (!supersedes(fix, lastTime(collection, id))) return;
      if (expires) this.advance(fix[Fix.Time]);
      if (!expires || fix[Fix.Time] >= collection.contents.clock - collection.contents.ttl) collection.put(id, fix);
    });
  }

  /** A step: raises the clock to `time`, and removes what has expired by then. */
  private advance(time: number): AnyId[] {
    const { collection } = this;
    lockClock(collection);
    if (!this.expires || time <= collection.contents.clock) return [];
    this.setClock(time);
    const due = dueIds(collection, time - collection.contents.ttl);
    for (const id of due) collection.remove(id);
    return due;
  }

  private setClock(time: number): void {
    this.collection.patch(Float64Array.of(time), this.collection.contents.asPatch());
  }

  /** A step: gives the batch its time, and leaves out the objects that have a newer fix. */
  private newerFixes({ ids, values }: Batch, time: number, untimed: boolean): Batch {
    const { collection } = this;
    for (let i = 0; i < ids.length; i++) values[i * Fix.Width + Fix.Time] = time;
    if (collection.directory.size === 0) return { ids, values };
    const kept = { ids: ids.slice(), values: values.slice() };
    let count = 0;
    for (let i = 0; i < ids.length; i++) {
      const last = lastTime(collection, ids[i]);
      if (last > time && !untimed) continue;
      kept.ids[count] = ids[i];
      kept.values[count * Fix.Width + Fix.X] = values[i * Fix.Width + Fix.X];
      kept.values[count * Fix.Width + Fix.Y] = values[i * Fix.Width + Fix.Y];
      kept.values[count++ * Fix.Width + Fix.Time] = Math.max(time, last);
    }
    return { ids: kept.ids.slice(0, count), values: kept.values.subarray(0, count * Fix.Width) };
  }
}
