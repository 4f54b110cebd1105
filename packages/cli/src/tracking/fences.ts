import { show } from '@quoin/core/kit';
import type { FenceOptions, FenceShape, Tracker } from '@quoin/moving';
import { readRecords } from '../readers/records.js';
import { type Geometry, InputError, type InputRecord, LineError, type ReadOptions } from '../readers/types.js';
import { isPoint, type ShapeReader } from '../shapes.js';
import { duration, length, setting, switched } from './measures.js';
import { isCondition, readWhere, WHERE_FORM } from './where.js';

/** What the flags give to every fence that does not have its own. */
export interface FenceDefaults extends FenceOptions {
  radius?: number;
}

export interface Fence {
  shape: FenceShape<string>;
  options: FenceOptions;
}

type Line = number[][];

const isSame = (a: number[] | undefined, b: number[] | undefined): boolean => a?.[0] === b?.[0] && a?.[1] === b?.[1];

const hasPolygon = ({ type, geometries = [] }: Geometry): boolean =>
  type.endsWith('Polygon') || geometries.some(hasPolygon);

function piecesOf({ type, coordinates, geometries }: Geometry, line: number): Line[] {
  if (type === 'LineString') return [coordinates as Line];
  if (type === 'MultiLineString') return coordinates as Line[];
  if (geometries !== undefined) return geometries.flatMap((member) => piecesOf(member, line));
  throw new LineError(line, `A ${type} has no inside; a fence is a polygon, a box, a line, or a point with a radius.`);
}

/** Many programs write every line as a MultiLineString, or cut one into pieces. */
function joined(pieces: Line[], line: number): Line {
  const gap = pieces.findIndex((piece, i) => i > 0 && !isSame(pieces[i - 1].at(-1), piece[0]));
  if (gap < 0) return pieces.flat().filter((point, i, all) => !isSame(point, all[i - 1]));
  throw new LineError(
    line,
    `Part ${gap + 1} of the line does not start where part ${gap} ends; make it its own fence.`,
  );
}

function lineShape(record: InputRecord, points: Line, defaults: FenceDefaults): FenceShape<string> {
  const gate = switched(record, 'gate');
  const radius = gate ? undefined : (length(record, 'radius') ?? defaults.radius);
  if (radius !== undefined) return { route: points, radius };
  if (gate ?? points.length === 2) return { gate: points };
  const advice = 'give it a "radius", or --radius, to make it a route; only a line of two points can be a gate';
  throw new LineError(record.line, `A LineString has no inside; ${advice}.`);
}

function shapeOf(record: InputRecord, defaults: FenceDefaults): FenceShape<string> {
  const { line, box, geometry, properties } = record;
  if (geometry !== undefined && hasPolygon(geometry)) return geometry as FenceShape<string>;
  if (geometry !== undefined && geometry.type !== 'Point') {
    return lineShape(record, joined(piecesOf(geometry, line), line), defaults);
  }
  if (box.length > 0 && !isPoint(box)) return { box };
  const [follow, route, gate] = ['follow', 'route', 'gate'].map((name) => setting(properties, name));
  const placed = box.length > 0 || follow !== undefined;
  if (!placed && Array.isArray(gate)) return { gate };
  if (!placed && !Array.isArray(route)) throw new LineError(line, 'The fence has no geometry or coordinates.');
  const radius = length(record, 'radius') ?? defaults.radius;
  if (radius === undefined) {
    throw new LineError(line, `The fence is a ${placed ? 'point' : 'route'}, so it needs a "radius", or --radius.`);
  }
  if (!placed) return { route: route as Line, radius };
  return follow === undefined ? { center: box.slice(0, 2), radius } : { follow: String(follow), radius };
}

function whereOf({ properties, line }: InputRecord): FenceOptions['where'] {
  const given = setting(properties, 'where');
  if (!isCondition(given)) return undefined;
  const where = readWhere(given);
  if (where === undefined) throw new LineError(line, `"where" is ${show(given)}, but must be ${WHERE_FORM}.`);
  return where;
}

function optionsOf(record: InputRecord, defaults: FenceOptions): FenceOptions {
  return {
    cross: switched(record, 'cross') ?? defaults.cross,
    dwell: duration(record, 'dwell') ?? defaults.dwell,
    margin: length(record, 'margin') ?? defaults.margin,
    exitDelay: duration(record, 'exit delay') ?? defaults.exitDelay,
    timers: switched(record, 'timers') ?? defaults.timers,
    where: whereOf(record) ?? defaults.where,
    edges: defaults.edges,
  };
}

/** All the fences of a file, by id. Those without one are known by their place in the file, from 1. */
export async function readFences(file: string, options: ReadOptions): Promise<Map<string, InputRecord>> {
  const fences = new Map<string, InputRecord>();
  for await (const records of readRecords(file, { ...options, content: 'fences' })) {
    for (const record of records) {
      const id = String(record.id ?? fences.size + 1);
      const earlier = fences.get(id);
      if (earlier !== undefined) {
        const problem = `The fence on line ${earlier.line} is also ${show(id)}; choose a column with --fence-id.`;
        throw new LineError(record.line, problem).in(file);
      }
      fences.set(id, record);
    }
  }
  if (fences.size === 0) throw new InputError(`${file} has no fences.`);
  return fences;
}

/** Sets the fences of a file, and returns them as the tracker has accepted them. */
export function setFences(
  tracker: Tracker<string>,
  file: string,
  records: Map<string, InputRecord>,
  defaults: FenceDefaults,
  shapes: ShapeReader,
): Map<string, Fence> {
  const fences = new Map<string, Fence>();
  for (const [id, record] of records) {
    const define = (): void => {
      const fence = { shape: shapeOf(record, defaults), options: optionsOf(record, defaults) };
      tracker.setFence(id, fence.shape, fence.options);
      fences.set(id, fence);
    };
    shapes.reading(file, () => record, define);
  }
  return fences;
}
