import {
  assertSameAnswers,
  assertSameContents,
  type Dice,
  isLongRun,
  Scan,
  STORE_KINDS,
  sorted,
} from '@quoin/conformance';
import { createStore } from '@quoin/core';
import { catalogueOf, Heap } from '@quoin/core/composite';
import { Hits, NO_PLACES, nextDown, nextUp, Segment } from '@quoin/core/kit';
import { ZRTree } from '@quoin/zr-tree';
import { zrKind } from '@quoin/zr-tree/internal';
import { describe, expect, it } from 'vitest';
import { ALL, accesses, dice, fill, lattice, leavesOf, overlap, PLANE, square, times, tiny } from './fixtures.js';

/** Bars laid around a growing square, so that no straight line separates more than the last few from the rest. */
function pinwheel(bars: number, each: number) {
  return times(bars * each, (i) => {
    const bar = Math.floor(i / each);
    const reach = 1.5 ** bar;
    const along = reach * ((2 * (i % each)) / (each - 1) - 1);
    const [x, y] = [
      [reach, along],
      [along, reach],
      [-reach, along],
      [along, -reach],
    ][bar % 4];
    return square(x, y);
  });
}

const SHAPES: Record<string, (random: Dice, i: number) => number[]> = {
  'boxes many deep': (random) => square(80 * random.next(), 80 * random.next(), 20 * random.next()),
  'boxes of every size': (random) => square(100 * random.next(), 100 * random.next(), 100 * random.next() ** 12),
  'crossing strips': (random, i) => {
    const at = 100 * random.next();
    return i % 2 ? [0, at, 100, at + 0.01] : [at, 0, at + 0.01, 100];
  },
  'piles among points': (random, i) =>
    i % 3 ? square(30 * (i % 2), 30, 2) : square(60 * random.next(), 60 * random.next()),
  'nested boxes among points': (random, i) =>
    i % 4 ? square(0, 0, i / 20) : square(99 * random.next(), 99 * random.next()),
  'a spiral': (_, i) => square(50 + (i / 40) * Math.cos(i / 3), 50 + (i / 40) * Math.sin(i / 3), 0.1),
  'a diagonal of touching boxes': (_, i) => square(i / 16, i / 16, 1 / 16),
  'neighbouring doubles': (random) => square(1 + random.below(40) * 2 ** -52, random.below(40) * 5e-324, 0),
};

describe.each(Object.entries(SHAPES))('with %s', (_, shape) => {
  const rounds = isLongRun() ? 40 : 3;
  it.each(times(rounds, (seed) => seed))('stays sound as it grows, churns and empties (%i)', async (seed) => {
    const random = dice(seed);
    const store = await STORE_KINDS[[0, 3, 4, 2][seed % 4]].open(512, random);
    const tree = new ZRTree({ store, name: 'tree' });
    const count = isLongRun() ? 2000 : seed === 0 ? 1200 : 500;
    const scan = fill(
      tree,
      times(count, (i) => shape(random, i)),
      seed % 3 === 1 ? 'load' : 'set',
    );
    const verify = () => {
      assertSameContents(tree, scan);
      assertSameAnswers(tree, scan, random);
      expect(tree.stats().fragments).toBeLessThanOrEqual(8 * scan.size);
    };
    verify();
    for (let i = 0; i < count; i++) {
      const [id, box] = [random.below(count), shape(random, random.below(count))];
      scan.set(id, box);
      tree.set(id, box);
    }
    verify();
    for (let i = 0; i < count; i++) {
      const id = seed % 2 ? (i * 1009) % count : count - 1 - i;
      expect(tree.delete(id)).toBe(scan.delete(id));
      if (i % 400 === 0) verify();
    }
    verify();
    expect([...tree.regions()]).toEqual([]);
    await store.close();
  });
});

