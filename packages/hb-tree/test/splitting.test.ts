import { assertSameAnswers, assertSameContents } from '@quoin/conformance';
import { createStore } from '@quoin/core';
import { HBTree } from '@quoin/hb-tree';
import { describe, expect, it } from 'vitest';
import { isGoodSplit } from '../dist/restructure/split-index-page.js';
import { POLICIES } from './matrix.js';
import { everything, smallTree } from './trees.js';

/** Points on the four half-axes, where no line divides better than three to one. */
const cross = (id: number) =>
  [
    [id + 1, 0],
    [0, id + 1],
    [-id - 1, 0],
    [0, -id - 1],
  ][id % 4];

describe('a data page', () => {
  it('is split at a corner when no hyperplane is even enough, and becomes a holey brick', () => {
    const { tree, add } = smallTree();
    while (tree.stats().dataSplits === 0) add(1, cross);
    expect(tree.stats()).toMatchObject({ cornerSplits: 1, badDataSplits: 0, postedNodes: 2 });
    const [holey, corner] = [...tree.regions()].filter(({ level }) => level === 0);
    expect(corner).toEqual({ page: corner.page, level: 0, box: [0, 0, Infinity, Infinity] });
    expect(holey.box).toEqual(everything(2));
    expect(holey.parts).toHaveLength(2);
    expect(holey.parts).toContainEqual([-Infinity, -Infinity, 0, Infinity]);
    expect(holey.parts).toContainEqual([0, -Infinity, Infinity, 0]);
    expect(tree.count(everything(2))).toBe(tree.size);
  });

  it('is split between one third and two thirds on a grid full of ties', () => {
    const { tree, scan, dice, add } = smallTree({ dimensions: 6 });
    add(4000, () => Array.from({ length: 6 }, () => dice.below(90) * dice.below(2) * dice.below(2)));
    expect(tree.stats().cornerSplits).toBeGreaterThan(0);
    expect(tree.stats().badDataSplits).toBeLessThan(tree.stats().dataSplits / 20);
    assertSameContents(tree, scan);
  });

  it('keeps neighbouring overflow chains apart, and the sign of each zero', () => {
    const { tree, scan, dice, add } = smallTree();
    add(
      900,
      (id) =>
        [
          [0, 0],
          [-0, 0],
          [0, Number.MIN_VALUE],
          [1, 0],
        ][id % 4],
    );
    expect(tree.stats().overflowPages).toBeLessThan(60);
    for (let id = 0; id < 900; id += 3) expect(tree.delete(id)).toBe(scan.delete(id));
    assertSameContents(tree, scan);
    assertSameAnswers(tree, scan, dice);
  });

  it.each([2, 12])('is two thirds full after random inserts in %i dimensions', (dimensions) => {
    const { dice } = smallTree();
    const tree = new HBTree({ dimensions });
    for (let id = 0; id < 30_000; id++)
      tree.set(
        id,
        Array.from({ length: dimensions }, () => dice.next()),
      );
    expect(tree.stats().fill).toBeGreaterThan(0.66);
  });
});

describe('the policies', () => {
  it('count a split of an index page as good from one third to two thirds, with no rounding', () => {
    const goodParts = (whole) => [...Array(whole + 1).keys()].filter((part) => isGoodSplit(part, whole));
    expect(goodParts(20)).toEqual([7, 8, 9, 10, 11, 12, 13]);
    expect(goodParts(9)).toEqual([3, 4, 5, 6]);
  });

  it.each(POLICIES)('%s splits and posts in its own way', (policy) => {
    const { tree, dice, add } = smallTree({ policy, dimensions: 1 });
    add(20_000, () => [dice.next() ** 8]);
    const stats = tree.stats();
    expect(stats.multiParentPages > 0).toBe(!policy.startsWith('D'));
    expect(stats.omittedNodes > 0).toBe(policy.endsWith('cp'));
    expect(stats.badSplits > 0).toBe(policy.startsWith('D'));
    expect(stats.nodesPerPosting).toBeLessThan(1.2);
    tree.check();
  });

  it.each(POLICIES)('%s stays shallow on a diagonal run in 12 dimensions', (policy) => {
    const { tree, add } = smallTree({ policy, dimensions: 12 });
    add(3000, (id) => new Array(12).fill(id));
    expect(tree.stats().height).toBeLessThanOrEqual(5);
    expect(tree.stats().indexShare).toBeLessThan(0.2);
  });
});

describe('the regions of a level', () => {
  it.each(POLICIES)('give each point to exactly one page under %s', (policy) => {
    const { tree, dice, add } = smallTree({ policy });
    add(3000, () => dice.point());
    const regions = [...tree.regions()];
    const levels = Array.from({ length: tree.stats().height }, (_, level) => level).reverse();
    for (let i = 0; i < 200; i++) {
      const [x, y] = dice.point();
      const holds = (box) => box[0] <= x && x < box[2] && box[1] <= y && y < box[3];
      const owners = regions.flatMap(({ level, box, parts }) => (parts ?? [box]).filter(holds).map(() => level));
      expect(owners).toEqual(levels);
    }
  });
});

describe('the options', () => {
  it.each([
    { dimensions: 0 },
    { dimensions: 33 },
    { dimensions: 1.5 },
    { policy: 'A/cp' },
    { dimensions: 3, space: 'geographic' },
  ])('refuse %j', (options) => {
    expect(() => new HBTree(options)).toThrow(expect.objectContaining({ code: 'QUOIN_INVALID_ARGUMENT' }));
  });

  it('refuse points too large for the page, and name a page size that works', () => {
    const open = (pageSize: number) => new HBTree({ store: createStore({ pageSize }), name: 'a', dimensions: 32 });
    expect(() => open(512)).toThrow(/page size of at least 1024/);
    const tree = open(1024);
    for (let id = 0; id < 300; id++)
      tree.set(
        id,
        Array.from({ length: 32 }, (_, axis) => Math.sin(id * 32 + axis)),
      );
    tree.check();
  });
});
