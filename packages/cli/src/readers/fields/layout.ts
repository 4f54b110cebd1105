import type { Space } from '@quoin/core';
import { show } from '@quoin/core/kit';
import { reprojectionAdvice } from '../crs.js';
import { boxOf, checkBox, fitsGlobe } from '../geometry.js';
import {
  type Feature,
  type Fields,
  type Geometry,
  headingOf,
  type InputRecord,
  LineError,
  type ReadOptions,
  type Row,
  setField,
  type Units,
} from '../types.js';
import { type Converter, converterFor } from './cells.js';
import {
  ARRAY_FIELDS,
  columnOf,
  findCoordinates,
  findNamed,
  findTime,
  listNames,
  namesIn,
  noCoordinates,
} from './columns.js';
import { CoordinateReader, isMissing } from './coordinates.js';
import { IdReader } from './ids.js';
import { findMark, type Mark, readNumber } from './numbers.js';
import { isClock, TimeReader } from './times.js';
import { saysDegrees } from './units.js';

/** What the fields of a file mean, as its first rows show. */
export class Layout {
  private readonly options: ReadOptions;
  private readonly sample: Row[];
  private readonly names: string[];
  /** Of the rows that are not features, and of those that are. */
  private readonly space: Space;
  private readonly featureSpace: Space;
  private readonly units: Units;
  private readonly places: CoordinateReader;
  private readonly array: string | undefined;
  private readonly ids: IdReader;
  /** The column of the time, after that of the date if the two are apart. */
  private readonly time: string[];
  private readonly times: TimeReader;
  /** For the CSV columns that hold something other than text. */
  private readonly converters = new Map<string, Converter | undefined>();

  constructor(sample: Row[], options: ReadOptions, unitRow: Fields = {}) {
    const [{ delimiter, headerLine }] = sample;
    const line = headerLine ?? sample[0].line;
    const names = namesIn(sample);
    this.options = options;
    this.sample = sample;
    this.names = names;
    const plain = sample.find(({ feature }) => feature === undefined);
    const isArray = (name: string): boolean => plain !== undefined && this.column(name).some(Array.isArray);
    const array = options.coordinates ? undefined : ARRAY_FIELDS.find(isArray);
    // The command itself writes `point` and `box`, so they come before any property that looks like a coordinate.
    const own = array === 'point' || array === 'box';
    const found = plain === undefined || own ? undefined : findCoordinates(names, options, headerLine ?? plain.line);
    const coordinates = found?.names ?? [];
    const mark = options.decimal ?? this.findMark(coordinates, delimiter);
    const headings = (some: string[]): string[] => some.map((name) => headingOf(name, { row: unitRow }));
    const degrees = found !== undefined && headings(coordinates).every(saysDegrees);
    this.array = found === undefined ? array : undefined;
    this.space = options.space ?? (degrees ? 'geographic' : (found?.space ?? 'planar'));
    this.featureSpace = options.space ?? this.findFeatureSpace();
    this.places = new CoordinateReader(coordinates, headings(coordinates), this.space, mark, sample, names);
    this.units = { row: unitRow, metres: this.places.metres, mark };
    this.ids = new IdReader(sample, names, options);
    this.time = this.findTime(line);
    const times = sample.map(({ fields }) => this.timeOf(fields));
    this.times = new TimeReader(times, headings(this.time).join(' '), options);
    if (delimiter !== undefined) for (const name of names) this.converters.set(name, this.chooseConverter(name));
  }

  /** The columns of the coordinates. Empty when they come as a geometry or an array. */
  get coordinates(): string[] {
    return this.places.names;
  }

  get id(): string | undefined {
    return this.ids.column;
  }

  /** Says which columns are read as what, and what is doubtful, for the user to check. */
  report(): void {
    const { id, array, time, times, options } = this;
    const { column, crs } = this.sample[0].feature ?? {};
    const timed = options.content === 'fixes' && time.length > 0;
    const guessed = options.space === undefined && crs === undefined;
    const reading = this.featureSpace === 'planar' ? 'as planar' : 'as degrees';
    const parts = [
      id !== undefined && `id ${show(id)}`,
      this.coordinates.length > 0 && `coordinates ${this.places.describe()}`,
      array !== undefined && `coordinates ${show(array)}`,
      column !== undefined && `geometry ${show(column)}${guessed ? ` ${reading}, unless --space says otherwise` : ''}`,
      timed && `time ${listNames(time)}${times.unit === undefined ? '' : ` in ${times.unit}`}`,
    ].filter(Boolean);
    if (parts.length > 0) options.note?.(`Columns: ${parts.join('; ')}.`);
    if (this.ids.remark !== undefined) options.note?.(this.ids.remark);
    if (timed && times.namesZone) {
      options.warn?.(`${listNames(time)} names a zone, but is read as UTC; give its offset in the header, as (UTC+1).`);
    }
    if (options.space === undefined && this.looksLikeDegrees()) {
      const columns = listNames(array === undefined ? this.coordinates : [array]);
      const advice = 'give --space geographic for distances in metres, or --space planar to confirm';
      options.warn?.(`The coordinates in ${columns} are read as planar, but could be degrees; ${advice}.`);
    }
  }

