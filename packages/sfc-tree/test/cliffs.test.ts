import { assertSameAnswers, assertSameContents } from '@quoin/conformance';
import { Hits } from '@quoin/core/kit';
import { SFCTree } from '@quoin/sfc-tree';
import { collectionOf, keyAt } from '@quoin/sfc-tree/experiments';
import { sfcKind } from '@quoin/sfc-tree/internal';
import { describe, expect, it } from 'vitest';
import { bounds, pageReads, smallTree } from './trees.js';

// On 512-byte pages these make about 600 leaves under three levels. A query that reads a row of them reads 25.
const COUNT = 6000;
const EPOCH = 1.7e12;
const SIDE = Math.sqrt(10 / COUNT);
const FEW = 14;

const square = ([x, y], side = SIDE) => [x, y, x + side, y + side];

function filled(how: string, point: (random: () => number, id: number) => number[], options = {}, count = COUNT) {
  const made = smallTree({ bounds: [0, 0, 1, 1], ...options }, 7);
  const { index, scan, dice } = made;
  for (let id = 0; id < count; id++)
    scan.set(
      id,
      point(() => dice.next(), id),
    );
  if (how === 'load') index.load([...scan.keys()], [...scan.values()].flat());
  else for (const [id, one] of scan) index.set(id, one);
  /** The mean page reads of a query at each of 40 entries. */
  const reads = (query: (point: number[]) => unknown) =>
    pageReads(index, () => {
      for (let i = 0; i < 40; i++) query(scan.get(dice.below(count)));
    }) / 40;
  return { ...made, reads };
}

const MISFITS = [
  ['data far outside the bounds', {}, (random) => [500 + random(), random() - 70], (point) => square(point)],
  ['data mostly outside the bounds', {}, (random) => [random(), 30 * random()], (point) => square(point, 5 * SIDE)],
  [
    'a tiny part of the bounds',
    {},
    (random) => [0.3 + 1e-9 * random(), 1e-9 * random()],
    (point) => square(point, 1e-9 * SIDE),
  ],
  [
    'a town outside the bounds, with far outliers',
    {},
    (random, id) => (id % 300 ? [9 + random(), random()] : [1e12 * random(), -1e12 * random()]),
    (point) => square(point),
  ],
  [
    'a room on the globe',
    { space: 'geographic', bounds: undefined },
    (random) => [179.99 + 1e-5 * random(), 53 + 1e-5 * random()],
    (point) => square(point, 1e-5 * SIDE),
  ],
  [
    'a corridor',
    { bounds: [0, 0, 200, 1] },
    (random) => [200 * random(), random()],
    (point) => square(point, 14 * SIDE),
  ],
  [
    'a time series',
    { bounds: [EPOCH, 0, EPOCH + 1000 * COUNT, 100] },
    (random, id) => [EPOCH + 1000 * id, 100 * random()],
    ([t]) => [t, -Infinity, t + 10_000, Infinity],
  ],
];

