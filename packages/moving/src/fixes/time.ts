import { Access, type AnyId, type Collection, Mode } from '@quoin/core/composite';
import { invalid, show } from '@quoin/core/kit';
import { Fix } from './fix.js';
import type { FixIndex } from './fix-index.js';

export type Fixes = Collection<FixIndex>;

/** Stands for a time that the caller has left out. */
export const NOW = Number.NaN;

/** No object has this id, so its lock is free to stand for the clock. */
const CLOCK = -1;

/** Validates a time in milliseconds. `id` is for the message. */
export function readTime(time: unknown, id?: AnyId): number {
  if (time === undefined) return NOW;
  if (typeof time === 'number' && Number.isFinite(time)) return time;
  const subject = id === undefined ? 'The time' : `The time for id ${show(id)}`;
  throw invalid(`${subject} is ${show(time)}, but must be a finite number of milliseconds.`);
}

/** A step: locks an object for writing, and returns the time of its last fix, or minus infinity. */
export function lastTime(fixes: Fixes, id: AnyId): number {
  fixes.lockId(id, Mode.X);
  const key = fixes.keyOf(id);
  return key < 0 ? -Infinity : fixes.contents.claim(key);
}

/** An action: the time of an object's last fix. */
export function timeOf(fixes: Fixes, id: AnyId): number | undefined {
  const time = fixes.run(Access.Read, () => {
    fixes.lockId(id, Mode.S);
    const key = fixes.keyOf(id);
    return key < 0 ? -Infinity : fixes.contents.timeOf(key);
  });
  return time === -Infinity ? undefined : time;
}

/**
 * Whether a fix is at least as new as the `last`. One that came without a time is given the present, or the last fix's
 * time if that is later, so that setting the system clock back loses no update.
 */
export function supersedes(fix: Float64Array, last: number): boolean {
  if (Number.isNaN(fix[Fix.Time])) fix[Fix.Time] = Math.max(Date.now(), last);
  return fix[Fix.Time] >= last;
}

/** A step: with a `ttl`, any write can expire any object, so writers take turns. */
export function lockClock(fixes: Fixes): void {
  if (fixes.contents.ttl !== Infinity) fixes.lockId(CLOCK, Mode.X);
}

/** A step of a compound action: the ids of the objects whose last fix is before `cutoff`. */
export function dueIds(fixes: Fixes, cutoff: number): AnyId[] {
  const { contents, engine } = fixes;
  if (!contents.watchesTimes) {
    engine.changing = true;
    contents.watchTimes();
    fixes.changed();
  }
  return contents.mayBeDue(cutoff) ? contents.findDue(cutoff).map((key) => fixes.idOf(key)) : [];
}