describe('the pitfalls of R+-trees', () => {
  it('merges sparse pages, although disjoint pages have no guaranteed fill', () => {
    const { tree } = tiny();
    const random = dice();
    const scan = fill(
      tree,
      times(6000, () => square(100 * random.next(), 100 * random.next(), 0.1)),
    );
    const full = tree.stats();
    for (const id of scan.keys()) if (id % 100 !== 0 && tree.delete(id)) scan.delete(id);
    assertSameContents(tree, scan);
    expect(tree.stats().fill).toBeGreaterThan(0.2);
    expect(tree.stats().height).toBeLessThan(full.height);
    expect([...tree.regions()].length).toBeLessThan(40);
  });

  it('splits by force when no clean cut is even, so that no index page is left with one leaf', () => {
    const tree = new ZRTree({ store: createStore({ pageSize: 1024 }), name: 'tree' });
    const scan = fill(tree, pinwheel(120, 30));
    assertSameContents(tree, scan);
    const regions = [...tree.regions()];
    const leaves = leavesOf(tree);
    const children = regions
      .filter(({ level }) => level === 1)
      .map(({ box }) => leaves.filter((leaf) => overlap(leaf, box)).length);
    expect(children.filter((count) => count === 1)).toEqual([]);
  });

  it('reports a clipped box once, and deletes every fragment', () => {
    const { tree } = tiny();
    fill(tree, lattice(20), 'load');
    const before = tree.stats().fragments;
    tree.set(1000, square(8.2, 8.2, 3));
    expect(tree.stats().fragments).toBeGreaterThan(before + 2);
    for (const window of [ALL, square(8, 8, 4), square(9, 9, 9), square(0, 0, 10), square(11.2, 11.2)]) {
      expect(tree.search(window).filter((id) => id === 1000)).toEqual([1000]);
    }
    tree.delete(1000);
    expect(tree.stats().fragments).toBe(before);
    tree.check();
  });

  it('keeps segments that share an end whole, in the overlapping layer', () => {
    const { tree } = tiny();
    const ends = times(3000, (i) => [50 + 40 * Math.cos(i), 50 + 40 * Math.sin(i)]);
    const scan = fill(
      tree,
      ends.map(([x, y]) => [Math.min(x, 50), Math.min(y, 50), Math.max(x, 50), Math.max(y, 50)]),
    );
    assertSameContents(tree, scan);
    expect(tree.stats()).toMatchObject({ fragments: 3000 });
    expect(accesses(tree, () => tree.search(square(89.9, 50))).reads).toBeLessThan(60);
    expect(tree.count(square(50, 50))).toBe(3000);
  });

  it('joins trees whose cuts do not line up in a few page reads for each box', () => {
    const random = dice();
    const boxes = () => times(2000, () => square(100 * random.next(), 100 * random.next(), random.next()));
    const [left, right] = [tiny().tree, tiny().tree];
    const [lefts, rights] = [fill(left, boxes(), 'load'), fill(right, boxes())];
    const expected = [...lefts].flatMap(([id, box]) => rights.search(box).map((other) => `${id} ${other}`));
    let found: string[] = [];
    const { reads } = accesses(right, () => (found = Array.from(left.join(right), (pair) => pair.join(' '))));
    expect(found.sort()).toEqual(expected.sort());
    expect(reads).toBeLessThan(7 * 2000);
  });
});

describe.each(['set', 'load'] as const)('a tree built by %s', (how) => {
  const built = (count: number, side: number, tree = new ZRTree()) => {
    const random = dice();
    fill(
      tree,
      times(count, () => {
        const [x, y] = [100 * random.next(), 100 * random.next()];
        return [x, y, x + side * random.next(), y + side * random.next()];
      }),
      how,
    );
    return tree;
  };

  it('has leaves that share no point, and one path for a point query', () => {
    const tree = built(20_000, 0.5);
    const leaves = leavesOf(tree);
    expect(leaves.filter((a) => leaves.some((b) => a !== b && overlap(a, b)))).toEqual([]);
    const { height, layers } = tree.stats();
    expect(layers).toBe(1);
    const corners = leaves.map(([x, y]) => square(x, y));
    expect(accesses(tree, () => corners.map((point) => tree.search(point))).reads).toBe(height * corners.length);
  });

  it('keeps boxes 25 deep in at most two fragments each', () => {
    expect(built(40_000, 5).stats().fragments).toBeLessThanOrEqual(80_000);
  });

  it('moves a box that covers everything to the overlapping layer', () => {
    const { tree } = tiny();
    fill(tree, [square(-1, -1, 50), ...lattice(30)], how);
    expect(tree.stats()).toMatchObject({ layers: 2, fragments: 901 });
  });

  it('keeps queries short beside a pile, and among crossing strips', () => {
    const random = dice();
    const pile = tiny().tree;
    fill(
      pile,
      times(5200, (i) => (i < 5000 ? square(50, 50) : square(100 * random.next(), 100 * random.next()))),
      how,
    );
    const strips = tiny().tree;
    fill(
      strips,
      times(5000, (i) => SHAPES['crossing strips'](random, i)),
      how,
    );
    for (const tree of [pile, strips]) {
      const { reads } = accesses(tree, () =>
        times(100, () => tree.search(square(100 * random.next(), 100 * random.next()))),
      );
      expect(reads / 100).toBeLessThan(60);
    }
  });
});

describe('a pile of large boxes', () => {
  const readsOfPointQuery = (tree: ZRTree) => accesses(tree, () => tree.search(square(20, 20))).reads;

  it.each([
    ['equal', () => square(-1, -1, 50)],
    ['nested', (i: number) => square(-1 - i, -1 - i, 50 + 2 * i)],
  ])('costs nothing once its %s boxes have shrunk apart', (_, make) => {
    const { tree } = tiny();
    fill(tree, times(1600, make), 'load');
    fill(tree, lattice(40));
    tree.check();
    expect(readsOfPointQuery(tree)).toBeLessThan(25);
  });

  it('slows no insert of small ones', () => {
    const { tree } = tiny();
    fill(
      tree,
      times(2000, () => square(-1, -1, 50)),
    );
    const { reads } = accesses(tree, () => lattice(35).map((box, i) => tree.set(2000 + i, box)));
    tree.check();
    expect(tree.stats().layers).toBe(2);
    expect(reads / tree.size).toBeLessThan(20);
  });

  it('costs nothing once it is deleted', () => {
    const { tree } = tiny();
    fill(tree, [...times(2000, () => square(-1, -1, 50)), ...lattice(25)]);
    for (let id = 0; id < 2000; id++) tree.delete(id);
    tree.check();
    expect(readsOfPointQuery(tree)).toBeLessThan(25);
  });
});

