import { type AnyId, idsInWindow, MAX_COORDINATE } from '@quoin/core/composite';
import { Hits } from '@quoin/core/kit';
import { Fix } from '../../fixes/fix.js';
import { Field } from '../../shapes/fence.js';
import { compareEvents } from '../events/events.js';
import type { Fences } from '../fences/fences.js';
import { NumberList } from '../lists.js';
import { MEMBER, OUTSIDE, PAIR } from '../memberships.js';
import type { Outcome } from '../outcome.js';
import type { Parts } from '../parts.js';
import type { Standings } from './standings.js';

const asCoordinate = (time: number): number => Math.max(-MAX_COORDINATE, Math.min(time, MAX_COORDINATE));

/** Removes the pairs whose number is `OUTSIDE`. */
function sweep(list: NumberList): NumberList {
  const { items, length } = list;
  list.length = 0;
  for (let at = 0; at < length; at += PAIR) {
    if (items[at + 1] === OUTSIDE) continue;
    list.push(items[at]);
    list.push(items[at + 1]);
  }
  return list;
}

/**
 * Completes the dwells and exit delays of fences with `timers`. An index has an alarm for each object that waits: a time
 * before which none of its timers falls due. A cancelled timer leaves the alarm, which then rings for nothing. Every
 * method is a step of a compound action that has locked the clock.
 */
export class Timers {
  private readonly parts: Parts;
  private readonly fences: Fences;
  private readonly standings: Standings;
  private readonly outcome: Outcome;
  private readonly hits = new Hits();
  private readonly box = new Float64Array(4);
  private readonly held = new NumberList();
  private readonly departures = new NumberList();
  private readonly position = new Float64Array(Fix.Width);

  constructor(parts: Parts, fences: Fences, standings: Standings, outcome: Outcome) {
    this.parts = parts;
    this.fences = fences;
    this.standings = standings;
    this.outcome = outcome;
  }

  /** Makes sure that the object's alarm is no later than `due`. */
  set(id: AnyId, due: number): void {
    if (due < this.alarmOf(id)) this.setAlarm(id, due);
  }

  /** Infinity if it has none. */
  alarmOf(id: AnyId): number {
    const { alarms } = this.parts;
    const key = alarms.directory.size === 0 ? -1 : alarms.keyOf(id);
    const time = (key < 0 ? undefined : alarms.contents.get(key))?.[0] ?? Infinity;
    return time === -MAX_COORDINATE ? -Infinity : time;
  }

  /** The objects whose alarms ring by `time`. */
  ringing(time: number): AnyId[] {
    const { box } = this;
    if (this.parts.alarms.directory.size === 0) return [];
    box[0] = -Infinity;
    box[2] = asCoordinate(time);
    return idsInWindow(this.parts.alarms, box, 'intersects', this.hits);
  }

  /** Whether an alarm rings for something. */
  isDue(id: AnyId, time: number): boolean {
    let due = false;
    this.visitDue(id, time, () => {
      due = true;
    });
    return due;
  }

  /** Completes the timers of some objects that are due by `time`. Their events come in order of time. */
  complete(ids: readonly AnyId[], time: number): void {
    const { events } = this.outcome;
    const first = events.length;
    for (const id of ids) this.completeFor(id, time);
    if (events.length <= first + 1) return;
    for (const event of events.splice(first).sort((a, b) => a.time - b.time || compareEvents(a, b))) events.push(event);
  }

  forget(id: AnyId): void {
    if (this.parts.alarms.directory.size > 0) this.parts.alarms.remove(id);
  }

  private completeFor(id: AnyId, time: number): void {
    const { standings, outcome, position, held, departures } = this;
    const first = outcome.events.length;
    let left = false;
    const next = this.visitDue(id, time, (at, due) => {
      const handle = held.items[at];
      const member = held.items[at + 1] === MEMBER;
      held.items[at + 1] = member ? OUTSIDE : MEMBER;
      if (member) departures.items[departures.seek(handle, PAIR) + 1] = OUTSIDE;
      left ||= member;
      position[Fix.Time] = due;
      outcome.emit(member ? 'exit' : 'enter', id, handle, position, 'move');
    });
    if (outcome.events.length > first) standings.held.write(id, sweep(held));
    if (left) standings.writeDepartures(id, sweep(departures));
    if (next === Infinity) this.forget(id);
    else this.setAlarm(id, next);
  }

  /** Reads an object, and visits the place in `held` of each timer that is due by `time`. Returns when the next is. */
  private visitDue(id: AnyId, time: number, visit: (at: number, due: number) => void): number {
    const { standings, position } = this;
    position.set(this.parts.objects.get(id) as Float64Array);
    // An object that has expired first does not go on to enter.
    const limit = Math.min(time, position[Fix.Time] + this.outcome.rules.ttl);
    const { items, length } = standings.held.read(id, this.held);
    const departures = standings.departures.read(id, this.departures);
    let next = Infinity;
    for (let at = 0; at < length; at += PAIR) {
      const member = items[at + 1] === MEMBER;
      const since = member ? departures.valueFor(items[at], Infinity) : items[at + 1];
      if (since === Infinity) continue;
      const fence = this.fences.read(items[at]);
      const due = fence[Field.Timers] === 0 ? Infinity : since + fence[member ? Field.ExitDelay : Field.Dwell];
      if (due <= limit) visit(at, due);
      else next = Math.min(next, due);
    }
    return next;
  }

  private setAlarm(id: AnyId, time: number): void {
    const { box } = this;
    box[0] = box[2] = asCoordinate(time);
    this.parts.alarms.put(id, box);
  }
}
