import { show } from '@quoin/core/kit';
import { CsvError, type Options, Parser } from 'csv-parse';
import { parse as parseText } from 'csv-parse/sync';
import { coordinateCandidates, findNamed, isGeometryName, isGeometryText, noCoordinates } from '../fields/columns.js';
import { countLines } from '../text.js';
import { type Fields, LineError, type ReadOptions, type Row, setField } from '../types.js';
import { unescapeFormula } from './formulas.js';

const DELIMITERS = [',', ';', '\t', '|'];

/** How far down the header may be. */
const MAX_TITLE_LINES = 50;

/** Stops a quote that is never closed from swallowing a large file. */
const MAX_ROW_LENGTH = 2 ** 24;

/** The parser looks a few bytes past a row before it gives the row up. It trims these from the next one. */
const LOOKAHEAD = '    ';

const QUOTE_ADVICE = 'close it, or give --no-quotes if quotes are plain text in this file';

interface Header {
  line: number;
  /** Where it starts in the text. */
  offset: number;
  delimiter: string;
  names: string[];
  /** Whether the row below has as many cells, which a title that mentions longitude and latitude seldom does. */
  fits: boolean;
  /** Whether a column holds geometries, by its name or by the row below. */
  hasGeometry: boolean;
}

const dialect = (delimiter: string, { quotes = true }: ReadOptions): Options => ({
  delimiter,
  quote: quotes && '"',
  record_delimiter: '\n',
  relax_column_count: true,
  relax_quotes: true,
  ltrim: true,
  max_record_size: MAX_ROW_LENGTH,
});

const clean = (cell: string): string => unescapeFormula(/[^ -~]/.test(cell) ? cell.normalize().trim() : cell.trim());

function headerAt(head: string, offset: number, line: number, delimiter: string, options: ReadOptions): Header {
  const lenient = { skip_records_with_empty_values: true, skip_records_with_error: true };
  const [cells = [], below = cells] = parseText(head.slice(offset), {
    ...dialect(delimiter, options),
    ...lenient,
    to: 2,
  });
  const names = cells.map(clean);
  const hasGeometry = !names.some(isGeometryText) && (names.some(isGeometryName) || below.some(isGeometryText));
  return { line, offset, delimiter, names, fits: cells.length === below.length, hasGeometry };
}

/** The first line that names coordinates, or else the widest that has geometries, with the delimiter under which it does. */
function findHeader(head: string, options: ReadOptions): Header {
  const declared = options.delimiter ?? /^"?sep=(.)"?\n/i.exec(head)?.[1];
  const tried: Header[] = [];
  const hasCoordinates = ({ names }: Header): boolean =>
    (options.geometry === undefined ? coordinateCandidates(names, options) : findNamed(names, options.geometry)) !==
    undefined;
  let offset = 0;
  for (const [index, text] of head.split('\n', MAX_TITLE_LINES).entries()) {
    for (const delimiter of /[\p{L}\p{N}]/u.test(text) ? (declared ? [declared] : DELIMITERS) : []) {
      const header = headerAt(head, offset, index + 1, delimiter, options);
      const named = header.names.every((name) => name !== '');
      if (header.fits && named && hasCoordinates(header)) return header;
      tried.push(header);
    }
    offset += text.length + 1;
  }
  const width = ({ names }: Header): number => names.filter((name) => name !== '').length;
  tried.sort((a, b) => width(b) - width(a));
  const unnamed = options.coordinates === undefined && options.geometry === undefined;
  const header = tried.find(hasCoordinates) ?? tried.find(({ hasGeometry }) => hasGeometry && unnamed);
  if (header !== undefined) return header;
  throw noCoordinates(tried[0]?.names ?? [], options, tried[0]?.line ?? 1);
}

async function* after(text: AsyncIterable<string>, offset: number): AsyncGenerator<string> {
  let left = offset;
  for await (const chunk of text) {
    if (chunk.length > left) yield chunk.slice(left);
    left = Math.max(0, left - chunk.length);
  }
}

/** Returns the function that names the cells of a row. A column with no name is kept wherever it holds something. */
function rowMaker({ names, delimiter, line: headerLine }: Header): (cells: string[], line: number) => Row {
  const twice = names.find((name, i) => name !== '' && names.indexOf(name) < i);
  if (twice !== undefined) throw new LineError(headerLine, `Two columns are named ${show(twice)}; rename one.`);
  const least = names.findLastIndex((name) => name !== '') + 1;
  return (cells, line) => {
    if (cells.length < least || cells.findLastIndex((cell) => cell !== '') >= names.length) {
      const count = `${cells.length} ${cells.length === 1 ? 'field' : 'fields'}`;
      const hint = cells.length < least ? '' : ` A value that holds ${show(delimiter)} needs quotes.`;
      throw new LineError(line, `The row has ${count}, but the header on line ${headerLine} has ${least}.${hint}`);
    }
    const fields: Fields = {};
    for (let i = 0; i < names.length; i++) {
      if (names[i] !== '' || cells[i]) setField(fields, names[i] || `column ${i + 1}`, cells[i]);
    }
    return { line, fields, delimiter, headerLine };
  };
}

