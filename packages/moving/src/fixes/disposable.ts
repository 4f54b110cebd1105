import type { Region } from '@quoin/core';
import type { Settings } from '@quoin/core/composite';
import {
  corruptPage,
  Hits,
  type IndexKind,
  type Neighbours,
  type PageVisitor,
  type Probe,
  type Shape,
  type StructureContext,
} from '@quoin/core/kit';
import { Component } from './component.js';
import { FixIndex, treeValues } from './fix-index.js';
import { Fix, FREE, Link } from './records.js';
import { Counter, StateTime } from './state.js';

/** A tree's key for an entry is the record's slot plus its version times this. */
const SLOTS = 2 ** 30;
const MAX_VERSION = 2 ** 22;

/** An object may stay silent while the fleet reports this many times over before it has to be carried forward. */
const PATIENCE = 1.5;
/** Keeps a `phaseLength` that is shorter than the gap between fixes from opening a tree for each. */
const MIN_UPDATES = 16;

// What one update does towards ending a phase. Together they bound its pause.
const SWEPT_RECORDS = 64;
const CARRIED_OBJECTS = 4;
const FREED_PAGES = 2;

/**
 * DIME (Dai, §1.4): a ring of insert-only trees, one for each phase. An update adds an entry to the newest, and points
 * the object's record at it, which makes every other entry of the object obsolete.
 */
export class DisposableIndex extends FixIndex {
  /** `search` looks only at the components whose age leaves the remainder `share` when divided by `shares`. */
  share = 0;
  shares = 1;
  private readonly phases: number;
  private readonly phaseLength: number;
  /** One more than `phases`, for the tree that is being freed. */
  private readonly ring: Component[];
  private readonly entryValue: Float64Array;
  private readonly updatesPerPage: number;
  private readonly counted = new Hits();

  constructor(context: StructureContext, settings: Settings, kind: IndexKind) {
    super(context, settings);
    this.phases = settings.phases as number;
    this.phaseLength = settings.phaseLength as number;
    this.entryValue = new Float64Array(settings.component === 'zr' ? 4 : 2);
    this.updatesPerPage = Math.ceil((PATIENCE * this.records.perPage) / (this.phases - 1));
    this.ring = Array.from(
      { length: this.phases + 1 },
      (_, i) => new Component(i, context.segment, this.state, kind, settings),
    );
  }

  override create(): void {
    super.create();
    this.ring[0].create();
    this.state.set(Counter.Components, 1);
  }

  search(window: Float64Array, hits: Hits): void {
    for (let age = this.share, count = this.state.get(Counter.Components); age < count; age += this.shares) {
      this.searchIn(this.ofAge(age), window, hits);
    }
  }

  count(window: Float64Array, limit: number): number {
    const { counted } = this;
    counted.reset();
    for (let age = 0, count = this.state.get(Counter.Components); age < count && counted.count < limit; age++) {
      this.searchIn(this.ofAge(age), window, counted);
    }
    return counted.count;
  }

  within(probe: Probe, hits: Hits): void {
    for (const component of this.components()) {
      const from = hits.count;
      if (component.live > 0) component.tree.within(probe, hits);
      this.resolve(hits, from, component.position);
    }
  }

  /** The fullest component goes first: the bound that it leaves saves the others from wading through obsolete entries. */
  nearest(best: Neighbours): void {
    for (const component of this.components().sort((a, b) => b.live - a.live)) {
      if (component.live > 0) this.offerNearest(component.tree, component.position, best, 2 * best.k + 2);
    }
  }

  shape(): Shape & { components: number } {
    const shapes = this.components().map(({ tree }) => tree.shape());
    return {
      height: Math.max(...shapes.map(({ height }) => height)),
      fill: shapes.reduce((sum, { fill }) => sum + fill, 0) / shapes.length,
      components: shapes.length,
    };
  }

  regions(): Region[] {
    return this.components().flatMap(({ tree }) => tree.regions());
  }

  protected enter(slot: number, at: number, value: Float64Array, fresh: boolean): void {
    const version = this.insert(slot, at, fresh);
    if (!fresh) this.advance(value);
    // The record's versions start again in the next component.
    while (version >= MAX_VERSION && this.segment.i32[this.records.read(slot) + Link.Place] === this.newest)
      this.stepPhaseChange();
  }

  protected leave(slot: number): void {
    const at = this.records.write(slot);
    const { i32, f64 } = this.segment;
    const time = f64[(at >> 1) + Fix.Time];
    f64[(at >> 1) + Fix.Key] = FREE;
    i32[this.state.write() + Counter.Live + i32[at + Link.Place]]--;
    this.advance(Float64Array.of(0, 0, time));
  }

  /** New records have version 0 in component 0, so their slots are their entries' keys. */
  protected pack(slots: Float64Array, values: Float64Array): void {
    this.state.set(Counter.Live, slots.length);
    this.ring[0].tree.load(slots, treeValues(values, this.entryValue.length));
  }

