import { accessSync, constants, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'csv-stringify/sync';
import { UsageError } from '../command-line.js';
import { reportToHtml } from './html.js';
import type { Report, Table } from './report.js';

/** Spreadsheets run a text cell that starts like a formula. */
const asText = (text: string) => (/^[=+\-@\t\r]/.test(text) ? `'${text}` : text);

/** Margins get columns of their own at the end, so that every cell stays a number. */
function tableToCsv({ columns, rows, margins = [] }: Table): string {
  const varying = columns.filter((column) => margins.some((row) => column in row));
  const records = rows.map((row, i) => [
    ...columns.map((column) => row[column]),
    ...varying.map((column) => margins[i][column] ?? 0),
  ]);
  return stringify([[...columns, ...varying.map((column) => `${column} ±`)], ...records], { cast: { string: asText } });
}

/** Makes the report's folder. Called before a long run, it refuses a bad path at once. */
export function requireFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw new UsageError(`Cannot write the report to ${folder}: ${(error as Error).message}.`);
  }
}

/** Writes all of a report as results.json and a CSV file for each table, and what is `shown` of it as index.html. */
export function writeReport(folder: string, report: Report, shown = report): void {
  const files = new Map([
    ['results.json', `${JSON.stringify(report, null, 2)}\n`],
    ['index.html', reportToHtml(shown)],
  ]);
  for (const { id, tables } of report.sections) {
    for (const table of tables) files.set(`${`${id}-${table.id}`.replace(/[^\w-]+/g, '-')}.csv`, tableToCsv(table));
  }
  requireFolder(folder);
  for (const [name, text] of files) writeFileSync(join(folder, name), text);
}

export function readReport(path: string): Report {
  let report: Partial<Report> | null;
  try {
    report = JSON.parse(readFileSync(path, 'utf8'));
  } catch (error) {
    throw new UsageError(`Cannot read ${path}: ${(error as Error).message}.`);
  }
  if (Array.isArray(report?.runs) && Array.isArray(report.sections)) return report as Report;
  throw new UsageError(`${path} has no runs and sections; expected a results.json written with --out.`);
}
