import type { Region } from '@quoin/core';
import type { Settings } from '@quoin/core/composite';
import {
  clearBox,
  corruptPage,
  enclose,
  type Hits,
  type IndexKind,
  type Neighbours,
  type PageVisitor,
  type Probe,
  type Shape,
  type Structure,
  type StructureContext,
} from '@quoin/core/kit';
import { Component, Merging } from './component.js';
import { Fix } from './fix.js';
import { FixIndex } from './fix-index.js';
import { positionIn, Word, withPosition } from './records.js';
import { Counter, StateTime } from './state.js';

/** The turnover, for each object, between the end of a tree's phase and the end of the tree. */
const LIFETIME = 3;
/** Keeps a `phaseLength` that is shorter than the gap between fixes from opening a tree for each. */
const MIN_UPDATES = 16;
/** After this many updates for each object, a phase takes in those that have stayed silent, so that one tree has all. */
const GATHER_AFTER = 4;
/** A tree is spent when its live entries have fallen to one in this many. */
const SPENT = 32;
/** The count of a phase's updates stops here. */
const MAX_UPDATES = 2 ** 30;

// What one update does towards the end of a tree. Together they bound its pause.
const SWEPT_RECORDS = 128;
const CARRIED_OBJECTS = 2;
const FREED_PAGES = 2;

/**
 * DIME (Dai, §1.4): a ring of trees, one for each phase. An update puts the object in the newest, and strikes its entry
 * in an older one out where it lies. An older tree is not kept in shape, as it will soon be thrown away whole.
 */
export class DisposableIndex extends FixIndex {
  /** `search` looks only at the components whose turn it is, when they are dealt out among `shares` searchers. */
  share = 0;
  shares = 1;
  private readonly phases: number;
  private readonly phaseLength: number;
  /** One more than `phases`, for the tree that is being freed. */
  private readonly ring: Component[];
  /** The turnover that ends a phase: so much for each object, but no less than makes a new tree worth its pages. */
  private readonly turnoverEach: number;
  private readonly leastTurnover: number;

  constructor(context: StructureContext, settings: Settings, kind: IndexKind) {
    super(context, settings);
    const shared = { ...context, state: this.state, places: this.records, kind, settings };
    this.phases = settings.phases as number;
    this.phaseLength = settings.phaseLength as number;
    this.ring = Array.from({ length: this.phases + 1 }, (_, position) => new Component(shared, position));
    this.turnoverEach = LIFETIME / (this.phases - 1);
    this.leastTurnover = context.segment.pageSize >> 1;
  }

  override create(): void {
    super.create();
    this.ring[0].create();
    this.state.set(Counter.Phases, 1);
  }

  search(window: Float64Array, hits: Hits): void {
    const { ring, shares } = this;
    for (let left = this.occupied(), turn = 0; left !== 0; left &= left - 1, turn++) {
      if (shares === 1 || turn % shares === this.share) ring[lowestBit(left)].tree.search(window, hits);
    }
  }

  count(window: Float64Array, limit: number): number {
    let count = 0;
    for (let left = this.occupied(); left !== 0 && count < limit; left &= left - 1) {
      count += this.ring[lowestBit(left)].tree.count(window, limit - count);
    }
    return count;
  }

  within(probe: Probe, hits: Hits): void {
    for (let left = this.occupied(); left !== 0; left &= left - 1) this.ring[lowestBit(left)].tree.within(probe, hits);
  }

  /** The fullest tree goes first, as the bound that it leaves keeps the search of the others short. */
  nearest(best: Neighbours): void {
    const { ring } = this;
    for (let left = this.occupied(); left !== 0; ) {
      let fullest = lowestBit(left);
      for (let rest = left & (left - 1); rest !== 0; rest &= rest - 1) {
        if (ring[lowestBit(rest)].live > ring[fullest].live) fullest = lowestBit(rest);
      }
      ring[fullest].tree.nearest(best);
      left &= ~(1 << fullest);
    }
  }

  extent(out: Float64Array): void {
    const box = new Float64Array(4);
    clearBox(2, out, 0);
    for (let left = this.occupied(); left !== 0; left &= left - 1) {
      clearBox(2, box, 0);
      this.ring[lowestBit(left)].tree.extent?.(box);
      enclose(2, out, 0, box, 0);
    }
  }

  shape(): Shape & { components: number } {
    const shapes = this.ring.filter(({ isOpen }) => isOpen).map(({ tree }) => tree.shape());
    return {
      height: Math.max(...shapes.map(({ height }) => height)),
      fill: shapes.reduce((sum, { fill }) => sum + fill, 0) / shapes.length,
      components: this.state.get(Counter.Phases),
    };
  }

  regions(): Region[] {
    const newestFirst = Array.from({ length: this.phases }, (_, age) => this.ofAge(age));
    return newestFirst.flatMap((component) => (component.isOpen ? component.tree.regions() : []));
  }

  protected treeAt(position: number): Structure {
    return this.ring[position].tree;
  }

  protected enter(key: number, point: Float64Array, fix: Float64Array, fresh: boolean): void {
    const { records } = this;
    const state = this.state.write();
    const at = records.held();
    const { i32 } = this.segment;
    const newest = i32[state + Counter.Newest];
    const position = positionIn(i32[at + Word.Tag]);
    if (fresh) {
      this.insert(key, point);
    } else if (position === newest) {
      const place = i32[at + Word.Place];
      this.ring[newest].tree.put(key, point);
      this.advance(fix, records.get(key) !== place);
    } else {
      this.strikeOut(key, position, false);
      this.insert(key, point);
      this.advance(fix, false);
    }
  }

