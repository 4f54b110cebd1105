import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { openStore } from '@quoin/core/node';
import { createRandom } from '@quoin/datasets';
import { FeatureIndex } from '@quoin/features';
import { VersionedIndex, VersionedTable } from '@quoin/tsb-tree';
import 'jsts/org/locationtech/jts/monkey.js';
import GeoJSONReader from 'jsts/org/locationtech/jts/io/GeoJSONReader.js';
import { describe, expect, it } from 'vitest';
import { loaded, outputOf, quoin, resultsOf } from './command.js';
import { collection, feature, fileOf, newPath, ring } from './scratch.js';

const found = async (store, ...flags) => (await resultsOf('search', store, ...flags)).map(({ id }) => id);
const nearest = async (store, ...flags) =>
  (await resultsOf('nearest', store, ...flags)).map(({ id, distance }) => `${id} ${Math.round(distance)}`);
const path = (text) => text.split(', ').map((position) => position.split(' ').map(Number));

it('a store from version 0.1 answers by the geometry, and by the boxes on request', async () => {
  // Two triangles that share the box 0,0,4,4, an open ring, rings across the antimeridian and round the pole, and a point.
  const saved = gunzipSync(readFileSync(new URL('./fixtures/loaded-by-0.1.json.gz', import.meta.url)));
  const store = newPath();
  mkdirSync(store);
  for (const [name, bytes] of Object.entries(JSON.parse(saved))) writeFileSync(join(store, name), bytes, 'base64');
  expect(await resultsOf('search', store, '--box', '3,3,3,3')).toEqual([
    { id: 'b-east', box: [0, 0, 4, 4], properties: { side: 'east' } },
  ]);
  expect(await nearest(store, '--point', '3,3')).toEqual(['b-east 0']);
  expect(await found(store, '--box', '3,3,3,3', '--boxes')).toEqual(['a-west', 'b-east']);
  expect(await nearest(store, '--point', '3,3', '--boxes')).toEqual(['a-west 0']);
  const holders = {
    '11,1': ['open'],
    '13,3': [],
    '180,-17': ['fiji'],
    '0,-17': [],
    '0,-90': ['pole'],
    '20,20': ['well'],
  };
  for (const [point, ids] of Object.entries(holders)) expect(await found(store, '--point', point)).toEqual(ids);
  expect(await nearest(store, '--point', '100,-85')).toEqual(['pole 0']);
});

it('a line is as near as its nearest part, and islands are not the sea between them', async () => {
  const store = await loaded(
    collection(
      feature('LineString', path('0 0, 1 1'), {}, 'far-diagonal'),
      feature('LineString', path('0.9 0.101, 0.91 0.101'), {}, 'near-street'),
      feature('MultiPoint', path('177 -20, -178 -16'), {}, 'islands'),
    ),
  );
  expect(await nearest(store, '--point', '0.9,0.1')).toEqual(['near-street 111']);
  expect(await outputOf('search', store, '--box', '0,-18,1,-17', '--count')).toBe('0\n');
  expect(await found(store, '--box', '170,-30,-170,0', '--relation', 'inside')).toEqual(['islands']);
  expect((await quoin('search', store, '--point', '53,120')).stderr).toMatch(/^Warning: The latitude 120/);
});

