import type { Relation, Space } from '@quoin/core';
import type { AnyId } from '@quoin/core/composite';
import type { Result } from '../output/results.js';
import { type InputRecord, isObject } from '../readers/types.js';

export interface Neighbour {
  id: AnyId;
  distance: number;
}

/** Answers the queries of the command line from one collection of a store. */
export interface Finder {
  readonly space: Space;
  readonly dimensions: number;
  inBox(box: number[], relation: Relation): AnyId[];
  /** The records that meet any of the shapes of a file. */
  inAreas(areas: InputRecord[], file: string): AnyId[];
  nearest(point: number[], k: number, maxDistance: number | undefined): Neighbour[];
  /** What is printed of a record. Its geometry is left out unless it is asked for. */
  describe(id: AnyId, withGeometry: boolean): Omit<Result, 'fields'>;
}

export const byId = (a: AnyId, b: AnyId): number => (a < b ? -1 : a > b ? 1 : 0);

/** The properties of a record, from whatever a program keeps for it. */
export const propertiesOf = (value: unknown): Result['properties'] =>
  isObject(value) ? value : value === undefined || value === null ? {} : { value };
