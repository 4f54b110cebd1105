import { openStore } from '@quoin/core/node';
import { Tracker } from '@quoin/moving';
import { beforeAll, describe, expect, it } from 'vitest';
import { loaded, outputOf, quoin, resultsOf } from './command.js';
import { fileOf, newPath } from './scratch.js';

const minute = (n) => `2026-01-26T10:0${n}:00.000Z`;

describe('history', () => {
  const path = newPath('.quoin');
  const history = (...flags) => resultsOf('history', path, ...flags);

  beforeAll(async () => {
    const store = await openStore(path);
    const fleet = new Tracker({ store, name: 'fleet', ids: 'string', space: 'geographic', history: true });
    const times = [0, 2, 4, 1].map((n) => Date.parse(minute(n)));
    fleet.moveAll(['bus', 'bus', 'bus', '=van'], [-3, 50, -2, 52, 179, 0, -3, 51], times);
    new Tracker({ store, name: 'robots', history: { retain: 1000 } }).moveAll([7, 7], [1, 2, 3, 4], [0, 1e16]);
    new Tracker({ store, name: 'forgetful' });
    await store.close();
  });

  it('prints a track, a part of it, or a position', async () => {
    expect((await history('--id', 'bus')).map(({ time }) => time)).toEqual([0, 2, 4].map(minute));
    expect(
      await outputOf(
        'history',
        path,
        '--id',
        'bus',
        '--from',
        '2026-01-26 10:01',
        '--to',
        minute(2),
        '--format',
        'csv',
      ),
    ).toBe(`id,time,longitude,latitude\nbus,${minute(2)},-2,52\n`);
    expect(await history('--id', 'bus', '--at', minute(1))).toMatchObject([{ time: minute(1), point: [-3, 50] }]);
    expect(await history('--id', 'bus', '--at', minute(1), '--interpolate')).toMatchObject([{ point: [-2.5, 51] }]);
    expect(await history('--id', 'nobody', '--at', minute(1))).toEqual([]);
    expect(await history('--name', 'robots', '--id', '7')).toMatchObject([{ id: 7, time: 1e16, point: [3, 4] }]);
  });

  it('prints who was in a box', async () => {
    expect(await outputOf('history', path, '--box', '-4,49,0,53', '--format', 'csv')).toBe("id\n'=van\nbus\n");
    expect(await history('--box', '-4,49,0,53', '--from', minute(2))).toMatchObject([{ id: 'bus' }]);
    expect(await history('--box', '-4,49,0,53', '--at', minute(5))).toMatchObject([{ id: '=van', point: [-3, 51] }]);
    const { features } = JSON.parse(await outputOf('history', path, '--box', '170,-1,-170,1', '--format', 'geojson'));
    expect(features).toMatchObject([{ id: 'bus', geometry: null }]);
  });

  it.each([
    [[], 2, /exactly one of --id and --box/],
    [['--id', 'bus', '--at', 'noon'], 2, /--at is "noon"/],
    [['--id', 'bus', '--at', minute(1), '--to', minute(2)], 2, /not both/],
    [['--id', 'bus', '--from', minute(2), '--to', minute(1)], 2, /--from is after --to/],
    [['--id', 'bus', '--interpolate'], 2, /needs --at/],
    [['--box', '0,5,1,2'], 2, /minY 5/],
    [['--name', 'robots', '--id', 'bus'], 2, /--id is "bus"/],
    [['--name', 'trains', '--id', '1'], 2, /no tracker "trains"/],
    [['--name', 'robots', '--id', '7', '--at', '5'], 4, /no longer kept/],
    [['--name', 'forgetful', '--id', '1'], 4, /keeps no history/],
  ])('refuses %j', async (flags, code, message) => {
    expect(await quoin('history', path, ...flags)).toMatchObject({
      code,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });

  it('prints what track has stored over several runs, late fixes too, for as long as --retain says', async () => {
    const store = newPath('.quoin');
    const track = (minutes, ...flags) => {
      const rows = minutes.map((n) => `bus,${minute(n)},${n},50`);
      return outputOf('track', fileOf(['id,time,lon,lat', ...rows].join('\n')), '--store', store, ...flags);
    };
    const kept = async () => (await resultsOf('history', store, '--id', 'bus')).map(({ point }) => point[0]);
    await track([0, 3, 2]);
    await track([1, 4]);
    expect(await kept()).toEqual([0, 1, 2, 3, 4]);
    await track([5], '--retain', '2m');
    await track([6]);
    expect(await kept()).toEqual([4, 5, 6]);
  });

  it('says that a store has no tracker', async () => {
    expect((await quoin('history', await loaded('x,y\n1,2'), '--id', '1')).stderr).toMatch(/holds no tracker/);
  });
});
