export type { HistoryStats } from './inspect/statistics.js';
export type { PastIndex } from './past/boxes.js';
export type { PastMap } from './past/map.js';
export type { Version } from './past/times.js';
export { type RevertOptions, type RevertReport, revert } from './revert/revert.js';
export { VersionedIndex, type VersionedIndexOptions } from './versioned-index.js';
export { VersionedTable, type VersionedTableOptions } from './versioned-table.js';
