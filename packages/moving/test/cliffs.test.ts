import { sorted } from '@quoin/conformance';
import { createStore } from '@quoin/core';
import { createRandom, randomOrder } from '@quoin/datasets';
import { Dime, Tracker } from '@quoin/moving';
import { describe, expect, it } from 'vitest';

// With pages of 512 bytes these objects fill over 300 leaves, so a cost that follows their number stands out.
const OBJECTS = 4000;
const TTL = 1000;
const bounds = [0, 0, 1, 1];
const all = Array.from({ length: OBJECTS }, (_, id) => id);

function dime(options) {
  const index = new Dime(options);
  return { index, move: index.set.bind(index), remove: (id) => index.delete(id), expire: (at) => index.expire(at) };
}

function tracker(options) {
  const fleet = new Tracker(options);
  const index = fleet.objects;
  return { index, move: fleet.move.bind(fleet), remove: (id) => fleet.remove(id), expire: (at) => fleet.expire(at) };
}

const SUBJECTS = {
  'Dime over sfc': (options) => dime({ ...options, bounds }),
  'Dime over hb': (options) => dime({ ...options, component: 'hb' }),
  'Dime over zr': (options) => dime({ ...options, component: 'zr' }),
  'Tracker over sfc': (options) => tracker({ ...options, bounds, index: 'sfc' }),
  'Tracker with no bounds': tracker,
};

/** A subject, and where its objects should be. */
class Fleet {
  points = new Map();
  random = createRandom(7);
  writes = 0;

  constructor(open, options = {}) {
    Object.assign(this, { open, subject: open({ ...options, store: createStore({ pageSize: 512 }) }) });
    this.index = this.subject.index;
  }

  near = (x, y, spread) => [x + spread * this.random(), y + spread * this.random()];
  shuffled = () => Array.from(randomOrder(this.random, OBJECTS));

  move(ids, to, time = 0) {
    for (const id of ids) this.subject.move(id, this.points.set(id, to(id)).get(id), time);
    this.writes += ids.length;
    return this;
  }

  scatter = (ids = all, time = 0) => this.move(ids, () => this.near(0, 0, 1), time);

  remove(ids) {
    for (const id of ids) if (this.points.delete(id)) this.subject.remove(id);
    this.writes += ids.length;
    return this;
  }

  reads(query) {
    const before = this.index.stats().pageReads;
    query(this.index);
    return this.index.stats().pageReads - before;
  }

  /** The queries around a point are right, and neither they nor the writes so far have cost many pages. */
  expectNoCliff(x, y) {
    const { pageReads, pageWrites } = this.index.stats();
    // A ZRTree of such small pages takes some 30 by itself when points come in order.
    expect((pageReads + pageWrites) / this.writes, 'pages of a write').toBeLessThan(45);
    const box = [x - 0.02, y - 0.02, x + 0.02, y + 0.02];
    const inside = [...this.points].filter(([, p]) => p.every((value, i) => value >= box[i] && value <= box[i + 2]));
    const found = this.reads((index) => expect(sorted(index.search(box))).toEqual(sorted(inside.map(([id]) => id))));
    expect(found, 'pages of a window').toBeLessThan(40 + inside.length / 2);
    expect(
      this.reads((index) => index.nearest([x, y], { k: 5 })),
      'pages of 5 nearest',
    ).toBeLessThan(70);
    expect(
      this.reads((index) => index.collides([0.01, 0.01, 0.99, 0.99])),
      'pages of collides',
    ).toBeLessThan(16);
    const sides = [Math.min, Math.max].flatMap((pick) =>
      [0, 1].map((i) => pick(...[...this.points.values()].map((p) => p[i]))),
    );
    expect(this.index.extent()).toEqual(sides);
  }

  /** What is left takes little more room than it would have on its own, beside the id directory. */
  expectRoomBack() {
    const fresh = new Fleet(this.open).move([...this.points.keys()], (id) => this.points.get(id));
    expect(this.index.stats().bytes).toBeLessThan(3 * fresh.index.stats().bytes + 5 * OBJECTS);
  }
}

describe.each(Object.entries(SUBJECTS))('%s costs pages by its live objects', (_, open) => {
  it('in a yard where a few report often, among many that are parked or drive elsewhere', () => {
    const fleet = new Fleet(open).scatter();
    for (let round = 0; round < 400; round++) {
      fleet
        .move(all.slice(0, 10), () => fleet.near(0.5, 0.5, 0.005))
        .scatter(all.slice(10 + 5 * round, 15 + 5 * round));
    }
    fleet.expectNoCliff(0.502, 0.502);
  });

  it('where a swarm has gathered', () => {
    const fleet = new Fleet(open).scatter();
    for (let round = 0; round < 3; round++) fleet.move(all, (id) => fleet.points.get(id).map((at) => 0.4 + at / 5));
    for (const at of [0.2, 0.5, 0.52]) fleet.expectNoCliff(at, at);
  });

  it.each([0.01, 0])('where a crowd of width %s has been, and has gone home', (width) => {
    const fleet = new Fleet(open).scatter();
    const crowd = fleet.shuffled().slice(0, 0.6 * OBJECTS);
    // The last moves end the phase, so that the crowd leaves an older tree.
    fleet.move(crowd, () => fleet.near(0.5, 0.5, width));
    for (let round = 0; round < 90; round++) fleet.scatter(all.filter((id) => fleet.points.get(id)[0] < 0.05));
    fleet.scatter(crowd).expectNoCliff(0.5, 0.5);
  });

  it('where a packed crowd has left the oldest tree', () => {
    const fleet = new Fleet(open);
    fleet.move(all, (id) => (id % 2 ? fleet.near(0.5, 0.5, 0.01) : fleet.near(0, 0, 1)));
    for (let round = 0; round < 90; round++) fleet.scatter(all.slice(0, 200).filter((id) => id % 2 === 0));
    fleet.scatter(fleet.shuffled().filter((id) => id % 2)).expectNoCliff(0.505, 0.505);
  });

  it('when objects arrive and advance in order of one axis', () => {
    const fleet = new Fleet(open);
    for (const half of [0, 0.5]) fleet.move(all, (id) => [half + id / OBJECTS / 2, fleet.random()]);
    fleet.expectNoCliff(0.45, 0.5);
    fleet.expectNoCliff(0.75, 0.5);
  });

  it('after nearly all are deleted, and gives their room back', () => {
    const fleet = new Fleet(open).scatter().scatter().scatter().scatter();
    fleet.remove(fleet.shuffled().slice(100)).expectNoCliff(0.5, 0.5);
    fleet.expectRoomBack();
  });

  it('after nearly all expire, and gives their room back', () => {
    const fleet = new Fleet(open, { ttl: TTL }).scatter();
    const order = fleet.shuffled();
    fleet.scatter(order.slice(0, 100), TTL).subject.expire(TTL + 1);
    for (const id of order.slice(100)) fleet.points.delete(id);
    fleet.writes += OBJECTS;
    fleet.expectNoCliff(0.5, 0.5);
    fleet.expectRoomBack();
  });
});
