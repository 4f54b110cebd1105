import { createStore } from '@quoin/core';
import { createRandom } from '@quoin/datasets';
import { loadCounties } from '@quoin/datasets/node';
import { FeatureIndex } from '@quoin/features';
import { describe, expect, it } from 'vitest';
import { boxGeometry, Oracle, simpleParts, toGeoJson, toJsts } from './oracle.js';
import { feature, idsOf, LONG, line, mapPositions, point, polygon, ring, Shapes, square } from './shapes.js';

const SEEDS = Array.from({ length: LONG ? 8 : 1 }, (_, i) => i + 1);
const planar = (geometries) => new FeatureIndex({ space: 'planar' }).load(geometries);
const where = (list, test) => list.flatMap((one, id) => (test(one, id) ? [id] : []));

/** The same shapes in several places. The grid is scaled by a power of two, so no coordinate is rounded. */
const across = ([x, y]) => [177.5 + x / 8, y / 8];
const wrapped = (east) => (position) => {
  const [x, y] = across(position);
  return [x > 180 || (x === 180 && !east) ? x - 360 : x, y];
};
const PLACES = {
  'on a plane': { options: { space: 'planar' }, stored: (position) => position, asked: (position) => position },
  'across the antimeridian': { options: { edges: 'shortest' }, stored: wrapped(true), asked: wrapped(false) },
  'with longitudes beyond 180': { options: {}, stored: across, asked: across },
};

