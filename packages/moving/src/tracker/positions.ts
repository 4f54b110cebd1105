import type { Box, IndexView, SearchOptions, Transaction } from '@quoin/core';
import {
  Access,
  type AnyId,
  callerOf,
  filterOption,
  findInWindow,
  idsOf,
  imageOf,
  inspect,
  invalidState,
  readId,
  readOptions,
  relationOption,
  seeThroughProxies,
} from '@quoin/core/composite';
import { Hits, invalid, PagedIndex } from '@quoin/core/kit';
import { Shape, warnOnce } from '@quoin/geometry/internal';
import { Dime } from '../dime.js';
import type { FixIndex } from '../fixes/fix-index.js';
import { dimeKind } from '../fixes/kinds.js';
import { timeOf } from '../fixes/time.js';
import { isArea, readPolygons } from '../shapes/areas.js';
import type { Area } from '../shapes/types.js';
import type { Writer } from './writer.js';

const refusal = (instead: string): Error => invalidState(`A tracker's objects are read-only; use its ${instead}().`);

const isGeoJson = (area: Box | Area): area is Area => (area as Area | undefined)?.type !== undefined;

/** A tracker's objects as an index. A write here would leave the memberships behind, so each is refused. */
export class Positions<Id extends AnyId> extends PagedIndex<Id, FixIndex> {
  static {
    seeThroughProxies(Positions);
  }

  private readonly writer: Writer;
  private readonly warn = warnOnce();

  constructor(writer: Writer) {
    // The kind decides only what `toBuffer` writes, which must be something that a public class opens.
    super(dimeKind, writer.parts.objects);
    this.writer = writer;
  }

  override search(area: Box | Area, options?: SearchOptions<Id>): Id[] {
    if (!isGeoJson(area)) return super.search(area, options);
    const given = readOptions(options, ['filter', 'relation']);
    const filter = filterOption<Id>(given.filter);
    if (relationOption(given.relation) === 'covers') throw invalid("The relation 'covers' needs a box, not a polygon.");
    const ids = this.inside(area);
    return filter === undefined ? ids : this.collection.engine.callback(() => ids.filter((id) => filter(id)));
  }

  override count(area: Box | Area): number {
    return isGeoJson(area) ? this.inside(area).length : super.count(area);
  }

  override collides(area: Box | Area): boolean {
    return isGeoJson(area) ? this.inside(area).length > 0 : super.collides(area);
  }

  /** The copy expires objects by itself, so it needs the tracker's current `ttl` and its clock. */
  override toBuffer(): Uint8Array {
    const { log, settings } = this.writer;
    const [image, ttl, clock] = inspect(this.index, () => {
      const { ttl } = settings.read();
      const changed = ttl === this.collection.contents.ttl ? undefined : { ttl };
      return [imageOf(this.index, dimeKind, changed), ttl, log.collection.contents.clock] as const;
    });
    if (ttl === Infinity || clock === -Infinity) return image;
    const copy = Dime.from(image);
    copy.expire(clock);
    return copy.toBuffer();
  }

  timeOf(id: Id): number | undefined {
    return timeOf(this.collection, readId(id, this.stringIds));
  }

  override in(transaction: Transaction): IndexView<Id> & { timeOf(id: Id): Promise<number | undefined> } {
    const caller = callerOf(transaction, this.collection.engine);
    return Object.assign(super.in(transaction), { timeOf: (id: Id) => caller.call(() => this.timeOf(id), []) });
  }

  override set(): never {
    throw refusal('move');
  }

  override load(): never {
    throw refusal('moveAll');
  }

  override delete(): never {
    throw refusal('remove');
  }

  override clear(): never {
    throw refusal('remove');
  }

  private inside(area: Area): Id[] {
    const { index } = this;
    const { geographic } = this.geometry;
    const polygons = isArea(area) ? readPolygons(area, { geographic, warn: this.warn }, 'the area') : [];
    if (polygons.length === 0) {
      throw invalid(`The area is a ${area.type} with no polygon, but must be a box or have one or more.`);
    }
    const shape = new Shape(polygons, geographic);
    const hits = new Hits();
    return index.run(Access.Read, () => {
      findInWindow(index, shape.tightBox(), 'intersects', hits);
      hits.keep((key) => {
        const point = index.contents.get(key) as Float64Array;
        return shape.holds(point[0], point[1]);
      });
      return idsOf(index, hits) as Id[];
    });
  }
}
