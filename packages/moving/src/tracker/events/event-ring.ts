import type { AnyId, Contents, Heap, Value } from '@quoin/core/composite';
import { corruptPage, Meta, type PageVisitor, type Segment, type StructureContext, WordVector } from '@quoin/core/kit';
import { EventNames } from './event-names.js';
import { asSeq, codeOf, type Event, eventOf, FIRST_SEQ, Item, openRun, POINTED, RUN_HEAD } from './events.js';

/** The most that a vector has room for, rounded down. */
export const MAX_KEPT_EVENTS = 2 ** 27;

const EVENT_WORDS = 2 * Item.Count;
const POINT_WORDS = 4;

/** The most room that an event takes, its ids aside. */
export const EVENT_BYTES = 4 * (EVENT_WORDS + POINT_WORDS);

/** The float64s of the head page, and of the start of a patch. */
const enum Head {
  LastSeq,
  Clock,
}

/**
 * The latest events, in a ring of fixed records, with the last `seq` and the greatest time seen. It has no keys: every
 * change is a patch that sets those two and writes a run of events.
 *
 * With string ids, an event's `Object` and `Fence` are references to `EventNames`.
 */
export class EventRing implements Contents {
  readonly capacity: number;
  private readonly segment: Segment;
  private readonly head: WordVector;
  private readonly ring: WordVector;
  /** Beside the ring: x and y of the events that have a point. Its pages come with the first such event. */
  private readonly points: WordVector;
  private readonly heap: Heap;
  private readonly names: EventNames | undefined;

  constructor(context: StructureContext, keepEvents: number) {
    this.capacity = Math.min(keepEvents, MAX_KEPT_EVENTS);
    this.segment = context.segment;
    this.head = new WordVector(context.segment, Meta.Structure);
    this.ring = new WordVector(context.segment, Meta.Structure + 2);
    this.points = new WordVector(context.segment, Meta.Structure + 6);
    this.heap = context.heap;
    this.names = context.strings && new EventNames(context, context.strings, Meta.Structure + 4);
  }

  get lastSeq(): number {
    return this.segment.f64[(this.head.find(0) >> 1) + Head.LastSeq];
  }

  get clock(): number {
    return this.segment.f64[(this.head.find(0) >> 1) + Head.Clock];
  }

  create(): void {
    this.patch(Float64Array.of(0, -Infinity, 0));
  }

  /** In format 1, `Fence` referred to both string ids as one text in the heap, and `Object` was the length of the first. */
  upgrade(): void {
    const { segment, heap, names } = this;
    if (names === undefined) return;
    this.forEachWritten((slot, length, reference) => {
      const text = heap.getValue(reference) as string;
      heap.remove(reference);
      const references = [text.slice(0, length), text.slice(length)].map((id) => names.retain(id));
      const at = this.ring.edit(slot * EVENT_WORDS) >> 1;
      segment.f64.set(references, at + Item.Object);
    });
  }

  get(): undefined {
    return undefined;
  }

  put(): void {
    throw corruptPage(this.segment.metaPage, 'is an event log, but has been given a key');
  }

  remove(): boolean {
    return false;
  }

  patch(value: Value): void {
    const run = openRun(value);
    const head = this.head.edit(0) >> 1;
    const { f64 } = this.segment;
    f64[head + Head.LastSeq] = run[Head.LastSeq] as number;
    f64[head + Head.Clock] = run[Head.Clock] as number;
    for (let from = RUN_HEAD, seq = run[FIRST_SEQ] as number; from < run.length; from += Item.Count, seq++) {
      const [code, time] = [run[from + Item.Code] as number, run[from + Item.Time] as number];
      this.write(seq, code, time, run[from + Item.Object], run[from + Item.Fence]);
      if (code < POINTED) continue;
      this.writePoint(seq, run[from + Item.Count] as number, run[from + Item.Count + 1] as number);
      from += 2;
    }
  }

