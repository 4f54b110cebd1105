import { inspect } from 'node:util';
import { createStore, Table } from '@quoin/core';
import { FeatureIndex } from '@quoin/features';
import { describe, expect, it } from 'vitest';
import { feature, idsOf, line, path, point, polygon, ring, Shapes, square } from './shapes.js';

const UNIT = polygon(square(0, 0, 1, 1));

describe('get', () => {
  it.each([
    { type: 'Feature', id: 'FRA', properties: { name: 'Île 東京 😀 \ud800 \n', deep: [{ a: null }] }, geometry: UNIT },
    { type: 'Feature', bbox: [0, 0, 1, 1], title: 'x', properties: null, geometry: { ...UNIT, bbox: [0, 0, 1, 1] } },
    feature(
      {
        type: 'LineString',
        coordinates: [
          [-0, 1e-300, 5],
          [1, 2],
          [3, 4, null, 7],
        ],
      },
      { long: 'é'.repeat(5000) },
    ),
    feature({ type: 'GeometryCollection', geometries: [point(1, 2), { type: 'GeometryCollection', geometries: [] }] }),
    feature({ type: 'MultiPolygon', coordinates: [[], UNIT.coordinates] }, JSON.parse('{"__proto__":1}')),
    feature(polygon(ring(178, 0, -179, 1, 179, 2))),
    feature({ type: 'Point', coordinates: [] }),
    feature(null),
  ])('returns feature %# as it was given', (given) => {
    const index = new FeatureIndex().set(7, given).load([given]);
    expect([...index]).toEqual([
      [7, given],
      [8, given],
    ]);
    for (const hit of index.search([-180, -90, 180, 90])) expect(hit.properties).toEqual(given.properties);
    index.check();
  });

  it('returns every type, and a geometry as a Feature', () => {
    const shapes = new Shapes(3);
    const geometries = Array.from({ length: 30 }, () => shapes.geometry());
    expect([...new FeatureIndex().load(geometries).values()]).toEqual(geometries.map((one) => feature(one, null)));
  });
});

it('keeps a feature with no points, which matches nothing', () => {
  const index = new FeatureIndex().load([feature(null), polygon(), line()]);
  expect([index.size, index.extent(), index.nearest([0, 0]), index.count([-180, -90, 180, 90])]).toEqual([
    3,
    undefined,
    [],
    0,
  ]);
  expect([...index.join(index), ...index.set(3, UNIT).search(feature(null))]).toEqual([]);
  expect([index.delete(0), index.extent()]).toEqual([true, [0, 0, 1, 1]]);
  index.check();
});

it("is not reached by a caller's changes", () => {
  const given = [feature(polygon(square(0, 0, 1, 1)), { name: 'a' }), feature(UNIT, { tags: ['x'] })];
  const index = new FeatureIndex().load(given);
  given[0].properties.name = 'b';
  given[0].geometry.coordinates[0][2][0] = -5;
  for (let i = 0; i < 2; i++) {
    const hits = index.at([0.9, 0.9]);
    expect(hits).toEqual([
      { id: 0, properties: { name: 'a' } },
      { id: 1, properties: { tags: ['x'] } },
    ]);
    hits[0].properties.name = 'c';
    hits[1].properties.tags.push('y');
  }
});

describe('load', () => {
  it('numbers features on from the greatest id, whatever their own ids', () => {
    const twins = {
      type: 'FeatureCollection',
      features: [
        { ...feature(UNIT), id: 9 },
        { ...feature(UNIT), id: 9 },
      ],
    };
    const index = new FeatureIndex()
      .load(twins)
      .set(2 ** 40, UNIT)
      .load(twins.features.values());
    expect([...index.keys()].sort((a, b) => a - b)).toEqual([0, 1, 2 ** 40, 2 ** 40 + 1, 2 ** 40 + 2]);
    for (const id of [2 ** 40, 2 ** 40 + 1, 2 ** 40 + 2]) index.delete(id);
    expect([...index.load(twins).keys()]).toEqual([0, 1, 2, 3]);
    expect(() => index.set(2 ** 53 - 2, UNIT).load(twins)).toThrow(/would pass 2\^53/);
    index.check();
  });

  it('keys features by a function, and refuses a repeated key by name', () => {
    const named = (...names) => names.map((name) => feature(UNIT, { name }));
    const id = ({ properties }) => properties.name;
    const index = new FeatureIndex({ ids: 'string' }).load(named('b', '', '__proto__'), { id });
    expect(() => index.load(named('x', 'y', 'x'), { id })).toThrow('Features 0 and 2 both have the id "x".');
    expect(() => index.load(named('x', undefined), { id })).toThrow(/Feature 1 cannot be keyed. Id undefined/);
    expect(() => index.load(named('x'))).toThrow(/option id/);
    expect(
      index
        .load(named('b', 'a'), { id })
        .nearest([5, 5], { k: 3 })
        .map((hit) => hit.id),
    ).toEqual(['', '__proto__', 'a']);
    expect(index.size).toBe(4);
  });

  it('takes an iterator that itself uses the index', () => {
    const index = new FeatureIndex().set(0, UNIT);
    function* features() {
      for (let i = 1; i < 4; i++) yield feature(point(i, i), { seen: index.set(0, line(9, 9, 8, i)).count(UNIT) });
    }
    expect(index.load(features()).get(2)).toEqual(feature(point(2, 2), { seen: 0 }));
  });

  it('changes nothing when the store is full', () => {
    const store = createStore({ maxBytes: 1 << 19 });
    const index = new FeatureIndex({ store });
    const many = Array.from({ length: 5000 }, (_, i) => point(i / 200, 0));
    for (const size of [0, 1]) {
      expect(() => index.load(many)).toThrow(expect.objectContaining({ code: 'QUOIN_FULL' }));
      expect([index.size, index.count([-180, -90, 180, 90])]).toEqual([size, size]);
      store.check();
      index.set(0, UNIT);
    }
  });
});

