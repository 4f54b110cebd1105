import { readFileSync } from 'node:fs';
import type { RoadNetwork } from '../road-network.js';

interface Row {
  /** The file and line, for messages. */
  where: string;
  fields: string[];
}

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const LONGEST_QUOTE = 60;

const quote = (text: string) => JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);

/** The data is digits, so UTF-16 shows itself by its zero bytes even with no byte-order mark. */
function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff || bytes[1] === 0) return 'utf-16le';
  return bytes[0] === 0xfe || bytes[0] === 0 ? 'utf-16be' : 'utf-8';
}

function readText(path: string): string {
  try {
    const bytes = readFileSync(path);
    return new TextDecoder(encodingOf(bytes)).decode(bytes);
  } catch (cause) {
    throw new Error(`Cannot read ${path}: ${(cause as Error).message}.`, { cause });
  }
}

/** Spaces, tabs or semicolons separate fields; commas do so only where nothing else could. */
function splitFields(line: string): string[] {
  const commaSeparates = !line.includes(';') && (/,\s/.test(line) || !/\S\s+\S/.test(line));
  const fields = line.split(commaSeparates ? /\s*,\s*/ : /\s*;\s*|\s+/).map((field) => field.replace(/^"(.*)"$/, '$1'));
  while (fields.at(-1) === '') fields.pop();
  return fields;
}

const isHeading = (fields: string[]) => !/^\d/.test(fields[0]) && fields.filter((f) => DECIMAL.test(f)).length < 2;

/** Whether a heading names the layout's columns in another order, which would otherwise be misread silently. */
function reorders(heading: string[], layout: string): boolean {
  const names = heading.map((name) => name.toLowerCase());
  return names.join(' ') !== layout && names.toSorted().join() === layout.split(' ').sort().join();
}

/** The rows of a file, without blank lines, `#` comments, and titles or headers above the data. */
function readRows(path: string, layout: string, widths: number[]): Row[] {
  const rows: Row[] = [];
  for (const [index, text] of readText(path)
    .split(/\r\n?|\n/)
    .entries()) {
    const line = text.replaceAll('\x1a', '').trim();
    const fields = splitFields(line);
    if (fields.length === 0 || line.startsWith('#')) continue;
    const where = `${path}, line ${index + 1}`;
    if (rows.length === 0 && isHeading(fields)) {
      if (reorders(fields, layout)) throw new Error(`${where}: the columns are ${quote(line)}; expected "${layout}".`);
      continue;
    }
    if (!widths.includes(fields.length)) throw new Error(`${where}: found ${quote(line)}; expected "${layout}".`);
    rows.push({ where, fields });
  }
  if (rows.length === 0) throw new Error(`${path} has no rows; expected lines of "${layout}".`);
  return rows;
}

function numberIn({ where, fields }: Row, column: number, name: string): number {
  const value = Number(fields[column]);
  if (DECIMAL.test(fields[column]) && Number.isFinite(value)) return value;
  throw new Error(`${where}: ${name} is ${quote(fields[column])}; expected a finite number such as 1234.5.`);
}

/**
 * Reads a node file of `id x y` rows and an edge file of `id from to length` rows. The length is optional and
 * unused: roads are straight.
 */
export function readRoadNetwork(nodesPath: string, edgesPath: string): RoadNetwork {
  const junctionById = new Map<number, number>();
  const nodes = readRows(nodesPath, 'id x y', [3]).flatMap((row, junction) => {
    const id = numberIn(row, 0, 'id');
    if (junctionById.has(id)) throw new Error(`${row.where}: node ${id} appears again; expected each id once.`);
    junctionById.set(id, junction);
    return [numberIn(row, 1, 'x'), numberIn(row, 2, 'y')];
  });
  const junctionIn = (row: Row, column: number, name: string) => {
    const junction = junctionById.get(numberIn(row, column, name));
    if (junction !== undefined) return junction;
    throw new Error(`${row.where}: ${name} is ${row.fields[column]}; expected the id of a node in ${nodesPath}.`);
  };
  const edges = readRows(edgesPath, 'id from to length', [3, 4]).flatMap((row) => {
    return [junctionIn(row, 1, 'from'), junctionIn(row, 2, 'to')];
  });
  return { nodes: Float64Array.from(nodes), edges: Uint32Array.from(edges) };
}
