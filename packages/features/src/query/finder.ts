import type { Relation } from '@quoin/core';
import { type AnyId, byDistanceThenId, type Collection, compareIds, Mode } from '@quoin/core/composite';
import { clearBox, clipBox, Hits, isPlain, Neighbours, planarPieces } from '@quoin/core/kit';
import type { Cached } from '../page/cache.js';
import type { FeaturePages } from '../page/feature-pages.js';
import { Form } from '../page/pieces.js';
import type { Hit, NearHit } from '../types.js';
import type { Outline } from './outline.js';
import { PointLookup } from './point-lookup.js';

/** Is shown a feature that has been found. It returns true to end the search. */
export type Visit = (feature: Cached) => unknown;

/** A box may seem this much farther than an edge in it, by rounding. */
const BOX_SLACK = 1 + 1e-6;
/** A search for neighbours first takes this many boxes more than it needs features, and starts again with a multiple. */
const SPARE_BOXES = 3;
const BATCH_GROWTH = 4;
/** With this many boxes in an area, asking whether anything is there starts with a few. */
const CROWD = 256;

const onceById = (found: Hit<AnyId>[]): Hit<AnyId>[] =>
  found.sort((a, b) => compareIds(a.id, b.id)).filter((hit, i) => i === 0 || hit.id !== found[i - 1].id);

// Queries copy their results out before any user code runs, so every index can share these.
const hits = /* @__PURE__ */ new Hits();
const best = /* @__PURE__ */ new Neighbours();

/** The queries: each finds boxes in the tree, and tests their features. They are steps of an action, and lock what they read. */
export class Finder {
  private readonly index: Collection<FeaturePages>;
  private readonly pages: FeaturePages;
  private readonly lookup: PointLookup;
  private readonly window = new Float64Array(4);

  constructor(index: Collection<FeaturePages>) {
    this.index = index;
    this.pages = index.contents;
    this.lookup = new PointLookup(index);
  }

  /** A hit of the caller's own. */
  hitOf(feature: Cached): Hit<AnyId> {
    const id = feature.id ?? this.identify(feature);
    const { properties } = feature;
    return {
      id,
      properties: typeof properties === 'string' ? JSON.parse(properties) : properties && { ...properties },
    };
  }

  /** The features that hold a point, by id. */
  at(point: Float64Array): Hit<AnyId>[] {
    const { pages, lookup } = this;
    const { locking, latches } = this.index.engine;
    const x = point[0];
    const y = point[1];
    const plain = !pages.geographic || (Math.abs(x) < 180 && Math.abs(y) < 90);
    const listed = plain && locking === undefined && latches === undefined ? lookup.find(x, y) : -1;
    const count = listed >= 0 ? listed : this.gatherAt(x, y);
    let found: Hit<AnyId>[] | undefined;
    for (let i = 0; i < count; i++) {
      const feature = listed >= 0 ? lookup.found[i] : pages.featureOf(hits.keys[i]);
      if (feature.form !== Form.Point && !pages.shapeOf(feature).holds(x, y)) continue;
      if (found === undefined) found = [this.hitOf(feature)];
      else found.push(this.hitOf(feature));
    }
    return found === undefined ? [] : found.length === 1 ? found : onceById(found);
  }

  /** Visits each feature that has the relation to the window. */
  private inWindow(window: Float64Array, relation: Relation, visit: Visit): void {
    const { pages } = this;
    const point = window[0] === window[2] && window[1] === window[3];
    if (point && pages.geographic && Math.abs(window[1]) === 90) {
      // Every longitude names a pole, and whatever reaches it covers it.
      this.inWindow(
        Float64Array.of(-180, window[1], 180, window[1]),
        relation === 'inside' ? relation : 'intersects',
        visit,
      );
      return;
    }
    hits.reset();
    this.gather(window);
    this.eachFeature(pages.geographic && !isPlain(window), (feature) => {
      if (feature.form === Form.Point && relation !== 'covers') return visit(feature);
      const shape = pages.shapeOf(feature);
      if (relation === 'intersects') return shape.meetsBox(window) && visit(feature);
      return (relation === 'inside' ? shape.insideBox(window) : shape.coversBox(window)) && visit(feature);
    });
  }

