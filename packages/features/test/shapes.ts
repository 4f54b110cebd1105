import { createRandom } from '@quoin/datasets';

export const LONG = process.env.QUOIN_LONG === '1';

export const feature = (geometry, properties = {}) => ({ type: 'Feature', properties, geometry });
export const point = (x, y) => ({ type: 'Point', coordinates: [x, y] });
export const idsOf = (hits) => hits.map(({ id }) => id).sort((a, b) => (a < b ? -1 : 1));

/** Positions from flat numbers. */
export const path = (...xy) => xy.flatMap((x, i) => (i % 2 ? [] : [[x, xy[i + 1]]]));
export const ring = (...xy) => path(...xy, xy[0], xy[1]);
export const line = (...xy) => ({ type: 'LineString', coordinates: path(...xy) });
export const polygon = (...rings) => ({ type: 'Polygon', coordinates: rings });
export const square = (west, south, east, north) => ring(west, south, east, south, east, north, west, north);

/** A copy with every position changed. */
export function mapPositions({ type, coordinates, geometries }, change) {
  if (geometries) return { type, geometries: geometries.map((one) => mapPositions(one, change)) };
  const walk = (list) => (typeof list[0] === 'number' ? change(list) : list.map(walk));
  return { type, coordinates: walk(coordinates) };
}

/** Seeded shapes on a coarse grid from 0 to `size`, so that they often share vertices and lie on each other's edges. */
export class Shapes {
  constructor(seed, size = 40) {
    this.random = createRandom(seed);
    this.size = size;
  }

  below(limit) {
    return Math.floor(limit * this.random());
  }

  position() {
    return [this.below(this.size + 1), this.below(this.size + 1)];
  }

  box() {
    const [x, y] = this.position();
    const side = () => [0, 1, 2, 5, 20][this.below(5)];
    return [x, y, Math.min(x + side(), this.size), Math.min(y + side(), this.size)];
  }

  /** A random walk, which crosses itself and now and then stands still. */
  walk(steps, stride) {
    const positions = [this.position()];
    const step = (value) => Math.max(0, Math.min(value + this.below(2 * stride + 1) - stride, this.size));
    while (positions.length <= steps) positions.push(positions.at(-1).map(step));
    return positions;
  }

  line() {
    return this.walk([1, 3, 10, 70][this.below(4)], [1, 3, 9][this.below(3)]);
  }

  rings() {
    const closed = (positions) => [...positions, positions[0]];
    const [x, y] = this.position().map((value) => Math.min(value, this.size - 10));
    if (this.below(3) === 0) return [square(x, y, x + 10, y + 10), ring(x + 2, y + 2, x + 8, y + 2, x + 5, y + 8)];
    return [closed(this.walk([2, 3, 7, 180][this.below(4)], [2, 6][this.below(2)]))];
  }

  geometry(depth = 0) {
    const several = (make, most = 3) => Array.from({ length: 1 + this.below(most) }, make);
    return [
      () => ({ type: 'Point', coordinates: this.position() }),
      () => ({ type: 'MultiPoint', coordinates: several(() => this.position(), 25) }),
      () => ({ type: 'LineString', coordinates: this.line() }),
      () => ({ type: 'MultiLineString', coordinates: several(() => this.line()) }),
      () => ({ type: 'Polygon', coordinates: this.rings() }),
      () => ({ type: 'MultiPolygon', coordinates: several(() => this.rings()) }),
      () => ({ type: 'GeometryCollection', geometries: several(() => this.geometry(depth + 1)) }),
    ][this.below(depth < 2 ? 7 : 6)]();
  }
}
