import { createStore, Table } from '@quoin/core';
import { callerOf, catalogueOf } from '@quoin/core/composite';
import { describe, expect, it, vi } from 'vitest';
import { code, gate, setting, settle } from './setting.js';

const collect = async (items) => {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
};

describe.each([false, true])('a transaction (shared: %s)', (shared) => {
  /** Starts a transaction that does `work` and then stays open until `end` is called. */
  async function holding(store, work) {
    const release = gate();
    const done = store.transaction(async (tx) => {
      await work(tx);
      await release;
    });
    await settle();
    return () => {
      release.open();
      return done;
    };
  }

  /** Whether `work` has to wait for a transaction that has done `held`. */
  async function waits(store, held, work) {
    const end = await holding(store, held);
    const before = store.stats().lockWaits;
    const second = store.transaction(work);
    await settle();
    const waited = store.stats().lockWaits > before;
    await Promise.all([end(), second]);
    return waited;
  }

  it('reads its own writes and returns what its function returns', async () => {
    const { store, table, index } = setting({ shared });
    const result = await store.transaction(async (tx) => {
      await index.in(tx).set(1, [0, 0, 1, 1]);
      await table.in(tx).set(1, { name: 'field' });
      return [await index.in(tx).search([0, 0, 5, 5]), await collect(table.in(tx)), await index.in(tx).size];
    });
    expect(result).toEqual([[1], [[1, { name: 'field' }]], 1]);
    expect(table.get(1)).toEqual({ name: 'field' });
  });

  it('rolls back sets, moves, deletes, clears and loads when it throws', async () => {
    const { store, table, index } = setting({ shared });
    for (let id = 0; id < 200; id++) index.set(id, [id, 0, id, 1]);
    table.set(1, 'kept');
    const before = [...index];
    const ids = Array.from({ length: 300 }, (_, id) => id + 100);
    const failing = store.transaction(async (tx) => {
      const view = index.in(tx);
      await Promise.all([view.set(500, [1, 1, 2, 2]), view.set(1, [5, 5, 6, 6]), view.delete(2), view.clear()]);
      await view.load(ids, new Float64Array(1200));
      await table.in(tx).set(1, 'x'.repeat(5000));
      throw new Error('no');
    });
    await expect(failing).rejects.toThrow('no');
    expect([...index]).toEqual(before);
    expect(table.get(1)).toBe('kept');
    store.check();
  });

  it('goes on after a refused call, which changes nothing', async () => {
    const { store, index } = setting({ shared });
    await store.transaction(async (tx) => {
      await index.in(tx).set(1, [0, 0, 1, 1]);
      await expect(index.in(tx).set(1, [5, 0, 1, 1])).rejects.toEqual(code('INVALID_ARGUMENT'));
    });
    expect(index.get(1)).toEqual([0, 0, 1, 1]);
  });

  it('refuses use once it has ended, and use with another store', async () => {
    const { store, table } = setting({ shared });
    const view = await store.transaction((tx) => {
      expect(() => new Table().in(tx)).toThrow(code('INVALID_ARGUMENT'));
      return table.in(tx);
    });
    await expect(view.set(1, 1)).rejects.toEqual(code('INVALID_STATE'));
    await expect(view.size).rejects.toEqual(code('INVALID_STATE'));
    expect(table.size).toBe(0);
  });

  it('keeps the order and the arguments of calls that have to wait', async () => {
    const { store, index } = setting({ shared });
    const end = await holding(store, (tx) => index.in(tx).get(1));
    const box = [0, 0, 1, 1];
    const out = new Uint32Array(2);
    const second = store.transaction((tx) => {
      const view = index.in(tx);
      const calls = [view.set(1, box), view.get(1), view.searchInto(box, out)];
      box.fill(7);
      return Promise.all(calls);
    });
    await end();
    expect(await second).toEqual([undefined, [0, 0, 1, 1], 1]);
    expect(out[0]).toBe(1);
  });

  it('waits exactly where it conflicts', async () => {
    const { store, index } = setting({ shared });
    const search = (tx) => index.in(tx).search([0, 0, 5, 5]);
    const near = (tx) => index.in(tx).set(1, [5, 5, 6, 6]);
    const far = (tx) => index.in(tx).set(2, [50, 50, 60, 60]);
    const clear = (tx) => index.in(tx).clear();
    expect(await waits(store, search, search)).toBe(false);
    expect(await waits(store, search, far)).toBe(false);
    expect(await waits(store, near, far)).toBe(false);
    expect(await waits(store, search, near)).toBe(true);
    expect(await waits(store, near, search)).toBe(true);
    expect(await waits(store, (tx) => index.in(tx).nearest([0, 0]), far)).toBe(false);
    expect(await waits(store, (tx) => index.in(tx).nearest([0, 0], { k: 2 }), far)).toBe(true);
    expect(
      await waits(
        store,
        (tx) => index.in(tx).has(9),
        (tx) => index.in(tx).set(9, [90, 90, 90, 90]),
      ),
    ).toBe(true);
    expect(await waits(store, (tx) => index.in(tx).size, far)).toBe(true);
    expect(await waits(store, search, clear)).toBe(true);
    expect(await waits(store, clear, search)).toBe(true);
  });

  it('keeps its place in the queue when only some of the holders leave', async () => {
    const { store, table } = setting({ shared });
    const read = (tx) => table.in(tx).get(1);
    const ends = [await holding(store, read), await holding(store, read)];
    const writer = store.transaction((tx) => table.in(tx).set(1, 'written'));
    const reader = store.transaction(read);
    for (const end of ends) await end();
    expect(await Promise.all([writer, reader])).toEqual([undefined, 'written']);
  });

  it('is left in place by plain iteration over what it has not written', async () => {
    const { store, table, index } = setting({ shared });
    table.set(1, 'one').set(2, 'two');
    index.set(1, [0, 0, 1, 1]);
    const { engine } = catalogueOf(store);
    const setAside = vi.spyOn(engine, 'setAside');
    await store.transaction(async (tx) => {
      for (let id = 2; id < 9; id++) {
        await index.in(tx).set(id, [id, 0, id, 0]);
        expect([...table.values()]).toEqual(['one', 'two']);
      }
      expect(setAside.mock.calls.length).toBe(0);
      await table.in(tx).delete(2);
      expect([...table.values(), ...index.keys()]).toEqual(['one', 'two', 1]);
    });
    expect([table.size, index.size]).toEqual([1, 8]);
  });

  it('hides its writes from plain reads of its own thread, and refuses plain writes that conflict', async () => {
    const { store, index } = setting({ shared });
    const end = await holding(store, (tx) => index.in(tx).set(1, [0, 0, 1, 1]));
    expect([index.get(1), index.count([0, 0, 9, 9]), index.size]).toEqual([undefined, 0, 0]);
    for (const call of [() => index.delete(1), () => store.drop('index')]) expect(call).toThrow(code('BUSY'));
    expect(() => index.load([5, 1], [8, 8, 9, 9, 8, 8, 9, 9])).toThrow(code('BUSY'));
    expect(index.set(2, [5, 5, 6, 6]).search([4, 4, 9, 9])).toEqual([2]);
    await end();
    expect(index.size).toBe(2);
  });

  it('runs the younger of two deadlocked transactions again', async () => {
    const { store, table } = setting({ shared });
    const cross = (first, second, options?) =>
      store.transaction(async (tx) => {
        await table.in(tx).set(first, `by ${first}`);
        await settle();
        await table.in(tx).set(second, `by ${first}`);
        return tx.attempt;
      }, options);
    expect(await Promise.all([cross(1, 2), cross(2, 1)])).toEqual([1, 2]);
    expect([...table.values()]).toEqual(['by 2', 'by 2']);
    expect(store.stats()).toMatchObject({ deadlocks: 1, lockWaits: expect.any(Number) });

    const [older, younger] = await Promise.allSettled([cross(1, 2), cross(2, 1, { retries: 0 })]);
    expect([older.status, younger.reason]).toEqual(['fulfilled', code('DEADLOCK')]);
    expect([...table.values()]).toEqual(['by 1', 'by 1']);
  });

  it('does not commit a victim that swallowed its error', async () => {
    const { store, table } = setting({ shared });
    const add = () =>
      store.transaction(async (tx) => {
        const count = (await table.in(tx).get(0)) ?? 0;
        await table
          .in(tx)
          .set(0, count + 1)
          .catch(() => {});
      });
    await Promise.all(Array.from({ length: 1000 }, add));
    expect(table.get(0)).toBe(1000);
    expect(store.stats().deadlocks).toBeGreaterThan(0);
  });

  it('passes a waiter that is waiting for it, rather than deadlock in the queue', async () => {
    const { store, index } = setting({ shared });
    const first = store.transaction(async (tx) => {
      await index.in(tx).get(1);
      await settle();
      return index.in(tx).count([0, 0, 9, 9]);
    });
    const second = store.transaction((tx) => index.in(tx).set(1, [1, 1, 2, 2]));
    expect(await Promise.all([first, second])).toEqual([0, undefined]);
    expect(store.stats().deadlocks).toBe(0);
  });

  it('lets a waiting writer in among endless readers', async () => {
    const { store, index } = setting({ shared });
    let reads = 0;
    const reader = async () => {
      for (let found = false; !found && reads < 500; reads++) {
        found = await store.transaction(async (tx) => {
          const collides = await index.in(tx).collides([0, 0, 9, 9]);
          await new Promise(setImmediate);
          return collides;
        });
      }
    };
    const readers = [reader(), reader(), reader()];
    await store.transaction((tx) => index.in(tx).set(1, [1, 1, 2, 2]));
    await Promise.all(readers);
    expect(reads).toBeLessThan(10);
  });

  it('rolls back on a timeout or a signal, whether it is waiting or idle', async () => {
    const { store, table } = setting({ shared });
    const end = await holding(store, (tx) => table.in(tx).set(1, 'held'));
    const blocked = (tx) => Promise.all([table.in(tx).set(2, 'lost'), table.in(tx).get(1)]);
    const idle = (tx) => table.in(tx).set(2, 'lost').then(gate);
    for (const work of [blocked, idle]) {
      await expect(store.transaction(work, { timeout: 10 })).rejects.toEqual(code('TIMEOUT'));
      const controller = new AbortController();
      const aborted = store.transaction(work, { signal: controller.signal });
      controller.abort(new Error('enough'));
      await expect(aborted).rejects.toThrow('enough');
      await expect(store.transaction(work, { signal: controller.signal })).rejects.toThrow('enough');
    }
    await end();
    expect([...table]).toEqual([[1, 'held']]);
  });

  it('stays isolated when it takes more locks than are kept one by one', async () => {
    const { store, index, table } = setting({ shared });
    const end = await holding(store, async (tx) => {
      for (let id = 0; id < 300; id++) await index.in(tx).set(id, [id, 0, id, 0]);
      for (let id = 0; id < 20_000; id++) await table.in(tx).set(id, id);
    });
    await settle();
    for (let id = 0; id < 300; id++) expect(index.count([id, 0, id, 0])).toBe(0);
    expect(index.count([0, 5, 300, 6])).toBe(0);
    expect(() => table.delete(19_999)).toThrow(code('BUSY'));
    await end();
    expect(table.size).toBe(20_000);
  });

  it('iterates past its own writes', async () => {
    const { store, index } = setting({ shared });
    for (let id = 0; id < 50; id++) index.set(id, [id, 0, id, 0]);
    const seen = await store.transaction(async (tx) => {
      const ids = [];
      for await (const { id } of index.in(tx).byDistance([0, 0])) {
        ids.push(id);
        await index.in(tx).delete(id + 1);
      }
      return ids;
    });
    expect(seen).toEqual(Array.from({ length: 25 }, (_, i) => 2 * i));
  });

  it('is undone even when others have filled the store meanwhile', async () => {
    const store = createStore({ shared, maxBytes: 1 << 20 });
    const [mine, theirs] = ['mine', 'theirs'].map((name) => new Table({ store, name }));
    const value = 'v'.repeat(3000);
    for (let id = 0; id < 150; id++) mine.set(id, value);
    const failing = store.transaction(async (tx) => {
      await mine.in(tx).clear();
      for (let id = 0; ; id++) theirs.set(id, value);
    });
    await expect(failing).rejects.toEqual(code('FULL'));
    expect([mine.size, theirs.size > 150]).toEqual([150, true]);
    store.check();
  });

  it('waits for a lock that its filter needs, even if the filter catches errors', async () => {
    const { store, table, index } = setting({ shared });
    index.set(1, [0, 0, 1, 1]);
    const end = await holding(store, (tx) => table.in(tx).set(1, 'open'));
    const filter = (id) => {
      try {
        return table.get(id) === 'open';
      } catch {
        return false;
      }
    };
    const found = store.transaction((tx) => index.in(tx).search([0, 0, 9, 9], { filter }));
    await end();
    expect(await found).toEqual([1]);
  });

  it('refuses a stray call while its last step waits for a lock', async () => {
    const { store, table } = setting({ shared });
    const end = await holding(store, (tx) => table.in(tx).set(1, 'first'));
    let view = undefined as never;
    const second = store.transaction((tx) => {
      view = table.in(tx);
      callerOf(tx, catalogueOf(store).engine).beforeCommit(() => void table.set(1, 'last'));
    });
    await settle();
    await expect(view.set(2, 'stray')).rejects.toEqual(code('INVALID_STATE'));
    await Promise.all([end(), second]);
    expect([...table]).toEqual([[1, 'last']]);
  });

  it('runs a victim again whose calls were not all awaited yet, with no unhandled rejection', async () => {
    const { store, table } = setting({ shared });
    const cross = (first, second) =>
      store.transaction(async (tx) => {
        await table.in(tx).set(first, first);
        const calls = [table.in(tx).set(second, first), table.in(tx).set(3, first)];
        for (const call of calls) await call;
      });
    await Promise.all([cross(1, 2), cross(2, 1)]);
    await settle();
    expect([...table.values()]).toEqual([2, 2, 2]);
  });

  it('is rolled back when the store closes', async () => {
    const { store, table } = setting({ shared });
    const open = store.transaction((tx) => table.in(tx).set(1, 1).then(gate));
    const refused = expect(open).rejects.toEqual(code('CLOSED'));
    await store.close();
    await refused;
    expect(() => table.get(1)).toThrow(code('CLOSED'));
    await expect(store.transaction(() => 1)).rejects.toEqual(code('CLOSED'));
  });
});
