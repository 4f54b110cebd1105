import { createRequire } from 'node:module';
import type { MultiPolygon, Polygon } from 'geojson';
import { feature } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';

export const COUNTIES_CREDIT =
  'US Census Bureau cartographic boundaries, 2017 (public domain), through the npm package us-atlas';

export interface CountyName {
  /** The five-digit FIPS code. */
  id: string;
  name: string;
  state: string;
}

export interface County extends CountyName {
  geometry: Polygon | MultiPolygon;
}

export interface CountySegments {
  /** `x1, y1, x2, y2` for each straight piece of boundary, in degrees. A shared boundary appears once. */
  segments: Float64Array;
  /** `west, south, east, north` for each segment. */
  boxes: Float64Array;
  /** The counties that each segment borders. */
  borders: CountyName[][];
}

type Named = GeometryCollection<{ name: string }>;
type Atlas = Topology<{ counties: Named; states: Named }>;

const STATE_DIGITS = 2;

const loadAtlas = (): Atlas => createRequire(import.meta.url)('us-atlas/counties-10m.json');

/** Every county of the atlas, in its order. */
function allCounties(atlas: Atlas): County[] {
  const states = new Map(feature(atlas, atlas.objects.states).features.map((s) => [s.id, s.properties.name]));
  return feature(atlas, atlas.objects.counties).features.map(({ id, properties, geometry }) => ({
    id: String(id),
    name: properties.name,
    state: states.get(String(id).slice(0, STATE_DIGITS)) ?? '',
    geometry: geometry as County['geometry'],
  }));
}

/** The counties of the United States as GeoJSON, in degrees. */
export function loadCounties(): County[] {
  return allCounties(loadAtlas());
}

function countiesByArc(atlas: Atlas): CountyName[][] {
  const byArc: CountyName[][] = atlas.arcs.map(() => []);
  for (const [index, { id, name, state }] of allCounties(atlas).entries()) {
    const shape = atlas.objects.counties.geometries[index];
    if (shape.type !== 'Polygon' && shape.type !== 'MultiPolygon') continue;
    // TopoJSON writes an arc that is walked backwards as its complement.
    for (const arc of new Set(shape.arcs.flat(2).map((n) => (n < 0 ? ~n : n)))) byArc[arc].push({ id, name, state });
  }
  return byArc;
}

/** The straight pieces of all county boundaries. */
export function loadCountySegments(): CountySegments {
  const atlas = loadAtlas();
  const segments: number[] = [];
  const boxes: number[] = [];
  const borders: CountyName[][] = [];
  for (const [arc, counties] of countiesByArc(atlas).entries()) {
    if (counties.length === 0) continue;
    const line = feature(atlas, { type: 'LineString', arcs: [arc] }).geometry.coordinates;
    for (let i = 1; i < line.length; i++) {
      const [[x1, y1], [x2, y2]] = [line[i - 1], line[i]];
      segments.push(x1, y1, x2, y2);
      boxes.push(Math.min(x1, x2), Math.min(y1, y2), Math.max(x1, x2), Math.max(y1, y2));
      borders.push(counties);
    }
  }
  return { segments: Float64Array.from(segments), boxes: Float64Array.from(boxes), borders };
}
