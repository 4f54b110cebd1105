import assert from 'node:assert/strict';
import { Dice, isLongRun, layoutOf, Scan, STORE_KINDS, sorted } from '@quoin/conformance';
import { createStore } from '@quoin/core';
import { VersionedIndex, VersionedTable } from '@quoin/tsb-tree';
import { describe, expect, it } from 'vitest';
import { fakeClock, Ledger } from './ledger.js';

const ROLL_BACK = new Error('rolled back');

/** Random commits to an index and a table, and the same to their ledgers. */
class Workload {
  ledgers = [new Ledger(), new Ledger()];
  times = [];

  constructor(store, options, seed, clock) {
    const { space, ...common } = options;
    this.layout = layoutOf({ boxes: true, options });
    Object.assign(this, { store, clock, dice: new Dice(seed, this.layout), retain: options.retain ?? Infinity });
    this.maps = [new VersionedIndex({ store, ...options }), new VersionedTable({ store, ...common })];
    this.latest = clock.now;
  }

  /** Writes to a collection or a view, and notes it in `writes`. */
  write(which, target, writes, range, deleting) {
    const { dice } = this;
    const id = dice.id(dice.next() < 0.3 ? 3 : range);
    const choice = dice.next();
    if (choice < deleting) return writes.set(id, undefined) && target.delete(id);
    if (choice > 0.9985) {
      for (const known of [...this.ledgers[which].present.keys(), ...writes.keys()]) writes.set(known, undefined);
      return target.clear();
    }
    if (which === 1) return target.set(id, writes.set(id, 'x'.repeat(dice.below(choice > 0.98 ? 700 : 9))).get(id));
    const old = this.ledgers[0].present.get(id);
    if (choice < 0.98)
      return target.set(id, writes.set(id, old && choice < 0.7 ? dice.nudge(old) : dice.geometry()).get(id));
    const ids = Array.from({ length: dice.below(90) }, () => dice.id(range));
    return target.load(
      ids,
      ids.flatMap((each) => writes.set(each, dice.geometry()).get(each)),
    );
  }

  /** A large first commit is packed. */
  loadFirst(count) {
    const { dice, maps } = this;
    const writes = Array.from({ length: count }, () => [dice.id(300), dice.geometry()]);
    maps[0].load(
      writes.map(([id]) => id),
      writes.flatMap(([, box]) => box),
    );
    this.times.push(maps[0].time);
    this.ledgers[0].commit(maps[0].time, new Map(writes));
    this.assertPast();
  }

  async commit(range, deleting) {
    const { dice, maps, clock } = this;
    const writes = [new Map(), new Map()];
    clock.now += dice.pick([0, 0, 0, 1, 1, 3, dice.next() < 0.05 ? -20 : 0]);
    this.latest = Math.max(this.latest, clock.now);
    if (dice.next() < 0.9) {
      const which = dice.below(2);
      this.write(which, maps[which], writes[which], range, deleting);
    } else {
      const fails = dice.next() < 0.3;
      const run = async (tx) => {
        for (let left = dice.pick([1, 4, 60]); left > 0; left--) {
          const which = dice.below(2);
          await this.write(which, maps[which].in(tx), writes[which], range, deleting);
          // This sets the transaction aside.
          if (dice.next() < 0.03) assert.equal(maps[which].size, this.ledgers[which].present.size);
        }
        if (fails) throw ROLL_BACK;
      };
      await this.store.transaction(run).catch((error) => assert.equal(error, ROLL_BACK));
      if (fails) return;
    }
    const { time } = maps[0];
    const before = this.ledgers.map(({ versions }) => versions.length);
    for (const which of [0, 1]) this.ledgers[which].commit(time, writes[which]);
    if (this.ledgers.every(({ versions }, i) => versions.length === before[i])) return;
    assert.ok(this.times.length === 0 || time > this.times.at(-1), 'commit times rise');
    this.times.push(time);
  }

