import { corruptPage, invalidState, lacksMemory, show } from '../errors.js';
import { type Entry, FORMAT_VERSION } from '../format/entry.js';
import { Directory } from '../ids/directory.js';
import { type AnyId, compareIds } from '../ids/id.js';
import { hashText, StringKeys } from '../ids/strings.js';
import { type Granules, Mode } from '../locks/modes.js';
import { Operation, type Operations } from '../log/operations.js';
import { avalanche } from '../pages/checksum.js';
import { Heap } from '../pages/heap.js';
import { Meta, Segment } from '../pages/segment.js';
import type { Value } from '../pages/words.js';
import { Access, type Engine } from './engine.js';
import type { Contents, Kind } from './kind.js';

type ValueOf<C> = C extends Contents<infer V> ? V : never;

/** What a kind may have for a collection that is more than a map of entries. */
export interface KindExtensions {
  /** Its collections are of this subclass. */
  readonly Collection?: typeof Collection<Contents>;
  /** How `compact` rebuilds it, in place of copying its entries. */
  readonly rebuilding?: Rebuilding;
}

export interface Rebuilding {
  /** About how many pages a fresh copy would take. */
  pagesNeeded(collection: Collection): number;
  /** Fills an empty collection of the same kind and settings. */
  copy(source: Collection, target: Collection): void;
}

/** No number or character of a long value takes more room than this. */
const MOST_BYTES_PER_ITEM = 9;

/** Ids are locked by hash. A collision is only a needless wait. */
const lockKey = (id: AnyId): number =>
  typeof id === 'string' ? hashText(id) | 0 : (id | 0) ^ avalanche((id / 2 ** 32) | 0);

/**
 * A map from ids to values in a store's pages: an index or a table. It adds id mapping, locks, undo and logging to its
 * `contents`. Apart from `run` and `set`, the methods are steps for use inside an action.
 */
export class Collection<C extends Contents = Contents> {
  readonly engine: Engine;
  readonly entry: Entry;
  readonly segment: Segment;
  readonly directory: Directory;
  readonly strings: StringKeys | undefined;
  readonly contents: C;
  /** Names the granules that writing a value touches. Tables have none. */
  granulesOf: ((value: ValueOf<C>, granules: Granules) => void) | undefined = undefined;
  dropped = false;
  private readonly heap: Heap;
  private version = 0;

  constructor(engine: Engine, entry: Entry, kind: Kind<C>) {
    this.engine = engine;
    this.entry = entry;
    this.segment = new Segment(engine.allocator, entry.metaPage);
    this.directory = new Directory(this.segment);
    this.heap = new Heap(this.segment);
    this.strings = entry.settings.ids === 'string' ? new StringKeys(this.segment, this.heap) : undefined;
    const order = (key: number, other: number): number =>
      this.strings === undefined ? key - other : compareIds(this.strings.idOf(key), this.strings.idOf(other));
    this.contents = kind.open(
      { segment: this.segment, places: this.directory, heap: this.heap, order, strings: this.strings },
      entry.settings,
    );
    engine.collections.set(entry.serial, this);
  }

  /** Whether steps can run with no action around them. */
  get direct(): boolean {
    return this.engine.direct && !this.dropped;
  }

  assertUsable(): void {
    this.engine.assertUsable();
    if (this.dropped) throw invalidState(`The ${this.entry.type} ${show(this.entry.name)} has been dropped.`);
  }

  /** Runs `work` as an action on this collection. */
  run<T>(access: Access, work: () => T): T {
    if (!this.direct || access >= Access.Compound) return this.runInEngine(access, work);
    const result = work();
    this.engine.settle();
    return result;
  }

  private runInEngine<T>(access: Access, work: () => T): T {
    return this.engine.run(access, () => {
      if (this.dropped) this.assertUsable();
      return work();
    });
  }

  /** `put` as an action of its own. */
  set(id: AnyId, value: ValueOf<C>): void {
    if (this.direct) {
      this.checkRoom(id, value);
      this.store(id, value);
    } else {
      this.setInEngine(id, value);
    }
  }

  private setInEngine(id: AnyId, value: ValueOf<C>): void {
    this.runInEngine(Access.Write, () => this.put(id, value));
  }

  /** The key of an id. For a string that is not stored it is -1. */
  keyOf(id: AnyId): number {
    return this.strings === undefined ? (id as number) : this.strings.find(id as string);
  }

  idOf(key: number): AnyId {
    return this.strings === undefined ? key : this.strings.idOf(key);
  }

