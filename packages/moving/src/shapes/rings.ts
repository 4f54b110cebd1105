import { Dimension, type Part, type Path, Shape } from '@quoin/geometry/internal';
import { EDGE_READINGS, Field, Form } from './fence.js';

/**
 * A stored polygon is a run of rings. Each is these two numbers, then x and y of its vertices, the first again last.
 * A route or a gate is stored as one such ring that is not closed.
 */
const enum Ring {
  /** Which polygon of a MultiPolygon it belongs to. */
  Part,
  Vertices,
  Head,
}

export function packRings(polygons: readonly Part[]): Float64Array {
  const paths = polygons.flatMap(({ paths }) => paths);
  const rings = new Float64Array(paths.reduce((length, path) => length + Ring.Head + path.length, 0));
  let at = 0;
  polygons.forEach((polygon, part) => {
    for (const path of polygon.paths) {
      rings[at + Ring.Part] = part;
      rings[at + Ring.Vertices] = path.length >> 1;
      rings.set(path, at + Ring.Head);
      at += Ring.Head + path.length;
    }
  });
  return rings;
}

/** The paths are views of `rings`. */
export function unpackRings(fence: Float64Array, rings: Float64Array): Part[] {
  const dimension = fence[Field.Form] === Form.Polygon ? Dimension.Area : Dimension.Line;
  const polygons: { dimension: Dimension; paths: Path[] }[] = [];
  for (let at = 0; at < rings.length; ) {
    const end = at + Ring.Head + 2 * rings[at + Ring.Vertices];
    polygons[rings[at + Ring.Part]] ??= { dimension, paths: [] };
    polygons[rings[at + Ring.Part]].paths.push(rings.subarray(at + Ring.Head, end));
    at = end;
  }
  return polygons;
}

export const prepareRings = (fence: Float64Array, rings: Float64Array, geographic: boolean): Shape =>
  new Shape(unpackRings(fence, rings), geographic, EDGE_READINGS[fence[Field.Edges]]);
