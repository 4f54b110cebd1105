// What other Quoin packages and the experiments build on. Nothing here is covered by the compatibility promise.
export { descentsOf, type KeyedEntry, keyAt, scanRange } from './experiments.js';
export { sfcKind } from './kind.js';
export type { SFCSettings } from './settings.js';
export type { SFCStructure } from './structure.js';