  /** Locks the whole collection. */
  lock(mode: Mode): void {
    const { locking } = this.engine;
    locking?.start(this.entry.serial, mode);
    locking?.acquire();
  }

  /** Locks an id, present or not, for reading or as if to write it. */
  lockId(id: AnyId, mode: Mode.S | Mode.X): void {
    const { locking } = this.engine;
    locking?.start(this.entry.serial, mode === Mode.S ? Mode.IS : Mode.IX);
    locking?.id(lockKey(id), mode);
    locking?.acquire();
  }

  /** The value may be scratch space that the next step overwrites. */
  get(id: AnyId): ValueOf<C> | undefined {
    this.lockId(id, Mode.S);
    return this.peek(id);
  }

  has(id: AnyId): boolean {
    this.lockId(id, Mode.S);
    const key = this.keyOf(id);
    return key >= 0 && this.directory.get(key) !== 0;
  }

  size(): number {
    this.lock(Mode.S);
    // A compound action counts its entries one by one, and holds the token meanwhile.
    this.segment.restructure();
    return this.directory.size;
  }

  ids(): AnyId[] {
    this.lock(Mode.S);
    const ids: AnyId[] = [];
    this.segment.restructure();
    this.directory.forEach((key) => {
      ids.push(this.idOf(key));
    });
    return ids;
  }

  put(id: AnyId, value: ValueOf<C>): void {
    this.checkRoom(id, value);
    this.prepare(id, value);
    this.store(id, value);
    this.engine.redo?.addPut(this.entry.serial, id, value);
  }

  remove(id: AnyId): boolean {
    this.prepare(id, undefined);
    if (!this.erase(id)) return false;
    this.engine.redo?.addRemove(this.entry.serial, id);
    return true;
  }

  /**
   * Changes state that belongs to no id, which the caller has locked. `inverse` is the patch that restores it. It may be
   * left out when this is the last step of an action outside a transaction.
   */
  patch(value: Value, inverse?: Value): void {
    const { engine } = this;
    if (inverse !== undefined) engine.undo?.addPatch(this.entry.serial, inverse);
    this.amend(value);
    engine.redo?.addPatch(this.entry.serial, value);
  }

  /** Must be the last step of its action unless that is part of a transaction, as only then is its undo kept. */
  clear(): void {
    const { engine } = this;
    const { serial } = this.entry;
    this.lock(Mode.X);
    engine.latches?.isolate();
    if (engine.transaction !== undefined) {
      this.directory.forEach((key) => {
        engine.undo?.addPut(serial, this.idOf(key), this.contents.get(key) as Value);
      });
    }
    this.reset();
    engine.redo?.addWhole(serial, Operation.Clear);
  }

  /** Whether the collection is empty. If so, it is locked and no other thread is in an action. */
  claimIfEmpty(): boolean {
    if (this.directory.size > 0) return false;
    this.lock(Mode.X);
    this.engine.latches?.isolate();
    return this.directory.size === 0;
  }

  /** After `claimIfEmpty`: fills the collection by `pack`, which gets a key for each id. It may throw `QUOIN_FULL`. */
  fill(ids: ArrayLike<AnyId>, pack: (keys: Float64Array) => void, limited = true): void {
    const { engine, strings } = this;
    engine.undo?.addWhole(this.entry.serial, Operation.Clear);
    this.reset();
    engine.changing = true;
    engine.allocator.strict = limited;
    engine.pager.abandonable = true;
    this.directory.expected = ids.length;
    try {
      const keys = strings === undefined ? (ids as Float64Array) : strings.internAll(ids as string[]);
      pack(keys);
      engine.changing = false;
    } catch (error) {
      // The undo above frees whatever has been allocated.
      if (lacksMemory(error)) engine.changing = false;
      throw error;
    } finally {
      engine.allocator.strict = false;
      engine.pager.abandonable = false;
      this.directory.expected = 0;
    }
  }

  /** Carries out an operation from the log or from undo, with no lock, limit or record. */
  apply(operations: Operations, at: number): void {
    const operation = operations.operationAt(at);
    if (operation === Operation.Put) this.store(operations.idAt(at), operations.putValueAt(at));
    else if (operation === Operation.Remove) this.erase(operations.idAt(at));
    else if (operation === Operation.Patch) this.amend(operations.patchAt(at));
    else this.reset();
  }

