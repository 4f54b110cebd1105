import { Segment } from '@quoin/core/kit';
import { describe, expect, it } from 'vitest';
import { outlineOf } from '../playground/dist/boxes.js';
import { generated } from '../playground/dist/explorer/data-sets.js';
import { recordReads } from '../playground/dist/explorer/page-reads.js';
import { Specimen } from '../playground/dist/explorer/specimen.js';
import { Atlas } from '../playground/dist/shapes/atlas.js';
import { readUserFile } from '../playground/dist/shapes/user-file.js';

const specimenOf = (name, count = 3000) =>
  new Specimen({ name, pageSize: 1024, build: 'set', curve: 'hilbert', order: 6 }, generated('clustered', count));

describe.each(['ZRTree', 'HBTree', 'SFCTree', 'Dime'])('the playground with %s', (name) => {
  it('records as many page reads as the index itself counts', () => {
    const specimen = specimenOf(name);
    specimen.moveAtRandom(2000);
    const { index } = specimen;
    for (const query of [() => index.search([40, 40, 70, 70]), () => index.nearest([50, 50], { k: 20 })]) {
      const before = index.stats().pageReads;
      const { pages } = recordReads(query);
      expect(pages.length).toBeGreaterThan(1);
      expect(pages.length).toBe(index.stats().pageReads - before);
    }
  });

  it('gains pages as an empty index fills, and ends empty when everything is removed', () => {
    const specimen = specimenOf(name, 0);
    specimen.addAtRandom(500);
    expect(specimen.settle(specimen.pages).gained).toBeGreaterThan(5);
    expect(specimen.entries.size).toBe(500);
    specimen.removeIn([-10, -10, 110, 110]);
    specimen.settle(specimen.pages);
    expect(specimen.entries.size).toBe(0);
  });
});

it('marks as many boxes clipped as the number of fragments allows', () => {
  const { index, clipped } = specimenOf('ZRTree');
  const extraFragments = index.stats().fragments - index.size;
  expect(clipped.size).toBeLessThanOrEqual(extraFragments);
  expect(clipped.size).toBeGreaterThan(extraFragments / 2);
});

it('leaves the accessors as they were when a recorded query throws', () => {
  const { read, route } = Segment.prototype;
  expect(() => specimenOf('HBTree', 10).search([5, 0, 2, 1])).toThrow(/greater/);
  expect([Segment.prototype.read, Segment.prototype.route]).toEqual([read, route]);
});

it('outlines a brick with a hole without the seams between its parts', () => {
  const segments = outlineOf([
    [0, 0, 3, 1],
    [0, 2, 3, 3],
    [0, 1, 1, 2],
    [2, 1, 3, 2],
  ]);
  expect(segments.reduce((length, [x1, y1, x2, y2]) => length + x2 - x1 + y2 - y1, 0)).toBe(12 + 4);
  expect(segments).toHaveLength(8);
});

describe('a file that is dropped on the playground', () => {
  const read = (content, encoding?) => readUserFile('mine', Buffer.from(content, encoding));

  it.each([
    ['name,stop_lat,stop_lon\nMühle,2,1.5\nnowhere,,', 'utf8'],
    ['\ufeffname\tLongitude\tLatitude\r\nMühle\t1.5\t2\r\n', 'utf16le'],
    ['name;lon;lat\n"Mühle";1,5;2', 'latin1'],
    ['{"type":"Feature","properties":{"name":"Mühle"},"geometry":{"type":"Point","coordinates":[1.5,2]}}', 'utf8'],
  ])('is read from %j in %s', (content, encoding) => {
    const { hits } = new Atlas(read(content, encoding)).lookUp([1.5, 2]);
    expect(hits).toEqual([{ id: 0, distance: 0, properties: { name: 'Mühle' } }]);
  });

  it('is planar, and says so, if it cannot be in degrees', () => {
    const set = read('{"type":"Point","coordinates":[334000,390000]}');
    expect(set).toMatchObject({ space: 'planar', remark: expect.stringContaining('read as planar') });
  });

  it.each([
    ['lon (W),lat\n1,2', /needs one column each/],
    ['lon,lat,name\n1,2,"Mill\n1,3,Quay\n1,4,"Gate"', /Closing Quote/],
    ['lon,lat\n53,120', /line 2, "lat" is "120"/],
    ['{"type":"Topology"}', /not GeoJSON/],
    ['{"type":"Polygon","coordinates":[[[0,0],[1,1]]]}', /Ring 0 of feature 0/],
    ['lon,lat', /no feature/],
  ])('is refused if it is %j', (content, message) => expect(() => new Atlas(read(content))).toThrow(message));
});