describe.each(Object.entries(PLACES))('seeded shapes %s', (_, { options, stored, asked }) => {
  // Points are never beyond 180.
  const move = (geometry, change) =>
    geometry.geometries
      ? { ...geometry, geometries: geometry.geometries.map((one) => move(one, change)) }
      : mapPositions(geometry, geometry.type.endsWith('Point') && change === across ? wrapped(true) : change);

  it.each(SEEDS)('meet the points, boxes and shapes that JSTS says, with seed %i', (seed) => {
    const shapes = new Shapes(seed);
    const geometries = Array.from({ length: 50 }, () => shapes.geometry());
    const oracles = geometries.map((geometry) => new Oracle(geometry));
    const index = new FeatureIndex({ ...options, store: createStore({ pageSize: 512 }) });
    index.load(geometries.slice(0, 30).map((geometry) => move(geometry, stored)));
    index.load(geometries.slice(30).map((geometry) => move(geometry, stored)));
    index.check();
    expect(index.stats().boxes).toBeGreaterThan(index.size);
    const meeting = (geometry) => {
      const area = new Oracle(geometry);
      return where(oracles, (oracle) => oracle.meets(area));
    };

    for (let i = 0; i < (LONG ? 60 : 12); i++) {
      const position = i % 3 ? shapes.position().map((value) => value + shapes.below(2) / 2) : [20, shapes.below(40)];
      expect(index.at(asked(position)).map(({ id }) => id)).toEqual(meeting(point(...position)));
      const box = shapes.box();
      const window = [...asked(box.slice(0, 2)), ...asked(box.slice(2))];
      const expected = meeting(boxGeometry(box));
      expect(idsOf(index.search(window))).toEqual(expected);
      expect([index.count(window), index.collides(window)]).toEqual([expected.length, expected.length > 0]);
      const inBox = ([x, y]) => x >= box[0] && x <= box[2] && y >= box[1] && y <= box[3];
      const inside = where(oracles, ({ paths }) => paths.flat().every(inBox));
      expect(idsOf(index.search(window, { relation: 'inside' }))).toEqual(inside);
    }

    const areas = Array.from({ length: LONG ? 12 : 4 }, () => shapes.geometry());
    const expected = areas.map(meeting);
    expect(areas.map((area) => idsOf(index.search(feature(move(area, asked)))))).toEqual(expected);
    const other = new FeatureIndex(options).load(areas.map((area) => move(area, asked)));
    const pairs = expected.flatMap((ids, area) => ids.map((id) => `${area} ${id}`)).sort();
    expect(Array.from(other.join(index), (pair) => pair.join(' ')).sort()).toEqual(pairs);
    expect(Array.from(index.join(other), (pair) => pair.reverse().join(' ')).sort()).toEqual(pairs);
  });

  it.runIf(LONG || options.edges).each(SEEDS)('cover the boxes that JSTS says of their union, with seed %i', (seed) => {
    const shapes = new Shapes(seed, 8);
    // Halves of squares and upright lines cross only at points that doubles can hold, so JSTS unites them exactly.
    const piece = () => {
      const [x, y] = shapes.position().map((value) => Math.min(value, 6));
      const corners = square(x, y, x + 4, y + 4).slice(0, 4);
      if (shapes.below(6) === 0) return line(x, y, x, y + 4);
      if (shapes.below(2) === 0) corners.splice(shapes.below(4), 1);
      return polygon([...corners, corners[0]]);
    };
    const geometries = Array.from({ length: 12 }, (_, i) => ({
      type: 'GeometryCollection',
      geometries: Array.from({ length: 1 + i }, piece),
    }));
    const centred =
      (change) =>
      ([x, y]) =>
        change([x + 15, y]);
    const index = new FeatureIndex(options).load(geometries.map((geometry) => move(geometry, centred(stored))));
    const unions = geometries.map((geometry) => simpleParts(toGeoJson(toJsts(geometry).union())));
    const [areas, lines] = [['Polygon'], ['LineString', 'Polygon']].map((types) =>
      unions.map((parts) => {
        const paths = parts.filter(({ type }) => types.includes(type)).map(({ coordinates }) => coordinates);
        return types.length === 1 ? toJsts({ type: 'MultiPolygon', coordinates: paths }) : parts.map(toJsts);
      }),
    );
    let covered = 0;
    for (let i = 0; i < (LONG ? 60 : 24); i++) {
      const [x, y] = shapes.position();
      const box = [x, y, x + shapes.below(4), y + shapes.below(4)];
      const area = toJsts(boxGeometry(box));
      const expected = where(areas, (union, id) =>
        area.getDimension() === 2
          ? union.covers(area)
          : lines[id].reduce((left, part) => (left.isEmpty() ? left : left.difference(part)), area).isEmpty(),
      );
      const window = [...centred(asked)(box.slice(0, 2)), ...centred(asked)(box.slice(2))];
      expect([box, idsOf(index.search(window, { relation: 'covers' }))]).toEqual([box, expected]);
      covered += expected.length;
    }
    expect(covered).toBeGreaterThan(20);
  });
});

it.each(SEEDS)('measures planar distances as JSTS does, with seed %i', (seed) => {
  const shapes = new Shapes(seed, 200);
  const geometries = Array.from({ length: 80 }, () => shapes.geometry());
  const oracles = geometries.map((geometry) => new Oracle(geometry));
  const index = planar(geometries);
  for (let i = 0; i < (LONG ? 30 : 6); i++) {
    const center = shapes.position().map((value) => 1.5 * value - 50);
    const distances = oracles.map((oracle) => oracle.distance(center));
    const all = index.nearest(center, { k: Infinity });
    expect(all).toHaveLength(80);
    for (const { id, distance } of all) expect(distance).toBeCloseTo(distances[id], 9);
    expect(all).toEqual(all.toSorted((a, b) => a.distance - b.distance || a.id - b.id));
    const k = 1 + shapes.below(20);
    expect(index.nearest(center, { k })).toEqual(all.slice(0, k));
    const radius = all[k].distance;
    const near = all.filter(({ distance }) => distance <= radius);
    expect(index.nearest(center, { k: 80, maxDistance: radius })).toEqual(near);
    expect(idsOf(index.within(center, radius))).toEqual(idsOf(near));
    const filter = ({ id }) => id % 7 === 0;
    expect(index.nearest(center, { k: 3, filter })).toEqual(all.filter(filter).slice(0, 3));
  }
});

