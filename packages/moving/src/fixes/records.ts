import {
  corruptPage,
  type PageVisitor,
  type Places,
  type Segment,
  type StructureContext,
  WordVector,
} from '@quoin/core/kit';
import { Counter, Root, type State } from './state.js';

/** The words of a record. It starts with the time of the object's last fix, as a float64. */
export const enum Word {
  /** Where its tree has the object's entry. */
  Place = 2,
  /** `AT_HOME`, and above that bit the tree's position in the ring. */
  Tag,
  Count,
}

/** Set in a record whose slot is its key. */
const AT_HOME = 1;
const MAX_RECORDS = 2 ** 28;
const ABSENT = -1;

export const positionIn = (tag: number): number => tag >> 1;
export const withPosition = (tag: number, position: number): number => (tag & AT_HOME) | (position << 1);

/** Told when a slot gets a time that may be earlier than the one it had. */
export interface TimeWatcher {
  open(slot: number): void;
  lower(slot: number, time: number): void;
}

/**
 * A record for each object, which is also where the trees note the places of their entries.
 *
 * The records fill the slots from 0 on with no gap, so their pages come and go with the objects. A key below their
 * number has the slot of the same number, where it is found with no look at the id directory. The other keys take the
 * slots that are left. The directory has every key's slot, plus one.
 */
export class FixRecords implements Places {
  watcher: TimeWatcher | undefined = undefined;
  private readonly segment: Segment;
  private readonly directory: Places;
  private readonly state: State;
  private readonly records: WordVector;
  private readonly keys: WordVector;
  private readonly mask: number;
  /** What `locate` found last. */
  private slot = 0;
  private page = 0;
  /** The record that is being written. An update comes back to it several times, which counts as one access. */
  private heldKey = ABSENT;
  private heldSlot = 0;
  private heldPage = 0;

  constructor({ segment, places }: StructureContext, state: State) {
    this.segment = segment;
    this.directory = places;
    this.state = state;
    this.records = new WordVector(segment, Root.Records);
    this.keys = new WordVector(segment, Root.Keys);
    this.mask = (segment.pageSize >> 2) - 1;
  }

  get count(): number {
    return this.state.get(Counter.Records);
  }

  /** The address of a key's record for reading, or -1. */
  find(key: number): number {
    return key === this.heldKey ? this.held() : this.locate(key, false);
  }

  /** The same for writing. The record is then held, and must be let go before another thread can move it. */
  hold(key: number): number {
    if (key === this.heldKey) return this.held();
    const at = this.locate(key, true);
    this.heldKey = at < 0 ? ABSENT : key;
    this.heldSlot = this.slot;
    this.heldPage = this.page;
    return at;
  }

  /** The address of the record that is held. */
  held(): number {
    return this.segment.pager.write(this.heldPage) + ((this.heldSlot * Word.Count) & this.mask);
  }

  letGo(): void {
    this.heldKey = ABSENT;
  }

  /** Gives the held record, which is at `at`, the time in `values[from]`. */
  setTime(at: number, values: Float64Array, from: number): void {
    const { f64 } = this.segment;
    const earlier = values[from] < f64[at >> 1];
    f64[at >> 1] = values[from];
    if (earlier) this.watcher?.lower(this.heldSlot, values[from]);
  }

  get(key: number): number {
    const at = this.find(key);
    return at < 0 ? 0 : this.segment.i32[at + Word.Place];
  }

  set(key: number, place: number): void {
    const at = key === this.heldKey ? this.held() : this.locate(key, true);
    this.segment.i32[at + Word.Place] = place;
  }

  setAll(keys: Float64Array, from: number, to: number, place: number, step = 0): void {
    for (let i = from; i < to; i++) if (keys[i] >= 0) this.set(keys[i], place + step * (i - from));
  }

  delete(key: number): void {
    this.set(key, 0);
  }

  /** The address of a slot for reading. */
  read(slot: number): number {
    return this.records.find(slot * Word.Count);
  }

  keyAt(slot: number): number {
    const { segment } = this;
    if (segment.i32[this.read(slot) + Word.Tag] & AT_HOME) return slot;
    return segment.f64[this.keys.find(2 * slot) >> 1];
  }

