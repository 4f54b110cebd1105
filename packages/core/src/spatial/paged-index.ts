import { Collection } from '../engine/collection.js';
import { Access } from '../engine/engine.js';
import { collectionOrSettings, privateCollection, restoreCollection } from '../engine/opening.js';
import { invalid, show } from '../errors.js';
import { seeThroughProxies } from '../facade.js';
import type { Entry, Settings } from '../format/entry.js';
import { isPlain, type Relation } from '../geometry/antimeridian.js';
import { coordinateCount, type Geometry, readCenter, readStored, readWindow } from '../geometry/coordinates.js';
import { type AnyId, readId } from '../ids/id.js';
import { keepShape } from '../kept-shapes.js';
import { DONE, iterate, Watch } from '../maps/cursor.js';
import { PagedMap } from '../maps/paged-map.js';
import { iterateIn } from '../maps/view.js';
import { amountOption, integerOption, readOptions } from '../options.js';
import type { Value } from '../pages/words.js';
import { callerOf, type Transaction } from '../store/caller.js';
import { distanceCursor, nearestPassing } from './collectors/by-distance.js';
import { Hits } from './collectors/hits.js';
import { Neighbours } from './collectors/neighbours.js';
import { EntryList, LIST_LIMIT } from './entry-list.js';
import { imageOf } from './image.js';
import { inspect, pageStats } from './inspect.js';
import { checkLengths, loadBatch, readBatch } from './load.js';
import {
  countInWindow,
  findExtent,
  findInCircle,
  findInWindow,
  findNearest,
  idsInWindow,
  idsOf,
  scratchWindow,
  writeGranules,
} from './queries.js';
import { filterOption, relationOption } from './query-options.js';
import type { IndexKind, Structure } from './structure.js';
import type * as Public from './types.js';

type WindowStep<A, R> = (index: Collection<Structure>, window: Float64Array, argument: A, hits: Hits) => R;

const SEARCH_OPTIONS = ['filter', 'relation'];
const NEAREST_OPTIONS = ['k', 'maxDistance', 'filter'];
const INDEX_CALLS = ['load', 'search', 'searchInto', 'count', 'collides', 'within', 'nearest', 'extent'];

// Queries copy their results out before any user code runs, so every index can share these.
const hits = /* @__PURE__ */ new Hits();
const best = /* @__PURE__ */ new Neighbours();

/** Writes `hits` to a typed array, as far as they fit. */
function writeHits(out: Public.IdArray): void {
  const { keys } = hits;
  const count = Math.min(hits.count, out.length);
  const big = out instanceof BigInt64Array || out instanceof BigUint64Array;
  for (let i = 0; i < count; i++) {
    out[i] = big ? BigInt(keys[i]) : keys[i];
    if (!big && out[i] !== keys[i]) throw invalid(`Id ${keys[i]} does not fit a ${out[Symbol.toStringTag]}.`);
  }
}