  protected leave(key: number): void {
    const at = this.records.held();
    const { i32, f64 } = this.segment;
    const { fix } = this;
    fix[Fix.Time] = f64[at >> 1];
    this.strikeOut(key, positionIn(i32[at + Word.Tag]), true);
    this.records.remove(key);
    this.advance(fix, true);
  }

  protected pack(keys: Float64Array, points: Float64Array): void {
    this.state.set(Counter.Live, keys.length);
    this.ring[0].tree.load(keys, points);
  }

  protected checkTrees(visit: PageVisitor): number {
    let entries = 0;
    for (const component of this.ring) {
      const { position, live } = component;
      component.check(visit);
      const count = component.isOpen ? this.checkTree(position, visit) : 0;
      if (count !== live)
        throw corruptPage(this.segment.metaPage, `miscounts the ${count} objects of tree ${position}`);
      entries += count;
    }
    return entries;
  }

  /** The newest has age 0. Age `phases` is the position that the next phase takes. */
  private ofAge(age: number): Component {
    return this.ring[(this.state.get(Counter.Newest) + this.ring.length - age) % this.ring.length];
  }

  /** A bit for each position that has a live entry. */
  private occupied(): number {
    const live = this.state.read() + Counter.Live;
    const { i32 } = this.segment;
    let bits = 0;
    for (let position = 0; position <= this.phases; position++) if (i32[live + position] > 0) bits |= 1 << position;
    return bits;
  }

  /** Gives the held record, which has no entry, one in the newest tree. */
  private insert(key: number, point: Float64Array): void {
    const state = this.state.write();
    const at = this.records.held();
    const { i32 } = this.segment;
    const newest = i32[state + Counter.Newest];
    i32[state + Counter.Live + newest]++;
    i32[at + Word.Tag] = withPosition(i32[at + Word.Tag], newest);
    this.ring[newest].tree.put(key, point);
  }

  /**
   * When objects move on, the leaves of an older tree grow thin together, and merging them would be wasted work. But
   * where all have left one region, its empty leaves must go, or a query there would read them all. A spent tree has
   * too little time left even for that. A delete may be the last write for long, so it always gives its room back.
   */
  private strikeOut(key: number, position: number, deleting: boolean): void {
    const component = this.ring[position];
    const state = this.state.write();
    const { i32 } = this.segment;
    const live = --i32[state + Counter.Live + position];
    const older = position !== i32[state + Counter.Newest];
    const spent = older && live * SPENT < i32[state + Counter.Final + position];
    if (spent) i32[state + Counter.Draining] |= 1 << position;
    component.remove(key, deleting ? Merging.All : spent ? Merging.None : Merging.EmptyLeaves);
    if (older && live === 0) component.retire();
  }

  /** Counts an update or a delete, and does a little of the work that ends trees and phases. */
  private advance(fix: Float64Array, turnover: boolean): void {
    const state = this.state.write();
    const { i32, f64 } = this.segment;
    const objects = i32[state + Counter.Records];
    const updates = Math.min(i32[state + Counter.Updates] + 1, MAX_UPDATES);
    i32[state + Counter.Updates] = updates;
    if (turnover) i32[state + Counter.Turnover]++;
    if (updates === 1) f64[(state >> 1) + StateTime.PhaseStart] = fix[Fix.Time];
    const newest = i32[state + Counter.Newest];
    if (updates > GATHER_AFTER * objects && i32[state + Counter.Live + newest] < objects) {
      i32[state + Counter.Draining] = this.occupied() & ~(1 << newest);
    }
    const retired = i32[state + Counter.Retired];
    const draining = i32[state + Counter.Draining];
    const over =
      i32[state + Counter.Turnover] > Math.max(objects * this.turnoverEach, this.leastTurnover) ||
      (updates > MIN_UPDATES && fix[Fix.Time] - f64[(state >> 1) + StateTime.PhaseStart] >= this.phaseLength);
    if (retired !== 0) this.ring[lowestBit(retired)].dispose(FREED_PAGES);
    else if (draining !== 0) this.carryForward(draining);
    else if (over) this.endPhase();
  }

  /** Opens the next tree, unless the oldest must be emptied first. No tree is being freed. */
  private endPhase(): void {
    const { state, phases } = this;
    const [ending, oldest, next] = [this.ofAge(0), this.ofAge(phases - 1), this.ofAge(phases)];
    if (oldest.live > 0) {
      state.set(Counter.Draining, 1 << oldest.position);
      return;
    }
    state.set(Counter.Final + ending.position, ending.live);
    if (ending.live === 0) ending.retire();
    next.create();
    state.set(Counter.Newest, next.position);
    state.set(Counter.Phases, Math.min(state.get(Counter.Phases) + 1, phases));
    state.set(Counter.Updates, 0);
    state.set(Counter.Turnover, 0);
  }

  /** Sweeps on through one page of records, and moves the objects of the trees that are being drained to the newest. */
  private carryForward(draining: number): void {
    const { records, state, segment } = this;
    const { count } = records;
    const perPage = segment.pageSize / (4 * Word.Count);
    let slot = state.get(Counter.Sweep);
    if (slot >= count) slot = 0;
    const end = Math.min(slot + SWEPT_RECORDS, slot - (slot % perPage) + perPage, count);
    for (let carried = 0, at = records.read(slot); slot < end && carried < CARRIED_OBJECTS; slot++, at += Word.Count) {
      const position = positionIn(segment.i32[at + Word.Tag]);
      if ((draining & (1 << position)) === 0) continue;
      const key = records.keyAt(slot);
      records.hold(key);
      const point = this.entryOf(this.ring[position].tree.get(key) as Float64Array);
      this.strikeOut(key, position, false);
      this.insert(key, point);
      carried++;
      at = records.held();
    }
    state.set(Counter.Sweep, slot);
  }
}

const lowestBit = (bits: number): number => 31 - Math.clz32(bits & -bits);
