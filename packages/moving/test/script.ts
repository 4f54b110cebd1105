import { createRandom } from '@quoin/datasets';
import { expect } from 'vitest';

export const ROUNDS = process.env.QUOIN_LONG === '1' ? 20 : 1;

const OBJECTS = 60;
const FENCES = 25;

/** Random calls on a 40 × 40 grid. On the globe the grid is in half degrees, across the antimeridian. */
export class Script {
  time = 0;

  constructor(seed, { space, ids }) {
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
      () => ({ center: this.place(x, y), radius: this.distance(11) }),
      () => ({ follow: this.id(OBJECTS / 4), radius: this.distance(11) }),
      () => ({ type: 'Polygon', coordinates: [this.ring(x, y, 20), this.ring(x + 5, y + 5, 8)] }),
      () => ({ type: 'MultiPolygon', coordinates: [[this.ring(x, y, 14)], [this.ring(y, x, 14)]] }),
    ];
    return shapes[this.below(shapes.length)]();
  }

  /** Time mostly advances, and now and then a fix is late. */
  tick() {
    this.time += this.below(3);
    return this.below(10) === 0 ? this.time - this.below(200) : this.time;
  }

  /** A method's name and its arguments. */
  call() {
    const roll = this.below(100);
    if (roll < 55) return ['move', this.id(OBJECTS), this.point(), this.tick()];
    if (roll < 65) {
      const ids = Array.from({ length: this.below(12) }, () => this.id(OBJECTS));
      return ['moveAll', ids, ids.flatMap(() => this.point()), ids.map(() => this.tick())];
    }
    if (roll < 80) {
      const options = {
        cross: this.below(2) === 0,
        dwell: this.below(3) ? 0 : 30,
        margin: this.below(2) * this.distance(9),
      };
      return ['setFence', this.id(FENCES), this.shape(), options];
    }
    if (roll < 83) return ['removeFence', this.id(FENCES)];
    if (roll < 87) return ['remove', this.id(OBJECTS)];
    if (roll < 88) return ['expire', this.tick()];
    return roll < 94 ? ['members', this.id(FENCES)] : ['fencesOf', this.id(OBJECTS)];
  }
}

export const perform = (target, [method, ...args]) => target[method](...args);

export async function expectSameState(tracker, model) {
  expect(new Map(tracker.objects)).toEqual(new Map([...model.objects].map(([id, { point }]) => [id, point])));
  expect(new Set(tracker.fenceIds())).toEqual(new Set(model.fences.keys()));
  for (const id of model.fences.keys()) expect(tracker.members(id)).toEqual(model.members(id));
  for (const id of model.objects.keys()) expect(tracker.fencesOf(id)).toEqual(model.fencesOf(id));
  expect(tracker.lastSeq).toBe(model.log.length);
  const kept = await tracker.events();
  expect(kept).toEqual(model.log.slice(model.log.length - kept.length));
}

export const coded = (code) => expect.objectContaining({ code });

export const told = (events) => events.map(({ object, type, fence }) => `${object} ${type} ${fence}`);
