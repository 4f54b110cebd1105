import type { AnyId } from '@quoin/core/composite';
import { EARTH_RADIUS } from '@quoin/core/kit';
import { PointDistance } from '@quoin/geometry/internal';
import { Fix } from '../../fixes/fix.js';
import { NumberList, readList } from '../lists.js';
import type { Outcome } from '../outcome.js';
import type { Parts } from '../parts.js';
import type { Rules } from '../rules.js';
import type { IgnoredReason } from '../types.js';
import type { Extras } from './batch.js';

export const enum Verdict {
  Applies,
  /** It applies, but is too far from the last fix for the object to have travelled between the two. */
  Jumps,
  /** It passes the filters, but is older than the object's last fix or than the `ttl` allows. */
  Late,
  Filtered,
}

/** This many fixes in a row that are too fast from the last, but not from each other, are believed. */
const BELIEVED_RUN = 3;
/** In an object's record of doubted fixes, their number follows the last of them. */
const RUN = Fix.Width;

/** No degree of either axis is longer than this many metres. */
const LONGEST_DEGREE = (1.001 * EARTH_RADIUS * Math.PI) / 180;

/** Why a fix is ignored whatever its object's past, if it is. An undated fix has no `clock` to be ahead of. */
export function faultOf(
  rules: Rules,
  fix: Float64Array,
  extras: Extras | undefined,
  clock: { readonly present: number } | undefined,
): IgnoredReason | undefined {
  if (rules.ignoreZero && fix[Fix.X] === 0 && fix[Fix.Y] === 0) return 'zero';
  if (extras !== undefined && extras.accuracy > rules.maxAccuracy) return 'accuracy';
  if (clock === undefined || rules.maxAhead === Infinity) return undefined;
  return fix[Fix.Time] - clock.present > rules.maxAhead ? 'ahead' : undefined;
}

/** Decides which fixes apply, and notes the others in the outcome. Every method is a step of a compound action. */
export class FixFilter {
  private readonly parts: Parts;
  private readonly outcome: Outcome;
  private readonly distance: PointDistance;
  private readonly doubted = new NumberList();

  constructor(parts: Parts, outcome: Outcome) {
    this.parts = parts;
    this.outcome = outcome;
    this.distance = new PointDistance(parts.objects.contents.geometry.geographic);
  }

  /**
   * The object must be locked. A fix that came without a time is given the present, or the last fix's time if that is
   * later, so that setting the system clock back loses no update.
   */
  judge(id: AnyId, key: number, fix: Float64Array, extras: Extras | undefined): Verdict {
    const { outcome } = this;
    const { rules } = outcome;
    const last = key < 0 ? -Infinity : this.parts.objects.contents.timeOf(key);
    const dated = !Number.isNaN(fix[Fix.Time]);
    if (!dated) fix[Fix.Time] = Math.max(outcome.present, last);
    const time = fix[Fix.Time];
    const fault = faultOf(rules, fix, extras, dated ? outcome : undefined);
    if (fault !== undefined) return this.ignore(id, fix, fault);
    if (time < last) return this.ignore(id, fix, 'older');
    if (time < outcome.now - rules.ttl) return this.ignore(id, fix, 'expired');
    // An object that expires by this fix's time starts afresh.
    if (rules.maxSpeed === Infinity || last === -Infinity || last < time - rules.ttl) return Verdict.Applies;
    if (!this.canReach(this.parts.objects.contents.get(key) as Float64Array, fix)) return this.doubt(id, fix, dated);
    return Verdict.Applies;
  }

  /** Forgets an object's doubted fixes, because one has applied or it is gone. */
  forget(id: AnyId): void {
    const { doubts } = this.parts;
    if (doubts.directory.size > 0 && doubts.has(id)) doubts.remove(id);
  }

  private doubt(id: AnyId, fix: Float64Array, dated: boolean): Verdict {
    const { doubts } = this.parts;
    const { items, length } = readList(doubts, id, this.doubted);
    // A device that gets no acknowledgement sends the same fix again, which is no further evidence.
    const evidence = dated && fix[Fix.Time] === items[Fix.Time] ? 0 : 1;
    const run = length > 0 && this.canReach(items, fix) ? items[RUN] + evidence : 1;
    if (run === BELIEVED_RUN) return Verdict.Jumps;
    doubts.put(id, Float64Array.of(fix[Fix.X], fix[Fix.Y], fix[Fix.Time], run));
    return this.ignore(id, fix, 'speed');
  }

  private canReach(from: Float64Array, to: Float64Array): boolean {
    const { distance } = this;
    const elapsed = to[Fix.Time] - from[Fix.Time];
    if (elapsed < 0) return false;
    const range = (this.outcome.rules.maxSpeed * elapsed) / 1000;
    // Going along the two axes in turn is never shorter, and settles most fixes with no trigonometry.
    const roundabout = Math.abs(to[Fix.X] - from[Fix.X]) + Math.abs(to[Fix.Y] - from[Fix.Y]);
    if (roundabout * (distance.geographic ? LONGEST_DEGREE : 1) <= range) return true;
    return distance.from(from[Fix.X], from[Fix.Y]).toPoint(to[Fix.X], to[Fix.Y]) <= range;
  }

  private ignore(id: AnyId, fix: Float64Array, reason: IgnoredReason): Verdict {
    this.outcome.ignore(id, fix, reason);
    return reason === 'older' || reason === 'expired' ? Verdict.Late : Verdict.Filtered;
  }
}
