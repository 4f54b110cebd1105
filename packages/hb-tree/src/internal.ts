// For the other Quoin packages, tests and experiments. Nothing here is covered by the compatibility promise.
export { type HBSettings, HBStructure, hbKind } from './structure.js';