  /** Undefined for a record that is nowhere. */
  record(row: Row): InputRecord | undefined {
    const { line, fields, feature } = row;
    const { content } = this.options;
    const { ids, units } = this;
    const space = feature === undefined ? this.space : this.featureSpace;
    const geometry = (feature?.geometry ?? undefined) as Geometry | undefined;
    const box = feature === undefined ? this.readBox(row) : geometry && boxOf(geometry, space, line);
    if (box !== undefined) this.checkPlace(box, space, line, feature);
    else if (content !== 'fences' && content !== 'points') return undefined;
    const timed = content === 'fixes' && this.time.length > 0;
    const time = timed ? this.times.read(this.timeOf(fields), line) : undefined;
    const asWritten = feature !== undefined && !feature.flat && feature.column === undefined && content !== 'fixes';
    const properties: Fields = ids.asProperty(row);
    for (const name of Object.keys(fields)) {
      if (name === ids.column && !asWritten && ids.isInColumn(row)) continue;
      if (feature === undefined && this.holdsCoordinates(name, fields[name])) continue;
      if (timed && this.time.includes(name)) continue;
      const value = fields[name];
      const cell = row.delimiter !== undefined && value === '' ? null : this.converters.get(name)?.(value as string);
      setField(properties, name, cell === undefined ? value : cell);
    }
    return { line, id: ids.read(row), time, box: box ?? [], space, geometry, properties, units };
  }

  private column(name: string): unknown[] {
    return columnOf(this.sample, name);
  }

  private holdsCoordinates(name: string, value: unknown): boolean {
    if (this.array === undefined) return this.coordinates.includes(name);
    return Array.isArray(value) && ARRAY_FIELDS.includes(name);
  }

  /** Every format of features is in degrees by default, but a column of WKT says nothing unless it has an SRID. */
  private findFeatureSpace(): Space {
    const isPlanar = ({ feature, line }: Row): boolean => {
      if (feature?.column === undefined || feature.crs !== undefined || feature.geometry === null) return false;
      // A shape may run past the antimeridian, and a stray latitude is more likely a mistake than a plane.
      return boxOf(feature.geometry as Geometry, 'planar', line)?.some((value) => Math.abs(value) > 360) ?? false;
    };
    return this.sample.some(isPlanar) ? 'planar' : 'geographic';
  }

  /** Whether planar coordinates all fit on the globe, and are as finely given as degrees are. */
  private looksLikeDegrees(): boolean {
    if (this.space !== 'planar' || this.units.metres !== undefined) return false;
    const plain = this.sample.filter(({ feature }) => feature === undefined);
    try {
      const boxes = plain.map((row) => this.readBox(row) ?? []);
      return boxes.every(fitsGlobe) && boxes.flat().some((value) => /\.\d\d/.test(String(value)));
    } catch (error) {
      // The row is refused when its turn comes.
      if (error instanceof LineError) return false;
      throw error;
    }
  }

  private checkPlace(box: number[], space: Space, line: number, feature: Feature | undefined): void {
    const crs = feature?.crs;
    // Projected coordinates near their origin would pass for degrees. Only `--space` itself overrules the file.
    const { content } = this.options;
    const overruled = this.options.space !== undefined && content !== 'fences' && content !== 'shapes';
    if (crs?.projected && space === 'geographic' && !overruled) throw new LineError(line, reprojectionAdvice(crs));
    checkBox(box, space, line, crs);
  }

  private findMark(coordinates: string[], delimiter: string | undefined): Mark {
    const cells = coordinates.flatMap((name) => this.column(name));
    const shown = findMark(cells) ?? (delimiter && findMark(this.names.flatMap((name) => this.column(name))));
    if (shown) return shown;
    // Semicolons are what spreadsheets use where the comma is taken.
    return delimiter === ';' && cells.some((cell) => String(cell).includes(',')) ? ',' : undefined;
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

  private chooseConverter(name: string): Converter | undefined {
    const { times } = this;
    const dates = name === this.time[0] && times.unit === undefined && this.options.content !== 'fixes';
    const converter = converterFor(name, this.column(name) as string[], this.units.mark);
    return converter ?? (dates ? (cell) => times.respell(cell) : undefined);
  }

  private readBox({ fields, line }: Row): number[] | undefined {
    const { array, coordinates, options, space } = this;
    const values = array === undefined ? coordinates.map((name) => fields[name]) : this.arrayOf(fields, line);
    const placeless = array === undefined && values.length === 0;
    if (placeless && options.content !== 'fences') throw noCoordinates(Object.keys(fields), options, line);
    if (values.every(isMissing)) return undefined;
    const axisOf = (i: number) => (space === 'geographic' ? i % 2 : undefined);
    const box =
      array === undefined
        ? this.places.read(fields, line)
        : values.map((value, i) => readNumber(value, array, line, this.units.mark, axisOf(i)));
    return box.length === 2 ? [box[0], box[1], box[0], box[1]] : box;
  }

  private arrayOf(fields: Fields, line: number): unknown[] {
    const name = ARRAY_FIELDS.find((one) => Array.isArray(fields[one]));
    const values = name === undefined ? [] : (fields[name] as unknown[]);
    if (name === undefined || values.length === 2 || values.length === 4) return values;
    throw new LineError(line, `${show(name)} has ${values.length} numbers, but a point has 2 and a box 4.`);
  }
}
