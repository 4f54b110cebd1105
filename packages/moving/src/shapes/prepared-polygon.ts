import { clearBox, meets } from '@quoin/core/kit';
import { orient2d } from 'robust-predicates';
import { boxAroundLine, type Line, linesMeet } from './lines.js';
import type { PointDistance } from './point-distance.js';

/** A stored polygon is a run of rings. Each is these two numbers, then x and y of its vertices, the first again last. */
export const enum Ring {
  /** Which polygon of a MultiPolygon it belongs to. */
  Part,
  Vertices,
  Head,
}

const FAN = 8;
/** In place of a part, for the vertex that closes a ring. */
const NO_EDGE = -1;

const window = /* @__PURE__ */ new Float64Array(4);

/** Calls `visit` with each ring's part and coordinates. */
export function forEachRing(rings: Float64Array, visit: (part: number, coordinates: Float64Array) => void): void {
  for (let at = 0; at < rings.length; ) {
    const end = at + Ring.Head + 2 * rings[at + Ring.Vertices];
    visit(rings[at + Ring.Part], rings.subarray(at + Ring.Head, end));
    at = end;
  }
}

/** The boxes around each run of `FAN` of `count` items. Item `i` is the four numbers from `i * stride`: two corners. */
function boxesOfRuns(corners: Float64Array, stride: number, count: number): Float64Array {
  const boxes = new Float64Array(4 * Math.ceil(count / FAN));
  for (let i = 0; i < count; i++) {
    const box = 4 * Math.floor(i / FAN);
    if (i % FAN === 0) clearBox(2, boxes, box);
    for (let j = 0; j < 4; j++) {
      boxes[box + (j & 1)] = Math.min(boxes[box + (j & 1)], corners[i * stride + j]);
      boxes[box + 2 + (j & 1)] = Math.max(boxes[box + 2 + (j & 1)], corners[i * stride + j]);
    }
  }
  return boxes;
}

/**
 * The edges of a polygon or multipolygon under a tree of boxes, so that a test looks only at the edges near it.
 * Consecutive edges lie close together, so the tree takes them in the order given and needs no sort.
 */
export class PreparedPolygon {
  /** Edge `i` runs from vertex `i` to the next. */
  private readonly vertices: Float64Array;
  private readonly parts: Int32Array;
  /** The lowest level first. */
  private readonly levels: Float64Array[] = [];
  private readonly west: number;
  private readonly east: number;

  constructor(rings: Float64Array) {
    let count = 0;
    forEachRing(rings, (_, coordinates) => {
      count += coordinates.length >> 1;
    });
    this.vertices = new Float64Array(2 * count);
    this.parts = new Int32Array(count);
    let next = 0;
    forEachRing(rings, (part, coordinates) => {
      this.vertices.set(coordinates, 2 * next);
      this.parts.fill(part, next, next + (coordinates.length >> 1));
      next += coordinates.length >> 1;
      this.parts[next - 1] = NO_EDGE;
    });
    for (let boxes = boxesOfRuns(this.vertices, 2, count - 1); ; boxes = boxesOfRuns(boxes, 4, boxes.length >> 2)) {
      this.levels.push(boxes);
      if (boxes.length <= 4 * FAN) break;
    }
    const top = this.levels[this.levels.length - 1];
    [this.west, , this.east] = boxesOfRuns(top, 4, top.length >> 2);
  }

  get size(): number {
    return this.parts.length;
  }

  /** Whether a ray to the east crosses the rings of some part an odd number of times, or the point is on an edge. */
  holds(x: number, y: number): boolean {
    if (x < this.west || x > this.east) return false;
    const { vertices, parts } = this;
    window[0] = x;
    window[1] = window[3] = y;
    window[2] = Infinity;
    let inside = false;
    let part = 0;
    for (const edge of this.edgesIn(window)) {
      if (parts[edge] !== part && inside) return true;
      part = parts[edge];
      const ax = vertices[2 * edge];
      const ay = vertices[2 * edge + 1];
      const bx = vertices[2 * edge + 2];
      const by = vertices[2 * edge + 3];
      let ahead = x < ax && x < bx;
      if (!ahead) {
        const turn = orient2d(ax, ay, bx, by, x, y);
        if (turn === 0) return true;
        ahead = turn < 0 === by > ay;
      }
      if (ahead && ay > y !== by > y) inside = !inside;
    }
    return inside;
  }

  meets(line: Line): boolean {
    return this.edgesIn(boxAroundLine(line, window)).some((edge) =>
      linesMeet(line, this.vertices.subarray(2 * edge, 2 * edge + 4)),
    );
  }

  /** Whether an edge comes within `reach` of the point that `distance` measures from. `around` is a box that holds all such edges' near parts. */
  reaches(distance: PointDistance, reach: number, around: Float64Array): boolean {
    const { vertices: v } = this;
    return this.edgesIn(around).some((i) =>
      distance.reachesLine(v[2 * i], v[2 * i + 1], v[2 * i + 2], v[2 * i + 3], reach),
    );
  }

  /** The edges whose boxes meet `box`, in order. */
  private edgesIn(box: Float64Array): number[] {
    const edges: number[] = [];
    this.collect(this.levels.length - 1, 0, box, edges);
    return edges;
  }

  private collect(level: number, first: number, box: Float64Array, edges: number[]): void {
    const boxes = this.levels[level];
    for (let node = first, end = Math.min(first + FAN, boxes.length >> 2); node < end; node++) {
      if (!meets(2, boxes, 4 * node, box, 0)) continue;
      if (level > 0) this.collect(level - 1, node * FAN, box, edges);
      else this.collectEdges(node * FAN, box, edges);
    }
  }

  private collectEdges(first: number, box: Float64Array, edges: number[]): void {
    const { vertices: v, parts } = this;
    for (let edge = first, end = Math.min(first + FAN, parts.length); edge < end; edge++) {
      const at = 2 * edge;
      if (parts[edge] === NO_EDGE) continue;
      if ((v[at + 1] > box[3] && v[at + 3] > box[3]) || (v[at + 1] < box[1] && v[at + 3] < box[1])) continue;
      if ((v[at] > box[2] && v[at + 2] > box[2]) || (v[at] < box[0] && v[at + 2] < box[0])) continue;
      edges.push(edge);
    }
  }
}
