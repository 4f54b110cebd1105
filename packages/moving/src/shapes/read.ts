import { type AnyId, amountOption, readId, readOptions, readStored } from '@quoin/core/composite';
import { choiceOption, invalid, show } from '@quoin/core/kit';
import { edgesOption, type Reading, readParts } from '@quoin/geometry/internal';
import { EDGE_READINGS, Field, Form } from './fence.js';
import { packRings, unpackRings } from './rings.js';
import type { FenceDescription } from './types.js';

const MAX_VERTICES = 1_000_000;
const FORMS = '{ box }, { center, radius }, { follow, radius }, or a GeoJSON Polygon or MultiPolygon';

/** A valid fence, copied from the caller's objects. */
export interface FenceDefinition {
  readonly fence: Float64Array;
  /** The rings of a polygon. */
  readonly rings?: Float64Array;
  /** The object that it follows. */
  readonly leader?: AnyId;
}

function readRings(id: AnyId, polygons: unknown, reading: Reading): Float64Array {
  const name = `fence ${show(id)}`;
  const parts = readParts(polygons, { ...reading, maxPositions: MAX_VERTICES }, name);
  if (parts.length === 0) throw invalid(`The polygon of ${name} has no rings, but must have one or more.`);
  return packRings(parts);
}

/** Validates a shape and its options. */
export function readFence(id: AnyId, shape: unknown, options: unknown, reading: Reading): FenceDefinition {
  const { geographic } = reading;
  const fence = new Float64Array(Field.Count);
  const { cross, dwell, margin, ...rest } = readOptions(options, ['cross', 'dwell', 'margin', 'edges']);
  const edges = edgesOption(rest.edges);
  fence[Field.Cross] = Number(choiceOption('cross', cross, [false, true]));
  fence[Field.Dwell] = amountOption('dwell', dwell, 0);
  fence[Field.Margin] = amountOption('margin', margin, 0);

  const given = (typeof shape === 'object' && shape !== null ? shape : {}) as Record<string, unknown>;
  const place = fence.subarray(Field.West);
  if (given.type === 'Polygon' || given.type === 'MultiPolygon') {
    fence[Field.Form] = Form.Polygon;
    fence[Field.Stamp] = Math.random();
    fence[Field.Edges] = EDGE_READINGS.lastIndexOf(edges);
    return { fence, rings: readRings(id, given, { ...reading, edges }) };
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

function shapeOf({ fence, rings, leader }: FenceDefinition): FenceDescription<AnyId>['shape'] {
  const radius = fence[Field.Radius];
  if (leader !== undefined) return { follow: leader, radius };
  if (fence[Field.Form] === Form.Circle) return { center: [fence[Field.X], fence[Field.Y]], radius };
  if (rings === undefined) return { box: [...fence.subarray(Field.West, Field.Count)] };
  const polygons = unpackRings(rings).map(({ paths }) =>
    paths.map((ring) => Array.from({ length: ring.length >> 1 }, (_, i) => [ring[2 * i], ring[2 * i + 1]])),
  );
  return polygons.length > 1
    ? { type: 'MultiPolygon', coordinates: polygons }
    : { type: 'Polygon', coordinates: polygons[0] };
}

/** The reverse of `readFence`. */
export function describeFence(definition: FenceDefinition): FenceDescription<AnyId> {
  const { fence, rings } = definition;
  const edges = rings !== undefined && fence[Field.Edges] > 0 ? EDGE_READINGS[fence[Field.Edges]] : undefined;
  const options = { cross: fence[Field.Cross] === 1, dwell: fence[Field.Dwell], margin: fence[Field.Margin] };
  return { shape: shapeOf(definition), options: edges === undefined ? options : { ...options, edges } };
}
