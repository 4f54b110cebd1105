import { wrapSpan } from './coordinates.js';

export const EARTH_RADIUS = 6_371_008.8;
const RADIANS = Math.PI / 180;
const HALF_RADIANS = RADIANS / 2;

/** Covers the rounding between a rank and its distance. */
export const RANK_SLACK = 1e-12;
/** Covers the rounding between two formulas for one spherical distance. */
const SPHERE_SLACK = 1e-6;
/** Squares of planar distances below this underflow, so such distances may count as zero. */
const VANISHING = 1e-150;

const cosine = (latitude: number): number => (Math.abs(latitude) === 90 ? 0 : Math.cos(latitude * RADIANS));

function haversine(degrees: number): number {
  const sine = Math.sin(degrees * HALF_RADIANS);
  return sine * sine;
}

/** A lower bound of `haversine` from 0 to 180 degrees, with no trigonometry. */
function haversineFloor(degrees: number): number {
  const angle = degrees * HALF_RADIANS;
  const sine = angle - (angle * angle * angle) / 6;
  return sine * sine;
}

function longitudeGap(a: number, b: number): number {
  const gap = Math.abs(a - b);
  return gap > 180 ? 360 - gap : gap;
}

/**
 * The centre and reach of a distance query.
 *
 * Traversals compare ranks, which order as distances do but cost less: the squared distance on a plane, summed in axis
 * order, and the haversine on the globe. Planar hot loops may compute ranks inline.
 */
export class Probe {
  readonly center = new Float64Array(32);
  dimensions = 2;
  geographic = false;
  /** The greatest distance that matches. */
  radius = Infinity;
  /** Nothing of a greater rank matches. */
  bound = Infinity;
  /** Everything up to this rank matches; between it and `bound`, `accepts` decides. */
  sure = Infinity;
  cosLatitude = 0.5;

  /** Starts a query around `center`, which the caller has filled. */
  aim(dimensions: number, geographic: boolean, radius: number): void {
    this.dimensions = dimensions;
    this.geographic = geographic;
    if (geographic) this.cosLatitude = cosine(this.center[1]);
    this.setRadius(radius);
  }

  setRadius(radius: number): void {
    let rank = radius * radius;
    if (this.geographic)
      rank = radius >= Math.PI * EARTH_RADIUS ? Infinity : haversine(radius / EARTH_RADIUS / RADIANS);
    this.radius = radius;
    this.bound = rank * (1 + RANK_SLACK);
    this.sure = rank * (1 - RANK_SLACK);
  }

  distance(rank: number): number {
    return this.geographic ? 2 * EARTH_RADIUS * Math.asin(Math.sqrt(Math.min(rank, 1))) : Math.sqrt(rank);
  }

  accepts(rank: number): boolean {
    return rank <= this.sure || (rank <= this.bound && this.distance(rank) <= this.radius);
  }

  /** The rank of the nearest point of a 2-D box with `minX <= maxX`. Bounds may be infinite. */
  box(minX: number, minY: number, maxX: number, maxY: number): number {
    const x = this.center[0];
    const y = this.center[1];
    if (this.geographic) {
      return this.sphereBox(Math.max(minX, -180), Math.max(minY, -90), Math.min(maxX, 180), Math.min(maxY, 90));
    }
    const dx = x < minX ? minX - x : x > maxX ? x - maxX : 0;
    const dy = y < minY ? minY - y : y > maxY ? y - maxY : 0;
    return dx * dx + dy * dy;
  }

  /** A rank that nothing inside the box undercuts, whatever the rounding. Prune pages with this, not with `box`. */
  floor(minX: number, minY: number, maxX: number, maxY: number): number {
    const rank = this.box(minX, minY, maxX, maxY);
    return this.geographic ? rank * (1 - SPHERE_SLACK) : rank;
  }

  /** Writes a box around everything within `radius`. On the globe it may cross the antimeridian. */
  window(out: Float64Array): void {
    const { center, dimensions } = this;
    const reach = this.radius * (1 + SPHERE_SLACK) + VANISHING;
    if (!this.geographic) {
      for (let axis = 0; axis < dimensions; axis++) {
        out[axis] = center[axis] - reach;
        out[dimensions + axis] = center[axis] + reach;
      }
      return;
    }
    const degrees = reach / EARTH_RADIUS / RADIANS + RANK_SLACK;
    const holdsPole = Math.abs(center[1]) + degrees >= 90;
    const sine = Math.min(1, Math.sin(degrees * RADIANS) / this.cosLatitude);
    const sideways = holdsPole ? Infinity : Math.asin(sine) / RADIANS;
    out[0] = center[0] - sideways;
    out[1] = Math.max(center[1] - degrees, -90);
    out[2] = center[0] + sideways;
    out[3] = Math.min(center[1] + degrees, 90);
    wrapSpan(out);
  }

  /** The rank of a point on the globe, given the haversine of its longitude from the centre's. */
  onMeridian(gapHaversine: number, latitude: number): number {
    return haversine(Math.abs(latitude - this.center[1])) + this.cosLatitude * cosine(latitude) * gapHaversine;
  }

  private sphereBox(west: number, south: number, east: number, north: number): number {
    const x = this.center[0];
    const y = this.center[1];
    const gap = x >= west && x <= east ? 0 : Math.min(longitudeGap(x, west), longitudeGap(x, east));
    if (gap === 0) return y < south ? haversine(south - y) : y > north ? haversine(y - north) : 0;
    // The nearest point is on the nearer side: where a great circle meets it squarely, or else at one of its ends.
    const gapHaversine = haversine(gap);
    if (gap < 90) {
      const foot = Math.atan(Math.tan(y * RADIANS) / (1 - 2 * gapHaversine)) / RADIANS;
      if (foot > south && foot < north) return this.onMeridian(gapHaversine, foot);
    }
    return Math.min(this.onMeridian(gapHaversine, south), this.onMeridian(gapHaversine, north));
  }
}

/** The rank of a 2-D point. On the globe, a point plainly beyond `bound` gets Infinity. */
export function pointRank(probe: Probe, x: number, y: number): number {
  if (!probe.geographic) {
    const dx = x - probe.center[0];
    const dy = y - probe.center[1];
    return dx * dx + dy * dy;
  }
  const gap = longitudeGap(x, probe.center[0]);
  const square = y * RADIANS * y * RADIANS;
  const cosFloor = 1 - square * (1 / 2 - square * (1 / 24 - square / 720));
  const floor = haversineFloor(Math.abs(y - probe.center[1])) + probe.cosLatitude * cosFloor * haversineFloor(gap);
  return floor * (1 - SPHERE_SLACK) > probe.bound ? Infinity : probe.onMeridian(haversine(gap), y);
}
