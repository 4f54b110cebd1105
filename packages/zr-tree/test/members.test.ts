import { assertSameContents, Dice, Scan, sorted } from '@quoin/conformance';
import { createStore } from '@quoin/core';
import { ZRTree } from '@quoin/zr-tree';
import { describe, expect, it } from 'vitest';
import { ALL, accesses, dice, fill, lattice, PLANE, square, times, tiny } from './fixtures.js';

const invalidArgument = expect.objectContaining({ code: 'QUOIN_INVALID_ARGUMENT' });
const invalidState = expect.objectContaining({ code: 'QUOIN_INVALID_STATE' });

const VARIANTS = [{}, { ids: 'string' }, { space: 'geographic' }, { dimensions: 3 }];

function populated(options: Record<string, unknown>, seed: number) {
  const layout = {
    ...PLANE,
    dimensions: Number(options.dimensions ?? 2),
    geographic: options.space === 'geographic',
    strings: options.ids === 'string',
  };
  const [random, scan, { tree }] = [new Dice(seed, layout), new Scan(layout), tiny(options)];
  for (let i = 0; i < 400; i++) scan.set(random.nthId(i), random.geometry());
  for (const [id, box] of scan) tree.set(id, box);
  return { random, scan, tree };
}

describe('search', () => {
  it.each([
    ['all narrow', (i) => i],
    ['partly wide', (i) => (i % 9000 === 0 ? 2 ** 40 + i : i)],
  ])('gives each of more than 65,536 ids once, when they are %s', (_, idOf) => {
    const ids = times(70_000, idOf);
    const tree = new ZRTree().load(
      ids,
      ids.flatMap((_, i) => square(i % 280, Math.floor(i / 280), 0.5)),
    );
    const inOrder = (some) => Float64Array.from(some).sort().join();
    expect(inOrder(tree.search(ALL)) === inOrder(ids)).toBe(true);
    expect(inOrder(tree.search([1, -1, 300, 300])) === inOrder(ids.filter((_, i) => i % 280 > 0))).toBe(true);
  });
});

describe('deleteIn', () => {
  it.each(VARIANTS)('deletes and returns exactly what a search finds, with %o', (options) => {
    const { random, scan, tree } = populated(options, 1);
    for (let i = 0; i < 30; i++) {
      const window = random.window();
      const expected = scan.search(window);
      expect(sorted(tree.deleteIn(window))).toEqual(expected);
      for (const id of expected) scan.delete(id);
      assertSameContents(tree, scan);
    }
    expect(tree.size).toBeLessThan(350);
  });

  it('refuses a bad box, and a call from a filter, and deletes nothing', () => {
    const { tree, scan } = populated({}, 1);
    expect(() => tree.deleteIn([5, 0, 2, 1])).toThrow(invalidArgument);
    expect(() => tree.search(ALL, { filter: () => tree.deleteIn(ALL) })).toThrow(invalidState);
    assertSameContents(tree, scan);
  });
});

describe('along', () => {
  /** Exact for small whole numbers: the boxes around both meet, and the corners are not all on one side of the line. */
  function hits([x, y]: number[], [toX, toY]: number[], box: number[]) {
    const sides = [0, 2].flatMap((i) => [1, 3].map((j) => (toX - x) * (box[j] - y) - (toY - y) * (box[i] - x)));
    const near =
      Math.min(x, toX) <= box[2] &&
      Math.max(x, toX) >= box[0] &&
      Math.min(y, toY) <= box[3] &&
      Math.max(y, toY) >= box[1];
    return near && Math.min(...sides) <= 0 && Math.max(...sides) >= 0;
  }

  it('finds each box that a segment crosses or touches, once', () => {
    const random = dice();
    const point = () => [random.below(60), random.below(60)];
    const { tree } = tiny();
    const scan = fill(
      tree,
      times(1500, () => square(random.below(60), random.below(60), random.pick([0, 1, 1, 2, 9]))),
    );
    for (let i = 0; i < 200; i++) {
      const from = point();
      const to = random.pick([point(), point(), from, [from[0], 0], [70, from[1]]]);
      expect(sorted(tree.along(from, to))).toEqual([...scan.keys()].filter((id) => hits(from, to, scan.get(id))));
    }
  });

  it('orders by where the segment enters, and then by id', () => {
    const tree = new ZRTree({ ids: 'string', dimensions: 3 });
    tree.set('far', [8, 8, 8, 9, 9, 9]).set('long', [2, 2, 2, 10, 10, 10]).set('beside', [4, 4, 6, 5, 5, 7]);
    tree.set('b', [4, 4, 4, 5, 5, 5]).set('a', [4, 0, 0, 5, 9, 9]);
    expect(tree.along([0, 0, 0], [10, 10, 10])).toEqual(['long', 'a', 'b', 'far']);
    expect(tree.along([10, 10, 10], [0, 0, 0])).toEqual(['long', 'far', 'a', 'b']);
  });

  it('reads the pages on a diagonal, not those of the box around it', () => {
    const { tree } = tiny();
    fill(tree, lattice(80), 'load');
    const all = accesses(tree, () => tree.search(ALL)).reads;
    expect(accesses(tree, () => tree.along([0, 0], [80, 80])).reads).toBeLessThan(all / 5);
  });

  it('refuses a bad point and a geographic index', () => {
    expect(() => new ZRTree().along([0, Number.NaN], [1, 1])).toThrow(invalidArgument);
    expect(() => new ZRTree().along([0, 0], [1])).toThrow(invalidArgument);
    expect(() => new ZRTree({ space: 'geographic' }).along([0, 0], [1, 1])).toThrow(invalidArgument);
  });
});

