import { clipBox, contains, copyBox, emptyBox, isPlain, meets, planarPieces } from '@quoin/core/kit';
import { type Edges, layOnMap } from '../edges.js';
import { enclosePath, type Part } from '../parts.js';
import { treeCovers } from './covers.js';
import { buildEdgeTree, type EdgeTree, Node, someLeaf, Tag } from './edge-tree.js';
import { treeHolds, Without } from './holds.js';
import { edgesMeet, edgesMeetBox, edgesMeetSegment } from './meets.js';
import { NearestEdge } from './nearest-edge.js';

const MAP = [-180, -90, 180, 90];

/** For the plane and for the globe. */
const searches: NearestEdge[] = [];
/** The part of a query box that lies within the box of a shape's tree, and so is finite. */
const clipped = /* @__PURE__ */ new Float64Array(4);

/**
 * A geometry that is prepared for exact tests. Boundaries are inside. On the globe, a query's longitudes must be within
 * ±180, a window with west beyond east crosses the antimeridian, and distances are in metres.
 */
export class Shape {
  readonly geographic: boolean;
  /** The box around it. On the globe it never crosses the antimeridian, and so may span every longitude. */
  readonly bounds = emptyBox(2);
  private readonly tree: EdgeTree;

  /** It keeps nothing of `parts`. */
  constructor(parts: readonly Part[], geographic: boolean, edges?: Edges) {
    const { bounds } = this;
    this.geographic = geographic;
    const laid = geographic && parts.some(mayWrap) ? layOnMap(parts, edges) : parts;
    this.tree = buildEdgeTree(laid);
    if (this.empty) return;
    copyBox(2, bounds, 0, this.tree, 0);
    if (laid === parts) return;
    clipBox(2, bounds, 0, Float64Array.from(MAP), 0);
    if (bounds[0] > -180 && bounds[2] < 180) return;
    // What lies wholly off the map does not count.
    const spans = this.spans();
    bounds[0] = spans.reduce((west, span) => Math.min(west, span[0]), 180);
    bounds[2] = spans.reduce((east, span) => Math.max(east, span[1]), -180);
  }

  get empty(): boolean {
    return this.tree.length === 0;
  }

  /** About how much memory it takes. */
  get bytes(): number {
    return this.tree.byteLength + 400;
  }

  /** The box around it, which on the globe crosses the antimeridian if that makes it narrower. */
  tightBox(): Float64Array {
    const box = this.bounds.slice();
    if (!this.geographic || box[2] - box[0] <= 180) return box;
    let widestGap = 360 - (box[2] - box[0]);
    let reached = box[0];
    for (const [west, east] of this.spans().sort((a, b) => a[0] - b[0])) {
      if (west - reached > widestGap) [widestGap, box[0], box[2]] = [west - reached, west, reached];
      reached = Math.max(reached, east);
    }
    return box;
  }

  holds(x: number, y: number): boolean {
    const { tree } = this;
    if (this.geographic && (Math.abs(x) === 180 || Math.abs(y) === 90)) {
      // Every longitude names a pole, and two name the antimeridian.
      if (Math.abs(y) === 90) return this.bounds[y > 0 ? 3 : 1] === y;
      if (treeHolds(tree, -x, y, Without.Nothing)) return true;
    }
    return treeHolds(tree, x, y, Without.Nothing);
  }

  meetsBox(window: Float64Array): boolean {
    if (!this.geographic || isPlain(window)) return this.meetsPlainBox(window);
    return planarPieces(window).some((piece) => this.meetsPlainBox(piece));
  }

  /** Whether all of it lies in the window. An empty shape lies in none. */
  insideBox(window: Float64Array): boolean {
    const { bounds } = this;
    if (this.empty) return false;
    if (!this.geographic || isPlain(window)) return contains(2, window, 0, bounds, 0);
    if (bounds[1] < window[1] || bounds[3] > window[3]) return false;
    const pieces = planarPieces(window);
    const fits = ([west, east]: number[]): boolean => pieces.some((piece) => piece[0] <= west && east <= piece[2]);
    return fits([bounds[0], bounds[2]]) || this.spans().every(fits);
  }

  /** Whether it holds every point of the window. */
  coversBox(window: Float64Array): boolean {
    const covers = (box: Float64Array): boolean => contains(2, this.bounds, 0, box, 0) && treeCovers(this.tree, box);
    if (!this.geographic || isPlain(window)) return covers(window);
    // A piece on the antimeridian is a side of another piece, or else the whole window under either of its names.
    const pieces = planarPieces(window);
    const broad = pieces.filter((piece) => piece[0] < 180 && piece[2] > -180);
    return broad.length > 0 ? broad.every(covers) : pieces.some(covers);
  }

