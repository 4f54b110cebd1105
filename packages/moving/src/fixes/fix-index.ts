import type { Region } from '@quoin/core';
import type { Settings, Value } from '@quoin/core/composite';
import {
  type Geometry,
  type Granules,
  type Hits,
  Neighbours,
  type PageVisitor,
  type Probe,
  pointRank,
  type Segment,
  type Shape,
  type Structure,
  type StructureContext,
} from '@quoin/core/kit';
import { Deadlines } from './deadlines.js';
import { Fix, FixRecords } from './records.js';
import { State, StateTime } from './state.js';

/** Covers the rounding between a tree's distance to an entry and the distance to the same point in its record. */
const SLACK = 1 + 1e-9;
const BATCH_GROWTH = 4;

/** An index of timed points: a record for each object, and trees whose entries lead to the records. */
export abstract class FixIndex implements Structure {
  readonly geometry: Geometry;
  readonly width = Fix.Width;
  readonly ttl: number;
  protected readonly segment: Segment;
  protected readonly state: State;
  protected readonly records: FixRecords;
  private readonly deadlines: Deadlines | undefined;
  /** What `get` and `claim` return, until the next call. */
  private readonly fix = new Float64Array(Fix.Width);
  private readonly candidates = new Neighbours();

  constructor(context: StructureContext, settings: Settings) {
    this.geometry = { dimensions: 2, boxes: false, geographic: settings.space === 'geographic' };
    this.ttl = settings.ttl as number;
    this.segment = context.segment;
    this.state = new State(context.segment);
    this.records = new FixRecords(context, this.state);
    this.deadlines = this.ttl === Infinity ? undefined : new Deadlines(context.segment, this.records);
  }

  abstract search(window: Float64Array, hits: Hits): void;
  abstract count(window: Float64Array, limit: number): number;
  abstract within(probe: Probe, hits: Hits): void;
  abstract nearest(best: Neighbours): void;
  abstract shape(): Shape;
  abstract regions(): Region[];

  /** Indexes the record at `at`, which has just been given `value`. */
  protected abstract enter(slot: number, at: number, value: Float64Array, fresh: boolean): void;
  /** Takes a record that is about to be freed out of the answers. */
  protected abstract leave(slot: number): void;
  /** Indexes the records of an empty index. `values` holds their fixes. */
  protected abstract pack(slots: Float64Array, values: Float64Array): void;
  /** The slot of the record whose live entry this is, or 0. */
  protected abstract slotOf(entry: number, position: number): number;
  /** Verifies the trees, and that they lead to each of the `slots`. */
  protected abstract checkTrees(visit: PageVisitor, slots: number[]): void;

  /** The greatest time seen, as `patch` has set it. */
  get clock(): number {
    return this.state.time(StateTime.Clock);
  }

  patch(value: Value): void {
    this.state.setTime(StateTime.Clock, value[0] as number);
  }

  create(): void {
    this.state.create();
    this.records.create();
  }

  get(key: number): Float64Array | undefined {
    const slot = this.records.find(key);
    return slot === 0 ? undefined : this.fixAt(this.records.read(slot) >> 1);
  }

  /** `get`, for an action that means to `put` the same key. */
  claim(key: number): Float64Array | undefined {
    const slot = this.records.find(key);
    return slot === 0 ? undefined : this.fixAt(this.records.claim(slot) >> 1);
  }

  put(key: number, value: Float64Array): void {
    this.segment.restructure();
    const known = this.records.find(key);
    const slot = known || this.records.add(key);
    this.enter(slot, this.store(slot, value, 0), value, known === 0);
  }

  remove(key: number): boolean {
    const slot = this.records.find(key);
    if (slot === 0) return false;
    this.segment.restructure();
    this.leave(slot);
    this.records.remove(key, slot);
    return true;
  }

  load(keys: Float64Array, values: Float64Array): void {
    const slots = keys.map((key, i) => {
      const slot = this.records.add(key);
      this.store(slot, values, i * Fix.Width);
      return slot;
    });
    this.pack(slots, values);
  }

  /** Says that these keys are about to be written. `scratch` has a word for each. */
  warm(keys: Float64Array, scratch: Int32Array): void {
    this.records.warm(keys, scratch);
  }

  /** The keys whose last fix is more than `ttl` before `now`. */
  findDue(now: number): number[] {
    const keys: number[] = [];
    this.deadlines?.findDue(now - this.ttl, keys);
    return keys;
  }

