// A tracker written straight from its documentation: every object against every fence, with no index.

import { Geometry } from './model-geometry.js';

const RANK = { exit: 0, cross: 1, enter: 2 };
export const compare = (a, b) => (a < b ? -1 : a > b ? 1 : 0);
const inOrder = (a, b) => RANK[a.type] - RANK[b.type] || compare(a.fence, b.fence) || compare(a.object, b.object);
const follows = (fence) => fence.shape.follow !== undefined;

export class Model {
  objects = new Map();
  fences = new Map();
  log = [];
  ignored = [];
  sources = new Map();
  clock = -Infinity;
  /** By time: the fixes of the running batch that following fences have yet to judge. */
  moments = new Map();

  constructor({ space, ...options }) {
    this.shapes = new Geometry(space === 'geographic');
    this.rules = { ttl: Infinity, maxAhead: Infinity, maxSpeed: Infinity, maxAccuracy: Infinity, ...options };
  }

  configure(options) {
    Object.assign(this.rules, options);
    if (this.rules.maxSpeed === Infinity) for (const object of this.objects.values()) object.doubted = [];
    return options.ttl === undefined ? [] : this.expire(-Infinity);
  }

  move(id, point, time, details) {
    return this.apply([{ id, point, time, ...details }]);
  }

  moveAll(ids, coordinates, times) {
    return this.apply(ids.map((id, i) => ({ id, point: coordinates.slice(2 * i, 2 * i + 2), time: times[i] })));
  }

  submit({ source, seq, fixes }) {
    this.sources.set(source, seq);
    return this.apply(fixes);
  }

  nextSeq(source) {
    return (this.sources.get(source) ?? 0) + 1;
  }

  expire(time) {
    return this.logged(() => this.advance(time));
  }

  remove(id) {
    return this.logged(() => this.drop([id], 'removed'));
  }

  setFence(id, shape, options) {
    const { members = new Set(), waiting = new Map() } = this.fences.get(id) ?? {};
    const fence = { id, shape, dwell: 0, margin: 0, exitDelay: 0, ...options, members, waiting };
    const old = this.fences.get(id);
    fence.gateKey = String(old?.shape.gate) === String(shape.gate) && old ? old.gateKey : {};
    this.fences.set(id, fence);
    this.shapes.centers.set(id, this.objects.get(shape.follow)?.point);
    return this.logged(() => this.record(this.refit(fence, this.clock)));
  }

  removeFence(id) {
    const events = this.members(id).map((object) => this.event('exit', object, id, this.clock, 'fence'));
    this.fences.delete(id);
    return this.logged(() => this.record(events));
  }

  members(id) {
    return [...(this.fences.get(id)?.members ?? [])].sort(compare);
  }

  fencesOf(id) {
    return this.fencesThat((fence) => fence.members.has(id));
  }

  fencesAt(point) {
    return this.fencesThat((fence) => this.shapes.holds(fence, point));
  }

  fieldsOf(id) {
    return this.objects.has(id) ? { ...this.objects.get(id).fields } : undefined;
  }

  fencesThat(test) {
    return [...this.fences.values()]
      .filter(test)
      .map(({ id }) => id)
      .sort(compare);
  }

  apply(given) {
    const fixes = this.rules.reorder ? given.toSorted((a, b) => a.time - b.time) : given;
    const start = this.log.length;
    for (const [i, fix] of fixes.entries()) {
      const { id, time } = fix;
      for (const [other, moment] of this.moments) if (other !== time && moment.has(id)) this.settle(other);
      const last = !fixes.slice(i + 1).some((later) => later.time === time);
      const led = fixes.some(
        (one) => one.time === time && this.fencesThat(({ shape }) => shape.follow === one.id).length,
      );
      if (led && !last && !this.moments.has(time)) this.moments.set(time, new Map());
      this.applyFix(fix, this.moments.get(time));
      if (!last || !this.moments.has(time)) continue;
      this.settle(time);
      this.moments.delete(time);
    }
    return this.log.slice(start);
  }

