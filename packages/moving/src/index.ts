export { Dime, type DimeOptions, type DimeView } from './dime.js';
export type { TrackHistory } from './history/types.js';
export type { FenceOptions, FenceShape } from './shapes/types.js';
export type {
  IgnoredFix,
  ReadonlySpatialIndex,
  Submission,
  TrackerEvent,
  TrackerOptions,
  TrackerView,
} from './tracker/types.js';
export { Tracker } from './tracker.js';
