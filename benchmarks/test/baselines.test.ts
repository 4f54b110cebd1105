import { assertSameAnswers, assertSameContents, Dice, isLongRun, Scan } from '@quoin/conformance';
import { createStore } from '@quoin/core';
import { describe, expect, it } from 'vitest';
import { CurveFile } from '../dist/baselines/curve-file.js';
import { compositionThreshold, crawl, searchRings } from '../dist/baselines/curve-nearest.js';
import { extendGreedily, minExtend } from '../dist/baselines/extension.js';
import { KDBTree } from '../dist/baselines/kdb-tree.js';
import { LazyRTree } from '../dist/baselines/lazy-r-tree.js';
import { PublishedZRTree } from '../dist/baselines/published-zr-tree.js';
import { RPlusTree } from '../dist/baselines/r-plus-tree.js';
import { RTree } from '../dist/baselines/r-tree.js';

const SUBJECTS = [
  [RTree, true, { capacity: 5 }],
  [RTree, false, { points: true }],
  [LazyRTree, true, { capacity: 5, insertBuffer: 3, deleteBuffer: 10 }],
  [LazyRTree, false, { points: true, insertBuffer: 20, deleteBuffer: 40 }],
  [RPlusTree, true, { capacity: 8 }],
  [PublishedZRTree, true, { capacity: 8 }],
  [PublishedZRTree, true, { capacity: 8, reinsert: false }],
  [PublishedZRTree, true, { clipping: 'always' }],
  [KDBTree, false, { capacity: 5, policy: 'median' }],
  [KDBTree, false, { capacity: 5, policy: 'fewestCuts' }],
];

const layoutOf = (boxes) => ({ dimensions: 2, boxes, geographic: false, strings: false });
const open = (Tree, options) => new Tree({ ...options, store: createStore({ pageSize: 512 }) });
const fill = (index, boxes) => boxes.reduce((filled, box, id) => filled.set(id, box), index);

describe.each(SUBJECTS.map(([Tree, boxes, options]) => ({ name: Tree.name, Tree, boxes, options })))(
  '$name $options',
  ({ Tree, boxes, options }) => {
    it('answers as a scan does while it grows, changes and empties', { timeout: 600_000 }, () => {
      for (let seed = 0; seed < (isLongRun() ? 20 : 1); seed++) {
        const [dice, scan, index] = [new Dice(seed, layoutOf(boxes)), new Scan(layoutOf(boxes)), open(Tree, options)];
        for (let step = 1; step <= 600; step++) {
          const id = dice.id(options.clipping ? 100 : 300);
          if (dice.next() < 0.2) expect(index.delete(id)).toBe(scan.delete(id));
          else index.set(id, scan.set(id, dice.geometry()).get(id));
          if (step % 20 === 0) assertSameAnswers(index, scan, dice);
          if (step % 100 === 0) assertSameContents(index, scan);
        }
        expect(index.stats().height).toBeGreaterThan(1);
        for (const id of [...scan.keys()]) {
          expect(index.delete(id)).toBe(scan.delete(id));
          if (scan.size % 50 === 0) assertSameContents(index, scan);
        }
        assertSameAnswers(index, scan, dice);
      }
    });
  },
);

describe('at a pinwheel of four leaves', () => {
  const ARMS = [
    [0, 0, 20, 10],
    [20, 0, 30, 20],
    [10, 20, 30, 30],
    [0, 10, 10, 30],
  ];
  it('no child can be extended over the middle', () => {
    const children = ARMS.map((box, ref) => ({ box, ref, stamp: 0 }));
    expect(minExtend(children, [14, 14, 16, 16])).toBeUndefined();
    expect(extendGreedily(children, [14, 14, 16, 16])).toBeUndefined();
    expect(minExtend(children.slice(1), [14, 14, 16, 16]).rest).toEqual([]);
  });
});

