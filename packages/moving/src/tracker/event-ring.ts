import type { Contents, Heap, Value } from '@quoin/core/composite';
import { corruptPage, Meta, type PageVisitor, type Segment, type StructureContext, WordVector } from '@quoin/core/kit';
import { type Event, eventOf, FIRST_SEQ, Item, openRun, RUN_HEAD } from './events.js';

/** The most that a vector has room for, rounded down. */
export const MAX_KEPT_EVENTS = 2 ** 27;

export const EVENT_WORDS = 2 * Item.Count;

/** The float64s of the head page, and of the start of a patch. */
const enum Head {
  LastSeq,
  Clock,
}

/**
 * The latest events, in a ring of fixed records, with the last `seq` and the greatest time seen. It has no keys: every
 * change is a patch that sets those two and writes a run of events.
 *
 * With string ids, an event's `Object` is the length of the object's id, and its `Fence` refers to both ids as one text.
 */
export class EventRing implements Contents {
  readonly capacity: number;
  private readonly segment: Segment;
  private readonly head: WordVector;
  private readonly ring: WordVector;
  private readonly texts: Heap | undefined;

  constructor(context: StructureContext, keepEvents: number, strings: boolean) {
    this.capacity = Math.min(keepEvents, MAX_KEPT_EVENTS);
    this.segment = context.segment;
    this.head = new WordVector(context.segment, Meta.Structure);
    this.ring = new WordVector(context.segment, Meta.Structure + 2);
    this.texts = strings ? context.heap : undefined;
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
    const { segment, ring, texts } = this;
    const run = openRun(value);
    const head = this.head.edit(0) >> 1;
    segment.f64[head + Head.LastSeq] = run[Head.LastSeq] as number;
    segment.f64[head + Head.Clock] = run[Head.Clock] as number;
    for (let from = RUN_HEAD, seq = run[FIRST_SEQ] as number; from < run.length; from += Item.Count, seq++) {
      let object = run[from + Item.Object];
      let fence = run[from + Item.Fence];
      if (texts !== undefined) {
        const old = ring.edit(this.indexOf(seq)) >> 1;
        fence = texts.putValue(segment.f64[old + Item.Fence], `${object}${fence}`);
        object = (object as string).length;
      }
      const at = ring.edit(this.indexOf(seq)) >> 1;
      const { f64 } = segment;
      f64[at + Item.Code] = run[from + Item.Code] as number;
      f64[at + Item.Time] = run[from + Item.Time] as number;
      f64[at + Item.Object] = object as number;
      f64[at + Item.Fence] = fence as number;
    }
  }

  /** The events after `after`, up to `last`. They must all be kept. */
  read(after: number, last: number): Event[] {
    const events: Event[] = [];
    for (let seq = after + 1; seq <= last; seq++) {
      const at = this.ring.find(this.indexOf(seq)) >> 1;
      const { f64 } = this.segment;
      const event = eventOf(seq, f64[at + Item.Code], f64[at + Item.Time], f64[at + Item.Object], f64[at + Item.Fence]);
      if (this.texts !== undefined) {
        const text = this.texts.getValue(event.fence as number) as string;
        event.fence = text.slice(event.object as number);
        event.object = text.slice(0, event.object as number);
      }
      events.push(event);
    }
    return events;
  }

  check(visit: PageVisitor): number {
    const { lastSeq, segment } = this;
    this.head.visitPages(visit);
    this.ring.visitPages(visit);
    for (let seq = Math.max(lastSeq - this.capacity, 0) + 1; seq <= lastSeq; seq++) {
      const at = this.ring.find(this.indexOf(seq));
      if (at < 0) throw corruptPage(segment.metaPage, `has lost event ${seq}`);
      this.texts?.checkValue(segment.f64[(at >> 1) + Item.Fence]);
    }
    return 0;
  }

  private indexOf(seq: number): number {
    return (((seq - 1) % this.capacity) * EVENT_WORDS) | 0;
  }
}
