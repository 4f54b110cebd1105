import { type AnyId, amountOption, readId, readOptions, readStored } from '@quoin/core/composite';
import { choiceOption, invalid, show } from '@quoin/core/kit';
import { edgesOption, type Part, type Reading, readParts } from '@quoin/geometry/internal';
import { isArea, MAX_VERTICES, readPolygons } from './areas.js';
import { EDGE_READINGS, Field, Form, newStamp } from './fence.js';
import { packRings } from './rings.js';
import { type Condition, readCondition } from './where.js';

const OPTIONS = ['cross', 'dwell', 'margin', 'exitDelay', 'timers', 'where', 'edges'];
const FORMS =
  '{ box }, { center, radius }, { follow, radius }, { route, radius }, { gate }, or GeoJSON that has polygons';

/** A valid fence, copied from the caller's objects. */
export interface FenceDefinition {
  readonly fence: Float64Array;
  /** The rings of a polygon, or the line of a route or a gate. */
  readonly rings?: Float64Array;
  /** The object that it follows. */
  readonly leader?: AnyId;
  readonly condition?: Condition;
}

type Given = Record<string, unknown>;

function readArea(area: unknown, reading: Reading, name: string): Part[] {
  const parts = readPolygons(area, reading, name);
  if (parts.length > 0) return parts;
  const hint = 'For a point use { center, radius }, and for a line { route, radius } or { gate }.';
  throw invalid(`The shape of ${name} has no polygon with rings, but must have one or more. ${hint}`);
}

function readLine(line: unknown, kind: 'route' | 'gate', reading: Reading, name: string): Part[] {
  if (!Array.isArray(line) || line.length < 2 || (kind === 'gate' && line.length > 2)) {
    const wanted = kind === 'gate' ? 'two points' : 'two or more points';
    throw invalid(`The ${kind} of ${name} is ${show(line)}, but must be an array of ${wanted}.`);
  }
  return readParts({ type: 'LineString', coordinates: line }, { ...reading, maxPositions: MAX_VERTICES }, name);
}

function readGate(line: unknown, reading: Reading, name: string): Part[] {
  const parts = readLine(line, 'gate', reading, name);
  const [ax, ay, bx, by] = parts[0].paths[0];
  if (ax !== bx || ay !== by) return parts;
  throw invalid(`The gate of ${name} has the same point twice, but needs two points to have a left and a right.`);
}

/** Reads a shape that has vertices, and sets the numbers that go with its form. */
function readVertices(given: Given, fence: Float64Array, reading: Reading, name: string): Part[] {
  fence[Field.Stamp] = newStamp();
  fence[Field.Edges] = EDGE_READINGS.lastIndexOf(reading.edges);
  if (isArea(given)) {
    fence[Field.Form] = Form.Polygon;
    return readArea(given, reading, name);
  }
  if (given.route !== undefined) {
    readOptions(given, ['route', 'radius']);
    fence[Field.Form] = Form.Route;
    fence[Field.Radius] = amountOption('radius', given.radius);
    return readLine(given.route, 'route', reading, name);
  }
  readOptions(given, ['gate']);
  fence[Field.Form] = Form.Gate;
  fence[Field.Cross] = 1;
  // A gate has no members, so these mean nothing to it. They are accepted so that one set of options serves all fences.
  for (const field of [Field.Dwell, Field.Margin, Field.ExitDelay, Field.Timers]) fence[field] = 0;
  return readGate(given.gate, reading, name);
}

function readShape(id: AnyId, shape: unknown, fence: Float64Array, reading: Reading): FenceDefinition {
  const { geographic } = reading;
  const given = (typeof shape === 'object' && shape !== null ? shape : {}) as Given;
  const place = fence.subarray(Field.West, Field.North + 1);
  if (isArea(given) || given.route !== undefined || given.gate !== undefined) {
    return { fence, rings: packRings(readVertices(given, fence, reading, `fence ${show(id)}`)) };
  }
  if (given.box !== undefined) {
    readOptions(given, ['box']);
    fence[Field.Form] = Form.Box;
    readStored({ dimensions: 2, boxes: true, geographic }, given.box as number[], place, id);
    return { fence };
  }
  if (given.center === undefined && given.follow === undefined) {
    const found = given.type === undefined ? show(shape) : `of type ${show(given.type)}`;
    throw invalid(`The shape of fence ${show(id)} is ${found}, but must be ${FORMS}.`);
  }
  readOptions(given, [given.center === undefined ? 'follow' : 'center', 'radius']);
  fence[Field.Radius] = amountOption('radius', given.radius);
  fence[Field.Form] = given.center === undefined ? Form.Following : Form.Circle;
  if (given.center === undefined) return { fence, leader: readId(given.follow, typeof id === 'string') };
  readStored({ dimensions: 2, boxes: false, geographic }, given.center as number[], place, id);
  return { fence };
}

/** Validates a shape and its options. */
export function readFence(id: AnyId, shape: unknown, options: unknown, reading: Reading): FenceDefinition {
  const fence = new Float64Array(Field.Count);
  const given = readOptions(options, OPTIONS);
  const edges = edgesOption(given.edges);
  fence[Field.Cross] = Number(choiceOption('cross', given.cross, [false, true]));
  fence[Field.Dwell] = amountOption('dwell', given.dwell, 0);
  fence[Field.Margin] = amountOption('margin', given.margin, 0);
  fence[Field.ExitDelay] = amountOption('exitDelay', given.exitDelay, 0);
  fence[Field.Timers] = Number(choiceOption('timers', given.timers, [false, true]));
  const condition = given.where === undefined ? undefined : readCondition(given.where);
  if (condition !== undefined) fence[Field.Condition] = newStamp();
  return { ...readShape(id, shape, fence, { ...reading, edges }), condition };
}
