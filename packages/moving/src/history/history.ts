import { type Box, QuoinError } from '@quoin/core';
import {
  Access,
  type AnyId,
  addCalls,
  type Caller,
  Facade,
  invalidState,
  readId,
  readOptions,
  readWindow,
  type Summary,
  seeThroughProxies,
} from '@quoin/core/composite';
import { choiceOption, type Geometry, invalid, planarPieces, show } from '@quoin/core/kit';
import { idsIn, onLine, positionOf, theShortWayRound, trackOf } from './queries.js';
import type { Recorder } from './recorder.js';
import type { HistoryView, TrackHistory, TrackPoint } from './types.js';

const CALLS = ['track', 'positionAt', 'searchAt', 'searchDuring', 'forget'];

/** The same calls in a transaction. */
export function historyIn<Id extends AnyId>(caller: Caller, history: TrackHistory<Id>): HistoryView<Id> {
  const view = {};
  addCalls(view, caller, history, CALLS);
  return view as HistoryView<Id>;
}

function readMoment(time: unknown): number {
  if (typeof time === 'number' && Number.isFinite(time)) return time;
  throw invalid(`The time is ${show(time)}, but must be a finite number of milliseconds.`);
}

function checkSpan(from: unknown, to: unknown): void {
  for (const bound of [from, to]) {
    if (bound === undefined || (typeof bound === 'number' && !Number.isNaN(bound))) continue;
    throw invalid(`A bound of the time is ${show(bound)}, but must be a number of milliseconds.`);
  }
  if ((from as number) > (to as number)) throw invalid(`The time starts at ${from}, after its end at ${to}.`);
}

export class History<Id extends AnyId> extends Facade implements TrackHistory<Id> {
  static {
    seeThroughProxies(History);
  }

  private readonly recorder: Recorder;
  private readonly geometry: Geometry;
  private readonly window = new Float64Array(4);

  constructor(recorder: Recorder, geometry: Geometry) {
    super();
    this.recorder = recorder;
    this.geometry = geometry;
  }

  track(id: Id, from?: number, to?: number): TrackPoint[] {
    const valid = this.validId(id);
    return this.during(from, to, (start, end) => trackOf(this.recorder.collection, valid, start, end));
  }

  positionAt(id: Id, time: number, options?: { interpolate?: boolean }): [number, number] | undefined {
    const valid = this.validId(id);
    const interpolate = choiceOption('interpolate', readOptions(options, ['interpolate']).interpolate, [false, true]);
    const between = !interpolate ? undefined : this.geometry.geographic ? theShortWayRound : onLine;
    return this.during(readMoment(time), time, () => positionOf(this.recorder.collection, valid, time, between));
  }

  searchAt(box: Box, time: number): Id[] {
    return this.search(box, readMoment(time), time, true);
  }

  searchDuring(box: Box, from?: number, to?: number): Id[] {
    return this.search(box, from, to, false);
  }

  forget(id: Id): boolean {
    const valid = this.validId(id);
    return this.recorder.collection.run(Access.Compound, () => {
      this.retain();
      return this.recorder.forget(valid);
    });
  }

  toJSON(): Summary {
    return { type: 'TrackHistory', options: {} };
  }

  private validId(id: unknown): AnyId {
    return readId(id, this.recorder.collection.strings !== undefined);
  }

  private retain(): number {
    const { history, retain } = this.recorder.committedRules();
    if (history) return retain;
    throw invalidState('This tracker keeps no history; turn it on with configure({ history: true }).');
  }

  private search(box: Box, from: number | undefined, to: number | undefined, lastOnly: boolean): Id[] {
    const { geometry, window } = this;
    readWindow(geometry, box, window);
    const boxes = geometry.geographic ? planarPieces(window) : [window];
    return this.during(from, to, (start, end) => idsIn(this.recorder.collection, boxes, start, end, lastOnly)) as Id[];
  }

  /** Runs a query as an action. Without `from` it starts at the horizon. */
  private during<T>(from: number | undefined, to: number | undefined, query: (from: number, to: number) => T): T {
    checkSpan(from, to);
    return this.recorder.collection.run(Access.Read, () => {
      const horizon = this.recorder.horizon(this.retain());
      const earliest = from ?? to ?? horizon;
      if (earliest >= horizon) return query(from ?? horizon, to ?? Infinity);
      const message = `The history at time ${earliest} is no longer kept; the earliest time that works is ${horizon}.`;
      throw new QuoinError('QUOIN_HISTORY_TRIMMED', message);
    });
  }
}
