import type { Space } from '@quoin/core';

/** Something wrong with an input file. The message names the file, the line and the cause. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** How messages name a file. */
export const nameOf = (file: string): string => (file === '-' ? 'standard input' : file);

/** What is wrong with a file as a whole, before its name is known. */
export class FileError extends Error {
  in(file: string): InputError {
    return new InputError(`${nameOf(file)}: ${this.message}`);
  }
}

/** What is wrong with one line, before the file's name is known. */
export class LineError extends FileError {
  readonly line: number;

  constructor(line: number, message: string) {
    super(message);
    this.line = line;
  }

  override in(file: string): InputError {
    return new InputError(`${nameOf(file)}, line ${this.line}: ${this.message}`);
  }
}

export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export const TIME_UNITS = ['s', 'ms', 'us', 'ns', 'days'] as const;
export const DECIMAL_MARKS = ['.', ','] as const;

export interface ReadOptions {
  /**
   * `'fixes'` have a time, and their id is that of the thing that moves. `'fences'` may be known by name, and may
   * lack a geometry. `'points'` are places that are kept even with no coordinates. `'shapes'` have no id but a
   * feature's own. Default: `'places'`.
   */
  content?: 'places' | 'fixes' | 'fences' | 'points' | 'shapes';
  /** The id column, or `false` to read no ids. */
  id?: string | false;
  time?: string;
  /** Two columns for a point, or four for a box. */
  coordinates?: string[];
  /** The space of those columns, unless `space` overrides it. */
  coordinateSpace?: Space;
  /** The column of WKT or GeoJSON geometries. */
  geometry?: string;
  /** Which object of a TopoJSON file, or which file of an archive. */
  layer?: string;
  space?: Space;
  encoding?: string;
  delimiter?: string;
  /** `false` reads a quote in CSV as any other character. */
  quotes?: boolean;
  decimal?: (typeof DECIMAL_MARKS)[number];
  dateOrder?: (typeof DATE_ORDERS)[number];
  timeUnit?: (typeof TIME_UNITS)[number];
  /** Hears of everything that was inferred or left out. */
  note?: (message: string) => void;
  /** Hears of what is read as the rules say, but may well not be what was meant. */
  warn?: (message: string) => void;
  /** What the file `-` stands for. Default: `process.stdin`. */
  stdin?: AsyncIterable<Buffer>;
}

/** Whether a recorded track is read as its points, rather than as a line. */
export const wantsPoints = ({ content }: ReadOptions): boolean => content === 'fixes' || content === 'points';

export type Fields = Record<string, unknown>;

export interface Geometry {
  type: string;
  coordinates?: unknown[];
  geometries?: Geometry[];
}

/** The coordinate reference system that a file declares, unless that is WGS 84. */
export interface Crs {
  name: string;
  /** Whether it is known not to be in degrees. */
  projected: boolean;
}

/** What a feature holds beside its properties. */
export interface Feature {
  id?: unknown;
  /** Whether the format's ids are labels, which need not differ. */
  idMayRepeat?: boolean;
  geometry: unknown;
  crs?: Crs;
  /** The column of a table that held the geometry. */
  column?: string;
  /** Whether the fields stood beside the geometry, with no `properties` around them. */
  flat?: boolean;
}

/** What a file says of its units, beyond the names of its columns. */
export interface Units {
  /** The row of units below the header, by column. */
  row: Fields;
  /** The length of a planar unit. */
  metres?: number;
  /** The decimal mark of its numbers. */
  mark?: '.' | ',';
}

/** A column's name with its unit, wherever the file gives that. */
export const headingOf = (name: string, { row }: Units): string =>
  Object.hasOwn(row, name) && /[^-]/.test(String(row[name])) ? `${name} (${row[name]})` : name;

/** A CSV row, a JSON object or a GeoJSON feature, before its fields have a meaning. */
export interface Row {
  line: number;
  fields: Fields;
  /** For CSV, whose fields are all text. */
  delimiter?: string;
  headerLine?: number;
  feature?: Feature;
}

export interface InputRecord {
  line: number;
  id: string | number | undefined;
  /** Milliseconds since 1970. Only for fixes. */
  time: number | undefined;
  /** `[minX, minY, maxX, maxY]`; a point has no extent. Empty for a fence or a point that has no place. */
  box: number[];
  space: Space;
  /** A feature's own geometry. */
  geometry: Geometry | undefined;
  /** A feature's properties as written; otherwise every field but the id, the coordinates and the time of a fix. */
  properties: Fields;
  units: Units;
}

export const isObject = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const isBlank = (value: unknown): boolean => value === undefined || value === null || value === '';

/** Assigns as `JSON.parse` does, so that a column named `__proto__` is a field like any other. */
export function setField(fields: Fields, name: string, value: unknown): void {
  if (name !== '__proto__') fields[name] = value;
  else Object.defineProperty(fields, name, { value, enumerable: true, writable: true, configurable: true });
}
