import type { Collection } from '../engine/collection.js';
import { Access } from '../engine/engine.js';
import { openCollection, restoreCollection } from '../engine/opening.js';
import { invalid, show } from '../errors.js';
import type { Relation } from '../geometry/antimeridian.js';
import { coordinateCount, type Geometry, readCenter, readStored, readWindow } from '../geometry/coordinates.js';
import { type AnyId, readId } from '../ids/id.js';
import { type Cursor, DONE, iterate, Watch } from '../maps/cursor.js';
import { PagedMap } from '../maps/paged-map.js';
import { iterateIn } from '../maps/view.js';
import { amountOption, choiceOption, integerOption, readOptions } from '../options.js';
import type { Value } from '../pages/words.js';
import { callerOf, type Transaction } from '../store/caller.js';
import { Hits } from './hits.js';
import { imageOf } from './image.js';
import { loadBatch, readBatch } from './load.js';
import { Neighbours } from './neighbours.js';
import {
  byDistanceThenId,
  countInWindow,
  findInCircle,
  findInWindow,
  findNearest,
  idsInWindow,
  idsOf,
  scratchWindow,
  writeGranules,
} from './queries.js';
import type { IndexKind, Structure } from './structure.js';
import type * as Public from './types.js';

type WindowStep<R> = (...given: Parameters<typeof findInWindow>) => R;

const RELATIONS: readonly Relation[] = ['intersects', 'inside', 'covers'];
const SEARCH_OPTIONS = ['filter', 'relation'];
const NEAREST_OPTIONS = ['k', 'maxDistance', 'filter'];
const INDEX_CALLS = ['load', 'search', 'searchInto', 'count', 'collides', 'within', 'nearest'];

/** A search that needs more neighbours starts again for this many times as many, so its total work stays linear. */
const BATCH_GROWTH = 4;
const FIRST_BATCH = 16;

// Queries copy their results out before any user code runs, so every index can share these.
const hits = /* @__PURE__ */ new Hits();
const best = /* @__PURE__ */ new Neighbours();

