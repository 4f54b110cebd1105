import type { IdOf, MapView, Point, Transaction } from '@quoin/core';
import {
  Access,
  type AnyId,
  amountOption,
  type Collection,
  type Cursor,
  callerOf,
  filterOption,
  imageOfAny,
  inspect,
  iterate,
  iterateIn,
  nearestPassing,
  openCollection,
  PagedMap,
  type Promised,
  pageStats,
  readCenter,
  readId,
  readOptions,
  readWindow,
  relationOption,
  restoreCollection,
  seeThroughProxies,
  unproxied,
  type Value,
  View,
} from '@quoin/core/composite';
import { type Geometry as Axes, emptyBox, integerOption, invalid, show } from '@quoin/core/kit';
import { type Reading, warnOnce } from '@quoin/geometry/internal';
import { type FeaturePages, featureKind } from './page/feature-pages.js';
import { copyFeatures, loadBatch } from './page/load.js';
import { Finder } from './query/finder.js';
import { joinCursor } from './query/join.js';
import { isBox, type Outline, readOutline } from './query/outline.js';
import { readBatch } from './record/batch.js';
import { type FeatureRecord, featureOf } from './record/layout.js';
import { RecordWriter, withWriter } from './record/writer.js';
import type {
  Area,
  AtOptions,
  Feature,
  FeatureIndexOptions,
  FeatureIndexStats,
  FeatureInput,
  FeatureNearestOptions,
  FeatureSearchOptions,
  Features,
  GeometryInput,
  Hit,
  LoadOptions,
  NearHit,
  Properties,
} from './types.js';

type Id = number | string;
type Input<P> = FeatureInput<P> | GeometryInput;

const QUERIES = ['at', 'search', 'count', 'collides', 'within', 'nearest', 'extent'] as const;

/** A `FeatureIndex` inside a transaction. */
export interface FeatureIndexView<K extends Id = number, P = Properties>
  extends MapView<IdOf<K>, Input<P>, Feature<P>>,
    Promised<FeatureIndex<K, P>, (typeof QUERIES)[number]> {
  load<F extends Input<P>>(features: Features<F>, options?: LoadOptions<IdOf<K>, F>): Promise<undefined>;
  /** An index in the transaction's store is read inside the transaction. One in another store is read as by a plain join. */
  join<O extends Id, Q>(other: FeatureIndex<O, Q> | FeatureIndexView<O, Q>): AsyncIterableIterator<[IdOf<K>, IdOf<O>]>;
}

/** A map from ids to GeoJSON features that answers by their geometry, never by its box. A boundary is inside. */
export class FeatureIndex<K extends Id = number, P = Properties> extends PagedMap<
  IdOf<K>,
  Input<P>,
  Feature<P>,
  FeaturePages
