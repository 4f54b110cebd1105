import type { Space } from '@quoin/core';
import { MAX_ID_LENGTH } from '@quoin/core/composite';
import { show } from '@quoin/core/kit';
import {
  findCoordinates,
  findId,
  findNamed,
  findTime,
  holdsCodes,
  listNames,
  mayBeId,
  noCoordinates,
} from './columns.js';
import { boxOf, checkBox } from './geometry.js';
import { findMark, losslessNumber, type Mark, readNumber } from './numbers.js';
import { isClock, TimeReader } from './times.js';
import {
  type Fields,
  type Geometry,
  type InputRecord,
  isBlank,
  LineError,
  type ReadOptions,
  type Row,
  setField,
} from './types.js';

/** Fields of JSON that hold all the coordinates in one array. */
const ARRAY_FIELDS = ['point', 'center', 'box', 'bbox', 'coordinates'];

const WHOLE_NUMBER = /^(0|[1-9]\d{0,14})$/;

/** What the fields of a file mean, as its first rows show. */
export class Layout {
  /** The columns of the coordinates. Empty when they come as a geometry or an array. */
  readonly coordinates: string[];
  readonly id: string | undefined;
  private readonly options: ReadOptions;
  private readonly sample: Row[];
  private readonly names: string[];
  private readonly space: Space | undefined;
  private readonly mark: Mark;
  private readonly array: string | undefined;
  /** The column of the time, after that of the date if the two are apart. */
  private readonly time: string[];
  private readonly times: TimeReader;
  /** Whether the ids are whole numbers that were exported as 12.0. */
  private readonly floatIds: boolean;
  private readonly textIds: boolean;
  /** For the CSV columns that hold something other than text. */
  private readonly converters = new Map<string, (cell: string) => unknown>();

  constructor(sample: Row[], options: ReadOptions) {
    const [{ delimiter, headerLine }] = sample;
    const line = headerLine ?? sample[0].line;
    const names = [...new Set(sample.flatMap(({ fields }) => Object.keys(fields)))];
    this.options = options;
    this.sample = sample;
    this.names = names;
    const plain = sample.find(({ feature }) => feature === undefined);
    const array = options.coordinates ? undefined : ARRAY_FIELDS.find((name) => this.column(name).some(Array.isArray));
    // The command itself writes `point` and `box`, so they come before any property that looks like a coordinate.
    const own = array === 'point' || array === 'box';
    const found = plain === undefined || own ? undefined : findCoordinates(names, options, headerLine ?? plain.line);
    this.array = found === undefined ? array : undefined;
    this.coordinates = found?.names ?? [];
    this.space = options.space ?? found?.space;
    this.mark = options.decimal ?? this.findMark(delimiter);
    this.id = this.findId(line);
    const ids = this.id === undefined ? [] : this.column(this.id);
    this.floatIds = delimiter !== undefined && ids.every((id) => /^\d+[.,]0$/.test(id as string));
    this.textIds = delimiter === undefined || holdsCodes(this.id ?? '');
    this.time = this.findTime(line);
    this.times = new TimeReader(
      sample.map(({ fields }) => this.timeOf(fields)),
      options,
    );
    if (delimiter !== undefined) for (const name of names) this.chooseConverter(name);
  }

  /** Which columns are read as what, for the user to check. */
  describe(): string {
    const { id, coordinates, time, times } = this;
    const unit = times.unit === undefined ? '' : ` in ${times.unit}`;
    const parts = [
      id !== undefined && `id ${show(id)}`,
      coordinates.length > 0 && `coordinates ${listNames(coordinates)}`,
      this.options.content === 'fixes' && time.length > 0 && `time ${listNames(time)}${unit}`,
    ];
    return parts.filter(Boolean).join('; ');
  }

  /** Undefined for a feature that is nowhere. */
  record(row: Row): InputRecord | undefined {
    const { line, fields, feature } = row;
    const { content } = this.options;
    const space = feature === undefined ? (this.space ?? 'planar') : (this.options.space ?? 'geographic');
    const geometry = (feature?.geometry ?? undefined) as Geometry | undefined;
    const box = feature === undefined ? this.readBox(row, space) : geometry && boxOf(geometry, space, line);
    if (box !== undefined) checkBox(box, space, line);
    else if (content !== 'fences') return undefined;
    const timed = content === 'fixes' && this.time.length > 0;
    const time = timed ? this.times.read(this.timeOf(fields), line) : undefined;
    const ownId = !isBlank(feature?.id) && this.prefersOwnId();
    const properties: Fields = {};
    for (const name of Object.keys(fields)) {
      if (name === this.id && (!ownId || fields[name] === feature?.id)) continue;
      if (feature === undefined && this.holdsCoordinates(name, fields[name])) continue;
      if (timed && this.time.includes(name)) continue;
      const value = fields[name];
      const cell = row.delimiter !== undefined && value === '' ? null : this.converters.get(name)?.(value as string);
      setField(properties, name, cell === undefined ? value : cell);
    }
    const id = this.readId(ownId ? feature?.id : this.id && fields[this.id], line);
    return { line, id, time, box: box ?? [], space, geometry, properties };
  }

