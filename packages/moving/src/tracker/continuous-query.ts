import { type AnyId, compareIds, findInWindow, Mode, wrapSpan } from '@quoin/core/composite';
import { Hits } from '@quoin/core/kit';
import { boxAroundSegment } from '@quoin/geometry/internal';
import { Fix } from '../fixes/fix.js';
import { dueIds, supersedes } from '../fixes/time.js';
import { Field } from '../shapes/fence.js';
import type { FenceDefinition } from '../shapes/read.js';
import { type Cause, type Event, sortEvents } from './events/events.js';
import { Finding } from './fences/fence-finder.js';
import { Fences } from './fences/fences.js';
import { NumberList, readList } from './lists.js';
import { MEMBER, OUTSIDE, PAIR } from './memberships.js';
import type { Parts } from './parts.js';

/**
 * The operations of a continuous query (Dai, §4.2): an object's move, a fence's move and a fence's report. Each is a
 * step of one compound action, which may be run again, so its only effects outside pages are `events` and `now`.
 *
 * An object that has a standing with a fence lies in that fence's reach. So a move finds all that concerns it with one
 * point query among the reaches, and a fence with a window query among the objects. Those queries' region locks also
 * keep out every transaction that could change what is then read with no lock.
 */
export class ContinuousQuery {
  readonly fences: Fences;
  /** What the running action has caused. */
  events: Event[] = [];
  /** The greatest time seen. */
  now = -Infinity;
  systemClock: () => number = () => Date.now();
  private readonly parts: Parts;
  private readonly ttl: number;
  private readonly hits = new Hits();
  private readonly window = new Float64Array(4);
  /** The line from the moving object's last fix to its new one. */
  private readonly hop = new Float64Array(4);
  /** An object's memberships, before and after a change. */
  private readonly before = new NumberList();
  private readonly after = new NumberList();
  /** The handles of the fences that follow the moving object. */
  private readonly own = new NumberList();
  private readonly position = new Float64Array(Fix.Width);

  constructor(parts: Parts) {
    this.parts = parts;
    this.fences = new Fences(parts);
    this.ttl = parts.objects.contents.ttl;
  }

  move(id: AnyId, fix: Float64Array): void {
    const { objects, followers } = this.parts;
    const { own, ttl } = this;
    objects.lockId(id, Mode.X);
    const key = objects.keyOf(id);
    const last = key < 0 ? -Infinity : objects.contents.claim(key);
    if (Number.isNaN(fix[Fix.Time])) fix[Fix.Time] = Math.max(this.systemClock(), last);
    if (!supersedes(fix, last) || fix[Fix.Time] < this.now - ttl) return;
    const time = fix[Fix.Time];
    const census = this.fences.census();
    // With locks, finding no fence in a hop's way must keep others from adding one.
    const hopped = (census.crossed || objects.engine.locking !== undefined) && last > -Infinity && last >= time - ttl;
    if (hopped) this.hop.set(objects.contents.get(key) as Float64Array);
    if (time > this.now) {
      this.now = time;
      if (ttl !== Infinity) this.expire();
    }
    const first = this.events.length;
    objects.put(id, fix);
    if (census.following) readList(followers, id, own);
    else own.length = 0;
    this.updateMemberships(id, key, fix);
    if (hopped) this.reportCrossings(id, fix);
    if (own.length > 0) this.lead(id, fix, time);
    if (this.events.length > first + 1) sortEvents(this.events, first);
  }

  /** Raises the clock, and removes the objects that have expired by then. */
  advance(time: number): void {
    this.now = Math.max(this.now, time);
    this.expire();
  }

  /** Lowers the clock, and removes the objects whose last fix is after it. */
  rewind(time: number): void {
    if (time >= this.now) return;
    const { objects } = this.parts;
    this.now = time;
    const ahead = objects.ids().filter((id) => (objects.get(id) as Float64Array)[Fix.Time] > time);
    this.remove(ahead, 'removed');
  }

  remove(ids: readonly AnyId[], cause: Cause): void {
    const { objects, memberships, followers } = this.parts;
    const first = this.events.length;
    const removed = ids.filter((id) => objects.remove(id));
    for (const id of removed) {
      const { items, length } = readList(memberships, id, this.before);
      for (let at = 0; at < length; at += PAIR) {
        if (items[at + 1] === MEMBER) this.emit('exit', id, items[at], this.now, cause);
      }
      memberships.remove(id);
    }
    for (const id of removed) {
      if (readList(followers, id, this.own).length > 0) this.lead(id, undefined, this.now);
    }
    sortEvents(this.events, first);
  }