  /** An object is in a different tree from one phase to the next, so locks name the box itself and no tree's pages. */
  granules(box: Float64Array, _writing: boolean, granules: Granules): void {
    granules.add(box);
  }

  check(visit: PageVisitor): number {
    const slots: number[] = [];
    this.state.check(visit);
    this.deadlines?.checkPages(visit);
    const count = this.records.check(visit, (slot, ordinal) => {
      slots.push(slot);
      this.deadlines?.checkRecord(slot, ordinal);
    });
    this.checkTrees(visit, slots);
    return count;
  }

  /** Turns the entries that a tree has added to `hits`, from `from` on, into the keys of those that are live. */
  protected resolve(hits: Hits, from: number, position: number): void {
    const { keys, count } = hits;
    let kept = from;
    for (let i = from; i < count; i++) {
      const slot = this.slotOf(keys[i], position);
      if (slot !== 0) keys[kept++] = this.records.number(slot, Fix.Key);
    }
    hits.count = kept;
  }

  /**
   * Offers the nearest live entries of one tree. A tree may not touch other pages while it collects neighbours, so it is
   * asked for more and more of them until enough are live.
   */
  protected offerNearest(tree: Structure, position: number, best: Neighbours, firstBatch: number): void {
    const { records, candidates } = this;
    candidates.center.set(best.center);
    for (let batch = firstBatch; ; batch *= BATCH_GROWTH) {
      candidates.aim(2, best.geographic, best.radius * SLACK);
      candidates.start(batch);
      tree.nearest(candidates);
      const slots: number[] = [];
      let settled = 0;
      for (let i = 0; i < candidates.count; i++) {
        const slot = this.slotOf(candidates.keys[i], position);
        if (slot === 0) continue;
        slots.push(slot);
        if (candidates.distances[i] * SLACK < candidates.radius) settled++;
      }
      if (candidates.count === batch && settled < best.k) continue;
      for (const slot of slots) {
        const at = records.read(slot) >> 1;
        const { f64 } = this.segment;
        const rank = pointRank(best, f64[at + Fix.X], f64[at + Fix.Y]);
        if (rank <= best.bound) best.offer(f64[at + Fix.Key], rank);
      }
      return;
    }
  }

  /** Verifies that a tree has exactly one live entry for each of `slots`, and has it where the record says. */
  protected checkEntries(tree: Structure, position: number, slots: number[], hits: Hits): void {
    const { records } = this;
    const window = new Float64Array(4);
    const unseen = new Set(slots);
    for (const slot of slots) {
      if (!unseen.has(slot)) continue;
      window[0] = window[2] = records.number(slot, Fix.X);
      window[1] = window[3] = records.number(slot, Fix.Y);
      hits.reset();
      tree.search(window, hits);
      for (const entry of hits.keys.subarray(0, hits.count)) {
        const found = this.slotOf(entry, position);
        const here = found !== 0 && records.number(found, Fix.X) === window[0];
        if (found !== 0 && !(here && records.number(found, Fix.Y) === window[1] && unseen.delete(found))) {
          throw records.corrupt(found, 'holds a fix that is indexed twice, or in the wrong place');
        }
      }
      if (unseen.has(slot)) throw records.corrupt(slot, 'holds a fix that no tree has');
    }
  }

  private fixAt(at: number): Float64Array {
    const { fix } = this;
    const { f64 } = this.segment;
    fix[Fix.X] = f64[at + Fix.X];
    fix[Fix.Y] = f64[at + Fix.Y];
    fix[Fix.Time] = f64[at + Fix.Time];
    return fix;
  }

  /** Returns the address of the record. */
  private store(slot: number, values: Float64Array, from: number): number {
    const { records, deadlines } = this;
    if (deadlines !== undefined && values[from + Fix.Time] < records.number(slot, Fix.Time)) {
      deadlines.lower(slot, values[from + Fix.Time]);
    }
    const at = records.rewrite(slot);
    const { f64 } = this.segment;
    f64[(at >> 1) + Fix.X] = values[from + Fix.X];
    f64[(at >> 1) + Fix.Y] = values[from + Fix.Y];
    f64[(at >> 1) + Fix.Time] = values[from + Fix.Time];
    return at;
  }
}

/** The values for a tree of points, or of boxes with no extent, from fixes. */
export function treeValues(fixes: Float64Array, width: number): Float64Array {
  const count = fixes.length / Fix.Width;
  const values = new Float64Array(count * width);
  for (let i = 0; i < count; i++) {
    for (let j = 0; j < width; j++) values[i * width + j] = fixes[i * Fix.Width + (j & 1)];
  }
  return values;
}
