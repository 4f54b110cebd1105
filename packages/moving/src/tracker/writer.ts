import { Access, type AnyId, type Batch, type Caller } from '@quoin/core/composite';
import { Fix } from '../fixes/fix.js';
import { lockClock } from '../fixes/time.js';
import { ContinuousQuery } from './continuous-query.js';
import type { EventLog } from './events/event-log.js';
import { EVENT_WORDS } from './events/event-ring.js';
import type { Event } from './events/events.js';
import type { Parts } from './parts.js';

// The most that moves can add to a store, in bytes.
const MOST_FOR_AN_OBJECT = 1024;
/** A string id is stored with the objects, the memberships and the events. */
const MOST_FOR_A_CHARACTER = 9;
const MOST_FOR_A_MEMBERSHIP = 24;
const EVENT_BYTES = 4 * EVENT_WORDS;
/** Expiry's events, the ids of fences in events, and a new tree of objects all grow with what is stored already. */
const MOST_FOR_A_STORED_BYTE = 4;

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

  /** One object's move, as an action. */
  move(id: AnyId, fix: Float64Array): Event[] {
    if (!this.cannotFail(1, typeof id === 'string' ? id.length : 0)) return this.moveInAction(id, fix);
    try {
      this.begin();
      this.query.move(id, fix);
      return this.end();
    } catch (error) {
      throw this.broken(error);
    }
  }

  /** Many moves, as one action. */
  moveAll(batch: Batch): Event[] {
    const { ids } = batch;
    const characters = Array.isArray(ids) ? ids.reduce((sum, id) => sum + id.length, 0) : 0;
    if (!this.cannotFail(ids.length, characters)) return this.write(() => this.applyFixes(batch));
    try {
      this.begin();
      this.applyFixes(batch);
      return this.end();
    } catch (error) {
      throw this.broken(error);
    }
  }

  /** A step: applies each fix of a batch in turn. */
  applyFixes({ ids, values }: Batch): void {
    const { fix, warmed } = this;
    const { objects, memberships } = this.parts;
    // Finding a string's key, or latching a page twice, costs more than the overlap saves.
    const keys = Array.isArray(ids) || objects.engine.latches !== undefined ? undefined : ids;
    for (let i = 0; i < ids.length; i++) {
      if (keys !== undefined && i % warmed.length === 0) {
        const end = Math.min(i + warmed.length, keys.length);
        objects.contents.warm(keys, i, end, warmed);
        memberships.contents.warm(keys, i, end, warmed);
      }
      for (let j = 0; j < Fix.Width; j++) fix[j] = values[i * Fix.Width + j];
      this.query.move(ids[i], fix);
    }
  }

  private moveInAction(id: AnyId, fix: Float64Array): Event[] {
    const time = fix[Fix.Time];
    return this.write(() => {
      fix[Fix.Time] = time;
      this.query.move(id, fix);
    });
  }

  /**
   * Whether some moves can run with no action around them, and so keep no undo. In an idle private store only a lack of
   * room can stop them halfway. A fence that follows an object can change any number of memberships in one move.
   */
  private cannotFail(moves: number, characters: number): boolean {
    const { collection } = this.log;
    if (!collection.direct) return false;
    const { count, following } = this.query.fences.census();
    if (following) return false;
    const { allocator, pager } = collection.engine;
    const pairs = moves * count;
    return allocator.hasRoom(
      MOST_FOR_A_STORED_BYTE * allocator.pagesInUse * pager.pageSize +
        MOST_FOR_AN_OBJECT * moves +
        MOST_FOR_A_CHARACTER * characters +
        MOST_FOR_A_MEMBERSHIP * pairs +
        EVENT_BYTES * Math.min(2 * pairs, collection.contents.capacity),
    );
  }

  private begin(): void {
    this.query.events = [];
    this.query.now = this.log.collection.contents.clock;
  }

  private end(): Event[] {
    const { events, now } = this.query;
    this.log.appendDirectly(events, now);
    return events;
  }

  /** Half a write with no undo must never be read. */
  private broken(error: unknown): unknown {
    this.log.collection.engine.fail(error);
    return error;
  }
}