  setFence(id: AnyId, definition: FenceDefinition): void {
    const { fences } = this;
    const handle = fences.find(id, Mode.X) ?? fences.name(id);
    fences.setDetails(handle, definition);
    if (definition.leader !== undefined) centre(definition.fence, this.parts.objects.get(definition.leader));
    this.moveFence(handle, definition, this.now);
    sortEvents(this.events, 0);
  }

  removeFence(id: AnyId): void {
    const handle = this.fences.find(id, Mode.X);
    if (handle === undefined) return;
    for (const key of this.keysIn([this.fences.reachOf(handle)])) {
      const object = this.parts.objects.idOf(key);
      this.changeStanding(object, handle, this.standingOf(object, handle), OUTSIDE, this.now);
    }
    this.fences.remove(id, handle);
    sortEvents(this.events, 0);
  }

  members(id: AnyId): AnyId[] {
    const handle = this.fences.find(id, Mode.S);
    if (handle === undefined) return [];
    const near = this.keysIn([this.fences.reachOf(handle)]).map((key) => this.parts.objects.idOf(key));
    return near.filter((object) => this.standingOf(object, handle) === MEMBER).sort(compareIds);
  }

  fencesOf(id: AnyId): AnyId[] {
    const { memberships } = this.parts;
    memberships.lockId(id, Mode.S);
    const { items, length } = readList(memberships, id, this.before);
    const ids: AnyId[] = [];
    for (let at = 0; at < length; at += PAIR) if (items[at + 1] === MEMBER) ids.push(this.fences.idOf(items[at]));
    return ids.sort(compareIds);
  }

  private expire(): void {
    const { objects } = this.parts;
    const due = objects.contents.mayBeDue(this.now) ? dueIds(objects, this.now) : undefined;
    if (due !== undefined && due.length > 0) this.remove(due, 'expired');
  }

  /** Merges the fences around a fix with the object's memberships. Leaves the old in `before`, the new in `after`. */
  private updateMemberships(id: AnyId, objectKey: number, fix: Float64Array): void {
    const { before, after, fences } = this;
    const { memberships } = this.parts;
    // String ids come to both collections in the same order, and so mostly have the same keys.
    const key = memberships.strings === undefined ? objectKey : memberships.strings.findAt(id as string, objectKey);
    const { items, length } = memberships.contents.read(key, before);
    const { items: found, length: count } = fences.finder.find(fix);
    after.reserve(count);
    const standings = after.items;
    let kept = 0;
    // A string id that is not stored is slow to look for, so each object that could be in a fence gets a list.
    let changed = key < 0 && fences.census().count > 0;
    for (let hit = 0, at = 0; hit < count || at < length; ) {
      const isNear = hit < count && (at === length || found[hit] <= items[at]);
      const handle = isNear ? found[hit] : items[at];
      let old = OUTSIDE;
      let standing = OUTSIDE;
      if (at < length && items[at] === handle) {
        old = items[at + 1];
        at += PAIR;
      }
      if (isNear) {
        if (found[hit + 1] === Finding.Holds) standing = MEMBER;
        else if (!this.own.has(handle, 1)) standing = this.judge(handle, fences.read(handle), fix, old, true);
        hit += PAIR;
      }
      if (standing !== OUTSIDE) {
        standings[kept++] = handle;
        standings[kept++] = standing;
      }
      if (standing === old) continue;
      changed = true;
      if (old === MEMBER || standing === MEMBER)
        this.emit(old === MEMBER ? 'exit' : 'enter', id, handle, fix[Fix.Time], 'move');
    }
    after.length = kept;
    if (changed) this.storeMemberships(id, key, after);
  }

  /**
   * An object's new standing with a fence. A dwell starts at the time in `fix`, but ends only at the object's own fix.
   * A fence's change is dated by other objects' clocks, so an earlier fix of its own brings the start forward.
   */
  private judge(handle: number, fence: Float64Array, fix: Float64Array, old: number, ownFix: boolean): number {
    const { geometry } = this.fences;
    const inside = geometry.holds(handle, fence, fix);
    if (old === MEMBER) return inside || geometry.keeps(handle, fence, fix) ? MEMBER : OUTSIDE;
    if (!inside) return OUTSIDE;
    const since = ownFix || old === OUTSIDE ? Math.min(old, fix[Fix.Time]) : old;
    return fence[Field.Dwell] === 0 || (ownFix && fix[Fix.Time] - since >= fence[Field.Dwell]) ? MEMBER : since;
  }