describe('a write', () => {
  it('moves a box within its leaf by writing that page alone', () => {
    const tree = new ZRTree();
    fill(tree, lattice(40), 'load');
    const [x, y] = leavesOf(tree)[3];
    tree.set(5000, square(x + 1, y + 1, 0.1));
    expect(accesses(tree, () => tree.set(5000, square(x + 2, y + 2, 0.1))).writes).toBe(1);
  });

  it('seldom takes the restructuring token, clipped or not', () => {
    const store = createStore({ shared: true, maxBytes: 2 ** 26 });
    const tree = new ZRTree({ store });
    const random = dice();
    const box = () => square(100 * random.next(), 100 * random.next(), 0.4);
    fill(tree, times(20_000, box), 'load');
    const latches = catalogueOf(store).engine.latches;
    const leave = latches.leave.bind(latches);
    let taken = 0;
    latches.leave = () => {
      taken += Number(latches.restructuring);
      leave();
    };
    for (let id = 0; id < 2000; id++) tree.set(id, box());
    expect(taken).toBeGreaterThan(0);
    expect(taken).toBeLessThan(100);
    return store.close();
  });

  it('needs no id directory as long as it only inserts', () => {
    const { allocator } = catalogueOf(createStore({ pageSize: 512 })).engine;
    const segment = new Segment(allocator, allocator.allocate(0));
    const structure = zrKind.open(
      { segment, places: NO_PLACES, heap: new Heap(segment) },
      { dimensions: 2, space: 'planar' },
    );
    const [random, scan, hits] = [dice(), new Scan(PLANE), new Hits()];
    for (let i = 0; i < 3000; i++) {
      const [key, box] = [2 ** 53 - 1 - i * 2 ** 31, SHAPES['boxes of every size'](random, i)];
      scan.set(key, box);
      structure.put(key, Float64Array.from(box));
    }
    expect(structure.check(() => {})).toBe(3000);
    structure.search(Float64Array.of(20, 20, 60, 60), hits);
    expect(sorted(hits.keys.subarray(0, hits.count))).toEqual(scan.search([20, 20, 60, 60]));
  });
});

describe('load', () => {
  const strips = times(600, (i) => (i % 2 ? [0, i / 7, 100, i / 7] : [i / 7, 0, i / 7, 100]));
  const random = dice();
  const scattered = times(20_000, () => square(100 * random.next(), 80 * random.next(), 0.1));
  it.each([
    ['boxes that move on to the overlapping layer', 'planar', strips],
    ['many boxes in no order', 'planar', scattered],
    ['boxes across the antimeridian', 'geographic', [[170, 0, -170, 1], square(0, 0, 1)]],
  ] as const)("neither changes nor keeps the caller's array of %s", (_, space, boxes) => {
    const given = Float64Array.from(boxes.flat());
    const tree = new ZRTree({ space }).load([...boxes.keys()], given);
    expect(boxes.flat().findIndex((side, i) => side !== given[i])).toBe(-1);
    given.fill(0);
    expect(boxes.findIndex((box, id) => tree.get(id)?.some((side, i) => side !== box[i]) ?? true)).toBe(-1);
    tree.check();
  });
});

it('refuses dimensions that it does not have, or that a page cannot hold', () => {
  expect(() => new ZRTree({ dimensions: 9 })).toThrow(/from 1 to 8/);
  expect(() => new ZRTree({ dimensions: 3, space: 'geographic' })).toThrow(/2 dimensions/);
  const six = tiny({ dimensions: 6 }).tree;
  for (let i = 0; i < 60; i++)
    six.set(
      2 ** 40 + i,
      times(12, (side) => (side < 6 ? -i : i) * (i % 2)),
    );
  six.check();
  expect(() => tiny({ dimensions: 8 })).toThrow(/more than 512 bytes/);
});

it('steps to the neighbouring double on either side of any cut', () => {
  const bitsOf = (value: number) => new BigInt64Array(Float64Array.of(value).buffer)[0];
  const random = dice();
  for (let exponent = -1073; exponent < 500; exponent++) {
    for (const value of [1, 1 + random.next(), 2 - 2 ** -52].map((fraction) => fraction * 2 ** exponent)) {
      expect([bitsOf(value) - bitsOf(nextDown(value)), bitsOf(nextUp(value)) - bitsOf(value)]).toEqual([1n, 1n]);
    }
  }
  expect([nextDown(0), nextUp(0)]).toEqual([-5e-324, 5e-324]);
});
