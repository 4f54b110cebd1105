import { Dimension, Shape } from '@quoin/geometry/internal';
import type { Geometry } from '../types.js';

export type Ring = number[][];

/** Positive if the ring runs clockwise. */
function doubledArea(ring: Ring): number {
  let sum = 0;
  for (let i = 1; i < ring.length; i++) {
    sum += (ring[i][0] - ring[i - 1][0]) * (ring[i][1] + ring[i - 1][1] - 2 * ring[0][1]);
  }
  return sum;
}

interface Outline {
  /** Its own ring, then its holes. */
  rings: Ring[];
  area: number;
  shape?: Shape;
}

/** A hole may touch its shell, and another shell too, so three of its corners must agree. */
function holds(shell: Outline, hole: Ring): boolean {
  const [ring] = shell.rings;
  shell.shape ??= new Shape(
    [{ dimension: Dimension.Area, paths: [Float64Array.from([...ring, ring[0]].flatMap((at) => at.slice(0, 2)))] }],
    false,
  );
  const { shape } = shell;
  return [0, 1, 2].every((third) => {
    const [x, y] = hole[Math.floor((third * (hole.length - 1)) / 3)];
    return shape.holds(x, y);
  });
}

/**
 * A Shapefile lists the rings of a record in any order: shells clockwise, and holes the other way. Each hole goes to the
 * smallest shell around it. One that lies in none is a shell that its writer wound the wrong way.
 */
export function polygonsOf(rings: Ring[]): Geometry {
  const measured: Outline[] = rings
    .filter((ring) => ring.length > 0)
    .map((ring) => ({ rings: [ring], area: doubledArea(ring) }));
  const shells = measured.filter(({ area }) => area >= 0);
  const bySize = shells.toSorted((a, b) => a.area - b.area);
  for (const hole of measured.filter(({ area }) => area < 0).sort((a, b) => a.area - b.area)) {
    const shell = bySize.find((one) => one.area > -hole.area && holds(one, hole.rings[0]));
    if (shell !== undefined) shell.rings.push(hole.rings[0]);
    else shells.push(hole);
  }
  const polygons = shells.map(({ rings }) => rings);
  return polygons.length === 1
    ? { type: 'Polygon', coordinates: polygons[0] }
    : { type: 'MultiPolygon', coordinates: polygons };
}
