import { createStore, Table } from '@quoin/core';
import { ZRTree } from '@quoin/zr-tree';
import { afterEach, expect, it, vi } from 'vitest';
import { ALL } from './fixtures.js';

afterEach(() => vi.unstubAllGlobals());

it('keeps what is written after a load was refused the memory to grow in place', () => {
  const store = createStore();
  const notes = new Table({ store, name: 'notes' }).set(1, 'before');
  const tree = new ZRTree({ store, name: 'tree' });
  const ids = new Float64Array(200_000).map((_, i) => i);
  const boxes = new Float64Array(4 * ids.length).map((_, i) => (i & 1 ? (i >> 2) % 500 : i >> 11));
  const Granted = ArrayBuffer;
  vi.stubGlobal(
    'ArrayBuffer',
    new Proxy(Granted, {
      construct(_, [bytes]) {
        if (bytes >= 8 << 20) throw new RangeError('Array buffer allocation failed');
        return new Granted(bytes);
      },
    }),
  );
  expect(() => tree.load(ids, boxes)).toThrow(expect.objectContaining({ code: 'QUOIN_FULL' }));
  vi.unstubAllGlobals();
  notes.set(1, 'after');
  tree.load(ids, boxes);
  expect(notes.get(1)).toBe('after');
  expect(tree.count(ALL)).toBe(ids.length);
});
