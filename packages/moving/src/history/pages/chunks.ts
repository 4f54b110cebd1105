import { WordBuffer } from '@quoin/core/composite';
import type { PageVisitor, Segment } from '@quoin/core/kit';
import { Fix } from '../../fixes/fix.js';
import { type Entries, isRemoval } from './entries.js';
import { longestRow, NO_ROW, Row, RowTree } from './row-tree.js';

/** The numbers of a chunk's row. The coordinates follow, and then the times after the first. */
const enum Field {
  Object = 1,
  Start,
  End,
  Body,
}

/** A row's tag has the number of entries, and above that says which of its columns take a word for a number. */
const enum Tag {
  Count = 0xff,
  ShortPoints = 0x100,
  ShortTimes = 0x200,
}

/** Five such chunks with whole times fill a page of 4,096 bytes, and four with any times. */
const MOST_ENTRIES = 39;
/** Receivers give degrees to seven decimals at most, and a word holds those exactly. */
const SCALE = 1e7;
const SHORT_REMOVAL = -(2 ** 31);

/** The most entries that a chunk has. */
export const chunkCapacity = (pageSize: number): number =>
  Math.min(MOST_ENTRIES, Math.floor((longestRow(pageSize) - Field.Body + 1) / Fix.Width));

/** Writes the points as words, unless one would not come back exactly. */
function shortenPoints(items: Float64Array, from: number, to: number, i32: Int32Array, start: number): boolean {
  for (let at = from, word = start; at < to; at += Fix.Width, word += 2) {
    if (isRemoval(items, at)) {
      i32[word] = SHORT_REMOVAL;
      i32[word + 1] = SHORT_REMOVAL;
      continue;
    }
    for (let axis = 0; axis < 2; axis++) {
      const short = Math.round(items[at + axis] * SCALE) | 0;
      if (short === SHORT_REMOVAL || !Object.is(short / SCALE, items[at + axis])) return false;
      i32[word + axis] = short;
    }
  }
  return true;
}

/** The same for the times, as milliseconds after the first. */
function shortenTimes(items: Float64Array, from: number, to: number, i32: Int32Array, start: number): boolean {
  const first = items[from + Fix.Time];
  for (let at = from + Fix.Width, word = start; at < to; at += Fix.Width, word++) {
    i32[word] = items[at + Fix.Time] - first;
    if (!Object.is(first + i32[word], items[at + Fix.Time])) return false;
  }
  return true;
}

/**
 * The closed chunks of all tracks, by object and time. A chunk is some successive entries of one track. It *reaches*
 * from the first of those to its `end`, the first time at which it no longer says where the object is.
 *
 * A search stays on the chunk that it has found, and `read` must follow before any other page is touched.
 */
export class Chunks {
  /** Of the chunk found last. */
  start = 0;
  end = 0;
  private readonly segment: Segment;
  private readonly tree: RowTree;
  private readonly key = new Float64Array(2);
  private readonly made = new WordBuffer();
  private row = NO_ROW;

  constructor(segment: Segment, rootWord: number) {
    this.segment = segment;
    this.tree = new RowTree(segment, rootWord, this.key.length, false);
  }

  /** Finds the object's last chunk that starts at or before `time`, if it has one. */
  floor(object: number, time: number): boolean {
    return this.stayOn(object, this.tree.floor(this.keyOf(object, time)));
  }

  /** Finds its first chunk that starts after `time`. */
  higher(object: number, time: number): boolean {
    return this.stayOn(object, this.tree.higher(this.keyOf(object, time)));
  }

  /** Appends the entries of the chunk found. */
  read(into: Entries): void {
    const { i32, f64 } = this.segment;
    const { row, start } = this;
    const tag = i32[2 * row + Row.Tag];
    const from = into.extend((tag & Tag.Count) * Fix.Width);
    const { items, length } = into;
    let next = row + Field.Body;
    for (let at = from; at < length; at += Fix.Width) {
      if (tag & Tag.ShortPoints) {
        const word = 2 * next++;
        items[at + Fix.X] = i32[word] === SHORT_REMOVAL ? Number.NaN : i32[word] / SCALE;
        items[at + Fix.Y] = i32[word] === SHORT_REMOVAL ? Number.NaN : i32[word + 1] / SCALE;
      } else {
        items[at + Fix.X] = f64[next++];
        items[at + Fix.Y] = f64[next++];
      }
    }
    items[from + Fix.Time] = start;
    for (let at = from + Fix.Width, i = 0; at < length; at += Fix.Width, i++) {
      items[at + Fix.Time] = tag & Tag.ShortTimes ? start + i32[2 * next + i] : f64[next + i];
    }
  }

  add(object: number, items: Float64Array, from: number, to: number, end: number): void {
    const { made } = this;
    const count = (to - from) / Fix.Width;
    made.reserve(2 * (Field.Body + to - from));
    const { i32, f64 } = made;
    f64[Field.Object] = object;
    f64[Field.Start] = items[from + Fix.Time];
    f64[Field.End] = end;
    let tag = count;
    let next = Field.Body;
    if (shortenPoints(items, from, to, i32, 2 * next)) {
      tag |= Tag.ShortPoints;
      next += count;
    } else {
      for (let at = from; at < to; at += Fix.Width) {
        f64[next++] = items[at + Fix.X];
        f64[next++] = items[at + Fix.Y];
      }
    }
    if (shortenTimes(items, from, to, i32, 2 * next)) {
      tag |= Tag.ShortTimes;
      i32[2 * next + count - 1] = 0;
      next += count >> 1;
    } else {
      for (let at = from + Fix.Width; at < to; at += Fix.Width) f64[next++] = items[at + Fix.Time];
    }
    i32[Row.Length] = next;
    i32[Row.Tag] = tag;
    this.tree.insert(made);
  }

  remove(object: number, start: number): void {
    this.tree.remove(this.keyOf(object, start));
  }

  /** Returns the number of chunks. */
  check(visit: PageVisitor): number {
    return this.tree.check(visit);
  }

  private keyOf(object: number, time: number): Float64Array {
    this.key[0] = object;
    this.key[1] = time;
    return this.key;
  }

  private stayOn(object: number, row: number): boolean {
    const { f64 } = this.segment;
    if (row === NO_ROW || f64[row + Field.Object] !== object) return false;
    this.row = row;
    this.start = f64[row + Field.Start];
    this.end = f64[row + Field.End];
    return true;
  }
}
