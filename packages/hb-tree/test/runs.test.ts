import { assertSameContents } from '@quoin/conformance';
import { describe, expect, it } from 'vitest';
import { POLICIES } from './matrix.js';
import { innardsOf, smallTree } from './trees.js';

const DIMENSIONS = 12;

const pointOf = (coordinate: () => number) => Array.from({ length: DIMENSIONS }, coordinate);

describe.each(POLICIES)('under %s, a tree stays shallow', (policy) => {
  it.each([
    ['a noisy diagonal run', (id, dice) => id + 30 * dice.next()],
    ['two runs that close in on each other', (id) => (id % 2 ? 1 : -1) * (2000 - id)],
  ])('on %s in more dimensions than a term has room for', (_, coordinate) => {
    const { tree, dice, add } = smallTree({ policy, dimensions: DIMENSIONS });
    add(800, (id) => pointOf(() => coordinate(id, dice)));
    expect(tree.stats().height).toBeLessThanOrEqual(6);
    expect(tree.stats().indexShare).toBeLessThan(0.2);
    tree.check();
  });
});

it('a merge through secondary parents on several levels leaves no pointer to the freed page', () => {
  const { tree, scan, dice, add } = smallTree({ dimensions: DIMENSIONS }, 5);
  // Cutting every axis makes a tall tree, with secondary parents above each other.
  innardsOf(tree).layout.runAxes = DIMENSIONS;
  add(700, (id) => pointOf(() => id + 30 * dice.next()));
  for (let id = 0; id < 700; id++) {
    expect(tree.delete(id)).toBe(scan.delete(id));
    if (id % 100 === 99) assertSameContents(tree, scan);
  }
  expect(tree.stats()).toMatchObject({ height: 1, dataPages: 1 });
});
