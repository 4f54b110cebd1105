import { type PageVisitor, type Segment, WordVector } from '@quoin/core/kit';
import { Fix, type FixRecords, Link } from './records.js';
import { Root } from './state.js';

const FAN_SHIFT = 5;
/** Every write reads the top level, which has one node for each million record pages. */
const LEVELS = 5;

/**
 * Finds the objects that have been silent for too long. It is a tree over the record pages, in which each node has a
 * time that no fix below it precedes. A newer fix leaves that true, so an update pays nothing; a node is brought up to
 * date only when its time falls due.
 */
export class Deadlines {
  private readonly segment: Segment;
  private readonly records: FixRecords;
  private readonly levels: WordVector[];

  constructor(segment: Segment, records: FixRecords) {
    this.segment = segment;
    this.records = records;
    this.levels = Array.from({ length: LEVELS }, (_, level) => new WordVector(segment, Root.Deadlines + 2 * level));
  }

  /** Notes that a record has got a time earlier than the one it had. */
  lower(slot: number, time: number): void {
    const ordinal = this.records.ordinalOf(slot);
    for (let level = 0; level < LEVELS; level++) {
      const node = ordinal >> (level * FAN_SHIFT);
      if (this.bound(level, node) <= time) return;
      this.setBound(level, node, time);
    }
  }

  /** Adds the keys whose last fix is before `cutoff`. Needs the restructuring token. */
  findDue(cutoff: number, keys: number[]): void {
    this.findAmong(LEVELS - 1, 0, Infinity, cutoff, keys);
  }

  checkRecord(slot: number, ordinal: number): void {
    let time = this.records.number(slot, Fix.Time);
    for (let level = 0; level < LEVELS; level++) {
      const bound = this.bound(level, ordinal >> (level * FAN_SHIFT));
      if (!(bound <= time)) throw this.records.corrupt(slot, 'holds a fix that would expire unnoticed');
      time = bound;
    }
  }

  checkPages(visit: PageVisitor): void {
    for (const level of this.levels) level.visitPages(visit);
  }

  /** Returns the least bound of the nodes. It still counts the keys found, as their removal may be given up. */
  private findAmong(level: number, first: number, end: number, cutoff: number, keys: number[]): number {
    const last = Math.min(end - 1, (this.records.pageCount - 1) >> (level * FAN_SHIFT));
    let least = Infinity;
    for (let node = first; node <= last; node++) {
      let bound = this.bound(level, node);
      if (bound < cutoff) {
        bound =
          level === 0
            ? this.findInPage(node, cutoff, keys)
            : this.findAmong(level - 1, node << FAN_SHIFT, (node + 1) << FAN_SHIFT, cutoff, keys);
        this.setBound(level, node, bound);
      }
      least = Math.min(least, bound);
    }
    return least;
  }

  private findInPage(ordinal: number, cutoff: number, keys: number[]): number {
    const { records } = this;
    const first = records.read(records.firstSlot(ordinal)) >> 1;
    const { f64 } = this.segment;
    let least = Infinity;
    for (let i = 0, at = first; i < records.perPage; i++, at += Link.Words >> 1) {
      if (f64[at + Fix.Time] < cutoff) keys.push(f64[at + Fix.Key]);
      least = Math.min(least, f64[at + Fix.Time]);
    }
    return least;
  }

  /** A node is a time and a word that says it has been set. Until then nothing is below it. */
  private bound(level: number, node: number): number {
    const at = this.levels[level].find(4 * node);
    return at < 0 || this.segment.i32[at + 2] === 0 ? Infinity : this.segment.f64[at >> 1];
  }

  private setBound(level: number, node: number, time: number): void {
    const at = this.levels[level].edit(4 * node);
    this.segment.f64[at >> 1] = time;
    this.segment.i32[at + 2] = 1;
  }
}
