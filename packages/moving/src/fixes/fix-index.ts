import type { Region } from '@quoin/core';
import type { Settings, Value } from '@quoin/core/composite';
import {
  corruptPage,
  everywhere,
  type Geometry,
  type Granules,
  Hits,
  type Neighbours,
  type PageVisitor,
  type Places,
  type Probe,
  type Segment,
  type Shape,
  type Structure,
  type StructureContext,
} from '@quoin/core/kit';
import { Deadlines } from './deadlines.js';
import { Fix } from './fix.js';
import { takeFormat1 } from './format-1.js';
import { FixRecords, positionIn, Word } from './records.js';
import { State, StateTime } from './state.js';

/** An index of timed points. Trees have the points, each under its object's key, and records have the times. */
export abstract class FixIndex implements Structure {
  readonly geometry: Geometry;
  readonly width = Fix.Width;
  readonly ttl: number;
  protected readonly segment: Segment;
  protected readonly state: State;
  protected readonly records: FixRecords;
  /** A value for a tree: a point, or a box with no extent. */
  private readonly entry: Float64Array;
  private readonly directory: Places;
  private readonly deadlines: Deadlines;
  /** What `get` returns, until the next call. */
  protected readonly fix = new Float64Array(Fix.Width);

  constructor(context: StructureContext, settings: Settings) {
    this.geometry = { dimensions: 2, boxes: false, geographic: settings.space === 'geographic' };
    this.ttl = settings.ttl as number;
    this.segment = context.segment;
    this.directory = context.places;
    this.state = new State(context.segment);
    this.records = new FixRecords(context, this.state);
    this.entry = new Float64Array(settings.component === 'zr' ? 4 : 2);
    this.deadlines = new Deadlines(context.segment, this.records, this.state, this.ttl !== Infinity);
    this.records.watcher = this.deadlines;
  }

  abstract search(window: Float64Array, hits: Hits): void;
  abstract count(window: Float64Array, limit: number): number;
  abstract within(probe: Probe, hits: Hits): void;
  abstract nearest(best: Neighbours): void;
  abstract extent(out: Float64Array): void;
  abstract shape(): Shape;
  abstract regions(): Region[];

  /** The tree at a position that a record names. */
  protected abstract treeAt(position: number): Structure;
  /** Indexes the held record at a point. `fix` is what it has just been given. */
  protected abstract enter(key: number, point: Float64Array, fix: Float64Array, fresh: boolean): void;
  /** Removes the held record, and its entry. */
  protected abstract leave(key: number): void;
  /** Packs the points of new records into the empty tree at position 0. */
  protected abstract pack(keys: Float64Array, points: Float64Array): void;
  /** Verifies the trees, with `checkTree`, and returns the number of their entries. */
  protected abstract checkTrees(visit: PageVisitor): number;

  /** The greatest time seen, as `patch` has set it. */
  get clock(): number {
    return this.state.time(StateTime.Clock);
  }

  patch(value: Value): void {
    this.state.setTime(StateTime.Clock, value[0] as number);
  }

  asPatch(): Value {
    return Float64Array.of(this.clock);
  }

  create(): void {
    this.state.create();
    this.records.letGo();
  }

  upgrade(): void {
    const { keys, values, clock } = takeFormat1(this.segment);
    for (const key of keys) this.directory.delete(key);
    this.create();
    this.state.setTime(StateTime.Clock, clock);
    if (keys.length > 0) this.load(keys, values);
  }

  get(key: number): Float64Array | undefined {
    const { fix } = this;
    const at = this.records.find(key);
    if (at < 0) return undefined;
    fix[Fix.Time] = this.segment.f64[at >> 1];
    const point = this.treeAt(positionIn(this.segment.i32[at + Word.Tag])).get(key) as Float64Array;
    fix[Fix.X] = point[0];
    fix[Fix.Y] = point[1];
    return fix;
  }

