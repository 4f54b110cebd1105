import type { Space } from '@quoin/core';

/** Something wrong with an input file. The message names the file, the line and the cause. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** What is wrong with one line, before the file's name is known. */
export class LineError extends Error {
  readonly line: number;

  constructor(line: number, message: string) {
    super(message);
    this.line = line;
  }

  in(file: string): InputError {
    return new InputError(`${file === '-' ? 'standard input' : file}, line ${this.line}: ${this.message}`);
  }
}

export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export const TIME_UNITS = ['s', 'ms', 'us', 'ns', 'days'] as const;
export const DECIMAL_MARKS = ['.', ','] as const;

export interface ReadOptions {
  /**
   * `'fixes'` have a time, and their id is that of the thing that moves. `'fences'` may be known by name, and may
   * lack a geometry. Default: `'places'`.
   */
  content?: 'places' | 'fixes' | 'fences';
  /** The id column, or `false` to read no ids. */
  id?: string | false;
  time?: string;
  /** Two columns for a point, or four for a box. */
  coordinates?: string[];
  space?: Space;
  encoding?: string;
  delimiter?: string;
  decimal?: (typeof DECIMAL_MARKS)[number];
  dateOrder?: (typeof DATE_ORDERS)[number];
  timeUnit?: (typeof TIME_UNITS)[number];
  /** Hears of everything that was inferred or left out. */
  note?: (message: string) => void;
}

export type Fields = Record<string, unknown>;

export interface Geometry {
  type: string;
  coordinates?: unknown[];
  geometries?: Geometry[];
}

/** A CSV row, a JSON object or a GeoJSON feature, before its fields have a meaning. */
export interface Row {
  line: number;
  fields: Fields;
  /** For CSV, whose fields are all text. */
  delimiter?: string;
  headerLine?: number;
  /** What a feature holds beside its properties. */
  feature?: { id: unknown; geometry: unknown };
}

export interface InputRecord {
  line: number;
  id: string | number | undefined;
  /** Milliseconds since 1970. Only for fixes. */
  time: number | undefined;
  /** `[minX, minY, maxX, maxY]`; a point has no extent. Empty for a fence with no geometry. */
  box: number[];
  space: Space;
  /** A feature's own geometry. */
  geometry: Geometry | undefined;
  /** Every field but the id, the coordinates and the time of a fix. */
  properties: Fields;
}

export const isObject = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const isBlank = (value: unknown): boolean => value === undefined || value === null || value === '';

/** Assigns as `JSON.parse` does, so that a column named `__proto__` is a field like any other. */
export function setField(fields: Fields, name: string, value: unknown): void {
  if (name !== '__proto__') fields[name] = value;
  else Object.defineProperty(fields, name, { value, enumerable: true, writable: true, configurable: true });
}
