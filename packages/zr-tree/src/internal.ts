// What other Quoin packages build on. Nothing here is covered by the compatibility promise.
export { type ZRSettings, ZRStructure, zrKind } from './structure.js';