describe('nested boxes that no plane parts', () => {
  const nested = [1, 2, 3, 4, 5].map((side) => [0, 0, side, side]);

  it('are clipped into 1, 3, 5, 7 and 9 fragments, as in Figure 10b', () => {
    expect(fill(new PublishedZRTree({ clipping: 'always' }), nested).stats().fragments).toBe(1 + 3 + 5 + 7 + 9);
  });

  it('are clipped by the published ZR+-tree only when a leaf must split', () => {
    const index = fill(open(PublishedZRTree, { capacity: 4 }), nested.slice(0, 4));
    expect(index.stats()).toMatchObject({ fragments: 4, height: 1 });
    expect(index.set(4, nested[4]).stats().leaves).toBeGreaterThan(1);
    expect(index.search([0, 0, 0, 0]).sort()).toEqual([0, 1, 2, 3, 4]);
  });

  it('stay in one overfull leaf of the R+-tree', () => {
    expect(fill(open(RPlusTree, { capacity: 4 }), nested).stats()).toMatchObject({ fragments: 5, height: 1 });
  });
});

describe('page accesses', () => {
  const dice = new Dice(1, layoutOf(false));
  const points = Array.from({ length: 2000 }, () => [dice.next() * 100, dice.next() * 100]);
  const cost = (index, work) => {
    const total = ({ pageReads, pageWrites }) => pageReads + pageWrites;
    const before = total(index.stats());
    work();
    return total(index.stats()) - before;
  };

  it.each([RPlusTree, PublishedZRTree].map((Tree) => [Tree.name, Tree]))(
    'of a point query in %s follow one path',
    (_, Tree) => {
      const index = fill(
        open(Tree),
        points.slice(0, 500).map(([x, y]) => [x, y, x + 2, y + 2]),
      );
      const { height } = index.stats();
      for (const [x, y] of points.slice(0, 20)) {
        expect(cost(index, () => index.search([x + 1, y + 1, x + 1, y + 1]))).toBe(height);
      }
    },
  );

  it('of a move are fewer in the lazy R-tree than in the plain one', () => {
    const [lazy, plain] = [new LazyRTree({ points: true }), new RTree({ points: true })].map((index) => {
      fill(index, points);
      return cost(index, () =>
        fill(
          index,
          points.slice(0, 500).map(([x, y]) => [x + 1, y]),
        ),
      );
    });
    expect(lazy).toBeLessThan(plain);
  });

  it('include splits that cascade down a K-D-B-tree, fewer under fewestCuts than under median', () => {
    const [median, fewest] = ['median', 'fewestCuts'].map((policy) => fill(open(KDBTree, { policy }), points).stats());
    expect(median.forcedSplits).toBeGreaterThan(fewest.forcedSplits);
  });
});

describe.each(['cells', 'points'])('on a curve tree that lists %s', (entries) => {
  it('crawling and every kind of ring search find the neighbours that a scan does', () => {
    const [dice, scan, store] = [
      new Dice(2, layoutOf(false)),
      new Scan(layoutOf(false)),
      createStore({ pageSize: 512 }),
    ];
    const inGrid = () => dice.point().map((value) => Math.min(Math.max(value, 0), 99) * 0.32);
    for (let id = 0; id < 400; id++) scan.set(id, inGrid());
    const points = [...scan].map(([id, [x, y]]) => ({ id, x, y }));
    const files = ['hilbert', 'scan'].map((curve) => new CurveFile(points, { store, curve, order: 5, entries }));
    const bridged = compositionThreshold(files[0]);
    for (let round = 0; round < 40; round++) {
      const [query, k] = [inGrid(), dice.pick([1, 5, 60, 500])];
      const expected = scan.byDistance(query).slice(0, k);
      expect(crawl(dice.pick(files), query, k)).toEqual(expected);
      expect(searchRings([dice.pick(files)], query, k)).toEqual(expected);
      expect(searchRings(files, query, k, { bridged: dice.pick([0, bridged]), bitmap: round % 2 === 0 })).toEqual(
        expected,
      );
    }
  });
});
