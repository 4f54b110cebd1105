import { type AnyId, amountOption, MAX_COORDINATE, readId, readOptions, readStored } from '@quoin/core/composite';
import { choiceOption, invalid, show } from '@quoin/core/kit';
import { Field, Form } from './fence.js';
import { forEachRing } from './prepared-polygon.js';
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

function readList(value: unknown, least: number, what: string, items: string): unknown[] {
  if (Array.isArray(value) && value.length >= least) return value;
  throw invalid(`${what} must be an array of ${least} or more ${items}, not ${show(value)}.`);
}

function readPosition(position: unknown, geographic: boolean, what: string, out: number[]): void {
  for (let axis = 0; axis < 2; axis++) {
    const value = typeof position === 'object' ? (position as ArrayLike<unknown> | null)?.[axis] : undefined;
    const limit = !geographic ? MAX_COORDINATE : axis === 0 ? 360 : 90;
    if (typeof value !== 'number' || !(Math.abs(value) <= limit)) {
      throw invalid(
        `${what} has the position ${show(position)}, whose ${'xy'[axis]} is not a number within ±${limit}.`,
      );
    }
    out.push(value);
  }
}

function readRings(id: AnyId, polygons: unknown, geographic: boolean): Float64Array {
  const name = `fence ${show(id)}`;
  const rings: number[] = [];
  let vertices = 0;
  for (const [part, polygon] of readList(polygons, 1, `The coordinates of ${name}`, 'polygons').entries()) {
    for (const ring of readList(polygon, 1, `A polygon of ${name}`, 'rings')) {
      const what = `A ring of ${name}`;
      const positions = readList(ring, 4, what, 'positions');
      vertices += positions.length;
      if (vertices > MAX_VERTICES) throw invalid(`The polygons of ${name} have more than ${MAX_VERTICES} vertices.`);
      const first = rings.push(part, positions.length);
      for (const position of positions) readPosition(position, geographic, what, rings);
      if (rings[first] !== rings.at(-2) || rings[first + 1] !== rings.at(-1)) {
        throw invalid(
          `${what} ends at ${show(positions.at(-1))}, but must end where it starts, at ${show(positions[0])}.`,
        );
      }
    }
  }
  return Float64Array.from(rings);
}

/** Validates a shape and its options. */
export function readFence(id: AnyId, shape: unknown, options: unknown, geographic: boolean): FenceDefinition {
  const fence = new Float64Array(Field.Count);
  const { cross, dwell, margin } = readOptions(options, ['cross', 'dwell', 'margin']);
  fence[Field.Cross] = Number(choiceOption('cross', cross, [false, true]));
  fence[Field.Dwell] = amountOption('dwell', dwell, 0);
  fence[Field.Margin] = amountOption('margin', margin, 0);

  const given = (typeof shape === 'object' && shape !== null ? shape : {}) as Record<string, unknown>;
  const place = fence.subarray(Field.West);
  if (given.type === 'Polygon' || given.type === 'MultiPolygon') {
    fence[Field.Form] = Form.Polygon;
    fence[Field.Stamp] = Math.random();
    return {
      fence,
      rings: readRings(id, given.type === 'Polygon' ? [given.coordinates] : given.coordinates, geographic),
    };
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
  const polygons: number[][][][] = [];
  forEachRing(rings, (part, ring) => {
    polygons[part] ??= [];
    polygons[part].push(Array.from({ length: ring.length >> 1 }, (_, i) => [ring[2 * i], ring[2 * i + 1]]));
  });
  return polygons.length > 1
    ? { type: 'MultiPolygon', coordinates: polygons }
    : { type: 'Polygon', coordinates: polygons[0] };
}

/** The reverse of `readFence`. */
export const describeFence = (definition: FenceDefinition): FenceDescription<AnyId> => ({
  shape: shapeOf(definition),
  options: {
    cross: definition.fence[Field.Cross] === 1,
    dwell: definition.fence[Field.Dwell],
    margin: definition.fence[Field.Margin],
  },
});
