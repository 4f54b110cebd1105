import { setImmediate } from 'node:timers/promises';
import { sorted } from '@quoin/conformance';
import type { Store, Transaction } from '@quoin/core';
import { ZRTree } from '@quoin/zr-tree';
import { describe, expect, it } from 'vitest';
import { fill, lattice, leavesOf, overlap, square, times, tiny } from './fixtures.js';

type Work = (tx: Transaction) => Promise<unknown>;

/** Runs `work` in a transaction that stays open until `commit` or `abort`. */
async function hold(store: Store, work: Work) {
  let settle: (failure?: Error) => void;
  let report: (state: { tx: Transaction; result: unknown }) => void;
  const ready = new Promise<{ tx: Transaction; result: unknown }>((resolve) => (report = resolve));
  const done = store.transaction(async (tx) => {
    const verdict = new Promise((resolve) => (settle = resolve));
    report({ tx, result: await work(tx) });
    const failure = await verdict;
    if (failure) throw failure;
  });
  const end = (failure?: Error) => {
    settle(failure);
    return done;
  };
  return { ...(await ready), commit: () => end(), abort: () => expect(end(new Error('no'))).rejects.toThrow('no') };
}

/** Starts a transaction, and tells whether it has had to wait. */
async function start(store: Store, work: Work) {
  const { lockWaits } = store.stats();
  let finished = false;
  const result = store.transaction(work).finally(() => (finished = true));
  await setImmediate();
  return { result, waits: !finished && store.stats().lockWaits > lockWaits };
}

function field(side = 60) {
  const { store, tree } = tiny();
  fill(tree, lattice(side), 'load');
  return { store, tree };
}

/** Adds box D across the cut between two leaves, with a window on each end of it. */
function straddle(tree: ZRTree) {
  const [, y, edge] = leavesOf(tree).find((leaf) => overlap(leaf, square(30, 30, 1)));
  const [D, row] = [9000, y + 0.6];
  tree.set(D, [edge - 0.2, row, edge + 1.2, row + 0.2]);
  const [WS, WU] = [square(edge - 0.2, row, 0.1), square(edge + 1.1, row, 0.1)];
  const [A, B] = [WS, WU].map((window) => leavesOf(tree).filter((leaf) => overlap(leaf, window)));
  expect([A.length, B.length, overlap(A[0], B[0])]).toEqual([1, 1, false]);
  return { D, WS, WU };
}

