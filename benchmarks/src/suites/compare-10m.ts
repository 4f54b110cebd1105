import { sqliteInMemory } from '../contenders/sqlite.js';
import type { Suite } from '../harness/suite.js';
import { uniformPoints } from '../inputs/data.js';
import { suite as compare, comparisonOf, FOR_POINTS } from './compare.js';

const contenders = FOR_POINTS.filter((contender) => contender !== sqliteInMemory);

export const suite: Suite = { ...compare, plan: ({ size }) => comparisonOf([uniformPoints(10 * size)], contenders) };
