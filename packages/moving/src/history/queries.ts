import { type AnyId, type Collection, Mode, wrapLongitude } from '@quoin/core/composite';
import { Fix } from '../fixes/fix.js';
import { Entries, isRemoval } from './pages/entries.js';
import { oldestAlive } from './pages/lifetimes.js';
import type { Tracks } from './pages/tracks.js';
import type { TrackPoint } from './types.js';

// Every function here is a step for use inside an action. It takes valid arguments, and locks what it reads.

type Past = Collection<Tracks>;

const chunk = /* @__PURE__ */ new Entries();

export function trackOf(past: Past, id: AnyId, from: number, to: number): TrackPoint[] {
  past.lockId(id, Mode.S);
  const track: TrackPoint[] = [];
  past.contents.scan(past.keyOf(id), from, to, (entries) => {
    const { items } = entries;
    for (let at = entries.since(from), end = entries.after(to); at < end; at += Fix.Width) {
      if (isRemoval(items, at)) continue;
      track.push({ time: items[at + Fix.Time], point: [items[at + Fix.X], items[at + Fix.Y]] });
    }
  });
  return track;
}

/** With `between`, the position is on the way to the next fix, unless the object was gone before that. */
export function positionOf(past: Past, id: AnyId, time: number, between?: Interpolation): [number, number] | undefined {
  past.lockId(id, Mode.S);
  const tracks = past.contents;
  const key = past.keyOf(id);
  if (time >= tracks.chunkAt(key, time, chunk)) return undefined;
  let next = chunk.after(time);
  const [x, y, since] = chunk.items.subarray(next - Fix.Width, next);
  if (isRemoval(chunk.items, next - Fix.Width) || since < oldestAlive(tracks.lifetimes, time)) return undefined;
  if (between === undefined || since === time) return [x, y];
  if (next === chunk.length) {
    tracks.chunkAfter(key, time, chunk);
    next = 0;
  }
  if (chunk.length === 0 || isRemoval(chunk.items, next)) return [x, y];
  const [nextX, nextY, until] = chunk.items.subarray(next, next + Fix.Width);
  if (since < oldestAlive(tracks.lifetimes, until)) return [x, y];
  // The difference of two finite times can overflow, but not that of their halves.
  const scale = until - since === Infinity ? 0.5 : 1;
  const share = (scale * time - scale * since) / (scale * until - scale * since);
  return [between(x, nextX, share), onLine(y, nextY, share)];
}

/** The x that lies a share of the way from one to another. */
export type Interpolation = (from: number, to: number, share: number) => number;

export const onLine: Interpolation = (from, to, share) => from + share * (to - from);

export const theShortWayRound: Interpolation = (from, to, share) =>
  wrapLongitude(from + share * wrapLongitude(to - from));

/** The objects with a fix in any of some planar boxes from one time to another. With `lastOnly`, those there at `to`. */
export function idsIn(past: Past, boxes: Float64Array[], from: number, to: number, lastOnly: boolean): AnyId[] {
  past.lock(Mode.S);
  const oldest = lastOnly ? oldestAlive(past.contents.lifetimes, to) : from;
  const found = new Set<number>();
  for (const box of boxes) {
    past.contents.search({ box: Float64Array.of(from, box[0], box[1], to, box[2], box[3]), oldest, lastOnly }, found);
  }
  const keys = new Float64Array(found.size);
  let count = 0;
  for (const key of found) keys[count++] = key;
  if (past.strings === undefined) keys.sort();
  const ids: AnyId[] = [];
  for (let i = 0; i < count; i++) ids.push(past.idOf(keys[i]));
  return past.strings === undefined ? ids : ids.sort();
}
