import type { Region, Space } from '@quoin/core';
import {
  boxAt,
  clearBox,
  copyBox,
  defineKind,
  type Geometry,
  type Granules,
  Hits,
  type IndexKind,
  integerOption,
  invalid,
  type NarrowKeys,
  type Neighbours,
  type PageVisitor,
  type Probe,
  type Structure,
  type StructureContext,
  spaceOption,
} from '@quoin/core/kit';
import { check } from './inspect/check.js';
import { regionsOf, shapeOf, type ZRShape } from './inspect/statistics.js';
import { Forest } from './page/forest.js';
import { takeFormat1 } from './page/format-1.js';
import { Leaf, Limit, layoutOf } from './page/layout.js';
import { entryAt, slotAt, Tag } from './page/leaf.js';
import { nearestCrossing, searchCrossing, setCrossingApart, swapSides, withinCrossing } from './query/antimeridian.js';
import { collides } from './query/collides.js';
import { addExtent } from './query/extent.js';
import { nameGranules } from './query/granules.js';
import { nearest, within } from './query/nearest.js';
import { searchPlane } from './query/plane-window.js';
import { count, search, searchRelated } from './query/window.js';
import { load } from './update/bulk-load.js';
import { PlaneInserter } from './update/plane-insert.js';
import { addObject, moveObject, removeObject } from './update/write.js';

export type ZRSettings = { dimensions: number; space: Space };

/** What `get` returns, by number of dimensions. */
const values: Float64Array[] = [];
const counted = /* @__PURE__ */ new Hits();

/** The ZR+-tree in the pages of one segment. */
export class ZRStructure implements Structure {
  readonly geometry: Geometry;
  readonly width: number;
  readonly sparesValues: boolean;
  readonly main: Forest;
  private readonly crossing: Forest | undefined;
  private readonly inserter: PlaneInserter | undefined;

  constructor(context: StructureContext, { dimensions, space }: ZRSettings) {
    const layout = layoutOf(dimensions, context.segment.pageSize);
    this.geometry = { dimensions, boxes: true, geographic: space === 'geographic' };
    this.width = layout.width;
    this.sparesValues = space !== 'geographic';
    this.main = new Forest(context, layout, 0);
    this.crossing = space === 'geographic' ? new Forest(context, layout, 1) : undefined;
    this.inserter = dimensions === 2 ? new PlaneInserter() : undefined;
    values[dimensions] ??= new Float64Array(layout.width);
  }

  /** Zeros in the meta page already describe empty forests. */
  create(): void {
    this.main.changes++;
  }

  upgrade(): void {
    const forests = this.forests();
    const contents = forests.map(({ segment, layout }, ordinal) => takeFormat1(segment, layout, ordinal));
    for (const [i, forest] of forests.entries()) load(forest, contents[i]);
  }

  get(key: number): Float64Array | undefined {
    const { segment, layout, places } = this.main;
    const place = places.get(key);
    if (place === 0) return undefined;
    const at = segment.read(layout.pageOf(place));
    const { i32, f64 } = segment;
    const value = values[layout.dimensions];
    copyBox(layout.dimensions, value, 0, f64, entryAt(layout, at, slotAt(layout, i32, at, key, place)));
    return this.forestOf(at) === this.main ? value : swapSides(value);
  }

  put(key: number, value: Float64Array): void {
    const crosses = this.crossing !== undefined && value[0] > value[2];
    const forest = crosses ? (this.crossing as Forest) : this.main;
    const box = crosses ? swapSides(boxAt(2, value, 0)) : value;
    const { segment, layout, places } = forest;
    const place = places.get(key);
    if (place !== 0) {
      const at = segment.write(layout.pageOf(place));
      if (this.forestOf(at) === forest) {
        moveObject(forest, key, box, place, at);
        return;
      }
      const other = this.forestOf(at);
      segment.restructure();
      removeObject(other, key, place, false);
    }
    if (place !== 0 || crosses || key >= Tag.Range || !this.inserter?.insert(forest, key, box))
      addObject(forest, key, box);
  }

