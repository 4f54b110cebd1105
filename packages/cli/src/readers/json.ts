import { show } from '@quoin/core/kit';
import { JSONParser, TokenType } from '@streamparser/json';
import { geometryType } from './geometry.js';
import { isObject, LineError, type Row } from './types.js';

/** What starts each text of a GeoJSON sequence (RFC 8142). */
const RECORD_SEPARATOR = '\x1e';

function addRows(rows: Row[], value: unknown, line: number): void {
  if (!isObject(value)) throw new LineError(line, `Expected an object or a GeoJSON feature, not ${show(value)}.`);
  const { type, features, id, geometry, properties } = value;
  if (Array.isArray(features) && (type === undefined || /^FeatureCollection$/i.test(String(type)))) {
    for (const feature of features) addRows(rows, feature, line);
  } else if (isObject(geometry) || (geometry === null && /^Feature$/i.test(String(type)))) {
    const { type: _, geometry: __, ...rest } = value;
    const fields = isObject(properties) ? properties : 'properties' in value || type !== undefined ? {} : rest;
    rows.push({ line, fields, feature: { id, geometry } });
  } else if (geometryType(type) !== undefined && ('coordinates' in value || 'geometries' in value)) {
    const { type: _, coordinates: __, geometries: ___, ...fields } = value;
    rows.push({ line, fields, feature: { id, geometry: value } });
  } else if (isObject(properties)) {
    const { properties: _, ...rest } = value;
    rows.push({ line, fields: { ...properties, ...rest } });
  } else {
    rows.push({ line, fields: value });
  }
}

/** The parsers' messages end in offsets and states that mean nothing to a user. */
function notJson(line: number, error: unknown): LineError {
  const cause = (error as Error).message.replace(/ (in JSON )?(at (chunk )?position|in state) .*|\.$/s, '');
  return new LineError(line, `This is not valid JSON (${cause}). JSON has no comments, trailing commas or NaN.`);
}

async function* readLines(text: AsyncIterable<string>): AsyncGenerator<Row[]> {
  let line = 0;
  const rowsOf = (lines: string[]): Row[] => {
    const rows: Row[] = [];
    for (const one of lines) {
      line++;
      const json = one.replace(RECORD_SEPARATOR, '').trim();
      try {
        if (json !== '') addRows(rows, JSON.parse(json), line);
      } catch (error) {
        throw error instanceof SyntaxError ? notJson(line, error) : error;
      }
    }
    return rows;
  };
  let partial = '';
  for await (const chunk of text) {
    const lines = chunk.split('\n');
    lines[0] = partial + lines[0];
    partial = lines.pop() as string;
    yield rowsOf(lines);
  }
  yield rowsOf([partial]);
}

/** Reads arrays and feature collections one element at a time, so that neither is ever whole in memory. */
async function* readDocuments(text: AsyncIterable<string>): AsyncGenerator<Row[]> {
  const parser = new JSONParser({ paths: ['$', '$.*', '$.features.*'], separator: '' });
  const rows: Row[] = [];
  /** The line on which each open object or array starts. */
  const open: number[] = [];
  let line = 1;
  let start = 1;
  parser.onToken = ({ token }) => {
    if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) open.push(line);
    else start = token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET ? (open.pop() ?? line) : line;
  };
  parser.onValue = ({ value, parent }) => {
    if (Array.isArray(parent)) addRows(rows, parent.pop(), start);
    else if (parent === undefined && !Array.isArray(value)) addRows(rows, value, start);
  };
  for await (const chunk of text) {
    for (const piece of chunk.replaceAll(RECORD_SEPARATOR, ' ').split(/^/m)) {
      try {
        parser.write(piece);
      } catch (error) {
        throw error instanceof LineError ? error : notJson(line, error);
      }
      if (piece.endsWith('\n')) line++;
    }
    yield rows.splice(0);
  }
  if (open.length > 0) throw new LineError(open.at(-1) ?? line, 'The file ends before this JSON value does.');
  try {
    if (!parser.isEnded) parser.end();
  } catch (error) {
    throw error instanceof LineError ? error : notJson(line, error);
  }
}

function startsWithWholeLine(head: string): boolean {
  try {
    return isObject(JSON.parse(head.replace(RECORD_SEPARATOR, '').trimStart().split('\n', 1)[0]));
  } catch {
    return false;
  }
}

/** The objects or features of GeoJSON, JSON Lines or a JSON array, in batches. `head` is the start of `text`. */
export const readJson = (head: string, text: AsyncIterable<string>): AsyncGenerator<Row[]> =>
  startsWithWholeLine(head) ? readLines(text) : readDocuments(text);
