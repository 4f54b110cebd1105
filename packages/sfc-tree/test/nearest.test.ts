import { assertNearest, assertSameContents, Dice, isLongRun, Scan } from '@quoin/conformance';
import { createStore } from '@quoin/core';
import { SFCTree } from '@quoin/sfc-tree';
import { collectionOf, descentsOf } from '@quoin/sfc-tree/experiments';
import { describe, expect, it } from 'vitest';
import { CURVE_NAMES } from '../dist/curves/names.js';
import { writePoint } from '../dist/page/signature.js';
import { bounds, PLANE, pageReads, smallTree } from './trees.js';

const SWITCHES = [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => ({
  composition: (bits & 1) !== 0,
  bitmap: (bits & 2) !== 0,
  several: (bits & 4) !== 0,
}));

/** The page reads and descents of 50 searches among points that `place` puts. */
function cost(options, place, k) {
  const { index, dice, set } = smallTree({ order: 6, ...options });
  for (let id = 0; id < 3000; id++) set(id, place(dice));
  const before = descentsOf(index);
  const reads = pageReads(index, () => {
    for (let i = 0; i < 50; i++) index.nearest([100 * dice.next(), 100 * dice.next()], { k });
  });
  return { reads, descents: descentsOf(index) - before };
}

const anywhere = (dice) => [100 * dice.next(), 100 * dice.next()];
const inClusters = (dice) => [0, 1].map(() => dice.pick([10, 80]) + 8 * dice.next());

describe('the nearest-neighbour search', () => {
  it.each(SWITCHES)('agrees with a scan under writes with %o', ({ composition, bitmap, several }) => {
    for (let seed = 0; seed < (isLongRun() ? 100 : 10); seed++) {
      const layout = { ...PLANE, geographic: seed % 2 === 1 };
      const dice = new Dice(seed, layout);
      const scan = new Scan(layout);
      const curve = CURVE_NAMES[seed % 5];
      const index = new SFCTree({
        store: createStore({ pageSize: 512 }),
        space: layout.geographic ? 'geographic' : 'planar',
        bounds: layout.geographic
          ? dice.pick([undefined, [170, -20, -170, 60]])
          : dice.pick([bounds, [40, 40, 60, 40]]),
        order: dice.pick([1, 4, 7, 13, 26]),
        curve,
        composition,
        bitmap,
        extraCurves: several ? CURVE_NAMES.filter((name) => name !== curve).slice(dice.below(4)) : [],
      });
      for (let id = 0; id < 300; id++) scan.set(id, dice.point());
      index.load([...scan.keys()], [...scan.values()].flat());
      for (let step = 0; step < 600; step++) {
        const id = dice.below(500);
        if (dice.next() < 0.3) expect(index.delete(id)).toBe(scan.delete(id));
        else index.set(id, scan.set(id, dice.point()).get(id) as number[]);
        if (step % 40 !== 0) continue;
        const [point, k] = [dice.point(), dice.pick([1, 3, 20, 100, Infinity])];
        assertNearest(scan, scan.byDistance(point), k, index.nearest(point, { k }));
      }
      assertSameContents(index, scan);
    }
  });

  it('reads fewer pages with query composition', () => {
    expect(cost({}, anywhere, 100).reads).toBeLessThan(0.7 * cost({ composition: false }, anywhere, 100).reads);
  });

  it('descends less often with the bitmap when most cells are empty', () => {
    const [plain, mapped] = [false, true].map((bitmap) => cost({ composition: false, bitmap }, inClusters, 20));
    expect(mapped.descents).toBeLessThan(0.6 * plain.descents);
    expect(mapped.reads).toBeLessThan(plain.reads);
  });

  it('descends less often with a second curve', () => {
    const [one, two] = [[], ['hilbert']].map((extraCurves) =>
      cost({ curve: 'z', composition: false, extraCurves }, anywhere, 100),
    );
    expect(two.descents).toBeLessThan(0.8 * one.descents);
  });

  it('reads a small part of a dense cluster from far away', () => {
    const { index, scan, dice, set } = smallTree();
    for (let id = 0; id < 20_000; id++) set(id, [70 + dice.next(), 70 + dice.next()]);
    for (const point of [
      [5, 5],
      [99, 30],
      [-500, 900],
    ]) {
      expect(pageReads(index, () => index.nearest(point))).toBeLessThan(index.stats().pages / 4);
      assertNearest(scan, scan.byDistance(point), 5, index.nearest(point, { k: 5 }));
    }
  });

  it('has its bitmap and its further trees checked', () => {
    const { index, set } = smallTree({ order: 3, bitmap: true, extraCurves: ['scan'] });
    set(2, [3, 3]);
    set(1, [1, 1]);
    const [, { tree, bitmap }] = collectionOf(index).contents.orderings;
    bitmap?.mark(9);
    expect(() => index.check()).toThrow(/marks the empty cell block 9/);
    bitmap?.clearIfEmpty(9);
    index.check();
    writePoint(tree, tree.segment.write(tree.root), 1, Float64Array.of(2, 1));
    expect(() => index.check()).toThrow(/stale copy of key 1/);
  });
});
