import type { Contents, Directory, Heap, Value } from '@quoin/core/composite';
import {
  corruptPage,
  defineKind,
  nextDown,
  nextUp,
  type PageVisitor,
  type Segment,
  type StructureContext,
} from '@quoin/core/kit';
import { Fix } from '../../fixes/fix.js';
import { Chunks, chunkCapacity } from './chunks.js';
import { Entries, isRemoval } from './entries.js';
import { expiredBy, withTtl } from './lifetimes.js';
import { OpenChunks } from './open-chunks.js';
import { answers, type Question } from './question.js';
import { Sketches } from './sketches.js';

/** The words of the meta page, from `Meta.Structure` on. */
const enum Root {
  /** A number. */
  FreedUpTo = 48,
  /** A heap reference, or 0 until the `ttl` changes. */
  Lifetimes = FreedUpTo + 2,
  Chunks,
  Sketches,
  OpenChunks,
}

/**
 * The numbers of a *splice*, the value that changes a track: the entries that follow take the place of those from one
 * time to another, both included. It must leave at least one. The only other value is a lone fix that has moved its object.
 */
export const enum Splice {
  From,
  To,
  /** 1 if the track's last chunk is then open, or else 0. */
  Open,
  /** A number is left unused, so that no splice has the length of a fix. */
  Entries = 4,
}

/** The place of a track whose chunks are all closed. */
const CLOSED = -1;

export function spliceOf(from: number, to: number, open: boolean, entries: ArrayLike<number> = []): Float64Array {
  const splice = new Float64Array(Splice.Entries + entries.length);
  splice[Splice.From] = from;
  splice[Splice.To] = to;
  splice[Splice.Open] = +open;
  splice.set(entries, Splice.Entries);
  return splice;
}

/** The track of every object. Its values name entries by time, so undo and replay do not depend on how chunks are cut. */
export class Tracks implements Contents<Float64Array> {
  readonly sketches: Sketches;
  /** After a `put`: the splice that takes it back, or nothing if the track was new. */
  inverse: Float64Array | undefined = undefined;
  /** After a `put`: whether it was more than an append to a cell, and so can have taken pages. */
  grown = false;
  private readonly segment: Segment;
  private readonly directory: Directory;
  private readonly heap: Heap;
  private readonly firstLifetimes: Float64Array;
  private readonly chunks: Chunks;
  private readonly open: OpenChunks;
  /** The numbers in a full chunk. */
  private readonly capacity: number;
  /** The chunks that a splice has taken out. */
  private readonly taken = new Entries();
  private readonly chunk = new Entries();
  private readonly withdrawal = spliceOf(0, 0, true);
  private readonly addition = spliceOf(0, 0, true, [0, 0, 0]);

  constructor({ segment, places, heap }: StructureContext, ttl: number) {
    const entries = chunkCapacity(segment.pageSize);
    this.segment = segment;
    this.directory = places as Directory;
    this.heap = heap;
    this.firstLifetimes = Float64Array.from(withTtl([], -Infinity, ttl));
    this.capacity = entries * Fix.Width;
    this.chunks = new Chunks(segment, Root.Chunks);
    this.sketches = new Sketches(segment, Root.Sketches);
    this.open = new OpenChunks(segment, Root.OpenChunks, places, entries);
  }

  /** Retention has freed nothing that this time or a later one needs. */
  get freedUpTo(): number {
    return this.segment.f64[(this.segment.readMeta() + Root.FreedUpTo) >> 1];
  }

  /** The room that the cells of open chunks take. */
  get openBytes(): number {
    return this.open.pages * this.segment.pageSize;
  }

  /** Scratch space, which the next use of a heap overwrites. */
  get lifetimes(): Float64Array {
    const reference = this.segment.metaWord(Root.Lifetimes);
    return reference === 0 ? this.firstLifetimes : (this.heap.getValue(reference) as Float64Array);
  }

  create(): void {
    this.setFreedUpTo(-Infinity);
  }

  /** A lone time raises `freedUpTo`. A time, a zero and lifetimes replace both. */
  patch(value: Value): void {
    const { segment, heap } = this;
    const numbers = value as Float64Array;
    segment.restructure();
    this.setFreedUpTo(numbers.length === 1 ? Math.max(numbers[0], this.freedUpTo) : numbers[0]);
    if (numbers.length === 1) return;
    segment.setMetaWord(Root.Lifetimes, heap.putValue(segment.metaWord(Root.Lifetimes), numbers.subarray(2)));
  }