  /** `hop` starts at the last fix. */
  private reportCrossings(id: AnyId, fix: Float64Array): void {
    const { crossings } = this.parts;
    const { geographic } = crossings.contents.geometry;
    const eastward = fix[Fix.X] - this.hop[0];
    this.hop[2] = fix[Fix.X] - (geographic && Math.abs(eastward) > 180 ? 360 * Math.sign(eastward) : 0);
    this.hop[3] = fix[Fix.Y];
    boxAroundSegment(this.hop, this.window);
    if (geographic) wrapSpan(this.window);
    findInWindow(crossings, this.window, 'intersects', this.hits);
    for (let i = 0; i < this.hits.count; i++) {
      const handle = this.hits.keys[i];
      if (this.before.has(handle, PAIR) || this.after.has(handle, PAIR) || this.own.has(handle, 1)) continue;
      if (this.fences.geometry.isCrossed(handle, this.fences.read(handle), this.hop))
        this.emit('cross', id, handle, fix[Fix.Time], 'move');
    }
  }

  /** Moves the fences in `own` to their leader's fix, or empties them if it is gone. */
  private lead(leader: AnyId, fix: Float64Array | undefined, time: number): void {
    for (let i = 0; i < this.own.length; i++) {
      const fence = this.fences.read(this.own.items[i]).slice(0, Field.Count);
      centre(fence, fix);
      this.moveFence(this.own.items[i], { fence, leader }, time);
    }
  }

  private moveFence(handle: number, { fence, rings, leader }: FenceDefinition, time: number): void {
    const { objects } = this.parts;
    const oldReach = this.fences.reachOf(handle);
    const reach = this.fences.place(handle, fence, rings);
    for (const key of this.keysIn([oldReach, reach])) {
      const object = objects.idOf(key);
      const old = this.standingOf(object, handle);
      this.position.set(objects.contents.get(key) as Float64Array);
      // A leader's fix may be late, and no dwell starts before the object is known to be there.
      this.position[Fix.Time] = Math.max(this.position[Fix.Time], time);
      const standing =
        reach === undefined || object === leader ? OUTSIDE : this.judge(handle, fence, this.position, old, false);
      this.changeStanding(object, handle, old, standing, time);
    }
  }

  /** The keys of the objects in any of the boxes, each once. */
  private keysIn(boxes: (Float64Array | undefined)[]): number[] {
    const keys = new Set<number>();
    for (const box of boxes) {
      if (box === undefined) continue;
      findInWindow(this.parts.objects, box, 'intersects', this.hits);
      for (let i = 0; i < this.hits.count; i++) keys.add(this.hits.keys[i]);
    }
    return [...keys];
  }

  /** Leaves the object's memberships in `before`. */
  private standingOf(object: AnyId, handle: number): number {
    readList(this.parts.memberships, object, this.before);
    return this.before.has(handle, PAIR) ? this.before.items[this.before.seek(handle, PAIR) + 1] : OUTSIDE;
  }

  /** After `standingOf`: changes a standing because the fence has changed. */
  private changeStanding(object: AnyId, handle: number, old: number, standing: number, time: number): void {
    if (standing === old) return;
    this.before.splice(
      this.before.seek(handle, PAIR),
      old === OUTSIDE ? 0 : PAIR,
      ...(standing === OUTSIDE ? [] : [handle, standing]),
    );
    this.storeMemberships(object, this.parts.memberships.keyOf(object), this.before);
    if (old === MEMBER || standing === MEMBER)
      this.emit(old === MEMBER ? 'exit' : 'enter', object, handle, time, 'fence');
  }

  private storeMemberships(object: AnyId, key: number, list: NumberList): void {
    const { memberships, objects } = this.parts;
    const { contents } = memberships;
    // With no action there is no lock to take and nothing to log, and nobody iterates over memberships.
    if (memberships.direct && key >= 0 && contents.rewriteRow(key, list.items, list.length)) return;
    // Ids that are dense among the objects then index an array here too, however few of them are members.
    memberships.directory.expected = objects.directory.size;
    // An object that has left every fence will enter another, and a row or a string id is dear to remove and add again.
    if (list.length > 0 || contents.deservesRow(key)) memberships.put(object, contents.pool.copyOf(list));
    else memberships.remove(object);
  }

  private emit(type: Event['type'], object: AnyId, handle: number, time: number, cause: Cause): void {
    this.events.push({ seq: 0, type, object, fence: this.fences.idOf(handle), time, cause });
  }
}

function centre(fence: Float64Array, fix: Float64Array | undefined): void {
  fence[Field.X] = fix?.[Fix.X] ?? Number.NaN;
  fence[Field.Y] = fix?.[Fix.Y] ?? Number.NaN;
}
