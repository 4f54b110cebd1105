import { Dice, isLongRun, layoutOf, Scan } from '@quoin/conformance';
import { createStore, Table } from '@quoin/core';
import { revert, VersionedIndex, VersionedTable } from '@quoin/tsb-tree';
import { describe, expect, it } from 'vitest';
import { code, fakeClock } from './ledger.js';

function plotsAndNotes(options = {}) {
  const store = createStore({ pageSize: 512 });
  const plots = new VersionedIndex({ store, name: 'plots', ...options });
  const notes = new VersionedTable({ store, name: 'notes' });
  /** Commits a transaction that reads the plots and writes a note, and returns its time. */
  const note = async (id, read) => {
    await store.transaction(async (tx) => {
      await read(plots.in(tx));
      await notes.in(tx).set(id, 'seen');
    });
    return notes.time;
  };
  return { store, plots, notes, note };
}

describe('revert', () => {
  it('undoes T1, T3, T5 and T6 of the six transactions in the paper', async () => {
    const store = createStore();
    const table = new VersionedTable({ store, name: 't', ids: 'string' });
    for (const [id, value] of Object.entries({ W: 10, X: 20, Y: 30, Z: 40 })) table.set(id, value);
    const times = [];
    for (const [reads, id, value] of [
      ['X', 'X', 21],
      ['WY', 'W', 12],
      ['XY', 'X', 33],
      ['YZ', 'Y', 34],
      ['XZ', 'Z', 45],
      ['WZ', 'W', 16],
    ]) {
      await store.transaction(async (tx) => {
        for (const read of reads) await table.in(tx).get(read);
        await table.in(tx).set(id, value);
      });
      times.push(table.time);
    }
    const report = {
      transactions: [times[0], times[2], times[4], times[5]],
      changes: ['W', 'X', 'Z'].map((id) => ({ name: 't', id })),
    };
    expect(await revert(store, times[0], { dryRun: true })).toEqual(report);
    expect([table.time, table.get('W')]).toEqual([times[5], 16]);
    expect(await revert(store, times[0])).toEqual(report);
    expect(Object.fromEntries(table)).toEqual({ W: 12, X: 20, Y: 34, Z: 40 });
    expect(Object.fromEntries(table.asOf(times[5]))).toEqual({ W: 16, X: 33, Y: 34, Z: 45 });
    for (const id of 'WXZ') expect(table.versions(id).at(-1).time).toBe(table.time);

    await revert(store, table.time);
    expect(Object.fromEntries(table)).toEqual({ W: 16, X: 33, Y: 34, Z: 45 });
    table.check();
  });

  it('follows each kind of read, also of what the bad commit took away', async () => {
    const { store, plots, notes, note } = plotsAndNotes();
    plots.set(1, [0, 0, 1, 1]).set(2, [50, 50, 51, 51]).set(3, [80, 80, 81, 81]);
    await store.transaction((tx) => Promise.all([plots.in(tx).delete(1), plots.in(tx).set(3, [20, 20, 21, 21])]));
    const bad = [plots.time];
    const tainting = [
      (view) => view.search([0.5, 0.5]),
      (view) => view.count([20, 20, 30, 30]),
      (view) => view.collides([80, 80, Infinity, Infinity]),
      (view) => view.nearest([2, 2]),
      (view) => view.within([23, 21], 2),
      (view) => view.has(1),
      (view) => view.delete(1),
      (view) => Promise.all([view.set(1, [60, 60, 60, 60]), view.delete(1)]),
      (view) => view.size,
      (view) => view.extent(),
      (view) => view.keys().next(),
    ];
    const harmless = [
      (view) => view.search([1.01, 0, 19.9, 90]),
      (view) => view.nearest([52, 52]),
      (view) => view.get(2),
    ];
    for (const [i, read] of tainting.entries()) bad.push(await note(i, read));
    for (const [i, read] of harmless.entries()) await note(100 + i, read);
    plots.clear();
    bad.push(plots.time);
    expect((await revert(store, bad[0])).transactions).toEqual(bad);
    expect([...notes.keys()].sort()).toEqual([100, 101, 102]);
    expect(Object.fromEntries(plots)).toEqual({ 1: [0, 0, 1, 1], 2: [50, 50, 51, 51], 3: [80, 80, 81, 81] });
    store.check();
  });

  it('leaves what a rerun of the other transactions would', async () => {
    for (let seed = 0; seed < (isLongRun() ? 200 : 2); seed++) {
      const options = seed % 2 ? { space: 'geographic', ids: 'string' } : {};
      const dice = new Dice(seed, layoutOf({ boxes: true, options }));
      const { store, plots, notes } = plotsAndNotes(options);
      const commits = [];
      for (let i = 0; i < 120; i++) {
        const [id, box, window] = [
          dice.id(60),
          dice.next() < 0.2 ? undefined : dice.geometry(),
          dice.nudge(dice.geometry()),
        ];
        const [noted, copied] = [dice.below(200), dice.below(200)];
        // What it writes shows all that it has read.
        const run = async (index, table) => {
          await table.set(noted, [(await index.search(window)).sort(), (await table.get(copied)) ?? 0]);
          await (box ? index.set(id, box) : index.delete(id));
        };
        await store.transaction((tx) => run(plots.in(tx), notes.in(tx)));
        commits.push({ time: plots.time, run });
      }
      if (seed % 3 === 0) await store.compact();
      const { transactions } = await revert(store, commits[60].time);
      const [scan, rows] = [new Scan(dice.layout), new Map()];
      for (const { time, run } of commits) if (!transactions.includes(time)) await run(scan, rows);
      expect([new Map(plots), new Map(notes)]).toEqual([new Map(scan), rows]);
      expect(transactions.length).toBeLessThan(55);
    }
  });

  it('waits for an open writer and undoes it too, while a dry run does not wait', async () => {
    const { store, plots, notes, note } = plotsAndNotes();
    const bad = plots.load([1, 2], [0, 0, 1, 1, 2, 2, 3, 3]).time;
    let finish = () => {};
    const gate = new Promise((resolve) => {
      finish = resolve;
    });
    const writer = note(1, (view) => view.get(1).then(() => gate));
    expect((await revert(store, bad, { dryRun: true })).transactions).toEqual([bad]);
    const reverted = revert(store, bad);
    const late = new VersionedTable({ store, name: 'late' });
    await store.transaction((tx) => late.in(tx).set(1, 'kept'));
    finish();
    await writer;
    expect((await reverted).changes.map(({ name, id }) => name + id)).toEqual(['notes1', 'plots1', 'plots2']);
    expect([plots.size, notes.size, late.size]).toEqual([0, 0, 1]);
  });

  it('refuses a time that is no commit, or that is no longer retained', async () => {
    const clock = fakeClock();
    const { store, plots } = plotsAndNotes({ retain: 10, ids: 'string' });
    const bad = plots.set('a', [0, 0, 1, 1]).time;
    clock.now += 5;
    new Table({ store }).set(1, 1);
    plots.set('a', [1, 1, 2, 2]);
    for (const given of [[bad + 1], ['now'], [bad, { dryRun: 1 }], [bad, { dry: true }]]) {
      await expect(revert(store, ...given)).rejects.toEqual(code('INVALID_ARGUMENT'));
    }
    await expect(revert({}, bad)).rejects.toEqual(code('INVALID_ARGUMENT'));
    await expect(revert(createStore(), bad)).rejects.toEqual(code('INVALID_ARGUMENT'));
    clock.now += 20;
    await expect(revert(store, bad)).rejects.toEqual(code('HISTORY_TRIMMED'));
    plots.set('b', [1, 1, 2, 2]);
    clock.now -= 25;
    await expect(revert(store, bad)).rejects.toEqual(code('HISTORY_TRIMMED'));
    expect(plots.size).toBe(2);
  });
});