  has(key: number): boolean {
    return key >= 0 && this.directory.get(key) !== 0;
  }

  isOpen(key: number): boolean {
    return key >= 0 && this.directory.get(key) > 0;
  }

  /** The splice that makes the whole track. */
  get(key: number): Float64Array | undefined {
    if (!this.has(key)) return undefined;
    const all = new Entries();
    this.scan(key, -Infinity, Infinity, ({ items, length }) => all.append(items, 0, length));
    return spliceOf(-Infinity, Infinity, this.isOpen(key), all.items.subarray(0, all.length));
  }

  put(key: number, value: Float64Array): void {
    this.segment.restructure();
    const place = this.directory.get(key);
    this.grown = false;
    if (value.length !== Fix.Width) this.splice(key, place, value);
    else if (place > 0 && this.open.append(place, value)) this.inverse = this.withdrawalOf(value[Fix.Time]);
    else this.splice(key, place, this.additionOf(key, value));
  }

  remove(key: number): boolean {
    this.segment.restructure();
    const place = this.directory.get(key);
    if (place === 0) return false;
    while (this.chunks.higher(key, -Infinity)) this.take(key, this.taken.reset());
    if (place > 0) this.open.free(place);
    this.directory.delete(key);
    return true;
  }

  /** Replaces `into` by the track's last chunk that starts at or before `time`, or by nothing. Returns its end. */
  chunkAt(key: number, time: number, into: Entries): number {
    const place = key < 0 ? 0 : this.directory.get(key);
    into.reset();
    if (place > 0 && this.open.startOf(place) <= time) {
      this.open.read(place, into);
      return Infinity;
    }
    if (place === 0 || !this.chunks.floor(key, time)) return -Infinity;
    this.chunks.read(into);
    return this.chunks.end;
  }

  /** The same for its first chunk that starts after `time`. */
  chunkAfter(key: number, time: number, into: Entries): number {
    into.reset();
    if (key < 0) return -Infinity;
    if (this.chunks.higher(key, time)) {
      this.chunks.read(into);
      return this.chunks.end;
    }
    const place = this.directory.get(key);
    if (place > 0 && this.open.startOf(place) > time) this.open.read(place, into);
    return Infinity;
  }

  /** Visits, in order, the chunks that can have entries from one time to another. */
  scan(key: number, from: number, to: number, visit: (chunk: Entries, end: number) => void): void {
    const { chunk } = this;
    let end = this.chunkAt(key, from, chunk);
    if (chunk.length === 0) end = this.chunkAfter(key, from, chunk);
    while (chunk.length > 0) {
      visit(chunk, end);
      if (end > to) return;
      end = this.chunkAfter(key, chunk.lastTime, chunk);
    }
  }

  /** Adds the keys of the objects that answer. */
  search(question: Question, found: Set<number>): void {
    const doubts = this.sketches.search(question, found);
    this.open.search(question, found);
    for (let i = 0; i < doubts.length; i += 2) {
      if (found.has(doubts[i])) continue;
      this.chunkAt(doubts[i], doubts[i + 1], this.chunk);
      if (answers(this.chunk, question)) found.add(doubts[i]);
    }
  }

  check(visit: PageVisitor): number {
    const { metaPage } = this.segment;
    let chunks = this.chunks.check(visit) + this.open.check(visit);
    let sketches = this.sketches.check(visit);
    let count = 0;
    this.directory.forEach((key, place) => {
      let reached = -Infinity;
      const openFrom = place > 0 ? this.open.startOf(place) : Infinity;
      this.scan(key, -Infinity, Infinity, ({ items, length }, end) => {
        for (let at = Fix.Time; at < length; at += Fix.Width) {
          if (!(items[at] >= reached && items[at] < end)) throw corruptPage(metaPage, `has track ${key} out of order`);
          reached = nextUp(items[at]);
        }
        reached = end;
        chunks--;
        if (items[Fix.Time] < openFrom) sketches -= this.sketches.countOf(key, items, length, end);
      });
      if (reached === -Infinity) throw corruptPage(metaPage, `has no entry in track ${key}`);
      count++;
    });
    if (chunks !== 0) throw corruptPage(metaPage, 'has chunks that belong to no track');
    if (sketches !== 0) throw corruptPage(metaPage, 'has sketches that do not match its chunks');
    return count;
  }

  private setFreedUpTo(time: number): void {
    const at = this.segment.writeMeta();
    this.segment.f64[(at + Root.FreedUpTo) >> 1] = time;
  }