describe('join', () => {
  const names = (pairs: Iterable<unknown[]>) => Array.from(pairs, (pair) => JSON.stringify(pair)).sort();
  const expected = (left: Scan, right: Scan) =>
    names([...left].flatMap(([id, box]) => right.search(box).map((other) => [id, other])));

  it.each(VARIANTS)('gives each meeting pair once, across stores and with itself, with %o', (options) => {
    const left = populated(options, 1);
    const right = populated({ ...options, ids: 'number' }, 2);
    expect(names(left.tree.join(right.tree))).toEqual(expected(left.scan, right.scan));
    expect(names(left.tree.join(left.tree))).toEqual(expected(left.scan, left.scan));
  });

  it('searches the other tree only as far as it is iterated', () => {
    const [left, right] = [tiny().tree, tiny().tree];
    fill(left, lattice(30));
    fill(right, lattice(30));
    expect(accesses(right, () => left.join(right).next()).reads).toBeLessThan(10);
    expect([...left.join(new ZRTree()), ...new ZRTree().join(left)]).toEqual([]);
  });

  it.each([0, 1])('does not go on after a write to tree %i', (written) => {
    const trees = [new ZRTree(), new ZRTree()];
    for (const tree of trees)
      fill(
        tree,
        times(3, () => square(0, 0, 1)),
      );
    const pairs = trees[0].join(trees[1]);
    pairs.next();
    trees[written].set(9, square(5, 5));
    expect(() => pairs.next()).toThrow(invalidState);
  });

  it('refuses anything but a tree of the same geometry', () => {
    for (const other of [new Map(), undefined, new ZRTree({ dimensions: 3 }), new ZRTree({ space: 'geographic' })]) {
      expect(() => new ZRTree().join(other)).toThrow(invalidArgument);
    }
  });

  it('skips the pairs that its own transaction has undone meanwhile', async () => {
    const store = createStore();
    const [left, right] = [new ZRTree({ store, name: 'left' }), new ZRTree({ store, name: 'right' })];
    for (const tree of [left, right])
      fill(
        tree,
        times(3, () => square(0, 0, 1)),
      );
    const seen = await store.transaction(async (tx) => {
      const pairs = [];
      for await (const pair of left.in(tx).join(right.in(tx))) {
        pairs.push(pair);
        if (pairs.length > 1) continue;
        await right.in(tx).delete((pair[1] + 1) % 3);
        await right.in(tx).set((pair[1] + 2) % 3, square(7, 7));
      }
      return pairs;
    });
    expect(names(seen)).toEqual(names([0, 1, 2].map((id) => [id, seen[0][1]])));
  });

  it('reads a tree of another store from inside a transaction', async () => {
    const { store, tree } = tiny();
    const other = new ZRTree().set(7, square(0, 0, 2));
    const pairs = await store.transaction(async (tx) => {
      await tree.in(tx).set(1, square(1, 1));
      return (await tree.in(tx).join(other).next()).value;
    });
    expect(pairs).toEqual([1, 7]);
  });
});
