import type { AnyId } from '@quoin/core/composite';
import { Fix } from '../../fixes/fix.js';
import { Field } from '../../shapes/fence.js';
import type { Fences } from '../fences/fences.js';
import type { ObjectFields } from '../fields/object-fields.js';
import { MEMBER, OUTSIDE } from '../memberships.js';
import { NO_DEPARTURE } from './standings.js';
import type { Timers } from './timers.js';

/** Decides how one object stands with one fence. Every method is a step of a compound action. */
export class Judge {
  /** The object's departure from the fence. The caller sets the old one, and `standing` leaves the new one. */
  departure = NO_DEPARTURE;
  private readonly fences: Fences;
  private readonly fields: ObjectFields;
  private readonly timers: Timers;

  constructor(fences: Fences, fields: ObjectFields, timers: Timers) {
    this.fences = fences;
    this.fields = fields;
    this.timers = timers;
  }

  /** Whether the fence's `where`, if it has one, lets the object in. */
  admits(handle: number, fence: Float64Array, id: AnyId): boolean {
    return fence[Field.Condition] === 0 || this.fields.match(id, this.fences.conditionOf(handle, fence));
  }

  /** The new standing of an object at `fix`. `ownFix` says that it has reported that, and not that the fence has changed. */
  standing(handle: number, fence: Float64Array, id: AnyId, fix: Float64Array, old: number, ownFix: boolean): number {
    const { geometry } = this.fences;
    const { departure } = this;
    this.departure = NO_DEPARTURE;
    const there = geometry.holds(handle, fence, fix) || (old !== OUTSIDE && geometry.keeps(handle, fence, fix));
    if ((!there && old !== MEMBER) || !this.admits(handle, fence, id)) return OUTSIDE;
    if (old !== MEMBER) {
      if (fence[Field.Dwell] === 0) return MEMBER;
      return this.wait(id, fence, Field.Dwell, old, fix, ownFix) ?? MEMBER;
    }
    if (there) return MEMBER;
    if (fence[Field.ExitDelay] === 0) return OUTSIDE;
    this.departure = this.wait(id, fence, Field.ExitDelay, departure, fix, ownFix) ?? NO_DEPARTURE;
    return this.departure === NO_DEPARTURE ? OUTSIDE : MEMBER;
  }

  /**
   * The start of a wait that goes on, or `undefined` if it is over. `began` is infinite for a new wait, which starts at the
   * time in `fix`. A fence's change is dated by other objects' clocks, so an earlier fix of the object's own brings the start
   * forward. Only its own fix, or a timer, ends a wait.
   */
  private wait(
    id: AnyId,
    fence: Float64Array,
    length: Field,
    began: number,
    fix: Float64Array,
    ownFix: boolean,
  ): number | undefined {
    const since = ownFix || began === Infinity ? Math.min(began, fix[Fix.Time]) : began;
    if (ownFix && fix[Fix.Time] - since >= fence[length]) return undefined;
    if (fence[Field.Timers] === 1) this.timers.set(id, since + fence[length]);
    return since;
  }
}