/** The whole `SpatialIndex` interface, over any `Structure`. */
export abstract class PagedIndex<Id extends AnyId, T extends Structure = Structure>
  extends PagedMap<Id, ArrayLike<number>, number[], T>
  implements Public.SpatialIndex<Id>
{
  static {
    seeThroughProxies(PagedIndex, [
      'present',
      'collection',
      'index',
      'readValue',
      'readWindow',
      'leaveList',
      'listFor',
      'matching',
      'inAction',
      'countUpTo',
      'fetcher',
      'neighbours',
    ]);
  }

  protected readonly geometry: Geometry;
  private readonly kind: IndexKind<T>;
  /** Scratch space for a stored value and for a query box. They may be one array. */
  private readonly value: Float64Array;
  private readonly window: Float64Array;

  /** An index in a private store of its own starts as a list, and gets its pages when it first needs them. */
  private list: EntryList | undefined;
  private readonly settings: Settings;
  private opened: Collection<T> | undefined;

  /** `options` may also be a collection, as `restoreCollection` returns it. */
  protected constructor(kind: IndexKind<T>, options: unknown) {
    const source = collectionOrSettings(kind, options, 0, kind.geometry !== undefined);
    const opened = source instanceof Collection ? source : undefined;
    const settings = opened?.entry.settings ?? (source as Settings);
    super(settings.ids === 'string');
    const geometry = opened?.contents.geometry ?? (kind.geometry?.(settings) as Geometry);
    this.kind = kind;
    this.geometry = geometry;
    this.value = scratchWindow(opened?.contents.width ?? coordinateCount(geometry));
    this.window = scratchWindow(2 * geometry.dimensions);
    this.list = opened === undefined ? new EntryList(geometry, this.stringIds) : undefined;
    this.settings = settings;
    this.opened = opened;
    if (opened !== undefined)
      opened.granulesOf ??= (value, granules) => writeGranules(opened.contents, value, granules);
  }

  override get size(): number {
    return this.list?.ids.length ?? super.size;
  }

  override get(id: Id): number[] | undefined {
    return this.list === undefined ? super.get(id) : this.list.get(readId(id, this.stringIds));
  }

  override has(id: Id): boolean {
    return this.list === undefined ? super.has(id) : this.list.find(readId(id, this.stringIds)) >= 0;
  }

  override delete(id: Id): boolean {
    return this.list === undefined ? super.delete(id) : this.list.delete(readId(id, this.stringIds));
  }

  override clear(): void {
    if (this.list === undefined) super.clear();
    else this.list = new EntryList(this.geometry, this.stringIds);
  }

  set(id: Id, geometry: ArrayLike<number>): this {
    const valid = readId(id, this.stringIds);
    const { value } = this;
    readStored(this.geometry, geometry, value, valid);
    if (this.list === undefined || !this.list.set(valid, value)) this.index.set(valid, value);
    return this;
  }

  load(ids: ArrayLike<Id>, coordinates: ArrayLike<number>): this {
    checkLengths(this.geometry, ids, coordinates);
    if (this.list?.load(ids, coordinates, scratchWindow(LIST_LIMIT * this.value.length))) return this;
    const { index } = this;
    const batch = readBatch(index, ids, coordinates);
    index.run(Access.Compound, () => loadBatch(index, batch));
    return this;
  }

  search(box: Public.Box, options?: Public.SearchOptions<Id>): Id[] {
    if (options === undefined) return this.matching(box, 'intersects');
    const given = readOptions(options, SEARCH_OPTIONS);
    const filter = filterOption<Id>(given.filter);
    const ids = this.matching(box, relationOption(given.relation));
    return filter === undefined ? ids : this.index.engine.callback(() => ids.filter((id) => filter(id)));
  }

  searchInto(box: Public.Box, out: Public.IdArray): number {
    if (this.stringIds) throw invalid('searchInto needs number ids, but this index has string ids.');
    if (!ArrayBuffer.isView(out) || out instanceof DataView) {
      throw invalid(`The output of searchInto must be a typed array, not ${show(out)}.`);
    }
    const window = this.readWindow(box);
    const list = this.listFor(window);
    if (list !== undefined) {
      hits.reset();
      for (const id of list.search(window)) hits.push(id as number);
    } else if (this.index.direct) {
      findInWindow(this.index, window, 'intersects', hits);
    } else {
      this.inAction(findInWindow, window, 'intersects');
    }
    writeHits(out);
    return hits.count;
  }

  count(box: Public.Box): number {
    return this.countUpTo(box, Infinity);
  }

  collides(box: Public.Box): boolean {
    return this.countUpTo(box, 1) > 0;
  }

  within(center: Public.Point, radius: number): Id[] {
    const { geometry } = this;
    readCenter(geometry, center, best.center);
    best.aim(geometry.dimensions, geometry.geographic, amountOption('radius', radius));
    if (this.list !== undefined) return this.list.within(best) as Id[];
    const { index } = this;
    return index.run(Access.Read, () => {
      findInCircle(index, best, hits);
      return idsOf(index, hits) as Id[];
    });
  }

  nearest(point: Public.Point, options?: Public.NearestOptions<Id>): Public.Neighbour<Id>[] {
    const given = readOptions(options, NEAREST_OPTIONS);
    const k = integerOption('k', given.k, 0, Infinity, 1);
    const maxDistance = amountOption('maxDistance', given.maxDistance, Infinity);
    const filter = filterOption<Id>(given.filter);
    if (filter === undefined) return this.neighbours(point, k, maxDistance);
    return nearestPassing(this.index, this.fetcher(point, maxDistance), k, ({ id }) => filter(id));
  }

  byDistance(point: Public.Point): IterableIterator<Public.Neighbour<Id>> {
    return iterate(distanceCursor(this.index, this.fetcher(point, Infinity)));
  }

  extent(): number[] | undefined {
    const box = this.window;
    if (this.list !== undefined) this.list.extent(box);
    else this.index.run(Access.Read, () => findExtent(this.index, box, hits));
    return box[0] === Infinity ? undefined : Array.from(box);
  }

  check(): void {
    inspect(this.index, () => this.index.check());
  }

  stats(): Public.IndexStats & ReturnType<T['shape']> {
    return pageStats(this.index, () => this.index.contents.shape() as ReturnType<T['shape']>);
  }

  regions(): IterableIterator<Public.Region> {
    const watch = new Watch(this.index);
    let regions: Public.Region[] | undefined;
    let next = 0;
    return iterate(() => {
      regions ??= watch.step(() => inspect(this.index, () => this.index.contents.regions()));
      return watch.step(() => regions?.[next]) === undefined ? DONE : regions[next++];
    });
  }

  toBuffer(): Uint8Array {
    return inspect(this.index, () => imageOf(this.index, this.kind));
  }

  in(transaction: Transaction): Public.IndexView<Id> {
    const caller = callerOf(transaction, this.index.engine);
    return Object.assign(this.view(caller, INDEX_CALLS), {
      byDistance: (point: Public.Point) => iterateIn(caller, distanceCursor(this.index, this.fetcher(point, Infinity))),
    }) as unknown as Public.IndexView<Id>;
  }

  protected present(value: Value): number[] {
    const coordinates: number[] = [];
    for (let i = 0, count = coordinateCount(this.geometry); i < count; i++) coordinates.push(value[i] as number);
    return coordinates;
  }

  protected override get described(): Pick<Entry, 'type' | 'name' | 'settings'> {
    return { type: this.kind.type, name: this.opened?.entry.name ?? this.kind.type, settings: this.settings };
  }

  protected get collection(): Collection<T> {
    return this.opened ?? this.leaveList();
  }

  protected get index(): Collection<Structure> {
    return this.collection as unknown as Collection<Structure>;
  }

  /** Validates a geometry into a scratch value, which the next call on any index overwrites. */
  protected readValue(id: AnyId, geometry: ArrayLike<number>): Float64Array {
    readStored(this.geometry, geometry, this.value, id);
    return this.value;
  }

  /** Validates a query box into a scratch window, which the next call on any index overwrites. */
  protected readWindow(box: Public.Box): Float64Array {
    readWindow(this.geometry, box, this.window);
    return this.window;
  }

  /** Moves the entries to pages, for good. It overwrites none of this module's scratch space. */
  private leaveList(): Collection<T> {
    const { kind, settings, geometry, stringIds } = this;
    // A program that builds one small index after another has none with pages at most times.
    keepShape(kind.type + settings.ids, () => [privateCollection(kind, settings), new EntryList(geometry, stringIds)]);
    const collection = privateCollection(kind, settings);
    const batch = (this.list as EntryList).toBatch();
    collection.run(Access.Compound, () => loadBatch(collection as unknown as Collection<Structure>, batch));
    this.list = undefined;
    this.opened = collection;
    return collection;
  }

  /** The list, if there is one and it can answer for this window. */
  private listFor(window: Float64Array): EntryList | undefined {
    return this.list !== undefined && (!this.geometry.geographic || isPlain(window)) ? this.list : undefined;
  }

  private matching(box: Public.Box, relation: Relation): Id[] {
    const window = this.readWindow(box);
    const list = this.listFor(window);
    if (list !== undefined && relation === 'intersects') return list.search(window) as Id[];
    const { index } = this;
    if (!index.direct) return this.inAction(idsInWindow, window, relation) as Id[];
    const ids = idsInWindow(index, window, relation, hits);
    index.engine.settle();
    return ids as Id[];
  }

  /** Apart from its callers, so that the closure costs their direct paths no allocation. */
  private inAction<A, R>(step: WindowStep<A, R>, window: Float64Array, argument: A): R {
    return this.index.run(Access.Read, () => step(this.index, window, argument, hits));
  }

  private countUpTo(box: Public.Box, limit: number): number {
    const window = this.readWindow(box);
    const list = this.listFor(window);
    if (list !== undefined) return list.count(window);
    const { index } = this;
    if (!index.direct) return this.inAction(countInWindow, window, limit);
    const count = countInWindow(index, window, limit, hits);
    index.engine.settle();
    return count;
  }

  /** Repeats a search for neighbours from a point, which it validates and copies now. */
  private fetcher(point: Public.Point, maxDistance: number): (k: number) => Public.Neighbour<Id>[] {
    const center = new Float64Array(this.geometry.dimensions);
    readCenter(this.geometry, point, center);
    return (k) => this.neighbours(center, k, maxDistance);
  }

  private neighbours(point: Public.Point, k: number, maxDistance: number): Public.Neighbour<Id>[] {
    const { list, geometry } = this;
    readCenter(geometry, point, best.center);
    if (list === undefined) {
      const { index } = this;
      return index.run(Access.Read, () => findNearest(index, best, k, maxDistance) as Public.Neighbour<Id>[]);
    }
    best.aim(geometry.dimensions, geometry.geographic, maxDistance);
    best.start(k, this.stringIds ? list : undefined);
    if (k > 0) list.nearest(best);
    return best.result() as Public.Neighbour<Id>[];
  }
}

/** The static `from` of every index: opens a copy of what `toBuffer` returned, as an instance of the class. */
export function restoreIndex<I>(Index: new (options: never) => I, kind: IndexKind, buffer: unknown): I {
  return new Index(restoreCollection(kind, buffer) as never);
}
