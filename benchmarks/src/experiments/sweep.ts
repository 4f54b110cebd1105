import type { Chart, Row, Table } from '../report/report.js';
import { type Setting, tableOf } from './experiment.js';

/** Dai states a page size only in chapter 5. */
export const MOVING_PAGE_SIZE = 1024;

export const NO_FIGURES =
  'The figures of this chapter are missing from our text, so the parameters are ours, and the claim is only the ' +
  'chapter’s thesis.';

export interface Parameter {
  label: string;
  usual: number;
  values: number[];
}

export const CLIENTS: Parameter = { label: 'concurrency', usual: 50, values: [1, 10, 50, 100] };
export const MOBILITY: Parameter = { label: 'moves, % of operations', usual: 50, values: [10, 50, 90] };
export const WINDOW: Parameter = { label: 'query size, % of space', usual: 0.5, values: [0.1, 0.5, 2] };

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
    for (const value of values) {
      const figures = (value === usual[name] && atUsual) || (await measure({ ...usual, [name]: value }));
      if (value === usual[name]) atUsual = figures;
      rows.push({ varied: label, value, ...figures });
    }
  }
  return rows;
}

/** The rows that a verdict on locking counts: the usual point only once, and none with a lone client. */
export function concurrentPoints(rows: Row[]): Row[] {
  const concurrent = rows.filter(({ varied, value }) => varied !== CLIENTS.label || value !== 1);
  return [...new Map(concurrent.map((row) => [JSON.stringify({ ...row, varied: 0, value: 0 }), row])).values()];
}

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
