// What the structure of an index is written with: see "Adding an index" in the manual.
// Nothing here is covered by the compatibility promise.

// The contract, and the class that gives a structure the public interface.

export { defineKind, type StructureContext } from './engine/kind.js';
export type { Geometry } from './geometry/coordinates.js';
export type { Granules } from './locks/modes.js';
export { PagedIndex, restoreIndex } from './spatial/paged-index.js';
export { type IndexKind, type Shape, type Structure, spaceOption } from './spatial/structure.js';

// Pages.

export { rowsOf } from './engine/packing.js';
export { Records } from './engine/records.js';
export { NO_PLACES, type Places } from './ids/directory.js';
export { Meta, Segment } from './pages/segment.js';
export { type PageVisitor, WordVector } from './pages/vector.js';

// Queries.

export { Hits, type NarrowKeys } from './spatial/collectors/hits.js';
export { Neighbours } from './spatial/collectors/neighbours.js';
export { PageQueue } from './spatial/collectors/page-queue.js';
export { PageSet } from './spatial/collectors/page-set.js';
export { OuterBox } from './spatial/outer-box.js';

// Geometry.

export { isPlain, planarPieces } from './geometry/antimeridian.js';
export { isInOrder, SAME_UNIT_ASPECT } from './geometry/axes.js';
export * from './geometry/boxes.js';
export * from './geometry/doubles.js';
export { EARTH_RADIUS, Probe, pointRank } from './geometry/probe.js';

// Speed.

export { keepShape } from './kept-shapes.js';

// Options and errors.

export { corruptPage, invalid, show } from './errors.js';
export { choiceOption, integerOption } from './options.js';
