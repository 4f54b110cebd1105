// What the index packages build on. Nothing here is covered by the compatibility promise.
export { Collection } from './engine/collection.js';
export { Access, Engine } from './engine/engine.js';
export { type Contents, defineKind, type Kind, type Site } from './engine/kind.js';
export { catalogueOf, openCollection, restoreCollection } from './engine/opening.js';
export { Records } from './engine/records.js';
export { corruptPage, invalid, invalidState, QuoinError, show } from './errors.js';
export type { Settings } from './format/entry.js';
export { isPlain, planarPieces } from './geometry/antimeridian.js';
export {
  type Geometry,
  MAX_COORDINATE,
  readCenter,
  readStored,
  readWindow,
  wrapLongitude,
  wrapSpan,
} from './geometry/coordinates.js';
export { EARTH_RADIUS, Probe, pointRank } from './geometry/probe.js';
export { NO_PLACES, type Places } from './ids/directory.js';
export { type AnyId, compareIds, MAX_ID_LENGTH, readId } from './ids/id.js';
export { type Granules, Mode } from './locks/modes.js';
export { type Cursor, DONE, iterate, Watch } from './maps/cursor.js';
export { addCalls, type Caller, callerOf, iterateIn, View } from './maps/view.js';
export { amountOption, choiceOption, integerOption, readOptions, signalOption } from './options.js';
export { checksum } from './pages/checksum.js';
export { Heap } from './pages/heap.js';
export { type PageCache, Pager, RESIDENT_ACCESSES } from './pages/pager.js';
export { RESTART } from './pages/restart.js';
export { Meta, Segment } from './pages/segment.js';
export { type PageVisitor, WordVector } from './pages/vector.js';
export { type Value, WordBuffer } from './pages/words.js';
export { Hits } from './spatial/hits.js';
export { type Batch, loadBatch, readBatch, rowsOf } from './spatial/load.js';
export { Neighbours } from './spatial/neighbours.js';
export { PageQueue } from './spatial/page-queue.js';
export { PagedIndex } from './spatial/paged-index.js';
export { findInWindow, idsInWindow, idsOf, lockWindow, writeGranules } from './spatial/queries.js';
export { type IndexKind, type Shape, type Structure, spaceOption } from './spatial/structure.js';
