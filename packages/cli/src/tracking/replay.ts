import { QuoinError, type Store } from '@quoin/core';
import type { IgnoredFix, Submission, Tracker, TrackerEvent } from '@quoin/moving';
import { checkAlike } from '../input.js';
import type { Result } from '../output/results.js';
import { type Fields, type InputRecord, LineError } from '../readers/types.js';
import { isPoint } from '../shapes.js';
import type { Details } from './details.js';
import { IgnoredTally } from './ignored.js';
import type { Fixes } from './order.js';

/** The id of the one object in a file that names none. */
const LONE_OBJECT = '1';

/** The sender of the fixes that are applied together. */
const SOURCE = 'quoin track';

/** A sorted file is one batch, whose events must not all wait in memory. */
const RESULTS_AT_ONCE = 10_000;

type Event = TrackerEvent<string>;
type Fix = Submission<string>['fixes'][number];

/** Where an object was last seen, and what it said there. */
interface Sighting {
  box: ArrayLike<number>;
  properties: Fields;
}

export interface ReplayPlan {
  file: string;
  first: InputRecord;
  store: Store | undefined;
  /** Whether there are gates, so that events have a `direction`. */
  directed: boolean;
  /** Whether neighbouring fixes of one time are applied together, as fences that follow objects need. */
  together: boolean;
  accuracyOf: ((fix: InputRecord) => Details['accuracy']) | undefined;
  fieldsOf: ((fix: InputRecord, id: string) => Details['fields']) | undefined;
}

const idOf = ({ id }: InputRecord): string => String(id ?? LONE_OBJECT);

/** Feeds fixes to a tracker, and gives each event the place and the properties of its object's latest fix. */
export class Replay {
  fixes = 0;
  /** Whether any object has had two fixes, counting those of earlier runs. */
  hasRepeat = false;
  readonly ignored = new IgnoredTally();
  readonly ids = new Set<string>();
  private readonly latest = new Map<string, Sighting>();
  /** Of the running write, by object: why its fix was ignored. */
  private readonly reasons = new Map<string, IgnoredFix['reason']>();
  private readonly tracker: Tracker<string>;
  private readonly plan: ReplayPlan;

  constructor(tracker: Tracker<string>, plan: ReplayPlan) {
    this.tracker = tracker;
    this.plan = plan;
    for (const [id, box] of tracker.objects) this.latest.set(id, { box, properties: {} });
    tracker.configure({ onIgnored: ({ id, reason }) => this.reasons.set(id, reason) });
  }

  get eventFields(): string[] {
    return ['seq', 'type', 'object', 'fence', 'time', 'cause', ...(this.plan.directed ? ['direction'] : [])];
  }

  /** `opening` are the events of setting the tracker up. An event is given only once it is durable. */
  async *run(opening: Event[], fixes: Fixes, afterBatch: () => void): AsyncGenerator<Result[]> {
    const { store } = this.plan;
    await store?.flush();
    yield opening.map((event) => this.resultOf(event, this.latest.get(event.object) as Sighting));
    for await (const batch of fixes) {
      for (let at = 0; at < batch.length; ) {
        const results: Result[] = [];
        try {
          at = await this.apply(batch, at, results);
        } finally {
          // Also before a bad row stops the command: a store does not give these events again.
          await store?.flush();
          yield results;
        }
      }
      afterBatch();
    }
  }

  /** Applies fixes from `start` on until there is enough to print, and returns the place of the next. */
  private async apply(batch: InputRecord[], start: number, results: Result[]): Promise<number> {
    const { tracker } = this;
    let at = start;
    let { line } = batch[at];
    try {
      while (at < batch.length && results.length < RESULTS_AT_ONCE) {
        const records = this.momentAt(batch, at);
        line = records[0].line;
        const fixes = records.map((record) => this.read(record));
        const [{ id, point, time, accuracy, fields }] = fixes;
        const events =
          fixes.length === 1
            ? tracker.move(id, point, time, { accuracy, fields })
            : await tracker.submit({ source: SOURCE, seq: tracker.nextSeq(SOURCE), fixes });
        this.account(records, events, results);
        at += records.length;
      }
      return at;
    } catch (error) {
      if (error instanceof LineError) throw error.in(this.plan.file);
      const refused = error instanceof QuoinError && error.code === 'QUOIN_INVALID_ARGUMENT';
      throw refused ? new LineError(line, error.message).in(this.plan.file) : error;
    }
  }

  /** The fixes that are applied together with that at `start`. No object has two of them. */
  private momentAt(batch: InputRecord[], start: number): InputRecord[] {
    if (!this.plan.together) return [batch[start]];
    const moment = new Map<string, InputRecord>();
    for (let at = start; at < batch.length; at++) {
      const record = batch[at];
      if (record.time !== batch[start].time || moment.has(idOf(record))) break;
      moment.set(idOf(record), record);
    }
    return [...moment.values()];
  }

  private read(record: InputRecord): Fix {
    const { file, first, accuracyOf, fieldsOf } = this.plan;
    const { line, box, time = 0 } = record;
    checkAlike(file, first, record);
    if (!isPoint(box)) throw new LineError(line, 'A fix must be a point.');
    const id = idOf(record);
    return { id, point: [box[0], box[1]], time, accuracy: accuracyOf?.(record), fields: fieldsOf?.(record, id) };
  }

  private account(records: InputRecord[], events: Event[], results: Result[]): void {
    const { latest, reasons } = this;
    const earlier = events.map(({ object }) => latest.get(object));
    for (const record of records) {
      const id = idOf(record);
      const reason = reasons.get(id);
      this.fixes++;
      this.hasRepeat ||= latest.has(id) || this.ids.has(id);
      this.ids.add(id);
      if (reason === undefined) latest.set(id, record);
      else this.ignored.add(reason, record.line);
    }
    if (reasons.size > 0) reasons.clear();
    for (const [i, event] of events.entries()) {
      const now = latest.get(event.object) as Sighting;
      const { point = now.box, cause, time } = event;
      // Expiry and timers come before the fix that raises the clock, even if that is the object's own.
      const isEarlier =
        cause === 'expired' || time < (records[0].time ?? 0) || point[0] !== now.box[0] || point[1] !== now.box[1];
      results.push(this.resultOf(event, (isEarlier && earlier[i]) || now));
    }
  }

  private resultOf(event: Event, { box, properties }: Sighting): Result {
    const { seq, type, object, fence, cause, direction, point = [box[0], box[1]] } = event;
    // A program may have stored times that no date stands for.
    const time = this.plan.first.time === undefined ? undefined : (new Date(event.time).toJSON() ?? event.time);
    const fields: Fields = { seq, type, object, fence, time, cause };
    if (this.plan.directed) fields.direction = direction;
    return { fields, point, properties };
  }
}
