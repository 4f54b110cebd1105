// For the other Quoin packages, tests and experiments. Nothing here is covered by the compatibility promise.
export { holdBackPostings } from './post.js';
export { type HBSettings, HBStructure, hbKind } from './structure.js';
