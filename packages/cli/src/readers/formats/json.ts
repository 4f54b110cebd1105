import { show } from '@quoin/core/kit';
import { Tokenizer, TokenParser, TokenType } from '@streamparser/json';
import { crsNamed } from '../crs.js';
import { exactNumber } from '../fields/numbers.js';
import { geometryType } from '../geometry.js';
import { type Crs, type Fields, FileError, isObject, LineError, type ReadOptions, type Row } from '../types.js';
import { unreadEsriJson } from './unread.js';

/** What starts each text of a GeoJSON sequence (RFC 8142). */
const RECORD_SEPARATOR = '\x1e';

/** Well within what `JSON.stringify` can write back before it runs out of stack. */
const MAX_NESTING = 1000;

const MAY_HOLD_LONG_INTEGER = /[:,[]\s*-?\d{16}/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.e+-]*/gi;

const tooDeep = (line: number): LineError =>
  new LineError(line, `The JSON nests deeper than the limit of ${MAX_NESTING} levels.`);

const nestsDeeper = (value: unknown, levels: number): boolean =>
  typeof value === 'object' &&
  value !== null &&
  (levels === 0 || (Array.isArray(value) ? value : Object.values(value)).some((one) => nestsDeeper(one, levels - 1)));

/** Turns the values of a file into rows, and remembers what earlier values said of the later ones. */
class RowCollector {
  private rows: Row[] = [];
  private readonly topologies: { topology: Fields; line: number; before: number }[] = [];
  private readonly options: ReadOptions;
  private crs: Crs | undefined;
  private toldOfLongIntegers = false;

  constructor(options: ReadOptions) {
    this.options = options;
  }

  number(text: string): number | string {
    if (text.length < 16) return Number(text);
    const value = exactNumber(text);
    if (typeof value === 'string' && !this.toldOfLongIntegers) {
      this.options.note?.(`Whole numbers beyond 2^53, such as ${text.slice(0, 40)}, become text, to keep every digit.`);
      this.toldOfLongIntegers = true;
    }
    return value;
  }

  /** Takes the `crs` member of the GeoJSON of 2008, which GDAL and PostGIS still write. */
  declare(crs: unknown): void {
    if (!isObject(crs) || !isObject(crs.properties)) return;
    const { name, code } = crs.properties;
    this.crs = crsNamed(code === undefined ? String(name) : `EPSG:${code}`);
  }

  add(value: unknown, line: number): void {
    if (!isObject(value)) throw new LineError(line, `Expected an object or a GeoJSON feature, not ${show(value)}.`);
    const { type, features, id, geometry, properties } = value;
    if (isObject(geometry) && !('type' in geometry) && isObject(value.attributes)) throw unreadEsriJson();
    this.declare(value.crs ?? (geometry as Fields | undefined)?.crs);
    const { rows, crs } = this;
    if (Array.isArray(features) && (type === undefined || /^FeatureCollection$/i.test(String(type)))) {
      for (const feature of features) this.add(feature, line);
    } else if (/^Topology$/i.test(String(type)) && ('objects' in value || 'arcs' in value)) {
      this.topologies.push({ topology: value, line, before: rows.length });
    } else if (isObject(geometry) || (geometry === null && /^Feature$/i.test(String(type)))) {
      const { type: _, geometry: __, ...rest } = value;
      const flat = !('properties' in value) && type === undefined;
      rows.push({
        line,
        fields: isObject(properties) ? properties : flat ? rest : {},
        feature: { id, geometry, crs, flat },
      });
    } else if (geometryType(type) !== undefined && ('coordinates' in value || 'geometries' in value)) {
      const { type: _, coordinates: __, geometries: ___, ...fields } = value;
      rows.push({ line, fields, feature: { id, geometry: value, crs, flat: true } });
    } else if (isObject(properties)) {
      const { properties: _, ...rest } = value;
      rows.push({ line, fields: { ...properties, ...rest } });
    } else {
      rows.push({ line, fields: value });
    }
  }

  /** The rows since the last call. */
  async take(): Promise<Row[]> {
    let { rows } = this;
    this.rows = [];
    for (const { topology, line, before } of this.topologies.splice(0).reverse()) {
      const features = (await import('./topojson.js')).topologyRows(topology, line, this.crs, this.options);
      rows = [...rows.slice(0, before), ...features, ...rows.slice(before)];
    }
    return rows;
  }
}

/** The parsers' messages end in offsets and states that mean nothing to a user. */
function notJson(line: number, error: unknown): LineError {
  const cause = (error as Error).message.replace(/ (in JSON )?(at (chunk )?position|in state) .*|\.$/s, '');
  return new LineError(line, `This is not valid JSON (${cause}). JSON has no comments, trailing commas or NaN.`);
}

class ExactTokenizer extends Tokenizer {
  private readonly collector: RowCollector;

