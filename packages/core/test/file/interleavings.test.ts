import { Table } from '@quoin/core';
import { backUpFiles, openFileStore, StoreDirectory } from '@quoin/core/testing';
import { describe, expect, it } from 'vitest';
import { SimulatedDisk } from '../../../conformance/dist/crash/simulated-disk.js';
import { Dice, isLongRun, layoutOf } from '../../../conformance/dist/index.js';
import { gate } from '../setting.js';
import { subject } from './setting.js';

const SEEDS = isLongRun() ? 100 : 2;
const NAMES = ['a', 'b', 'c'];
/** The table that only transactions write, so that plain calls never meet their locks. */
const HELD = 'held';

/** Checkpoints move only when the test says so, and any amount of work can fall between two of their steps. */
const NEVER = { minLogBytes: Infinity, maxLogBytes: Infinity, stepLogBytes: Infinity };
const open = (disk, path = '/store') =>
  openFileStore(disk, path, { pageSize: 512, cacheBytes: 1, maxBytes: 8 << 20 }, NEVER);

async function contentsOf(disk, path) {
  const store = await open(disk, path);
  store.check();
  const contents = store.list().map(({ name }) => [name, Object.fromEntries(new Table({ store, name }))]);
  await store.close();
  return Object.fromEntries(contents);
}

/** A store and what it should hold. Each method is one move. */
class Session {
  checkpoint = undefined;
  backup = undefined;
  transaction = undefined;

  constructor(disk, store, model, dice) {
    Object.assign(this, { disk, store, model, dice });
  }

  table(name = NAMES[this.dice.below(NAMES.length)]) {
    this.model[name] ??= {};
    return [new Table({ store: this.store, name }), this.model[name]];
  }

  entry = () => [this.dice.below(400), `${this.dice.below(1e9)}`.padEnd(this.dice.below(900), '.')];

  write() {
    const [table, expected] = this.table();
    for (let left = this.dice.below(2) ? 2 : this.dice.below(200); left > 0; left--) {
      const [id, value] = this.entry();
      table.set(id, value);
      expected[id] = value;
    }
  }

  drop() {
    const name = NAMES[this.dice.below(NAMES.length)];
    this.store.drop(name);
    delete this.model[name];
  }

  stepCheckpoint() {
    this.checkpoint ??= this.store.backend.checkpoints.thorough();
    if (this.checkpoint.next().done) this.checkpoint = undefined;
  }

  /** The copy must be one of the states that the store went through meanwhile. */
  async stepBackup() {
    const { parts, checkpoints } = this.store.backend;
    const path = this.backup?.path ?? `/backup${this.dice.below(1e9)}`;
    this.backup ??= { path, steps: backUpFiles(parts, checkpoints, new StoreDirectory(this.disk, path)), states: [] };
    const { steps, states } = this.backup;
    states.push(structuredClone(this.model));
    for (let left = this.dice.below(2) ? 3 : 400; left > 0; left--) {
      if (!steps.next().done) continue;
      this.backup = undefined;
      const found = await contentsOf(this.disk, path);
      return expect(states).toContainEqual(found);
    }
  }

  /** Opens a transaction that writes, or ends the open one. */
  async toggleTransaction() {
    const end = this.transaction;
    this.transaction = undefined;
    if (end !== undefined) return end();
    const [table, expected] = this.table(HELD);
    const entries = Array.from({ length: 1 + this.dice.below(30) }, this.entry);
    const commits = this.dice.below(2) === 1;
    const [written, ending] = [gate(), gate()];
    const outcome = this.store.transaction(async (tx) => {
      for (const [id, value] of entries) await table.in(tx).set(id, value);
      written.open();
      await ending;
      if (!commits) throw new Error('rolled back');
    });
    // A close cancels it.
    outcome.catch(() => undefined);
    await written;
    this.transaction = async () => {
      ending.open();
      await (commits ? outcome : expect(outcome).rejects.toThrow('rolled back'));
      if (commits) Object.assign(expected, Object.fromEntries(entries));
    };
  }
}

const MOVES = Object.entries({ write: 5, drop: 1, stepCheckpoint: 12, stepBackup: 1, toggleTransaction: 2 }).flatMap(
  ([move, weight]) => Array(weight).fill(move),
);

describe('checkpoints and backups, with writes, drops and transactions between any two steps', () => {
  it.each(Array.from({ length: SEEDS }, (_, seed) => seed))('survive crash after crash (seed %i)', async (seed) => {
    const dice = new Dice(seed, layoutOf(subject));
    const model = {};
    let disk = new SimulatedDisk();
    for (let crashes = 0; crashes < 4; crashes++) {
      const session = new Session(disk, await open(disk), model, dice);
      for (let left = dice.below(80); left > 0; left--) {
        await session[MOVES[dice.below(MOVES.length)]]();
        session.backup?.states.push(structuredClone(model));
      }
      await session.store.flush();
      disk = dice.below(2) ? disk.afterKill() : disk.afterPowerFailure(dice);
      // A copy is inspected, so that tables which the next session leaves alone keep their recovered operations.
      expect(await contentsOf(disk.afterPowerFailure(dice))).toEqual(model);
      await session.store.close();
    }
  });
});
