import { assertSameContents, Dice } from '@quoin/conformance';
import { createStore } from '@quoin/core';
import { HBTree } from '@quoin/hb-tree';
import { describe, expect, it } from 'vitest';
import { POLICIES } from './matrix.js';

// On 512-byte pages these make about 600 data pages under three levels. A query that reads a row of them reads 25.
const COUNT = 6000;
const EPOCH = 1.7e12;
const SIDE = Math.sqrt(10 / COUNT);
const FEW = 12;

const seeded = () => new Dice(7, { dimensions: 2, boxes: false, geographic: false, strings: false });
const square = ([x, y], side = SIDE) => [x, y, x + side, y + side];

function filled(how: string, point: (random: () => number, id: number) => number[], options = {}) {
  const dice = seeded();
  const points = Array.from({ length: COUNT }, (_, id) => point(() => dice.next(), id));
  const tree = new HBTree({
    store: createStore({ pageSize: 512 }),
    name: 'points',
    dimensions: points[0].length,
    ...options,
  });
  if (how === 'load') tree.load([...points.keys()], points.flat());
  else for (const [id, one] of points.entries()) tree.set(id, one);
  return { tree, points };
}

/** The mean page reads of a query at each of 40 points. */
function reads(tree, points: number[][], query: (point: number[]) => unknown): number {
  const dice = seeded();
  const before = tree.stats().pageReads;
  for (let i = 0; i < 40; i++) query(dice.pick(points));
  return (tree.stats().pageReads - before) / 40;
}

describe.each(['set', 'load'])('filled by %s, a tree reads few pages', (how) => {
  it.each([
    [
      'times in milliseconds',
      (random) => [random(), EPOCH + 3e9 * random()],
      ([x, t]) => [x, t, x + SIDE, t + 3e9 * SIDE],
    ],
    ['a time series', (random, id) => [EPOCH + 1000 * id, 100 * random()], ([t]) => [t, 0, t + 10_000, 100]],
    ['a falling, jittery series', (random, id) => [random(), -id - 3 * random()], ([, t]) => [0, t, 1, t + 10]],
    ['places sorted by x', (random, id) => [id / COUNT, random()], (point) => square(point)],
    ['a corridor', (random) => [100 * random(), random()], (point) => square(point, 10 * SIDE)],
    ['far outliers', (random, id) => [id % 200 ? random() : 1e12 * random(), random()], (point) => square(point)],
  ])('for a small window in %s', (_, point, window) => {
    const { tree, points } = filled(how, point);
    expect(reads(tree, points, (one) => tree.search(window(one)))).toBeLessThan(FEW);
    tree.check();
  });

  it('for a place at any time, whatever the unit of time', () => {
    const [plain, epoch] = [1, 3e9].map((unit) => {
      const { tree, points } = filled(how, (random) => [random(), random(), unit * random()]);
      return reads(tree, points, ([x, y]) => tree.search([x, y, -Infinity, x + SIDE, y + SIDE, Infinity]));
    });
    expect(epoch).toBeLessThan(1.5 * plain);
  });

  it('for a huge window, whether it holds everything or lies beside the data', () => {
    const { tree, points } = filled(how, (random) => [random(), random()]);
    expect(reads(tree, points, ([x]) => tree.collides(square([x / 100, x / 100], 0.98)))).toBeLessThan(6);
    expect(reads(tree, points, ([x]) => tree.collides([1.1 + x, -1e9, 1e9, 1e9]))).toBe(0);
    expect(reads(tree, points, () => tree.extent())).toBeLessThan(tree.stats().dataPages / 2);
  });

  it('once a swarm has gathered, and once most of it is deleted', () => {
    const { tree, points } = filled(how, (random) => [random(), random()]);
    for (let frame = 0; frame < 2; frame++) {
      for (const [id, [x, y]] of points.entries()) {
        points[id] = [0.3 + (x - 0.3) / 100, 0.6 + (y - 0.6) / 100];
        tree.set(id, points[id]);
      }
    }
    expect(reads(tree, points, (point) => tree.search(square(point, SIDE / 1e4)))).toBeLessThan(FEW);
    for (let id = 60; id < COUNT; id++) tree.delete(id);
    expect(tree.stats().dataPages).toBeLessThan(15);
  });

  it('to write at a crowded point, or to query beside it', () => {
    const { tree, points } = filled(how, (random, id) => (id % 2 ? [0.5, 0.5] : [random(), random()]));
    const ids = points.keys();
    expect(
      reads(tree, points, () => tree.set(COUNT + ids.next().value, [0.5, 0.5]).delete(ids.next().value)),
    ).toBeLessThan(2 * FEW);
    expect(reads(tree, points, () => tree.search(square([0.5 + 1e-9, 0.5])))).toBeLessThan(FEW);
    expect(reads(tree, points, () => tree.collides([0.5, 0.5]))).toBeLessThan(FEW);
  });
});

