import { type AnyId, idsInWindow, Mode } from '@quoin/core/composite';
import { Hits } from '@quoin/core/kit';
import type { NumberList } from '../lists.js';
import { OUTSIDE, PAIR } from '../memberships.js';
import type { Parts } from '../parts.js';
import { PairLists } from './pair-lists.js';

/** The departure of a member that is not outside. */
export const NO_DEPARTURE = OUTSIDE;

/**
 * How each object stands with the fences. A member that waits out an `exitDelay` also has a departure: the time since
 * which it has been outside. Such a leaver may be anywhere, so an index finds it by the span of its departures' handles.
 * Every method is a step of an action.
 */
export class Standings {
  readonly held: PairLists;
  readonly departures: PairLists;
  private readonly parts: Parts;
  private readonly hits = new Hits();
  private readonly span = new Float64Array(4);

  constructor(parts: Parts) {
    const { memberships, objects, chunks } = parts;
    this.parts = parts;
    this.departures = new PairLists(parts.departures, chunks);
    this.held = new PairLists(memberships, chunks, (id, list) => {
      // Ids that are dense among the objects then index an array here too, however few of them are members.
      memberships.directory.expected = objects.directory.size;
      // An object that has left every fence will enter another, and a row or a string id is dear to remove and add again.
      const kept = list.length > 0 || memberships.contents.deservesRow(memberships.keyOf(id));
      if (kept) memberships.put(id, memberships.contents.pool.copyOf(list));
      else memberships.remove(id);
    });
  }

  writeDepartures(id: AnyId, list: NumberList): void {
    this.departures.write(id, list);
    if (list.length === 0) this.parts.leavers.remove(id);
    else this.parts.leavers.put(id, this.spanOf(list.items[0], list.items[list.length - PAIR]));
  }

  /** For a change of the fence. The object's span may stay wider than it need be. */
  setDeparture(id: AnyId, handle: number, time: number): void {
    const { leavers, departures } = this.parts;
    this.departures.set(id, handle, time);
    if (!departures.has(id)) {
      leavers.remove(id);
      return;
    }
    const old = leavers.get(id) ?? [Infinity, 0, -Infinity, 0];
    if (handle < old[0] || handle > old[2])
      leavers.put(id, this.spanOf(Math.min(old[0], handle), Math.max(old[2], handle)));
  }

  /** The members of a fence that are outside it. No region that the fence has locked holds them, so each is locked. */
  leaversOf(handle: number): AnyId[] {
    const { leavers, objects } = this.parts;
    return idsInWindow(leavers, this.spanOf(handle, handle), 'intersects', this.hits).filter((id) => {
      objects.lockId(id, Mode.S);
      return this.departures.get(id, handle) !== NO_DEPARTURE;
    });
  }

  forget(id: AnyId): void {
    const { leavers } = this.parts;
    this.held.remove(id);
    if (leavers.directory.size > 0 && leavers.remove(id)) this.departures.remove(id);
  }

  private spanOf(first: number, last: number): Float64Array {
    this.span[0] = first;
    this.span[2] = last;
    return this.span;
  }
}
