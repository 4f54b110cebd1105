import { createRandom, randomInteger } from '@quoin/datasets';
import { loadCounties, loadCountries } from '@quoin/datasets/node';
import type { Feature, MultiPolygon, Polygon, Position } from 'geojson';
import { TINY_SIZE } from '../harness/settings.js';

/** `n` is the feature's position in its layer. */
export type Area = Feature<Polygon | MultiPolygon, { n: number; name: string }>;

/** Real polygons. A run that only checks answers takes a few of them. */
export interface Layer {
  name: string;
  items: number;
  /** How many queries of each kind a full run asks. turf takes milliseconds on a large outline. */
  queries: { at: number; search: number; nearest: number };
  features(): Area[];
  /** Where `nearest` is asked from: on land and at sea. */
  around(features: Area[], count: number): Position[];
}

const LARGE_OUTLINE = 10_000;
/** The peers take every edge the long way, so they cannot read these. */
const ACROSS_ANTIMERIDIAN = ['Russia', 'Antarctica'];

export const polygonsOf = ({ geometry }: Pick<Area, 'geometry'>): Position[][][] =>
  geometry.type === 'Polygon' ? [geometry.coordinates] : geometry.coordinates;

function verticesOf(features: Pick<Area, 'geometry'>[]): Position[] {
  const vertices: Position[] = [];
  for (const ring of features.flatMap(polygonsOf).flat()) for (const vertex of ring) vertices.push(vertex);
  return vertices;
}

/** As a program has them after reading a file, with the positions of a ring side by side in memory. */
const numbered = (features: { geometry: Area['geometry']; name: string }[]): Area[] =>
  JSON.parse(
    JSON.stringify(features.map(({ geometry, name }, n) => ({ type: 'Feature', properties: { n, name }, geometry }))),
  );

/** Points up to `reach` degrees on each axis from random vertices. */
export function nearVertices(features: Area[], count: number, reach: number): Position[] {
  const vertices = verticesOf(features);
  const random = createRandom(7);
  return Array.from({ length: count }, () =>
    vertices[randomInteger(random, vertices.length)].map((value) => value + reach * (2 * random() - 1)),
  );
}

export function counties(size: number): Layer {
  const items = size <= TINY_SIZE ? 300 : 3231;
  return {
    name: 'US counties',
    items,
    queries: { at: 20_000, search: 300, nearest: 500 },
    features: () => numbered(loadCounties().slice(0, items)),
    around(_, count) {
      const random = createRandom(8);
      return Array.from({ length: count }, () => [-128 + 62 * random(), 24 + 26 * random()]);
    },
  };
}

export function largeOutlines(size: number): Layer {
  const tiny = size <= TINY_SIZE;
  return {
    name: 'large outlines',
    items: tiny ? 1 : 9,
    queries: { at: 5000, search: 40, nearest: 12 },
    features: () =>
      numbered(
        loadCountries(tiny ? '50m' : '10m')
          .map(({ geometry, properties }) => ({ geometry, name: properties.name }))
          .filter(({ name }) => !ACROSS_ANTIMERIDIAN.includes(name))
          .filter(({ geometry }) => verticesOf([{ geometry }]).length >= LARGE_OUTLINE),
      ),
    around: (features, count) => nearVertices(features, count, 2),
  };
}
