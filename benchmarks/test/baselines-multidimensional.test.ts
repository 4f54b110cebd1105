import { isLongRun } from '@quoin/conformance';
import { createRandom } from '@quoin/datasets';
import { describe, expect, it } from 'vitest';
import { KDBTree } from '../dist/baselines/kdb-tree.js';
import { BVTree } from '../dist/baselines/multidimensional/bv-tree.js';
import { pathOf } from '../dist/baselines/multidimensional/cells.js';
import { GeneralKDBTree } from '../dist/baselines/multidimensional/kdb-tree.js';
import { PKTree } from '../dist/baselines/multidimensional/pk-tree.js';

const COUNT = 600;
const SHAPES = {
  uniform: (random) => random(),
  skewed: (random) => random() ** 12,
  'on a coarse grid, with equal points': (random) => Math.floor(random() * 4) / 4,
  sorted: (random, id) => (id + random()) / COUNT,
};

function pointsOf(shape, dimensions, seed) {
  const random = createRandom(seed);
  return Array.from({ length: COUNT }, (_, id) => Array.from({ length: dimensions }, () => SHAPES[shape](random, id)));
}

function filled(tree, points) {
  for (const [id, point] of points.entries()) tree.insert(id, point);
  return tree;
}

function reads(tree, work) {
  const before = tree.accesses.reads;
  work();
  return tree.accesses.reads - before;
}

const ascending = (ids) => ids.sort((a, b) => a - b);

describe.each([BVTree, PKTree, GeneralKDBTree])('%o', (Tree) => {
  it.each(Object.keys(SHAPES))('answers as a scan does while it grows: %s', { timeout: 600_000 }, (shape) => {
    for (let seed = 1; seed <= (isLongRun() ? 90 : 3); seed++) {
      const dimensions = [2, 5, 1, 16, 3][seed % 5];
      const [tree, random] = [new Tree(dimensions, 4 + (seed % 3)), createRandom(seed)];
      const points = pointsOf(shape, dimensions, seed);
      for (const [last, point] of points.entries()) {
        tree.insert(last, point);
        if (last % 100 === 99) tree.check();
        if (last % 20 !== 19) continue;
        const ids = [...Array(last + 1).keys()];
        const [a, b] = [0, 1].map(() => points[Math.floor(random() * last)]);
        for (const corner of [a, b]) {
          const [low, high] = [Math.min, Math.max].map((pick) => a.map((value, axis) => pick(value, corner[axis])));
          const inside = (id) => points[id].every((value, axis) => value >= low[axis] && value <= high[axis]);
          expect(ascending(tree.search([...low, ...high]))).toEqual(ids.filter(inside));
        }
        const query = a.map((value, axis) => (value + b[axis]) / 2);
        const distances = ids.map((id) => points[id].reduce((sum, value, axis) => sum + (value - query[axis]) ** 2, 0));
        expect(tree.nearest(query, 7)).toEqual(ids.sort((i, j) => distances[i] - distances[j] || i - j).slice(0, 7));
      }
    }
  });

  it('pays once for each page in a search of everything', () => {
    const tree = filled(new Tree(2, 4), pointsOf('skewed', 2, 1));
    expect(reads(tree, () => tree.search([0, 0, 1, 1]))).toBe(tree.pages);
  });

  it('refuses a point outside the unit cube', () => {
    for (const point of [[0.5, 1], [-0.1, 0], [Number.NaN, 0], [0.5]]) {
      expect(() => new Tree(2, 4).insert(7, point)).toThrow(/Point 7 .* expected 2 numbers/);
    }
  });
});

it('gives a PK-tree the nodes of its definition, whatever the order of the points', () => {
  const points = pointsOf('skewed', 2, 4);
  const nodes = [];
  const handedUp = (cell, paths) => {
    if (paths.length < 4) return paths.length;
    const halves = cell.length === paths[0].length ? [] : [`${cell}0`, `${cell}1`];
    const counts = halves.map((half) =>
      handedUp(
        half,
        paths.filter((path) => path.startsWith(half)),
      ),
    );
    const entries = halves.length > 0 ? counts[0] + counts[1] : paths.length;
    if (entries < 4 && cell !== '') return entries;
    nodes.push([cell, entries]);
    return 1;
  };
  handedUp('', points.map(pathOf));
  for (const order of [points, points.toReversed(), points.toSorted((a, b) => a[0] - b[0])]) {
    expect(filled(new PKTree(2, 6), order).outline().sort()).toEqual(nodes.sort());
  }
});

it('elevates and demotes the entries of a BV-tree, so that few stay elevated', () => {
  const tree = filled(new BVTree(2, 8), pointsOf('skewed', 2, 2));
  expect(tree.elevationOverLimit()).toBeGreaterThan(0);
  expect(tree.elevationOverLimit()).toBeLessThanOrEqual(1);
});

it.each(['median', 'fewestCuts'])('grows the two K-D-B-trees alike under %s', (policy) => {
  const points = pointsOf('sorted', 2, 3);
  const general = filled(new GeneralKDBTree(2, 5, policy), points);
  const { nodes, forcedSplits } = points
    .reduce((tree, point, id) => tree.set(id, point), new KDBTree({ capacity: 5, policy }))
    .stats();
  expect([general.pages, general.forcedSplits]).toEqual([nodes, forcedSplits]);
});