/**
 * Returns the check for a row of several lines. A stray quote runs on to the next quote in the file, and takes the rows
 * between into its cell. That shows in a quote that does not end its cell, or in lines that are rows by themselves.
 */
function quoteChecker({ names, delimiter }: Header, options: ReadOptions): (cells: string[], line: number) => void {
  const columns = (coordinateCandidates(names, options)?.[1] ?? []).map(([name]) => names.indexOf(name));
  const isRow = (text: string): boolean => {
    const cells = text.split(delimiter);
    if (cells.length < names.length - 1) return false;
    if (columns.length === 0) return cells.length > 1 && cells.some(isGeometryText);
    return columns.every((column) => /^[-+]?\d[\d.,]*$/.test(cells[column]?.trim() ?? ''));
  };
  return (cells, line) => {
    const at = cells.findIndex((cell) => cell.includes('\n'));
    // The parser puts the opening quote back when the closing one is in the middle of a cell.
    const misclosed = cells[at].startsWith('"') && cells[at].split('"').length % 2 === 0;
    const lines = cells.join(delimiter).split('\n');
    if (!misclosed && lines.filter(isRow).length < 2 && !lines.slice(1, -1).some(isRow)) return;
    const problem = `A quote opens in this row and takes in the rows up to line ${line + lines.length - 1}`;
    throw new LineError(line, `${problem}; ${QUOTE_ADVICE}.`);
  };
}

/** Collects the rows of each write, since a stream drops those that are still buffered when it fails. */
class BatchParser extends Parser {
  readonly rows: string[][] = [];

  override push(row: string[] | null): boolean {
    if (row !== null) this.rows.push(row);
    return true;
  }
}

/** The cells of each row, in batches. The rows before an error come first, so that its line is known. */
async function* parseCells(text: AsyncIterable<string>, settings: Options, live: boolean): AsyncGenerator<string[][]> {
  const parser = new BatchParser(settings);
  // Errors arrive through the callbacks.
  parser.on('error', () => {});
  async function* step(act: (done: (error?: Error | null) => void) => void): AsyncGenerator<string[][]> {
    const error = await new Promise(act);
    yield parser.rows.splice(0);
    if (error) throw error;
  }
  let quotes = 0;
  for await (const chunk of text) {
    if (live && settings.quote) quotes += chunk.split('"').length - 1;
    const betweenRows = live && chunk.endsWith('\n') && quotes % 2 === 0 && settings.delimiter !== ' ';
    yield* step((done) => parser.write(betweenRows ? chunk + LOOKAHEAD : chunk, done));
  }
  yield* step((done) => parser.end(done));
}

/** The rows below the header, in batches. `head` is the start of `text`. A `live` row comes as soon as it is whole. */
export async function* readCsv(
  head: string,
  text: AsyncIterable<string>,
  options: ReadOptions,
  live: boolean,
): AsyncGenerator<Row[]> {
  const header = findHeader(head, options);
  const makeRow = rowMaker(header);
  const checkQuotes = quoteChecker(header, options);
  let line = header.line;
  try {
    for await (const batch of parseCells(after(text, header.offset), dialect(header.delimiter, options), live)) {
      const rows: Row[] = [];
      for (const raw of batch) {
        const cells = raw.map(clean);
        const lines = raw.reduce((sum, cell) => sum + countLines(cell), 1);
        if (lines > 1) checkQuotes(raw, line);
        if (line > header.line && cells.some((cell) => cell !== '')) rows.push(makeRow(cells, line));
        line += lines;
      }
      yield rows;
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    if (error.code === 'CSV_QUOTE_NOT_CLOSED') {
      throw new LineError(line, `A quote opens in this row and never closes; ${QUOTE_ADVICE}.`);
    }
    const tooLong = `The row is longer than ${MAX_ROW_LENGTH} bytes; is a quote not closed?`;
    throw new LineError(
      line,
      error.code === 'CSV_MAX_RECORD_SIZE' ? tooLong : `The row is not valid CSV (${error.code}).`,
    );
  }
}
