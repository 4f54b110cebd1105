// What other Quoin packages build on. Nothing here is covered by the compatibility promise.
export { sfcKind } from './kind.js';
export type { SFCSettings } from './settings.js';
export type { SFCStructure } from './structure.js';