  private withdrawalOf(time: number): Float64Array {
    this.withdrawal[Splice.From] = time;
    this.withdrawal[Splice.To] = time;
    return this.withdrawal;
  }

  /** A fix that brings its object back, and is its newest, takes the place of a removal that the clock had dated later. */
  private additionOf(key: number, fix: Float64Array): Float64Array {
    const { addition, chunk } = this;
    const time = fix[Fix.Time];
    addition.set(fix, Splice.Entries);
    addition[Splice.From] = time;
    addition[Splice.To] = time;
    this.chunkAt(key, Infinity, chunk);
    if (chunk.length === 0 || !isRemoval(chunk.items, chunk.length - Fix.Width)) return addition;
    const before = nextDown(chunk.lastTime);
    this.chunkAt(key, before, chunk);
    if (chunk.after(before) <= chunk.after(time)) addition[Splice.To] = Infinity;
    return addition;
  }

  /** Takes out the chunks that the splice touches or that reach into it, changes their entries, and cuts them anew. */
  private splice(key: number, place: number, splice: Float64Array): void {
    const { chunks, open } = this;
    const from = splice[Splice.From];
    const to = splice[Splice.To];
    const opens = splice[Splice.Open] === 1;
    const taken = this.taken.reset();
    const openFrom = place > 0 ? open.startOf(place) : Infinity;
    /** The start of the first chunk that stays after those taken. */
    let next = openFrom;
    // Entries before a track's first join its first chunk.
    const lacksChunk = (): boolean => taken.length === 0 && splice.length > Splice.Entries;
    if (place !== 0 && (place < 0 || from <= openFrom)) {
      const before = from === -Infinity ? from : nextDown(from);
      if (chunks.floor(key, before)) this.take(key, taken);
      while (next === openFrom && chunks.higher(key, before)) {
        if (chunks.start <= to || lacksChunk()) this.take(key, taken);
        else next = chunks.start;
      }
    }
    if (place > 0 && next === openFrom && (openFrom <= to || lacksChunk())) {
      open.read(place, taken);
      next = Infinity;
    }
    const first = taken.since(from);
    const end = taken.after(to);
    const atEnd = end === taken.length;
    if (place === 0) this.inverse = undefined;
    else if (first === end && from === to && place > 0) this.inverse = this.withdrawalOf(from);
    else this.inverse = spliceOf(from, to, place > 0, taken.items.subarray(first, end));
    taken.replace(first, end, splice, Splice.Entries);
    this.grown = true;
    this.cutUp(key, place, next, opens, atEnd);
    if (next === Infinity || opens === place > 0) return;
    const inverse = this.inverse?.slice();
    this.splice(key, place, spliceOf(Infinity, Infinity, opens));
    this.inverse = inverse;
  }

  /** Stores the entries taken. After a change `atEnd` more will follow, so all chunks but the last are made full. */
  private cutUp(key: number, place: number, next: number, opens: boolean, atEnd: boolean): void {
    const { items, length } = this.taken;
    const count = Math.ceil(length / this.capacity);
    const size = atEnd ? this.capacity : Fix.Width * Math.ceil(length / Fix.Width / count);
    for (let from = 0; from < length; from += size) {
      const to = Math.min(from + size, length);
      if (to === length && next === Infinity) {
        if (opens) {
          this.open.write(key, place, items, from, to);
          return;
        }
        if (place > 0) this.open.free(place);
        this.directory.set(key, CLOSED);
      }
      const last = items[to - Fix.Width + Fix.Time];
      const gone = isRemoval(items, to - Fix.Width) ? nextUp(last) : expiredBy(this.lifetimes, last);
      const end = Math.min(gone, to < length ? items[to + Fix.Time] : next);
      this.chunks.add(key, items, from, to, end);
      this.sketches.add(key, items, from, to, end);
    }
  }

  /** Moves the chunk that has just been found to the end of `into`. */
  private take(key: number, into: Entries): void {
    const { start, end } = this.chunks;
    const from = into.length;
    this.chunks.read(into);
    this.chunks.remove(key, start);
    this.sketches.remove(key, into.items, from, into.length, end);
  }
}

export const tracksKind = /* @__PURE__ */ defineKind({
  type: 'TrackerHistory',
  options: ['ttl'],
  settings: ({ ttl }) => ({ ttl: ttl as number }),
  open: (context, { ttl }) => new Tracks(context, ttl),
});
