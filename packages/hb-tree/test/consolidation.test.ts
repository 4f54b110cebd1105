import { assertSameAnswers, assertSameContents, isLongRun } from '@quoin/conformance';
import { afterEach, describe, expect, it } from 'vitest';
import { holdBackPostings } from './hold-back.mjs';
import { POLICIES } from './matrix.js';
import { smallTree } from './trees.js';

afterEach(() => holdBackPostings(undefined));

/** Coordinates by id and axis. Ties and lopsided kd-trees are what make for omitted cuts and second parents. */
const SHAPES = [
  (dice) => 100 * dice.next() ** 6,
  (dice) => Math.floor(5 * dice.next() * dice.next()),
  (dice, id, axis) => (axis === 0 ? id / 20 + 10 * dice.next() : 0),
  (dice, id, axis) => (axis === id % dice.layout.dimensions ? dice.below(200) - 100 : 0),
];

describe.each(POLICIES)('under %s', (policy) => {
  for (let seed = 0; seed < (isLongRun() ? 128 : 4); seed++) {
    it(`a tree that grows and shrinks at random ends as one page, with seed ${seed}`, () => {
      const dimensions = [12, 12, 3, 12, 1, 2, 20][seed % 7];
      const { tree, scan, dice } = smallTree({ policy, dimensions }, seed);
      holdBackPostings(() => seed % 3 === 1 && dice.next() < 0.7);
      let next = 0;
      for (const kept of [0.3, 0]) {
        for (const end = next + 900; next < end; next++) {
          scan.set(
            next,
            Array.from({ length: dimensions }, (_, axis) => SHAPES[seed % 4](dice, next, axis)),
          );
          tree.set(next, scan.get(next));
        }
        assertSameContents(tree, scan);
        assertSameAnswers(tree, scan, dice);
        const doomed = [...scan].map(([id, [x]]) => [id, seed % 2 ? x : dice.next()]).sort((a, b) => a[1] - b[1]);
        for (const [id] of doomed.slice(0, Math.ceil((1 - kept) * doomed.length))) {
          expect(tree.delete(id)).toBe(scan.delete(id));
          if (scan.size % 400 === 0) tree.check();
        }
      }
      expect(tree.stats()).toMatchObject({ height: 1, dataPages: 1, indexPages: 0, overflowPages: 0 });
    });
  }

  it('a loaded tree gives its pages back as it empties', () => {
    const { tree, dice } = smallTree({ policy });
    const ids = Array.from({ length: 8000 }, (_, id) => id);
    tree.load(
      ids,
      ids.flatMap(() => dice.point()),
    );
    expect(tree.stats().height).toBeGreaterThanOrEqual(4);
    for (const id of ids.slice(800)) tree.delete(id);
    tree.check();
    expect(tree.stats().fill).toBeGreaterThan(0.35);
    for (const id of ids.slice(0, 800)) tree.delete(id);
    expect(tree.stats()).toMatchObject({ height: 1, dataPages: 1 });
  });

  it('a window that slides along leaves no pages or cuts behind', () => {
    const { tree, dice } = smallTree({ policy });
    for (let step = 0; step < 20_000; step++) tree.set(step % 500, [step, step + 30 * dice.next()]);
    tree.check();
    const { dataPages, indexPages } = tree.stats();
    expect(dataPages).toBeLessThan(100);
    expect(indexPages).toBeLessThan(20);
  });
});
