import { booleanIntersects } from '@turf/boolean-intersects';
import { pointToPolygonDistance } from '@turf/point-to-polygon-distance';
import Flatbush from 'flatbush';
import type { Polygon, Position } from 'geojson';
import inPolygon from 'point-in-polygon-hao';
import { type Area, polygonsOf } from './layers.js';

/** A little under the metres in a degree of latitude. */
const DEGREE = 111_000;

interface Part {
  n: number;
  polygon: Polygon;
  box: number[];
}

function boxOf(ring: Position[]): number[] {
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const vertex of ring) {
    for (let axis = 0; axis < 2; axis++) {
      box[axis] = Math.min(box[axis], vertex[axis]);
      box[2 + axis] = Math.max(box[2 + axis], vertex[axis]);
    }
  }
  return box;
}

/** flatbush with turf, used well: each polygon of a feature has its own box, and turf is asked only when boxes cannot tell. */
export class TurfIndex {
  private readonly parts: Part[];
  private readonly index: Flatbush;

  constructor(features: Area[]) {
    this.parts = features.flatMap((feature, n) =>
      polygonsOf(feature).map((coordinates): Part => {
        const box = boxOf(coordinates[0]);
        return { n, box, polygon: { type: 'Polygon', coordinates, bbox: box as Polygon['bbox'] } };
      }),
    );
    this.index = new Flatbush(this.parts.length);
    for (const { box } of this.parts) this.index.add(box[0], box[1], box[2], box[3]);
    this.index.finish();
  }

  search([west, south, east, north]: number[]): number[] {
    const corners = [
      [west, south],
      [east, south],
      [east, north],
      [west, north],
      [west, south],
    ];
    const viewport: Polygon = { type: 'Polygon', coordinates: [corners] };
    const found = new Set<number>();
    const doubtful: Part[] = [];
    for (const item of this.index.search(west, south, east, north)) {
      const part = this.parts[item];
      const { box } = part;
      if (box[0] >= west && box[1] >= south && box[2] <= east && box[3] <= north) found.add(part.n);
      else doubtful.push(part);
    }
    for (const { n, polygon } of doubtful) if (!found.has(n) && booleanIntersects(viewport, polygon)) found.add(n);
    return [...found];
  }

  /** The metres to the nearest feature. */
  nearest(point: Position): number {
    const { index, parts } = this;
    const [x, y] = point;
    if (index.search(x, y, x, y).some((item) => inPolygon(point, parts[item].polygon.coordinates) !== false)) return 0;
    const measure = (item: number) => pointToPolygonDistance(point, parts[item].polygon, { units: 'meters' });
    const [first] = index.neighbors(x, y, 1);
    let least = measure(first);
    const reach = least / DEGREE;
    const narrowing = Math.cos((Math.min(Math.abs(y) + reach, 89) * Math.PI) / 180);
    const floorOf = ({ box }: Part) =>
      DEGREE * Math.hypot(narrowing * Math.max(box[0] - x, 0, x - box[2]), Math.max(box[1] - y, 0, y - box[3]));
    const others = index.search(
      x - reach / narrowing,
      y - reach,
      x + reach / narrowing,
      y + reach,
      (item) => item !== first,
    );
    for (const item of others.sort((a, b) => floorOf(parts[a]) - floorOf(parts[b]))) {
      if (floorOf(parts[item]) < least) least = Math.min(least, measure(item));
    }
    return least;
  }
}