  /** Gives a key a record with no place and an infinite time, and holds it. Returns its address. */
  add(key: number): number {
    const end = this.count;
    let free = end;
    this.state.set(Counter.Records, end + 1);
    this.watcher?.open(end);
    // The key that the new slot is named after comes home, and so does the new key if its slot exists.
    const away = key === end ? 0 : this.directory.get(end);
    if (away !== 0) free = this.move(away - 1, end);
    if (key < end && key !== free) free = this.move(key, free);
    this.write(free, key, Infinity, 0, 0);
    this.heldKey = key;
    this.heldSlot = free;
    this.heldPage = this.records.pageOf(free * Word.Count);
    return this.held();
  }

  /** Removes the held record. */
  remove(key: number): void {
    const { segment, mask, heldSlot } = this;
    const last = this.count - 1;
    this.letGo();
    if (heldSlot !== last) this.move(last, heldSlot);
    const at = this.records.edit(last * Word.Count);
    segment.i32[at + Word.Tag] = 0;
    this.directory.delete(key);
    this.state.set(Counter.Records, last);
    // One empty page stays, so that an object that comes and goes does not take a page with it each time.
    if (((last * Word.Count) & mask) === 0) this.records.release(last * Word.Count + mask + 1);
    if (((2 * last) & mask) === 0) this.keys.release(2 * last + mask + 1);
  }

  /** Reads the records of some keys in one short loop, so that their cache misses overlap. */
  warm(keys: Float64Array, from: number, to: number, places: Int32Array): void {
    const { i32, pager } = this.segment;
    for (let i = from; i < to; i++) {
      const word = keys[i] < MAX_RECORDS ? keys[i] * Word.Count : 0;
      places[i - from] = i32[pager.hint(this.records.pageOf(word)) + (word & this.mask) + Word.Place];
    }
  }

  /** Verifies that every record can be found by its key. */
  check(visit: PageVisitor): void {
    this.letGo();
    this.records.visitPages(visit);
    this.keys.visitPages(visit);
    for (let slot = 0, { count } = this; slot < count; slot++) {
      if (this.read(slot) < 0) throw corruptPage(this.segment.metaPage, `has lost record ${slot}`);
      const key = this.keyAt(slot);
      if (this.directory.get(key) !== slot + 1 || (key < count && key !== slot)) {
        throw this.corrupt(slot, `holds key ${key}, which belongs elsewhere`);
      }
    }
  }

  corrupt(slot: number, problem: string): Error {
    return corruptPage(this.records.pageOf(slot * Word.Count), problem);
  }

  private locate(key: number, writing: boolean): number {
    const home = key < MAX_RECORDS ? this.access(key | 0, writing) : ABSENT;
    if (home >= 0 && this.segment.i32[home + Word.Tag] & AT_HOME) return home;
    const slot = this.directory.get(key) - 1;
    return slot < 0 ? ABSENT : this.access(slot, writing);
  }

  private access(slot: number, writing: boolean): number {
    const word = slot * Word.Count;
    const page = this.records.pageOf(word);
    if (page === 0) return ABSENT;
    this.slot = slot;
    this.page = page;
    return (writing ? this.segment.write(page) : this.segment.read(page)) + (word & this.mask);
  }

  /** Returns the slot that it has left. */
  private move(from: number, to: number): number {
    const key = this.keyAt(from);
    const at = this.read(from);
    const { i32, f64 } = this.segment;
    const time = f64[at >> 1];
    this.write(to, key, time, i32[at + Word.Place], positionIn(i32[at + Word.Tag]));
    this.watcher?.lower(to, time);
    return from;
  }

  private write(slot: number, key: number, time: number, place: number, position: number): void {
    const { segment } = this;
    const at = this.records.edit(slot * Word.Count);
    segment.f64[at >> 1] = time;
    segment.i32[at + Word.Place] = place;
    segment.i32[at + Word.Tag] = withPosition(key === slot ? AT_HOME : 0, position);
    if (key !== slot) {
      const keyAt = this.keys.edit(2 * slot);
      segment.f64[keyAt >> 1] = key;
    }
    this.directory.set(key, slot + 1);
  }
}
