import { expect, onTestFinished } from 'vitest';

/** Replaces the system clock for one test. */
export function fakeClock(start = 1.8e12) {
  const clock = { now: start };
  const { now } = Date;
  Date.now = () => clock.now;
  onTestFinished(() => {
    Date.now = now;
  });
  return clock;
}

export const code = (name) => expect.objectContaining({ code: `QUOIN_${name}` });

/** The oracle: a plain list of versions. */
export class Ledger {
  versions = [];
  present = new Map();

  /** `writes` maps each id to its last value, or to undefined. A delete of what is not there is no version. */
  commit(time, writes) {
    for (const [id, value] of writes) {
      if (value === undefined && !this.present.delete(id)) continue;
      if (value !== undefined) this.present.set(id, value);
      this.versions.push({ time, id, value });
    }
  }

  at(time) {
    const held = new Map();
    for (const version of this.versions) {
      if (version.time > time) break;
      if (version.value === undefined) held.delete(version.id);
      else held.set(version.id, version.value);
    }
    return held;
  }

  /** Those after the horizon, led by the one that was alive at it. */
  of(id, horizon = -Infinity) {
    const all = this.versions.filter((version) => version.id === id);
    return all
      .filter(({ time, value }, i) => time > horizon || (value !== undefined && !(all[i + 1]?.time <= horizon)))
      .map(({ time, value }) => (value === undefined ? { time } : { time, value }));
  }
}
