// For code that runs actions of its own: a collection that is made of others, such as the tracker, or an index's
// further public members. Nothing here is covered by the compatibility promise.

// Collections and actions.

export { Collection, type KindExtensions } from './engine/collection.js';
export { Access, type Conclusion, Engine } from './engine/engine.js';
export type { Contents, Kind } from './engine/kind.js';
export {
  catalogueOf,
  collectionOrSettings,
  openCollection,
  privateCollection,
  restoreCollection,
} from './engine/opening.js';
export type { Entry, Settings } from './format/entry.js';
export { readImage, writeImage } from './format/image.js';
export { Directory } from './ids/directory.js';
export { Mode } from './locks/modes.js';
export { Operations } from './log/operations.js';
export { checksum } from './pages/checksum.js';
export { Heap } from './pages/heap.js';
export { type Value, WordBuffer } from './pages/words.js';

// Steps on an index.

export { byDistanceThenId, nearestPassing } from './spatial/collectors/by-distance.js';
export { imageOf, imageOfAny, pagesOf } from './spatial/image.js';
export { inspect, pageStats } from './spatial/inspect.js';
export { type Batch, loadBatch, readBatch } from './spatial/load.js';
export {
  findInWindow,
  idsInWindow,
  idsOf,
  intersecting,
  lockWindow,
  related,
  type Searchable,
  writeGranules,
} from './spatial/queries.js';
export { filterOption, relationOption } from './spatial/query-options.js';

// Public classes: the members of `Map`, iteration, and views inside transactions.

export { offAbort, onAbort } from './abort.js';
export { Facade, type Summary, seeThroughProxies, sizeIfKnown, unproxied } from './facade.js';
export { type Cursor, DONE, iterate, Watch } from './maps/cursor.js';
export { PagedMap } from './maps/paged-map.js';
export { toJson } from './maps/table.js';
export { addCalls, iterateIn, type Promised, View } from './maps/view.js';
export { type Caller, callerOf } from './store/caller.js';

// Validation of arguments.

export { invalidState } from './errors.js';
export { MAX_COORDINATE, readCenter, readStored, readWindow, wrapLongitude, wrapSpan } from './geometry/coordinates.js';
export { type AnyId, asId, compareIds, MAX_ID_LENGTH, readId } from './ids/id.js';
export type { StringKeys } from './ids/strings.js';
export { amountOption, readOptions, signalOption } from './options.js';
