// What other Quoin packages build on. Nothing here is covered by the compatibility promise.
export { type ZRSettings, type ZRStructure, zrKind } from './structure.js';
