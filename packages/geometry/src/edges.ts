// The rule for edges whose ends are more than 180° of longitude apart.

import { choiceOption } from '@quoin/core/kit';
import { Dimension, type Part, type Path } from './parts.js';

/** How to read an edge whose ends are more than 180° of longitude apart: the long way, or the short way. */
export type Edges = 'straight' | 'shortest';

/** With no `edges` given, an edge goes the short way if both its ends are this many degrees from the antimeridian. */
const NEAR_ANTIMERIDIAN = 5;
/** Published outlines have longitudes such as 180.00000000000014. */
export const LONGITUDE_NOISE = 1e-9;
/** TopoJSON writes a pole as a ring along a parallel, which in Natural Earth lies at 89.999°. */
const POLE_RING_LATITUDE = 89.998;

export const edgesOption = (value: unknown): Edges | undefined =>
  value === undefined ? undefined : choiceOption<Edges>('edges', value, ['straight', 'shortest']);

const isNearAntimeridian = (x: number): boolean => Math.abs(Math.abs(x) - 180) <= NEAR_ANTIMERIDIAN;

const spansGlobe = (path: Path, at: number): boolean => Math.abs(path[at + 2] - path[at]) >= 360 - LONGITUDE_NOISE;

/** Whether the next edge from a vertex, forwards or backwards, runs due north or south. Repeated vertices are no edge. */
function continuesOnMeridian(path: Path, vertex: number, step: 2 | -2, ring: boolean): boolean {
  const last = path.length - 2;
  for (let at = vertex, left = last; left > 0; left -= 2) {
    if (at === (step > 0 ? last : 0)) {
      if (!ring) return false;
      at = last - at;
    }
    at += step;
    if (path[at] !== path[vertex]) return false;
    if (path[at + 1] !== path[vertex + 1]) return true;
  }
  return false;
}

/** A line of one edge from −180 to 180, such as the equator, counts too: the short way it would have no length. */
function isFrameSide(path: Path, at: number, ring: boolean): boolean {
  if (path.length === 4) return spansGlobe(path, at) && path[1] === path[3];
  return continuesOnMeridian(path, at, -2, ring) && continuesOnMeridian(path, at + 2, 2, ring);
}

const goesShortByDefault = (path: Path, at: number, ring: boolean): boolean =>
  isNearAntimeridian(path[at]) && isNearAntimeridian(path[at + 2]) && !isFrameSide(path, at, ring);

/** How many times 360° to add to the longitude at the end of an edge, so that it goes the way in which it is read. */
export function turnsOfEdge(path: Path, at: number, ring: boolean, edges: Edges | undefined): number {
  const span = path[at + 2] - path[at];
  if (Math.abs(span) <= 180 || edges === 'straight') return 0;
  return edges === 'shortest' || goesShortByDefault(path, at, ring) ? -Math.round(span / 360) : 0;
}

/** Where the first edge starts that is read the long way for want of `edges`, and may not be meant so. -1 if none. */
export function doubtfulEdge(path: Path, ring: boolean): number {
  for (let at = 0; at < path.length - 2; at += 2) {
    if (Math.abs(path[at + 2] - path[at]) <= 180 || goesShortByDefault(path, at, ring)) continue;
    if (!spansGlobe(path, at) || !isFrameSide(path, at, ring)) return at;
  }
  return -1;
}

const shifted = (path: Path, by: number): Path => path.map((value, i) => (i & 1 ? value : value + by));

/** The shifts in longitude that bring what lies beyond ±180 back onto the map. */
function shiftsOf(paths: readonly Path[]): number[] {
  let west = 0;
  let east = 0;
  for (const path of paths) {
    for (let at = 0; at < path.length; at += 2) {
      if (path[at] < west) west = path[at];
      if (path[at] > east) east = path[at];
    }
  }
  return [...(west < -180 ? [360] : []), ...(east > 180 ? [-360] : [])];
}

/** A path, cut at the edges that go the short way. */
interface CutPath {
  readonly path: Path;
  /** The runs of edges between those. */
  readonly stretches: Path[];
  /** Each such edge, once for each side of the antimeridian, with the end on that side exactly as given. */
  readonly crossings: Path[];
  /** How often it goes eastward around the globe. */
  winding: number;
  /** Twice the area between it and the equator, north counting as positive if it goes eastward. */
  area: number;
}

function cut(path: Path, ring: boolean, edges: Edges | undefined): CutPath {
  const result: CutPath = { path, stretches: [], crossings: [], winding: 0, area: 0 };
  let start = 0;
  let area = 0;
  for (let at = 0; at < path.length - 2; at += 2) {
    const span = path[at + 2] - path[at];
    const turns = turnsOfEdge(path, at, ring, edges);
    area += (span + 360 * turns) * (path[at + 1] + path[at + 3]);
    if (turns === 0) continue;
    if (at > start) result.stretches.push(path.subarray(start, at + 2));
    start = at + 2;
    result.winding += turns;
    for (let turn = -1; turn <= 1; turn++) {
      const from = path[at] + 360 * turn;
      const to = path[at + 2] + 360 * (turn + turns);
      const onMap = Math.max(from, to) > -180 && Math.min(from, to) < 180;
      if (onMap || (from === 180 && to === 180)) {
        result.crossings.push(Float64Array.of(from, path[at + 1], to, path[at + 3]));
      }
    }
  }
  if (start < path.length - 2) result.stretches.push(path.subarray(start));
  result.area = area;
  return result;
}

const standsForPole = (path: Path): boolean =>
  Math.abs(path[1]) >= POLE_RING_LATITUDE && path.every((value, i) => i % 2 === 0 || value === path[1]);

/** One part of a line or polygon that has edges going the short way. Its rings come apart into open paths. */
function joined(dimension: Dimension, cuts: CutPath[]): Part {
  const polar = dimension === Dimension.Area ? cuts.filter(({ winding }) => winding % 2 !== 0) : [];
  const dropped = polar.length > 1 && polar[0] === cuts[0] && standsForPole(polar[0].path) ? polar.shift() : undefined;
  const paths = cuts
    .filter((one) => one !== dropped)
    .flatMap(({ stretches, crossings }) =>
      stretches.flatMap((path) => [path, ...shiftsOf([path]).map((by) => shifted(path, by))]).concat(crossings),
    );
  // Two rings around the globe enclose the band between them.
  if (polar.length % 2 === 0) return { dimension, paths };
  const north = dropped === undefined ? polar[0].area * polar[0].winding >= 0 : dropped.path[1] > 0;
  return { dimension, paths, pole: north ? 90 : -90 };
}

/**
 * Lays parts out on the map from −180 to 180, after which every edge is straight in its coordinates. What lies beyond
 * the map is repeated on it, so a query need look nowhere else.
 */
export function layOnMap(parts: readonly Part[], edges: Edges | undefined): Part[] {
  return parts.flatMap((part) => {
    const { dimension, paths } = part;
    if (dimension !== Dimension.Points && edges !== 'straight') {
      const cuts = paths.map((path) => cut(path, dimension === Dimension.Area, edges));
      if (cuts.some(({ crossings }) => crossings.length > 0)) return joined(dimension, cuts);
    }
    return [part, ...shiftsOf(paths).map((by) => ({ dimension, paths: paths.map((path) => shifted(path, by)) }))];
  });
}
