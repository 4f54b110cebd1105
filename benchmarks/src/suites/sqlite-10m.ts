import { sqliteInMemory } from '../contenders/sqlite.js';
import type { Suite } from '../harness/suite.js';
import { uniformPoints } from '../inputs/data.js';
import { suite as compare, comparisonOf, zrTree } from './compare.js';

/** ZRTree runs again so that SQLite's answers are checked. */
const contenders = [zrTree, sqliteInMemory];

export const suite: Suite = { ...compare, plan: ({ size }) => comparisonOf([uniformPoints(10 * size)], contenders) };
