export { type ErrorCode, QuoinError } from './errors.js';
export type { Relation } from './geometry/antimeridian.js';
export type { MapView } from './maps/paged-map.js';
export { Table } from './maps/table.js';
export type { CollectionOptions, IdOf } from './maps/types.js';
export type {
  Box,
  IdArray,
  IndexOptions,
  IndexStats,
  IndexView,
  NearestOptions,
  Neighbour,
  Point,
  Region,
  SearchOptions,
  Space,
  SpatialIndex,
} from './spatial/types.js';
export type { Transaction } from './store/caller.js';
export type { Listed, Store, StoreHandle, StoreOptions, StoreStats, TransactionOptions } from './store/types.js';