const loop = { type: 'GeometryCollection', geometries: [] };
loop.geometries.push(loop);
const withRing = (positions) => ({
  type: 'MultiPolygon',
  coordinates: [UNIT.coordinates, [UNIT.coordinates[0], positions]],
});

it.each([
  [withRing(path(0, 0, 1, 0, 1, 1, 0, 1)), 'Ring 1 of polygon 1 of feature 1 (id "b") ends at [0, 1], but must end'],
  [withRing(path(0, 0, 1, 0, 0, 0)), 'Ring 1 of polygon 1 of feature 1 (id "b") needs 4 or more positions, not 3.'],
  [withRing(ring(0, 0, 1, Number.NaN, 1, 1)), 'has [1, NaN] as position 1, whose latitude must be'],
  [withRing(ring(0, 0, '1', 0, 1, 1)), 'whose longitude must be a number within ±360, not "1"'],
  [withRing([[0, 0], null, [1, 1], [0, 0]]), 'has null as position 1'],
  [
    { type: 'Polygon', coordinates: square(0, 0, 1, 1) },
    'Ring 0 of feature 1 (id "b") needs 4 or more positions, not [0, 0]',
  ],
  [{ type: 'GeometryCollection', geometries: [UNIT, line(1, 1)] }, 'Geometry 1 of feature 1 (id "b") needs 2 or more'],
  [point(530_000, 180_000), "need space: 'planar'"],
  [point(200, 0), 'within ±180'],
  [point(0, 91), 'latitude must be a number within ±90'],
  [{ type: 'Point', coordinates: [1, 2, 'high'] }, 'has "high" in position 0'],
  [{ type: 'Polygon' }, 'needs an array of rings, not undefined'],
  [{ type: 'Circle' }, 'The geometry of feature 1 (id "b") is of type "Circle"'],
  [{ type: 'MultiPoint', coordinates: Array(2 ** 24) }, 'more than 10000000 vertices'],
  [loop, 'nested more than 32 deep'],
])('refuses malformed geometry %#, naming the place, and changes nothing', (geometry, message) => {
  const index = new FeatureIndex().set(1, UNIT);
  const bad = { ...feature(geometry), id: 'b' };
  expect(() => index.load([UNIT, bad])).toThrow(message);
  expect(() => index.set(1, bad)).toThrow(expect.objectContaining({ code: 'QUOIN_INVALID_ARGUMENT' }));
  expect([...index.set(2, UNIT).values()]).toEqual([feature(UNIT, null), feature(UNIT, null)]);
});

it.each([
  [(index) => index.load(feature(UNIT)), /must be a FeatureCollection or an iterable of features/],
  [(index) => index.load([null]), /Feature 0 is null/],
  [(index) => index.set(0, { type: 'FeatureCollection', features: [] }), /give a collection to load/],
  [(index) => index.set(0, feature(UNIT, { speed: Number.NaN })), /is not JSON/],
  [(index) => index.set(0, feature(UNIT, 'name')), /properties of feature 0/],
  [(index) => index.search(UNIT, { relation: 'inside' }), /needs a box/],
  [(index) => index.search({ minX: 0 }), /an object with no type/],
  [(index) => index.search(polygon(path(0, 0))), /Ring 0 of the area/],
  [(index) => index.at([0, 0], { k: 1 }), /Option "k"/],
  [(index) => index.at([0, Number.NaN]), /NaN/],
  [(index) => index.within([0, 0], -1), /radius/],
  [(index) => index.join(new FeatureIndex({ space: 'planar' })), /not with a planar one/],
  [() => new FeatureIndex({ edges: 'long' }), /Option edges/],
])('refuses bad call %#', (call, message) => {
  expect(() => call(new FeatureIndex())).toThrow(message);
});

