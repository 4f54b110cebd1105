import { quoin } from '../contenders/quoin.js';
import { sqliteInMemory } from '../contenders/sqlite.js';
import { ZR_TREE } from '../contenders/zr-tree.js';
import type { Suite } from '../harness/suite.js';
import { uniformPoints } from '../work/data.js';
import { suite as compare, comparisonOf } from './compare.js';

/** ZRTree runs again so that SQLite's answers are checked. */
const contenders = [quoin(ZR_TREE, 'loaded'), sqliteInMemory];

export const suite: Suite = { ...compare, plan: ({ size }) => comparisonOf([uniformPoints(10 * size)], contenders) };
