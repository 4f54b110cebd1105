import { createRandom } from '@quoin/datasets';
import { expect } from 'vitest';

export const ROUNDS = process.env.QUOIN_LONG === '1' ? 20 : 1;

const OBJECTS = 60;
const FENCES = 25;

/** Random calls on a 40 × 40 grid. On the globe the grid is in half degrees, across the antimeridian. */
export class Script {
  time = 0;
  keepsTtl = false;
  setsTimers = true;

  /** A `plain` script uses no fields, routes, gates, delays, timers or changes of the rules. */
  constructor(seed, { space, ids }, plain = false) {
    this.plain = plain;
    this.random = createRandom(seed);
    this.globe = space === 'geographic';
    this.strings = ids === 'string';
  }

  below(limit) {
    return Math.floor(this.random() * limit);
  }

  id(limit) {
    const n = this.below(limit);
    if (this.strings) return n % 7 === 0 ? `駅${n}` : 'x'.repeat(n % 3) + n;
    return n % 7 === 3 ? n * 2 ** 40 : n;
  }

  place(x, y, wrap = true) {
    if (!this.globe) return [x, y];
    const longitude = 170 + x / 2;
    return [wrap && (longitude > 180 || (longitude === 180 && y % 2)) ? longitude - 360 : longitude, 50 + y / 2];
  }

  point() {
    return this.place(this.below(40), this.below(40));
  }

  distance(limit) {
    return this.below(limit) * (this.globe ? 41_000 : 1);
  }

  /** On the globe, whether a hop touches a circle with no extent is a matter of rounding. */
  radius() {
    return this.distance(11) || (this.globe ? 900 : 0);
  }

  ring(x, y, size) {
    const corners = Array.from({ length: 3 + this.below(4) }, () =>
      this.place(x + this.below(size), y + this.below(size), false),
    );
    return [...corners, corners[0]];
  }

  shape() {
    const [x, y] = [this.below(30), this.below(30)];
    const shapes = [
      () => ({ box: [...this.place(x, y), ...this.place(x + 1 + this.below(14), y + this.below(14))] }),
      () => ({ center: this.place(x, y), radius: this.radius() }),
      () => ({ follow: this.id(OBJECTS / 4), radius: this.radius() }),
      () => ({ type: 'Polygon', coordinates: [this.ring(x, y, 20), this.ring(x + 5, y + 5, 8)] }),
      () => ({ type: 'MultiPolygon', coordinates: [[this.ring(x, y, 14)], [this.ring(y, x, 14)]] }),
      () => ({ route: this.ring(x, y, 20).slice(1), radius: this.distance(4) + (this.globe ? 9_000 : 0) }),
      () => ({
        gate: [this.place(x, y, false), this.place(x + 15 * this.below(2), y + 5 * (1 + this.below(3)), false)],
      }),
      () => ({
        type: 'FeatureCollection',
        features: [this.feature(x, y), { type: 'Feature' }, this.feature(x + 3, y)],
      }),
    ];
    return shapes[this.below(this.plain ? 5 : shapes.length)]();
  }

  feature(x, y) {
    const polygon = { type: 'Polygon', coordinates: [this.ring(x, y, 14)] };
    const geometries = [polygon, { type: 'Point', coordinates: this.point() }];
    return { type: 'Feature', geometry: this.below(2) ? polygon : { type: 'GeometryCollection', geometries } };
  }

  pick(...choices) {
    return choices[this.below(choices.length)];
  }

  fenceOptions() {
    const basic = { cross: this.below(2) === 0, dwell: this.pick(0, 0, 30), margin: this.below(2) * this.distance(9) };
    if (this.plain || this.below(4) === 0) return basic;
    const where = this.pick({ kind: 'van' }, { kind: ['van', 1], busy: true }, { load: [0, 1] });
    return {
      ...basic,
      exitDelay: this.pick(0, 25, 70),
      timers: this.below(2) === 0 && this.setsTimers,
      ...(this.below(4) === 0 && { where }),
    };
  }