describe('GLIP', () => {
  it('prevents the phantom of Dai’s Figure 1: a search does not pass a window delete that takes one of its objects', async () => {
    const { store, tree } = tiny();
    const [C, E, D] = [0, 1, 2];
    fill(tree, [square(1, 8, 1), square(3, 7, 1), [4, 4, 9, 6], square(10, 1, 1)]);
    const deleter = await hold(store, (tx) => tree.in(tx).deleteIn([8, 3, 10, 5]));
    const reader = await start(store, (tx) => tree.in(tx).search([0, 5, 5, 9]));
    expect([deleter.result, reader.waits]).toEqual([[D], true]);
    await deleter.commit();
    expect(sorted(await reader.result)).toEqual([C, E]);
  });

  it('protects the clipped object of Figure 8 from a delete through its other leaf', async () => {
    const { store, tree } = field();
    const { D, WS, WU } = straddle(tree);
    const reader = await hold(store, (tx) => tree.in(tx).search(WS));
    const deleter = await start(store, (tx) => tree.in(tx).deleteIn(WU));
    expect([reader.result, deleter.waits]).toEqual([[D], true]);
    expect(await tree.in(reader.tx).search(WS)).toEqual([D]);
    await reader.commit();
    expect(await deleter.result).toEqual([D]);
    expect(tree.search(WS)).toEqual([]);
    tree.check();
  });

  it('brings back every fragment when that delete is rolled back', async () => {
    const { store, tree } = field();
    const { D, WS, WU } = straddle(tree);
    const deleter = await hold(store, (tx) => tree.in(tx).deleteIn(WU));
    const reader = await start(store, (tx) => tree.in(tx).search(WS));
    expect(reader.waits).toBe(true);
    await deleter.abort();
    expect(await reader.result).toEqual([D]);
    tree.check();
  });

  it.each([0, 60])('prevents write skew in a field of side %i: one of two claims on a free area wins', async (side) => {
    const { store, tree } = field(side);
    const area = square(20.6, 20.6, 0.3);
    const claim = (id: number, box: number[]) =>
      store.transaction(async (tx) => {
        const free = !(await tree.in(tx).collides(area));
        await setImmediate();
        if (free) await tree.in(tx).set(id, box);
        return free;
      });
    const won = await Promise.all([claim(9001, square(20.6, 20.6)), claim(9002, square(20.8, 20.8))]);
    expect([won.filter(Boolean).length, tree.count(area), store.stats().deadlocks]).toEqual([1, 1, 1]);
  });

  it.each([0, 2, 60])('holds back an insert outside the root’s box of a field of side %i', async (side) => {
    const { store, tree } = field(side);
    const reader = await hold(store, (tx) => tree.in(tx).search(square(500, 500, 10)));
    const writer = await start(store, (tx) => tree.in(tx).set(9000, square(505, 505)));
    expect(writer.waits).toBe(true);
    expect(await tree.in(reader.tx).search(square(500, 500, 10))).toEqual([]);
    await reader.commit();
    await writer.result;
    expect(tree.search(square(500, 500, 10))).toEqual([9000]);
  });

  it('locks the whole leaf that a window meets', async () => {
    const { store, tree } = field(100);
    const [x, y, maxX, maxY] = leavesOf(tree).find((leaf) => overlap(leaf, square(50, 50, 1)));
    const reader = await hold(store, (tx) => tree.in(tx).search(square(x, y)));
    const writer = await start(store, (tx) => tree.in(tx).set(20_000, square(maxX, maxY)));
    expect(writer.waits).toBe(true);
    await reader.commit();
    await writer.result;
  });

  it.each(['split', 'merge'])('keeps a window locked through the %s of its leaf', async (change) => {
    const { store, tree } = field();
    const window = [30, 30, 32.5, 30.5];
    const around = (i: number) => square(30.6 + (i % 10) / 5, 30.6 + i / 500);
    // A plain read of the tree would show it without the transaction's writes.
    const pages = () => store.stats().pages;
    const reader = await hold(store, (tx) => tree.in(tx).search(window));
    const before = pages();
    const own = tree.in(reader.tx);
    if (change === 'split') for (let i = 0; i < 100; i++) await own.set(9000 + i, around(i));
    else for (const id of await own.search(square(26, 26, 10))) if (!reader.result.includes(id)) await own.delete(id);
    expect(Math.sign(pages() - before)).toBe(change === 'split' ? 1 : -1);
    const writers = [];
    for (const x of [30, 31.7, 32.5])
      writers.push(await start(store, (tx) => tree.in(tx).set(Math.round(1000 * x), square(x, 30.2))));
    expect(writers.map(({ waits }) => waits)).toEqual([true, true, true]);
    expect(sorted(await own.search(window))).toEqual(sorted(reader.result));
    await reader.commit();
    await Promise.all(writers.map(({ result }) => result));
    tree.check();
  });

  it('keeps a window locked while others split its leaf and merge it again', async () => {
    const { store, tree } = field(3);
    const reader = await hold(store, (tx) => tree.in(tx).search(square(0, 0, 0.8)));
    for (const grow of [true, false]) {
      for (let i = 0; i < 20; i++) grow ? tree.set(100 + i, square(2 + i / 20, 2)) : tree.delete(100 + i);
      if (!grow)
        for (const rest of [
          [0.9, -1, 9, 9],
          [-1, 0.9, 9, 9],
        ])
          tree.deleteIn(rest);
      expect(tree.stats().height).toBe(grow ? 2 : 1);
      expect(() => tree.set(99, square(0.7, 0.7))).toThrow(expect.objectContaining({ code: 'QUOIN_BUSY' }));
    }
    await reader.commit();
  });

  const FIELDS: Record<string, number[][]> = {
    'an empty tree': [],
    'a lone leaf': [square(0, 0), square(60, 60)],
    'two leaves': times(12, (i) => square(10 * i, 10 * i)),
    'a deep tree': lattice(60),
    'a tree with an overlapping layer': [square(-9, -9, 99), ...lattice(60)],
  };

  it.each(Object.keys(FIELDS))('lets distant transactions in %s run without waiting', async (name) => {
    const { store, tree } = tiny();
    fill(tree, FIELDS[name]);
    const open = [];
    for (const at of [5, 25, 45, 300, 400]) {
      const work = async (tx: Transaction) => {
        await tree.in(tx).search(square(at, at, 2));
        await tree.in(tx).set(9000 + at, square(at + 0.6, at + 0.6, 0.3));
        await tree.in(tx).along([at, at], [at + 2, at + 1]);
        await tree.in(tx).nearest([at, at]);
      };
      open.push(await hold(store, work));
    }
    expect(store.stats().lockWaits).toBe(0);
    for (const { commit } of open) await commit();
    expect(tree.size).toBe(FIELDS[name].length + 5);
  });

  it.each([
    ['deleteIn', (view) => view.deleteIn(square(20.6, 20.6, 0.3))],
    ['along', (view) => view.along([0, 20.7], [60, 20.7])],
    ['the left of a join', (view, probes) => view.join(probes).next()],
    ['the right of a join', (view, probes) => probes.join(view).next()],
  ])('keeps phantoms out of %s', async (_, read) => {
    const { store, tree } = field();
    const probes = new ZRTree({ store, name: 'probes' }).set(1, square(20.6, 20.6, 0.3));
    const reader = await hold(store, (tx) => read(tree.in(tx), probes.in(tx)));
    const writer = await start(store, (tx) => tree.in(tx).set(9000, square(20.7, 20.7)));
    expect(writer.waits).toBe(true);
    await reader.commit();
    await writer.result;
  });

  it('undoes a window delete that has to wait halfway, and then does all of it', async () => {
    const { store, tree } = field();
    const window = square(10, 10, 12);
    const ids = tree.search(window);
    const reader = await hold(store, (tx) => tree.in(tx).get(ids.at(-1)));
    const deleter = await start(store, (tx) => tree.in(tx).deleteIn(window));
    expect([deleter.waits, tree.stats().size]).toEqual([true, 3600]);
    await reader.commit();
    expect(sorted(await deleter.result)).toEqual(sorted(ids));
    tree.check();
  });

  it('resumes a join that has had to wait, and loses no pair', async () => {
    const { store, tree } = field(20);
    const other = new ZRTree({ store, name: 'other' });
    fill(other, lattice(20));
    const writer = await hold(store, (tx) => other.in(tx).set(9000, square(10, 10)));
    const joiner = await start(store, async (tx) => {
      let pairs = 0;
      for await (const _ of tree.in(tx).join(other)) pairs++;
      return pairs;
    });
    expect(joiner.waits).toBe(true);
    await writer.commit();
    expect(await joiner.result).toBe(401);
  });
});
