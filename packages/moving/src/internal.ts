// What other Quoin packages build on. Nothing here is covered by the compatibility promise.
import type { Tracker } from './tracker.js';

/** Replaces the system clock that this thread's writes to a tracker read, so that a replay of them gives the same result. */
export function useClock(tracker: Tracker<number> | Tracker<string>, clock: () => number): void {
  // biome-ignore lint/complexity/useLiteralKeys: the brackets reach a private member
  tracker['writer'].outcome.systemClock = clock;
}
