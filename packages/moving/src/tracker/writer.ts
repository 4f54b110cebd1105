import { Access, type Batch, type Caller } from '@quoin/core/composite';
import { Fix } from '../fixes/fix.js';
import { lockClock } from '../fixes/time.js';
import { ContinuousQuery } from './continuous-query.js';
import type { EventLog } from './event-log.js';
import type { Event } from './events.js';
import type { Parts } from './parts.js';

/** What an open transaction adds to the log when it commits. */
interface Pending {
  readonly events: Event[];
  /** The greatest time by which it has raised the clock. */
  now: number;
}

/** Runs a tracker's writes as actions, and gets their events into the log. A thread has one for each tracker. */
export class Writer {
  readonly parts: Parts;
  readonly log: EventLog;
  readonly query: ContinuousQuery;
  private readonly pending = new WeakMap<object, Pending>();
  private readonly fix = new Float64Array(Fix.Width);
  /** A word for each of the objects that a batch looks ahead to. */
  private readonly warmed = new Int32Array(32);

  constructor(parts: Parts, log: EventLog) {
    this.parts = parts;
    this.log = log;
    this.query = new ContinuousQuery(parts);
  }

  /** Holds a transaction's events back until it commits, so that it takes no number from those that commit sooner. */
  enlist(caller: Caller): void {
    if (this.pending.has(caller)) return;
    const { log } = this;
    const pending: Pending = { events: [], now: -Infinity };
    this.pending.set(caller, pending);
    caller.beforeCommit(() => {
      const { events, now } = pending;
      if (events.length === 0 && now === -Infinity) return;
      log.collection.run(Access.Compound, () => log.append(events, Math.max(now, log.collection.contents.clock)));
    });
  }

  /** Runs steps of the continuous query as one action, and returns their events. */
  write(steps: () => void): Event[] {
    const { log, query } = this;
    const { transaction } = log.collection.engine;
    const pending = transaction && this.pending.get(transaction);
    let start = -Infinity;
    const events = log.collection.run(Access.Compound, () => {
      lockClock(this.parts.objects);
      query.events = [];
      start = Math.max(log.collection.contents.clock, pending?.now ?? -Infinity);
      query.now = start;
      steps();
      if (pending === undefined) log.append(query.events, query.now);
      return query.events;
    });
    if (pending === undefined) return events;
    // A time that it has only read must not come back at its commit, after a rewind.
    if (query.now > start) pending.now = query.now;
    for (const event of events) pending.events.push(event);
    return events.map(({ seq: _, ...unnumbered }) => unnumbered as Event);
  }

  /** A step: applies each fix of a batch in turn. */
  moveAll({ ids, values }: Batch): void {
    const { fix, warmed } = this;
    const { objects, memberships } = this.parts;
    // Finding a string's key, or latching a page twice, costs more than the overlap saves.
    const keys = Array.isArray(ids) || objects.engine.latches !== undefined ? undefined : ids;
    for (let i = 0; i < ids.length; i++) {
      if (keys !== undefined && i % warmed.length === 0) {
        const coming = keys.subarray(i, i + warmed.length);
        objects.contents.warm(coming, 0, coming.length, warmed);
        memberships.contents.warm(coming, warmed);
      }
      for (let j = 0; j < Fix.Width; j++) fix[j] = values[i * Fix.Width + j];
      this.query.move(ids[i], fix);
    }
  }
}
