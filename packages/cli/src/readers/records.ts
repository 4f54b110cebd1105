import { getSystemErrorMap } from 'node:util';
import type { Space } from '@quoin/core';
import { readCsv } from './csv.js';
import { readJson } from './json.js';
import { Layout } from './layout.js';
import { peek } from './peek.js';
import { readText } from './text.js';
import { InputError, type InputRecord, isBlank, LineError, type ReadOptions, type Row } from './types.js';

/** The characters that decide the format and the header. */
const HEAD_LENGTH = 2 ** 15;

/** The rows that decide the types of columns, the decimal mark and the order of dates. */
const SAMPLE_ROWS = 1000;

const UNIT = /^[([]?(-*|°[NE]?|deg(rees?)?(.(north|east))?|decimal degrees|dd|k?m|met(er|re)s|ft|feet)[)\]]?$/i;
const TOTAL = /^((grand )?totals?|sum|summe|gesamt):?$/i;

async function readRows(file: string, options: ReadOptions, live: boolean): Promise<AsyncIterable<Row[]>> {
  const [chunks, text] = await peek(readText(file, options), HEAD_LENGTH, (last) => live && last.endsWith('\n'));
  const head = chunks.join('');
  if (head.trim() === '') throw new LineError(1, 'The file is empty.');
  if (head.startsWith('```')) throw new LineError(1, 'The data is inside a Markdown code fence; remove the ``` lines.');
  const json = /\.((geo|nd)?json[ls]?)(\.gz)?$/i.test(file) || /^\W*?(\{\s*["}]|\[\s*[{\]])/.test(head);
  return json ? readJson(head, text) : readCsv(head, text, options, live);
}

/** Whether the row below a header gives units, as scientific exports do. */
function givesUnits({ fields, delimiter }: Row, { coordinates, id }: Layout): boolean {
  const cells = coordinates.map((name) => String(fields[name]));
  const anonymous = id === undefined || isBlank(fields[id]);
  return delimiter !== undefined && anonymous && cells.every((cell) => cell !== '' && UNIT.test(cell));
}

const isLabelledTotal = ({ fields, delimiter }: Row): boolean =>
  delimiter !== undefined && TOTAL.test(String(Object.values(fields).find((cell) => cell !== '')));

/** Whether a last row is the sum of the others. Its label alone does not tell: a place may be called Total. */
function givesTotals({ fields }: Row, { coordinates }: Layout, sumOfX: number): boolean {
  const cell = String(fields[coordinates[0]]);
  return cell === '' || TOTAL.test(cell) || Math.abs(Number(cell.replace(',', '.')) - sumOfX) < 1e-6 * Math.abs(sumOfX);
}

async function* interpret(
  batches: AsyncIterable<Row[]>,
  options: ReadOptions,
  live: boolean,
): AsyncGenerator<InputRecord[]> {
  const [head, all] = await peek(batches, SAMPLE_ROWS, () => live);
  const sample = head.flat().slice(0, SAMPLE_ROWS);
  if (sample.length === 0) return;
  const first = sample[0];
  let layout = new Layout(sample, options);
  const units = sample.length > 1 && givesUnits(first, layout);
  if (units) options.note?.(`Left out the units on line ${first.line}.`);
  const isData = (row: Row): boolean => !(units && row === first);
  const typical = sample.filter((row, i) => isData(row) && !(i === sample.length - 1 && i > 1 && isLabelledTotal(row)));
  if (typical.length < sample.length) layout = new Layout(typical, options);
  if (layout.describe() !== '') options.note?.(`Columns: ${layout.describe()}.`);

  let sumOfX = 0;
  let nowhere = 0;
  const recordsOf = (rows: Row[]): InputRecord[] => {
    const records: InputRecord[] = [];
    for (const row of rows) {
      const record = layout.record(row);
      if (record === undefined) nowhere++;
      else records.push(record);
      sumOfX += record?.box[0] ?? 0;
    }
    return records;
  };
  // A row that may hold totals waits until it is known not to be the last.
  let held: Row[] = [];
  for await (const batch of all) {
    const rows = [...held, ...batch.filter(isData)];
    held = rows.length > 0 && isLabelledTotal(rows[rows.length - 1]) ? rows.splice(-1) : [];
    yield recordsOf(rows);
  }
  if (held.length > 0 && givesTotals(held[0], layout, sumOfX))
    options.note?.(`Left out the totals on line ${held[0].line}.`);
  else yield recordsOf(held);
  if (nowhere > 0) options.note?.(`Left out ${nowhere} ${nowhere === 1 ? 'feature' : 'features'} with no geometry.`);
}

/**
 * Streams the records of a CSV, GeoJSON or JSON Lines file, or of standard input for `-`, in batches. The content
 * tells the format. Throws an `InputError` at the first thing that is wrong or ambiguous.
 */
export async function* readRecords(file: string, options: ReadOptions = {}): AsyncGenerator<InputRecord[]> {
  try {
    // Fixes on standard input may be a feed that never ends, so their first rows are not waited for.
    const live = file === '-' && options.content === 'fixes';
    yield* interpret(await readRows(file, options, live), options, live);
  } catch (error) {
    if (error instanceof LineError) throw error.in(file);
    const { errno, code, message } = error as NodeJS.ErrnoException;
    if (errno === undefined) throw error;
    const reason = code?.startsWith('Z_')
      ? `the gzip data is damaged (${message})`
      : getSystemErrorMap().get(errno)?.[1];
    throw new InputError(`Cannot read ${file}: ${reason ?? message}.`);
  }
}

/** The box of every record in one flat array. A box that crosses the antimeridian has west > east. */
export async function readBoxes(file: string, options?: ReadOptions): Promise<{ boxes: Float64Array; space: Space }> {
  const batches: Float64Array[] = [];
  let space: Space = 'planar';
  for await (const records of readRecords(file, { id: false, ...options })) {
    batches.push(Float64Array.from(records.flatMap(({ box }) => box)));
    space = records[0]?.space ?? space;
  }
  const boxes = new Float64Array(batches.reduce((length, batch) => length + batch.length, 0));
  let at = 0;
  for (const batch of batches) {
    boxes.set(batch, at);
    at += batch.length;
  }
  return { boxes, space };
}
