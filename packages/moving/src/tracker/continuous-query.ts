import { type AnyId, compareIds, Mode } from '@quoin/core/composite';
import { Fix } from '../fixes/fix.js';
import { dueIds } from '../fixes/time.js';
import type { Recorder } from '../history/recorder.js';
import { Field } from '../shapes/fence.js';
import type { FenceDefinition } from '../shapes/read.js';
import { type Cause, sortEvents } from './events/events.js';
import { Fences } from './fences/fences.js';
import { ObjectFields } from './fields/object-fields.js';
import { type Extras, type FixBatch, inOrderOfTime } from './intake/batch.js';
import { FixFilter, Verdict } from './intake/filter.js';
import { type Moment, Moments } from './intake/moments.js';
import { NumberList, readList } from './lists.js';
import { MEMBER, PAIR } from './memberships.js';
import { Outcome } from './outcome.js';
import type { Parts } from './parts.js';
import type { Rules } from './rules.js';
import type { Settings } from './settings.js';
import { Crossings } from './standings/crossings.js';
import { type Change, FenceReview } from './standings/fence-review.js';
import { Judge } from './standings/judge.js';
import { ObjectReview, Scope } from './standings/object-review.js';
import { Standings } from './standings/standings.js';
import { Timers } from './standings/timers.js';

/**
 * The operations of a continuous query (Dai, §4.2): an object's move, a fence's move and a fence's report. Each is a
 * step of one action, which may be run again, so its only effects outside pages are in `outcome`.
 *
 * An object that has a standing with a fence lies in that fence's reach, unless it waits out an `exitDelay`. So a move
 * finds all that concerns it with one point query among the reaches, and a fence with a window query among the objects.
 * Those queries' region locks also keep out every transaction that could change what is then read with no lock.
 */
export class ContinuousQuery {
  readonly fences: Fences;
  readonly fields: ObjectFields;
  readonly outcome: Outcome;
  private readonly parts: Parts;
  private readonly settings: Settings;
  private readonly recorder: Recorder;
  private readonly filter: FixFilter;
  private readonly standings: Standings;
  private readonly timers: Timers;
  private readonly objectReview: ObjectReview;
  private readonly fenceReview: FenceReview;
  private readonly crossings: Crossings;
  /** Those of the running batch, if a fence follows an object. */
  private moments: Moments | undefined = undefined;
  private readonly fix = new Float64Array(Fix.Width);
  /** The moving object's last fix. */
  private readonly from = new Float64Array(Fix.Width);
  private readonly list = new NumberList();
  /** A word for each of the objects that a batch looks ahead to. */
  private readonly warmed = new Int32Array(32);

  constructor(parts: Parts, settings: Settings, recorder: Recorder) {
    const fences = new Fences(parts);
    const outcome = new Outcome(fences);
    const standings = new Standings(parts);
    this.parts = parts;
    this.settings = settings;
    this.recorder = recorder;
    this.fences = fences;
    this.outcome = outcome;
    this.standings = standings;
    this.fields = new ObjectFields(parts);
    this.filter = new FixFilter(parts, outcome);
    this.timers = new Timers(parts, fences, standings, outcome);
    const judge = new Judge(fences, this.fields, this.timers);
    this.objectReview = new ObjectReview(parts, fences, standings, judge, outcome);
    this.fenceReview = new FenceReview(parts, fences, standings, judge, outcome);
    this.crossings = new Crossings(parts, fences, this.objectReview, judge, outcome);
  }

  /** With a `moment`, the fences that follow objects are left until that is settled. */
  move(id: AnyId, fix: Float64Array, extras: Extras | undefined, moment?: Moment): void {
    const { outcome, objectReview, from } = this;
    const { objects } = this.parts;
    const { ttl, filtered, history } = outcome.rules;
    objects.lockId(id, Mode.X);
    const key = objects.keyOf(id);
    const last = key < 0 ? -Infinity : objects.contents.claim(key);
    const plain = !filtered && fix[Fix.Time] >= last && fix[Fix.Time] >= outcome.now - ttl;
    const verdict = plain ? Verdict.Applies : this.filter.judge(id, key, fix, extras);
    if (history && verdict === Verdict.Late) this.recorder.late(id, fix, outcome.rules.retain);
    if (verdict >= Verdict.Late) return;
    const time = fix[Fix.Time];
    const census = this.fences.census();
    // With locks, finding no fence in a hop's way must keep others from adding one. A moment's leader may bring one.
    const watched = census.crossed || moment !== undefined || objects.engine.locking !== undefined;
    const hopped = watched && last > -Infinity && last >= time - ttl && verdict !== Verdict.Jumps;
    if (hopped) from.set(objects.contents.get(key) as Float64Array);
    if (time > outcome.now) {
      outcome.now = time;
      if (ttl !== Infinity || census.timed) this.passTime();
    } else if (census.timed && this.timers.alarmOf(id) <= time) {
      this.ring(time, id);
    }
    const first = outcome.events.length;
    objects.put(id, fix);
    if (history) this.recorder.moved(id, fix, outcome.rules.retain);
    if (filtered) this.filter.forget(id);
    if (verdict === Verdict.Jumps) this.crossings.forget(id);
    if (extras?.fields !== undefined) this.fields.merge(id, key, extras.fields);
    const scope = moment === undefined ? Scope.All : Scope.Fixed;
    objectReview.run(id, key, fix, scope);
    if (hopped) this.crossings.report(id, from, fix, scope);
    if (moment !== undefined) arrive(moment, id, fix, hopped ? from : undefined);
    else if (objectReview.own.length > 0) this.review(this.lead(id, fix), time);
    if (outcome.events.length > first + 1) sortEvents(outcome.events, first);
  }