  protected slotOf(entry: number, position: number): number {
    const slot = entry & (SLOTS - 1);
    const at = this.records.read(slot);
    const { i32, f64 } = this.segment;
    const current = i32[at + Link.Place] === position && i32[at + Link.Version] === ((entry / SLOTS) | 0);
    return current && f64[(at >> 1) + Fix.Key] !== FREE ? slot : 0;
  }

  protected checkTrees(visit: PageVisitor, slots: number[]): void {
    for (const component of this.ring) {
      const { position, live, metaPage } = component;
      const own = slots.filter((slot) => this.segment.i32[this.records.read(slot) + Link.Place] === position);
      component.check(visit);
      if (own.length !== live || (live > 0 && metaPage <= 0)) {
        throw corruptPage(this.segment.metaPage, `miscounts the ${own.length} objects of component ${position}`);
      }
      if (live > 0) this.checkEntries(component.tree, position, own, this.counted);
    }
  }

  private get newest(): number {
    return this.state.get(Counter.Newest);
  }

  /** The newest has age 0. Age `phases` is the position that the next phase takes. */
  private ofAge(age: number): Component {
    return this.ring[(this.newest + this.ring.length - age) % this.ring.length];
  }

  private components(): Component[] {
    return Array.from({ length: this.state.get(Counter.Components) }, (_, age) => this.ofAge(age));
  }

  private searchIn(component: Component, window: Float64Array, hits: Hits): void {
    if (component.live === 0) return;
    const from = hits.count;
    component.tree.search(window, hits);
    this.resolve(hits, from, component.position);
  }

  /** Gives the record at `at` an entry in the newest component, and returns its version. */
  private insert(slot: number, at: number, fresh: boolean): number {
    const { entryValue } = this;
    const state = this.state.write();
    const { i32, f64 } = this.segment;
    const newest = i32[state + Counter.Newest];
    const place = i32[at + Link.Place];
    const version = place === newest ? i32[at + Link.Version] + 1 : 0;
    if (!fresh) i32[state + Counter.Live + place]--;
    i32[state + Counter.Live + newest]++;
    i32[at + Link.Place] = newest;
    i32[at + Link.Version] = version;
    for (let i = 0; i < entryValue.length; i++) entryValue[i] = f64[(at >> 1) + (i & 1)];
    this.ring[newest].tree.put(slot + version * SLOTS, entryValue);
    return version;
  }

  /** Counts an entry made obsolete by a fix, and does a little of the work that ends a phase. */
  private advance(fix: Float64Array): void {
    const state = this.state.write();
    const { i32, f64 } = this.segment;
    const progress = ++i32[state + Counter.Progress];
    if (progress === 1) f64[(state >> 1) + StateTime.PhaseStart] = fix[Fix.Time];
    const over =
      i32[state + Counter.Sweep] > 0 ||
      progress > (i32[state + Counter.RecordPages] + 1) * this.updatesPerPage ||
      (progress > MIN_UPDATES && fix[Fix.Time] - f64[(state >> 1) + StateTime.PhaseStart] >= this.phaseLength);
    const newest = i32[state + Counter.Newest];
    if (over || i32[state + Counter.MetaPage + (newest === this.phases ? 0 : newest + 1)] !== 0) this.stepPhaseChange();
  }

  /** One step of: freeing the retired tree, else emptying the oldest, else opening the next. */
  private stepPhaseChange(): void {
    const { state, phases } = this;
    const next = this.ofAge(phases);
    const oldest = this.ofAge(phases - 1);
    if (next.metaPage !== 0) {
      next.dispose(FREED_PAGES);
    } else if (oldest.live > 0) {
      this.carryForward(oldest.position);
    } else {
      if (oldest.metaPage !== 0) oldest.retire();
      next.create();
      state.set(Counter.Newest, next.position);
      state.set(Counter.Components, Math.min(state.get(Counter.Components) + 1, phases));
      state.set(Counter.Progress, 0);
      state.set(Counter.Sweep, 0);
    }
  }

  /** Sweeps on through one record page, and moves the objects that are still in the oldest component to the newest. */
  private carryForward(oldest: number): void {
    const { records, state, segment } = this;
    const sweep = state.get(Counter.Sweep);
    const start = sweep % records.perPage;
    const first = records.firstSlot(Math.floor(sweep / records.perPage)) + start;
    const count = Math.min(SWEPT_RECORDS, records.perPage - start);
    let swept = 0;
    for (let carried = 0, at = records.write(first); swept < count && carried < CARRIED_OBJECTS; swept++) {
      const record = at + swept * Link.Words;
      if (segment.i32[record + Link.Place] !== oldest || segment.f64[(record >> 1) + Fix.Key] === FREE) continue;
      this.insert(first + swept, record, false);
      carried++;
      at = records.write(first);
    }
    state.set(Counter.Sweep, sweep + swept);
  }
}
