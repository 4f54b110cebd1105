import { once } from 'node:events';
import { createRandom } from '@quoin/datasets';
import { loadCountries } from '@quoin/datasets/node';
import { geoContains } from 'd3-geo';
import { describe, expect, it } from 'vitest';
import { outputOf, parseLines, quoin, resultsOf, start } from './command.js';
import { collection, feature, fileOf, ring } from './scratch.js';

const ZONES = fileOf(
  collection(
    feature('Polygon', [ring(0, 0, 4, 4), ring(1, 1, 2, 2)], { name: 'park', rate: 1 }, 'p'),
    feature('Polygon', [ring(3, 3, 5, 5)], { name: 'ward' }),
  ),
);
const SHOPS = fileOf('id,name,lon,lat\n1,both,3.5,3.5\n2,hole,1.5,1.5\n3,lost,,');

describe('join', () => {
  it('gives every record, in order, with all the shapes that hold it', async () => {
    const { stdout, stderr } = await quoin('join', SHOPS, '--with', ZONES);
    const shapes = [{ id: 'p', properties: { name: 'park', rate: 1 } }, { properties: { name: 'ward' } }];
    expect(parseLines(stdout)).toEqual([
      { id: 1, point: [3.5, 3.5], properties: { name: 'both' }, shapes },
      { id: 2, point: [1.5, 1.5], properties: { name: 'hole' }, shapes: [] },
      { id: 3, properties: { name: 'lost' }, shapes: [] },
    ]);
    expect(stderr).toMatch(/1 of 3 geographic records, among 2 shapes. 1 record had no coordinates/);
  });

  it('gives CSV and GeoJSON a row for each pair, and overwrites no property', async () => {
    expect(await outputOf('join', SHOPS, '--with', ZONES, '--format', 'csv')).toBe(
      'id,longitude,latitude,name,shape.id,shape.name,rate\n' +
        '1,3.5,3.5,both,p,park,1\n1,3.5,3.5,both,,ward,\n2,1.5,1.5,hole,,,\n3,,,lost,,,\n',
    );
    const { features } = JSON.parse(await outputOf('join', SHOPS, '--with', ZONES, '--format', 'geojson'));
    expect(features[1]).toEqual(feature('Point', [3.5, 3.5], { name: 'both', 'shape.name': 'ward' }, 1));
    expect(features[3].geometry).toBe(null);
  });

  it("names the country that d3 names, on Natural Earth's outlines", async () => {
    const countries = loadCountries('110m');
    const random = createRandom(210);
    const awkward = '-87.63 41.88, -18 65.5, 0 -90, -175 66.5, 178 -17.8, 28.2 -29.5, 21 42.6'.split(', ');
    const seeded = Array.from({ length: 60 }, () => `${150 * random() - 20} ${60 * random()}`);
    const points = fileOf(`lon,lat\n${[...awkward, ...seeded].join('\n').replaceAll(' ', ',')}`);
    const results = await resultsOf('join', points, '--with', fileOf(collection(...countries)));
    const names = (some) => some.map(({ properties }) => properties.name).join();
    expect(results.slice(0, 7).map(({ shapes }) => names(shapes))).toEqual(
      'United States of America,Iceland,Antarctica,Russia,Fiji,Lesotho,Kosovo'.split(','),
    );
    for (const { point, shapes } of results.slice(7)) {
      expect(names(shapes)).toBe(names(countries.filter((country) => geoContains(country, point))));
    }
  });

  it('reads a long edge as --edges says, and warns at its line without it', async () => {
    const square = fileOf(
      `{"type":"Point","coordinates":[9,9]}\n${JSON.stringify(feature('Polygon', [ring(178, 0, -178, 4)]))}`,
    );
    const args = ['join', fileOf('lon,lat\n180,2'), '--with', square, '-q'];
    expect((await quoin(...args)).stderr).toMatch(/^Warning: .*line 2: .*--edges shortest/);
    expect((await resultsOf(...args, '--edges', 'shortest'))[0].shapes).toHaveLength(1);
  });

  it('says so when the files are swapped', async () => {
    expect(await quoin('join', ZONES, '--with', SHOPS)).toMatchObject({
      code: 3,
      stderr: expect.stringMatching(/are the files swapped.*must be a point/s),
    });
  });

  it('answers a feed while it is still open', async () => {
    const { child, ended } = start('join', '-', '--with', ZONES);
    child.stdin.write('{"lon":0.5,"lat":0.5}\n');
    await once(child.stdout, 'data');
    child.stdin.end();
    expect(parseLines((await ended).stdout)).toMatchObject([{ shapes: [{ id: 'p' }] }]);
  });
});
