import { QuoinError } from '@quoin/core';
import { Access, type AnyId, type Collection, Mode } from '@quoin/core/composite';
import { nextDown, nextUp } from '@quoin/core/kit';
import { Fix } from '../fixes/fix.js';
import type { Fixes } from '../fixes/time.js';
import { Entries, isRemoval } from './pages/entries.js';
import { withTtl } from './pages/lifetimes.js';
import { spliceOf, type Tracks } from './pages/tracks.js';

/** A new chunk frees up to this many old ones. So freeing outruns writing, and yet no write is long. */
const FREED_FOR_A_CHUNK = 4;
/** Writes leave the past for this share of `retain` more, by when most chunks can go whole. */
const GRACE = 1 / 16;

/** `tidy` frees this many chunks in one action, which keeps their undo. */
const FREED_IN_AN_ACTION = 256;

/** The tracker's rules, as far as they concern history. */
interface HistoryRules {
  readonly history: boolean;
  readonly retain: number;
  readonly ttl: number;
}

/** Whether a plain call has failed to get a lock. */
const isLockedOut = (error: unknown): boolean =>
  error instanceof QuoinError && (error.code === 'QUOIN_BUSY' || error.code === 'QUOIN_TIMEOUT');

/** Changes a tracker's history. Apart from `tidy`, the methods are steps for use in its compound actions. */
export class Recorder {
  readonly collection: Collection<Tracks>;
  /** A step, which locks them. */
  readonly committedRules: () => HistoryRules;
  private readonly tracks: Tracks;
  private readonly committedClock: () => number;
  private readonly ownClock: () => number;
  private readonly chunk = new Entries();

  /**
   * `committedClock` is a step that gives the greatest time seen, leaving out that of open transactions. `ownClock` gives
   * that of the transaction whose call is running, or minus infinity.
   */
  constructor(
    collection: Collection<Tracks>,
    committedClock: () => number,
    ownClock: () => number,
    committedRules: () => HistoryRules,
  ) {
    this.collection = collection;
    this.tracks = collection.contents;
    this.committedClock = committedClock;
    this.ownClock = ownClock;
    this.committedRules = committedRules;
  }

  /** The earliest time that can be asked about. */
  horizon(retain: number): number {
    return Math.max(this.committedClock() - retain, this.ownClock() - retain, this.tracks.freedUpTo);
  }

  /** Keeps a fix that has moved its object. `fix` is exactly one `Fix`. */
  moved(id: AnyId, fix: Float64Array, retain: number): void {
    this.collection.lockId(id, Mode.X);
    this.change(id, fix);
    if (this.tracks.grown) this.makeWay(fix, retain);
  }

  /** Keeps a fix that came too late to move its object. */
  late(id: AnyId, fix: Float64Array, retain: number): void {
    const { tracks, chunk } = this;
    const time = fix[Fix.Time];
    const key = this.claim(id);
    if (time < tracks.freedUpTo) {
      // With nothing before it, what had come after it may have been freed, and it would then pass for the last.
      tracks.chunkAt(key, time, chunk);
      if (chunk.length === 0) return;
    }
    this.change(id, spliceOf(time, time, tracks.isOpen(key), fix));
    this.makeWay(fix, retain);
  }

  /** Notes that an object is gone from `time` on, or from just after its last fix if that is as late. */
  removed(id: AnyId, time: number): void {
    const { chunk } = this;
    this.tracks.chunkAt(this.claim(id), Infinity, chunk);
    if (chunk.length === 0) return;
    const gone = Math.max(time, nextUp(chunk.lastTime));
    if (isRemoval(chunk.items, chunk.length - Fix.Width) || gone >= Number.MAX_VALUE) this.close(id);
    else this.change(id, spliceOf(gone, gone, false, [Number.NaN, Number.NaN, gone]));
  }

  /** Closes an object's last chunk. That is all that an expiry needs, as its time follows from the last fix. */
  close(id: AnyId): void {
    if (this.tracks.isOpen(this.claim(id))) this.change(id, spliceOf(Infinity, Infinity, false));
  }

  /** Erases an object's track. Returns whether it had one. */
  forget(id: AnyId): boolean {
    return this.collection.remove(id);
  }

  /** Follows a change of the rules at `time`. A new history starts with the present positions of the `objects`. */
  configure(before: HistoryRules, after: HistoryRules, time: number, objects: Fixes): void {
    const { collection, tracks } = this;
    if (before.history && after.history) {
      // A shorter `retain` lets later writes raise `freedUpTo`, so a rollback must put that back as well.
      if (after.ttl !== before.ttl || after.retain < before.retain)
        this.setState(tracks.freedUpTo, withTtl(tracks.lifetimes, time, after.ttl));
    } else if (after.history) {
      this.forgetAll();
      this.setState(-Infinity, withTtl([], -Infinity, after.ttl));
      for (const id of objects.ids()) this.moved(id, (objects.get(id) as Float64Array).slice(), Infinity);
    } else if (before.history && collection.engine.transaction !== undefined) {
      // Outside a transaction `tidy` does this, with no undo to keep.
      this.forgetAll();
    }
  }

