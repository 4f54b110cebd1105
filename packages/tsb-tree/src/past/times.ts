import { QuoinError } from '@quoin/core';
import { Access, type AnyId, type Value } from '@quoin/core/composite';
import { invalid, show } from '@quoin/core/kit';
import { stabilise } from '../commit/clock.js';
import type { Versioned } from '../commit/versioned.js';
import { changesOf } from '../query/changes.js';

/** What an id held from a commit time on. After a delete there is no value. */
export interface Version<V> {
  time: number;
  value?: V;
}

export function readTime(time: unknown): number {
  const number = time instanceof Date ? time.getTime() : time;
  if (typeof number === 'number' && !Number.isNaN(number)) return number;
  throw invalid(
    `The time is ${time instanceof Date ? 'an invalid Date' : show(time)}, but must be a number or a Date.`,
  );
}

export function trimmed({ entry }: Versioned, time: number, earliest: number): QuoinError {
  const message = `The history of ${show(entry.name)} is kept from time ${earliest}, which does not reach back to ${time}.`;
  return new QuoinError('QUOIN_HISTORY_TRIMMED', message);
}

/** Runs `work` as a reading action that takes no lock, if the time is still retained. */
export function readPast<T>(present: Versioned, time: number, work: () => T): T {
  return present.run(Access.Read, () => {
    const { earliest } = present.history.contents;
    if (time < earliest) throw trimmed(present, time, earliest);
    return work();
  });
}

/** The time of the store's last commit, or the present if retention has passed that. */
export function latestTime(present: Versioned): number {
  const time = present.run(Access.Read, () => {
    const { lastCommit } = present.clock.contents;
    return lastCommit < present.history.contents.earliest ? Date.now() : lastCommit;
  });
  stabilise(present.clock, time);
  return time;
}

export function versionsOf<V>(present: Versioned, id: AnyId, toPublic: (value: Value) => V): Version<V>[] {
  const { history } = present;
  const versions = present.run(Access.Read, () => {
    const { byId, byBox, earliest } = history.contents;
    const key = history.keyOf(id);
    return (key < 0 ? [] : changesOf(byId, byBox, key, earliest)).map((change): Version<V> => {
      const value = history.contents.valueAfter(change, earliest);
      return value === undefined ? { time: change.time } : { time: change.time, value: toPublic(value) };
    });
  });
  stabilise(present.clock, versions.at(-1)?.time ?? 0);
  return versions;
}