describe.each(['set', 'load'])('filled by %s, an index reads few pages', (how) => {
  it.each([
    ...MISFITS,
    ['places sorted by x', {}, (random, id) => [id / COUNT, random()], (point) => square(point)],
    [
      'times in milliseconds, outside the bounds',
      {},
      (random) => [random(), EPOCH + 3e9 * random()],
      ([x, t]) => [x, t, x + SIDE, t + 3e9 * SIDE],
    ],
  ])('for a small window in %s', (_, options, point, window) => {
    const { index, scan, reads } = filled(how, point, options);
    expect(reads((one) => index.search(window(one)))).toBeLessThan(FEW);
    index.check();
    for (const id of [1, 2999])
      expect(index.search(window(scan.get(id))).sort((a, b) => a - b)).toEqual(scan.search(window(scan.get(id))));
  });

  it('for a moment, and for the nearest points, where one axis is time', () => {
    const bounds = [0, EPOCH, 1, EPOCH + 3e9];
    const { index, scan, reads } = filled(how, (random) => [random(), EPOCH + 3e9 * random()], { bounds });
    expect(reads(([, t]) => index.search([0, t, 1, t + 1000]))).toBeLessThan(35);
    expect(reads((point) => index.nearest(point, { k: 5 }))).toBeLessThan(35);
    assertSameContents(index, scan);
    index.check();
  });

  it('for the neighbours of a point far from a dense cluster', () => {
    const { index, reads, dice } = filled(how, (random) => [0.7 + random() / 1000, 0.7 + random() / 1000]);
    expect(reads(() => index.nearest([dice.next(), dice.next()], { k: 5 }))).toBeLessThan(2 * FEW);
  });

  it('for a huge window, whether it holds everything or lies beside the data', () => {
    const { index, reads } = filled(how, (random) => [random(), random()]);
    expect(reads(([x]) => index.collides(square([x / 100, x / 100], 0.98)))).toBeLessThan(FEW);
    expect(reads(([x]) => index.collides([1.1 + x, -1e9, 1e9, 1e9]))).toBe(0);
    expect(reads(() => index.extent())).toBeLessThan(index.stats().pages / 2);
  });

  it('once a swarm has gathered within one cell, and once most of it is deleted', () => {
    const { index, scan, set, reads } = filled(how, (random) => [random(), random()]);
    for (let frame = 0; frame < 2; frame++)
      for (const [id, [x, y]] of scan) set(id, [0.3 + (x - 0.3) / 1e5, 0.6 + (y - 0.6) / 1e5]);
    expect(reads((point) => index.search(square(point, SIDE / 1e10)))).toBeLessThan(FEW);
    for (let id = 60; id < COUNT; id++) index.delete(id);
    expect([...index.regions()].length).toBeLessThan(20);
  });

  it('to write at a crowded point, to find its first ids, or to query beside it', () => {
    const { index, scan, reads } = filled(how, (random, id) => (id % 2 ? [0.3, 0.3] : [random(), random()]));
    expect(index.nearest([0.3, 0.3], { k: 20 }).map(({ id }) => id)).toEqual(
      Array.from({ length: 20 }, (_, i) => 2 * i + 1),
    );
    expect(reads(() => index.nearest([0.3, 0.3], { k: 5 }))).toBeLessThan(FEW);
    expect(reads(() => index.search(square([0.3001, 0.3])))).toBeLessThan(2 * FEW);
    const ids = scan.keys();
    expect(reads(() => index.set(COUNT + ids.next().value, [0.3, 0.3]).delete(ids.next().value))).toBeLessThan(FEW);
  });
});

describe('a refit of the grid', () => {
  const outside = (random) => [100 * random(), 100 * random()];

  it('keeps up with data that drifts away, at a bounded cost for each move', () => {
    const { index, set, dice, reads } = filled('set', (random, id) => [id / 300, random()], {}, 300);
    const moves = 20_000;
    const before = index.stats().pageWrites;
    for (let step = 300; step < moves; step++) set(step % 300, [step / 300, dice.next()]);
    expect((index.stats().pageWrites - before) / moves).toBeLessThan(6);
    expect(reads((point) => index.search(square(point)))).toBeLessThan(FEW / 2);
  });

  it.each([{}, { bitmap: true, extraCurves: ['z'] }])(
    'changes no answer, and lasts through a buffer, with %j',
    (options) => {
      const { index, scan, dice } = filled('set', outside, options, 600);
      expect(keyAt(index, [20, 20])).not.toBe(keyAt(index, [80, 80]));
      for (const one of [index, SFCTree.from(index.toBuffer())]) {
        assertSameContents(one, scan);
        for (let round = 0; round < 5; round++) assertSameAnswers(one, scan, dice);
      }
    },
  );

  it('is left out where the bounds fit, or a coarser order was chosen', () => {
    for (const options of [{ bounds }, { order: 20 }]) {
      const { index } = filled('set', outside, options, 600);
      expect(keyAt(index, [20, 30])).toBe(keyAt(smallTree({ bounds: [0, 0, 1, 1], ...options }).index, [20, 30]));
    }
  });

  it('is noticed by a structure that another thread opened before, and so is a clear', () => {
    const { index, scan, set, dice } = smallTree({ bounds: [0, 0, 1, 1] });
    const { segment, directory, entry } = collectionOf(index);
    const other = sfcKind.open({ segment, places: directory }, entry.settings);
    for (const scale of [100, 0.9, 5000]) {
      index.clear();
      scan.clear();
      for (let id = 0; id < 400; id++) set(id, [scale * dice.next(), scale * dice.next()]);
      const hits = new Hits();
      const window = square([scale / 3, scale / 3], scale / 3);
      other.search(Float64Array.from(window), hits);
      expect([...hits.keys.subarray(0, hits.count).sort()]).toEqual(scan.search(window));
    }
  });

  it('lets no phantom into a window that was read before it', async () => {
    const { store, index, set, dice } = smallTree();
    await store.transaction(async (tx) => {
      await index.in(tx).search([10, 10, 20, 20]);
      const before = keyAt(index, [15, 15]);
      for (let id = 0; id < 400; id++) set(id, [300 + 100 * dice.next(), 300 + 100 * dice.next()]);
      expect(keyAt(index, [15, 15])).not.toBe(before);
      expect(() => index.set(1e6, [15, 15])).toThrow(expect.objectContaining({ code: 'QUOIN_BUSY' }));
    });
  });
});
