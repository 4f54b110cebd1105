import { createRandom } from '@quoin/datasets';
import { loadCountries } from '@quoin/datasets/node';
import { FeatureIndex } from '@quoin/features';
import { geoContains } from 'd3-geo';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { metresToEdges } from './oracle.js';
import { idsOf, LONG, line, point, polygon, ring, square } from './shapes.js';

let warnings = [];
beforeEach(() => {
  warnings = [];
  vi.spyOn(process, 'emitWarning').mockImplementation((message) => warnings.push(message));
});
afterEach(() => vi.restoreAllMocks());

const holds = (geometry, points, edges) => {
  const index = new FeatureIndex({ edges }).load([geometry]);
  index.check();
  return points.map((position) => index.at(position).length === 1);
};
const around = (latitude) => ring(-180, latitude, -90, latitude, 0, latitude, 90, latitude, 178, latitude);

describe('an edge whose ends are more than 180° apart', () => {
  const seam = [
    [180, -17],
    [-180, -17],
    [0, -17],
  ];

  it('goes the short way if both ends are near the antimeridian', () => {
    const fiji = polygon(ring(178, -18, 179.5, -18.2, -179, -18, -178, -17, -179, -16, 179.5, -15.8));
    expect(holds(fiji, seam)).toEqual([true, true, false]);
    expect(holds(line(179, -17, -179, -17), seam)).toEqual([true, true, false]);
    expect(holds(fiji, seam, 'straight')).toEqual([false, false, true]);
    expect(warnings).toEqual([]);
  });

  it('goes the long way as the side of a frame, with one warning for the index', () => {
    const frame = polygon(square(178, -18, -178, -16));
    expect(holds(frame, seam, 'shortest')).toEqual([true, true, false]);
    expect(holds(frame, seam, 'straight')).toEqual([false, false, true]);
    expect(warnings).toEqual([]);
    const index = new FeatureIndex().load([frame, frame]).set(2, frame);
    expect(seam.map((position) => index.at(position).length)).toEqual([0, 0, 3]);
    expect(warnings).toEqual([expect.stringMatching(/Ring 0 of feature 0 .* 178 to -178.* edges /)]);
  });

  it('is still the side of a frame if a corner is repeated', () => {
    expect(holds(polygon(ring(178, -18, 178, -18, -178, -18, -178, -18, -178, -16, 178, -16)), seam)[2]).toBe(true);
  });

  it('goes the long way, with a warning, if an end is far from the antimeridian', () => {
    expect(holds(line(170, -17, -179, -17), seam)).toEqual([false, false, true]);
    expect(warnings).toHaveLength(1);
  });

  it('needs no warning from −180 to 180 in a frame', () => {
    expect(holds(polygon(square(-180, -90, 180, 90)), [...seam, [7, 90]])).toEqual([true, true, true, true]);
    expect(holds(line(-180, -17, 180, -17), seam)).toEqual([true, true, true]);
    expect(warnings).toEqual([]);
  });

  it('is an ordinary edge on a plane', () => {
    expect(new FeatureIndex({ space: 'planar' }).load([line(179, 0, -179, 0)]).count([0, 0])).toBe(1);
    expect(() => new FeatureIndex({ space: 'planar', edges: 'shortest' })).toThrow(/needs a geographic index/);
    expect(warnings).toEqual([]);
  });
});

describe.each([1, -1])('a ring around the globe, in hemisphere %i', (sign) => {
  const at = (...latitudes) => latitudes.flatMap((y) => [-180, 33, 179, 180].map((x) => [x, sign * y]));
  const all = (value, count) => Array(4 * count).fill(value);

  it('is closed over the nearer pole, whichever way it runs', () => {
    for (const cap of [around(70 * sign), around(70 * sign).reverse()]) {
      expect(holds(polygon(cap), at(90, 80, 70, 69, -90))).toEqual([...all(true, 3), ...all(false, 2)]);
    }
    const index = new FeatureIndex().load([polygon(around(70 * sign))]);
    const [south, north] = [80 * sign, 90 * sign].sort((a, b) => a - b);
    expect(index.search([170, south, -170, north], { relation: 'covers' })).toHaveLength(1);
    expect(index.search(point(5, 90 * sign))).toHaveLength(1);
    expect(index.extent()).toEqual(sign > 0 ? [-180, 70, 180, 90] : [-180, -90, 180, -70]);
    expect(index.nearest([0, -90 * sign])[0].distance).toBeCloseTo(160 * 111_195.08, -1);
  });

  it('encloses a band with a second such ring', () => {
    const band = polygon(around(60 * sign), around(70 * sign));
    expect(holds(band, at(65, 90, 80, 50))).toEqual([...all(true, 1), ...all(false, 3)]);
    expect(new FeatureIndex().load([band]).nearest([0, 90 * sign])[0].distance).toBeCloseTo(20 * 111_195.08, -1);
  });

  it('takes every longitude at the pole for one point', () => {
    const index = new FeatureIndex().load([line(10, 80 * sign, 10, 90 * sign), point(-60, 90 * sign)]);
    expect(
      [index.at([99, 95 * sign]), index.search([99, 90 * sign]), index.within([99, 90 * sign], 0)].map(idsOf),
    ).toEqual(Array(3).fill([0, 1]));
    expect([...index.join(index)]).toHaveLength(4);
  });
});