  constructor(collector: RowCollector) {
    super({ separator: '' });
    this.collector = collector;
  }

  protected override parseNumber(text: string): number {
    return this.collector.number(text) as number;
  }
}

/** Reads arrays and feature collections one element at a time, so that neither is ever whole in memory. */
class DocumentReader {
  private readonly tokenizer: Tokenizer;
  /** The line on which each open object or array starts. */
  private readonly open: number[] = [];
  private line: number;

  constructor(collector: RowCollector, firstLine: number) {
    const { open } = this;
    const parser = new TokenParser({ paths: ['$', '$.*', '$.features.*'], separator: '' });
    let start = firstLine;
    this.line = firstLine;
    this.tokenizer = new ExactTokenizer(collector);
    this.tokenizer.onToken = (parsed) => {
      const { token } = parsed;
      if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) open.push(this.line);
      else if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) start = open.pop() ?? this.line;
      else start = this.line;
      if (open.length > MAX_NESTING) throw tooDeep(this.line);
      parser.write(parsed);
    };
    parser.onValue = ({ value, key, parent }) => {
      if (Array.isArray(parent)) collector.add(parent.pop(), start);
      else if (parent === undefined && !Array.isArray(value)) collector.add(value, start);
      else if (key === 'crs') collector.declare(value);
    };
  }

  /** The line on which the outermost open value starts. */
  get openSince(): number | undefined {
    return this.open[0];
  }

  write(text: string): void {
    for (const piece of text.replaceAll(RECORD_SEPARATOR, ' ').split(/^/m)) {
      this.guard(() => this.tokenizer.write(piece));
      if (piece.endsWith('\n')) this.line++;
    }
  }

  end(): void {
    const line = this.open.at(-1);
    if (line !== undefined) throw new LineError(line, 'The file ends before this JSON value does.');
    this.guard(() => this.tokenizer.isEnded || this.tokenizer.end());
  }

  private guard(parse: () => void): void {
    try {
      parse();
    } catch (error) {
      throw error instanceof FileError ? error : notJson(this.line, error);
    }
  }
}

/** Undefined unless the line is one whole value. */
function parseLine(text: string, line: number, collector: RowCollector): unknown {
  const exact = (token: string): string =>
    token[0] !== '"' && typeof collector.number(token) === 'string' ? `"${token}"` : token;
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return undefined;
  }
  if (text.length > 2 * MAX_NESTING && nestsDeeper(value, MAX_NESTING)) throw tooDeep(line);
  return MAY_HOLD_LONG_INTEGER.test(text) ? JSON.parse(text.replace(STRING_OR_NUMBER, exact)) : value;
}

/** Reads a value a line, which is much the faster, and hands a value of several lines to a `DocumentReader`. */
class LineReader {
  private readonly collector: RowCollector;
  private line = 0;
  private partial = '';
  private document: DocumentReader | undefined;

  constructor(collector: RowCollector) {
    this.collector = collector;
  }

  write(text: string): void {
    const lines = text.split('\n');
    lines[0] = this.partial + lines[0];
    this.partial = lines.pop() as string;
    for (const line of lines) this.read(line);
  }

  end(): void {
    this.read(this.partial);
    this.document?.end();
  }

  private read(text: string): void {
    this.line++;
    if (this.document === undefined) {
      const json = text.replace(RECORD_SEPARATOR, '').trim();
      if (json === '') return;
      const value = parseLine(json, this.line, this.collector);
      if (value === undefined) this.document = new DocumentReader(this.collector, this.line);
      else this.collector.add(value, this.line);
    }
    if (this.document === undefined) return;
    const since = this.document.openSince;
    try {
      this.document.write(`${text}\n`);
    } catch (error) {
      // A line that was cut short shows only on the next one.
      if (!(error instanceof LineError) || since === undefined || error.line === since) throw error;
      throw new LineError(since, `The value that starts here goes wrong on line ${error.line}. ${error.message}`);
    }
    if (this.document.openSince !== undefined) return;
    this.document.end();
    this.document = undefined;
  }
}

function startsWithWholeLine(head: string): boolean {
  try {
    return isObject(JSON.parse(head.replace(RECORD_SEPARATOR, '').trimStart().split('\n', 1)[0]));
  } catch {
    return false;
  }
}

/** The objects or features of GeoJSON, TopoJSON, JSON Lines or a JSON array, in batches. `head` starts `text`. */
export async function* readJson(
  head: string,
  text: AsyncIterable<string>,
  options: ReadOptions,
): AsyncGenerator<Row[]> {
  const collector = new RowCollector(options);
  const reader = startsWithWholeLine(head) ? new LineReader(collector) : new DocumentReader(collector, 1);
  for await (const chunk of text) {
    reader.write(chunk);
    yield await collector.take();
  }
  reader.end();
  yield await collector.take();
}