function filterOption<Id>(value: unknown): ((id: Id) => unknown) | undefined {
  if (value === undefined || typeof value === 'function') return value as ((id: Id) => unknown) | undefined;
  throw invalid(`Option filter is ${show(value)}, but must be a function.`);
}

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
  protected readonly geometry: Geometry;
  private readonly kind: IndexKind<T>;
  /** Scratch space for a stored value and for a query box. They may be one array. */
  private readonly value: Float64Array;
  private readonly window: Float64Array;

  /** `options` may also be a collection, as `restoreCollection` returns it. */
  protected constructor(kind: IndexKind<T>, options: unknown) {
    const collection = openCollection(kind, options);
    super(collection);
    const structure = collection.contents;
    this.kind = kind;
    this.geometry = structure.geometry;
    this.value = scratchWindow(structure.width);
    this.window = scratchWindow(2 * this.geometry.dimensions);
    collection.granulesOf ??= (value, granules) => writeGranules(structure, value, granules);
  }

  set(id: Id, geometry: ArrayLike<number>): this {
    const valid = readId(id, this.stringIds);
    this.index.set(valid, this.readValue(valid, geometry));
    return this;
  }

  load(ids: ArrayLike<Id>, coordinates: ArrayLike<number>): this {
    const batch = readBatch(this.index, ids, coordinates);
    this.index.run(Access.Compound, () => loadBatch(this.index, batch));
    return this;
  }

  search(box: Public.Box, options?: Public.SearchOptions<Id>): Id[] {
    if (options === undefined) return this.matching(box, 'intersects');
    const given = readOptions(options, SEARCH_OPTIONS);
    const filter = filterOption<Id>(given.filter);
    const ids = this.matching(box, choiceOption('relation', given.relation, RELATIONS));
    return filter === undefined ? ids : this.index.engine.callback(() => ids.filter((id) => filter(id)));
  }

  searchInto(box: Public.Box, out: Public.IdArray): number {
    if (this.stringIds) throw invalid('searchInto needs number ids, but this index has string ids.');
    if (!ArrayBuffer.isView(out) || out instanceof DataView) {
      throw invalid(`The output of searchInto must be a typed array, not ${show(out)}.`);
    }
    const { index } = this;
    const window = this.readWindow(box);
    if (index.direct) findInWindow(index, window, 'intersects', hits);
    else this.inAction(findInWindow, window, 'intersects');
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
    const { index, geometry } = this;
    readCenter(geometry, center, best.center);
    best.aim(geometry.dimensions, geometry.geographic, amountOption('radius', radius));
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

    // The filter runs between actions, and the answer comes from the last action alone, so it is still atomic.
    const center = this.copyCenter(point);
    const verdicts = new Map<Id, unknown>();
    const passes = (id: Id): unknown => verdicts.get(id) ?? verdicts.set(id, Boolean(filter(id))).get(id);
    for (let batch = k; ; batch = Math.max(BATCH_GROWTH * batch, FIRST_BATCH)) {
      const candidates = this.neighbours(center, batch, maxDistance);
      const found: Public.Neighbour<Id>[] = [];
      this.index.engine.callback(() => candidates.some((one) => passes(one.id) && found.push(one) === k));
      if (found.length === k || candidates.length < batch) return found;
    }
  }

  byDistance(point: Public.Point): IterableIterator<Public.Neighbour<Id>> {
    return iterate(this.distanceCursor(point));
  }

  check(): void {
    this.inspect(() => this.index.check());
  }

  stats(): Public.IndexStats & ReturnType<T['shape']> {
    const { segment, directory, contents } = this.index;
    const { reads, writes } = segment.accesses;
    return this.inspect(() => {
      const pages = segment.pages().length + 1;
      const shape = contents.shape() as ReturnType<T['shape']>;
      return {
        size: directory.size,
        pages,
        bytes: pages * segment.pageSize,
        pageReads: reads,
        pageWrites: writes,
        ...shape,
      };
    });
  }

  regions(): IterableIterator<Public.Region> {
    const watch = new Watch(this.index);
    let regions: Public.Region[] | undefined;
    let next = 0;
    return iterate(() => {
      regions ??= watch.step(() => this.inspect(() => this.index.contents.regions()));
      return watch.step(() => regions?.[next]) === undefined ? DONE : regions[next++];
    });
  }

  toBuffer(): Uint8Array {
    return this.inspect(() => imageOf(this.index, this.kind));
  }

  in(transaction: Transaction): Public.IndexView<Id> {
    const caller = callerOf(transaction, this.index.engine);
    return Object.assign(this.view(caller, INDEX_CALLS), {
      byDistance: (point: Public.Point) => iterateIn(caller, this.distanceCursor(point)),
    }) as unknown as Public.IndexView<Id>;
  }

  protected present(value: Value): number[] {
    const coordinates: number[] = [];
    for (let i = 0, count = coordinateCount(this.geometry); i < count; i++) coordinates.push(value[i] as number);
    return coordinates;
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

  private matching(box: Public.Box, relation: Relation): Id[] {
    const { index } = this;
    const window = this.readWindow(box);
    if (!index.direct) return this.inAction(idsInWindow, window, relation) as Id[];
    const ids = idsInWindow(index, window, relation, hits);
    index.engine.settle();
    return ids as Id[];
  }

  /** Apart from its callers, so that the closure costs their direct paths no allocation. */
  private inAction<R>(step: WindowStep<R>, window: Float64Array, relation: Relation): R {
    return this.index.run(Access.Read, () => step(this.index, window, relation, hits));
  }

  private countUpTo(box: Public.Box, limit: number): number {
    const window = this.readWindow(box);
    return this.index.run(Access.Read, () => countInWindow(this.index, window, limit, hits));
  }

  private copyCenter(point: Public.Point): Float64Array {
    const center = new Float64Array(this.geometry.dimensions);
    readCenter(this.geometry, point, center);
    return center;
  }

  private neighbours(point: Public.Point, k: number, maxDistance: number): Public.Neighbour<Id>[] {
    readCenter(this.geometry, point, best.center);
    return this.index.run(Access.Read, () => findNearest(this.index, best, k, maxDistance) as Public.Neighbour<Id>[]);
  }

  private distanceCursor(point: Public.Point): Cursor<Public.Neighbour<Id>> {
    const center = this.copyCenter(point);
    const watch = new Watch(this.index);
    let batch = FIRST_BATCH;
    let found: Public.Neighbour<Id>[] | undefined;
    let next = 0;
    let last: Public.Neighbour<Id> | undefined;
    const fetch = (): Public.Neighbour<Id>[] => {
      const fresh = watch.step(() => this.neighbours(center, batch, Infinity));
      const first = fresh.findIndex((one) => last === undefined || byDistanceThenId(one, last) > 0);
      next = first < 0 ? fresh.length : first;
      return fresh;
    };
    return () => {
      if (found === undefined || watch.changed) found = fetch();
      while (next === found.length && found.length === batch) {
        found = undefined;
        batch *= BATCH_GROWTH;
        found = fetch();
      }
      if (next === found.length) return DONE;
      this.index.assertUsable();
      last = { ...found[next] };
      return found[next++];
    };
  }

  /** Runs `work` with the store to itself, and leaves its page accesses uncounted. */
  private inspect<R>(work: () => R): R {
    const { index } = this;
    const { accesses } = index.segment;
    const { reads, writes } = accesses;
    try {
      return index.run(Access.Read, () => index.engine.isolated(work));
    } finally {
      accesses.reads = reads;
      accesses.writes = writes;
    }
  }
}

/** The static `from` of every index: opens a copy of what `toBuffer` returned, as an instance of the class. */
export function restoreIndex<I>(Index: new (options: never) => I, kind: IndexKind, buffer: unknown): I {
  return new Index(restoreCollection(kind, buffer) as never);
}