  details() {
    if (this.plain || this.below(3) === 0) return undefined;
    const fields = {
      kind: this.pick('van', 'van', 'bus', 1, null),
      busy: this.pick(true, true, false),
      load: this.below(3),
    };
    for (const name of Object.keys(fields)) if (this.below(3) === 0) delete fields[name];
    return { accuracy: this.below(22), fields };
  }

  /** On the globe a speed is never exactly that of a hop. */
  rules() {
    return this.pick(
      { maxSpeed: this.pick(Infinity, 250, 700) * (this.globe ? 41_003 : 1) },
      { maxAccuracy: this.pick(Infinity, 20), maxAhead: 60_000, ignoreZero: this.below(2) === 0 },
      { reorder: this.below(2) === 0, positions: this.below(2) === 0 },
      this.keepsTtl ? { positions: true } : { ttl: this.pick(Infinity, Infinity, 100, 300) },
    );
  }

  /** Many of a batch's fixes have one time, though not always in a row. A few objects report far more than the rest. */
  fixes() {
    const shared = this.tick();
    return Array.from({ length: this.below(12) }, () => ({
      id: this.id(this.pick(OBJECTS / 4, OBJECTS)),
      point: this.point(),
      time: this.below(3) ? shared : this.tick(),
    }));
  }

  /** Time mostly advances, and now and then a fix is late. */
  tick() {
    this.time += this.below(3);
    return this.below(10) === 0 ? this.time - this.below(200) : this.time;
  }

  /** A method's name and its arguments. */
  call() {
    const roll = this.below(100);
    if (roll < 50) return ['move', this.id(this.pick(5, OBJECTS)), this.point(), this.tick(), this.details()];
    if (roll < 65) {
      const fixes = this.fixes();
      return ['moveAll', fixes.map(({ id }) => id), fixes.flatMap(({ point }) => point), fixes.map(({ time }) => time)];
    }
    if (roll < 80) return ['setFence', this.id(FENCES), this.shape(), this.fenceOptions()];
    if (roll < 83) return ['removeFence', this.id(FENCES)];
    if (roll < 87) return ['remove', this.id(OBJECTS)];
    if (roll < 88) return ['expire', this.tick()];
    if (roll < 90 && !this.plain) return ['configure', this.rules()];
    if (roll < 94) return ['members', this.id(FENCES)];
    return this.pick(['fencesOf', this.id(OBJECTS)], ['fieldsOf', this.id(OBJECTS)], ['fencesAt', this.point()]);
  }

  submission(seq) {
    return { source: 'gateway', seq, fixes: this.fixes().map((fix) => ({ ...fix, ...this.details() })) };
  }
}

export const perform = (target, [method, ...args]) => target[method](...args);

export async function expectSameState(tracker, model) {
  expect(new Map(tracker.objects)).toEqual(new Map([...model.objects].map(([id, { point }]) => [id, point])));
  expect(new Set(tracker.fenceIds())).toEqual(new Set(model.fences.keys()));
  for (const id of model.fences.keys()) expect(tracker.members(id)).toEqual(model.members(id));
  for (const id of model.objects.keys()) expect(tracker.fencesOf(id)).toEqual(model.fencesOf(id));
  for (const id of model.objects.keys()) expect(tracker.fieldsOf(id)).toEqual(model.fieldsOf(id));
  const { ignored } = tracker.stats();
  for (const reason in ignored)
    expect(ignored[reason]).toBe(model.ignored.filter((fix) => fix.reason === reason).length);
  expect(tracker.lastSeq).toBe(model.log.length);
  const kept = await tracker.events();
  expect(kept).toEqual(model.log.slice(model.log.length - kept.length));
}

export const coded = (code) => expect.objectContaining({ code });

export const told = (events) => events.map(({ object, type, fence }) => `${object} ${type} ${fence}`);
