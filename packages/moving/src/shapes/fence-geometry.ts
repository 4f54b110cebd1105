import { MAX_COORDINATE, wrapSpan } from '@quoin/core/composite';
import { emptyBox } from '@quoin/core/kit';
import { circleHolds, Field, Form, NO_TURNS, TURNS } from './fence.js';
import { type Line, lineMeetsBox } from './lines.js';
import { PointDistance } from './point-distance.js';
import { forEachRing, type PreparedPolygon } from './prepared-polygon.js';

/** Covers the rounding of a longitude that is turned by 360 degrees. */
const TURN_PADDING = 1e-12;

/** Gives the prepared polygon of the fence with this handle and stamp. */
export type PolygonSource = (handle: number, stamp: number) => PreparedPolygon;

/** The geometry of fences, on a plane or on the globe. A `fence` is the numbers of `Field`; a `point` starts with x, y. */
export class FenceGeometry {
  private readonly geographic: boolean;
  private readonly turns: readonly number[];
  private readonly distance: PointDistance;
  private readonly polygons: PolygonSource;

  constructor(geographic: boolean, polygons: PolygonSource) {
    this.geographic = geographic;
    this.turns = geographic ? TURNS : NO_TURNS;
    this.distance = new PointDistance(geographic);
    this.polygons = polygons;
  }

  /** A boundary is inside. */
  holds(handle: number, fence: Float64Array, point: Float64Array): boolean {
    const x = point[0];
    const y = point[1];
    const form = fence[Field.Form];
    if (form === Form.Polygon) return this.polygonHolds(this.polygons(handle, fence[Field.Stamp]), point);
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
    const [x, y] = point;
    if (fence[Field.Form] === Form.Box) {
      return (
        distance.from(x, y).toBox(fence[Field.West], fence[Field.South], eastOf(fence), fence[Field.North]) <= margin
      );
    }
    if (fence[Field.Form] !== Form.Polygon) {
      return distance.from(fence[Field.X], fence[Field.Y]).toPoint(x, y) <= fence[Field.Radius] + margin;
    }
    const polygon = this.polygons(handle, fence[Field.Stamp]);
    const around = Float64Array.of(x, y, x, y);
    distance.widen(around, margin);
    distance.from(x, y);
    return this.turns.some((turn) => polygon.reaches(distance, margin, turned(around, turn)));
  }

  /** Whether a hop whose ends are both outside the fence touches it. Its end may be beyond ±180. */
  isCrossed(handle: number, fence: Float64Array, hop: Line): boolean {
    if (fence[Field.Form] === Form.Box) {
      const [west, south, east, north] = [fence[Field.West], fence[Field.South], fence[Field.East], fence[Field.North]];
      const meets = (from: number, to: number): boolean =>
        this.turns.some((turn) => lineMeetsBox(turned(hop, turn), from, south, to, north));
      // In one piece, a box across the antimeridian could lie two turns from the hop.
      return west > east ? meets(west, 180) || meets(-180, east) : meets(west, east);
    }
    if (fence[Field.Form] !== Form.Polygon) {
      return this.distance
        .from(fence[Field.X], fence[Field.Y])
        .reachesLine(hop[0], hop[1], hop[2], hop[3], fence[Field.Radius]);
    }
    const polygon = this.polygons(handle, fence[Field.Stamp]);
    return this.turns.some((turn) => polygon.meets(turned(hop, turn)));
  }

  /** A box to store, around every point that the fence holds or keeps. `rings` are those of a polygon. */
  reachOf(fence: Float64Array, rings: Float64Array | undefined): Float64Array {
    const margin = fence[Field.Margin];
    if (fence[Field.Form] === Form.Box && margin === 0) return fence.slice(Field.West, Field.Count);
    let box: Float64Array;
    if (rings !== undefined) box = this.boxAroundRings(rings);
    else if (fence[Field.Form] === Form.Box)
      box = Float64Array.of(fence[Field.West], fence[Field.South], eastOf(fence), fence[Field.North]);
    else box = Float64Array.of(fence[Field.X], fence[Field.Y], fence[Field.X], fence[Field.Y]);
    const round = fence[Field.Form] === Form.Circle || fence[Field.Form] === Form.Following;
    this.distance.widen(box, round ? fence[Field.Radius] + margin : margin);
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

  private polygonHolds(polygon: PreparedPolygon, point: Float64Array): boolean {
    for (const turn of this.turns) if (polygon.holds(point[0] + turn, point[1])) return true;
    return false;
  }

  /** A MultiPolygon that is split at the antimeridian gets a box across it, not one around the world. */
  private boxAroundRings(rings: Float64Array): Float64Array {
    const box = emptyBox(2);
    let [west, east] = [Infinity, -Infinity];
    forEachRing(rings, (_, coordinates) => {
      const turn = coordinates[0] < 0 ? 360 : 0;
      coordinates.forEach((value, i) => {
        box[i & 1] = Math.min(box[i & 1], value);
        box[2 + (i & 1)] = Math.max(box[2 + (i & 1)], value);
        if (i & 1) return;
        west = Math.min(west, value + turn);
        east = Math.max(east, value + turn);
      });
    });
    return this.geographic && east - west < box[2] - box[0] - 1 ? Float64Array.of(west, box[1], east, box[3]) : box;
  }
}

/** The east of a box, beyond 180 if it crosses the antimeridian. */
const eastOf = (fence: Float64Array): number => fence[Field.East] + (fence[Field.West] > fence[Field.East] ? 360 : 0);

/** A line or a box, moved in longitude. */
const turned = (corners: Float64Array, turn: number): Float64Array =>
  turn === 0 ? corners : Float64Array.of(corners[0] + turn, corners[1], corners[2] + turn, corners[3]);
