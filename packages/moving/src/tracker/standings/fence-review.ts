import { type AnyId, compareIds, findInWindow } from '@quoin/core/composite';
import { Hits } from '@quoin/core/kit';
import { Fix } from '../../fixes/fix.js';
import { Field } from '../../shapes/fence.js';
import type { FenceDefinition } from '../../shapes/read.js';
import type { Fences } from '../fences/fences.js';
import type { Moments } from '../intake/moments.js';
import { MEMBER, OUTSIDE } from '../memberships.js';
import type { Outcome } from '../outcome.js';
import type { Parts } from '../parts.js';
import type { Judge } from './judge.js';
import { NO_DEPARTURE, type Standings } from './standings.js';

/** Where the objects are that stand with a fence. */
export interface Extent {
  readonly reach: Float64Array | undefined;
  /** Whether it has an `exitDelay`, and so may have members beyond its reach. */
  readonly delayed: boolean;
}

/** A fence that has been stored or is about to be removed, and whose objects are yet to be judged. */
export interface Change {
  readonly handle: number;
  readonly definition: FenceDefinition | undefined;
  readonly old: Extent;
  /** The new reach. A fence that can have no members has none. */
  readonly reach: Float64Array | undefined;
}

/** Finds the objects that stand with a fence, and judges them when it changes. Every method is a step of an action. */
export class FenceReview {
  private readonly parts: Parts;
  private readonly fences: Fences;
  private readonly standings: Standings;
  private readonly judge: Judge;
  private readonly outcome: Outcome;
  private readonly hits = new Hits();
  private readonly position = new Float64Array(Fix.Width);

  constructor(parts: Parts, fences: Fences, standings: Standings, judge: Judge, outcome: Outcome) {
    this.parts = parts;
    this.fences = fences;
    this.standings = standings;
    this.judge = judge;
    this.outcome = outcome;
  }

  members(handle: number): AnyId[] {
    const near = this.keysAround(handle, this.extentOf(handle)).map((key) => this.parts.objects.idOf(key));
    return near.filter((object) => this.standings.held.get(object, handle) === MEMBER).sort(compareIds);
  }

  /** Stores a fence's numbers. `run` must follow. */
  place(handle: number, definition: FenceDefinition): Change {
    const old = this.extentOf(handle);
    return { handle, definition, old, reach: this.fences.place(handle, definition.fence, definition.rings) };
  }

  /** Makes all the members of a fence exit. */
  empty(handle: number): void {
    this.run({ handle, definition: undefined, old: this.extentOf(handle), reach: undefined }, this.outcome.now);
  }

  /** Judges the objects around a fence that has changed at `time`, apart from those that `moments` will. */
  run({ handle, definition, old, reach }: Change, time: number, moments?: Moments): void {
    const { standings, judge, position } = this;
    const { objects } = this.parts;
    for (const key of this.keysAround(handle, old, reach)) {
      const object = objects.idOf(key);
      if (moments?.has(object)) continue;
      const before = standings.held.get(object, handle);
      const departed = old.delayed ? standings.departures.get(object, handle) : NO_DEPARTURE;
      position.set(objects.contents.get(key) as Float64Array);
      // A leader's fix may be late, and no wait starts before the object is known to be where it is.
      position[Fix.Time] = Math.max(position[Fix.Time], time);
      const open = definition !== undefined && reach !== undefined && object !== definition.leader;
      judge.departure = open ? departed : NO_DEPARTURE;
      const standing = open ? judge.standing(handle, definition.fence, object, position, before, false) : OUTSIDE;
      if (judge.departure !== departed) standings.setDeparture(object, handle, judge.departure);
      if (standing === before) continue;
      standings.held.set(object, handle, standing);
      position[Fix.Time] = time;
      if (before === MEMBER || standing === MEMBER)
        this.outcome.emit(before === MEMBER ? 'exit' : 'enter', object, handle, position, 'fence');
    }
  }

  private extentOf(handle: number): Extent {
    const reach = this.fences.reachOf(handle);
    return { reach, delayed: reach !== undefined && this.fences.read(handle)[Field.ExitDelay] > 0 };
  }

  /** The keys of the objects in an extent or in one more box, each once. */
  private keysAround(handle: number, { reach, delayed }: Extent, more?: Float64Array): number[] {
    const { hits } = this;
    const { objects } = this.parts;
    const keys = new Set<number>();
    for (const box of [reach, more]) {
      if (box === undefined) continue;
      findInWindow(objects, box, 'intersects', hits);
      for (let i = 0; i < hits.count; i++) keys.add(hits.keys[i]);
    }
    if (delayed) for (const id of this.standings.leaversOf(handle)) keys.add(objects.keyOf(id));
    return [...keys];
  }
}
