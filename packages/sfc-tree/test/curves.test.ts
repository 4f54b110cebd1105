import { Dice } from '@quoin/conformance';
import { Curve } from '@quoin/sfc-tree';
import { describe, expect, it } from 'vitest';
import { CURVE_NAMES, numberingOf } from '../dist/curves/names.js';
import { positionAt } from '../dist/curves/numbering.js';
import { roundestKey } from '../dist/restructure/separator.js';
import { PLANE } from './trees.js';

const upTo = (length) => Array.from({ length }, (_, i) => i);
const keysOf = (ranges) => ranges.flatMap(([first, last]) => upTo(last - first + 1).map((i) => first + i));
const steps = ([x, y], [otherX, otherY]) => Math.abs(x - otherX) + Math.abs(y - otherY);
const inBox = ([x, y], box) => x >= box[0] && y >= box[1] && x <= box[2] && y <= box[3];

function randomBox(dice, side) {
  const [x, y] = [dice.below(side), dice.below(side)];
  return [x, y, x + dice.below(side - x), y + dice.below(side - y)];
}

describe.each(CURVE_NAMES)('the %s curve', (name) => {
  const dice = new Dice(1, PLANE);

  it('is a bijection between cells and keys', () => {
    for (let order = 1; order <= 5; order++) {
      const curve = new Curve(name, order);
      const cells = upTo(4 ** order).map((key) => curve.cell(key));
      expect(cells.map(([x, y]) => curve.key(x, y))).toEqual(upTo(4 ** order));
    }
    for (let order = 6; order <= 26; order++) {
      const curve = new Curve(name, order);
      const last = 2 ** order - 1;
      const cells = [[0, last], [last, 0], [last, last], ...upTo(30).map(() => randomBox(dice, last).slice(0, 2))];
      expect(cells.map(([x, y]) => curve.cell(curve.key(x, y)))).toEqual(cells);
    }
  });

  it('gives exactly the keys of a box, in as few ranges as can be', () => {
    const curve = new Curve(name, 4);
    for (let round = 0; round < 100; round++) {
      const box = randomBox(dice, 16);
      const ranges = curve.ranges(box);
      expect(keysOf(ranges)).toEqual(upTo(256).filter((key) => inBox(curve.cell(key), box)));
      expect(ranges.every(([first], i) => i === 0 || first > ranges[i - 1][1] + 1)).toBe(true);
    }
    expect(new Curve(name, 26).ranges([0, 0, 2 ** 26 - 1, 2 ** 26 - 1])).toEqual([[0, 2 ** 52 - 1]]);
  });

  it('covers a box with a limited number of ranges', () => {
    for (let round = 0; round < 200; round++) {
      const curve = new Curve(name, 1 + dice.below(26));
      const box = randomBox(dice, 2 ** curve.order);
      const limit = dice.pick([1, 2, 5, 16]);
      const ranges = curve.ranges(box, limit);
      expect(ranges.length).toBeLessThanOrEqual(limit);
      for (const x of [box[0], box[2], (box[0] + box[2]) >> 1]) {
        for (const key of [box[1], box[3], (box[1] + box[3]) >> 1].map((y) => curve.key(x, y))) {
          expect(ranges.some(([first, last]) => first <= key && key <= last)).toBe(true);
        }
      }
    }
  });

  it('advances to the next key in a box, and never past it', () => {
    const curve = new Curve(name, 6);
    const cells = upTo(4096).map((key) => curve.cell(key));
    for (let round = 0; round < 500; round++) {
      const box = randomBox(dice, 64);
      const from = dice.below(4097);
      const next = cells.findIndex((cell, key) => key >= from && inBox(cell, box));
      const position = positionAt(from);
      const exact = round % 2 === 0;
      const found = numberingOf(name, 6).advance(Int32Array.from(box), position, exact);
      if (exact) expect(found ? position.key : -1).toBe(next);
      else if (next >= 0) expect(found && position.key >= from && position.key <= next).toBe(true);
    }
  });

  it('refuses a box with too many ranges to list', () => {
    expect(() => new Curve(name, 26).ranges([1, 1, 2 ** 25, 2 ** 25])).toThrow(/needs a limit/);
  });
});

describe('the curves', () => {
  it.each(['hilbert', 'scan'] as const)('%s steps from each cell to an adjacent one', (name) => {
    const dice = new Dice(2, PLANE);
    const [coarse, fine] = [new Curve(name, 5), new Curve(name, 26)];
    for (const key of upTo(1023)) {
      const far = dice.below(2 ** 26) * 2 ** 26 + dice.below(2 ** 26);
      expect([steps(coarse.cell(key), coarse.cell(key + 1)), steps(fine.cell(far), fine.cell(far + 1))]).toEqual([
        1, 1,
      ]);
    }
  });

  it("number cells as in Dai's figures", () => {
    const hilbert = new Curve('hilbert', 3);
    expect(upTo(8).map((x) => hilbert.key(x, 0))).toEqual([0, 3, 4, 5, 58, 59, 60, 63]);
    expect(upTo(8).map((x) => hilbert.key(x, 1))).toEqual([1, 2, 7, 6, 57, 56, 61, 62]);
    expect([28, 53].map((key) => new Curve('scan', 3).key(...hilbert.cell(key)))).toEqual([26, 35]);
  });

  it("give cells 32 to 35 and 52 to 53 for the window of Dai's Figure 48", () => {
    expect(new Curve('hilbert', 3).ranges([4, 3, 5, 5])).toEqual([
      [32, 35],
      [52, 53],
    ]);
  });

  it('match their definitions in bits', () => {
    const gray = (n) => n ^ (n >> 1);
    const spread = (n) => Number.parseInt(n.toString(2), 4);
    const [z, grayCurve, sweep] = (['z', 'gray', 'sweep'] as const).map((name) => new Curve(name, 5));
    for (const [x, y] of upTo(1024).map((i) => [i >> 5, i & 31])) {
      expect([z.key(x, y), gray(grayCurve.key(x, y)), sweep.key(x, y)]).toEqual([
        spread(x) + 2 * spread(y),
        2 * spread(gray(x)) + spread(gray(y)),
        32 * x + y,
      ]);
    }
  });

  it('part pages at the key with the most trailing zeros', () => {
    expect([roundestKey(8, 9), roundestKey(8, 15), roundestKey(5, 17)]).toEqual([9, 12, 16]);
    expect(roundestKey(2 ** 51 + 5, 2 ** 51 + 2 ** 40 + 3)).toBe(2 ** 51 + 2 ** 40);
  });

  it('refuse bad arguments', () => {
    const curve = new Curve('z', 3);
    const calls = [
      () => new Curve('peano' as never, 3),
      ...[0, 27, 1.5, undefined].map((order) => () => new Curve('z', order as never)),
      ...[-1, 8, 0.5, NaN, '1'].flatMap((bad) => [() => curve.key(bad as never, 0), () => curve.key(0, bad as never)]),
      ...[-1, 64, 0.5, 1n].map((key) => () => curve.cell(key as never)),
      ...[null, '0011', [0, 0, 1], [2, 0, 1, 1], [0, 0, 1, 8]].map((box) => () => curve.ranges(box as never)),
      () => curve.ranges([0, 0, 1, 1], 0),
    ];
    for (const call of calls) expect(call).toThrow(expect.objectContaining({ code: 'QUOIN_INVALID_ARGUMENT' }));
  });
});
