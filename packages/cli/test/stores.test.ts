import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Table } from '@quoin/core';
import { openStore } from '@quoin/core/node';
import { HBTree } from '@quoin/hb-tree';
import { ZRTree } from '@quoin/zr-tree';
import { beforeAll, describe, expect, it } from 'vitest';
import { loaded, outputOf, piped, quoin, resultsOf, start } from './command.js';
import { collection, feature, fileOf, folder, newPath, ring } from './scratch.js';

const WORLD = ['--box', '-180,-90,180,90'];
const STOPS = 'id,name,lon,lat\n02134,West,-3,53\n00501,=1+1,-3,54\n10001,"A ""b"", c",179,-20\n';
const gridCsv = (count) =>
  `x,y\n${Array.from({ length: count }, (_, i) => `${i % 100},${Math.floor(i / 100)}\n`).join('')}`;

const contentsOf = async (store) => [await outputOf('check', store), await outputOf('search', store, ...WORLD)];

describe('queries', () => {
  let stops: string;
  let grid: string;
  beforeAll(async () => {
    [stops, grid] = await Promise.all([loaded(STOPS), loaded(gridCsv(10_000))]);
  });

  it('take negative coordinates, and print each record with its properties', async () => {
    expect(await resultsOf('search', stops, '--box', '-3.5,52,-2,53')).toEqual([
      { id: '02134', point: [-3, 53], properties: { name: 'West' } },
    ]);
    expect(await outputOf('search', stops, '--box=170,-30,-170,-10', '--count')).toBe('1\n');
  });

  it('measure metres on the globe, and plain distances on the plane', async () => {
    const found = await resultsOf('nearest', stops, '--point', '-3,53', '-k', '2');
    expect(found.map(({ id, distance }) => `${id} ${Math.round(distance)}`)).toEqual(['02134 0', '00501 111195']);
    const within = await resultsOf('nearest', grid, '--point', '-1,0', '--max-distance', '1.5');
    expect(within.map(({ id, distance }) => `${id} ${distance}`)).toEqual(['1 1', `101 ${Math.SQRT2}`]);
  });

  it('write CSV in which a formula stays text and a negative number stays a number', async () => {
    expect(await outputOf('search', stops, ...WORLD, '--format', 'csv')).toBe(
      'id,longitude,latitude,name\n00501,-3,54,\'=1+1\n02134,-3,53,West\n10001,179,-20,"A ""b"", c"\n',
    );
  });

  it('write a valid document when nothing matches', async () => {
    const text = await outputOf('search', stops, '--box', '0,0,1,1', '--format', 'geojson');
    expect(JSON.parse(text)).toEqual({ type: 'FeatureCollection', features: [] });
  });

  it('run side by side, write nothing, and end quietly when the pipe closes', async () => {
    const files = () => readdirSync(grid).map((name) => [name, statSync(join(grid, name)).mtimeMs]);
    const before = files();
    const { child, ended } = start('search', grid, '--box', '-inf,-inf,inf,inf');
    // Its results overfill the pipe, so it has the store open until that closes.
    await once(child.stdout, 'data').then(() => child.stdout.pause());
    expect(await outputOf('search', grid, '--point', '1,1', '--count')).toBe('1\n');
    expect(child.exitCode).toBe(null);
    child.stdout.destroy();
    expect(await ended).toMatchObject({ code: 0, stderr: '' });
    expect(await resultsOf('check', grid)).toContainEqual(expect.objectContaining({ type: 'ZRTree', size: 10_000 }));
    expect(files()).toEqual(before);
  });

  it('draw one outline for each page', async () => {
    const svg = newPath('.svg');
    await outputOf('draw', grid, '-o', svg, '--entries', '500');
    const store = await openStore(grid);
    const pages = [...new ZRTree({ store, name: 'main' }).regions()].length;
    await store.close();
    expect(readFileSync(svg, 'utf8').match(/<title>Page/g)).toHaveLength(pages);
    expect(readFileSync(svg, 'utf8').match(/h0/g)).toHaveLength(500);
  });

  it.each([
    [['search', '--box', '1,2,3'], /--box is "1,2,3", but must be 4 numbers/],
    [['search', '--box', '0,5,1,2'], /5.*2/],
    [['search', '--box', '--count'], /--box needs a value/],
    [['search', '--bbox', '0,0,1,1'], /no flag --bbox/],
    [['search', '--box', '0,0,1,1', '--name', 'parks'], /no index "parks"; choose from "main"/],
    [['nearest', '--point', '0,0', '-k', '-1'], /-k is "-1"/],
  ])('refuse %j with code 2', async ([command, ...flags], message) => {
    expect(await quoin(command, stops, ...flags)).toMatchObject({
      code: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
  });

  it('never create a store', async () => {
    const [absent, empty] = [newPath(), newPath()];
    mkdirSync(empty);
    const runs = [
      ['search', absent, ...WORLD],
      ['nearest', absent, '--point', '0,0'],
      ['draw', absent],
      ['check', empty],
    ];
    for (const args of runs) expect((await quoin(...args)).code).toBe(4);
    expect([existsSync(absent), readdirSync(empty)]).toEqual([false, []]);
  });

  it('read the indexes and tables of a store that a program made', async () => {
    const path = newPath();
    const store = await openStore(path);
    new HBTree({ store, name: 'stars', dimensions: 3 }).set(7, [1, 2, 3]);
    new Table({ store, name: 'notes' }).set(7, { id: 'clash' });
    expect((await quoin('load', fileOf(STOPS), '--store', path)).code).toBe(4);
    await store.close();
    const csv = await outputOf('nearest', path, '--point', '1,2,5', '--table', 'notes', '--format', 'csv');
    expect(csv).toBe('id,distance,x,y,z,properties.id\n7,2,1,2,3,clash\n');
  });
});

describe('load', () => {
  it('keeps any geometry, and gives it back', async () => {
    const features = [feature('LineString', ring(0, 0, 2, 2), { tags: [1] }, 1), feature('Point', [5, 5, 80], {}, 2)];
    const store = await loaded(collection(...features));
    expect(await resultsOf('search', store, '--box', '2,1,2,1')).toEqual([
      { id: 1, box: [0, 0, 2, 2], properties: { tags: [1] } },
    ]);
    await outputOf('load', fileOf('id,lon,lat\n2,6,6'), '--store', store);
    const text = await outputOf('search', store, ...WORLD, '--format', 'geojson');
    expect(JSON.parse(text).features).toEqual([features[0], feature('Point', [6, 6], {}, 2)]);
  });

  it('adds to a store from standard input, numbers on, and replaces on request', async () => {
    const store = await loaded('x,y\n1,1\n2,2');
    expect(await piped('{"x":3,"y":3}', 'load', '-', '--store', store)).toMatchObject({
      code: 0,
      stdout: '',
      stderr: expect.stringContaining('Loaded 1 planar record'),
    });
    expect((await resultsOf('search', store, ...WORLD)).map(({ id, point }) => `${id} ${point}`)).toEqual([
      '1 1,1',
      '2 2,2',
      '3 3,3',
    ]);
    const flags = ['--store', store, '--replace', '--x', 'e', '--y', 'n', '-q'];
    expect((await quoin('load', fileOf('id,E,N\n9,0,0\n9,4,5'), ...flags)).stderr).toMatch(
      /^Warning: 1 record replaced/,
    );
    expect(await resultsOf('search', store, ...WORLD)).toEqual([{ id: 9, point: [4, 5], properties: {} }]);
  });

  it('keeps indexes of each type apart by name, and names stay text in a picture', async () => {
    const name = '<script>&\x01';
    const store = await loaded(STOPS, '--name', name, '--index', 'hb');
    await outputOf('load', fileOf('x,y\n1,1'), '--store', store, '--name', 'one', '--index', 'sfc');
    expect((await quoin('search', store, ...WORLD)).stderr).toMatch(/several indexes/);
    expect(await outputOf('search', store, ...WORLD, '--name', 'one', '--count')).toBe('1\n');
    expect(await outputOf('draw', store, '--name', name)).toContain(
      '<title>&#60;script&#62;&#38;\ufffd: HBTree, 3 entries',
    );
  });

  // The last record is refused only as it is stored, after the one before it.
  const tooLong = `{"id":1,"lon":9,"lat":9,"new":1}\n{"id":5,"lon":0,"lat":0,"text":"${'a'.repeat(2 ** 24)}"}`;

  it('leaves a store as it was when it fails', async () => {
    const store = await loaded('id,lon,lat\n1,0,0');
    const before = await contentsOf(store);
    for (const [content, message, ...flags] of [
      ['id,lon,lat\n1,5,5\n2,5,north', /line 3: "lat" is "north"/],
      ['id,lon,lat\n1,5,5\n,5,5', /line 3: The record has no id/],
      ['id,lon,lat\n1,5,5\nb,5,5', /line 3: The id "b" is text/],
      ['x,y\n5,5', /line 2: The record is planar/],
      [tooLong, /line 2: .*limit/, '--replace'],
      [tooLong, /line 2: .*limit/, '--name', 'other'],
    ]) {
      const run = await quoin('load', fileOf(content), '--store', store, ...flags);
      expect(run).toMatchObject({ code: 3, stderr: expect.stringMatching(message) });
    }
    expect(await contentsOf(store)).toEqual(before);
  });

  it('creates nothing when it fails or is interrupted', async () => {
    const traces = () => readdirSync(folder).filter((name) => name.startsWith('never'));
    for (const content of ['x,y\n1,2\n3', 'x,y\n', tooLong]) {
      expect((await quoin('load', fileOf(content), '--store', join(folder, 'never'))).code).toBe(3);
    }
    expect(traces()).toEqual([]);
    const { child, ended } = start('load', fileOf(gridCsv(30_000)), '--store', join(folder, 'never'));
    while (traces().length === 0 && child.exitCode === null) await setTimeout(2);
    child.kill('SIGINT');
    expect([(await ended).signal, traces()]).toEqual(['SIGINT', []]);
  });

  it('leaves a folder of other files alone', async () => {
    const path = newPath();
    mkdirSync(path);
    writeFileSync(join(path, 'notes.txt'), 'mine');
    expect([(await quoin('load', fileOf(STOPS), '--store', path)).code, (await quoin('check', path)).code]).toEqual([
      4, 4,
    ]);
    expect(readdirSync(path)).toEqual(['notes.txt']);
  });
});

it('check exits with 5 when a page is damaged', async () => {
  const store = await loaded('x,y,name\n1,1,landmark');
  for (const path of readdirSync(store).map((name) => join(store, name))) {
    const bytes = readFileSync(path);
    const coordinate = Buffer.from(Float64Array.of(1).buffer);
    for (let at = bytes.indexOf(coordinate); at >= 0; at = bytes.indexOf(coordinate, at + 1)) bytes[at] ^= 1;
    writeFileSync(path, bytes);
  }
  expect(await quoin('check', store)).toMatchObject({ code: 5, stdout: '' });
});

it('gives help with examples, its version, and code 2 for an unknown command', async () => {
  expect(await outputOf('--help')).toMatch(/Examples:\n {2}quoin load.*Exit codes/s);
  expect(await outputOf('nearest', '-h')).toMatch(/--max-distance.*Examples:\n {2}quoin nearest/s);
  expect(await outputOf('--version')).toMatch(/^\d+\.\d+\.\d+/);
  expect((await quoin('constructor')).code).toBe(2);
});
