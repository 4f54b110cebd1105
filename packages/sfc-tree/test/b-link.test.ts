import { assertSameAnswers, assertSameContents, isLongRun } from '@quoin/conformance';
import { Hits, NO_PLACES, Segment } from '@quoin/core/kit';
import { SFCTree } from '@quoin/sfc-tree';
import { collectionOf, descentsOf, keyAt, scanRange } from '@quoin/sfc-tree/experiments';
import { sfcKind } from '@quoin/sfc-tree/internal';
import { describe, expect, it } from 'vitest';
import { CURVE_NAMES } from '../dist/curves/names.js';
import { pointAt } from '../dist/page/layout.js';
import { bounds, EVERYWHERE, pageReads, smallTree } from './trees.js';

/** The stored layout of a page header, in words and in doubles. */
const Word = { Count: 4, Right: 5, Hole: 7, Signatures: 82 };
const Fence = { LowKey: 0, Box: 7 };

/** Keeps an index's deferred actions from running, until `resume`. */
function holdBack(index) {
  const { segment } = collectionOf(index);
  const held: (() => void)[] = [];
  segment.defer = (action) => void held.push(action);
  return { held, resume: () => Reflect.deleteProperty(segment, 'defer') };
}

/** Pages that no index term names. */
function unposted(index) {
  const { tree } = collectionOf(index).contents;
  let count = -1;
  tree.forEachPage((_, at, level) => {
    count += 1 - (level > 0 ? tree.segment.i32[at + Word.Count] : 0);
  });
  return count;
}

const leaves = (index) => [...index.regions()].filter(({ level }) => level === 0);

