import { type PageVisitor, type Segment, WordVector } from '@quoin/core/kit';
import { type FixRecords, type TimeWatcher, Word } from './records.js';
import { Root, type State, StateTime } from './state.js';

/** A node of the lowest level covers 32 records, which the smallest page holds. Any other covers 16 nodes. */
const RUN_SHIFT = 5;
const FAN_SHIFT = 4;
const LEVELS = 6;

const shiftOf = (level: number): number => RUN_SHIFT + level * FAN_SHIFT;

/**
 * Finds the objects that have been silent for too long. It is a tree over the records, in which each node has a time
 * that no fix below it precedes. A newer fix leaves that true, so an update pays nothing; a node is brought up to date
 * only when its time falls due.
 */
export class Deadlines implements TimeWatcher {
  private readonly segment: Segment;
  private readonly records: FixRecords;
  private readonly state: State;
  private readonly levels: WordVector[];
  private readonly fromStart: boolean;

  /** Unless it is kept `fromStart`, the tree is built by `start`, and costs nothing until then. */
  constructor(segment: Segment, records: FixRecords, state: State, fromStart: boolean) {
    this.fromStart = fromStart;
    this.segment = segment;
    this.records = records;
    this.state = state;
    this.levels = Array.from({ length: LEVELS }, (_, level) => new WordVector(segment, Root.Deadlines + 2 * level));
  }

  get kept(): boolean {
    return this.fromStart || this.levels[0].pageOf(0) !== 0;
  }

  start(): void {
    const { records, segment } = this;
    this.openNodes(0);
    for (let slot = 0, { count } = records; slot < count; slot++) {
      const at = records.read(slot);
      const time = segment.f64[at >> 1];
      this.openNodes(slot);
      this.lower(slot, time);
    }
  }

  open(slot: number): void {
    if (this.kept) this.openNodes(slot);
  }

  /** Starts the nodes that begin at a new slot. */
  private openNodes(slot: number): void {
    for (let level = 0; level < LEVELS && slot % (1 << shiftOf(level)) === 0; level++) {
      this.setBound(level, slot >> shiftOf(level), Infinity);
    }
    if (slot === 0) this.state.setTime(StateTime.Earliest, Infinity);
  }

  lower(slot: number, time: number): void {
    if (!this.kept) return;
    for (let level = 0; level < LEVELS; level++) {
      const node = slot >> shiftOf(level);
      if (this.bound(level, node) <= time) return;
      this.setBound(level, node, time);
    }
    if (time < this.state.time(StateTime.Earliest)) this.state.setTime(StateTime.Earliest, time);
  }

  /** False only if no fix is before `cutoff`. */
  mayBeDue(cutoff: number): boolean {
    return this.state.time(StateTime.Earliest) < cutoff;
  }

  /** Adds the keys whose last fix is before `cutoff`. Needs the restructuring token. */
  findDue(cutoff: number, keys: number[]): void {
    if (!this.mayBeDue(cutoff)) return;
    const { count } = this.records;
    this.state.setTime(StateTime.Earliest, count === 0 ? Infinity : this.findAmong(LEVELS - 1, 0, count, cutoff, keys));
  }

  check(visit: PageVisitor): void {
    const { records, segment } = this;
    if (!this.kept) return;
    for (const level of this.levels) level.visitPages(visit);
    for (let slot = 0, { count } = records; slot < count; slot++) {
      let time = segment.f64[records.read(slot) >> 1];
      for (let level = 0; level <= LEVELS; level++) {
        const bound = level < LEVELS ? this.bound(level, slot >> shiftOf(level)) : this.state.time(StateTime.Earliest);
        if (!(bound <= time)) throw records.corrupt(slot, 'holds a fix that would expire unnoticed');
        time = bound;
      }
    }
  }

  /**
   * Goes through the children of one node, which start at `first`, and returns their least bound. That still counts
   * the keys found, as their removal may be given up.
   */
  private findAmong(level: number, first: number, count: number, cutoff: number, keys: number[]): number {
    const { segment } = this;
    const vector = this.levels[level];
    const end = Math.min(first + (1 << FAN_SHIFT), ((count - 1) >> shiftOf(level)) + 1);
    let least = Infinity;
    for (let node = first, at = vector.find(2 * first) >> 1; node < end; node++) {
      let bound = segment.f64[at + node - first];
      if (bound < cutoff) {
        bound =
          level === 0
            ? this.findInRun(node << RUN_SHIFT, count, cutoff, keys)
            : this.findAmong(level - 1, node << FAN_SHIFT, count, cutoff, keys);
        at = vector.edit(2 * first) >> 1;
        segment.f64[at + node - first] = bound;
      }
      if (bound < least) least = bound;
    }
    return least;
  }

  private findInRun(first: number, count: number, cutoff: number, keys: number[]): number {
    const { records } = this;
    const { f64 } = this.segment;
    const from = keys.length;
    const end = Math.min(first + (1 << RUN_SHIFT), count);
    let least = Infinity;
    for (let slot = first, at = records.read(first) >> 1; slot < end; slot++, at += Word.Count >> 1) {
      if (f64[at] < cutoff) keys.push(slot);
      if (f64[at] < least) least = f64[at];
    }
    for (let i = from; i < keys.length; i++) keys[i] = records.keyAt(keys[i]);
    return least;
  }

  private bound(level: number, node: number): number {
    const at = this.levels[level].find(2 * node);
    return this.segment.f64[at >> 1];
  }

  private setBound(level: number, node: number, time: number): void {
    const at = this.levels[level].edit(2 * node);
    this.segment.f64[at >> 1] = time;
  }
}