  assertPast(maps = this.maps) {
    const { dice, ledgers } = this;
    this.clock.now = this.latest = Math.max(this.latest, Math.ceil(this.times.at(-1)));
    const horizon = this.latest - this.retain;
    const retained = this.times.filter((time) => time >= horizon);
    for (const time of [retained[0], dice.pick(retained), dice.pick(retained) - 1e-3, horizon, this.latest]) {
      if (!(time >= horizon)) continue;
      for (const [which, map] of maps.entries()) {
        const [past, held] = [map.asOf(time), ledgers[which].at(time)];
        assert.deepEqual(new Map(past), held);
        assert.equal(past.size, held.size);
        for (const id of [dice.id(3), dice.id(300)]) {
          assert.deepEqual([past.has(id), past.get(id)], [held.has(id), held.get(id)]);
          assert.deepEqual(map.versions(id), ledgers[which].of(id, horizon));
        }
      }
      const [past, scan] = [maps[0].asOf(time), new Scan(this.layout)];
      for (const [id, box] of ledgers[0].at(time)) scan.set(id, box);
      for (const relation of ['intersects', 'intersects', 'inside', 'covers']) {
        const window = dice.window();
        const ids = scan.search(window);
        assert.deepEqual(sorted(past.search(window, { relation })), scan.search(window, relation));
        assert.deepEqual([past.count(window), past.collides(window)], [ids.length, ids.length > 0]);
      }
    }
    for (const map of maps) map.check();
  }
}

const VARIANTS = [{}, { ids: 'string', space: 'geographic', retain: 150 }, { ids: 'string' }, { retain: 60 }];

describe('the past agrees with a list of versions', () => {
  // A quick run has the hostile stores and the shared file store. The test of deep trees has a plain one.
  const kinds = STORE_KINDS.filter(({ label }) => isLongRun() || !/^a (memory|file) store/.test(label));
  for (const [position, kind] of kinds.entries()) {
    it(`in ${kind.label}`, async () => {
      const clock = fakeClock();
      for (let round = 0; round < (isLongRun() ? 24 : 1); round++) {
        const seed = position + 7 * round;
        const store = await kind.open(512, new Dice(~seed, layoutOf({ boxes: true })));
        const work = new Workload(store, VARIANTS[seed % 4], seed, clock);
        if (seed % 3 > 0) work.loadFirst(isLongRun() ? 200 : 100);
        for (const deleting of [0.05, 0.9, 0.3]) {
          for (let i = 0; i < (isLongRun() ? 1500 : 30); i++) await work.commit(300, deleting);
          work.assertPast();
          if (deleting === 0.9) await store.compact();
        }
        work.assertPast([VersionedIndex.from(work.maps[0].toBuffer())]);
        store.check();
        await store.close();
      }
    });
  }

  it.each([{}, { space: 'geographic' }])('after a first load from arrays that are then reused, with %o', (options) => {
    const dice = new Dice(5, layoutOf({ boxes: true, options }));
    const writes = Array.from({ length: 90 }, (_, id) => [id, dice.geometry()]);
    if (options.space) writes[0][1] = [170, 0, -170, 1];
    const boxes = Float64Array.from(writes.flatMap(([, box]) => box));
    const index = new VersionedIndex({ store: createStore({ pageSize: 512 }), ...options });
    const { time } = index.load([...writes.keys()], boxes);
    boxes.fill(0);
    index.check();
    index.clear();
    expect(new Map(index.asOf(time))).toEqual(new Map(writes));
  });

  it('in trees that are deep with history', async () => {
    const work = new Workload(createStore({ pageSize: 512 }), {}, 99, fakeClock());
    const commits = isLongRun() ? 2500 : 700;
    for (let i = 0; i < commits; i++) await work.commit(i < 0.8 * commits ? 300 : 5, 0.2);
    work.assertPast();
    for (const map of work.maps) expect(map.stats().history.height).toBeGreaterThan(isLongRun() ? 4 : 3);
  });
});
