import { describe, expect, it } from 'vitest';
import { Digest } from '../dist/harness/digest.js';
import { Meter } from '../dist/harness/meter.js';
import { runSuite } from '../dist/harness/run-suite.js';
import { targetsTable } from '../dist/harness/tables.js';
import { targetsOf } from '../dist/harness/targets.js';

const settings = { size: 40_000, time: 1, work: [] };
const run = (...contenders) =>
  runSuite('peers', new URL('./suites/peers.mjs', import.meta.url), settings, { contenders, data: [] });

describe('a suite', () => {
  it('measures contenders that agree, and says which were skipped', async () => {
    const { section, failures } = await run('flatbush', 'rbush', 'absent');
    const [targets, measurements] = section.tables;
    expect(failures).toEqual([]);
    expect(section.notes).toContain('SKIPPED: not installed.');
    expect(targets.rows).toMatchObject([{ work: 'memory', verdict: 'met' }]);
    expect(measurements.rows.map((row) => [row.work, row.flatbush > 0, row['rbush inserted'] > 0])).toEqual([
      ['build', true, true],
      ['memory', true, true],
      ['1% window', true, true],
      ['10 nearest', true, true],
      ['short move', false, true],
    ]);
  });

  it('fails, and publishes no figure, when a contender answers wrongly or dies', async () => {
    const { section, failures } = await run('rbush', 'loses', 'skips', 'ignores', 'dies');
    expect(failures).toEqual([
      expect.stringMatching(/^dies did not finish/),
      expect.stringMatching(/"1% window".*loses a hit/),
      expect.stringMatching(/"short move".*loses a hit/),
      expect.stringMatching(/"10 nearest".*skips the nearest/),
      expect.stringMatching(/"short move".*ignores moves/),
    ]);
    expect(section.tables).toMatchObject([{ id: 'targets', rows: [{ verdict: 'wrong answers' }] }]);
  });
});

it('fails a race in which one contender loses a delete', async () => {
  const module = new URL('./suites/race.mjs', import.meta.url);
  const { failures } = await runSuite('race', module, { ...settings, size: 100 }, { contenders: [], data: [] });
  expect(failures).toContainEqual(expect.stringMatching(/"search".*rbush gave.*forgetful gave/));
  expect(failures.filter((failure) => !failure.includes('forgetful gave'))).toEqual([]);
});

describe('a digest', () => {
  const digestOf = (...answers) => {
    const digest = new Digest();
    for (const [query, id] of answers) digest.add(query, id);
    return String(digest);
  };

  it('ignores order, but not which query an id answers', () => {
    expect(digestOf([0, 1], [0, 4], [1, 2])).toBe(digestOf([1, 2], [0, 4], [0, 1]));
    expect(digestOf([0, 1], [0, 4])).not.toBe(digestOf([0, 2], [0, 3]));
    expect(digestOf([0, 1], [1, 2])).not.toBe(digestOf([0, 2], [1, 1]));
  });
});

describe('a target', () => {
  const ours = targetsOf('boxes', 'ours');
  const measured = (contender, value) => ({ data: 'boxes', items: 9, work: 'search', unit: 'µs', contender, value });

  it.each([
    [ours.faster('search', 3, 'peer'), 3, 'met'],
    [ours.faster('search', 3.1, 'peer'), 3, 'missed'],
    [ours.within('search', 0.5, 'peer'), 1 / 3, 'met'],
    [ours.within('search', 0.3, 'peer'), 1 / 3, 'missed'],
    [{ ...ours.within('search', 0.3, 'peer'), floor: 2 }, 1 / 3, 'met'],
    [{ ...ours.within('search', 0.3, 'peer'), floor: 1.9 }, 1 / 3, 'missed'],
    [ours.atMost('search', 2), 2, 'met'],
    [ours.atMost('search', 1), 2, 'missed'],
    [ours.atLeast('search', 3), 2, 'missed'],
    [ours.faster('search', 1, 'another'), null, 'not measured'],
  ])('is judged from the figures: %j', (target, result, verdict) => {
    const [row] = targetsTable([target], [measured('ours', 2), measured('peer', 6)], false).rows;
    expect([row.result, row.verdict]).toEqual([result, verdict]);
  });
});

it('does each round of writes exactly once, in order', async () => {
  const rounds = [];
  await new Meter(settings).rounds('writes', 8, 1, (round) => rounds.push(round));
  expect(rounds).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
});
