import { wrapLongitude } from '@quoin/core/composite';
import { Probe, pointRank } from '@quoin/core/kit';

const RADIANS = Math.PI / 180;
/** Covers the rounding between two formulas for one rank. */
const FLOOR_SLACK = 1 - 1e-9;
/** Covers the rounding of sums, and of longitudes that have been wrapped. */
const PADDING = 1e-12;

/** The share by which the chord to an edge may be too long. Near the antipode, a chord says little about its arc. */
const TOLERANCE = 1e-6;
const ANTIPODAL_TOLERANCE = 1e-9;
const ANTIPODAL_CHORD = 1.9;
/** The rounding of a point on the unit sphere: some nanometres on the Earth. */
const ROUNDING = 1e-15;
/** Each halving of an edge quarters its sag, so these bring any edge within `ROUNDING`. */
const MAX_HALVINGS = 30;

/** A lower bound of the sine from 0 to 90 degrees, within 6e-8, with no trigonometry. */
function sineFloor(degrees: number): number {
  const x = degrees * RADIANS;
  const s = x * x;
  return x * (1 - s * (1 / 6 - s * (1 / 120 - s * (1 / 5040 - s * (1 / 362_880 - s * (1 / 39_916_800))))));
}

/** A sample is a point of an edge: its share of the way, and its offset in space from the point measured from. */
const enum Sample {
  Share,
  X,
  Y,
  Z,
  Width,
}

/**
 * Measures from one point, on a plane or on the globe, to points and to edges that are straight in their coordinates.
 * It deals in the ranks of `Probe`, which order as distances do. Longitudes may run beyond ±180.
 */
export class PointDistance {
  readonly geographic: boolean;
  private readonly probe = new Probe();
  /** The edge being measured on the globe: its start, and its extent on each axis. */
  private readonly edge = new Float64Array(4);
  /** Its two ends, then the middle of the piece at each depth of halving. */
  private readonly samples = new Float64Array(Sample.Width * (MAX_HALVINGS + 3));
  private sinLatitude = 0.5;
  /** A piece that is the share `s` of the edge strays at most `sag * s * s` from its chord. */
  private sag = 0.5;
  private leastChord = 0.5;
  private nearestShare = 0.5;

  constructor(geographic: boolean) {
    this.geographic = geographic;
  }

  from(x: number, y: number): this {
    const { probe } = this;
    probe.center[0] = x;
    probe.center[1] = y;
    probe.aim(2, this.geographic, Infinity);
    return this;
  }

  distanceOf(rank: number): number {
    return this.probe.distance(rank);
  }

  /** A rank that nothing within a distance exceeds. */
  boundOf(distance: number): number {
    const { probe } = this;
    probe.setRadius(distance);
    const { bound } = probe;
    probe.setRadius(Infinity);
    return bound / FLOOR_SLACK;
  }

  toPoint(x: number, y: number): number {
    return this.distanceOf(this.pointRank(x, y));
  }

