import { createStore, type IdOf, type Point, type Store, type Transaction } from '@quoin/core';
import {
  Access,
  type AnyId,
  addCalls,
  callerOf,
  compareIds,
  Facade,
  Mode,
  readCenter,
  readId,
  readOptions,
  readStored,
  type Summary,
  seeThroughProxies,
  signalOption,
  sizeIfKnown,
} from '@quoin/core/composite';
import { integerOption } from '@quoin/core/kit';
import { warnOnce } from '@quoin/geometry/internal';
import { Fix } from './fixes/fix.js';
import { readTime } from './fixes/time.js';
import { History, historyIn } from './history/history.js';
import type { TrackHistory } from './history/types.js';
import { describeFence } from './shapes/describe.js';
import { readFence } from './shapes/read.js';
import type { FenceDescription, FenceOptions, FenceShape, Fields } from './shapes/types.js';
import { EventLog } from './tracker/events/event-log.js';
import { durableEvents, subscribe } from './tracker/events/subscription.js';
import { type Extras, readColumns, readExtras } from './tracker/intake/batch.js';
import { ignoredCounts, type Listener, readListener } from './tracker/intake/ignored.js';
import { openLog, openParts, trackerKind } from './tracker/parts.js';
import { Positions } from './tracker/positions.js';
import { checkAgreement, describeRules, RULE_OPTIONS, readRules } from './tracker/rules.js';
import { Submissions } from './tracker/submissions.js';
import type * as Public from './tracker/types.js';
import { Writer } from './tracker/writer.js';

type Events<K> = Public.TrackerEvent<IdOf<K>>[];

const VIEW_CALLS = [
  'moveAll',
  'remove',
  'expire',
  'removeFence',
  'getFence',
  'fenceIds',
  'members',
  'fencesOf',
  'fencesAt',
  'fieldsOf',
  'nextSeq',
];

const FIXED_OPTIONS = ['store', 'name', 'ids', ...trackerKind.options];
const SETTINGS = [...RULE_OPTIONS, 'onIgnored'];

/** Trackers of one name in one thread share these, so that a transaction's events keep the order of its calls. */
const opened = /* @__PURE__ */ new WeakMap<object, [Writer, Submissions]>();

const readCursor = (after: unknown): number | undefined =>
  after === undefined ? undefined : integerOption('after', after, 0, Number.MAX_SAFE_INTEGER, 0);

/**
 * Moving objects, fences, and who is in which. Each write changes all three and the event log in one atomic step, and
 * returns the events that it caused.
 */
export class Tracker<K extends number | string = number> extends Facade {
  static {
    seeThroughProxies(Tracker, ['apply']);
  }

  /** The current positions. */
  readonly objects: Public.ReadonlySpatialIndex<IdOf<K>>;
  /** The past positions, if the option `history` keeps them. */
  readonly history: TrackHistory<IdOf<K>>;
  private readonly writer: Writer;
  private readonly submissions: Submissions;
  private readonly stringIds: boolean;
  private readonly warn = warnOnce();
  private readonly fix = new Float64Array(Fix.Width);
  private listener: Listener | undefined;

  constructor(options?: Public.TrackerOptions<K>) {
    super();
    const given = readOptions(options, [...FIXED_OPTIONS, ...SETTINGS]);
    const rules = readRules(given);
    this.listener = readListener(given.onIgnored);
    const store = given.store === undefined ? createStore() : (given.store as Store);
    const log = openLog({ ...Object.fromEntries(FIXED_OPTIONS.map((name) => [name, given[name]])), store }, rules);
    let shared = opened.get(log);
    if (shared === undefined) {
      const writer = new Writer(openParts(store, log), new EventLog(log));
      shared = [writer, new Submissions(store, writer)];
      opened.set(log, shared);
    }
    [this.writer, this.submissions] = shared;
    this.stringIds = log.strings !== undefined;
    this.objects = new Positions<IdOf<K>>(this.writer);
    this.history = new History(this.writer.recorder, this.writer.parts.objects.contents.geometry);
    checkAgreement(
      rules,
      this.read(() => this.writer.settings.current()),
      log.entry.name,
    );
  }

  /** The `seq` of the latest event, or 0. Subscribe after it to hear only what happens from now on. */
  get lastSeq(): number {
    return this.writer.log.lastSeq();
  }

