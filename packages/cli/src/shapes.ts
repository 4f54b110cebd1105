// What the commands need to test records by their geometry.
import { QuoinError, type Space } from '@quoin/core';
import { wrapLongitude } from '@quoin/core/composite';
import { type Edges, readShape, redirectWarnings, type Shape } from '@quoin/geometry/internal';
import type { Flags, FlagTable } from './flags.js';
import { type Geometry, type InputRecord, LineError, nameOf } from './readers/types.js';
import type { Terminal } from './terminal.js';

const EDGES = ['straight', 'shortest'] as const;

export const EDGES_FLAGS: FlagTable = {
  edges: {
    choices: EDGES,
    help: 'Whether an edge over 180° of longitude goes the long way, or across the antimeridian',
  },
};

export const edgesOf = (flags: Flags): Edges | undefined => flags.choice('edges', EDGES);

export const isPoint = (box: number[]): boolean => box[0] === box[2] && box[1] === box[3];

/** Whether a box on the globe is wide enough to hold an edge that can be read in two ways. */
export const isWide = ([west, , east]: ArrayLike<number> & Iterable<number>): boolean =>
  (west <= east ? east - west : east - west + 360) > 180;

type Position = number[];

const isClosed = (ring: Position[]): boolean => ring[0][0] === ring.at(-1)?.[0] && ring[0][1] === ring.at(-1)?.[1];

/** Repeats the first position until the path has `least`, and ends there if it is a ring. */
function completed(path: Position[], least: number, ring: boolean): Position[] {
  if (path.length === 0 || (path.length >= least && (!ring || isClosed(path)))) return path;
  return [...path, ...Array.from({ length: Math.max(1, least - path.length) }, () => path[0])];
}

/** A load accepts rings that are open or too short, and longitudes beyond ±180. This gives each its obvious reading. */
export function mended({ type, coordinates = [], geometries }: Geometry, space: Space): Geometry {
  if (type === 'GeometryCollection') return { type, geometries: geometries?.map((member) => mended(member, space)) };
  const point = ([x, y]: Position) => (x === undefined ? [] : [space === 'geographic' ? wrapLongitude(x) : x, y]);
  const line = (path: Position[]) => completed(path, 2, false);
  const polygon = (rings: Position[][]) => rings.filter(({ length }) => length > 0).map((r) => completed(r, 4, true));
  const mend = (type.endsWith('Point') ? point : type.endsWith('Polygon') ? polygon : line) as (
    part: unknown,
  ) => unknown[];
  return { type, coordinates: type.startsWith('Multi') ? coordinates.map(mend) : mend(coordinates) };
}

export function hasOpenRing({ type, coordinates = [], geometries = [] }: Geometry): boolean {
  if (!type.endsWith('Polygon')) return geometries.some(hasOpenRing);
  const rings = (type === 'Polygon' ? coordinates : coordinates.flat()) as Position[][];
  return rings.some((ring) => ring.length > 0 && !isClosed(ring));
}

/** The shape of a record. The sides of a box get a corner midway, so that no reading of long edges changes it. */
export function geometryOf({ geometry, box, space }: InputRecord): Geometry {
  if (geometry !== undefined) return mended(geometry, space);
  const [west, south, east, north] = box;
  const spans = west <= east ? [west, east] : [west, 180, -180, east];
  const coordinates = [];
  for (let i = 0; i < spans.length; i += 2) {
    const xs = [spans[i], spans[i] / 2 + spans[i + 1] / 2, spans[i + 1]];
    coordinates.push([[...xs.map((x) => [x, south]), ...xs.toReversed().map((x) => [x, north]), [xs[0], south]]]);
  }
  return { type: 'MultiPolygon', coordinates };
}

/** Prepares geometries for exact tests, and tells the user once of edges that may be misread. */
export class ShapeReader {
  readonly edges: Edges | undefined;
  private readonly terminal: Terminal;

  constructor(edges: Edges | undefined, terminal: Terminal) {
    this.edges = edges;
    this.terminal = terminal;
  }

  /** `saved` is the reading that the shape was loaded with. */
  stored(geometry: Geometry, space: Space, name: string, saved: Edges | undefined): Shape {
    const warn = (message: string): void => this.warn(message);
    const reading = { geographic: space === 'geographic', edges: this.edges ?? saved, warn };
    return readShape(mended(geometry, space), reading, name);
  }

  of(record: InputRecord, file: string): Shape {
    const reading = { geographic: record.space === 'geographic', edges: this.edges };
    const warn = (message: string): void => this.warn(message, `${nameOf(file)}, line ${record.line}: `);
    return this.reading(
      file,
      () => record,
      () => readShape(geometryOf(record), { ...reading, warn }, 'the shape'),
    );
  }

  /** Runs `work`, in which a library reads the shapes of a file. Its complaints get the line of the `current` record. */
  reading<T>(file: string, current: () => InputRecord, work: () => T): T {
    redirectWarnings((message) => this.warn(message, `${nameOf(file)}, line ${current().line}: `));
    try {
      return work();
    } catch (error) {
      if (error instanceof LineError) throw error.in(file);
      throw error instanceof QuoinError ? new LineError(current().line, error.message).in(file) : error;
    } finally {
      redirectWarnings(undefined);
    }
  }

  private warn(message: string, where = ''): void {
    const advice = 'Give --edges shortest if it crosses the antimeridian, or else --edges straight.';
    this.terminal.warn(where + message.replace(/Set the option edges.*/, advice), 'edges');
  }
}