  toEdge(ax: number, ay: number, bx: number, by: number): number {
    return this.distanceOf(this.edgeRank(ax, ay, bx, by));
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

  /** Grows a box to hold everything within `reach` of it. Longitudes are left unwrapped. `from` must follow it. */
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

  /** A rank that nothing in a box undercuts. */
  floor(west: number, south: number, east: number, north: number): number {
    const { center, cosLatitude } = this.probe;
    const x = center[0];
    const y = center[1];
    const dy = y < south ? south - y : y > north ? y - north : 0;
    let dx = x < west ? west - x : x > east ? x - east : 0;
    if (!this.geographic) return (dx * dx + dy * dy) * FLOOR_SLACK;
    if (dx >= 360) dx -= 360;
    dx = Math.max(0, Math.min(dx, 360 - dx - (east - west)));
    const along = sineFloor(Math.min(dy, 180) / 2);
    const across = sineFloor(dx / 2);
    const cosine = sineFloor(Math.max(0, 90 - Math.max(-south, north)));
    return (along * along + cosLatitude * cosine * across * across) * FLOOR_SLACK;
  }

  /** The same whichever way the edge runs, so that neighbours are equally far along their common border. */
  edgeRank(ax: number, ay: number, bx: number, by: number): number {
    if (ax > bx || (ax === bx && ay > by)) return this.edgeRank(bx, by, ax, ay);
    const ends = Math.min(this.pointRank(ax, ay), this.pointRank(bx, by));
    const dx = bx - ax;
    const dy = by - ay;
    if (dx === 0 && dy === 0) return ends;
    if (!this.geographic) {
      const { center } = this.probe;
      const along = (center[0] - ax) * dx + (center[1] - ay) * dy;
      const squaredLength = dx * dx + dy * dy;
      if (along <= 0 || along >= squaredLength) return ends;
      const across = ((center[0] - ax) * dy - (center[1] - ay) * dx) / Math.sqrt(squaredLength);
      return Math.min(ends, across * across);
    }
    // This also spares the search along a parallel, all of which is equally far from a pole.
    if (this.floor(ax, Math.min(ay, by), bx, Math.max(ay, by)) >= ends * (1 - ANTIPODAL_TOLERANCE * 2)) return ends;
    const share = this.nearestOnGlobe(ax, ay, dx, dy);
    return Math.min(ends, this.pointRank(ax + share * dx, ay + share * dy));
  }

  private pointRank(x: number, y: number): number {
    return pointRank(this.probe, this.geographic ? wrapLongitude(x) : x, y);
  }

  /** How far along an edge its nearest point lies. The distance may fall and rise several times on the way. */
  private nearestOnGlobe(ax: number, ay: number, dx: number, dy: number): number {
    const { edge } = this;
    edge[0] = ax - this.probe.center[0];
    edge[1] = ay;
    edge[2] = dx;
    edge[3] = dy;
    const [across, along] = [Math.abs(dx) * RADIANS, Math.abs(dy) * RADIANS];
    const widest = ay * (ay + dy) < 0 ? 1 : Math.cos(Math.min(Math.abs(ay), Math.abs(ay + dy)) * RADIANS);
    // An eighth of the greatest second derivative of the edge in space.
    this.sag = (along * along + 2 * along * across + widest * across * across) / 8;
    this.sinLatitude = Math.sin(this.probe.center[1] * RADIANS);
    this.leastChord = Infinity;
    this.sample(0, 0);
    this.sample(Sample.Width, 1);
    this.halve(0, Sample.Width, 2 * Sample.Width);
    return this.nearestShare;
  }

  private sample(at: number, share: number): void {
    const { edge, samples } = this;
    const longitude = (edge[0] + share * edge[2]) * RADIANS;
    const latitude = (edge[1] + share * edge[3]) * RADIANS;
    const cosine = Math.cos(latitude);
    const x = cosine * Math.cos(longitude) - this.probe.cosLatitude;
    const y = cosine * Math.sin(longitude);
    const z = Math.sin(latitude) - this.sinLatitude;
    samples[at + Sample.Share] = share;
    samples[at + Sample.X] = x;
    samples[at + Sample.Y] = y;
    samples[at + Sample.Z] = z;
    const chord = Math.sqrt(x * x + y * y + z * z);
    if (chord >= this.leastChord) return;
    this.leastChord = chord;
    this.nearestShare = share;
  }

  /** Searches the piece between two samples, by branch and bound. `free` is where the next sample goes. */
  private halve(a: number, b: number, free: number): void {
    const { samples: s } = this;
    const dx = s[b + Sample.X] - s[a + Sample.X];
    const dy = s[b + Sample.Y] - s[a + Sample.Y];
    const dz = s[b + Sample.Z] - s[a + Sample.Z];
    const toward = -(s[a + Sample.X] * dx + s[a + Sample.Y] * dy + s[a + Sample.Z] * dz);
    const foot = toward <= 0 ? 0 : Math.min(1, toward / (dx * dx + dy * dy + dz * dz));
    const x = s[a + Sample.X] + foot * dx;
    const y = s[a + Sample.Y] + foot * dy;
    const z = s[a + Sample.Z] + foot * dz;
    const chord = Math.sqrt(x * x + y * y + z * z);
    const length = s[b + Sample.Share] - s[a + Sample.Share];
    const sag = this.sag * length * length;
    const slack = ROUNDING + chord * (chord < ANTIPODAL_CHORD ? TOLERANCE : ANTIPODAL_TOLERANCE);
    if (chord - sag >= this.leastChord) return;
    if (2 * sag <= slack || free === s.length - Sample.Width) {
      this.sample(free, s[a + Sample.Share] + foot * length);
      return;
    }
    this.sample(free, s[a + Sample.Share] + length / 2);
    const next = free + Sample.Width;
    if (foot < 0.5) this.halve(a, free, next);
    this.halve(free, b, next);
    if (foot >= 0.5) this.halve(a, free, next);
  }
}