  /** Whether its edges, lines or points touch a segment. On the globe the segment may run beyond ±180. */
  touchesSegment(ax: number, ay: number, bx: number, by: number): boolean {
    const { tree } = this;
    if (edgesMeetSegment(tree, ax, ay, bx, by)) return true;
    if (!this.geographic) return false;
    if (Math.max(ax, bx) >= 180 && edgesMeetSegment(tree, ax - 360, ay, bx - 360, by)) return true;
    return Math.min(ax, bx) <= -180 && edgesMeetSegment(tree, ax + 360, ay, bx + 360, by);
  }

  /** Whether `test` passes one of its vertices in a window. It may be tried on other vertices too. */
  someVertex(window: Float64Array, test: (x: number, y: number) => boolean): boolean {
    const { tree } = this;
    const inLeaf = (leaf: number, last: number): boolean => {
      for (let at = leaf + Node.Body; at <= last; at += 2) if (test(tree[at], tree[at + 1])) return true;
      return false;
    };
    return (this.geographic ? planarPieces(window) : [window]).some((piece) => someLeaf(tree, piece, inLeaf));
  }

  meets(other: Shape): boolean {
    const [a, b] = [this.bounds, other.bounds];
    if (this.empty || other.empty) return false;
    if (this.geographic) {
      if ((a[1] === -90 && b[1] === -90) || (a[3] === 90 && b[3] === 90)) return true;
      if (a[2] === 180 && b[0] === -180 && edgesMeet(this.tree, 0, other.tree, 0, 360)) return true;
      if (a[0] === -180 && b[2] === 180 && edgesMeet(this.tree, 0, other.tree, 0, -360)) return true;
    }
    // A path that touches no edge of the other shape lies wholly inside it or wholly outside.
    return this.holdsStartOf(other) || other.holdsStartOf(this) || edgesMeet(this.tree, 0, other.tree, 0, 0);
  }

  /** The distance to its nearest part, which is 0 inside a polygon, or Infinity if that is beyond `limit`. */
  distance(x: number, y: number, limit = Infinity): number {
    return this.holds(x, y) ? 0 : this.distanceToEdges(x, y, limit);
  }

  /** The same for a point that it is known not to hold. */
  distanceToEdges(x: number, y: number, limit: number): number {
    const space = Number(this.geographic);
    searches[space] ??= new NearestEdge(this.geographic);
    return searches[space].distance(this.tree, x, y, limit);
  }

  private meetsPlainBox(box: Float64Array): boolean {
    const { tree } = this;
    if (this.empty || !meets(2, box, 0, tree, 0)) return false;
    if (contains(2, box, 0, tree, 0)) return true;
    copyBox(2, clipped, 0, box, 0);
    clipBox(2, clipped, 0, tree, 0);
    return edgesMeetBox(tree, clipped) || treeHolds(tree, clipped[0], clipped[1], Without.Lines);
  }

  private holdsStartOf({ tree }: Shape): boolean {
    return someLeaf(tree, this.bounds, (leaf) => {
      const x = tree[leaf + Node.Body];
      if ((tree[leaf + Node.Tag] & Tag.StartsPath) === 0 || (this.geographic && Math.abs(x) > 180)) return false;
      return this.holds(x, tree[leaf + Node.Body + 1]);
    });
  }

  /** The west and east of each run of edges, as far as it is on the map. */
  private spans(): number[][] {
    const { tree } = this;
    const spans: number[][] = [];
    someLeaf(tree, MAP, (leaf) => {
      spans.push([Math.max(tree[leaf + Node.West], -180), Math.min(tree[leaf + Node.East], 180)]);
      return false;
    });
    return spans;
  }
}

function mayWrap({ paths }: Part): boolean {
  for (const path of paths) {
    for (let at = 0, last = path[0]; at < path.length; last = path[at], at += 2) {
      if (Math.abs(path[at]) > 180 || Math.abs(path[at] - last) > 180) return true;
    }
  }
  return false;
}

/** `tightBox`, without preparing a shape unless it is near enough to the antimeridian to matter. */
export function boxAroundParts(parts: readonly Part[], geographic: boolean, edges?: Edges): Float64Array {
  const box = emptyBox(2);
  for (const { paths } of parts) for (const path of paths) enclosePath(box, path);
  const plain = !geographic || (box[0] >= -180 && box[2] <= 180 && box[2] - box[0] <= 180);
  return plain ? box : new Shape(parts, geographic, edges).tightBox();
}
