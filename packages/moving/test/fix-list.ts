// The oracle for history: every fix and removal in plain lists, and random calls to compare a tracker with it.
import assert from 'node:assert/strict';
import { createRandom } from '@quoin/datasets';

const byId = (a, b) => (a < b ? -1 : 1);

export class FixList {
  /** By id: its fixes in order of time, the times at which it was removed, and the time of its present position. */
  objects = new Map();
  clock = -Infinity;

  constructor({ ttl = Infinity, space, history }) {
    this.globe = space === 'geographic';
    this.retain = history.retain ?? Infinity;
    this.ttls = [{ since: -Infinity, ttl }];
  }

  get horizon() {
    return this.clock - this.retain;
  }

  of(id) {
    if (!this.objects.has(id)) this.objects.set(id, { fixes: [], removals: [], present: undefined });
    return this.objects.get(id);
  }

  move(id, point, time) {
    const object = this.of(id);
    const applies = !(time < object.present) && time >= this.clock - this.ttls.at(-1).ttl;
    const others = object.fixes.filter((fix) => fix.time !== time);
    object.fixes = [...others, { time, point }].sort((a, b) => a.time - b.time);
    const newest = applies && object.fixes.at(-1).time === time;
    object.removals = object.removals.filter((at) => (newest ? at < time : at !== time));
    if (!applies) return;
    this.expire(time);
    object.present = time;
  }

  moveAll(ids, coordinates, times) {
    for (const [i, id] of ids.entries()) this.move(id, coordinates.slice(2 * i, 2 * i + 2), times[i]);
  }

  expire(time) {
    this.clock = Math.max(this.clock, time);
    for (const object of this.objects.values()) {
      if (object.present < this.clock - this.ttls.at(-1).ttl) object.present = undefined;
    }
  }

  configure({ ttl }) {
    this.ttls.push({ since: this.clock, ttl });
    this.expire(this.clock);
  }

  remove(id) {
    const object = this.of(id);
    if (object.present === undefined) return;
    object.present = undefined;
    const last = object.fixes.at(-1)?.time;
    // The calls have whole times and the questions halves, so a quarter is as good as the next number.
    if (last !== undefined && !(object.removals.at(-1) > last)) object.removals.push(Math.max(this.clock, last + 0.25));
  }

  forget(id) {
    Object.assign(this.of(id), { fixes: [], removals: [] });
  }

  track(id, from = this.horizon, to = Infinity) {
    return this.of(id).fixes.filter(({ time }) => time >= from && time <= to);
  }

  /** Whether an object that is silent after a fix is gone by a time. */
  isGone(id, fix, time) {
    if (this.of(id).removals.some((at) => at > fix.time && at <= time)) return true;
    return this.ttls.some(
      ({ since, ttl }, i) => since <= time && Math.min(time, this.ttls[i + 1]?.since ?? time) - fix.time > ttl,
    );
  }

  positionAt(id, time, { interpolate } = {}) {
    const { fixes } = this.of(id);
    const at = fixes.findLastIndex((fix) => fix.time <= time);
    const [last, next] = [fixes[at], fixes[at + 1]];
    if (last === undefined || this.isGone(id, last, time)) return undefined;
    if (!interpolate || next === undefined || this.isGone(id, last, next.time)) return last.point;
    const share = (time - last.time) / (next.time - last.time);
    const turn = this.globe ? -360 * Math.round((next.point[0] - last.point[0]) / 360) : 0;
    const [x, y] = last.point.map((from, axis) => from + share * (next.point[axis] + (axis ? 0 : turn) - from));
    return [this.globe && Math.abs(x) > 180 ? x - 360 * Math.sign(x) : x, y];
  }

  holds([west, south, east, north], [x, y]) {
    const spellings = this.globe && Math.abs(x) === 180 ? [x, -x] : [x];
    const across = (at) => (west <= east ? at >= west && at <= east : at >= west || at <= east);
    return y >= south && y <= north && spellings.some(across);
  }

