import type { Replay } from '@quoin/moving/internal';
import { isOutOfTurn } from '../nats/link.js';
import type { Scope } from '../nats/waiting.js';
import { type Event, endOfEvents, lastOf, nextEvents } from '../protocol/events.js';
import { type Context, Outdated } from './context.js';

/** After a message with this many events the next waits a little, as under load fewer messages are cheaper. */
const BUSY_EVENTS = 32;
const GATHER_MS = 25;

/** Events that follow each other, and their JSON once it has been needed. */
export class Run {
  readonly events: Event[];
  private text: string | undefined;

  constructor(events: Event[]) {
    this.events = events;
  }

  get json(): string {
    this.text ??= JSON.stringify(this.events);
    return this.text;
  }
}

/**
 * A partition's events that are not known to be in its stream. Every copy has the same events under the same numbers, so
 * whichever owns the partition goes on from the stream's last. It names the message that it expects to follow, so a
 * former owner that wakes up adds no repeat.
 */
export class Outbox {
  /** The last event that is known to be in the stream. */
  published = 0;
  private readonly context: Context;
  private readonly partition: number;
  private readonly replay: Replay;
  private readonly scope: Scope;
  private runs: Run[] = [];
  /** The stream's last message, while this copy is sure of it. */
  private end: number | undefined;

  constructor(context: Context, partition: number, replay: Replay, scope: Scope) {
    this.context = context;
    this.partition = partition;
    this.replay = replay;
    this.scope = scope;
  }

  get size(): number {
    const { runs } = this;
    return runs.length === 0 ? 0 : lastOf(runs[runs.length - 1].events) - runs[0].events[0].seq + 1;
  }

  add(run: Run): void {
    if (run.events.length > 0) this.runs.push(run);
    this.confirm(this.published);
  }

  /** Forgets the events up to `seq`. */
  confirm(seq: number): void {
    const { runs } = this;
    this.published = Math.max(this.published, seq);
    const kept = runs.findIndex(({ events }) => lastOf(events) > seq);
    runs.splice(0, kept < 0 ? runs.length : kept);
    const first = runs[0]?.events[0].seq;
    if (first <= seq) runs[0] = new Run(runs[0].events.slice(seq + 1 - first));
  }

  /** Another copy may publish from now on. */
  standDown(): void {
    this.end = undefined;
  }

  /** Learns where the stream ends, and takes from the tracker's own log what is then missing here. */
  async synchronise(restored: boolean): Promise<void> {
    const { seq, event } = await this.scope.retry(() => endOfEvents(this.context, this.partition));
    const queued = this.runs[0]?.events[0].seq ?? this.replay.lastSeq + 1;
    if (event + 1 < queued) {
      const events = this.replay.keptAfter(event).filter((kept) => kept.seq < queued);
      if (events[0]?.seq !== event + 1) {
        // A snapshot has no unpublished event, so after one the servers must have lost some.
        if (!restored) throw new Outdated(`it no longer has the events from ${event + 1} on, which are not published`);
        this.context.warn(`The servers have lost events of partition ${this.partition}, from ${event + 1} on.`);
      }
      if (events.length > 0) this.runs.unshift(new Run(events));
    }
    this.published = event;
    this.confirm(event);
    this.end = seq;
  }

  /** Tries to publish one message. */
  async publishNext(restored: boolean): Promise<void> {
    const { link, names } = this.context;
    const { end } = this;
    if (end === undefined) return this.synchronise(restored);
    const { json, last } = this.nextMessage();
    try {
      const sent = link.streams.publish(names.events(this.partition).subject, json, { expect: { lastSequence: end } });
      this.end = (await this.scope.wait(sent)).seq;
      const count = last - this.published;
      this.confirm(last);
      if (count >= BUSY_EVENTS) await this.scope.sleep(GATHER_MS);
    } catch (error) {
      this.end = undefined;
      await this.scope.sleep(isOutOfTurn(error) ? 10 : 200);
    }
  }

  /** Drops the messages that have no event after `seq`, apart from the last. */
  async trim(seq: number): Promise<void> {
    const { context, partition, scope } = this;
    const { stream } = context.names.events(partition);
    let { first_seq: low, last_seq: high } = await scope.retry(() => context.link.state(stream));
    // Finds the last message whose first event is at most the one after `seq`.
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      const next = await scope.retry(() => nextEvents(context, partition, middle));
      if (next !== undefined && next.events[0].seq <= seq + 1) low = next.seq;
      else high = middle - 1;
    }
    await scope.retry(() => context.link.trim(stream, low));
  }

  private nextMessage(): { json: string; last: number } {
    const { runs } = this;
    const { messageBytes } = this.context.settings;
    for (let bytes = Buffer.byteLength(runs[0].json); bytes > messageBytes; bytes = Buffer.byteLength(runs[0].json)) {
      const { events } = runs[0];
      const length = Math.max(Math.floor((0.9 * events.length * messageBytes) / bytes), 1);
      const shorter: Run[] = [];
      for (let at = 0; at < events.length; at += length) shorter.push(new Run(events.slice(at, at + length)));
      runs.splice(0, 1, ...shorter);
      if (events.length === 1) break;
    }
    const bodies: string[] = [];
    for (let bytes = 0; bodies.length < runs.length; ) {
      const { json } = runs[bodies.length];
      bytes += Buffer.byteLength(json);
      if (bytes > messageBytes && bodies.length > 0) break;
      bodies.push(json.slice(1, -1));
    }
    return { json: `[${bodies.join(',')}]`, last: lastOf(runs[bodies.length - 1].events) };
  }
}
