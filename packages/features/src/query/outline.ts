import { invalid, show } from '@quoin/core/kit';
import { Cover, Packer, type Reading, Shape, Tape, unpackParts } from '@quoin/geometry/internal';
import { boxesOf, type FeatureRecord, shapeOf } from '../record/layout.js';

/** A geometry to search with, and the boxes that cover it. */
export interface Outline {
  readonly shape: Shape;
  readonly boxes: Float64Array;
}

/** Whether the argument of a search is meant as a box or a point. */
export const isBox = (area: unknown): area is ArrayLike<number> =>
  typeof area !== 'object' || area === null || 'length' in area;

/** Validates the geometry or Feature of a search. */
export function readOutline(area: object, reading: Reading): Outline {
  const { type, geometry } = area as { type?: unknown; geometry?: unknown };
  if (type === undefined || type === 'FeatureCollection') {
    const found = type === undefined ? 'an object with no type' : `of type ${show(type)}`;
    throw invalid(`The area is ${found}, but must be an array of numbers for a box, a geometry or a Feature.`);
  }
  const [tape, cover] = [new Tape(), new Cover(reading.geographic)];
  const given = type === 'Feature' ? (geometry ?? { type: 'GeometryCollection', geometries: [] }) : area;
  new Packer(reading, tape, () => 'the area', cover).pack(given);
  cover.finish();
  const shape = new Shape(unpackParts(tape.view(), 0), reading.geographic, reading.edges);
  return { shape, boxes: cover.boxes.subarray(0, 4 * cover.count) };
}

/** The outline of a stored feature. It keeps nothing of the record. */
export const outlineOf = (record: FeatureRecord, { geographic, edges }: Reading): Outline => ({
  shape: shapeOf(record, geographic, edges),
  boxes: boxesOf(record).slice(),
});
