import { Access, type AnyId, type Caller, Mode } from '@quoin/core/composite';
import { Fix } from '../fixes/fix.js';
import { Recorder } from '../history/recorder.js';
import { ContinuousQuery } from './continuous-query.js';
import type { EventLog } from './events/event-log.js';
import { EVENT_BYTES } from './events/event-ring.js';
import type { Event } from './events/events.js';
import { charactersOf, type Extras, type FixBatch } from './intake/batch.js';
import { countIgnored, type Listener, tellIgnored } from './intake/ignored.js';
import type { Ignored, Outcome } from './outcome.js';
import type { Parts } from './parts.js';
import { Settings } from './settings.js';

// The most that moves can add to a store, in bytes.
const MOST_FOR_AN_OBJECT = 1024;
/** A string id is stored with the objects, the events, the history and each kind of list that an object can have. */
const MOST_FOR_A_CHARACTER = 33;
/** The same again for a departure. */
const MOST_FOR_A_MEMBERSHIP = 36;
/** Expiry's events, the ids of fences in events, and a new tree of objects all grow with what is stored already. */
const MOST_FOR_A_STORED_BYTE = 4;

/** What an open transaction adds to the log when it commits. */
interface Pending {
  readonly caller: Caller;
  readonly events: Event[];
  readonly ignored: Ignored[];
  /** The greatest time by which it has raised the clock. */
  now: number;
}

/** Runs a tracker's writes as actions, and gets their events into the log. A thread has one for each tracker. */
export class Writer {
  readonly parts: Parts;
  readonly log: EventLog;
  readonly query: ContinuousQuery;
  readonly settings: Settings;
  readonly outcome: Outcome;
  readonly recorder: Recorder;
  private readonly pending = new WeakMap<object, Pending>();
  /** The version of the log whose clock `outcome.now` still is, if any. */
  private clockVersion: number | undefined = undefined;

  constructor(parts: Parts, log: EventLog) {
    this.parts = parts;
    this.log = log;
    this.settings = new Settings(parts.rules, log.collection.entry.settings);
    this.recorder = new Recorder(
      parts.history,
      () => log.collection.contents.clock,
      () => this.enlisted()?.now ?? -Infinity,
      () => this.settings.read(),
    );
    this.query = new ContinuousQuery(parts, this.settings, this.recorder);
    this.outcome = this.query.outcome;
  }

  /** Holds a transaction's events back until it commits, so that it takes no number from those that commit sooner. */
  enlist(caller: Caller): void {
    if (this.pending.has(caller)) return;
    const { log } = this;
    const pending: Pending = { caller, events: [], ignored: [], now: -Infinity };
    this.pending.set(caller, pending);
    caller.beforeCommit(() => {
      const { events, ignored, now } = pending;
      if (events.length === 0 && ignored.length === 0 && now === -Infinity) return;
      log.collection.run(Access.Compound, () => {
        if (ignored.length > 0) countIgnored(this.parts.tallies, ignored);
        log.append(events, Math.max(now, log.collection.contents.clock));
      });
    });
  }

  /** Runs steps of the continuous query as one action, and returns their events. */
  write(steps: () => void): Event[] {
    const { log, outcome, settings } = this;
    const pending = this.enlisted();
    let start = -Infinity;
    this.clockVersion = undefined;
    const events = log.collection.run(Access.Compound, () => {
      outcome.begin(settings.current());
      settings.lock(outcome.rules.ttl !== Infinity || this.query.fences.census().timed ? Mode.X : Mode.S);
      start = Math.max(log.collection.contents.clock, pending?.now ?? -Infinity);
      outcome.now = start;
      steps();
      if (pending !== undefined) return outcome.events;
      if (outcome.ignored !== undefined) countIgnored(this.parts.tallies, outcome.ignored);
      log.append(outcome.events, outcome.now);
      return outcome.events;
    });
    if (pending === undefined) return events;
    // A time that it has only read must not come back at its commit, after a rewind.
    if (outcome.now > start) pending.now = outcome.now;
    for (const event of events) pending.events.push(event.point ? { ...event, point: [...event.point] } : event);
    for (const fix of outcome.ignored ?? []) pending.ignored.push(fix);
    return events.map(({ seq: _, ...unnumbered }) => unnumbered as Event);
  }

  /** One object's move, as an action. */
  move(id: AnyId, fix: Float64Array, extras: Extras | undefined): Event[] {
    if (!this.cannotFail(1, charactersOf(id, extras))) return this.moveInAction(id, fix, extras);
    try {
      this.begin();
      this.query.move(id, fix, extras);
      return this.end();
    } catch (error) {
      throw this.broken(error);
    }
  }

  /** Many moves with no fields, as one action. */
  moveAll(batch: FixBatch): Event[] {
    const { ids } = batch;
    const characters = Array.isArray(ids) ? ids.reduce((sum, id) => sum + id.length, 0) : 0;
    if (!this.cannotFail(ids.length, characters)) return this.write(() => this.query.moveAll(batch));
    try {
      this.begin();
      this.query.moveAll(batch);
      return this.end();
    } catch (error) {
      throw this.broken(error);
    }
  }

  /** After a write: tells a listener of the fixes that it has ignored, once it has committed. */
  report(listener: Listener): void {
    const { ignored } = this.outcome;
    if (ignored === undefined) return;
    const pending = this.enlisted();
    if (pending === undefined) tellIgnored(listener, ignored);
    else pending.caller.afterCommit(() => tellIgnored(listener, ignored));
  }

  /** What the transaction whose call is running has held back. */
  private enlisted(): Pending | undefined {
    const { transaction } = this.log.collection.engine;
    return transaction && this.pending.get(transaction);
  }

  private moveInAction(id: AnyId, fix: Float64Array, extras: Extras | undefined): Event[] {
    const time = fix[Fix.Time];
    return this.write(() => {
      fix[Fix.Time] = time;
      this.query.move(id, fix, extras);
    });
  }

  /**
   * Whether some moves can run with no action around them, and so keep no undo. In an idle private store only a lack of
   * room can stop them halfway. A fence that follows an object can change any number of memberships in one move.
   */
  private cannotFail(moves: number, characters: number): boolean {
    const { collection } = this.log;
    if (!collection.direct) return false;
    const { count, following, delayed } = this.query.fences.census();
    if (following) return false;
    const { allocator, pager } = collection.engine;
    const pairs = moves * count;
    return allocator.hasRoom(
      MOST_FOR_A_STORED_BYTE * allocator.pagesInUse * pager.pageSize +
        MOST_FOR_AN_OBJECT * moves +
        MOST_FOR_A_CHARACTER * characters +
        MOST_FOR_A_MEMBERSHIP * (delayed ? 2 * pairs : pairs) +
        EVENT_BYTES * Math.min(2 * pairs, collection.contents.capacity),
    );
  }

  private begin(): void {
    this.outcome.begin(this.settings.current());
    const { collection } = this.log;
    if (collection.watch() !== this.clockVersion) this.outcome.now = collection.contents.clock;
  }

  private end(): Event[] {
    const { events, ignored, now } = this.outcome;
    if (ignored !== undefined) countIgnored(this.parts.tallies, ignored);
    this.log.appendDirectly(events, now);
    this.clockVersion = this.log.collection.watch();
    return events;
  }

  /** Half a write with no undo must never be read. */
  private broken(error: unknown): unknown {
    this.log.collection.engine.fail(error);
    return error;
  }
}
