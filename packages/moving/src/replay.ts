import { Access, type AnyId, type Value } from '@quoin/core/composite';
import { Fix } from './fixes/fix.js';
import { type Event, eventsOf, openRun, type Run } from './tracker/events/events.js';
import { type FixBatch, orderOfTime, readFixes } from './tracker/intake/batch.js';
import { faultOf } from './tracker/intake/filter.js';
import type { Ignored } from './tracker/outcome.js';
import type { CurrentRules } from './tracker/rules.js';
import { checkTurn, keyOf, Reply, readSubmission } from './tracker/submissions.js';
import type { Submission } from './tracker/types.js';
import type { Writer } from './tracker/writer.js';
import type { Tracker } from './tracker.js';

export type SentFix = Submission<AnyId>['fixes'][number];

/** The fixes of a batch that may raise the clock, which are those later than all before them: their places and times. */
export interface Ticks {
  readonly places: ArrayLike<number>;
  readonly times: ArrayLike<number>;
}

/** Some of a batch's fixes, and their places in it. */
export interface Share {
  readonly fixes: readonly SentFix[];
  readonly places: ArrayLike<number>;
}

interface Numbered {
  readonly source: string | number;
  readonly seq: number;
  readonly digest: number;
}

interface Applied {
  readonly events: Event[];
  readonly ignored: readonly Ignored[];
}

/** The last write of a caller that is no source of fixes. */
interface LastWrite {
  readonly seq: number;
  readonly time: number;
  readonly events: Event[];
}

/** Starts the names of such callers among those of the sources. */
const CALLER = 'c';

const part = ({ ids, values, extras }: FixBatch, from: number, to: number): FixBatch => ({
  ids: Array.isArray(ids) ? ids.slice(from, to) : ids.subarray(from, to),
  values: values.subarray(Fix.Width * from, Fix.Width * to),
  extras: extras?.slice(from, to),
});

/**
 * Drives a tracker from a log, so that all trackers which are given the same log end up the same. A tracker may be given
 * only some of a batch's objects, with the ticks of the whole batch, and then treats them as one that had them all would.
 */
export class Replay {
  private readonly writer: Writer;
  private now = 0;

  constructor(tracker: Tracker<number> | Tracker<string>) {
    // biome-ignore lint/complexity/useLiteralKeys: the brackets reach a private member
    this.writer = tracker['writer'];
    this.writer.outcome.systemClock = () => this.now;
  }

  /** Every stored option, given or not. */
  get options(): Record<string, unknown> {
    const { filtered: _, ...rules } = this.rules;
    return { ...this.writer.log.collection.entry.settings, ...rules };
  }

  get lastSeq(): number {
    return this.writer.log.lastSeq();
  }

  /** Lets the store's writes wait this long for the disk, as the log can bring back those that a crash loses. */
  delayFlushes(ms: number): void {
    const { journal } = this.writer.log.collection.engine;
    if (journal !== undefined) journal.flushMs = ms;
  }

  /** The events after `seq` that the tracker still has, durable or not. */
  keptAfter(seq: number): Event[] {
    return this.writer.log.read(undefined, Infinity).filter((event) => event.seq > seq);
  }

  /** Makes the writes in `steps`, to any part of the tracker's store, one commit. `now` stands for the system clock. */
  atomically<T>(now: number, steps: () => T): T {
    this.now = now;
    return this.writer.log.collection.run(Access.Compound, steps);
  }

  /** Checks a submission, and gives its fixes in the order in which they apply, with its ticks. It changes nothing. */
  schedule(submission: unknown, now: number): Numbered & { fixes: readonly SentFix[]; ticks: Ticks } {
    const { batch, ...numbered } = readSubmission(this.writer.parts.objects, submission);
    const { fixes } = submission as Submission<AnyId>;
    const { rules } = this;
    const clock = { present: now };
    const order = rules.reorder ? orderOfTime(batch, clock) : undefined;
    const ticks = { places: [] as number[], times: [] as number[] };
    for (let place = 0, latest = -Infinity; place < fixes.length; place++) {
      const i = order === undefined ? place : order[place];
      const time = fixes[i].time ?? now;
      if (time <= latest) continue;
      if (rules.filtered && faultOf(rules, batch.values.subarray(Fix.Width * i), batch.extras?.[i], clock)) continue;
      latest = time;
      ticks.places.push(place);
      ticks.times.push(time);
    }
    return { ...numbered, fixes: order?.map((i) => fixes[i]) ?? fixes, ticks };
  }

  /** The events of a batch that has been applied already. Throws if it is out of turn. */
  repeated({ source, seq, digest }: Numbered): Event[] | undefined {
    const reply = this.replyTo(keyOf(source)) ?? [0];
    if (seq === reply[Reply.Seq] && -1 - digest === reply[Reply.Digest]) return eventsOf(reply);
    checkTurn(source, seq, reply[Reply.Seq] as number);
    return undefined;
  }

  /** Applies a share of a batch whose turn it is. */
  submit({ source, seq, digest }: Numbered, { fixes, places }: Share, ticks: Ticks): Applied {
    const { writer } = this;
    const { query, outcome, parts, log } = writer;
    const batch = readFixes(parts.objects, fixes);
    const events = writer.write(() => {
      let done = 0;
      const applyUpTo = (place: number): void => {
        const from = done;
        while (done < places.length && places[done] <= place) done++;
        if (done > from) query.moveAll(part(batch, from, done));
      };
      // With no ttl and no timers, nothing that a fix does depends on the clock.
      const watched = outcome.rules.ttl !== Infinity || query.fences.census().timed;
      for (let i = watched ? 0 : Math.max(ticks.times.length - 1, 0); i < ticks.times.length; i++) {
        applyUpTo(ticks.places[i]);
        if (ticks.times[i] > outcome.now) query.advance(ticks.times[i]);
      }
      applyUpTo(Infinity);
    });
    parts.sources.set(keyOf(source), log.encode(seq, -1 - digest, events));
    return { events, ignored: outcome.ignored ?? [] };
  }

  /** Numbered events as the tracker stores them: numbers, or with string ids JSON. It is valid until the next write. */
  encode(events: readonly Event[]): Value {
    return this.writer.log.encode(0, 0, events);
  }

  /** Takes the numbers, or the parsed JSON. */
  decode(run: Run): Event[] {
    return eventsOf(run);
  }

  /** Its time is stored where a source has its digest. */
  recall(caller: string): LastWrite | undefined {
    const reply = this.replyTo(CALLER + caller);
    return reply && { seq: reply[Reply.Seq] as number, time: reply[Reply.Digest] as number, events: eventsOf(reply) };
  }

  remember(caller: string, { seq, time, events }: LastWrite): void {
    this.writer.parts.sources.set(CALLER + caller, this.writer.log.encode(seq, time, events));
  }

  /** A step: forgets the callers whose last write was before `time`. */
  forgetBefore(time: number): void {
    const { sources } = this.writer.parts;
    for (const key of sources.ids() as string[]) {
      if (key.startsWith(CALLER) && (this.replyTo(key)?.[Reply.Digest] as number) < time) sources.remove(key);
    }
  }

  private get rules(): CurrentRules {
    return this.writer.log.collection.run(Access.Read, () => this.writer.settings.current());
  }

  private replyTo(key: string): Run | undefined {
    const { sources } = this.writer.parts;
    const stored = sources.run(Access.Read, () => sources.get(key));
    return stored === undefined ? undefined : openRun(stored);
  }
}