it('seeded shapes get the answers of JSTS', async () => {
  const random = createRandom(15);
  const near = ([x, y], reach) => [x, y].map((value) => value + Math.round((random() - 0.5) * reach));
  const star = (center) => {
    const corners = [0, 1, 2, 3, 4, 5].map((i) => {
      const radius = 2 + 20 * random();
      return [center[0] + radius * Math.cos(i), center[1] + radius * Math.sin(i)];
    });
    return [[...corners, corners[0]]];
  };
  const shapeAt = (center, i) =>
    [
      () => feature('Polygon', star(center)),
      () => feature('LineString', [near(center, 40), center, near(center, 40)]),
      () => feature('MultiPoint', [center, near(center, 60)]),
      () => feature('Point', center),
    ][i % 4]();
  const features = Array.from({ length: 80 }, (_, i) => shapeAt(near([0, 0], 100), i));
  const store = await loaded(collection(...features), '--space', 'planar');
  const toJsts = ({ geometry }) => new GeoJSONReader().read(geometry);
  const shapes = features.map(toJsts);
  const scan = (test) => shapes.flatMap((shape, i) => (test(shape) ? [i + 1] : []));
  let hits = 0;
  for (let round = 0; round < 4; round++) {
    const point = near([0, 0], 100);
    const box = [...point, ...point.map((value) => value + (round % 2 ? 40 : 1))];
    const [window, spot] = [feature('Polygon', [ring(...box)]), feature('Point', point)].map(toJsts);
    const areas = [shapeAt(point, 0), shapeAt(near(point, 50), 1)];
    const cases = [
      [['--box', box], (shape) => shape.intersects(window)],
      [['--box', box, '--relation', 'inside'], (shape) => window.covers(shape)],
      [['--box', box, '--relation', 'covers'], (shape) => shape.covers(window)],
      [['--area', fileOf(collection(...areas))], (shape) => areas.some((area) => toJsts(area).intersects(shape))],
    ];
    for (const [flags, test] of cases) {
      expect(await found(store, ...flags.map(String))).toEqual(scan(test));
      hits += scan(test).length;
    }
    const distances = shapes.map((shape) => shape.distance(spot)).sort((a, b) => a - b);
    const flags = round % 2 ? ['-k', '7'] : ['--max-distance', String((distances[9] + distances[10]) / 2 + 1e-6)];
    const neighbours = await resultsOf('nearest', store, '--point', String(point), ...flags);
    expect(neighbours.length).toBeGreaterThanOrEqual(round % 2 ? 7 : 10);
    for (const [i, { id, distance }] of neighbours.entries()) {
      expect([distance, shapes[id - 1].distance(spot)]).toEqual([0, 1].map(() => expect.closeTo(distances[i], 9)));
    }
  }
  expect(hits).toBeGreaterThan(40);
});

describe('an edge over 180° long', () => {
  const square = collection(feature('Polygon', [ring(178, 0, -178, 4)], {}, 'square'));
  const holds = async (store, ...flags) => [
    (await found(store, '--point', '180,2', ...flags)).length,
    (await found(store, '--point', '0,2', ...flags)).length,
  ];

  it('goes the long way with a warning, unless a query says otherwise', async () => {
    const store = newPath();
    expect((await quoin('load', fileOf(square), '--store', store, '-q')).stderr).toMatch(
      /^Warning: .*line 1: .*--edges/,
    );
    expect(await holds(store)).toEqual([0, 1]);
    expect(await holds(store, '--edges', 'shortest')).toEqual([1, 0]);
  });

  it('keeps the reading of its load, until it is loaded again', async () => {
    const store = await loaded(square, '--edges', 'shortest');
    expect(await quoin('search', store, '--point', '180,2')).toMatchObject({
      stdout: '{"id":"square","box":[178,0,-178,4],"properties":{}}\n',
      stderr: '',
    });
    expect(await holds(store, '--edges', 'straight')).toEqual([0, 1]);
    await outputOf('load', fileOf(square), '--store', store);
    expect(await holds(store)).toEqual([0, 1]);
  });
});

it('an area selects from an index of points, and may be a box in CSV', async () => {
  const store = await loaded('lon,lat\n1,1\n3,3\n179,0', '--index', 'hb');
  expect(await found(store, '--area', fileOf('wkt\n"POLYGON ((0 0, 4 0, 0 4, 0 0))"'))).toEqual([1]);
  const wide = fileOf('west,south,east,north\n-170,-5,170,5');
  expect(await found(store, '--area', wide, '--edges', 'shortest')).toEqual([1, 2]);
  expect((await quoin('search', store, '--area', wide, '--point', '0,0')).code).toBe(2);
});

it('versioned collections that a program made are checked', async () => {
  const folder = newPath();
  const store = await openStore(folder);
  new VersionedIndex({ store }).set(1, [0, 0, 1, 1]).set(1, [2, 2, 3, 3]);
  new VersionedTable({ store }).set(1, 'a').set(2, 'b');
  await store.close();
  expect(await resultsOf('check', folder)).toMatchObject([{ size: 1 }, { size: 2 }]);
});

it('a FeatureIndex that a program made is queried and checked', async () => {
  const [store, triangle] = [newPath(), feature('Polygon', [path('0 0, 4 0, 0 4, 0 0')], { name: 'A' })];
  const opened = await openStore(store);
  new FeatureIndex({ store: opened, name: 'plots' }).load([triangle, feature('Point', [3, 3])]);
  await opened.close();
  expect(await resultsOf('search', store, '--point', '1,1')).toEqual([
    { id: 0, box: [0, 0, 4, 4], properties: { name: 'A' } },
  ]);
  expect(await found(store, '--area', fileOf(collection(triangle)))).toEqual([0]);
  expect(await nearest(store, '--point', '3,3')).toEqual(['1 0']);
  expect(await resultsOf('check', store)).toMatchObject([{ name: 'plots', type: 'FeatureIndex', size: 2 }]);
});
