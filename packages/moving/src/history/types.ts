import type { Box } from '@quoin/core';
import type { Promised } from '@quoin/core/composite';

export interface HistoryOptions {
  /** Milliseconds before the greatest time seen for which fixes are kept. Default: for ever. */
  retain?: number;
}

export interface TrackPoint {
  time: number;
  point: [number, number];
}

/** Where a tracker's objects have been. A query that starts before what is retained throws `QUOIN_HISTORY_TRIMMED`. */
export interface TrackHistory<I extends number | string = number> {
  /** An object's fixes, by time. Both bounds are included, and default to all that is kept. */
  track(id: I, from?: number, to?: number): TrackPoint[];
  /** The last fix at or before `time`, unless the object had by then been removed or had expired. */
  positionAt(id: I, time: number, options?: { interpolate?: boolean }): [number, number] | undefined;
  /** The ids whose `positionAt` lies in the box, in order. */
  searchAt(box: Box, time: number): I[];
  /** The ids with a fix in the box from one time to another, in order. */
  searchDuring(box: Box, from?: number, to?: number): I[];
  /** Erases an object's past, and returns whether it had one. The object stays in the tracker. */
  forget(id: I): boolean;
}

export type HistoryView<I extends number | string = number> = Promised<TrackHistory<I>, keyof TrackHistory>;
