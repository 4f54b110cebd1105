// For tests and experiments. Nothing here is covered by the compatibility promise.
export { statisticsOf } from './inspect/statistics.js';
export { DELETED, type History, historyKind } from './structure.js';
