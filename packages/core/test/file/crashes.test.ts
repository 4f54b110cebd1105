import { QuoinError } from '@quoin/core';
import { describe, expect, it } from 'vitest';
import { inspect, Player } from '../../../conformance/dist/crash/player.js';
import { sweepCrashes } from '../../../conformance/dist/crash/power-failures.js';
import { assertPrefix, effectsOf, writeScript } from '../../../conformance/dist/crash/script.js';
import { SimulatedDisk } from '../../../conformance/dist/crash/simulated-disk.js';
import { openSmallStore } from '../../../conformance/dist/crash/small-store.js';
import { Dice, describeCrashes, isLongRun, layoutOf } from '../../../conformance/dist/index.js';
import { code } from '../setting.js';
import { subject } from './setting.js';

describeCrashes({ ...subject, options: { ids: 'string' } });

describe('a crash at every I/O step', () => {
  it('loses nothing during creation, eviction, checkpoints, compaction, backup and recovery', async () => {
    const script = writeScript(subject, 7, 15);
    // A quick run crashes at a quarter of the page writes, and at every other kind of step.
    expect(await sweepCrashes({ subject, seed: 7, script, share: isLongRun() ? 1 : 0.25 })).toBeGreaterThan(400);
  });

  it('leaves all or none of a load that is longer than the log buffer', async () => {
    const ids = Array.from({ length: 5000 }, (_, i) => i % 4);
    const load = (x) => ({ type: 'load', target: 'index', ids, geometries: ids.map((id, i) => [x, id, x + i, id]) });
    const transaction = { type: 'transaction', writes: [load(2)], meanwhile: [], commits: true };
    const script = [load(1), { type: 'flush' }, transaction, load(4)];
    expect(
      await sweepCrashes({ subject: { ...subject, pageSize: 16_384 }, seed: 8, script, share: 1 }),
    ).toBeGreaterThan(50);
  });
});

describe('a disk that fails', () => {
  const script = writeScript(subject, 9, 15);
  const effects = effectsOf(script);
  const dice = new Dice(9, layoutOf(subject));

  /** Fails the nth step of a kind, and only that. Returns whether there were so many. */
  async function failOnce(kind, nth, shared) {
    const disk = new SimulatedDisk();
    const player = new Player('/backup');
    const store = await openSmallStore(disk, '/store', 512, shared);
    let seen = 0;
    disk.onStep = (step, path) => {
      if (step === kind && path.startsWith('/store') && ++seen === nth) throw new QuoinError('QUOIN_IO', 'No space.');
    };
    const failure = await player.play(store, subject, script).catch((error) => error);
    const failed = seen >= nth;
    if (failed) {
      if (failure !== undefined) expect(failure).toEqual(code('IO'));
      await expect(store.flush()).rejects.toEqual(code('IO'));
      expect(() => store.list()).toThrow(code('IO'));
    }
    const closing = await store.close().catch((error) => error);
    if (closing !== undefined) expect(closing).toEqual(code('IO'));
    disk.onStep = undefined;

    for (const after of [disk.afterPowerFailure(dice), disk]) {
      const reopened = await openSmallStore(after, '/store');
      assertPrefix((await inspect(reopened, subject))[0], new Map(), effects, player.acknowledged, player.started);
      await reopened.close();
    }
    return failed;
  }

  it.each([
    ['write', 23],
    ['sync', 2],
    ['truncate', 2],
  ])('a %s stops the store with QUOIN_IO, and reopening finds all that was acknowledged', async (kind, stride) => {
    let nth = 1;
    while (await failOnce(kind, nth, nth % 3 === 0)) nth += isLongRun() ? 1 : stride;
    expect(nth).toBeGreaterThan(2 * stride);
  });
});