  /** Numbers the events, and does what a patch of them would. */
  append(events: Event[], clock: number): void {
    const head = this.head.edit(0) >> 1;
    const { f64 } = this.segment;
    const lastSeq = f64[head + Head.LastSeq];
    f64[head + Head.LastSeq] = lastSeq + events.length;
    f64[head + Head.Clock] = clock;
    for (let i = 0; i < events.length; i++) {
      const event = events[i];
      event.seq = asSeq(lastSeq + i + 1);
      if (events.length - i > this.capacity) continue;
      this.write(event.seq, codeOf(event), event.time, event.object, event.fence);
      if (event.point !== undefined) this.writePoint(event.seq, event.point[0], event.point[1]);
    }
  }

  /** The events after `after`, up to `last`. They must all be kept. */
  read(after: number, last: number): Event[] {
    const events: Event[] = [];
    for (let seq = after + 1; seq <= last; seq++) {
      const at = this.ring.find(this.slotOf(seq) * EVENT_WORDS) >> 1;
      const { f64 } = this.segment;
      const code = f64[at + Item.Code];
      const event = eventOf(seq, code, f64[at + Item.Time], f64[at + Item.Object], f64[at + Item.Fence]);
      if (code >= POINTED) event.point = this.readPoint(seq);
      if (this.names !== undefined) {
        event.object = this.names.idOf(event.object as number);
        event.fence = this.names.idOf(event.fence as number);
      }
      events.push(event);
    }
    return events;
  }

  check(visit: PageVisitor): number {
    const { lastSeq, segment } = this;
    this.head.visitPages(visit);
    this.ring.visitPages(visit);
    this.points.visitPages(visit);
    for (let seq = Math.max(lastSeq - this.capacity, 0) + 1; seq <= lastSeq; seq++) {
      if (this.ring.find(this.slotOf(seq) * EVENT_WORDS) < 0)
        throw corruptPage(segment.metaPage, `has lost event ${seq}`);
    }
    if (this.names === undefined) return 0;
    const references = new Map<number, number>();
    this.forEachWritten((_, ...both) => {
      for (const reference of both) references.set(reference, (references.get(reference) ?? 0) + 1);
    });
    return this.names.check(references, visit);
  }

  private write(seq: number, code: number, time: number, object: AnyId, fence: AnyId): void {
    const { names } = this;
    const objectNumber = names === undefined ? (object as number) : names.retain(object as string);
    const fenceNumber = names === undefined ? (fence as number) : names.retain(fence as string);
    const at = this.ring.edit(this.slotOf(seq) * EVENT_WORDS) >> 1;
    const { f64 } = this.segment;
    const oldObject = f64[at + Item.Object] | 0;
    const oldFence = f64[at + Item.Fence] | 0;
    f64[at + Item.Code] = code;
    f64[at + Item.Time] = time;
    f64[at + Item.Object] = objectNumber;
    f64[at + Item.Fence] = fenceNumber;
    names?.release(oldObject);
    names?.release(oldFence);
  }

  private writePoint(seq: number, x: number, y: number): void {
    const at = this.points.edit(this.slotOf(seq) * POINT_WORDS) >> 1;
    const { f64 } = this.segment;
    f64[at] = x;
    f64[at + 1] = y;
  }

  private readPoint(seq: number): number[] {
    const at = this.points.find(this.slotOf(seq) * POINT_WORDS) >> 1;
    if (at < 0) throw corruptPage(this.segment.metaPage, `has lost the point of event ${seq}`);
    return [this.segment.f64[at], this.segment.f64[at + 1]];
  }

  /** With string ids: visits each record that has ever been written, also one whose event has been taken back. */
  private forEachWritten(visit: (slot: number, object: number, fence: number) => void): void {
    for (let slot = 0; slot < this.capacity; slot++) {
      const at = this.ring.find(slot * EVENT_WORDS);
      const { f64 } = this.segment;
      if (at < 0) return;
      if (f64[(at >> 1) + Item.Fence] !== 0) visit(slot, f64[(at >> 1) + Item.Object], f64[(at >> 1) + Item.Fence]);
    }
  }

  private slotOf(seq: number): number {
    // The remainder of two doubles is a slow call, and that of two small integers is not.
    const slot = seq < 2 ** 31 ? ((seq - 1) | 0) % (this.capacity | 0) : (seq - 1) % this.capacity;
    return slot | 0;
  }
}