  moveAll(given: FixBatch): void {
    const { fix, warmed, outcome } = this;
    const { objects, memberships } = this.parts;
    const batch = outcome.rules.reorder ? inOrderOfTime(given, outcome) : given;
    const { ids, values, extras } = batch;
    // Finding a string's key, or latching a page twice, costs more than the overlap saves.
    const keys = Array.isArray(ids) || objects.engine.latches !== undefined ? undefined : ids;
    const moments = this.fences.census().following ? this.momentsOf(batch) : undefined;
    this.moments = moments;
    try {
      for (let i = 0; i < ids.length; i++) {
        if (keys !== undefined && i % warmed.length === 0) {
          const end = Math.min(i + warmed.length, keys.length);
          objects.contents.warm(keys, i, end, warmed);
          memberships.contents.warm(keys, i, end, warmed);
        }
        for (let j = 0; j < Fix.Width; j++) fix[j] = values[i * Fix.Width + j];
        this.move(ids[i], fix, extras?.[i], moments?.enter(i));
        moments?.leave(i);
      }
    } finally {
      this.moments = undefined;
    }
  }

  /** Raises the clock, and completes the timers and removes the objects that are due by then. */
  advance(time: number): void {
    this.outcome.now = Math.max(this.outcome.now, time);
    this.passTime();
  }

  /** Lowers the clock, and removes the objects whose last fix is after it. */
  rewind(time: number): void {
    if (time >= this.outcome.now) return;
    const { objects } = this.parts;
    const { history, ttl } = this.outcome.rules;
    this.outcome.now = time;
    if (history) this.recorder.rewind(time, ttl, objects);
    const ahead = objects.ids().filter((id) => (objects.get(id) as Float64Array)[Fix.Time] > time);
    this.remove(ahead, 'removed');
  }

  configure(changes: Partial<Rules>): void {
    const { outcome } = this;
    const { doubts, objects } = this.parts;
    const before = outcome.rules;
    outcome.rules = this.settings.change(changes);
    this.recorder.configure(before, outcome.rules, outcome.now, objects);
    if (outcome.rules.maxSpeed === Infinity && doubts.directory.size > 0)
      for (const id of doubts.ids()) doubts.remove(id);
    if (changes.ttl !== undefined) this.passTime();
  }

  remove(ids: readonly AnyId[], cause: Cause): void {
    const { outcome } = this;
    const first = outcome.events.length;
    const removed = ids.filter((id) => this.removeObject(id, cause));
    for (const id of removed) this.review(this.lead(id, undefined), outcome.now);
    sortEvents(outcome.events, first);
  }

  setFence(id: AnyId, definition: FenceDefinition): void {
    const { fences, fenceReview, outcome } = this;
    if (definition.fence[Field.Timers] === 1) this.settings.lock(Mode.X);
    const handle = fences.find(id, Mode.X) ?? fences.name(id);
    fences.keepGate(handle, definition);
    fences.setDetails(handle, definition);
    if (definition.leader !== undefined) centre(definition.fence, this.parts.objects.get(definition.leader));
    fenceReview.run(fenceReview.place(handle, definition), outcome.now);
    sortEvents(outcome.events, 0);
  }

  removeFence(id: AnyId): void {
    const handle = this.fences.find(id, Mode.X);
    if (handle === undefined) return;
    this.fenceReview.empty(handle);
    this.fences.remove(id, handle);
    sortEvents(this.outcome.events, 0);
  }

