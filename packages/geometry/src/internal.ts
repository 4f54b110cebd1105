// What other Quoin packages build on. Nothing here is covered by the compatibility promise.
export { Cover } from './cover.js';
export { type Edges, edgesOption, turnsOfEdge } from './edges.js';
export type { Geometry, Position } from './geojson.js';
export { Dimension, type Part, type Path } from './parts.js';
export { PointDistance } from './point-distance.js';
export { Type, unpackGeometry, unpackParts } from './read/packed.js';
export { Packer, type Reading } from './read/packer.js';
export { Tape } from './read/tape.js';
export { readParts, readShape } from './read-shape.js';
export { boxAroundSegment, segmentMeetsBox, segmentsMeet, side } from './segments.js';
export { boxAroundParts, Shape } from './shape/shape.js';
export { emitWarning, redirectWarnings, warnOnce } from './warnings.js';
export { zOrder } from './z-order.js';