it('takes points and boxes as a map gives them', () => {
  const index = new FeatureIndex().load([UNIT]);
  const found = [index.at([360.5, 0.5, 900]), index.search([0.5, 0.5]), index.search([-200, -100, 200, 100])];
  expect(found.map(idsOf)).toEqual([[0], [0], [0]]);
  expect([index.nearest([0, 0], { k: 0 }), index.nearest([2, 2], { maxDistance: 0 })]).toEqual([[], []]);
});

it('gives a filter the hit, and lets it read but not write', () => {
  const index = new FeatureIndex().load([0, 1, 2].map((n) => feature(polygon(square(0, 0, n + 1, 1)), { n })));
  const filter = ({ properties }) => properties.n > 0 && index.nearest([50, 50])[0].id === 2;
  expect([index.at([0, 0], { filter }), index.search(UNIT, { filter })].map(idsOf)).toEqual([
    [1, 2],
    [1, 2],
  ]);
  expect(index.nearest([0, 0], { filter })).toEqual([{ id: 1, properties: { n: 1 }, distance: 0 }]);
  expect(() => index.at([0, 0], { filter: () => index.delete(0) })).toThrow(/may read the store, but not write/);
});

it('ends a join when either index is written', () => {
  const [left, right] = [0, 1].map(() => new FeatureIndex().load([UNIT, UNIT]));
  for (const written of [left, right]) {
    const pairs = left.join(right);
    pairs.next();
    written.set(0, UNIT);
    expect(() => pairs.next()).toThrow(/written during an iteration/);
  }
});

it.each([0, 3000])('comes back from a buffer, after %i other pages', (others) => {
  const store = createStore({ pageSize: 512 });
  new Table({ store }).set(0, 'x'.repeat(512 * others));
  const shapes = new Shapes(2);
  const index = new FeatureIndex({ store, ids: 'string', edges: 'shortest' }).set(
    'band',
    polygon(square(178, 0, -178, 1)),
  );
  for (let i = 0; i < 50; i++) index.set(`#${i}`, feature(shapes.geometry(), { i }));
  const buffer = index.toBuffer();
  const copy = FeatureIndex.from(buffer);
  expect(new Map(copy)).toEqual(new Map(index));
  expect(copy.nearest([180, 0], { k: 9 })).toEqual(index.nearest([180, 0], { k: 9 }));
  expect(copy.stats().bytes).toBeLessThan(1.2 * index.stats().bytes);
  copy.set('new', UNIT).check();
  expect(() => FeatureIndex.from(buffer.subarray(0, 4000))).toThrow(/damaged/);
});

it('gives the right properties of more points than it keeps in mind', () => {
  const [count, text] = [90, 'x'.repeat(60_000)];
  const index = new FeatureIndex().load(Array.from({ length: count }, (_, n) => feature(point(n, 0), { n, text })));
  const numbers = Array.from({ length: 2 * count }, (_, i) => i % count);
  expect(numbers.map((n) => index.at([n, 0])[0].properties.n)).toEqual(numbers);
  expect(index.nearest([0, 0], { k: count }).map(({ properties }) => properties.n)).toEqual(numbers.slice(0, count));
});

it('shows a short summary', () => {
  const index = new FeatureIndex().load([UNIT, UNIT]);
  expect(JSON.parse(JSON.stringify(index))).toMatchObject({ type: 'FeatureIndex', size: 2 });
  expect(inspect(index)).toMatch(/^FeatureIndex[\s\S]{0,200}geographic[\s\S]{0,100}$/);
});

it('says whether anything meets a crowded area', () => {
  const index = new FeatureIndex({ space: 'planar' }).load(
    Array.from({ length: 300 }, (_, i) => line(0, 5 + i / 100, 5 + i / 100, 0)),
  );
  const areas = [[-Infinity, -Infinity, Infinity, Infinity], polygon(square(2, 2, 3, 3)), [0, 0, 2, 2], UNIT];
  expect(areas.map((area) => index.collides(area))).toEqual([true, true, false, false]);
});

it('stores the neighbours of a large load together, each under its own id', () => {
  const shapes = new Shapes(4, 1000);
  const features = Array.from({ length: 10_100 }, (_, n) =>
    feature(n % 50 ? point(...shapes.position()) : null, { n }),
  );
  const index = new FeatureIndex({ space: 'planar' }).load(features);
  const inBox = ({ geometry }) => geometry?.coordinates.every((value) => value <= 100);
  const hits = index.search([0, 0, 100, 100]).sort((a, b) => a.id - b.id);
  expect(hits).toEqual(features.filter(inBox).map(({ properties }) => ({ id: properties.n, properties })));
  const pieces = hits.map(({ id }) => index.collection.directory.get(id));
  expect(Math.max(...pieces) - Math.min(...pieces)).toBeLessThan(300);
});