  members(id: AnyId): AnyId[] {
    const handle = this.fences.find(id, Mode.S);
    if (handle === undefined) return [];
    // A timer changes the members with no write in the fence's reach.
    if (this.fences.read(handle)[Field.Timers] === 1) this.settings.lock(Mode.S);
    return this.fenceReview.members(handle);
  }

  fencesOf(id: AnyId): AnyId[] {
    this.parts.memberships.lockId(id, Mode.S);
    return this.handlesOf(id)
      .map((handle) => this.fences.idOf(handle))
      .sort(compareIds);
  }

  /** The fences that an object is a member of. */
  private handlesOf(id: AnyId): number[] {
    const { items, length } = this.standings.held.read(id, this.list);
    const handles: number[] = [];
    for (let at = 0; at < length; at += PAIR) if (items[at + 1] === MEMBER) handles.push(items[at]);
    return handles;
  }

  /** Returns whether it was there. The fences that follow it are left to the caller. */
  private removeObject(id: AnyId, cause: Cause): boolean {
    const { outcome } = this;
    const { objects } = this.parts;
    objects.lockId(id, Mode.X);
    const position = objects.get(id)?.slice();
    if (position === undefined) return false;
    objects.remove(id);
    if (outcome.rules.history) {
      if (cause === 'expired') this.recorder.close(id);
      else this.recorder.removed(id, outcome.now);
    }
    position[Fix.Time] = outcome.now;
    for (const handle of this.handlesOf(id)) outcome.emit('exit', id, handle, position, cause);
    for (const part of [this.standings, this.fields, this.filter, this.timers, this.crossings]) part.forget(id);
    return true;
  }

  /** Does what is due by the clock: first the timers, then expiry. */
  private passTime(): void {
    const { objects } = this.parts;
    const { now, rules } = this.outcome;
    if (this.fences.census().timed) this.ring(now);
    if (rules.ttl === Infinity) return;
    const due = dueIds(objects, now - rules.ttl);
    if (due.length === 0) return;
    this.moments?.closeAll();
    this.remove(due, 'expired');
  }

  /** Completes the timers of all objects, or of one. Settling a batch's open moments first may cancel some, and start others. */
  private ring(time: number, only?: AnyId): void {
    const { moments, timers } = this;
    const ringing = (): AnyId[] => (only === undefined ? timers.ringing(time) : [only]);
    if (moments !== undefined && ringing().some((id) => timers.isDue(id, time))) moments.closeAll();
    timers.complete(ringing(), time);
  }

  /** Moves the fences that follow an object to its fix, or empties them if it is gone. */
  private lead(leader: AnyId, fix: Float64Array | undefined, origins?: Map<number, Float64Array>): Change[] {
    const { items, length } = readList(this.parts.followers, leader, this.list);
    return Array.from(items.subarray(0, length), (handle) => {
      const fence = this.fences.read(handle).slice(0, Field.Count);
      origins?.set(handle, fence.slice(Field.X, Field.Y + 1));
      centre(fence, fix);
      return this.fenceReview.place(handle, { fence, leader });
    });
  }

  private review(changes: readonly Change[], time: number): void {
    for (const change of changes) this.fenceReview.run(change, time, this.moments);
  }

  private momentsOf(batch: FixBatch): Moments {
    const leads = (id: AnyId): boolean => readList(this.parts.followers, id, this.list).length > 0;
    return new Moments(batch, leads, (moment) => this.settle(moment));
  }

  /** Moves the fences that follow the objects of a moment, and only then judges anybody against them. */
  private settle(moment: Moment): void {
    const { events } = this.outcome;
    const first = events.length;
    const origins = new Map<number, Float64Array>();
    const led = Array.from(moment, ([id, { fix }]) => ({ changes: this.lead(id, fix, origins), time: fix[Fix.Time] }));
    for (const [id, { fix, from }] of moment) {
      this.objectReview.run(id, this.parts.objects.keyOf(id), fix, Scope.Following);
      if (from !== undefined) this.crossings.report(id, from, fix, Scope.Following, origins);
    }
    for (const { changes, time } of led) this.review(changes, time);
    sortEvents(events, first);
  }
}

/** Of two fixes of one object and one time, the later stands, and the hop starts where the earlier one's did. */
function arrive(moment: Moment, id: AnyId, fix: Float64Array, from: Float64Array | undefined): void {
  moment.set(id, { fix: fix.slice(), from: moment.has(id) ? moment.get(id)?.from : from?.slice() });
}

function centre(fence: Float64Array, fix: Float64Array | undefined): void {
  fence[Field.X] = fix?.[Fix.X] ?? Number.NaN;
  fence[Field.Y] = fix?.[Fix.Y] ?? Number.NaN;
}
