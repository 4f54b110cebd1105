import type { Box, IndexOptions, IndexView, Point, SpatialIndex, Transaction } from '@quoin/core';
import type { FenceDescription, FenceOptions, FenceShape } from '../shapes/types.js';

type Id = number | string;
type Writes = 'set' | 'delete' | 'clear' | 'load';

export interface TrackerOptions<K = number> extends IndexOptions<K> {
  /** Where most objects are. Those outside are still found exactly. On a plane `index: 'sfc'` needs it. */
  bounds?: Box;
  /** Milliseconds of fix time that an object may be silent for before it is removed. Default: for ever. */
  ttl?: number;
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
  /** The time of the fix that caused it, or else the greatest time seen. */
  time: number;
  /** The object moved, was removed or expired; or the fence was set, moved or removed. */
  cause: 'move' | 'fence' | 'removed' | 'expired';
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
  fixes: readonly { id: I; point: Point; time?: number }[];
}

export interface ReadonlyIndexView<I extends Id = number> extends Omit<IndexView<I>, Writes> {
  timeOf(id: I): Promise<number | undefined>;
}

/** The positions of a tracker's objects. Writing through it throws `QUOIN_INVALID_STATE`. */
export interface ReadonlySpatialIndex<I extends Id = number> extends Omit<SpatialIndex<I>, Writes | 'in'> {
  /** The time of an object's last fix. */
  timeOf(id: I): number | undefined;
  in(transaction: Transaction): ReadonlyIndexView<I>;
}

/** A tracker inside a transaction. */
export interface TrackerView<I extends Id = number> {
  readonly objects: ReadonlyIndexView<I>;
  move(id: I, point: Point, time?: number): Promise<PendingEvent<I>[]>;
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
}