  private column(name: string): unknown[] {
    return this.sample.map(({ fields }) => fields[name]).filter((value) => !isBlank(value));
  }

  private holdsCoordinates(name: string, value: unknown): boolean {
    if (this.array === undefined) return this.coordinates.includes(name);
    return Array.isArray(value) && ARRAY_FIELDS.includes(name);
  }

  private findMark(delimiter: string | undefined): Mark {
    const cells = this.coordinates.flatMap((name) => this.column(name));
    const shown = findMark(cells) ?? (delimiter && findMark(this.names.flatMap((name) => this.column(name))));
    if (shown) return shown;
    // Semicolons are what spreadsheets use where the comma is taken.
    return delimiter === ';' && cells.some((cell) => String(cell).includes(',')) ? ',' : undefined;
  }

  /** Whether a feature's own id comes before one among its properties. */
  private prefersOwnId(): boolean {
    const { id, content } = this.options;
    return id === undefined ? content !== 'fixes' || this.id === undefined : id !== false && this.id === undefined;
  }

  private findId(line: number): string | undefined {
    const { names, options, sample } = this;
    const ownIds = sample.every(({ feature }) => !isBlank(feature?.id));
    if (ownIds && options.id === 'id' && findNamed(names, 'id') === undefined) return undefined;
    if (ownIds && options.id === undefined && options.content !== 'fixes') return findNamed(names, 'id');
    const id = findId(names, options, line);
    // Shapefiles often come with an id column that was never filled in.
    if (id !== undefined) return options.id === undefined && this.column(id).length === 0 ? undefined : id;
    if (options.id === false || names.length === 0 || !mayBeId(names[0])) return undefined;
    return options.content === 'fixes' || new Set(this.column(names[0])).size === sample.length ? names[0] : undefined;
  }

  private findTime(line: number): string[] {
    let name: string | undefined;
    try {
      name = findTime(this.names, this.options, line);
    } catch (error) {
      // Only fixes depend on their time.
      if (this.options.content === 'fixes' || this.options.time !== undefined) throw error;
    }
    if (name === undefined) return [];
    const date = findNamed(this.names, 'date');
    return date !== undefined && isClock(this.column(name)[0]) ? [date, name] : [name];
  }

  private timeOf(fields: Fields): unknown {
    const [first, second] = this.time;
    return second === undefined ? fields[first] : `${fields[first]} ${fields[second]}`;
  }

  private chooseConverter(name: string): void {
    const cells = this.column(name) as string[];
    const { converters, mark, times } = this;
    if (cells.length === 0 || holdsCodes(name)) return;
    if (cells.every((cell) => losslessNumber(cell, mark) !== undefined)) {
      converters.set(name, (cell) => losslessNumber(cell, mark));
    } else if (cells.every((cell) => /^(true|false)$/i.test(cell))) {
      converters.set(name, (cell) => (/^(true|false)$/i.test(cell) ? /^t/i.test(cell) : cell));
    } else if (name === this.time[0] && times.unit === undefined && this.options.content !== 'fixes') {
      converters.set(name, (cell) => times.respell(cell));
    }
  }

  private readId(value: unknown, line: number): string | number | undefined {
    if (isBlank(value)) return undefined;
    if (typeof value === 'number' && Math.abs(value) <= Number.MAX_SAFE_INTEGER) {
      return Number.isInteger(value) && value >= 0 ? value : String(value);
    }
    if (typeof value !== 'string' || value.length > MAX_ID_LENGTH) {
      const wanted = `text of at most ${MAX_ID_LENGTH} characters, or a number below 2^53`;
      throw new LineError(line, `The id is ${show(value)}, but must be ${wanted}.`);
    }
    const text = this.floatIds ? value.replace(/[.,]0$/, '') : value;
    return !this.textIds && WHOLE_NUMBER.test(text) ? Number(text) : text.normalize();
  }

  private readBox({ fields, line }: Row, space: Space): number[] | undefined {
    const { array, coordinates, mark, options } = this;
    const values = array === undefined ? coordinates.map((name) => fields[name]) : this.arrayOf(fields, line);
    if (options.content === 'fences' && values.every(isBlank)) return undefined;
    if (values.length === 0) throw noCoordinates(Object.keys(fields), options, line);
    const box = values.map((value, i) =>
      readNumber(value, array ?? coordinates[i], line, mark, space === 'geographic' ? i % 2 : undefined),
    );
    return box.length === 2 ? [box[0], box[1], box[0], box[1]] : box;
  }

  private arrayOf(fields: Fields, line: number): unknown[] {
    const name = ARRAY_FIELDS.find((one) => Array.isArray(fields[one]));
    const values = name === undefined ? [] : (fields[name] as unknown[]);
    if (name === undefined || values.length === 2 || values.length === 4) return values;
    throw new LineError(line, `${show(name)} has ${values.length} numbers, but a point has 2 and a box 4.`);
  }
}
