import { createStore, Table } from '@quoin/core';
import { catalogueOf } from '@quoin/core/composite';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checksum } from '../dist/pages/checksum.js';
import { code, ListIndex, setting } from './setting.js';

describe('a store', () => {
  it('refuses bad options', () => {
    const bad = [
      { pageSize: 1000 },
      { pageSize: 256 },
      { shared: 'yes' },
      { maxBytes: 2 ** 33 },
      { page: 512 },
      5,
      null,
    ];
    for (const options of bad) expect(() => createStore(options)).toThrow(code('INVALID_ARGUMENT'));
    for (const options of [{ ids: 'int' }, { store: {} }, { name: '' }, { name: '\ud800' }, { nmae: 'x' }]) {
      expect(() => new Table(options)).toThrow(code('INVALID_ARGUMENT'));
    }
  });

  it('reopens a name with its stored options, and refuses others', () => {
    const store = createStore();
    new ListIndex({ store, name: '\ufeffé', ids: 'string', space: 'geographic' }).set('a', [170, 0, -170, 1]);
    expect(new ListIndex({ store, name: '\ufeffé' }).search([180, 0, 180, 0])).toEqual(['a']);
    expect(() => new ListIndex({ store, name: '\ufeffé', space: 'planar' })).toThrow(/space is "planar"/);
    expect(() => new Table({ store, name: '\ufeffé' })).toThrow(/belongs to a ListIndex/);
    expect(store.list()).toEqual([
      { name: '\ufeffé', type: 'ListIndex', options: { ids: 'string', space: 'geographic' } },
    ]);
  });

  it('reuses the pages of what is dropped', () => {
    const store = createStore({ pageSize: 512 });
    const sizes = [1, 2, 3].map(() => {
      const table = new Table({ store });
      for (let id = 0; id < 3000; id++) table.set(id, id);
      expect([store.drop('Table'), store.drop('Table')]).toEqual([true, false]);
      expect(() => table.set(1, 1)).toThrow(code('INVALID_STATE'));
      store.check();
      return store.stats().pages + store.stats().freePages;
    });
    expect(new Set(sizes).size).toBe(1);
    expect(store.stats().pages).toBeLessThan(8);
  });

  it('notices a leaked page and a wrong count', () => {
    const leaky = setting();
    leaky.table.collection.segment.allocate();
    expect(() => leaky.store.check()).toThrow(/Page \d+ is allocated, but cannot be reached/);
    const miscounted = setting();
    catalogueOf(miscounted.store).engine.pager.add(miscounted.table.collection.entry.metaPage, 32, 1);
    expect(() => miscounted.store.check()).toThrow(code('CORRUPT'));
  });

  it('keeps its pages as it grows, in place or, once too many do that, by moving', () => {
    const tables = Array.from({ length: 70 }, () => new Table());
    const value = (id) => String(id).repeat(4000);
    for (const table of tables) {
      for (let id = 0; id < 6; id++) table.set(id, value(id));
      // Room that is never touched takes the store past the size from which it grows in place.
      table.collection.segment.expect(2100);
      for (let id = 6; id < 12; id++) table.set(id, value(id));
    }
    const inPlace = tables.filter((table) => table.collection.segment.i32.buffer instanceof SharedArrayBuffer);
    expect(inPlace.length).toBeGreaterThan(0);
    expect(inPlace.length).toBeLessThanOrEqual(64);
    for (const table of tables) expect([...table].filter(([id, text]) => text === value(id))).toHaveLength(12);
  });

  it('closes through Symbol.asyncDispose', async () => {
    const { store, table } = setting();
    await store[Symbol.asyncDispose]();
    expect(() => table.size).toThrow(code('CLOSED'));
  });
});

describe('a table', () => {
  const numbers = fc.oneof(fc.nat(40), fc.nat(5000), fc.maxSafeNat());
  const strings = fc.string({ unit: 'binary', maxLength: 3 });

  it.each([
    ['number', numbers],
    ['string', strings],
  ])('behaves as a Map with %s ids', (ids, id) => {
    const value = fc.oneof(
      fc.nat(),
      fc.nat(3000).map((length) => 'é'.repeat(length)),
      fc.string({ unit: 'binary' }),
    );
    const step = fc.tuple(fc.nat(2), id, value);
    const matchesMap = (steps) => {
      const store = createStore({ pageSize: 512 });
      const table = new Table({ store, ids });
      const map = new Map();
      for (const [kind, key, content] of steps) {
        if (kind > 0) {
          table.set(key, map.set(key, content).get(key));
        } else {
          const victim = [...map.keys()][map.size >> 1] ?? key;
          expect(table.delete(victim)).toBe(map.delete(victim));
        }
      }
      store.check();
      expect(new Map(table)).toEqual(map);
    };
    fc.assert(fc.property(fc.array(step, { minLength: 300, maxLength: 1200 }), matchesMap), { seed: 1, numRuns: 12 });
  });

  it('holds a large value, and refuses what is not JSON', () => {
    const table = new Table().set(1, '界'.repeat(2 ** 21));
    const cyclic = { self: {} };
    cyclic.self = cyclic;
    for (const bad of [undefined, () => 1, 1n, cyclic, { x: Number.NaN }, [new Map()], 'x'.repeat(2 ** 24)]) {
      expect(() => table.set(1, bad)).toThrow(code('INVALID_ARGUMENT'));
    }
    expect(table.get(1)).toHaveLength(2 ** 21);
    expect(table.set(2, null).get(2)).toBeNull();
    expect([...table.values()]).toHaveLength(2);
  });
});

describe('a buffer', () => {
  const filled = (index) => {
    for (let id = 0; id < 100; id++) index.set(id, [id, 0, id + 1, 1]);
    return index;
  };

  it('is checksummed with XXH32', () => {
    const words = (text) => new Int32Array(new TextEncoder().encode(text).buffer);
    expect(checksum(words(''), 0, 0, 0) >>> 0).toBe(0x02cc5d05);
    expect(checksum(words('abcd'), 0, 1, 0) >>> 0).toBe(0xa3643705);
  });

  it('is refused when any byte is flipped or it is cut short', () => {
    const bytes = filled(new ListIndex()).toBuffer();
    for (let at = 0; at < bytes.length; at += at < 300 ? 1 : 97) {
      const damaged = bytes.slice();
      damaged[at] ^= 1 << (at % 8);
      expect(() => ListIndex.from(damaged)).toThrow(code('CORRUPT'));
      expect(() => ListIndex.from(bytes.subarray(0, at))).toThrow(code('CORRUPT'));
    }
    expect(() => ListIndex.from('text')).toThrow(code('INVALID_ARGUMENT'));
  });

  it('is refused when it has a newer format', () => {
    const words = new Int32Array(new ListIndex().toBuffer().buffer);
    words[2] = 99;
    words[3] = checksum(words, 4, words.length, 99);
    expect(() => ListIndex.from(words.buffer)).toThrow(code('VERSION'));
  });

  it('holds only its own index, however that lies in its store', () => {
    for (const others of [10, 20_000]) {
      const { store, table, index } = setting();
      for (let id = 0; id < others; id++) table.set(id, 'secret');
      const bytes = filled(index).toBuffer();
      expect(Buffer.from(bytes).includes('secret')).toBe(false);
      expect(bytes.length).toBeLessThan(16_000);
      const copy = ListIndex.from(bytes).set(100, [0, 0, 0, 0]);
      copy.check();
      expect([copy.size, index.size, store.list().length]).toEqual([101, 100, 2]);
    }
  });
});
