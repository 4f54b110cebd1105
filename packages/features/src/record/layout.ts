// A feature as one run of numbers: a head, its packed geometry, the boxes that cover it, and its text.
//
// The text is the JSON of its properties and then, if it has other members such as an id, a line feed and the JSON of
// those. It is UTF-8, eight bytes to a number. No run of UTF-8 is a NaN, so copying it as numbers keeps every bit.

import type { Edges } from '@quoin/geometry/internal';
import { Shape, unpackGeometry, unpackParts } from '@quoin/geometry/internal';
import type { Feature, Properties } from '../types.js';

export type FeatureRecord = Float64Array;

export const enum Head {
  /** Where the boxes start. A feature with no geometry has them right after the head. */
  BoxesAt,
  Boxes,
  TextBytes,
  Length,
}

export const TEXT_SEPARATOR = '\n';

/** The members of a feature that are stored as JSON: all but its type, properties and coordinates. */
export interface OtherMembers {
  [name: string]: unknown;
  geometry?: Record<string, unknown>;
}

const decoder = /* @__PURE__ */ new TextDecoder();

function textOf(record: FeatureRecord): string {
  const start = record[Head.BoxesAt] + 4 * record[Head.Boxes];
  return decoder.decode(new Uint8Array(record.buffer, record.byteOffset + 8 * start, record[Head.TextBytes]));
}

export function propertiesTextOf(record: FeatureRecord): string {
  const text = textOf(record);
  const end = text.indexOf(TEXT_SEPARATOR);
  return end < 0 ? text : text.slice(0, end);
}

const hasGeometry = (record: FeatureRecord): boolean => record[Head.BoxesAt] > Head.Length;

export const shapeOf = (record: FeatureRecord, geographic: boolean, edges: Edges | undefined): Shape =>
  new Shape(hasGeometry(record) ? unpackParts(record, Head.Length) : [], geographic, edges);

export function featureOf(record: FeatureRecord): Feature<Properties> {
  const [properties, others = '{}'] = textOf(record).split(TEXT_SEPARATOR);
  const { geometry: geometryMembers, ...members }: OtherMembers = JSON.parse(others);
  const geometry = hasGeometry(record) ? { ...unpackGeometry(record, Head.Length), ...geometryMembers } : null;
  return { type: 'Feature', ...members, properties: JSON.parse(properties), geometry };
}

export const boxesOf = (record: FeatureRecord): Float64Array =>
  record.subarray(record[Head.BoxesAt], record[Head.BoxesAt] + 4 * record[Head.Boxes]);

/** Calls `visit` with each of its boxes in turn, in `box`, and the box's number. */
export function forEachBox(record: FeatureRecord, box: Float64Array, visit: (index: number) => void): void {
  for (let i = 0, at = record[Head.BoxesAt]; i < record[Head.Boxes]; i++) {
    for (let side = 0; side < 4; side++) box[side] = record[at++];
    visit(i);
  }
}
