// What JSTS and d3-geo say, with no code of the geometry layer.
import { geoDistance } from 'd3-geo';
import 'jsts/org/locationtech/jts/monkey.js';
import IndexedPointInAreaLocator from 'jsts/org/locationtech/jts/algorithm/locate/IndexedPointInAreaLocator.js';
import Coordinate from 'jsts/org/locationtech/jts/geom/Coordinate.js';
import Location from 'jsts/org/locationtech/jts/geom/Location.js';
import GeoJSONReader from 'jsts/org/locationtech/jts/io/GeoJSONReader.js';
import GeoJSONWriter from 'jsts/org/locationtech/jts/io/GeoJSONWriter.js';

const EARTH_RADIUS = 6_371_008.8;
const reader = new GeoJSONReader();

export const toJsts = (geometry) => reader.read(geometry);
export const toGeoJson = (geometry) => new GeoJSONWriter().write(geometry);

export function boxGeometry([west, south, east, north]) {
  if (west === east && south === north) return { type: 'Point', coordinates: [west, south] };
  const corners = [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
    [west, south],
  ];
  if (west === east || south === north) return { type: 'LineString', coordinates: [corners[0], corners[2]] };
  return { type: 'Polygon', coordinates: [corners] };
}

/** Its points, lines and polygons. */
export function simpleParts({ type, coordinates, geometries }) {
  if (geometries) return geometries.flatMap(simpleParts);
  if (!type.startsWith('Multi')) return [{ type, coordinates }];
  return coordinates.map((one) => ({ type: type.slice(5), coordinates: one }));
}

const pathsOf = ({ type, coordinates }) =>
  type === 'Polygon' ? coordinates : type === 'LineString' ? [coordinates] : [[coordinates]];

/** JSTS relates only valid polygons, so this asks it about their rings and their interiors apart. */
export class Oracle {
  constructor(geometry) {
    const parts = simpleParts(geometry);
    this.paths = parts.flatMap(pathsOf);
    this.outlines = this.paths.map((path) =>
      path.every((one) => one[0] === path[0][0] && one[1] === path[0][1])
        ? toJsts({ type: 'Point', coordinates: path[0] })
        : toJsts({ type: 'LineString', coordinates: path }),
    );
    this.areas = parts
      .filter(({ type }) => type === 'Polygon')
      .map((one) => new IndexedPointInAreaLocator(toJsts(one)));
  }

  inArea([x, y]) {
    return this.areas.some((area) => area.locate(new Coordinate(x, y)) !== Location.EXTERIOR);
  }

  meets(other) {
    return (
      other.paths.some((path) => this.inArea(path[0])) ||
      this.paths.some((path) => other.inArea(path[0])) ||
      this.outlines.some((mine) => other.outlines.some((theirs) => mine.intersects(theirs)))
    );
  }

  distance(point) {
    const from = toJsts({ type: 'Point', coordinates: point });
    return this.inArea(point) ? 0 : Math.min(...this.outlines.map((outline) => outline.distance(from)));
  }
}

/** Metres to an edge that is straight in its coordinates: the best of many samples, and again around that one. */
function metresToEdge(point, a, b) {
  const at = (share) => geoDistance(point, [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])]);
  let [best, least] = [0, at(0)];
  for (let reach = 1, steps = 8 + Math.ceil(Math.hypot(b[0] - a[0], b[1] - a[1])); reach > 1e-9; steps = 4) {
    const [low, high] = [Math.max(0, best - reach), Math.min(1, best + reach)];
    for (let i = 0; i <= 2 * steps; i++) {
      const share = low + ((high - low) * i) / (2 * steps);
      if (at(share) < least) [best, least] = [share, at(share)];
    }
    reach /= steps;
  }
  return least * EARTH_RADIUS;
}

/** Metres to the nearest edge or point. With `short`, edges go the short way around. */
export function metresToEdges(point, geometry, short = false) {
  let least = Infinity;
  const edges = simpleParts(geometry)
    .flatMap(pathsOf)
    .flatMap((path) => path.map((a, i) => [a, path[i + 1] ?? a, geoDistance(point, a) * EARTH_RADIUS]));
  for (const [a, given, toStart] of edges.sort((one, other) => one[2] - other[2])) {
    const b = short ? [given[0] - 360 * Math.round((given[0] - a[0]) / 360), given[1]] : given;
    const longest = Math.hypot(b[0] - a[0], b[1] - a[1]) * 112_000;
    if (toStart - longest < least) least = Math.min(least, metresToEdge(point, a, b));
  }
  return least;
}