describe.each(LONG ? ['110m', '50m', '10m'] : ['110m', '50m'])('the countries of world-atlas at %s', (scale) => {
  const countries = loadCountries(scale);
  const index = new FeatureIndex().load(countries);
  const namesAt = (position) => index.at(position).map(({ properties }) => properties.name);

  it('hold their own places', () => {
    expect(namesAt([-18.1, 65.5])).toEqual(['Iceland']);
    expect(
      [
        [180, 67],
        [-180, 67],
        [-175, 66.8],
        [179.9, 71.2],
      ].map(namesAt),
    ).toEqual(Array(4).fill(['Russia']));
    expect(
      [
        [0, -90],
        [180, -88],
        [30, -80],
      ].map(namesAt),
    ).toEqual(Array(3).fill(['Antarctica']));
    expect(
      [
        [0, -16.5],
        [0, 71.2],
        [0, -60],
      ].map(namesAt),
    ).toEqual([[], [], []]);
    expect(index.nearest([-87.65, 41.85])[0].properties.name).toBe('United States of America');
    expect(index.extent().slice(0, 3)).toEqual([-180, -90, 180]);
    new FeatureIndex().load(countries).check();
    expect(warnings).toEqual([]);
  });

  it.runIf(LONG || scale === '110m')('hold what d3 says, and are as far away as it says', () => {
    const random = createRandom(8);
    const chosen = countries.filter(({ properties }) => /Russia|Fiji|Antarctica|States|Zealand/.test(properties.name));
    for (let i = 0; i < (LONG ? 40 : 8); i++) {
      const position = [i % 2 ? 360 * random() - 180 : ((350 + 20 * random()) % 360) - 180, 180 * random() - 90];
      const distances = new Map(index.nearest(position, { k: Infinity }).map(({ id, distance }) => [id, distance]));
      for (const country of chosen) {
        const metres = metresToEdges(position, country.geometry, true);
        const distance = distances.get(countries.indexOf(country));
        // d3 draws edges as great circles, so close to one it may differ.
        if (metres > 50_000) expect([position, distance === 0]).toEqual([position, geoContains(country, position)]);
        if (distance > 0) expect(distance / metres).toBeCloseTo(1, 4);
      }
    }
  });
});

it('measures to long edges within a hundredth of the promised error, from anywhere', () => {
  const random = createRandom(4);
  const anywhere = () => [
    360 * random() - 180,
    [180 * random() - 90, 90, 90 - random(), -89.9][Math.floor(4 * random() ** 3)],
  ];
  for (let i = 0; i < (LONG ? 3000 : 100); i++) {
    const [a, far] = [anywhere(), anywhere()];
    const toward = (end, share) => a.map((value, axis) => value + share * (end[axis] - value));
    const b = i % 5 === 0 ? [far[0], a[1]] : toward(far, 10 ** -(i % 4));
    const [x, y] = toward(b, random());
    const close = [x + 10 ** (-5 * random()), Math.max(-90, y - 10 ** (-5 * random()))];
    const index = new FeatureIndex({ edges: 'straight' }).set(0, line(...a, ...b));
    for (const center of [anywhere(), close, [x + 180, -y]]) {
      const [{ distance }] = index.nearest(center);
      const metres = metresToEdges(center, line(...a, ...b));
      if (Math.abs(distance - metres) > 1e-5 * metres + 1e-3)
        expect([a, b, center, distance]).toEqual([a, b, center, metres]);
      expect(index.within(center, distance)).toHaveLength(1);
    }
  }
});