  applyFix(fix, moment) {
    const { id, point, time } = fix;
    const reason = this.objection(fix);
    if (reason) return void this.ignored.push({ id, point, time, reason });
    const jumps = this.isTooFast(fix);
    if (time > this.clock) this.advance(time);
    else this.ring([id], time);
    const old = this.objects.get(id);
    const fields = Object.entries({ ...old?.fields, ...fix.fields }).filter(([, value]) => value !== null);
    const onGates = (!jumps && old?.onGates) || new Map();
    this.objects.set(id, { point, time, fields: Object.fromEntries(fields), doubted: [], onGates });
    const from = jumps ? undefined : old?.point;
    const events = [];
    for (const fence of this.fences.values()) {
      if (!moment || !follows(fence)) events.push(...this.visit(fence, id, from));
      if (moment || fence.shape.follow !== id) continue;
      this.shapes.centers.set(fence.id, point);
      events.push(...this.refit(fence, time));
    }
    if (moment && !moment.has(id)) moment.set(id, from);
    this.record(events);
  }

  objection(fix) {
    const { id, point, time, accuracy } = fix;
    const { rules } = this;
    const object = this.objects.get(id);
    if (rules.ignoreZero && point[0] === 0 && point[1] === 0) return 'zero';
    if (accuracy > rules.maxAccuracy) return 'accuracy';
    if (time > Date.now() + rules.maxAhead) return 'ahead';
    if (time < object?.time) return 'older';
    if (time < this.clock - rules.ttl) return 'expired';
    if (!this.isTooFast(fix)) return undefined;
    const agrees = object.doubted.length > 0 && this.reaches(object.doubted.at(-1), fix);
    object.doubted = agrees ? [...object.doubted, fix] : [fix];
    return new Set(object.doubted.map((one) => one.time)).size < 3 ? 'speed' : undefined;
  }

  isTooFast(fix) {
    const object = this.objects.get(fix.id);
    const { maxSpeed, ttl } = this.rules;
    return maxSpeed < Infinity && object?.time >= fix.time - ttl && !this.reaches(object, fix);
  }

  reaches(from, to) {
    return this.shapes.distance(from.point, to.point) <= (this.rules.maxSpeed * (to.time - from.time)) / 1000;
  }

  settle(time) {
    const moment = this.moments.get(time);
    const events = [];
    for (const fence of [...this.fences.values()].filter(follows)) {
      const moved = moment.has(fence.shape.follow);
      const origin = moved ? this.shapes.centers.get(fence.id) : undefined;
      if (moved) this.shapes.centers.set(fence.id, this.objects.get(fence.shape.follow).point);
      for (const id of this.objects.keys()) {
        if (moment.has(id)) events.push(...this.visit(fence, id, moment.get(id), origin));
        else if (moved && !this.isUnsettled(id)) events.push(...this.judge(fence, id, time, 'fence'));
      }
    }
    moment.clear();
    this.record(events);
  }

  settleAll() {
    for (const time of this.moments.keys()) this.settle(time);
  }

  /** The events of an object's own fix at one fence. */
  visit(fence, id, from, origin) {
    const { point, time, onGates } = this.objects.get(id);
    const stands = () => fence.members.has(id) || fence.waiting.has(id);
    const stood = stands();
    const events = this.judge(fence, id, time, 'move');
    if (!from || stood || stands() || fence.shape.follow === id) return events;
    const cross = this.matches(fence, id) ? [this.event('cross', id, fence.id, time, 'move')] : [];
    if (fence.shape.gate) {
      const [side, end] = this.shapes.sides(fence, from, point) ?? [];
      const start = side === 0 ? onGates.get(fence.gateKey) : side;
      onGates.set(fence.gateKey, end === 0 ? start : undefined);
      return start && end === -start ? cross.map((one) => ({ ...one, direction: end > 0 ? 'left' : 'right' })) : [];
    }
    const relative = origin ? this.shapes.carried(from, origin, this.shapes.centerOf(fence)) : from;
    return fence.cross && [from, relative].every((start) => this.shapes.crosses(fence, start, point)) ? cross : [];
  }

