import { wrapLongitude } from '@quoin/core/composite';
import { Probe, pointRank } from '@quoin/core/kit';

/** Along a line this short, in degrees, the distance to a point falls and then rises, so its least can be searched for. */
const SHORT_LINE = 5;
/** Each step keeps two thirds, so these leave less than a millimetre. */
const SEARCH_STEPS = 52;
/** Covers the rounding of sums, and of longitudes that have been wrapped. */
const PADDING = 1e-12;

/** Measures from one point, on a plane or on the globe. Longitudes of boxes and lines may run beyond ±180. */
export class PointDistance {
  readonly geographic: boolean;
  private readonly probe = new Probe();

  constructor(geographic: boolean) {
    this.geographic = geographic;
  }

  from(x: number, y: number): this {
    this.probe.center[0] = x;
    this.probe.center[1] = y;
    this.probe.aim(2, this.geographic, Infinity);
    return this;
  }

  toPoint(x: number, y: number): number {
    return this.probe.distance(pointRank(this.probe, x, y));
  }

  toBox(west: number, south: number, east: number, north: number): number {
    const { probe } = this;
    if (!this.geographic) return probe.distance(probe.box(west, south, east, north));
    // Turning the globe to the middle of the box takes the antimeridian out of it.
    const longitude = probe.center[0];
    const half = (east - west) / 2;
    probe.center[0] = wrapLongitude(longitude - west - half);
    const rank = probe.box(-half, south, half, north);
    probe.center[0] = longitude;
    return probe.distance(rank);
  }

  /** Whether a line that is straight in its coordinates comes within `reach`. */
  reachesLine(ax: number, ay: number, bx: number, by: number, reach: number): boolean {
    const dx = bx - ax;
    const dy = by - ay;
    if (!this.geographic) {
      const { center } = this.probe;
      const along = ((center[0] - ax) * dx + (center[1] - ay) * dy) / (dx * dx + dy * dy);
      if (along > 0 && along < 1)
        return Math.abs((center[0] - ax) * dy - (center[1] - ay) * dx) / Math.hypot(dx, dy) <= reach;
      return Math.min(this.toPoint(ax, ay), this.toPoint(bx, by)) <= reach;
    }
    if (this.toBox(Math.min(ax, bx), Math.min(ay, by), Math.max(ax, bx), Math.max(ay, by)) > reach) return false;
    if (Math.max(Math.abs(dx), Math.abs(dy)) > SHORT_LINE) {
      const [mx, my] = [ax + dx / 2, ay + dy / 2];
      return this.reachesLine(ax, ay, mx, my, reach) || this.reachesLine(mx, my, bx, by, reach);
    }
    const at = (share: number): number => this.toPoint(ax + share * dx, ay + share * dy);
    for (let step = 0, low = 0, high = 1; step < SEARCH_STEPS; step++) {
      const third = (high - low) / 3;
      const [early, late] = [at(low + third), at(high - third)];
      if (Math.min(early, late) <= reach) return true;
      if (early < late) high -= third;
      else low += third;
    }
    return Math.min(at(0), at(1)) <= reach;
  }

  /** Grows a box to hold everything within `reach` of it. Longitudes are left unwrapped. */
  widen(box: Float64Array, reach: number): void {
    let [sideways, upright] = [reach, reach];
    if (this.geographic) {
      // A distance spans the most longitude at the latitude nearest a pole.
      const window = new Float64Array(4);
      const latitude = Math.max(-box[1], box[3]);
      this.from(0, latitude).probe.setRadius(reach);
      this.probe.window(window);
      [sideways, upright] = [window[2], latitude - window[1]];
    }
    for (let axis = 0; axis < 2; axis++) {
      const extent = axis === 0 ? sideways : upright;
      const padding = PADDING * (Math.max(-box[axis], box[2 + axis]) + extent);
      box[axis] -= extent + padding;
      box[2 + axis] += extent + padding;
    }
  }
}