  remove(key: number): boolean {
    const { segment, layout, places } = this.main;
    const place = places.get(key);
    if (place !== 0) removeObject(this.forestOf(segment.write(layout.pageOf(place))), key, place, true);
    return place !== 0;
  }

  load(keys: Float64Array, boxes: Float64Array): void {
    const count = this.crossing === undefined ? keys.length : setCrossingApart(keys, boxes);
    load(this.main, { count, keys, boxes });
    if (this.crossing === undefined) return;
    load(this.crossing, {
      count: keys.length - count,
      keys: keys.subarray(count),
      boxes: boxes.subarray(count * this.width),
    });
  }

  search(window: Float64Array, hits: Hits): void {
    search(this.main, window, hits);
    if (this.crossing?.empty === false) searchCrossing(this.crossing, window, hits);
  }

  searchNarrow(window: Float64Array, hits: Hits): NarrowKeys | undefined {
    if (this.width === 4 && this.crossing?.empty !== false) return searchPlane(this.main, window, hits);
    this.search(window, hits);
    return undefined;
  }

  searchRelated(window: Float64Array, relation: 'inside' | 'covers', hits: Hits): void {
    searchRelated(this.main, window, relation, hits);
  }

  count(window: Float64Array, limit: number): number {
    const found = limit === 1 ? +collides(this.main, window) : count(this.main, window);
    if (found >= limit || this.crossing?.empty !== false) return found;
    counted.reset();
    searchCrossing(this.crossing, window, counted);
    return found + counted.count;
  }

  within(probe: Probe, hits: Hits): void {
    within(this.main, probe, hits);
    if (this.crossing?.empty === false) withinCrossing(this.crossing, probe, hits);
  }

  nearest(best: Neighbours): void {
    nearest(this.main, best);
    if (this.crossing?.empty === false) nearestCrossing(this.crossing, best);
  }

  extent(out: Float64Array): void {
    clearBox(this.geometry.dimensions, out, 0);
    for (const forest of this.forests()) addExtent(forest, out);
    if (this.crossing?.empty !== false) return;
    out[0] = -180;
    out[2] = 180;
  }

  granules(box: Float64Array, _writing: boolean, granules: Granules): void {
    nameGranules(this.main, box, granules);
  }

  check(visit: PageVisitor): number {
    return this.forests().reduce((sum, forest) => sum + check(forest, visit), 0);
  }

  shape(): ZRShape {
    return shapeOf(this.forests());
  }

  regions(): Region[] {
    // The pages of crossing boxes are divided by latitude, so each is a band around the globe.
    const bands = this.crossing === undefined ? [] : regionsOf(this.crossing);
    return regionsOf(this.main).concat(bands.map((band) => ({ ...band, box: [-180, band.box[1], 180, band.box[3]] })));
  }

  private forestOf(at: number): Forest {
    const { main, crossing } = this;
    return crossing !== undefined && main.segment.i32[at + Leaf.Layer] >= crossing.firstLayer ? crossing : main;
  }

  private forests(): Forest[] {
    return this.crossing === undefined ? [this.main] : [this.main, this.crossing];
  }
}

export const zrKind: IndexKind<ZRStructure, ZRSettings> = /* @__PURE__ */ defineKind({
  type: 'ZRTree',
  rebuildable: true,
  options: ['dimensions', 'space'],
  settings(given, pageSize): ZRSettings {
    const dimensions = integerOption('dimensions', given.dimensions, 1, Limit.Dimensions, 2);
    if (!layoutOf(dimensions, pageSize).workable) {
      throw invalid(`Boxes of ${dimensions} dimensions need pages of more than ${pageSize} bytes.`);
    }
    return { dimensions, space: spaceOption(given.space, dimensions) };
  },
  geometry: ({ dimensions, space }) => ({ dimensions, boxes: true, geographic: space === 'geographic' }),
  open: (context, settings) => new ZRStructure(context, settings),
});
