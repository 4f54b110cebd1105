import { QuoinError } from '@quoin/core';
import { Access, type Collection, Mode, type Value } from '@quoin/core/composite';
import { invalid } from '@quoin/core/kit';
import { ArrayPool } from '../lists.js';
import { EVENT_BYTES, type EventRing } from './event-ring.js';
import { asSeq, type Event, encodeRun } from './events.js';

/** The id whose lock stands for the end of the log. */
const TAIL = 0;

/** Numbers, stores and reads a tracker's events. */
export class EventLog {
  readonly collection: Collection<EventRing>;
  readonly strings: boolean;
  private readonly ring: EventRing;
  private readonly pool = new ArrayPool();

  constructor(collection: Collection<EventRing>) {
    this.collection = collection;
    this.ring = collection.contents;
    this.strings = collection.strings !== undefined;
  }

  /** A run of numbered events, valid until the next call. */
  encode(first: number, second: number, events: readonly Event[]): Value {
    return encodeRun(first, second, events, this.strings, this.pool);
  }

  /** A step: gives events the next numbers, and keeps everybody else from those until this commits. Returns the last. */
  number(events: Event[]): number {
    this.collection.lockId(TAIL, Mode.X);
    const { lastSeq } = this.ring;
    for (let i = 0; i < events.length; i++) events[i].seq = asSeq(lastSeq + i + 1);
    return lastSeq + events.length;
  }

  /** The last step of a compound action: numbers the events, stores them, and sets the clock. */
  append(events: Event[], clock: number): void {
    const { collection, ring } = this;
    const { engine } = collection;
    if (events.length === 0 && clock === ring.clock) return;
    const end = this.number(events);
    const kept = events.length > ring.capacity ? events.slice(events.length - ring.capacity) : events;
    this.checkRoom(kept, end - events.length, end);
    if (engine.redo === undefined && engine.transaction === undefined) {
      this.appendDirectly(events, clock);
      return;
    }
    const inverse = engine.transaction && this.inverse(end);
    collection.patch(this.encode(end, clock, kept), inverse);
    if (events.length > 0 && engine.sleepers.size > 0) engine.wake();
  }

  /** `append` for a write that has its room and its lock, and is neither logged nor undone. It encodes nothing. */
  appendDirectly(events: Event[], clock: number): void {
    const { collection } = this;
    const { engine } = collection;
    engine.changing = true;
    this.ring.append(events, clock);
    collection.changed();
    if (events.length > 0 && engine.sleepers.size > 0) engine.wake();
  }

  /** An action: the last committed `seq`. */
  lastSeq(): number {
    return this.collection.run(Access.Read, () => {
      this.collection.lockId(TAIL, Mode.S);
      return this.ring.lastSeq;
    });
  }

  /** An action: committed events, which may not be durable yet. */
  read(after: number | undefined, limit: number): Event[] {
    return this.collection.run(Access.Read, () => {
      const last = this.lastSeq();
      const trimmed = Math.max(last - this.ring.capacity, 0);
      const from = after ?? trimmed;
      if (from > last) {
        const cause = 'It may come from another tracker, or from before this one was restarted or restored';
        throw invalid(`The cursor ${from} is beyond the last event, which is ${last}. ${cause}.`);
      }
      if (from >= trimmed) return this.ring.read(from, Math.min(last, from + limit));
      const message = `The events after ${from} are no longer all kept; the oldest cursor that works is ${trimmed}.`;
      throw new QuoinError('QUOIN_EVENTS_TRIMMED', message);
    });
  }

  private checkRoom(events: readonly Event[], lastSeq: number, end: number): void {
    const growth = Math.min(end, this.ring.capacity) - lastSeq;
    if (growth <= 0) return;
    let bytes = EVENT_BYTES * growth;
    if (this.strings)
      for (const { object, fence } of events) bytes += 2 * ((object as string).length + (fence as string).length);
    this.collection.engine.allocator.checkRoom(bytes);
  }

  /** The patch that takes back the events up to `end`, and restores those that they overwrite. */
  private inverse(end: number): Float64Array | string {
    const { lastSeq, clock, capacity } = this.ring;
    const overwritten = this.ring.read(Math.max(lastSeq - capacity, 0), Math.min(end - capacity, lastSeq));
    return this.encode(lastSeq, clock, overwritten).slice();
  }
}
