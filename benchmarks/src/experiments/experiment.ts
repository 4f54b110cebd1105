import type { RoadNetwork } from '@quoin/datasets';
import { type Chart, distinct, type Row, type Table } from '../report/report.js';
import type { Claim } from './verdicts.js';

export interface Setting {
  /** The share of the full sizes to run, above 0 and up to 1. */
  scale: number;
  /** 1, 2, 3 and so on: an experiment runs once for each. Seed all data and work from it, through `seedOf`. */
  seed: number;
  /** The user's own network, in place of the generated one. */
  roads: RoadNetwork | undefined;
  /** Announces the step that is starting. */
  progress(step: string): void;
}

export interface Findings {
  /** The data, the parameters and the way of measuring. */
  notes: string[];
  claims: Claim[];
  tables: Table[];
}

export interface Experiment {
  title: string;
  /** Where the claims come from. */
  source: string;
  /** Every seed must give the same claims, tables and rows, in the same order. Only the figures may differ. */
  run(setting: Setting): Findings | Promise<Findings>;
}

/** A full-size count at the setting's scale. */
export const scaled = ({ scale }: Setting, count: number, least = 1): number =>
  Math.min(count, Math.max(least, Math.round(count * scale)));

const STREAMS = 1000;

/** The seed for one of a run's random streams, which are numbered from 1 to 999. No two runs share a seed. */
export const seedOf = ({ seed }: Setting, stream = 1): number => STREAMS * (seed - 1) + stream;

/** A table with the columns that its rows have. */
export const tableOf = (id: string, title: string, rows: Row[], charts: Chart[] = []): Table => ({
  id,
  title,
  columns: distinct(rows.flatMap(Object.keys)),
  rows,
  charts,
});

/** The figures in a column. */
export const column = (rows: readonly Row[], name: string): number[] => rows.map((row) => row[name] as number);

/** One column over another, row by row. */
export const ratios = (rows: readonly Row[], above: string, below: string): number[] =>
  rows.map((row) => (row[above] as number) / (row[below] as number));

/** A row's cells, one for each named item. */
export const cellsOf = <T>(items: Record<string, T>, cell: (item: T, name: string) => number): Row =>
  Object.fromEntries(Object.entries(items).map(([name, item]) => [name, cell(item, name)]));

/** A count of page accesses means nothing if the answer was wrong, so that ends the run. */
export function requireSameIds(who: string, found: readonly number[], expected: readonly number[]): void {
  const wanted = new Set(expected);
  if (found.length === wanted.size && found.every((id) => wanted.delete(id))) return;
  throw new Error(`${who} gave a wrong answer: ${found.length} ids, which are not the ${expected.length} of a scan.`);
}