  /** Changes options of a tracker, stored or not. A shorter `ttl` expires objects at once. */
  configure(options: Public.TrackerSettings<IdOf<K>>): Events<K> {
    return this.configurer(options, (change) => change())();
  }

  /** Adds or moves an object. `time` is in milliseconds, and now by default. A fix older than the stored one is ignored. */
  move(id: IdOf<K>, point: Point, time?: number, details?: Public.FixDetails): Events<K> {
    const valid = readId(id, this.stringIds);
    return this.apply(valid, point, time, details === undefined ? undefined : readExtras(details, valid));
  }

  /** `move` for many, in order, from one flat array of coordinates; all or nothing. One number is the time of them all. */
  moveAll(ids: ArrayLike<IdOf<K>>, coordinates: ArrayLike<number>, times?: ArrayLike<number> | number): Events<K> {
    const { writer } = this;
    const events = writer.moveAll(readColumns(writer.parts.objects, ids, coordinates, times));
    if (this.listener !== undefined) writer.report(this.listener);
    return events as Events<K>;
  }

  remove(id: IdOf<K>): Events<K> {
    const valid = readId(id, this.stringIds);
    return this.writer.write(() => this.writer.query.remove([valid], 'removed')) as Events<K>;
  }

  /** Raises the clock to `time`, by default now: completes the timers and removes the objects that are due by then. */
  expire(time?: number): Events<K> {
    const now = time === undefined ? this.writer.outcome.systemClock() : readTime(time);
    const events = this.writer.write(() => this.writer.query.advance(now));
    if (this.writer.outcome.rules.retain !== Infinity) this.writer.recorder.tidy();
    return events as Events<K>;
  }

  /** Recovers from fixes dated in the future: sets the greatest time seen back to `time`, and removes the later objects. */
  rewind(time?: number): Events<K> {
    const { writer } = this;
    const given = readTime(time);
    return writer.write(() => writer.query.rewind(time === undefined ? writer.outcome.present : given)) as Events<K>;
  }

  /** Adds a fence, or replaces its shape and options. */
  setFence(id: IdOf<K>, shape: FenceShape<IdOf<K>>, options?: FenceOptions): Events<K> {
    return this.fenceSetter(id, shape, options)();
  }

  removeFence(id: IdOf<K>): Events<K> {
    const valid = readId(id, this.stringIds);
    return this.writer.write(() => this.writer.query.removeFence(valid)) as Events<K>;
  }

  getFence(id: IdOf<K>): FenceDescription<IdOf<K>> | undefined {
    const valid = readId(id, this.stringIds);
    const { fences } = this.writer.query;
    return this.read(() => {
      const handle = fences.find(valid, Mode.S);
      return handle === undefined ? undefined : describeFence(fences.definitionOf(handle));
    }) as FenceDescription<IdOf<K>> | undefined;
  }

  /** The ids of all fences, in order. */
  fenceIds(): IdOf<K>[] {
    return this.read(() => this.writer.query.fences.ids()).sort(compareIds) as IdOf<K>[];
  }

  /** The objects that have entered a fence and not left it, in order of id. An unknown fence has none. */
  members(fence: IdOf<K>): IdOf<K>[] {
    const valid = readId(fence, this.stringIds);
    return this.read(() => this.writer.query.members(valid)) as IdOf<K>[];
  }

  /** The fences that an object is a member of, in order of id. */
  fencesOf(id: IdOf<K>): IdOf<K>[] {
    const valid = readId(id, this.stringIds);
    return this.read(() => this.writer.query.fencesOf(valid)) as IdOf<K>[];
  }

  /** The fences that hold a point, in order of id. Only their shapes count, and nothing is written. */
  fencesAt(point: Point): IdOf<K>[] {
    const valid = new Float64Array(2);
    readCenter(this.writer.parts.objects.contents.geometry, point, valid);
    return this.read(() => this.writer.query.fences.holding(valid)) as IdOf<K>[];
  }

  /** A copy of an object's fields, or `undefined` if there is no such object. */
  fieldsOf(id: IdOf<K>): Fields | undefined {
    const valid = readId(id, this.stringIds);
    return this.read(() => this.writer.query.fields.of(valid));
  }

  stats(): Public.TrackerStats {
    const { objects, fences, tallies } = this.writer.parts;
    return this.read(() => ({ objects: objects.size(), fences: fences.size(), ignored: ignoredCounts(tallies) }));
  }