it('finds the counties that JSTS does, at their vertices too', () => {
  const counties = loadCounties().filter(({ state }) => LONG || ['Virginia', 'Alaska'].includes(state));
  const index = new FeatureIndex().load(counties.map(({ geometry }) => geometry));
  const oracles = counties.map(({ geometry }) => new Oracle(geometry));
  const random = createRandom(5);
  const pick = (list) => list[Math.floor(random() * list.length)];
  for (let i = 0; i < (LONG ? 3000 : 150); i++) {
    const vertices = pick(pick(oracles).paths);
    const [a, b] = [pick(vertices), pick(vertices)];
    const position = i % 2 ? a : [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
    expect(idsOf(index.at(position))).toEqual(where(oracles, (oracle) => oracle.inArea(position)));
  }
});

it('tells a point on an edge from its neighbouring doubles', () => {
  const index = planar([polygon(ring(0, 0, 0.1, 0.1, 24, 24, 24, 0))]);
  for (const x of [0.05, 0.3, 0.5, 17.3]) {
    expect([1 - 2 ** -52, 1, 1 + 2 ** -52].map((scale) => index.at([x, x * scale]).length)).toEqual([1, 1, 0]);
  }
});

it.each([1e149, 1e-300])('is exact at a scale of %d', (unit) => {
  const index = planar([polygon(ring(0, 0, 8 * unit, 0, 0, 8 * unit)), point(-0, unit)]);
  expect(idsOf(index.at([3 * unit, 3 * unit]))).toEqual([0]);
  expect(index.at([5 * unit, 5 * unit])).toEqual([]);
  expect(index.count([5 * unit, 5 * unit, Infinity, Infinity])).toBe(0);
  expect(idsOf(index.at([0, unit]))).toEqual([0, 1]);
  expect(index.count([-Infinity, -Infinity, Infinity, Infinity])).toBe(2);
});

it('covers far islands and long lines by several boxes, and compact shapes by one', () => {
  const boxesOf = (geometry) => planar([geometry]).stats().boxes;
  const diagonal = Array.from({ length: 1000 }, (_, i) => [i, i + (i % 2)]);
  const circle = diagonal.map(([i]) => [Math.cos(i / 159), Math.sin(i / 159)]);
  expect(boxesOf({ type: 'MultiPolygon', coordinates: [[square(0, 0, 1, 1)], [square(90, 90, 91, 91)]] })).toBe(2);
  expect(boxesOf({ type: 'LineString', coordinates: diagonal })).toBeGreaterThan(8);
  expect(boxesOf(polygon([...diagonal, ...diagonal.map(([x, y]) => [x, y + 3]).reverse(), [0, 0]]))).toBeGreaterThan(3);
  expect(boxesOf(polygon([...circle, circle[0]]))).toBe(1);
});

it.each([
  ['shapes of many sizes', (shapes) => shapes.geometry()],
  ['points on one line', (shapes) => point(shapes.below(41), 7)],
  ['one point', () => point(3, 7)],
  ['nested squares', (shapes) => polygon(square(0, 0, 1 + shapes.below(40), 1 + shapes.below(40)))],
])('finds the same among %s once many points have been asked, and after a write', (_, make) => {
  const shapes = new Shapes(6);
  const index = planar(Array.from({ length: 60 }, () => make(shapes)));
  for (let round = 0; round < 3; round++) {
    const [expected, found] = [[], []];
    for (let i = 0; i < 250; i++) {
      const position = i % 3 ? shapes.position() : [shapes.below(50) - 5, 7];
      expected.push(idsOf(index.search(position)).join());
      found.push(idsOf(index.at(position)).join());
    }
    expect(found).toEqual(expected);
    index.set(round, polygon(square(-9, 0, 20, 20))).delete(10 + round);
  }
});
