import { MAX_COORDINATE } from '@quoin/core/composite';
import { invalid, show } from '@quoin/core/kit';
import type { Cover } from '../cover.js';
import { doubtfulEdge, type Edges, LONGITUDE_NOISE, layOnMap } from '../edges.js';
import { Dimension } from '../parts.js';
import { TYPE_NAMES, Type, unpackParts } from './packed.js';
import type { Tape } from './tape.js';

const MAX_POSITIONS = 10_000_000;
const MAX_NESTING = 32;

/** How coordinates are to be understood. */
export interface Reading {
  readonly geographic: boolean;
  readonly edges?: Edges | undefined;
  /** Told of the first edge of a geometry that is read the long way around the globe for want of `edges`. */
  readonly warn?: (message: string) => void;
  /** Whether to keep, and so to validate, the numbers of a position after x and y. */
  readonly altitudes?: boolean;
  /** The most positions in one geometry. */
  readonly maxPositions?: number;
}

/** The fewest positions in a path, by its dimension. */
const LEAST_POSITIONS = [0, 2, 4];

const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);

/** Validates GeoJSON geometries and packs them. Errors name the place of the fault, counting from 0. */
export class Packer {
  private readonly reading: Reading;
  private readonly tape: Tape;
  private readonly cover: Cover | undefined;
  private readonly name: () => string;
  /** The members of collections that lead to the geometry being read, and the polygon and the ring or line in it. */
  private readonly members: number[] = [];
  private polygon = -1;
  private path = -1;
  private dimension = Dimension.Points;
  /** The box around the run of positions that was copied last. */
  private readonly box = new Float64Array(4);
  private positions = 0;
  private warned = false;

  /** `name` gives what is being read, such as "feature 7". `cover` is told of each geometry's paths. */
  constructor(reading: Reading, tape: Tape, name: () => string, cover?: Cover) {
    this.reading = reading;
    this.tape = tape;
    this.name = name;
    this.cover = cover;
  }

  /** Adds a geometry to the tape's open record. */
  pack(geometry: unknown): void {
    const { tape, cover, reading } = this;
    const from = tape.length;
    if (this.members.length > 0) this.members.length = 0;
    this.positions = 0;
    this.warned = false;
    cover?.reset();
    this.geometry(geometry);
    if (!cover?.wraps) return;
    cover.reset();
    cover.addParts(layOnMap(unpackParts(tape.view(), from), reading.edges));
  }

  private geometry(geometry: unknown): void {
    const { tape } = this;
    this.polygon = -1;
    this.path = -1;
    const given = geometry as { type?: never; coordinates?: unknown; geometries?: unknown } | null | undefined;
    const type = TYPE_NAMES.indexOf(given?.type as never);
    if (type < 0 || !given) {
      const found = given?.type === undefined ? show(geometry) : `of type ${show(given.type)}`;
      throw invalid(`The geometry of ${this.place()} is ${found}, but must be one of ${TYPE_NAMES.join(', ')}.`);
    }
    tape.push(type);
    if (type === Type.GeometryCollection) {
      this.collection(this.list(given.geometries, 'geometries'));
      return;
    }
    const { coordinates } = given;
    this.dimension =
      type >= Type.Polygon ? Dimension.Area : type >= Type.LineString ? Dimension.Line : Dimension.Points;
    if (type === Type.Point) {
      this.positionsOf(Array.isArray(coordinates) && coordinates.length === 0 ? [] : [coordinates]);
    } else if (type === Type.MultiPoint || type === Type.LineString) {
      this.positionsOf(coordinates);
    } else if (type === Type.MultiPolygon) {
      const polygons = this.list(coordinates, 'polygons');
      for (this.polygon = 0; this.polygon < polygons.length; this.polygon++) this.paths(polygons[this.polygon]);
    } else {
      this.paths(coordinates);
    }
  }

  private collection(geometries: unknown[]): void {
    const { members } = this;
    if (members.length === MAX_NESTING) {
      throw invalid(`The GeometryCollections of ${this.name()} are nested more than ${MAX_NESTING} deep.`);
    }
    for (let i = 0; i < geometries.length; i++) {
      members.push(i);
      this.count(1);
      this.geometry(geometries[i]);
      members.pop();
    }
  }

  private paths(value: unknown): void {
    const paths = this.list(value, this.dimension === Dimension.Area ? 'rings' : 'lines');
    this.cover?.startPart();
    for (this.path = 0; this.path < paths.length; this.path++) this.positionsOf(paths[this.path]);
    this.path = -1;
  }

  private list(value: unknown, items: string): unknown[] {
    if (!Array.isArray(value)) throw this.fault(`needs an array of ${items}, not ${show(value)}`);
    this.tape.push(value.length);
    return value;
  }

  private count(positions: number): void {
    const limit = this.reading.maxPositions ?? MAX_POSITIONS;
    this.positions += positions;
    if (this.positions > limit) throw invalid(`${capitalised(this.name())} has more than ${limit} vertices.`);
  }