  /** The time of a key's last fix, or minus infinity. */
  timeOf(key: number): number {
    const at = this.records.find(key);
    return at < 0 ? -Infinity : this.segment.f64[at >> 1];
  }

  /** `timeOf`, for an action that means to `put` the same key. */
  claim(key: number): number {
    const { records, segment } = this;
    const at = records.hold(key);
    // The action may end with no `put`, and only in private memory does the record then stay as it is.
    if (!segment.pager.flat) records.letGo();
    return at < 0 ? -Infinity : segment.f64[at >> 1];
  }

  put(key: number, value: Float64Array): void {
    const { records } = this;
    this.segment.restructure();
    const known = records.hold(key);
    records.setTime(known < 0 ? records.add(key) : known, value, Fix.Time);
    this.enter(key, this.entryOf(value), value, known < 0);
    records.letGo();
  }

  remove(key: number): boolean {
    this.segment.restructure();
    if (this.records.hold(key) < 0) return false;
    this.leave(key);
    this.records.letGo();
    return true;
  }

  load(keys: Float64Array, values: Float64Array): void {
    const { records } = this;
    const width = this.entry.length;
    const points = new Float64Array(keys.length * width);
    for (let i = 0; i < keys.length; i++) {
      records.setTime(records.add(keys[i]), values, i * Fix.Width + Fix.Time);
      for (let j = 0; j < width; j++) points[i * width + j] = values[i * Fix.Width + (j & 1)];
    }
    records.letGo();
    this.pack(keys, points);
  }

  /** Says that these keys are about to be written. `scratch` has a word for each. */
  warm(keys: Float64Array, from: number, to: number, scratch: Int32Array): void {
    this.records.warm(keys, from, to, scratch);
  }

  /** Whether `mayBeDue` and `findDue` work. In an index that was created with no `ttl` they need `watchTimes`. */
  get watchesTimes(): boolean {
    return this.deadlines.kept;
  }

  /** Like a split, this is neither logged nor undone. It needs the restructuring token. */
  watchTimes(): void {
    this.deadlines.start();
  }

  /** False only if `findDue` would find nothing. */
  mayBeDue(cutoff: number): boolean {
    return this.deadlines.mayBeDue(cutoff);
  }

  /** The keys whose last fix is before `cutoff`. */
  findDue(cutoff: number): number[] {
    const keys: number[] = [];
    this.deadlines.findDue(cutoff, keys);
    return keys;
  }

  /** An object is in a different tree from one phase to the next, so locks name the box itself and no tree's pages. */
  granules(box: Float64Array, _writing: boolean, granules: Granules): void {
    granules.add(box);
  }

  check(visit: PageVisitor): number {
    const { count } = this.records;
    this.state.check(visit);
    this.records.check(visit);
    this.deadlines.check(visit);
    const entries = this.checkTrees(visit);
    if (entries !== count) throw corruptPage(this.segment.metaPage, `has ${entries} entries for ${count} objects`);
    return count;
  }

  /** Verifies a tree, and that the record of each of its entries names it. Returns their number. */
  protected checkTree(position: number, visit: PageVisitor): number {
    const tree = this.treeAt(position);
    const count = tree.check(visit);
    const hits = new Hits();
    tree.search(everywhere(2), hits);
    for (const key of hits.keys.subarray(0, hits.count)) {
      if (positionIn(this.segment.i32[this.records.find(key) + Word.Tag]) === position) continue;
      throw corruptPage(this.segment.metaPage, `has key ${key} in tree ${position}, but its record names another`);
    }
    return count;
  }

  /** A tree's value for a point, until the next call. */
  protected entryOf(point: Float64Array): Float64Array {
    const { entry } = this;
    entry[0] = point[0];
    entry[1] = point[1];
    if (entry.length > 2) {
      entry[2] = point[0];
      entry[3] = point[1];
    }
    return entry;
  }
}
