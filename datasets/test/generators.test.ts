import {
  boundsOf,
  boxesAround,
  centersOf,
  createRandom,
  generateBoxes,
  generatePoints,
  generateWindows,
  randomOrder,
  sequentialIds,
} from '@quoin/datasets';
import { describe, expect, it } from 'vitest';

const rows = (flat, width) =>
  Array.from({ length: flat.length / width }, (_, i) => [...flat.subarray(i * width, (i + 1) * width)]);
const volume = (box, dimensions) =>
  box.slice(dimensions).reduce((product, high, axis) => product * (high - box[axis]), 1);

describe.each(['uniform', 'clustered', 'skewed'])('%s data', (distribution) => {
  it('depends on the seed alone', () => {
    const boxes = (seed) => generateBoxes({ count: 50, distribution, seed });
    expect(boxes(7)).toEqual(boxes(7));
    expect(boxes(7)).not.toEqual(boxes(8));
  });

  it.each([1, 2, 12])('stays inside the extent in %i dimensions', (dimensions) => {
    const options = { count: 500, distribution, dimensions, extent: 10 };
    const points = generatePoints(options);
    const boxes = generateBoxes({ ...options, maxSide: 3 });
    expect([points.length, boxes.length]).toEqual([500 * dimensions, 1000 * dimensions]);
    expect([...points, ...boxes].filter((value) => !(value >= 0 && value <= 10))).toEqual([]);
    const sides = rows(boxes, 2 * dimensions).flatMap((box) => box.slice(dimensions).map((high, i) => high - box[i]));
    expect(sides.filter((side) => side < 0 || side > 3)).toEqual([]);
  });
});

describe('generators', () => {
  const cellsOf = (distribution) =>
    new Set(rows(generatePoints({ count: 20_000, distribution }), 2).map(([x, y]) => `${x >> 2} ${y >> 2}`)).size;

  it('fill the space when uniform and leave much of it empty when clustered', () => {
    expect(cellsOf('uniform')).toBe(625);
    expect(cellsOf('clustered')).toBeLessThan(400);
  });

  it('put half of skewed values in the first eighth', () => {
    const values = generatePoints({ count: 10_000, distribution: 'skewed' });
    expect(values.filter((value) => value < 12.5).length / values.length).toBeCloseTo(0.5, 1);
  });

  it.each([2, 3])('overlap as deeply as asked in %i dimensions', (dimensions) => {
    const boxes = rows(generateBoxes({ count: 20_000, dimensions, depth: 25, extent: 1 }), 2 * dimensions);
    expect(boxes.reduce((sum, box) => sum + volume(box, dimensions), 0) / 25).toBeCloseTo(1, 1);
  });

  it('make windows of the asked share, inside the bounds', () => {
    const windows = generateWindows({ count: 100, share: 0.01, bounds: [-10, 0, 0, 10, 5, 2] });
    for (const window of rows(windows, 6)) expect(volume(window, 3)).toBeCloseTo(2);
    expect(boundsOf([...windows, -10, 0, 0, 10, 5, 2], 3)).toEqual([-10, 0, 0, 10, 5, 2]);
  });

  it('centre windows on given points', () => {
    const centers = centersOf(generateWindows({ count: 50, share: 0.25, around: [1, 2, 30, 40] }));
    expect(new Set(rows(centers, 2).map(String))).toEqual(new Set(['1,2', '30,40']));
  });

  it.each([
    [{ count: -1 }, /count is -1/],
    [{ count: 5, dimensions: 0 }, /dimensions is 0/],
    [{ count: 5, distribution: 'normal' }, /distribution is 'normal'/],
    [{ count: 5, maxSide: Number.NaN }, /maxSide is NaN/],
    [{ count: 5, depth: 50 }, /depth is 50/],
    [{ count: 5, depth: 1, maxSide: 1 }, /one of them/],
    [{ count: 5, seed: 0.5 }, /seed is 0.5/],
  ])('refuse %j', (options, message) => {
    expect(() => generateBoxes(options)).toThrow(message);
  });

  it('shuffle without losing a number', () => {
    const order = randomOrder(createRandom(1), 100);
    expect(order).not.toEqual(sequentialIds(100));
    expect(order.toSorted()).toEqual(sequentialIds(100));
  });

  it('turn points into boxes', () => {
    expect([...boxesAround([1, 2, 3, 7, 8, 9], 2, 3)]).toEqual([0, 1, 2, 2, 3, 4, 6, 7, 8, 8, 9, 10]);
  });
});
