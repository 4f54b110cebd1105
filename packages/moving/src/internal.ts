// What other Quoin packages build on. Nothing here is covered by the compatibility promise.
export { Replay, type SentFix, type Share, type Ticks } from './replay.js';
