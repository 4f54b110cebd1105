export { Dime, type DimeOptions, type DimeView } from './dime.js';
export type * from './tracker/types.js';
export { Tracker } from './tracker.js';
