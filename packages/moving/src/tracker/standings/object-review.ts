import type { AnyId } from '@quoin/core/composite';
import { Field, Form } from '../../shapes/fence.js';
import { Finding } from '../fences/fence-finder.js';
import type { Fences } from '../fences/fences.js';
import { keyIn, NumberList, readList } from '../lists.js';
import { MEMBER, OUTSIDE, PAIR } from '../memberships.js';
import type { Outcome } from '../outcome.js';
import type { Parts } from '../parts.js';
import type { Judge } from './judge.js';
import { NO_DEPARTURE, type Standings } from './standings.js';

/** Which fences a fix is judged against. */
export const enum Scope {
  All,
  Fixed,
  Following,
}

export const isInScope = (fence: Float64Array, scope: Scope): boolean =>
  scope === Scope.All || (fence[Field.Form] === Form.Following) === (scope === Scope.Following);

/** Brings an object's standings up to date after its move. Every method is a step of a compound action. */
export class ObjectReview {
  /** The handles of the fences that follow the object. */
  readonly own = new NumberList();
  private readonly parts: Parts;
  private readonly fences: Fences;
  private readonly standings: Standings;
  private readonly judge: Judge;
  private readonly outcome: Outcome;
  private readonly before = new NumberList();
  private readonly after = new NumberList();
  private readonly departedBefore = new NumberList();
  private readonly departedAfter = new NumberList();

  constructor(parts: Parts, fences: Fences, standings: Standings, judge: Judge, outcome: Outcome) {
    this.parts = parts;
    this.fences = fences;
    this.standings = standings;
    this.judge = judge;
    this.outcome = outcome;
  }

  /** Merges the fences around a fix with the object's standings. */
  run(id: AnyId, objectKey: number, fix: Float64Array, scope: Scope): void {
    const { before, after, fences } = this;
    const { memberships, followers } = this.parts;
    const census = fences.census();
    if (census.following) readList(followers, id, this.own);
    else this.own.length = 0;
    const key = keyIn(memberships, id, objectKey);
    const { items, length } = this.standings.held.expand(memberships.contents.read(key, before));
    const { items: found, length: count } = fences.finder.find(fix);
    const { delayed } = census;
    // Otherwise a bare fence that holds the fix, and any fence whose reach does not, need not be read.
    const reading = delayed || scope !== Scope.All;
    if (delayed) this.standings.departures.read(id, this.departedBefore);
    else this.departedBefore.length = 0;
    this.departedAfter.length = 0;
    after.reserve(count + length);
    const standings = after.items;
    let kept = 0;
    // A string id that is not stored is slow to look for, so each object that could be in a fence gets a list.
    let changed = key < 0 && census.count > 0;
    for (let hit = 0, at = 0; hit < count || at < length; ) {
      const isNear = hit < count && (at === length || found[hit] <= items[at]);
      const handle = isNear ? found[hit] : items[at];
      let old = OUTSIDE;
      let standing = OUTSIDE;
      if (at < length && items[at] === handle) {
        old = items[at + 1];
        at += PAIR;
      }
      if (isNear && found[hit + 1] === Finding.Holds) standing = scope === Scope.Following ? old : MEMBER;
      else if (isNear || reading) standing = this.judged(handle, id, fix, old, scope);
      if (isNear) hit += PAIR;
      if (standing !== OUTSIDE) {
        standings[kept++] = handle;
        standings[kept++] = standing;
      }
      if (standing === old) continue;
      changed = true;
      if (old === MEMBER || standing === MEMBER)
        this.outcome.emit(old === MEMBER ? 'exit' : 'enter', id, handle, fix, 'move');
    }
    after.length = kept;
    if (changed) this.store(id, key);
    if (delayed && !this.departedAfter.equals(this.departedBefore))
      this.standings.writeDepartures(id, this.departedAfter);
  }

  /** After `run`: whether the object had or has a standing with a fence, or leads it. */
  involves(handle: number): boolean {
    return this.before.has(handle, PAIR) || this.after.has(handle, PAIR) || this.own.has(handle, 1);
  }

  private judged(handle: number, id: AnyId, fix: Float64Array, old: number, scope: Scope): number {
    const { judge } = this;
    if (this.own.has(handle, 1)) return OUTSIDE;
    const fence = this.fences.read(handle);
    judge.departure = this.departedBefore.valueFor(handle, NO_DEPARTURE);
    const standing = isInScope(fence, scope) ? judge.standing(handle, fence, id, fix, old, true) : old;
    if (judge.departure !== NO_DEPARTURE) {
      this.departedAfter.push(handle);
      this.departedAfter.push(judge.departure);
    }
    return standing;
  }

  private store(id: AnyId, key: number): void {
    const { memberships } = this.parts;
    const { after } = this;
    // With no action there is no lock to take and nothing to log, and nobody iterates over memberships.
    if (memberships.direct && key >= 0 && memberships.contents.rewriteRow(key, after.items, after.length)) return;
    this.standings.held.write(id, after);
  }
}
