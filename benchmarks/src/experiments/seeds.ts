// Combines the runs of one experiment with several seeds.

import { distinct, type Row, type Table } from '../report/report.js';
import type { Findings } from './experiment.js';
import { mean } from './verdicts.js';

/** The items at each position of some lists, which must be equally long. */
function byPosition<T>(lists: T[][], what: string): T[][] {
  const lengths = distinct(lists.map(({ length }) => length));
  if (lengths.length > 1)
    throw new Error(`The seeds gave ${lengths.join(' and ')} ${what}; expected as many from each.`);
  return lists[0].map((_, i) => lists.map((list) => list[i]));
}

/** The mean of each figure, and how far from it the farthest seed is. */
function poolRows(rows: Row[], columns: string[]): { means: Row; margins: Row } {
  const means: Row = {};
  const margins: Row = {};
  for (const column of columns.filter((name) => name in rows[0])) {
    const cells = distinct(rows.map((row) => row[column]));
    const figures = rows.map((row) => row[column]).filter((cell) => typeof cell === 'number');
    if (cells.length === 1) {
      means[column] = cells[0];
    } else if (figures.length === 0) {
      means[column] = cells.join(' or ');
    } else {
      const middle = mean(figures);
      means[column] = middle;
      margins[column] = Math.max(...figures.map((figure) => Math.abs(figure - middle)));
    }
  }
  return { means, margins };
}

function poolTables(tables: Table[]): Table {
  const [first] = tables;
  const lists = tables.map(({ rows }) => rows);
  const pooled = byPosition(lists, `rows in "${first.title}"`).map((rows) => poolRows(rows, first.columns));
  return { ...first, rows: pooled.map(({ means }) => means), margins: pooled.map(({ margins }) => margins) };
}

/** Claims are judged on the cases of all seeds together. The notes are those of the first. */
export function poolSeeds(runs: Findings[]): Findings {
  if (runs.length === 1) return runs[0];
  const [claims, tables] = [runs.map((run) => run.claims), runs.map((run) => run.tables)];
  return {
    notes: runs[0].notes,
    claims: byPosition(claims, 'claims').map((same) => ({ ...same[0], values: same.flatMap(({ values }) => values) })),
    tables: byPosition(tables, 'tables').map(poolTables),
  };
}
