/** Text, a figure, or `null` for nothing measured. */
export type Cell = string | number | null;

/** Cells by column name. A missing column is an empty cell. */
export type Row = Record<string, Cell>;

/** A picture of some of a table's rows. */
export interface Chart {
  type: 'line' | 'bar';
  title: string;
  /** The column that places a point, or names a group of bars. */
  x: string;
  /** The columns to draw, one series each. */
  y: string[];
  /** Draws a series for each value of this column, for tables that hold one measurement a row. */
  series?: string;
  /** Draws only the rows that have these cells. */
  where?: Row;
  /** Default: the first `y` column. */
  yLabel?: string;
  logX?: boolean;
  logY?: boolean;
}

export interface Table {
  /** Unique in its section. With the section's id, it names the CSV file. */
  id: string;
  title: string;
  columns: string[];
  /** The columns that identify a row. With them, merging combines rows; without, the later table replaces the earlier. */
  key?: string[];
  rows: Row[];
  /** For each row, how far its figures strayed in repeated runs. A table that has these has no `key`. */
  margins?: Row[];
  charts?: Chart[];
}

/** How many times as good as a peer Quoin is, over several cases. */
export interface Ratio {
  /** The kind of work. Ratios of one group follow each other. */
  group: string;
  label: string;
  least: number;
  typical: number;
  most: number;
}

export interface Section {
  id: string;
  title: string;
  /** Drawn as a chart at the top. */
  ratios?: Ratio[];
  /** Paragraphs of plain text above the tables. */
  notes: string[];
  /** More of them, for when the targets are shown. */
  targetNotes?: string[];
  /** Short lines after the paragraphs. */
  list?: string[];
  tables: Table[];
  /** Its row in the report's summary. */
  summaryRow?: Row;
}

/** Where and how a run was made. */
export interface Run {
  command: string;
  date: string;
  hardware: string;
  system: string;
  versions: Record<string, string>;
}

/** The contents of results.json. */
export interface Report {
  title: string;
  runs: Run[];
  sections: Section[];
}

/** Large figures are rounded to whole numbers, and the rest to three digits. */
export function formatCell(cell: Cell | undefined): string {
  if (typeof cell !== 'number') return cell ?? '';
  const digits = Math.abs(cell) >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return cell.toLocaleString('en-US', digits);
}

/** A table's cells as text, row by row. A figure that varies between runs is followed by its margin. */
export const cellTexts = ({ columns, rows, margins }: Table): string[][] =>
  rows.map((row, i) =>
    columns.map((column) => {
      const margin = Number(margins?.[i][column] ?? 0);
      return formatCell(row[column]) + (margin > 0 ? ` ±${formatCell(Number(margin.toPrecision(2)))}` : '');
    }),
  );

export const holdsFigures = ({ rows }: Table, column: string): boolean =>
  rows.some((row) => typeof row[column] === 'number');

/** The first item for each key, in order, combined with the later ones that share it. */
export function combineBy<T>(items: T[], keyOf: (item: T) => unknown, combine: (earlier: T, later: T) => T): T[] {
  const byKey = new Map<string, T>();
  for (const item of items) {
    const key = JSON.stringify(keyOf(item));
    const earlier = byKey.get(key);
    byKey.set(key, earlier === undefined ? item : combine(earlier, item));
  }
  return [...byKey.values()];
}

export const distinct = <T>(items: T[]): T[] => [...new Set(items)];