> {
  static {
    seeThroughProxies(FeatureIndex, ['present', 'read', 'writing', 'finding', 'countUpTo', 'passing']);
  }

  protected readonly collection: Collection<FeaturePages>;
  private readonly finder: Finder;
  private readonly reading: Reading;
  private readonly axes: Axes;
  /** Scratch space for the argument of a query. */
  private readonly window = new Float64Array(4);

  constructor(options?: FeatureIndexOptions<K>) {
    const collection = openCollection(featureKind, options);
    super(collection.strings !== undefined);
    const { contents } = collection;
    const { geographic, edges } = contents;
    this.collection = collection;
    this.finder = new Finder(collection);
    this.reading = { geographic, edges, warn: warnOnce() };
    this.axes = { dimensions: 2, boxes: true, geographic };
    collection.granulesOf ??= (record, granules) => contents.granules(record, granules);
  }

  /** Restores what `toBuffer` wrote, with no rebuild. The result can be written. */
  static from<K extends Id = number, P = Properties>(buffer: Uint8Array | ArrayBuffer): FeatureIndex<K, P> {
    return new FeatureIndex(restoreCollection(featureKind, buffer) as never);
  }

  /** Stores a copy of a Feature, or of a geometry as a Feature with no properties. */
  set(id: IdOf<K>, feature: Input<P>): this {
    const valid = readId(id, this.stringIds);
    withWriter(this.reading, (writer) => this.collection.set(valid, writer.record(valid, feature)));
    return this;
  }

  /** Stores many features, all or nothing. Without the option `id` they are numbered on from the greatest id, or from 0. */
  load<F extends Input<P>>(features: Features<F>, options?: LoadOptions<IdOf<K>, F>): this {
    const { collection } = this;
    withWriter(this.reading, (writer) => {
      const batch = readBatch(writer, features, options, this.stringIds);
      collection.run(Access.Compound, () => loadBatch(collection, batch));
    });
    return this;
  }

  /** The features that hold a point, by id. */
  at(point: Point, options?: AtOptions<IdOf<K>, P>): Hit<IdOf<K>, P>[] {
    if (options !== undefined)
      return this.passing(filterOption(readOptions(options, ['filter']).filter), this.at(point));
    const { collection, finder, window } = this;
    readCenter(this.axes, point, window);
    return (collection.direct ? finder.at(window) : this.atInAction()) as Hit<IdOf<K>, P>[];
  }

  /** The features that meet a box, a geometry or a Feature, in no stated order. */
  search(area: Area, options?: FeatureSearchOptions<IdOf<K>, P>): Hit<IdOf<K>, P>[] {
    const given = readOptions(options, ['filter', 'relation']);
    const filter = filterOption(given.filter);
    const { finder } = this;
    const relation = relationOption(given.relation);
    if (relation !== 'intersects' && !isBox(area)) {
      throw invalid(`The relation ${show(relation)} needs a box, but the area is a geometry.`);
    }
    const valid = this.readArea(area);
    const hits = this.read(() => {
      const found: Hit<AnyId>[] = [];
      finder.inArea(valid, relation, (feature) => void found.push(finder.hitOf(feature)));
      return found;
    });
    return this.passing(filter, hits as Hit<IdOf<K>, P>[]);
  }

  count(area: Area): number {
    return this.countUpTo(area, Infinity);
  }

  collides(area: Area): boolean {
    return this.countUpTo(area, 1) > 0;
  }

  /** The features whose nearest part is at most `radius` away, in no stated order. */
  within(center: Point, radius: number): Hit<IdOf<K>, P>[] {
    const { finder, window } = this;
    readCenter(this.axes, center, window);
    amountOption('radius', radius);
    return this.read(() => finder.within(window, radius)) as Hit<IdOf<K>, P>[];
  }

  /** The nearest features, by the distance to their nearest part and then by id. It is 0 inside a polygon. */
  nearest(point: Point, options?: FeatureNearestOptions<IdOf<K>, P>): NearHit<IdOf<K>, P>[] {
    const given = readOptions(options, ['k', 'maxDistance', 'filter']);
    const k = integerOption('k', given.k, 0, Infinity, 1);
    const maxDistance = amountOption('maxDistance', given.maxDistance, Infinity);
    const filter = filterOption(given.filter);
    // A filter's own queries overwrite the scratch space.
    const center = filter === undefined ? this.window : new Float64Array(2);
    readCenter(this.axes, point, center);
    const fetch = (count: number): NearHit<IdOf<K>, P>[] =>
      this.read(() => this.finder.nearest(center, count, maxDistance)) as NearHit<IdOf<K>, P>[];
    return filter === undefined ? fetch(k) : nearestPassing(this.collection, fetch, k, filter);
  }

  /**
   * Lazily gives each pair of an id of this index and an id of `other` whose geometries meet, in no stated order.
   * Joining an index with itself gives both orders of each pair, and each id with itself.
   */
  join<O extends Id, Q>(other: FeatureIndex<O, Q>): IterableIterator<[IdOf<K>, IdOf<O>]> {
    return iterate(this.pairCursor(unproxied(other)) as Cursor<[IdOf<K>, IdOf<O>]>);
  }

  /** The box around all features, or `undefined` if none has a point. */
  extent(): number[] | undefined {
    const box = emptyBox(2);
    this.read(() => this.finder.extent(box));
    return box[0] === Infinity ? undefined : Array.from(box);
  }

  /** Verifies every structural invariant, and throws `QUOIN_CORRUPT` naming the page that breaks one. */
  check(): void {
    inspect(this.collection, () => this.collection.check());
  }

  stats(): FeatureIndexStats {
    const { contents } = this.collection;
    return pageStats(this.collection, () => {
      const { height, fill } = contents.tree.shape();
      return { height, fill, boxes: contents.boxes };
    });
  }

  /** A versioned, checksummed copy, for the static `from`. */
  toBuffer(): Uint8Array {
    const { collection } = this;
    return inspect(collection, () => imageOfAny(collection, featureKind, (copy) => copyFeatures(collection, copy)));
  }

  /** The same reads and writes inside a transaction. */
  in(transaction: Transaction): FeatureIndexView<K, P> {
    const { collection, stringIds, reading } = this;
    const caller = callerOf(transaction, collection.engine);
    // Features are copied now: the call may run later, after a wait for a lock, and more than once.
    const write = (prepare: (writer: RecordWriter) => () => void): Promise<undefined> => {
      try {
        const step = prepare(new RecordWriter(reading));
        return caller.call(() => void step(), []);
      } catch (error) {
        return Promise.reject(error);
      }
    };
    return Object.assign(this.view(caller, QUERIES), {
      set: (id: unknown, feature: unknown) =>
        write((writer) => {
          const valid = readId(id, stringIds);
          const record = writer.record(valid, feature);
          return () => collection.set(valid, record);
        }),
      load: (features: unknown, options: unknown) =>
        write((writer) => {
          const batch = readBatch(writer, features, options, stringIds);
          return () => collection.run(Access.Compound, () => loadBatch(collection, batch));
        }),
      join: (other: object) => iterateIn(caller, this.pairCursor(View.targetOf(other))),
    }) as unknown as FeatureIndexView<K, P>;
  }

  protected present(record: Value): Feature<P> {
    return featureOf(record as FeatureRecord) as Feature<P>;
  }

  /** Apart from `at`, so that the closure costs its direct path no allocation. */
  private atInAction(): Hit<AnyId>[] {
    return this.read(() => this.finder.at(this.window));
  }

  private read<T>(step: () => T): T {
    return this.collection.run(Access.Read, step);
  }

  /** Validates a box, into scratch space, or a geometry. */
  private readArea(area: unknown): Float64Array | Outline {
    if (!isBox(area)) return readOutline(area as object, this.reading);
    readWindow(this.axes, area, this.window);
    return this.window;
  }

  private countUpTo(area: Area, limit: number): number {
    const { finder } = this;
    const valid = this.readArea(area);
    return this.read(() => {
      if (limit === 1 && finder.surelyMeets(valid)) return 1;
      let count = 0;
      finder.inArea(valid, 'intersects', () => ++count >= limit);
      return count;
    });
  }

  private passing<H>(filter: ((hit: H) => unknown) | undefined, hits: H[]): H[] {
    return filter === undefined ? hits : this.collection.engine.callback(() => hits.filter((hit) => filter(hit)));
  }

  private pairCursor(other: unknown): Cursor<[AnyId, AnyId]> {
    if (!(other instanceof FeatureIndex))
      throw invalid(`The argument of join must be a FeatureIndex, not ${show(other)}.`);
    const [own, theirs] = [this.axes, other.axes].map(({ geographic }) => (geographic ? 'geographic' : 'planar'));
    if (own !== theirs)
      throw invalid(`A ${own} index can be joined with another such index, not with a ${theirs} one.`);
    return joinCursor(this.collection, other.collection);
  }
}