  /** Replaces the pages by those of a collection of the same kind and settings, which is left with none. */
  takeContentsOf({ segment: other }: Collection): void {
    const { engine, segment } = this;
    this.reset();
    engine.changing = true;
    const releases = segment.metaWord(Meta.Releases);
    segment.empty();
    engine.allocator.transfer(other.metaPage, segment.metaPage);
    const from = other.readMeta();
    segment.i32.copyWithin(segment.writeMeta(), from, from + (segment.pageSize >> 2));
    segment.setMetaWord(Meta.Releases, releases);
    this.changed();
  }

  /** Whether `makeReady` has nothing to do. */
  get ready(): boolean {
    const format = this.segment.metaWord(Meta.Format);
    return format === FORMAT_VERSION || (format !== 0 && this.contents.upgrade === undefined);
  }

  /** Lays out a new structure, or upgrades one whose pages have an earlier format. */
  makeReady(): void {
    if (this.ready) return;
    const format = this.segment.metaWord(Meta.Format);
    if (format === 0) this.contents.create();
    else this.contents.upgrade?.(format);
    this.segment.setMetaWord(Meta.Format, FORMAT_VERSION);
  }

  /** A number that stays the same until the collection is next written. */
  watch(): number {
    return this.engine.latches?.watch(this.entry.metaPage) ?? this.version;
  }

  /** Verifies the contents, the ids, and that the pages in use are exactly those owned. */
  check(): void {
    const { directory } = this;
    this.strings?.writeOut();
    const unvisited = new Set(this.segment.pages());
    const visit = (page: number): void => {
      if (!unvisited.delete(page)) throw corruptPage(page, 'is reached twice, or belongs to something else');
    };
    const count = this.contents.check(visit);
    directory.check(visit);
    this.heap.check(visit);
    this.strings?.check(directory.size, (key) => directory.get(key) !== 0, visit);
    if (count !== directory.size)
      throw corruptPage(this.entry.metaPage, `counts ${directory.size} of ${count} entries`);
    for (const page of unvisited) throw corruptPage(page, 'is allocated, but cannot be reached');
  }

  private checkRoom(id: AnyId, value: Value): void {
    const { allocator } = this.engine;
    if (allocator.hasRoom(MOST_BYTES_PER_ITEM * value.length)) return;
    const growth = this.contents.growth?.(this.keyOf(id), value);
    allocator.checkRoom(growth, growth === 0);
  }

  private peek(id: AnyId): ValueOf<C> | undefined {
    const key = this.keyOf(id);
    return key < 0 ? undefined : (this.contents.get(key) as ValueOf<C> | undefined);
  }

  /** Locks the id with its old and its new place, all at once, and notes how to undo the write. */
  private prepare(id: AnyId, value: ValueOf<C> | undefined): void {
    const { locking, undo } = this.engine;
    if (locking === undefined && undo === undefined) return;
    const { serial } = this.entry;
    const old = this.peek(id);
    if (locking !== undefined) {
      locking.start(serial, Mode.IX);
      locking.id(lockKey(id), Mode.X);
      if (old !== undefined) this.granulesOf?.(old, locking.regions(Mode.IX));
      if (value !== undefined) this.granulesOf?.(value, locking.regions(Mode.IX));
      locking.acquire();
    }
    if (old !== undefined) undo?.addPut(serial, id, old);
    else if (value !== undefined) undo?.addRemove(serial, id);
  }

  /** `put` with no lock, limit or record. */
  store(id: AnyId, value: Value): void {
    this.engine.changing = true;
    const { strings } = this;
    this.contents.put(strings === undefined ? (id as number) : strings.intern(id as string), value);
    this.changed();
  }

  private erase(id: AnyId): boolean {
    const key = this.keyOf(id);
    if (key < 0) return false;
    if (this.strings !== undefined) this.segment.restructure();
    this.engine.changing = true;
    if (!this.contents.remove(key)) {
      this.engine.changing = false;
      return false;
    }
    this.strings?.remove(id as string, key);
    this.changed();
    return true;
  }

  private amend(value: Value): void {
    this.engine.changing = true;
    this.contents.patch?.(value);
    this.changed();
  }

  private reset(): void {
    this.engine.changing = true;
    this.segment.restructure();
    const releases = this.segment.metaWord(Meta.Releases);
    this.segment.empty();
    this.strings?.forgetAll(releases);
    this.makeReady();
    this.changed();
  }

  /** Ends a change of the contents. Code that changes them itself, with no log or undo to keep, calls this after. */
  changed(): void {
    const { engine } = this;
    engine.changing = false;
    this.version++;
    engine.latches?.touch(this.entry.metaPage);
    engine.settle();
  }
}