  /** Actions of its own, after a write: frees all that the rules no longer keep. It gives way to transactions. */
  tidy(): void {
    const { collection } = this;
    const step = (): boolean => {
      const { history, retain } = this.committedRules();
      if (history) return this.free(this.committedClock() - retain, FREED_IN_AN_ACTION, 0);
      if (collection.directory.size > 0) collection.clear();
      return false;
    };
    try {
      while (collection.engine.transaction === undefined && collection.run(Access.Compound, step));
    } catch (error) {
      if (!isLockedOut(error)) throw error;
    }
  }

  /** Erases all that is dated after `time`. Call it before the objects that are ahead are removed. */
  rewind(time: number, ttl: number, objects: Fixes): void {
    const { collection, tracks, chunk } = this;
    this.setState(Math.min(tracks.freedUpTo, time), withTtl(tracks.lifetimes, time, ttl));
    for (const id of collection.ids()) {
      const key = collection.keyOf(id);
      tracks.chunkAt(key, Infinity, chunk);
      if (chunk.lastTime <= time) continue;
      tracks.chunkAt(key, time, chunk);
      if (chunk.length === 0) this.forget(id);
      else this.change(id, spliceOf(nextUp(time), Infinity, tracks.isOpen(key)));
      if (!objects.has(id)) this.removed(id, time);
    }
  }

  /** Frees up to `most` chunks that nothing from `horizon` on needs. Returns whether there may be more. */
  private free(horizon: number, most: number, grace: number): boolean {
    const { collection, tracks, chunk } = this;
    for (let freed = 0; freed < most; freed++) {
      const sketch = tracks.sketches.firstEndedBy(horizon - grace);
      if (sketch === undefined) return false;
      const key = sketch.object;
      const id = collection.idOf(key);
      if (!this.tryClaim(id)) return false;
      const end = tracks.chunkAt(key, sketch.start, chunk);
      const cut = end <= horizon ? end : sketch.end;
      const isAll = chunk.lastTime < cut && this.isLast(key, chunk.lastTime);
      // What is earlier goes too: it would otherwise reach across the gap.
      if (isAll) this.forget(id);
      else this.change(id, spliceOf(-Infinity, nextDown(cut), tracks.isOpen(key)));
      // This needs no undo: it stays within the horizon of the committed clock, and `configure` keeps that of `retain`.
      if (cut > tracks.freedUpTo) collection.patch(Float64Array.of(cut));
    }
    return true;
  }

  /** After a fix that can have taken pages: frees some of the past, and refuses the write if the store is still full. */
  private makeWay(fix: Float64Array, retain: number): void {
    // Going by the fix's own time, one that is dated far ahead does not make the others free all that there is.
    if (retain !== Infinity)
      this.free(Math.min(fix[Fix.Time], this.committedClock()) - retain, FREED_FOR_A_CHUNK, GRACE * retain);
    // A removal or an expiry is never refused, and the chunk that it closes can take over twice the room of its cell.
    this.collection.engine.allocator.checkRoom(this.tracks.openBytes);
  }

  private forgetAll(): void {
    for (const id of this.collection.ids()) this.forget(id);
  }

  private isLast(key: number, time: number): boolean {
    this.tracks.chunkAfter(key, time, this.chunk);
    return this.chunk.length === 0;
  }

  /** Locks a track for writing, and returns its key. */
  private claim(id: AnyId): number {
    this.collection.lockId(id, Mode.X);
    return this.collection.keyOf(id);
  }

  /** A write is not refused because this thread's own transaction holds a track that could be freed. */
  private tryClaim(id: AnyId): boolean {
    try {
      this.collection.lockId(id, Mode.X);
      return true;
    } catch (error) {
      if (isLockedOut(error)) return false;
      throw error;
    }
  }

  /** `Collection.put` would keep the whole track for undo, where this keeps what the value displaces. */
  private change(id: AnyId, value: Float64Array): void {
    const { collection } = this;
    const { engine, entry } = collection;
    collection.store(id, value);
    const { inverse } = this.tracks;
    if (inverse === undefined) engine.undo?.addRemove(entry.serial, id);
    else engine.undo?.addPut(entry.serial, id, inverse);
    engine.redo?.addPut(entry.serial, id, value);
  }

  private setState(freedUpTo: number, lifetimes: number[]): void {
    const { tracks } = this;
    this.collection.lock(Mode.X);
    const inverse = Float64Array.of(tracks.freedUpTo, 0, ...tracks.lifetimes);
    this.collection.patch(Float64Array.of(freedUpTo, 0, ...lifetimes), inverse);
  }
}