  private positionsOf(positions: unknown): void {
    const { tape, cover, dimension, reading } = this;
    const least = LEAST_POSITIONS[dimension];
    if (!Array.isArray(positions)) throw this.fault(`needs an array of positions, not ${show(positions)}`);
    const { length } = positions;
    // RFC 7946 allows a geometry with no coordinates.
    if (length < least && (length > 0 || dimension === Dimension.Area)) {
      const found = typeof positions[0] === 'number' ? show(positions) : length;
      throw this.fault(`needs ${least} or more positions, not ${found}`);
    }
    this.count(length);
    const out = tape.reserve(1 + 2 * length);
    const first = tape.end + 1;
    const end = first + 2 * length;
    const run = cover?.startPath(dimension, length) ?? length;
    // A run of edges ends on the vertex with which the next one starts.
    const shared = dimension === Dimension.Points ? 0 : 1;
    let further = false;
    let wide = cover === undefined;
    for (let start = 0; start < length - shared; start += run) {
      const long = this.copy(positions, start, Math.min(start + run + shared, length), out, first);
      further ||= long && reading.altitudes === true;
      if (cover?.addRun(this.box)) wide = true;
    }
    out[first - 1] = further ? -length : length;
    tape.end = end;
    if (dimension === Dimension.Area && (out[first] !== out[end - 2] || out[first + 1] !== out[end - 1])) {
      throw this.fault(`ends at ${show(positions.at(-1))}, but must end where it starts, at ${show(positions[0])}`);
    }
    if (wide && dimension !== Dimension.Points) this.warnOfLongEdge(out.subarray(first, end));
    if (further) for (let i = 0; i < length; i++) this.copyFurther(positions[i], i);
  }

  /** Copies a run of positions and finds its `box`. Returns whether some position has more than two numbers. */
  private copy(positions: unknown[], from: number, to: number, out: Float64Array, first: number): boolean {
    let west = Infinity;
    let south = Infinity;
    let east = -Infinity;
    let north = -Infinity;
    let further = false;
    for (let i = from, at = first + 2 * from; i < to; i++, at = (at + 2) | 0) {
      const position = positions[i] as ArrayLike<unknown> | null | undefined;
      if (position === undefined || position === null) throw this.badPosition(positions, from);
      const x = position[0];
      const y = position[1];
      if (typeof x !== 'number' || typeof y !== 'number') throw this.badPosition(positions, from);
      out[at] = x;
      out[(at + 1) | 0] = y;
      west = Math.min(west, x);
      south = Math.min(south, y);
      east = Math.max(east, x);
      north = Math.max(north, y);
      if (position.length > 2) further = true;
    }
    // A NaN has spread to the box, and fails this test too.
    const inRange = Math.max(-west, east) <= this.limit(0) && Math.max(-south, north) <= this.limit(1);
    if (!inRange) throw this.badPosition(positions, from);
    const { box } = this;
    box[0] = west;
    box[1] = south;
    box[2] = east;
    box[3] = north;
    return further;
  }

  private copyFurther(position: ArrayLike<unknown>, index: number): void {
    const { tape } = this;
    const count = position.length > 2 ? position.length - 2 : 0;
    tape.push(count);
    for (let i = 2; i < 2 + count; i++) {
      const value = position[i];
      if (value !== null && !Number.isFinite(value)) {
        throw this.fault(`has ${show(value)} in position ${index}, where a finite number is expected`);
      }
      tape.push((value as number | null) ?? Number.NaN);
    }
  }

  /** A line or a ring may cross the antimeridian by going on beyond ±180. */
  private limit(axis: number): number {
    if (!this.reading.geographic) return MAX_COORDINATE;
    return axis === 1 ? 90 : this.dimension === Dimension.Points ? 180 + LONGITUDE_NOISE : 360;
  }

  private warnOfLongEdge(path: Float64Array): void {
    const { geographic, edges, warn } = this.reading;
    if (!geographic || edges !== undefined || warn === undefined || this.warned) return;
    const at = doubtfulEdge(path, this.dimension === Dimension.Area);
    if (at < 0) return;
    this.warned = true;
    warn(
      `${capitalised(this.place())} has an edge from longitude ${path[at]} to ${path[at + 2]}, which is read the long ` +
        "way around the globe. Set the option edges to 'shortest' if it crosses the antimeridian, or else to 'straight'.",
    );
  }

  /** The error for the first bad position from `from` on. */
  private badPosition(positions: unknown[], from: number): Error {
    const valueAt = (index: number, axis: number): unknown => (positions[index] as ArrayLike<unknown> | null)?.[axis];
    const fits = (index: number, axis: number): boolean => {
      const value = valueAt(index, axis);
      return typeof value === 'number' && Math.abs(value) <= this.limit(axis);
    };
    let index = from;
    while (fits(index, 0) && fits(index, 1)) index++;
    const position = positions[index];
    const axis = fits(index, 0) ? 1 : 0;
    const value = valueAt(index, axis);
    const { geographic } = this.reading;
    const name = geographic ? ['longitude', 'latitude'][axis] : 'xy'[axis];
    const hint = geographic && Number.isFinite(value) ? " (coordinates that are not degrees need space: 'planar')" : '';
    const wanted = `a number within ±${geographic ? Math.round(this.limit(axis)) : MAX_COORDINATE}${hint}`;
    return this.fault(
      `has ${show(position)} as position ${index}, whose ${name} must be ${wanted}, not ${show(value)}`,
    );
  }

  private fault(problem: string): Error {
    return invalid(`${capitalised(this.place())} ${problem}.`);
  }

  private place(): string {
    const steps = this.members.map((member) => `geometry ${member}`);
    if (this.polygon >= 0) steps.push(`polygon ${this.polygon}`);
    if (this.path >= 0) steps.push(`${this.dimension === Dimension.Area ? 'ring' : 'line'} ${this.path}`);
    return [this.name(), ...steps].reverse().join(' of ');
  }
}
