import type { Feature } from '@quoin/features';
import { clamp } from '../boxes.js';

/** A geometry as it is drawn on the map. Each ring or line is flat coordinates. */
export interface Outline {
  points: number[][];
  lines: number[][];
  /** The rings of each polygon. */
  polygons: number[][][];
  box: number[];
}

type Geometry = NonNullable<Feature['geometry']>;
type Path = number[][];

/** As a `FeatureIndex` reads an edge by default: short if it is near the antimeridian and not the side of a frame. */
function goesShort(path: Path, end: number): boolean {
  const [from, to] = [path[end - 1][0], path[end][0]];
  if (Math.abs(to - from) <= 180 || Math.min(Math.abs(from), Math.abs(to)) < 175) return false;
  const [before, after] = [path[end - 2] ?? path.at(-2), path[end + 1] ?? path[1]];
  return before[0] !== from || after[0] !== to;
}

/** A path that crosses the antimeridian is drawn once for each side, cut off at the map's edge. */
function laidOut(path: Path, ring: boolean, geographic: boolean): number[][] {
  let shift = 0;
  const unbroken = path.map(([x, y], i) => {
    if (geographic && i > 0 && goesShort(path, i)) shift -= 360 * Math.sign(x - path[i - 1][0]);
    return [x + shift, y];
  });
  if (!geographic || (shift === 0 && unbroken.every(([x]) => Math.abs(x) <= 180))) return [unbroken.flat()];
  if (ring && shift !== 0) {
    const pole = 90 * Math.sign(path[0][1]);
    unbroken.push([path[0][0] + shift, pole], [path[0][0], pole], unbroken[0]);
  }
  return [-360, 0, 360]
    .filter((by) => unbroken.some(([x]) => Math.abs(x + by) < 180))
    .map((by) => unbroken.flatMap(([x, y]) => [clamp(x + by, -180, 180), y]));
}

function add(outline: Outline, geometry: Geometry, geographic: boolean): void {
  if (geometry.type === 'GeometryCollection') {
    for (const member of geometry.geometries) add(outline, member, geographic);
    return;
  }
  const { type, coordinates } = geometry;
  for (const part of (type.startsWith('Multi') ? coordinates : [coordinates]) as unknown[][]) {
    if (part.length === 0) continue;
    if (type.endsWith('Point')) outline.points.push((part as number[]).slice(0, 2));
    else if (type.endsWith('LineString')) outline.lines.push(...laidOut(part as Path, false, geographic));
    else outline.polygons.push((part as Path[]).flatMap((ring) => laidOut(ring, true, geographic)));
  }
}

/** The geometry must be valid. */
export function outlineOf(geometry: Geometry | null, geographic: boolean): Outline {
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  const outline: Outline = { points: [], lines: [], polygons: [], box };
  if (geometry) add(outline, geometry, geographic);
  for (const path of [...outline.points, ...outline.lines, ...outline.polygons.flat()]) {
    for (const [i, value] of path.entries()) {
      box[i % 2] = Math.min(box[i % 2], value);
      box[2 + (i % 2)] = Math.max(box[2 + (i % 2)], value);
    }
  }
  return outline;
}
