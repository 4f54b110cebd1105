import type { Chart, Row, Table } from '../report/report.js';
import { ratios, type Setting, tableOf } from './experiment.js';
import { type Claim, cases, onOurReading } from './verdicts.js';

/** Dai states a page size only in chapter 5. */
export const MOVING_PAGE_SIZE = 1024;

export const NO_FIGURES =
  'Our copy of the dissertation lacks this chapter’s experiments. So the claims are our reading of its thesis, and ' +
  'we chose the rivals and the parameters.';

/** A run smaller than this only checks answers, so it tries one value of each parameter. */
const TINY_SCALE = 0.05;

export interface Parameter {
  label: string;
  usual: number;
  values: number[];
}

export const CLIENTS: Parameter = { label: 'clients', usual: 50, values: [1, 10, 50, 100] };
export const THREADS: Parameter = { label: 'threads', usual: 8, values: [1, 2, 8, 32] };
export const OBJECT_SHARE: Parameter = { label: 'moves of objects, % of moves', usual: 80, values: [20, 50, 80, 100] };
export const MOBILITY: Parameter = { label: 'moves, % of operations', usual: 50, values: [10, 50, 90] };
export const WINDOW: Parameter = { label: 'query size, % of space', usual: 0.5, values: [0.1, 0.5, 2] };

export const TOKEN_HELD = 'Quoin holds the token, % of time';

export interface Sweep<P extends string> {
  parameters: Record<P, Parameter>;
  /** The figures of one row. */
  measure(values: Record<P, number>): Promise<Row> | Row;
}

/** Varies one parameter at a time, with the others at their usual values. */
export async function sweep<P extends string>(setting: Setting, { parameters, measure }: Sweep<P>): Promise<Row[]> {
  const entries = Object.entries(parameters) as [P, Parameter][];
  const usual = Object.fromEntries(entries.map(([name, parameter]) => [name, parameter.usual])) as Record<P, number>;
  const rows: Row[] = [];
  let atUsual: Row | undefined;
  for (const [name, { label, values }] of entries) {
    setting.progress(label);
    for (const value of setting.scale < TINY_SCALE ? values.slice(0, 1) : values) {
      const figures = (value === usual[name] && atUsual) || (await measure({ ...usual, [name]: value }));
      if (value === usual[name]) atUsual = figures;
      rows.push({ varied: label, value, ...figures });
    }
  }
  return rows;
}

/** The rows that a verdict on locking counts: the usual point only once, and none where nothing runs side by side. */
function concurrentPoints(rows: Row[]): Row[] {
  const concurrent = rows.filter(
    ({ varied, value }) => value !== 1 || (varied !== CLIENTS.label && varied !== THREADS.label),
  );
  return [...new Map(concurrent.map((row) => [JSON.stringify({ ...row, varied: 0, value: 0 }), row])).values()];
}

/** Judges a chapter's thesis that one column of a sweep's throughputs is above another. */
export const outruns = (claim: string, rows: Row[], ours: string, rival: string): Claim =>
  onOurReading(cases(claim, `${ours} / ${rival}`, ratios(concurrentPoints(rows), ours, rival), (gain) => gain > 1));

export const usualValues = (parameters: Record<string, Parameter>): string =>
  `Unless varied: ${Object.values(parameters)
    .map(({ label, usual }) => `${label} ${usual}`)
    .join('; ')}.`;

/** A table of a sweep, with a chart of the columns `y` for each parameter. */
export function sweepTable(id: string, title: string, rows: Row[], y: string[], yLabel: string): Table {
  const charts = [...new Set(rows.map(({ varied }) => varied))].map((varied): Chart => {
    return { type: 'line', title: `By ${varied}`, x: 'value', y, where: { varied }, yLabel };
  });
  return tableOf(id, title, rows, charts);
}