  idsWhere(test) {
    return [...this.objects.keys()].filter(test).sort(byId);
  }

  searchAt(box, time) {
    return this.idsWhere((id) => this.holds(box, this.positionAt(id, time) ?? []));
  }

  searchDuring(box, from, to) {
    return this.idsWhere((id) => this.track(id, from, to).some(({ point }) => this.holds(box, point)));
  }
}

/** Random calls for objects that wander on a 40 × 40 grid. On the globe it is in half degrees, across the antimeridian. */
export class Journey {
  time = 1000;
  places = new Map();

  constructor(seed, { space, ids, ttl, history }, objects = 12) {
    this.random = createRandom(seed);
    Object.assign(this, { objects, ttl, globe: space === 'geographic', strings: ids === 'string' });
    /** What retention has freed, a later fix cannot be compared with. */
    this.lateness = history.retain ?? 3000;
  }

  below(limit) {
    return Math.floor(this.random() * limit);
  }

  idOf(number) {
    return this.strings ? `bus ${number}` : number % 4 === 3 ? 2 ** 40 + number : number;
  }

  pointOf(column, row) {
    return this.globe ? [column > 20 ? column / 2 - 190 : column / 2 + 170, row / 2] : [column, row];
  }

  fix() {
    // Some objects report often, and some are parked for long.
    const number = this.below(1 + this.below(this.objects));
    const from = this.places.get(number) ?? [this.below(40), this.below(40)];
    const place = from.map((value) => Math.max(0, Math.min(40, value + this.below(5) - 2)));
    this.places.set(number, place);
    this.time += this.below(3);
    const late = this.below(12) === 0 ? this.below(this.below(2) ? 10 : this.lateness) : 0;
    // Every third object has coordinates that use all their digits.
    return [this.idOf(number), this.pointOf(place[0], place[1] + (number % 3 ? 0 : this.random())), this.time - late];
  }

  call() {
    const kind = this.below(100);
    const id = this.idOf(this.below(this.objects));
    if (kind < 5) return ['remove', id];
    if (kind < 7) return ['expire', this.time];
    if (kind === 7 && this.below(3) === 0) return ['forget', id];
    if (kind < 60) return ['move', ...this.fix()];
    const fixes = Array.from({ length: this.below(25) }, () => this.fix());
    return ['moveAll', fixes.map((fix) => fix[0]), fixes.flatMap((fix) => fix[1]), fixes.map((fix) => fix[2])];
  }

  question(horizon) {
    const first = Math.max(horizon, 900);
    const from = first + this.below(2 * (this.time + 50 - first)) / 2;
    const to = from + this.below(this.below(2) ? 5 : 500);
    const id = this.idOf(this.below(this.objects));
    const [column, row] = [this.below(40), this.below(40)];
    const box = [...this.pointOf(column, row), ...this.pointOf(column + this.below(20), row + this.below(20))];
    return [
      ['track', id, from, to],
      ['positionAt', id, from],
      ['positionAt', id, from, { interpolate: true }],
      ['searchAt', box, from],
      ['searchAt', box, from],
      ['searchDuring', box, from, to],
    ][this.below(6)];
  }
}

/** Makes a call on a tracker, its view in a transaction, or a list. */
export const perform = (target, [name, ...args]) => (name in target ? target : target.history)[name](...args);

export function assertAnswer(answer, list, question) {
  const expected = perform(list, question);
  if (question[3]?.interpolate && answer && expected) {
    assert.ok(Math.hypot((answer[0] - expected[0]) % 360, answer[1] - expected[1]) < 1e-9, `${question}: ${answer}`);
  } else assert.deepEqual({ question, answer }, { question, answer: expected });
}

export function assertSamePast(tracker, list, journey, questions) {
  for (const id of list.objects.keys()) assert.deepEqual(tracker.history.track(id), list.track(id));
  for (let i = 0; i < questions; i++) {
    const question = journey.question(list.horizon);
    assertAnswer(perform(tracker, question), list, question);
  }
}