  /** The same for the features that meet a geometry. */
  private meeting({ shape, boxes }: Outline, visit: Visit): void {
    const { pages, window } = this;
    hits.reset();
    for (let at = 0; at < boxes.length; at += 4) {
      for (let side = 0; side < 4; side++) window[side] = boxes[at + side];
      this.gather(window);
      // What touches a pole meets everything else that does, at any longitude.
      for (const y of pages.geographic ? [window[1], window[3]] : []) {
        if (Math.abs(y) === 90) this.gather(Float64Array.of(-180, y, 180, y));
      }
    }
    this.eachFeature(boxes.length > 4 || pages.geographic, (feature) => {
      if (feature.form !== Form.Point) return pages.shapeOf(feature).meets(shape) && visit(feature);
      const point = pages.tree.get(feature.first) as Float64Array;
      return shape.holds(point[0], point[1]) && visit(feature);
    });
  }

  /** Whether an area is crowded, and one of the features in its middle meets it. This spares gathering all the others. */
  surelyMeets(area: Float64Array | Outline): boolean {
    const { pages } = this;
    const given = area instanceof Float64Array ? area : area.boxes.subarray(0, 4);
    if (given.length === 0 || this.index.engine.locking !== undefined) return false;
    const box = pages.geographic && !isPlain(given) ? planarPieces(given)[0] : given;
    if (pages.tree.count(box, CROWD) < CROWD) return false;
    const within = new Float64Array(4);
    pages.tree.extent(within);
    clipBox(2, within, 0, box, 0);
    this.aim(Float64Array.of((within[0] + within[2]) / 2, (within[1] + within[3]) / 2), Infinity);
    best.start(SPARE_BOXES);
    pages.tree.nearest(best);
    return best.keys.subarray(0, best.count).some((piece) => {
      const shape = pages.shapeOf(pages.featureOf(piece));
      return area instanceof Float64Array ? shape.meetsBox(area) : shape.meets(area.shape);
    });
  }

  /** Visits each feature that has the relation to an area, which for a geometry is always that they meet. */
  inArea(area: Float64Array | Outline, relation: Relation, visit: Visit): void {
    if (area instanceof Float64Array) this.inWindow(area, relation, visit);
    else this.meeting(area, visit);
  }

  within(center: Float64Array, radius: number): Hit<AnyId>[] {
    const found: Hit<AnyId>[] = [];
    this.aim(center, radius);
    this.lockCircle();
    hits.reset();
    this.pages.tree.within(best, hits);
    this.eachFeature(false, (feature) => {
      if (this.distance(feature, center, radius) <= radius) found.push(this.hitOf(feature));
    });
    return found;
  }

