import { getSystemErrorMap } from 'node:util';
import type { Space } from '@quoin/core';
import { TOTAL } from './fields/columns.js';
import { findUnwrap } from './fields/embedded.js';
import { Layout } from './fields/layout.js';
import { peek } from './peek.js';
import { readRows } from './rows.js';
import { FileError, InputError, type InputRecord, isBlank, type ReadOptions, type Row, wantsPoints } from './types.js';

/** The rows that decide the types of columns, the decimal mark and the order of dates. */
const SAMPLE_ROWS = 1000;

const UNIT =
  /^[([]?(-*|[NESW]|° ?[NESW]?|deg(rees?)?(.(north|east|south|west|[NESW]))?|decimal degrees|dd|rad(ians)?|k?m|met(er|re)s|ft|feet)[)\]]?$/i;

/** Whether the row below a header gives units, as scientific exports do. */
function givesUnits({ fields, delimiter }: Row, { coordinates, id }: Layout): boolean {
  const cells = coordinates.map((name) => String(fields[name]));
  const anonymous = id === undefined || isBlank(fields[id]);
  const tabular = delimiter !== undefined && cells.length > 0;
  return tabular && anonymous && cells.every((cell) => cell !== '' && UNIT.test(cell));
}

/** A row with an empty column of geometries. It may give units or totals, so it says nothing of the columns' types. */
const isShapeless = ({ feature }: Row): boolean => feature?.column !== undefined && feature.geometry === null;

const isLabelledTotal = ({ fields, delimiter }: Row): boolean =>
  delimiter !== undefined && TOTAL.test(String(Object.values(fields).find((cell) => cell !== '')));

/** Whether a last row is the sum of the others. Its label alone does not tell: a place may be called Total. */
function givesTotals({ fields, feature }: Row, { coordinates }: Layout, sumOfX: number): boolean {
  if (coordinates.length === 0) return feature?.geometry === null;
  const cell = String(fields[coordinates[0]]);
  // The column may count westward.
  const [sum, given] = [sumOfX, Number(cell.replace(',', '.'))].map(Math.abs);
  return cell === '' || TOTAL.test(cell) || Math.abs(given - sum) < 1e-6 * sum;
}

async function* interpret(
  batches: AsyncIterable<Row[]>,
  options: ReadOptions,
  live: boolean,
): AsyncGenerator<InputRecord[]> {
  const [head, all] = await peek(batches, SAMPLE_ROWS, () => live);
  const written = head.flat().slice(0, SAMPLE_ROWS);
  if (written.length === 0) return;
  const unwrap = await findUnwrap(written, options);
  const sample = written.map(unwrap);
  const first = sample[0];
  let layout = new Layout(sample, options);
  const units = sample.length > 1 && givesUnits(first, layout);
  if (units) options.note?.(`Left out the units on line ${first.line}.`);
  const isData = (row: Row): boolean => !(units && row.line === first.line);
  const isTypical = (row: Row, i: number): boolean =>
    isData(row) && !(i === sample.length - 1 && i > 1 && isLabelledTotal(row)) && !isShapeless(row);
  const typical = sample.every(isShapeless) ? sample : sample.filter(isTypical);
  if (typical.length < sample.length) layout = new Layout(typical, options, units ? first.fields : {});
  layout.report();

  let sumOfX = 0;
  let nowhere = 0;
  let firstNowhere: Row | undefined;
  const recordsOf = (rows: Row[]): InputRecord[] => {
    const records: InputRecord[] = [];
    for (const row of rows) {
      const record = layout.record(row);
      if (record !== undefined) records.push(record);
      else if (nowhere++ === 0) firstNowhere = row;
      sumOfX += record?.box[0] ?? 0;
    }
    return records;
  };
  // A row that may hold totals waits until it is known not to be the last.
  let held: Row[] = [];
  for await (const batch of all) {
    const rows = [...held, ...batch.filter(isData).map(unwrap)];
    held = rows.length > 0 && isLabelledTotal(rows[rows.length - 1]) ? rows.splice(-1) : [];
    yield recordsOf(rows);
  }
  if (held.length > 0 && givesTotals(held[0], layout, sumOfX))
    options.note?.(`Left out the totals on line ${held[0].line}.`);
  else yield recordsOf(held);
  if (firstNowhere === undefined) return;
  const [noun, place] = firstNowhere.feature ? ['feature', 'geometry'] : ['record', 'coordinates'];
  const [many, where] = nowhere === 1 ? [noun, 'on'] : [`${noun}s`, 'the first on'];
  options.note?.(`Left out ${nowhere} ${many} with no ${place}, ${where} line ${firstNowhere.line}.`);
}

/**
 * Streams the records of a file, or of standard input for `-`, in batches. The content tells the format.
 * Throws an `InputError` at the first thing that is wrong or ambiguous.
 */
export async function* readRecords(file: string, options: ReadOptions = {}): AsyncGenerator<InputRecord[]> {
  try {
    // Points on standard input may be a feed that never ends, so their first rows are not waited for.
    const live = file === '-' && wantsPoints(options);
    yield* interpret(await readRows(file, options, live), options, live);
  } catch (error) {
    if (error instanceof FileError) throw error.in(file);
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
