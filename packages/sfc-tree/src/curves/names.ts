import { ColumnCurve } from './column-curve.js';
import type { Numbering } from './numbering.js';
import { QuadrantCurve } from './quadrant-curve.js';
import { type QuadrantTables, quadrantTables } from './quadrant-tables.js';

/** The space-filling curves. */
export type CurveName = 'hilbert' | 'z' | 'gray' | 'scan' | 'sweep';

export const CURVE_NAMES: readonly CurveName[] = ['hilbert', 'z', 'gray', 'scan', 'sweep'];

export const runsByColumn = (name: CurveName): name is 'scan' | 'sweep' => name === 'scan' || name === 'sweep';

const tables: Partial<Record<CurveName, QuadrantTables>> = {};

export function numberingOf(name: CurveName, order: number): Numbering {
  if (runsByColumn(name)) return new ColumnCurve(name === 'scan', order);
  tables[name] ??= quadrantTables(name);
  return new QuadrantCurve(tables[name], order);
}
