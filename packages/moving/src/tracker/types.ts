import type { Box, IdOf, IndexOptions, IndexView, Point, SearchOptions, SpatialIndex, Transaction } from '@quoin/core';
import type { HistoryOptions, HistoryView } from '../history/types.js';
import type { Area, FenceDescription, FenceOptions, FenceShape, Fields, FieldValue } from '../shapes/types.js';

type Id = number | string;
type Writes = 'set' | 'delete' | 'clear' | 'load';

export type IgnoredReason = 'older' | 'expired' | 'ahead' | 'speed' | 'accuracy' | 'zero';

export interface IgnoredFix<I extends Id = number> {
  id: I;
  point: number[];
  time: number;
  reason: IgnoredReason;
}

/** The options that `configure` can change. `Infinity` turns a limit off, and is its default. */
export interface TrackerSettings<I extends Id = number> {
  /** Milliseconds of fix time that an object may be silent for before it is removed. */
  ttl?: number;
  /** Ignores a fix dated more than this many milliseconds after the system clock. */
  maxAhead?: number;
  /** Ignores a fix that needs more than this distance a second since the last. Three in a row that agree are believed. */
  maxSpeed?: number;
  /** Ignores a fix whose `accuracy` is greater. */
  maxAccuracy?: number;
  /** Ignores a fix at exactly 0, 0. */
  ignoreZero?: boolean;
  /** Applies the fixes of one batch in order of time. */
  reorder?: boolean;
  /** Gives events a `point`. */
  positions?: boolean;
  /** Keeps every fix, for the member `history`. Turning it off erases them. */
  history?: boolean | HistoryOptions;
  /** Called after a write through this object, for each fix that it has ignored. It is not stored. `null` removes it. */
  onIgnored?: ((fix: IgnoredFix<I>) => unknown) | null;
}

export interface TrackerOptions<K = number> extends IndexOptions<K>, TrackerSettings<IdOf<K>> {
  /** Where most objects are. Those outside are still found exactly. On a plane `index: 'sfc'` needs it. */
  bounds?: Box;
  /** How many of the latest events the log keeps. Default: 1,000,000. */
  keepEvents?: number;
  /** The index of the objects. Default: `'sfc'`, which is faster, or `'dime'` on a plane with no `bounds`. */
  index?: 'dime' | 'sfc';
}

export interface TrackerEvent<I extends Id = number> {
  /** From 1, with no gaps, in the order of commits. */
  seq: number;
  type: 'enter' | 'exit' | 'cross';
  object: I;
  fence: I;
  /** The time of the fix that caused it, or at which its timer fell due, or else the greatest time seen. */
  time: number;
  /** The object moved, was removed or expired; or the fence was set, moved or removed. */
  cause: 'move' | 'fence' | 'removed' | 'expired';
  /** With `positions`: where the object was. */
  point?: number[];
  /** For a gate: the side on which the hop ends, looking from the gate's first point to its second. */
  direction?: 'left' | 'right';
}

/** What a fix may have beside its point and time. */
export interface FixDetails {
  /** The radius of its uncertainty, for `maxAccuracy`. */
  accuracy?: number | null;
  /** Merged into the object's fields. `null` removes one. */
  fields?: Readonly<Record<string, FieldValue | null | undefined>> | null;
}

export interface TrackerStats {
  objects: number;
  fences: number;
  /** How many fixes the tracker has ever ignored, by reason. */
  ignored: Record<IgnoredReason, number>;
}

/** An event of a transaction that has not committed. */
export type PendingEvent<I extends Id = number> = Omit<TrackerEvent<I>, 'seq'>;

export interface EventsOptions {
  /** The `seq` of the last event already seen. Default: start at the oldest that is kept. */
  after?: number;
  limit?: number;
}

export interface SubscribeOptions {
  /** As for `events`. */
  after?: number;
  /** Ends the iteration. */
  signal?: AbortSignal;
}

export interface Submission<I extends Id = number> {
  /** The name of the sender. */
  source: string | number;
  /** 1 for the sender's first batch, and one more for each after it. */
  seq: number;
  fixes: readonly ({ id: I; point: Point; time?: number } & FixDetails)[];
}

export interface ReadonlyIndexView<I extends Id = number> extends Omit<IndexView<I>, Writes> {
  search(area: Box | Area, options?: SearchOptions<I>): Promise<I[]>;
  count(area: Box | Area): Promise<number>;
  collides(area: Box | Area): Promise<boolean>;
  timeOf(id: I): Promise<number | undefined>;
}

/** The positions of a tracker's objects. Writing through it throws `QUOIN_INVALID_STATE`. */
export interface ReadonlySpatialIndex<I extends Id = number> extends Omit<SpatialIndex<I>, Writes | 'in'> {
  search(area: Box | Area, options?: SearchOptions<I>): I[];
  count(area: Box | Area): number;
  collides(area: Box | Area): boolean;
  /** The time of an object's last fix. */
  timeOf(id: I): number | undefined;
  in(transaction: Transaction): ReadonlyIndexView<I>;
}

/** A tracker inside a transaction. */
export interface TrackerView<I extends Id = number> {
  readonly objects: ReadonlyIndexView<I>;
  readonly history: HistoryView<I>;
  configure(options: TrackerSettings<I>): Promise<PendingEvent<I>[]>;
  move(id: I, point: Point, time?: number, details?: FixDetails): Promise<PendingEvent<I>[]>;
  moveAll(
    ids: ArrayLike<I>,
    coordinates: ArrayLike<number>,
    times?: ArrayLike<number> | number,
  ): Promise<PendingEvent<I>[]>;
  remove(id: I): Promise<PendingEvent<I>[]>;
  expire(time?: number): Promise<PendingEvent<I>[]>;
  setFence(id: I, shape: FenceShape<I>, options?: FenceOptions): Promise<PendingEvent<I>[]>;
  removeFence(id: I): Promise<PendingEvent<I>[]>;
  getFence(id: I): Promise<FenceDescription<I> | undefined>;
  fenceIds(): Promise<I[]>;
  members(fence: I): Promise<I[]>;
  fencesOf(id: I): Promise<I[]>;
  fencesAt(point: Point): Promise<I[]>;
  fieldsOf(id: I): Promise<Fields | undefined>;
  nextSeq(source: string | number): Promise<number>;
}
