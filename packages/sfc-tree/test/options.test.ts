import { assertSameAnswers, assertSameContents } from '@quoin/conformance';
import { createStore } from '@quoin/core';
import { SFCTree } from '@quoin/sfc-tree';
import { describe, expect, it } from 'vitest';
import { bounds, smallTree } from './trees.js';

describe('the options of SFCTree', () => {
  it.each([
    [undefined, /bounds is missing/],
    [null, /must be an object/],
    [{ bounds: [0, 0, 1] }, /bounds must be 4 numbers/],
    [{ bounds: [5, 0, 2, 1] }, /bounds has minX 5 greater than maxX 2/],
    [{ bounds: [0, 0, Infinity, 1] }, /bounds has the coordinate Infinity/],
    [{ space: 'geographic', bounds: [0, 0, 10, 91] }, /bounds has latitude 91/],
    [{ bounds, order: 0 }, /order is 0/],
    [{ bounds, order: 27 }, /from 1 to 26/],
    [{ bounds, curve: 'peano' }, /curve is "peano"/],
    [{ bounds, bitmap: 1 }, /bitmap is 1/],
    [{ bounds, composition: 'no' }, /composition is "no"/],
    [{ bounds, extraCurves: true }, /must be an array/],
    [{ bounds, extraCurves: [undefined] }, /extraCurves is null/],
    [{ bounds, extraCurves: ['hilbert'] }, /only once/],
    [{ bounds, dimensions: 3 }, /"dimensions" is not one of/],
  ])('refuses %j', (options, message) => {
    const refusal = { code: 'QUOIN_INVALID_ARGUMENT', message: expect.stringMatching(message) };
    expect(() => new SFCTree(options as never)).toThrow(expect.objectContaining(refusal));
  });

  it('are kept by the store, which refuses to reopen with others', () => {
    const store = createStore();
    const options = { store, bounds: Float64Array.from(bounds), curve: 'z', extraCurves: ['scan', 'gray'] } as const;
    new SFCTree(options).set(1, [2, 3]);
    expect([new SFCTree(options).size, new SFCTree({ store }).size]).toEqual([1, 1]);
    expect(() => new SFCTree({ store, extraCurves: ['scan'] })).toThrow(/was created with/);
    expect(() => new SFCTree({ store, bounds: [0, 0, 1, 1] })).toThrow(/was created with/);
    new SFCTree({ ...store.list()[0].options, store, name: 'twin' });
    expect(store.list()[1].options).toEqual(store.list()[0].options);
  });

  it.each([
    [[40, 40, 41, 41]],
    [[50, 50, 50, 50]],
    [[0, 0, 5e-324, 5e-324]],
    [[-1e150, -1e150, 1e150, 1e150]],
    [[1e15, 1e15, 1e15 + 1, 1e15 + 1]],
  ])('give exact answers with the ill-fitting bounds %j', (box) => {
    const { index, scan, dice, set } = smallTree({ bounds: box });
    for (let id = 0; id < 400; id++)
      set(id, id % 2 ? dice.point() : [0, 1].map(() => box[0] + dice.next() * (box[2] - box[0])));
    assertSameContents(index, scan);
    for (let round = 0; round < 30; round++) assertSameAnswers(index, scan, dice);
    for (const [x, y] of [...scan.values()].slice(0, 40)) {
      expect(index.nearest([x, y], { k: 30 })).toEqual(scan.byDistance([x, y]).slice(0, 30));
    }
  });
});