describe('the B-link tree', () => {
  it('splits and posts in two actions after the insert that fills a leaf', () => {
    const { index, set } = smallTree();
    const { held } = holdBack(index);
    const state = () => [leaves(index).length, unposted(index), index.stats().height];
    for (let id = 0; id < 15; id++) set(id);
    const states = [state()];
    for (const action of held) {
      action();
      index.check();
      states.push(state());
    }
    expect(states).toEqual([
      [1, 0, 1],
      [2, 1, 1],
      [2, 0, 2],
    ]);
  });

  it('finds points whose splits have not been posted, and posts them once a descent follows a right link', () => {
    const { index, scan, dice, set } = smallTree();
    const { resume } = holdBack(index);
    for (let id = 0; id < 1000; id++) set(id);
    expect(unposted(index)).toBeGreaterThan(60);
    assertSameContents(index, scan);
    for (let round = 0; round < 20; round++) assertSameAnswers(index, scan, dice);

    resume();
    expect(index.count([100, 0, 100, 0])).toBe(0);
    expect(index.stats().height).toBe(3);
    for (const point of scan.values()) index.count([...point, ...point]);
    expect(unposted(index)).toBe(0);
    assertSameContents(index, scan);
  });

  it('keeps an unposted split through a buffer, and completes it afterwards', () => {
    const { index, scan, set } = smallTree();
    holdBack(index);
    for (let id = 0; id < 100; id++) set(id);
    const copy = SFCTree.from(index.toBuffer());
    expect(unposted(copy)).toBeGreaterThan(4);
    for (const point of scan.values()) copy.count(point);
    expect(unposted(copy)).toBe(0);
    assertSameContents(copy, scan);
  });

  it.each(CURVE_NAMES)('stays right on the %s curve when actions run late, twice or never', (curve) => {
    for (let seed = 0; seed < (isLongRun() ? 40 : 2); seed++) {
      const { index, scan, dice, set, remove } = smallTree({ curve, order: seed % 2 ? 3 : 12 }, seed);
      const { held } = holdBack(index);
      for (let step = 1; step <= 9000; step++) {
        const shrinking = step % 4500 > 2000;
        if (dice.next() < (shrinking ? 0.95 : 0.1)) remove(shrinking ? step % 1200 : dice.below(1200));
        else set(dice.below(1200), dice.next() < 0.3 ? dice.point() : undefined);
        while (held.length > 0 && dice.next() < 0.45) {
          const [action] = held.splice(dice.below(held.length), 1);
          for (let runs = dice.pick([0, 1, 1, 1, 2]); runs > 0; runs--) action();
        }
        if (step % 500 === 0) {
          assertSameContents(index, scan);
          assertSameAnswers(index, scan, dice);
        }
        if (step === 6000) {
          index.clear();
          scan.clear();
        }
      }
    }
  });

  it.each([1, 7, 2999])('merges back to one leaf when ids are deleted in strides of %i', (stride) => {
    const { index, scan, set, remove } = smallTree();
    for (let id = 0; id < 3000; id++) set(id, stride === 7 ? undefined : [id / 30, 50]);
    expect(index.stats().height).toBeGreaterThanOrEqual(3);
    for (let i = 0; i < 3000; i++) {
      remove((i * stride) % 3000);
      if (i !== 2700) continue;
      expect(index.stats().fill).toBeGreaterThan(0.25);
      assertSameContents(index, scan);
    }
    expect([...index.regions()]).toEqual([{ page: expect.any(Number), level: 0, box: bounds }]);
    index.check();
  });

  it('moves a point within a crowded cell with no descent and one page write', () => {
    const { index, scan, dice, set } = smallTree({ order: 2 });
    const inCell = () => [25 + 24 * dice.next(), 50 + 24 * dice.next()];
    for (let id = 0; id < 2000; id++) set(id, inCell());
    const before = { regions: [...index.regions()], descents: descentsOf(index), writes: index.stats().pageWrites };
    expect(before.regions.length).toBeGreaterThan(100);
    for (let id = 0; id < 2000; id++) set(id, inCell());
    const writes = index.stats().pageWrites - 2000;
    expect({ regions: [...index.regions()], descents: descentsOf(index), writes }).toEqual(before);
    expect(pageReads(index, () => set(7, [1, 1]))).toBeLessThan(10);
    assertSameContents(index, scan);
  });

  it.each(CURVE_NAMES)('tiles the bounds with the leaves of the %s curve', (curve) => {
    const { index, scan, set } = smallTree({ curve });
    for (let id = 0; id < 500; id++) set(id);
    const parts = leaves(index).flatMap(({ box, parts }) => parts ?? [box]);
    expect(parts.reduce((sum, [a, b, c, d]) => sum + (c - a) * (d - b), 0)).toBeCloseTo(10_000);
    for (const [x, y] of scan.values()) {
      expect(parts.filter(([a, b, c, d]) => a <= x && x < c && b <= y && y < d)).toHaveLength(1);
    }
  });

  it('scans a range of keys in order with one descent', () => {
    const { index, scan, set } = smallTree({ order: 3 });
    for (let id = 0; id < 2000; id++) set(id);
    const descents = descentsOf(index);
    const found = scanRange(index, 32, 35);
    expect(descentsOf(index)).toBe(descents + 1);
    expect(found.map(({ id }) => id).sort((a, b) => +a - +b)).toEqual(scan.search([50, 50, 75, 75]));
    expect(found.every(({ key, x, y }, i) => key === keyAt(index, [x, y]) && !(key < found[i - 1]?.key))).toBe(true);
    expect([scanRange(index, -5, Infinity).length, scanRange(index, 64, 70).length]).toEqual([2000, 0]);
  });

  it('serves as an insert-only component that has no directory', () => {
    const { index, dice } = smallTree();
    const { segment, engine } = collectionOf(index);
    const nested = new Segment(segment.allocator, segment.allocate());
    const places = NO_PLACES;
    const component = sfcKind.open(
      { segment: nested, places, heap: undefined as never },
      sfcKind.settings({ bounds }, 512),
    );
    component.create();
    for (let i = 0; i < 1000; i++) {
      component.put(2 ** 53 - 1 - i, Float64Array.from(dice.point()));
      engine.settle();
    }
    const hits = new Hits();
    component.search(Float64Array.from(EVERYWHERE), hits);
    expect([hits.count, new Set(hits.keys.subarray(0, hits.count)).size]).toEqual([1000, 1000]);
  });

  it.each([
    ['does not belong', ({ f64 }, at) => f64.fill(99, pointAt(at, 0), pointAt(at, 1))],
    ['miscounts', ({ i32 }, at) => i32[at + Word.Count]--],
    ['list of holes', ({ i32 }, at) => i32.fill(~0, at + Word.Hole, at + Word.Hole + 1)],
    ['right link', ({ i32 }, at) => i32.fill(0, at + Word.Right, at + Word.Right + 1)],
    ['wrong box', ({ f64 }, at) => f64[(at >> 1) + Fence.Box + 2]--],
    ['wrong signature', ({ i32 }, at) => i32[at + Word.Signatures]++],
    ['neighbour ends', ({ f64 }, at) => f64[(at >> 1) + Fence.LowKey]++],
  ])('is found corrupt with the words "%s"', (words, damage) => {
    const { index, dice } = smallTree();
    const ids = Array.from({ length: 200 }, (_, id) => id);
    index.load(
      ids,
      ids.flatMap(() => [100 * dice.next(), 100 * dice.next()]),
    );
    const { segment } = collectionOf(index);
    const [{ page }] = leaves(index);
    damage(segment, segment.write(page));
    expect(() => index.check()).toThrow(new RegExp(`^Page ${page} .*${words}`));
  });
});
