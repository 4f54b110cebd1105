import { createStore, Table } from '@quoin/core';
import { describe, expect, it } from 'vitest';
import { code } from './setting.js';

describe.each([false, true])('a table in a small store (shared: %s)', (shared) => {
  const small = () => {
    const store = createStore({ shared, pageSize: 512, maxBytes: 1 << 18 });
    return { store, table: new Table({ store }) };
  };

  it.each(['x'.repeat(1 << 20), '€'.repeat(150_000)].map((value) => ({ value, length: value.length })))(
    'refuses a value of $length characters that cannot fit, and stays usable',
    async ({ value }) => {
      const { store, table } = small();
      table.set(1, 'kept');
      expect(() => table.set(1, value)).toThrow(code('FULL'));
      await expect(store.transaction((tx) => table.in(tx).set(1, value))).rejects.toEqual(code('FULL'));
      expect(table.get(1)).toBe('kept');
      expect(table.set(2, 'x'.repeat(150_000)).size).toBe(2);
      store.check();
    },
  );

  it.each([10, 3000])('takes values of %i characters again after deletes have made room', (length) => {
    const { store, table } = small();
    const value = 'v'.repeat(length);
    const fill = () => {
      for (let id = 0; ; id++) table.set(id, value);
    };
    expect(fill).toThrow(code('FULL'));
    const most = table.size;
    for (let id = 0; id < most; id++) table.delete(id);
    expect(fill).toThrow(code('FULL'));
    expect(table.size).toBeGreaterThanOrEqual(most);
    expect(store.stats().bytes).toBeLessThanOrEqual(1 << 18);
    store.check();
  });
});
