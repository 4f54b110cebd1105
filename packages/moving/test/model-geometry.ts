// The model's shapes. Planar tests use small integers, so its arithmetic is exact and boundaries are hit often.

const RADIUS = 6_371_008.8;

const turn = (a, b, c) => Math.sign((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
const between = (a, b, c) => [0, 1].every((i) => Math.min(a[i], b[i]) <= c[i] && c[i] <= Math.max(a[i], b[i]));
const onLine = (a, b, c) => turn(a, b, c) === 0 && between(a, b, c);
const edgesOf = (rings) => rings.flatMap((ring) => ring.slice(1).map((end, i) => [ring[i], end]));

function linesTouch(a, b, c, d) {
  if (turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0) return true;
  return onLine(a, b, c) || onLine(a, b, d) || onLine(c, d, a) || onLine(c, d, b);
}

/** Casts a ray northwards, where the tracker casts one eastwards. */
export function inRings(rings, point) {
  const edges = edgesOf(rings);
  if (edges.some(([a, b]) => onLine(a, b, point))) return true;
  const above = ([a, b]) => a[0] > point[0] !== b[0] > point[0] && turn(a, b, point) === Math.sign(a[0] - b[0]);
  return edges.filter(above).length % 2 === 1;
}

export function metres([x1, y1], [x2, y2]) {
  const [a, b] = [
    [x1, y1],
    [x2, y2],
  ].map((point) => {
    const [x, y] = point.map((degrees) => (degrees * Math.PI) / 180);
    return [Math.cos(y) * Math.cos(x), Math.cos(y) * Math.sin(x), Math.sin(y)];
  });
  return 2 * RADIUS * Math.asin(Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]) / 2);
}

function polygonsIn(json) {
  if (json?.type === 'Polygon') return [json.coordinates];
  if (json?.type === 'MultiPolygon') return json.coordinates;
  return (json?.features ?? json?.geometries ?? (json?.geometry ? [json.geometry] : [])).flatMap(polygonsIn);
}

export class Geometry {
  /** By fence: where the object that it follows was when it was last moved. */
  centers = new Map();

  constructor(globe) {
    this.globe = globe;
  }

  centerOf(fence) {
    const { shape } = fence;
    return shape.center ?? this.centers.get(fence.id);
  }

  polygonsOf({ shape }) {
    if (!shape.box) return polygonsIn(shape);
    const [w, s, east, n] = shape.box;
    const e = east < w ? east + 360 : east;
    return [[[w, e, e, w, w].map((x, i) => [x, i === 2 || i === 3 ? n : s])]];
  }

  spellings([x, y]) {
    return (this.globe ? [0, 360, -360] : [0]).map((shift) => [x + shift, y]);
  }

  holds(fence, point) {
    const { gate, route, radius } = fence.shape;
    if (gate) return false;
    if (route) return edgesOf([route]).some(([a, b]) => this.near(point, a, b, radius));
    if (fence.shape.radius !== undefined) return this.near(point, this.centerOf(fence), undefined, fence.shape.radius);
    return this.polygonsOf(fence).some((rings) => this.spellings(point).some((one) => inRings(rings, one)));
  }

  keeps(fence, point) {
    const { gate, route, radius } = fence.shape;
    if (gate) return false;
    if (route) return edgesOf([route]).some(([a, b]) => this.near(point, a, b, radius + fence.margin));
    if (radius !== undefined) return this.near(point, this.centerOf(fence), undefined, radius + fence.margin);
    return edgesOf(this.polygonsOf(fence).flat()).some(([a, b]) => this.near(point, a, b, fence.margin));
  }

  crosses(fence, from, end) {
    const { route, radius } = fence.shape;
    const hops = this.hops(from, end);
    const touches = (rings) => edgesOf(rings).some(([a, b]) => hops.some((hop) => linesTouch(a, b, ...hop)));
    if (route) return touches([route]) || route.some((vertex) => this.near(vertex, ...hops[0], radius));
    if (radius === undefined) return touches(this.polygonsOf(fence).flat());
    const center = this.centerOf(fence);
    return center !== undefined && this.near(center, ...hops[0], radius);
  }

  /** The sides, 1 for left, on which a hop that touches a gate starts and ends. */
  sides({ shape: { gate } }, from, end) {
    return this.hops(from, end)
      .find((hop) => linesTouch(...gate, ...hop))
      ?.map((point) => turn(...gate, point));
  }

  /** A hop the short way, in each spelling. */
  hops(from, end) {
    const to = this.spellings(end).find(([x]) => !this.globe || Math.abs(x - from[0]) <= 180);
    return this.spellings(from).map((start, i) => [start, this.spellings(to)[i]]);
  }

  /** A point, moved as from `a` to `b`. */
  carried(point, a, b) {
    const [x, y] = point.map((value, i) => value + b[i] - a[i]);
    return this.globe ? [x - 360 * Math.round(x / 360), y] : [x, y];
  }

  distance(a, b) {
    return this.globe ? metres(a, b) : Math.hypot(a[0] - b[0], a[1] - b[1]);
  }

  /** Whether a point is within reach of the line from `a` to `b`, or of `a` alone. */
  near(point, a, b = a, reach = 0) {
    if (a === undefined) return false;
    const [dx, dy, px, py] = [b[0] - a[0], b[1] - a[1], point[0] - a[0], point[1] - a[1]];
    if (this.globe) {
      // Walks along the line, never further than it could go without coming within reach.
      const length = Math.hypot(dx, dy) * 111_200;
      for (let share = 0; ; ) {
        const gap = metres(point, [a[0] + share * dx, a[1] + share * dy]) - reach;
        if (gap <= 1e-6 || share === 1) return gap <= 1e-6;
        share = Math.min(1, share + gap / length);
      }
    }
    const [along, square] = [px * dx + py * dy, dx * dx + dy * dy];
    if (along <= 0) return px * px + py * py <= reach * reach;
    if (along >= square) return (px - dx) ** 2 + (py - dy) ** 2 <= reach * reach;
    return (px * dy - py * dx) ** 2 <= reach * reach * square;
  }
}
