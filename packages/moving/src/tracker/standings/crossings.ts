import { type AnyId, findInWindow, wrapLongitude, wrapSpan } from '@quoin/core/composite';
import { Hits } from '@quoin/core/kit';
import { boxAroundSegment } from '@quoin/geometry/internal';
import { Fix } from '../../fixes/fix.js';
import { Field, Form } from '../../shapes/fence.js';
import { Side, sidesOfHop, wrapOfHop } from '../../shapes/gate.js';
import type { Fences } from '../fences/fences.js';
import { NumberList, readList, writeList } from '../lists.js';
import type { Outcome } from '../outcome.js';
import type { Parts } from '../parts.js';
import type { Judge } from './judge.js';
import { isInScope, type ObjectReview, Scope } from './object-review.js';

/** By handle: x and y of where a following fence was before the moment that is being judged. */
export type Origins = ReadonlyMap<number, Float64Array>;

/** Reports the fences and gates that an object's hop passes over. Every method is a step of a compound action. */
export class Crossings {
  private readonly parts: Parts;
  private readonly fences: Fences;
  private readonly review: ObjectReview;
  private readonly judge: Judge;
  private readonly outcome: Outcome;
  private readonly geographic: boolean;
  private readonly hits = new Hits();
  private readonly hop = new Float64Array(4);
  private readonly window = new Float64Array(4);
  /** For each gate that the object stands exactly on: the gate's stamp, times the `Side` from which it came. */
  private readonly stood = new NumberList();
  private readonly stands = new NumberList();

  constructor(parts: Parts, fences: Fences, review: ObjectReview, judge: Judge, outcome: Outcome) {
    this.parts = parts;
    this.fences = fences;
    this.review = review;
    this.judge = judge;
    this.outcome = outcome;
    this.geographic = parts.objects.contents.geometry.geographic;
  }

  /** After the review of the same fix. */
  report(id: AnyId, from: Float64Array, fix: Float64Array, scope: Scope, origins?: Origins): void {
    const { hits, window, fences, stood, stands } = this;
    const { crossings, touches } = this.parts;
    boxAroundSegment(this.hopOf(from[Fix.X], from[Fix.Y], fix), window);
    if (this.geographic) wrapSpan(window);
    findInWindow(crossings, window, 'intersects', hits);
    readList(touches, id, stood);
    stands.length = 0;
    for (let i = 0; i < hits.count; i++) {
      const handle = hits.keys[i];
      if (this.review.involves(handle)) continue;
      const fence = fences.read(handle);
      if (!isInScope(fence, scope)) continue;
      if (fence[Field.Form] === Form.Gate) this.passGate(id, handle, fence, from, fix);
      else if (this.isCrossed(handle, fence, from, fix, origins?.get(handle)) && this.judge.admits(handle, fence, id))
        this.outcome.emit('cross', id, handle, fix, 'move');
    }
    if (scope !== Scope.Following && !stands.equals(stood)) writeList(touches, id, stands);
  }

  forget(id: AnyId): void {
    if (this.parts.touches.directory.size > 0) this.parts.touches.remove(id);
  }

  /** A fence that has moved in the same moment is crossed only if the hop also touches it as seen from its leader. */
  private isCrossed(
    handle: number,
    fence: Float64Array,
    from: Float64Array,
    fix: Float64Array,
    origin: Float64Array | undefined,
  ): boolean {
    const { geometry } = this.fences;
    if (!geometry.isCrossed(handle, fence, this.hopOf(from[Fix.X], from[Fix.Y], fix))) return false;
    if (origin === undefined || Number.isNaN(origin[0])) return true;
    const x = from[Fix.X] + (fence[Field.X] - origin[0]);
    const y = from[Fix.Y] + (fence[Field.Y] - origin[1]);
    const hop = this.geographic
      ? this.hopOf(wrapLongitude(x), Math.max(-90, Math.min(y, 90)), fix)
      : this.hopOf(x, y, fix);
    return geometry.isCrossed(handle, fence, hop);
  }

  /** A fix exactly on the gate is on neither side, so the crossing counts when the object leaves it on the far side. */
  private passGate(id: AnyId, handle: number, fence: Float64Array, from: Float64Array, fix: Float64Array): void {
    const sides = sidesOfHop(
      fence,
      this.parts.details.contents.get(handle) as Float64Array,
      this.geographic,
      from,
      fix,
    );
    if (sides === undefined) return;
    const stamp = fence[Field.Stamp];
    const stood = this.stood.items.subarray(0, this.stood.length);
    const start =
      sides[0] !== Side.On ? sides[0] : Math.sign(stood.find((mark) => Math.abs(mark) === stamp) ?? Side.On);
    const end = sides[1];
    if (start === Side.On || start === end) return;
    if (end === Side.On) this.stands.push(start * stamp);
    else if (this.judge.admits(handle, fence, id))
      this.outcome.emit('cross', id, handle, fix, 'move').direction = end === Side.Left ? 'left' : 'right';
  }

  /** The line to a fix, which on the globe goes the short way and so may end beyond ±180. */
  private hopOf(x: number, y: number, fix: Float64Array): Float64Array {
    const { hop } = this;
    hop[0] = x;
    hop[1] = y;
    hop[2] = fix[Fix.X] + (this.geographic ? wrapOfHop(x, fix[Fix.X]) : 0);
    hop[3] = fix[Fix.Y];
    return hop;
  }
}
