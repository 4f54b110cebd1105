import { type AnyId, compareIds, type Value } from '@quoin/core/composite';
import type { ArrayPool } from '../lists.js';
import type { TrackerEvent } from '../types.js';

export type Event = TrackerEvent<AnyId>;
export type Cause = Event['cause'];

/** In the order in which the events of one fix are given. */
const TYPES: readonly Event['type'][] = ['exit', 'cross', 'enter'];
const CAUSES: readonly Cause[] = ['move', 'fence', 'removed', 'expired'];

const DIRECTIONS: readonly Event['direction'][] = [undefined, 'left', 'right'];

/** A code is the type, plus these times the cause and the direction, plus `POINTED` if the event has a point. */
const PER_CAUSE = 3;
const PER_DIRECTION = 12;
export const POINTED = 36;

/** A run of events starts with two numbers of the user's choice and the `seq` of its first event. */
export const FIRST_SEQ = 2;
export const RUN_HEAD = 3;

/** One event in a run. If it has a point, x and y follow. */
export const enum Item {
  Code,
  Time,
  Object,
  Fence,
  Count,
}

/** A run as numbers, or with string ids as what JSON gives. */
export type Run = ArrayLike<AnyId>;

const rankOf = ({ type }: Event): number => (type === 'exit' ? 0 : type === 'cross' ? 1 : 2);

export const codeOf = (event: Event): number =>
  rankOf(event) +
  (event.cause === 'move' ? 0 : PER_CAUSE * CAUSES.indexOf(event.cause)) +
  (event.direction === undefined ? 0 : PER_DIRECTION * DIRECTIONS.indexOf(event.direction)) +
  (event.point === undefined ? 0 : POINTED);

export const compareEvents = (a: Event, b: Event): number =>
  rankOf(a) - rankOf(b) || compareIds(a.fence, b.fence) || compareIds(a.object, b.object);

/** Beyond this many events a general sort beats insertion. */
const SHORT_RUN = 12;

/** Puts the events from `from` on in order: exits, crosses, enters, each by fence and then object. */
export function sortEvents(events: Event[], from: number): void {
  if (events.length - from > SHORT_RUN) {
    for (const event of events.splice(from).sort(compareEvents)) events.push(event);
    return;
  }
  for (let i = from + 1; i < events.length; i++) {
    const event = events[i];
    let at = i;
    for (; at > from && compareEvents(events[at - 1], event) > 0; at--) events[at] = events[at - 1];
    events[at] = event;
  }
}

/** Encodes numbered events as one value, which may be an array of the pool. */
export function encodeRun(
  first: number,
  second: number,
  events: readonly Event[],
  strings: boolean,
  pool: ArrayPool,
): Value {
  let length = RUN_HEAD + Item.Count * events.length;
  for (let i = 0; i < events.length; i++) if (events[i].point !== undefined) length += 2;
  const run: { [index: number]: AnyId } = strings && events.length > 0 ? new Array<AnyId>(length) : pool.take(length);
  run[0] = first;
  run[1] = second;
  run[FIRST_SEQ] = events.length > 0 ? events[0].seq : 0;
  for (let i = 0, at = RUN_HEAD; i < events.length; i++, at += Item.Count) {
    const event = events[i];
    run[at + Item.Code] = codeOf(event);
    run[at + Item.Time] = event.time;
    run[at + Item.Object] = event.object;
    run[at + Item.Fence] = event.fence;
    if (event.point === undefined) continue;
    run[at + Item.Count] = event.point[0];
    run[at + Item.Count + 1] = event.point[1];
    at += 2;
  }
  return run instanceof Float64Array ? run : JSON.stringify(run);
}

export const openRun = (value: Value): Run => (typeof value === 'string' ? JSON.parse(value) : value);

/**
 * A `seq` as an event holds it. One that V8 takes for a double changes the hidden class of events, after which it may
 * convert every new event at several times the cost of making it.
 */
export const asSeq = (seq: number): number => (seq < 2 ** 31 ? seq | 0 : seq);

/** The event without its point. */
export function eventOf(seq: number, code: number, time: number, object: AnyId, fence: AnyId): Event {
  const cause = CAUSES[Math.floor((code % PER_DIRECTION) / PER_CAUSE)];
  const event: Event = { seq: asSeq(seq), type: TYPES[code % PER_CAUSE], object, fence, time, cause };
  const direction = DIRECTIONS[Math.floor((code % POINTED) / PER_DIRECTION)];
  if (direction !== undefined) event.direction = direction;
  return event;
}

export function eventsOf(run: Run): Event[] {
  const events: Event[] = [];
  for (let at = RUN_HEAD, seq = run[FIRST_SEQ] as number; at < run.length; at += Item.Count, seq++) {
    const [code, time] = [run[at + Item.Code] as number, run[at + Item.Time] as number];
    const event = eventOf(seq, code, time, run[at + Item.Object], run[at + Item.Fence]);
    events.push(event);
    if (code < POINTED) continue;
    event.point = [run[at + Item.Count] as number, run[at + Item.Count + 1] as number];
    at += 2;
  }
  return events;
}
