import assert from 'node:assert/strict';
import { type Store, Table } from '@quoin/core';
import { openFileStore } from '@quoin/core/testing';
import { Dice } from '../random.js';
import { layoutOf, type Subject } from '../subject.js';
import { inspect, Player } from './player.js';
import { assertPrefix, effectsOf, type Holdings, type Step, type Write } from './script.js';
import { SimulatedDisk } from './simulated-disk.js';
import { openSmallStore } from './small-store.js';

const STORE = '/data/store';
const BACKUP = '/backups/first';

/** The share of crashes whose recovery is crashed in turn, and the share of its steps at which that happens. */
const NESTED_SHARE = 0.15;
const NESTED_STEP_SHARE = 0.1;

export interface Sweep {
  readonly subject: Subject;
  readonly seed: number;
  readonly script: readonly Step[];
  /** The share of I/O steps at which to crash. */
  readonly share: number;
  readonly shared?: boolean;
}

/** A disk as a crash left it, and what had been promised by then. */
interface Wreck {
  readonly disk: SimulatedDisk;
  readonly where: string;
  readonly least: number;
  readonly most: number;
  readonly backup?: Player['backup'];
  readonly nested?: boolean;
}

class Examiner {
  examined = 0;
  readonly wrecks: Wreck[] = [];
  readonly dice: Dice;
  private readonly sweep: Sweep;
  private readonly effects: Write[][];

  constructor(sweep: Sweep) {
    this.sweep = sweep;
    this.dice = new Dice(sweep.seed, layoutOf(sweep.subject));
    this.effects = effectsOf(sweep.script);
  }

  open(disk: SimulatedDisk, path = STORE): Promise<Store> {
    return openSmallStore(disk, path, this.sweep.subject.pageSize, this.sweep.shared);
  }

  crash(disk: SimulatedDisk): SimulatedDisk {
    return this.dice.next() < 0.25 ? disk.afterKill() : disk.afterPowerFailure(this.dice);
  }

  async examineAll(): Promise<void> {
    for (let wreck = this.wrecks.pop(); wreck !== undefined; wreck = this.wrecks.pop()) {
      try {
        await this.examine(wreck);
        await this.examineBackup(wreck);
        this.examined++;
      } catch (cause) {
        throw new Error(`With seed ${this.sweep.seed}, after a crash at ${wreck.where}: ${cause}`, { cause });
      }
    }
  }

  private async read(disk: SimulatedDisk, path: string): Promise<Holdings> {
    await using store = await this.open(disk, path);
    return (await inspect(store, this.sweep.subject))[0];
  }

  /** What a reader finds, unless the crash came before everything that it looks for had been created. */
  private async readOnly(disk: SimulatedDisk): Promise<Holdings | undefined> {
    const names = disk.list(STORE);
    if (typeof names === 'string' || !names.includes('quoin.header')) return undefined;
    const untouched = disk.afterKill();
    untouched.onStep = (step, path) => assert.fail(`A reader made a ${step} of ${path}.`);
    await using store = await openFileStore(untouched, STORE, {
      readOnly: true,
      cacheBytes: 1,
      shared: this.sweep.shared,
    });
    return store.list().length < 3 ? undefined : (await inspect(store, this.sweep.subject))[0];
  }

  private async examine(wreck: Wreck): Promise<void> {
    const { disk, least, most } = wreck;
    const { dice } = this;
    const deep = wreck.nested === undefined && dice.next() < NESTED_SHARE;
    disk.onStep = (step, path) => {
      if (!deep || dice.next() > NESTED_STEP_SHARE) return;
      const where = `${wreck.where}, and at ${step} of ${path} in its recovery`;
      this.wrecks.push({ disk: this.crash(disk), where, least, most, nested: true });
    };
    const shown = deep ? await this.readOnly(disk) : undefined;
    await using store = await this.open(disk);
    const [found] = await inspect(store, this.sweep.subject);
    if (shown !== undefined) assert.deepEqual(shown, found);
    assertPrefix(found, new Map(), this.effects, least, most);
    disk.onStep = undefined;
    if (!deep) return;

    // What a recovery has shown is never taken back, and what it dropped never returns behind later writes.
    assert.deepEqual(await this.read(disk.afterPowerFailure(dice), STORE), found);
    new Table({ store, name: 'notes-0' }).set(1000, 'later');
    await store.flush();
    assert.deepEqual(await this.read(disk.afterPowerFailure(dice), STORE), found.set('notes 1000', 'later'));
  }

  /** An unfinished backup is absent, or says what it is. Once it has ended, it is looked at now and then. */
  private async examineBackup({ disk, backup, most }: Wreck): Promise<void> {
    if (backup === undefined || (backup.done && this.dice.next() > 0.05)) return;
    const names = disk.list(BACKUP);
    if (!backup.done && (names === 'absent' || names.length === 0)) return;
    if (!backup.done && !names.includes('quoin.header')) {
      await assert.rejects(this.open(disk, BACKUP), { code: 'QUOIN_CORRUPT', message: /never finished/ });
    } else {
      assertPrefix(await this.read(disk, BACKUP), new Map(), this.effects, backup.least, most);
    }
  }
}

/**
 * Plays a script on a simulated disk, from the creation of the store to its close. At I/O steps it takes a copy of the
 * disk as a crash would leave it, and recovers that. Returns how many crashes it examined.
 */
export async function sweepCrashes(sweep: Sweep): Promise<number> {
  const examiner = new Examiner(sweep);
  const disk = new SimulatedDisk();
  const player = new Player(BACKUP);
  const crash = (where: string): void => {
    const { acknowledged: least, started: most, backup } = player;
    examiner.wrecks.push({ disk: examiner.crash(disk), where, least, most, backup: backup && { ...backup } });
  };
  let steps = 0;
  disk.onStep = (step, path) => {
    steps++;
    // Most steps write a page, but orderings go wrong at the others.
    const weight = step === 'write' && path.endsWith('pages') ? 1 : 4;
    if (examiner.dice.next() < weight * sweep.share) crash(`step ${steps}, ${step} of ${path}`);
  };
  player.afterStep = () => examiner.examineAll();

  const store = await examiner.open(disk);
  await player.play(store, sweep.subject, sweep.script);
  await store.close();
  player.acknowledged = player.started;
  crash('the end');
  await examiner.examineAll();
  return examiner.examined;
}
