import { Segment } from '@quoin/core/kit';
import { describe, expect, it } from 'vitest';
import { outlineOf } from '../playground/dist/boxes.js';
import { generated } from '../playground/dist/explorer/data-sets.js';
import { recordReads } from '../playground/dist/explorer/page-reads.js';
import { Specimen } from '../playground/dist/explorer/specimen.js';

const specimenOf = (name, count = 3000) =>
  new Specimen({ name, pageSize: 1024, build: 'set', curve: 'hilbert', order: 6 }, generated('clustered', count));

describe.each(['ZRTree', 'HBTree', 'SFCTree', 'Dime'])('the playground with %s', (name) => {
  it('records as many page reads as the index itself counts', () => {
    const specimen = specimenOf(name);
    specimen.moveAtRandom(2000);
    const { index } = specimen;
    for (const query of [() => index.search([40, 40, 70, 70]), () => index.nearest([50, 50], { k: 20 })]) {
      const before = index.stats().pageReads;
      const { pages } = recordReads(query);
      expect(pages.length).toBeGreaterThan(1);
      expect(pages.length).toBe(index.stats().pageReads - before);
    }
  });

  it('gains pages as an empty index fills, and ends empty when everything is removed', () => {
    const specimen = specimenOf(name, 0);
    specimen.addAtRandom(500);
    expect(specimen.settle(specimen.pages).gained).toBeGreaterThan(5);
    expect(specimen.entries.size).toBe(500);
    specimen.removeIn([-10, -10, 110, 110]);
    specimen.settle(specimen.pages);
    expect(specimen.entries.size).toBe(0);
  });
});

it('marks as many boxes clipped as the number of fragments allows', () => {
  const { index, clipped } = specimenOf('ZRTree');
  const extraFragments = index.stats().fragments - index.size;
  expect(clipped.size).toBeLessThanOrEqual(extraFragments);
  expect(clipped.size).toBeGreaterThan(extraFragments / 2);
});

it('leaves the accessors as they were when a recorded query throws', () => {
  const { read, route } = Segment.prototype;
  expect(() => specimenOf('HBTree', 10).search([5, 0, 2, 1])).toThrow(/greater/);
  expect([Segment.prototype.read, Segment.prototype.route]).toEqual([read, route]);
});

it('outlines a brick with a hole without the seams between its parts', () => {
  const segments = outlineOf([
    [0, 0, 3, 1],
    [0, 2, 3, 3],
    [0, 1, 1, 2],
    [2, 1, 3, 2],
  ]);
  expect(segments.reduce((length, [x1, y1, x2, y2]) => length + x2 - x1 + y2 - y1, 0)).toBe(12 + 4);
  expect(segments).toHaveLength(8);
});
