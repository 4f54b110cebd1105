import { describe, expect, it } from 'vitest';
import { allPages } from '../dist/inspect/all-pages.js';
import { cutsOf, readKdTree, writeKdTree } from '../dist/page/kd-tree.js';
import { pointsAt } from '../dist/page/records.js';
import { innardsOf, smallTree } from './trees.js';

const leavesOf = (root) => cutsOf(root).flatMap(({ low, high }) => [low, high].filter((node) => !node.low));

/** Each changes the kd-tree of the first page of a level. */
const DAMAGE: [string, number, (root, page: number) => unknown, RegExp][] = [
  ['a cut outside its cell', 1, (root) => Object.assign(root, { value: Infinity }), /outside its cell/],
  ['a cut that has moved', 2, (root) => Object.assign(root, { value: root.value + 1e-9 }), /not responsible|misplaced/],
  [
    'swapped children',
    2,
    (root) => root.cut(root.axis, root.value, root.high, root.low),
    /outside its cell|not responsible/,
  ],
  [
    'a side pointer in a circle',
    0,
    (root, page) =>
      Object.assign(
        leavesOf(root).find((node) => node.side),
        { page },
      ),
    /reached twice/,
  ],
  [
    'a wrong posting mark',
    0,
    (root) =>
      Object.assign(
        leavesOf(root).find((node) => node.side),
        { posted: false },
      ),
    /posting mark/,
  ],
  ['a child at the wrong level', 2, (root, page) => Object.assign(leavesOf(root).at(-1), { page }), /level below/],
  [
    'a wrong continuation flag',
    1,
    (root) =>
      leavesOf(root)
        .filter((node) => node.side)
        .map((node) => Object.assign(node, { continued: !node.continued })),
    /continued fragment/,
  ],
];

function grown() {
  const { tree, add } = smallTree();
  add(1000);
  tree.check();
  expect(tree.stats().height).toBe(3);
  return { tree, innards: innardsOf(tree) };
}

describe('check()', () => {
  it.each(DAMAGE)('finds %s', (_, level, damage, message) => {
    const { tree, innards } = grown();
    const { page } = [...allPages(innards)].find((decoded) => decoded.level === level);
    const root = readKdTree(innards, page);
    damage(root, page);
    writeKdTree(innards, page, root);
    expect(() => tree.check()).toThrow(
      expect.objectContaining({ code: 'QUOIN_CORRUPT', message: expect.stringMatching(message) }),
    );
  });

  it('finds a record outside its page, and names the page', () => {
    const { tree, innards } = grown();
    const { page } = [...allPages(innards)].find(({ level }) => level === 0);
    const { segment, layout } = innards;
    const point = pointsAt(layout, segment.i32, segment.write(page));
    segment.f64.fill(50, point, point + 2);
    expect(() => tree.check()).toThrow(new RegExp(`Page ${page} holds key \\d+, whose point lies elsewhere`));
  });
});
