import { invalid, show } from '@quoin/core/kit';
import { Dimension, type Part, type Reading, readParts } from '@quoin/geometry/internal';

export const MAX_VERTICES = 1_000_000;

const AREA_TYPES: readonly unknown[] = [
  'Polygon',
  'MultiPolygon',
  'GeometryCollection',
  'Feature',
  'FeatureCollection',
];

type Json = { type?: unknown; geometry?: unknown; features?: unknown } | null | undefined;

/** Whether a value says that it is a kind of GeoJSON that can have polygons. */
export const isArea = (value: unknown): boolean => AREA_TYPES.includes((value as Json)?.type);

const NOTHING = { type: 'GeometryCollection', geometries: [] };

function geometryOf(given: Json, name: string): unknown {
  if (given?.type === 'Feature') return given.geometry ?? NOTHING;
  if (given?.type !== 'FeatureCollection') return given;
  const { features } = given;
  if (!Array.isArray(features)) throw invalid(`The features of ${name} must be an array, not ${show(features)}.`);
  const geometries = Array.from(features, (feature: Json, i) => {
    if (feature?.type === 'Feature') return feature.geometry ?? NOTHING;
    throw invalid(`Feature ${i} of ${name} is ${show(feature)}, but must be an object of type 'Feature'.`);
  });
  return { ...NOTHING, geometries };
}

/** Validates GeoJSON and copies its polygons. Points and lines have no inside, and are left out. */
export function readPolygons(area: unknown, reading: Reading, name: string): Part[] {
  const parts = readParts(geometryOf(area as Json, name), { ...reading, maxPositions: MAX_VERTICES }, name);
  return parts.filter(({ dimension }) => dimension === Dimension.Area);
}