  advance(time) {
    this.clock = Math.max(this.clock, time);
    this.ring([...this.objects.keys()], this.clock);
    const due = [...this.objects].filter(([, { time }]) => this.clock - time > this.rules.ttl).map(([id]) => id);
    if (due.length > 0) this.settleAll();
    this.drop(due, 'expired');
  }

  timersDue(ids, time) {
    return [...this.fences.values()]
      .filter(({ timers }) => timers)
      .flatMap((fence) =>
        ids
          .filter((id) => fence.waiting.has(id))
          .map((id) => ({ fence, id, due: fence.waiting.get(id) + this.waitOf(fence, id) })),
      )
      .filter(({ id, due }) => due <= time && due <= this.objects.get(id).time + this.rules.ttl);
  }

  ring(ids, time) {
    if (this.timersDue(ids, time).length > 0) this.settleAll();
    const events = this.timersDue(ids, time).map(({ fence, id, due }) => this.toggle(fence, id, due, 'move'));
    this.record(events, (a, b) => a.time - b.time || inOrder(a, b));
  }

  drop(ids, cause) {
    const events = [];
    const gone = ids.filter((id) => this.objects.has(id));
    for (const fence of this.fences.values()) {
      for (const id of gone) {
        fence.waiting.delete(id);
        if (fence.members.has(id)) events.push(this.toggle(fence, id, this.clock, cause));
      }
    }
    for (const id of gone) this.objects.delete(id);
    for (const fence of this.fences.values()) {
      if (!gone.includes(fence.shape.follow)) continue;
      this.shapes.centers.delete(fence.id);
      events.push(...this.refit(fence, this.clock));
    }
    this.record(events);
  }

  refit(fence, time) {
    return [...this.objects.keys()].flatMap((id) => (this.isUnsettled(id) ? [] : this.judge(fence, id, time, 'fence')));
  }

  isUnsettled(id) {
    return [...this.moments.values()].some((moment) => moment.has(id));
  }

  matches({ where = {} }, id) {
    const { fields } = this.objects.get(id);
    return Object.entries(where).every(([name, values]) => [values].flat().includes(fields[name]));
  }

  /** A fence's `waiting` has the start of a member's exit delay, and of any other object's dwell. */
  waitOf(fence, id) {
    return fence.members.has(id) ? fence.exitDelay : fence.dwell;
  }

  judge(fence, id, time, cause) {
    const { point, time: fixed } = this.objects.get(id);
    const { shape, members, waiting } = fence;
    const empty = shape.gate || shape.follow === id || (follows(fence) && !this.shapes.centerOf(fence));
    const eligible = !empty && this.matches(fence, id);
    const kept = (members.has(id) || waiting.has(id)) && fence.margin > 0;
    const there = eligible && (this.shapes.holds(fence, point) || (kept && this.shapes.keeps(fence, point)));
    const begun = waiting.get(id) ?? Math.max(time, fixed);
    const since = cause === 'move' ? Math.min(begun, time) : begun;
    const wait = eligible ? this.waitOf(fence, id) : 0;
    waiting.delete(id);
    if (there === members.has(id)) return [];
    if (wait === 0 || (cause === 'move' && time - since >= wait)) return [this.toggle(fence, id, time, cause)];
    waiting.set(id, since);
    return [];
  }

  toggle({ id: fence, members, waiting }, id, time, cause) {
    waiting.delete(id);
    const type = members.delete(id) ? 'exit' : 'enter';
    if (type === 'enter') members.add(id);
    return this.event(type, id, fence, time, cause);
  }

  event(type, object, fence, time, cause) {
    return { type, object, fence, time, cause, ...(this.rules.positions && { point: this.objects.get(object).point }) };
  }

  record(events, order = inOrder) {
    for (const event of events.sort(order)) this.log.push({ seq: this.log.length + 1, ...event });
  }

  logged(steps) {
    const start = this.log.length;
    steps();
    return this.log.slice(start);
  }
}