  /** Durable events, in order. A cursor older than what is kept throws `QUOIN_EVENTS_TRIMMED`. */
  async events(options?: Public.EventsOptions): Promise<Events<K>> {
    const given = readOptions(options, ['after', 'limit']);
    const limit = integerOption('limit', given.limit, 0, Infinity, Infinity);
    return (await durableEvents(this.writer.log, readCursor(given.after), limit)) as Events<K>;
  }

  /** Durable events from any thread, as they come. It ends when the signal is aborted or the store is closed. */
  subscribe(options?: Public.SubscribeOptions): AsyncIterableIterator<Public.TrackerEvent<IdOf<K>>> {
    const given = readOptions(options, ['after', 'signal']);
    const { log } = this.writer;
    log.collection.assertUsable();
    return subscribe(log, readCursor(given.after), signalOption(given.signal)) as AsyncIterableIterator<
      Events<K>[number]
    >;
  }

  /** Applies a numbered batch exactly once, and resolves with its events once durable. Repeating the last is safe. */
  submit(submission: Public.Submission<IdOf<K>>): Promise<Events<K>> {
    return this.submissions.submit(submission, this.listener) as Promise<Events<K>>;
  }

  /** The `seq` that `submit` expects next from a sender: 1 if it is new. */
  nextSeq(source: string | number): number {
    return this.submissions.nextSeq(source);
  }

  /** The same reads and writes inside a transaction. Its events get their `seq` when it commits. */
  in(transaction: Transaction): Public.TrackerView<IdOf<K>> {
    const caller = callerOf(transaction, this.writer.log.collection.engine);
    this.writer.enlist(caller);
    const view = {
      objects: this.objects.in(transaction),
      history: historyIn(caller, this.history),
      // Objects are copied now: the call may run later, after a wait for a lock.
      configure: async (options: unknown) =>
        caller.call(
          this.configurer(options, (change) => caller.afterCommit(change)),
          [],
        ),
      move: async (id: AnyId, point: Point, time?: number, details?: unknown) => {
        const valid = readId(id, this.stringIds);
        const extras = readExtras(details, valid);
        return caller.call((at: Point) => this.apply(valid, at, time, extras), [point]);
      },
      setFence: async (id: AnyId, shape: unknown, options: unknown) =>
        caller.call(this.fenceSetter(id, shape, options), []),
    };
    addCalls(view, caller, this, VIEW_CALLS);
    return view as unknown as Public.TrackerView<IdOf<K>>;
  }

  /** A short summary, which Node's `inspect` shows too. Its size is the number of objects. */
  toJSON(): Summary {
    const { type, name, settings } = this.writer.log.collection.entry;
    const options = structuredClone(settings);
    const size = sizeIfKnown(() => {
      Object.assign(
        options,
        describeRules(
          this.read(() => this.writer.settings.read()),
          settings,
        ),
      );
      return this.objects.size;
    });
    return { type, name, options, ...size };
  }

  private apply(id: AnyId, point: Point, time: number | undefined, extras: Extras | undefined): Events<K> {
    const { writer, fix } = this;
    readStored(writer.parts.objects.contents.geometry, point, fix, id);
    fix[Fix.Time] = readTime(time, id);
    const events = writer.move(id, fix, extras);
    if (this.listener !== undefined) writer.report(this.listener);
    return events as Events<K>;
  }

  /** `onceWritten` is given the change of the listener, which a rollback must not make. */
  private configurer(options: unknown, onceWritten: (change: () => void) => void): () => Events<K> {
    const { writer } = this;
    const given = readOptions(options, SETTINGS);
    const rules = readRules(given);
    const listener = readListener(given.onIgnored);
    const listens = given.onIgnored !== undefined;
    const listen = (): void => {
      this.listener = listener;
    };
    return () => {
      const events = Object.keys(rules).length === 0 ? [] : writer.write(() => writer.query.configure(rules));
      if (listens) onceWritten(listen);
      if (rules.history !== undefined) writer.recorder.tidy();
      return events as Events<K>;
    };
  }

  private fenceSetter(id: AnyId, shape: unknown, options: unknown): () => Events<K> {
    const { writer } = this;
    const valid = readId(id, this.stringIds);
    const { geographic } = writer.parts.objects.contents.geometry;
    const definition = readFence(valid, shape, options, { geographic, warn: this.warn });
    return () => writer.write(() => writer.query.setFence(valid, definition)) as Events<K>;
  }

  private read<T>(steps: () => T): T {
    return this.writer.log.collection.run(Access.Read, steps);
  }
}