it('a series stays in slices although a tenth of it arrives late', () => {
  const { tree, points } = filled('set', (random, id) => [id - (random() < 0.1 ? 500 * random() : 0), random() / 1e3]);
  expect(reads(tree, points, ([t]) => tree.search([t, 0, t + 10, 1]))).toBeLessThan(FEW);
});

it('a series stays in slices in three dimensions, and as it slides along', () => {
  const { tree, points } = filled('set', (random, id) => [random(), random(), EPOCH + 1000 * id]);
  for (const [id, point] of points.entries()) {
    point[2] += 1000 * COUNT;
    tree.set(id, point);
  }
  expect(reads(tree, points, ([, , t]) => tree.search([0, 0, t, 1, 1, t + 10_000]))).toBeLessThan(FEW);
  expect(tree.stats().fill).toBeGreaterThan(0.4);
});

it.each([
  [2, 3],
  [3, 6],
])('a series in %i dimensions has lanes, so a place at any time reads under one page in %i', (dimensions, share) => {
  const dice = seeded();
  const tree = new HBTree({ dimensions });
  const place = () => Array.from({ length: dimensions - 1 }, () => dice.next());
  const points = Array.from({ length: 20_000 }, (_, id) => [...place(), EPOCH + 1000 * id]);
  for (const [id, point] of points.entries()) tree.set(id, point);
  const anyTime = (point) => [...point.with(-1, -Infinity), ...point.with(-1, Infinity)];
  const moment = (point) => [-1, 2].flatMap((side) => point.map((t, axis) => (axis < dimensions - 1 ? side : t)));
  expect(reads(tree, points, (point) => tree.search(anyTime(point)))).toBeLessThan(tree.stats().dataPages / share);
  expect(reads(tree, points, (point) => tree.search(moment(point)))).toBeLessThan(4 * share);
});

it.each(['number', 'string'])('the nearest at a crowded point are the first %s ids, as entries come and go', (ids) => {
  const dice = seeded();
  const tree = new HBTree({ store: createStore({ pageSize: 512 }), name: 'points', ids });
  const held = new Map();
  for (let step = 1; step <= 2000; step++) {
    const id = ids === 'string' ? `${dice.below(500)}` : dice.below(500);
    if (dice.next() < (step < 1400 ? 0.3 : 0.8)) expect(tree.delete(id)).toBe(held.delete(id));
    else tree.set(id, held.set(id, [3, 4]).get(id));
    if (step % 50 !== 0) continue;
    const k = dice.pick([1, 5, 40]);
    const first = [...held.keys()].sort((a, b) => (a < b ? -1 : 1)).slice(0, k);
    expect(tree.nearest([0, 0], { k })).toEqual(first.map((one) => ({ id: one, distance: 5 })));
    assertSameContents(tree, held);
  }
});

describe.each(POLICIES)('under %s, 32 counters make a shallow tree on small pages', (policy) => {
  it.each([
    ['rise in turn', (id) => id % 32, 1],
    ['fall at random', (_, dice) => dice.below(32), -1],
  ])('when they %s', (_, axisOf, step) => {
    const dice = seeded();
    const tree = new HBTree({ store: createStore({ pageSize: 1024 }), name: 'points', dimensions: 32, policy });
    const point = new Array(32).fill(0);
    for (let id = 0; id < 700; id++) {
      point[axisOf(id, dice)] += step;
      tree.set(id, point);
    }
    expect(tree.stats().height).toBeLessThanOrEqual(6);
    tree.check();
  });
});
