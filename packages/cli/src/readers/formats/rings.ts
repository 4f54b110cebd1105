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

function surrounds(ring: Ring, [x, y]: number[]): boolean {
  let inside = false;
  for (let i = 1; i < ring.length; i++) {
    const [a, b] = [ring[i - 1], ring[i]];
    if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1])) inside = !inside;
  }
  return inside;
}

/** A hole may touch its shell, so three of its corners vote. */
const holds = (shell: Ring, hole: Ring): boolean =>
  [0, 1, 2].filter((third) => surrounds(shell, hole[Math.floor((third * (hole.length - 1)) / 3)])).length >= 2;

/**
 * A Shapefile lists the rings of a record in any order: shells clockwise, and holes the other way. Each hole goes to the
 * smallest shell around it. One that lies in none is a shell that its writer wound the wrong way.
 */
export function polygonsOf(rings: Ring[]): Geometry {
  const measured = rings.filter((ring) => ring.length > 0).map((ring) => ({ rings: [ring], area: doubledArea(ring) }));
  const shells = measured.filter(({ area }) => area >= 0);
  const bySize = shells.toSorted((a, b) => a.area - b.area);
  for (const hole of measured.filter(({ area }) => area < 0).sort((a, b) => a.area - b.area)) {
    const shell = bySize.find(({ rings, area }) => area > -hole.area && holds(rings[0], hole.rings[0]));
    if (shell !== undefined) shell.rings.push(hole.rings[0]);
    else for (const list of [shells, bySize]) list.push(hole);
  }
  const polygons = shells.map(({ rings }) => rings);
  return polygons.length === 1
    ? { type: 'Polygon', coordinates: polygons[0] }
    : { type: 'MultiPolygon', coordinates: polygons };
}