  /** Measures features in the order of their boxes, until the next box is farther than the k-th feature. */
  nearest(center: Float64Array, k: number, maxDistance: number): NearHit<AnyId>[] {
    const { pages } = this;
    const holding = k === 1 ? this.at(center) : [];
    if (holding.length > 0) return [{ id: holding[0].id, properties: holding[0].properties, distance: 0 }];
    const measured = new Set<number>();
    let found: { id: AnyId; distance: number; feature: Cached }[] = [];
    let limit = maxDistance;
    const keepNearest = (): void => {
      found = found.sort(byDistanceThenId).slice(0, k);
      if (found.length === k) limit = found[k - 1].distance;
    };
    for (let batch = k + SPARE_BOXES, done = k === 0; !done; batch *= BATCH_GROWTH) {
      this.aim(center, limit);
      best.start(batch);
      pages.tree.nearest(best);
      best.sort();
      for (let i = 0; i < best.count && best.distances[i] <= limit * BOX_SLACK; i++) {
        const feature = pages.featureOf(best.keys[i]);
        if (measured.size === measured.add(feature.first).size) continue;
        const distance =
          feature.form === Form.Point
            ? best.distances[i]
            : pages.shapeOf(feature).distance(center[0], center[1], limit);
        if (distance > limit) continue;
        found.push({ id: this.idOf(feature), distance, feature });
        if (found.length === (limit === maxDistance ? k : 2 * k)) keepNearest();
      }
      keepNearest();
      done = best.count < batch || best.distances[batch - 1] > limit * BOX_SLACK;
    }
    this.aim(center, limit);
    if (k > 0) this.lockCircle();
    return found.map(({ id, feature, distance }) => ({ id, properties: this.hitOf(feature).properties, distance }));
  }

  /** Writes the box around all features, or one that holds nothing. */
  extent(out: Float64Array): void {
    const { tree, boxes } = this.pages;
    this.index.lock(Mode.S);
    clearBox(2, out, 0);
    if (boxes > 0) tree.extent(out);
  }

  idOf(feature: Cached): AnyId {
    return feature.id ?? this.index.idOf(feature.key);
  }

  private identify(feature: Cached): AnyId {
    this.pages.readProperties(feature);
    feature.id = this.index.idOf(feature.key);
    return feature.id;
  }

  private distance(feature: Cached, center: Float64Array, limit: number): number {
    if (feature.form !== Form.Point) return this.pages.shapeOf(feature).distance(center[0], center[1], limit);
    const box = this.pages.tree.get(feature.first) as Float64Array;
    return best.distance(best.box(box[0], box[1], box[2], box[3]));
  }

  private aim(center: Float64Array, radius: number): void {
    best.center[0] = center[0];
    best.center[1] = center[1];
    best.aim(2, this.pages.geographic, radius * BOX_SLACK);
  }

  private lockCircle(): void {
    if (this.index.engine.locking === undefined) return;
    const window = new Float64Array(4);
    best.window(window);
    for (const box of this.pages.geographic ? planarPieces(window) : [window]) this.lock(box);
  }

  /** A writer locks every box of a feature, so this keeps the features in a box from changing as well as from coming. */
  private lock(box: Float64Array): void {
    const { locking } = this.index.engine;
    if (locking === undefined) return;
    locking.start(this.index.entry.serial, Mode.IS);
    this.pages.tree.granules(box, false, locking.regions(Mode.S));
    locking.acquire();
  }

  /** Adds the pieces that meet a window to `hits`. */
  private gather(window: Float64Array): void {
    if (this.pages.geographic && !isPlain(window)) {
      for (const box of planarPieces(window)) this.gatherPlain(box);
    } else {
      this.gatherPlain(window);
    }
  }

  private gatherAt(x: number, y: number): number {
    const { window } = this;
    const pole = this.pages.geographic && Math.abs(y) === 90;
    window[0] = pole ? -180 : x;
    window[2] = pole ? 180 : x;
    window[1] = window[3] = y;
    hits.reset();
    this.gather(window);
    return hits.count;
  }

  private gatherPlain(box: Float64Array): void {
    this.lock(box);
    this.pages.tree.search(box, hits);
  }

  /** Visits the feature of each piece in `hits`, once. With `repeats`, a piece may be there twice. */
  private eachFeature(repeats: boolean, visit: Visit): void {
    const { pages } = this;
    const { keys, count } = hits;
    let seen: Set<number> | undefined;
    for (let i = 0; i < count; i++) {
      const feature = pages.featureOf(keys[i]);
      if (repeats || feature.form === Form.OneOfSeveral) {
        seen ??= new Set();
        if (seen.size === seen.add(feature.first).size) continue;
      }
      if (visit(feature) === true) return;
    }
  }
}
