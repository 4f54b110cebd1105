import { createRequire } from 'node:module';
import type { Feature, MultiPolygon, Polygon } from 'geojson';
import { feature } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';

export const WORLD_SEGMENT_COUNT = 472_660;

export type Country = Feature<Polygon | MultiPolygon, { name: string }>;

type Scale = '110m' | '50m' | '10m';
type Atlas = Topology<{ countries: GeometryCollection<{ name: string }> }>;

const loadAtlas = (scale: Scale): Atlas => createRequire(import.meta.url)(`world-atlas/countries-${scale}.json`);

/** The world's countries as TopoJSON gives them: not cut at the antimeridian, and with Antarctica around the pole. */
export function loadCountries(scale: Scale): Country[] {
  const atlas = loadAtlas(scale);
  return feature(atlas, atlas.objects.countries).features as Country[];
}

/** `west, south, east, north` for the first `count` straight pieces of the world's coasts and borders, in file order. */
export function loadWorldSegments(count = WORLD_SEGMENT_COUNT): Float64Array {
  const atlas = loadAtlas('10m');
  const boxes: number[] = [];
  for (let arc = 0; arc < atlas.arcs.length && boxes.length < 4 * count; arc++) {
    const line = feature(atlas, { type: 'LineString', arcs: [arc] }).geometry.coordinates;
    for (let i = 1; i < line.length; i++) {
      const [[x1, y1], [x2, y2]] = [line[i - 1], line[i]];
      boxes.push(Math.min(x1, x2), Math.min(y1, y2), Math.max(x1, x2), Math.max(y1, y2));
    }
  }
  return new Float64Array(boxes.slice(0, 4 * count));
}
