import { MAX_COORDINATE, wrapLongitude, wrapSpan } from '@quoin/core/composite';
import { boxAroundParts, boxAroundSegment, PointDistance, type Shape, segmentMeetsBox } from '@quoin/geometry/internal';
import { circleHolds, EDGE_READINGS, Field, Form } from './fence.js';
import { unpackRings } from './rings.js';

/** The turns by which a hop, which may run beyond ±180, is tried against a box. */
const TURNS: readonly number[] = [0, 360, -360];
/** Covers the rounding of a longitude that is turned by 360 degrees. */
const TURN_PADDING = 1e-12;

/** Gives the prepared polygon or line of the fence with this handle and these numbers. */
export type PolygonSource = (handle: number, fence: Float64Array) => Shape;

/** The geometry of fences, on a plane or on the globe. A `fence` is the numbers of `Field`; a `point` starts with x, y. */
export class FenceGeometry {
  private readonly geographic: boolean;
  private readonly turns: readonly number[];
  private readonly distance: PointDistance;
  private readonly polygons: PolygonSource;

  constructor(geographic: boolean, polygons: PolygonSource) {
    this.geographic = geographic;
    this.turns = geographic ? TURNS : [0];
    this.distance = new PointDistance(geographic);
    this.polygons = polygons;
  }

  /** A boundary is inside. */
  holds(handle: number, fence: Float64Array, point: Float64Array): boolean {
    const x = point[0];
    const y = point[1];
    const form = fence[Field.Form];
    if (form === Form.Polygon) return this.polygons(handle, fence).holds(x, y);
    if (form === Form.Route)
      return this.polygons(handle, fence).distance(x, y, fence[Field.Radius]) <= fence[Field.Radius];
    if (form !== Form.Box) {
      if (this.geographic)
        return this.distance.from(fence[Field.X], fence[Field.Y]).toPoint(x, y) <= fence[Field.Radius];
      return circleHolds(x - fence[Field.X], y - fence[Field.Y], fence[Field.Radius]);
    }
    const west = fence[Field.West];
    const east = fence[Field.East];
    if (y < fence[Field.South] || y > fence[Field.North]) return false;
    if (west > east) return x >= west || x <= east;
    return (x >= west && x <= east) || (this.geographic && Math.abs(x) === 180 && (west === -180 || east === 180));
  }

  /** Whether a point outside the fence is within its margin. */
  keeps(handle: number, fence: Float64Array, point: Float64Array): boolean {
    const { distance } = this;
    const margin = fence[Field.Margin];
    if (margin === 0) return false;
    const { 0: x, 1: y } = point;
    if (fence[Field.Form] === Form.Box) {
      return (
        distance.from(x, y).toBox(fence[Field.West], fence[Field.South], eastOf(fence), fence[Field.North]) <= margin
      );
    }
    const reach = radiusOf(fence) + margin;
    if (isCircle(fence)) return distance.from(fence[Field.X], fence[Field.Y]).toPoint(x, y) <= reach;
    return this.polygons(handle, fence).distanceToEdges(x, y, reach) <= reach;
  }

  /** Whether a hop whose ends are both outside the fence touches it. Its end may be beyond ±180. */
  isCrossed(handle: number, fence: Float64Array, hop: Float64Array): boolean {
    const { 0: ax, 1: ay, 2: bx, 3: by } = hop;
    if (fence[Field.Form] === Form.Polygon) return this.polygons(handle, fence).touchesSegment(ax, ay, bx, by);
    if (fence[Field.Form] === Form.Route)
      return this.passesNear(this.polygons(handle, fence), fence[Field.Radius], hop);
    if (fence[Field.Form] !== Form.Box) {
      return this.distance.from(fence[Field.X], fence[Field.Y]).toEdge(ax, ay, bx, by) <= fence[Field.Radius];
    }
    const [west, east] = [fence[Field.West], fence[Field.East]];
    const meets = (from: number, to: number): boolean => {
      const box = Float64Array.of(from, fence[Field.South], to, fence[Field.North]);
      return this.turns.some((turn) => segmentMeetsBox(ax + turn, ay, bx + turn, by, box));
    };
    // In one piece, a box across the antimeridian could lie two turns from the hop.
    return west > east ? meets(west, 180) || meets(-180, east) : meets(west, east);
  }

  /** A box to store, around every point that the fence holds or keeps. `rings` are its vertices, if it has any. */
  reachOf(fence: Float64Array, rings: Float64Array | undefined): Float64Array {
    const margin = fence[Field.Margin];
    if (fence[Field.Form] === Form.Box && margin === 0) return fence.slice(Field.West, Field.North + 1);
    let box: Float64Array;
    if (rings !== undefined) box = this.boxAroundRings(fence, rings);
    else if (fence[Field.Form] === Form.Box)
      box = Float64Array.of(fence[Field.West], fence[Field.South], eastOf(fence), fence[Field.North]);
    else box = Float64Array.of(fence[Field.X], fence[Field.Y], fence[Field.X], fence[Field.Y]);
    return this.widened(box, radiusOf(fence) + margin);
  }

  /** Two lines that do not meet are nearest at a vertex of one of them, and the ends of the hop are known to be too far. */
  private passesNear(line: Shape, radius: number, hop: Float64Array): boolean {
    const { 0: ax, 1: ay, 2: bx, 3: by } = hop;
    if (line.touchesSegment(ax, ay, bx, by)) return true;
    const box = new Float64Array(4);
    boxAroundSegment(hop, box);
    const isNear = (x: number, y: number): boolean =>
      this.distance.from(this.geographic ? wrapLongitude(x) : x, y).toEdge(ax, ay, bx, by) <= radius;
    return line.someVertex(this.widened(box, radius), isNear);
  }

  /** Grows a box, whose east may be beyond 180, into a valid one around all that is within `reach` of it. */
  private widened(box: Float64Array, reach: number): Float64Array {
    this.distance.widen(box, reach);
    for (let i = 0; i < 4; i++) {
      const limit = !this.geographic ? MAX_COORDINATE : i & 1 ? 90 : Infinity;
      box[i] = Math.max(-limit, Math.min(box[i], limit));
    }
    if (this.geographic) {
      box[0] -= TURN_PADDING;
      box[2] += TURN_PADDING;
      wrapSpan(box);
    }
    return box;
  }

  /** A polygon across the antimeridian gets a box that runs beyond 180, not one around the world. */
  private boxAroundRings(fence: Float64Array, rings: Float64Array): Float64Array {
    const box = boxAroundParts(unpackRings(fence, rings), this.geographic, EDGE_READINGS[fence[Field.Edges]]);
    if (box[0] > box[2]) box[2] += 360;
    return box;
  }
}

const isCircle = (fence: Float64Array): boolean =>
  fence[Field.Form] === Form.Circle || fence[Field.Form] === Form.Following;

const radiusOf = (fence: Float64Array): number =>
  isCircle(fence) || fence[Field.Form] === Form.Route ? fence[Field.Radius] : 0;

/** The east of a box, beyond 180 if it crosses the antimeridian. */
const eastOf = (fence: Float64Array): number => fence[Field.East] + (fence[Field.West] > fence[Field.East] ? 360 : 0);
