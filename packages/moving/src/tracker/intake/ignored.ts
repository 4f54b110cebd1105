import { type Collection, Mode } from '@quoin/core/composite';
import { invalid, show } from '@quoin/core/kit';
import { emitWarning } from '@quoin/geometry/internal';
import type { Lists } from '../lists.js';
import type { Ignored } from '../outcome.js';
import type { IgnoredReason } from '../types.js';

export type Listener = (fix: Ignored) => unknown;

/** The counts are stored in this order, under one key. */
const REASONS: readonly IgnoredReason[] = ['older', 'expired', 'ahead', 'speed', 'accuracy', 'zero'];
const COUNTS = 0;

const storedIn = (tallies: Collection<Lists>): Float64Array =>
  (tallies.get(COUNTS) as Float64Array | undefined)?.slice() ?? new Float64Array(REASONS.length);

/** A step: adds fixes to the counts. */
export function countIgnored(tallies: Collection<Lists>, ignored: readonly Ignored[]): void {
  tallies.lockId(COUNTS, Mode.X);
  const counts = storedIn(tallies);
  for (const { reason } of ignored) counts[REASONS.indexOf(reason)]++;
  tallies.put(COUNTS, counts);
}

/** A step: the counts by reason. */
export function ignoredCounts(tallies: Collection<Lists>): Record<IgnoredReason, number> {
  const counts = storedIn(tallies);
  return Object.fromEntries(REASONS.map((reason, i) => [reason, counts[i]])) as Record<IgnoredReason, number>;
}

export function readListener(value: unknown): Listener | undefined {
  if (value === undefined || value === null) return undefined;
  if (typeof value === 'function') return value as Listener;
  throw invalid(`Option onIgnored is ${show(value)}, but must be a function.`);
}

/** The write has happened, so a listener's error must not pass for a refusal, nor keep the events from the caller. */
export function tellIgnored(listener: Listener | undefined, ignored: readonly Ignored[] | undefined): void {
  if (listener === undefined || ignored === undefined) return;
  for (const fix of ignored) {
    try {
      listener(fix);
    } catch (error) {
      emitWarning(`A tracker's onIgnored threw: ${error instanceof Error ? error.stack : error}`, 'QUOIN_LISTENER');
    }
  }
}
