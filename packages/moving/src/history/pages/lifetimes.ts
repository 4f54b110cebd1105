// A tracker's `ttl` can change, which must not change the past. So history keeps *lifetimes*: pairs of a time, in order,
// and the `ttl` from then on. Before the first there is none.

const PAIR = 2;

/** The time of the oldest fix whose object, if silent since, has not expired by `time`. */
export function oldestAlive(lifetimes: ArrayLike<number>, time: number): number {
  let oldest = -Infinity;
  for (let at = 0; at < lifetimes.length && lifetimes[at] <= time; at += PAIR) {
    const until = at + PAIR < lifetimes.length ? Math.min(time, lifetimes[at + PAIR]) : time;
    oldest = Math.max(oldest, until - lifetimes[at + 1]);
  }
  return oldest;
}

/** A time by which an object that is silent after a fix at `time` has surely expired. */
export function expiredBy(lifetimes: ArrayLike<number>, time: number): number {
  for (let at = 0; at < lifetimes.length; at += PAIR) {
    const ttl = lifetimes[at + 1];
    // The excess covers the rounding of the difference that `oldestAlive` takes.
    const end = Math.max(lifetimes[at], time + ttl + (Math.abs(time) + ttl + 1) * 2 ** -50);
    if (at + PAIR === lifetimes.length || end <= lifetimes[at + PAIR]) return end;
  }
  return Infinity;
}

/** The lifetimes with `ttl` from `time` on. A shorter one from that very time stays, as objects have expired by it. */
export function withTtl(lifetimes: ArrayLike<number>, time: number, ttl: number): number[] {
  const stays = (at: number): boolean => lifetimes[at] < time || (lifetimes[at] === time && lifetimes[at + 1] < ttl);
  const kept = Array.from(lifetimes).filter((_, at) => stays(at - (at % PAIR)));
  return (kept.at(-1) ?? Infinity) === ttl ? kept : [...kept, time, ttl];
}
