import assert from 'node:assert/strict';
import { Dice, isLongRun, layoutOf } from '@quoin/conformance';
import { openFileStore } from '@quoin/core/testing';
import { revert, VersionedIndex, VersionedTable } from '@quoin/tsb-tree';
import { describe, expect, it } from 'vitest';
import { SimulatedDisk } from '../../conformance/dist/crash/simulated-disk.js';
import { openSmallStore } from '../../conformance/dist/crash/small-store.js';
import { code, fakeClock, Ledger } from './ledger.js';

const PATH = '/store';
const layout = layoutOf({ boxes: true });
const openBoth = (store) => [new VersionedIndex({ store }), new VersionedTable({ store })];
const nothing = () => new Promise(() => {});

describe('after a power failure', () => {
  /** `promised` is the latest time that had been read. Later commits may be there, but only in order and whole. */
  async function examine({ disk, promised }, ledgers, clock, readOnly) {
    clock.now -= 5000;
    await using store = await (readOnly ? openFileStore(disk, PATH, { readOnly }) : openSmallStore(disk, PATH));
    const maps = openBoth(store);
    const last = maps[0].time;
    store.check();
    for (const [which, map] of maps.entries()) {
      assert.deepEqual(new Map(map), ledgers[which].at(last));
      assert.deepEqual(new Map(map.asOf(promised)), ledgers[which].at(promised));
      for (let id = 0; id < 5; id++)
        assert.deepEqual(
          map.versions(id),
          ledgers[which].of(id).filter(({ time }) => time <= last),
        );
    }
    if (!readOnly) assert.ok(maps[1].set(0, 'later').time > Math.max(last, promised));
    clock.now += 5000;
  }

  it('every answer that was given stands, and each version has the time that it had', async () => {
    const clock = fakeClock();
    for (let seed = 0; seed < (isLongRun() ? 10 : 1); seed++) {
      const [dice, disk] = [new Dice(seed, layout), new SimulatedDisk()];
      const store = await openSmallStore(disk, PATH, 512, seed % 2 === 1);
      const [plots, notes] = openBoth(store);
      const ledgers = [new Ledger(), new Ledger()];
      const wrecks = [];
      let promised = 0;
      const crash = () => wrecks.push({ disk: disk.afterPowerFailure(dice), promised });
      await store.flush();
      disk.onStep = () => dice.next() < (isLongRun() ? 0.2 : 0.02) && crash();
      for (let step = 0; step < (isLongRun() ? 400 : 150) || wrecks.length <= 15; step++) {
        // Each commit has a millisecond to itself, so its time is known without asking, which would sync.
        const time = ++clock.now;
        const [id, box, choice] = [dice.below(40), dice.geometry(), dice.next()];
        if (choice < 0.05) {
          promised = plots.asOf(time).time;
          if (step % 2) crash();
        } else if (choice < 0.8) {
          ledgers[0].commit(time, [[id, choice < 0.2 ? undefined : box]]);
          if (choice < 0.2) plots.delete(id);
          else plots.set(id, box);
          if (choice > 0.77) promised = plots.time;
          if (choice > 0.785) crash();
        } else {
          const commits = choice < 0.95;
          for (const ledger of commits ? ledgers : []) ledger.commit(time, [[id, box]]);
          const run = async (tx) => {
            await plots.in(tx).set(id, box);
            if (step % 8 === 0) await store.checkpoint();
            await notes.in(tx).set(id, box);
            if (!commits) throw new Error('rolled back');
          };
          await store.transaction(run).catch((error) => assert.ok(!commits, error));
        }
      }
      disk.onStep = undefined;
      await store.close();
      for (const [i, wreck] of wrecks.entries()) await examine(wreck, ledgers, clock, i % 4 === 0);
    }
  });

  it('a collection that the recovering program never opens keeps its versions, its reads and its times', async () => {
    const clock = fakeClock();
    const disk = new SimulatedDisk();
    const store = await openSmallStore(disk, PATH);
    const [plots, notes] = openBoth(store);
    const ids = Array.from({ length: 100 }, (_, i) => i + 1);
    const bad = plots.load(
      ids,
      ids.flatMap((id) => [id - 1, 0, id, 1]),
    ).time;
    await store.transaction(async (tx) => notes.in(tx).set(1, await plots.in(tx).count([0, 0])));
    const { time } = notes;
    store.transaction((tx) => plots.in(tx).clear().then(nothing)).catch(() => {});
    await store.flush();
    const crashed = disk.afterKill();
    await store.close();

    clock.now -= 1000;
    const stranger = await openSmallStore(crashed, PATH);
    expect(new VersionedTable({ store: stranger, name: 'other' }).set(1, 1).time).toBeGreaterThan(time);
    await stranger.backup('/copy');
    await stranger.close();
    for (const path of [PATH, '/copy']) {
      const reader = await openFileStore(crashed, path, { readOnly: true });
      expect((await revert(reader, bad, { dryRun: true })).transactions).toEqual([bad, time]);
      await expect(revert(reader, bad)).rejects.toEqual(code('INVALID_STATE'));
      expect(() => openBoth(reader)[1].set(1, 1)).toThrow(code('INVALID_STATE'));
      await reader.close();
      await using later = await openSmallStore(crashed, path);
      await revert(later, bad);
      expect(openBoth(later).map((map) => map.versions(1).map((version) => version.value))).toEqual([
        [[0, 0, 1, 1], undefined],
        [1, undefined],
      ]);
    }
  });
});

it('compact gives back what retention no longer covers, and keeps the rest', async () => {
  const clock = fakeClock();
  await using store = await openSmallStore(new SimulatedDisk(), PATH);
  const table = new VersionedTable({ store, retain: 100, ids: 'string' });
  for (let id = 0; id < 600; id++) table.set(`id ${id}`, 'x'.repeat(200));
  for (let id = 3; id < 600; id++) table.delete(`id ${id}`);
  clock.now += 200;
  await store.transaction(async (tx) => table.in(tx).set('id 0', await table.in(tx).has('id 1')));
  const versions = table.versions('id 0');
  await store.checkpoint();
  const { fileBytes } = store.stats();
  await store.compact();
  store.check();
  expect(store.stats().fileBytes).toBeLessThan(fileBytes / 5);
  expect([table.versions('id 0'), table.asOf(clock.now - 100).size]).toEqual([versions, 3]);
  clock.now -= 200;
  expect(() => table.asOf(clock.now)).toThrow(code('HISTORY_TRIMMED'));
});
