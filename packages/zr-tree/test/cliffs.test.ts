// Shapes of data on which a query must read pages in proportion to its answer, not to the tree.
import { createStore } from '@quoin/core';
import { ZRTree } from '@quoin/zr-tree';
import { describe, expect, it } from 'vitest';
import { accesses, dice, fill, square, times } from './fixtures.js';

const COUNT = 6000;
const small = (options = {}) => new ZRTree({ store: createStore({ pageSize: 1024 }), ...options });
const readsOf = (tree, query) => accesses(tree, () => times(20, query)).reads / 20;

describe.each(['set', 'load'] as const)('a tree built by %s', (how) => {
  const built = (make, options = {}) => {
    const tree = small(options);
    fill(tree, times(COUNT, make), how);
    return tree;
  };

  it.each([
    ['nested', (i) => [-i, -i, i, i], COUNT - 10],
    ['open-ended', (i) => [i, 0, 1e15, 1], 10],
  ])('finds the few %s boxes at a point in a few pages', (_, make, x) => {
    const tree = built(make);
    expect(tree.search([x, 0.5]).length).toBeLessThan(12);
    expect(readsOf(tree, () => tree.search([x, 0.5]))).toBeLessThan(10);
    expect(readsOf(tree, () => tree.nearest([x, 0.5], { k: 5 }))).toBeLessThan(10);
  });

  it.each(['number', 'string'] as const)('finds the first %s ids at a pile without reading it', (ids) => {
    const tree = small({ ids });
    const all = times(COUNT, (i) => (ids === 'number' ? (i * 2617) % COUNT : `id ${(i * 2617) % COUNT}`));
    if (how === 'load')
      tree.load(
        all,
        all.flatMap(() => square(5, 5)),
      );
    else for (const id of all) tree.set(id, square(5, 5));
    const sorted = all.toSorted((a, b) => (a < b ? -1 : 1));
    for (let first = 0; first < 40; first++) {
      expect(tree.nearest([6, 7], { k: 3 }).map(({ id }) => id)).toEqual(sorted.slice(first, first + 3));
      tree.delete(sorted[first]);
    }
    expect(readsOf(tree, () => tree.nearest([6, 7], { k: 3 }))).toBeLessThan(25);
    tree.check();
  });

  it('keeps a pile apart from the points around it', () => {
    const random = dice();
    const near = () => 0.5 + (random.next() - 0.5) * random.next() ** 4;
    const tree = built((i) => (i % 10 === 0 ? square(near(), near()) : square(0.5, 0.5)));
    const holdsPile = (box) => box[0] <= 0.5 && box[1] <= 0.5 && box[2] >= 0.5 && box[3] >= 0.5;
    // A query beside the pile may have to test every box of a leaf that mixes the two. Each layer can have one.
    const mixed = [...tree.regions()].filter(({ level, box }) => level === 0 && holdsPile(box) && box[0] < box[2]);
    expect(mixed.length).toBeLessThanOrEqual(2);
    tree.check();
  });

  it.each([1, -1])('fills its leaves with a time series that goes in direction %i', (direction) => {
    const random = dice();
    const tree = new ZRTree();
    fill(
      tree,
      times(COUNT, (i) => square(1.7e12 + 1000 * direction * i, random.next())),
      how,
    );
    expect(tree.stats().fill).toBeGreaterThan(0.68);
    tree.check();
  });

  it('reads as few pages whatever the unit of an axis', () => {
    const [plain, milliseconds] = [1, 2.6e9].map((unit) => {
      const random = dice();
      const event = () => [random.next(), random.next(), 1.7e12 + unit * random.next()];
      const tree = built(() => ((point) => [...point, ...point])(event()), { dimensions: 3 });
      const anyTime = ([x, y]) => [x, y, -Infinity, x + 0.01, y + 0.01, Infinity];
      return readsOf(tree, () => tree.search(anyTime(event())));
    });
    expect(milliseconds).toBeLessThan(1.5 * plain);
  });

  it('cuts a time series for slices of time, and points sorted by x for squares', () => {
    const random = dice();
    const series = built((i) => square(1.7e12 + 1000 * i, random.next()));
    const slice = (from) => [from, 0, from + 10_000, 1];
    expect(readsOf(series, () => series.search(slice(1.7e12 + 1000 * COUNT * random.next())))).toBeLessThan(18);
    const places = built((i) => square(i / COUNT, random.next()));
    expect(readsOf(places, () => places.search(square(random.next(), random.next(), 0.05)))).toBeLessThan(10);
  });

  it('settles collides on a huge window, and finds its extent, without reading the leaves', () => {
    const random = dice();
    const tree = built(() => square(random.next(), random.next()));
    expect(readsOf(tree, () => tree.collides(square(0.01, 0.01, 0.98)))).toBeLessThan(5);
    expect(readsOf(tree, () => tree.extent())).toBeLessThan(30);
  });
});

it('moves a swarm that has gathered in a few page accesses for each box', () => {
  const random = dice();
  const tree = small();
  const start = times(1500, () => [400 * random.next(), 400 * random.next()]);
  const frame = (width) =>
    start.map(([x, y], id) => tree.set(id, square(200 + (x - 200) * width, 200 + (y - 200) * width, 4)));
  for (let step = 0; step < 12; step++) frame(0.6 ** step);
  const { reads, writes } = accesses(tree, () => frame(0.6 ** 12));
  tree.check();
  expect((reads + writes) / start.length).toBeLessThan(30);
});

it('loads more entries than fit the caches, with piles, wide keys and boxes across its buckets', () => {
  const random = dice();
  const tree = small();
  const side = (i) => (i % 50 === 0 ? 30 * random.next() : 0.2);
  const boxes = times(20_000, (i) =>
    i % 10 === 1 ? square(7, 7) : square(100 * random.next(), 100 * random.next(), side(i)),
  );
  const ids = boxes.map((_, i) => (i % 1000 === 0 ? 2 ** 45 + i : i));
  tree.load(ids, boxes.flat()).check();
  expect(ids.findIndex((id, i) => String(tree.get(id)) !== String(boxes[i]))).toBe(-1);
  expect(tree.stats()).toMatchObject({ size: 20_000, layers: 2 });
});
