import type { Region, Space } from '@quoin/core';
import {
  boxAt,
  contains,
  copyBox,
  defineKind,
  type Geometry,
  type Granules,
  Hits,
  type IndexKind,
  integerOption,
  invalid,
  type Neighbours,
  type PageVisitor,
  type Probe,
  type Structure,
  type StructureContext,
  spaceOption,
  surrounds,
} from '@quoin/core/kit';
import { check } from './inspect/check.js';
import { regionsOf, shapeOf, type ZRShape } from './inspect/statistics.js';
import { Forest } from './page/forest.js';
import { Layout, Leaf, Limit } from './page/layout.js';
import { entryAt, frameOf, sign, slotAt } from './page/leaf.js';
import { nearestOnSeam, searchSeam, setCrossingApart, swapSides, withinSeam } from './query/antimeridian.js';
import { nameGranules } from './query/granules.js';
import { nearest, within } from './query/nearest.js';
import { count, search, searchRelated } from './query/window.js';
import { LayerChange } from './restructure/layer-change.js';
import { isInCrowd } from './restructure/leaf-chain.js';
import { load } from './update/bulk-load.js';
import { insert, insertInPlace, placeWithRoom, planInsert, resettle } from './update/insert.js';
import { ClipList } from './update/remove.js';

export type ZRSettings = { dimensions: number; space: Space };

/** What `get` returns, by number of dimensions. */
const values: Float64Array[] = [];
/** The fragments of the object that is being moved or removed. */
const leaving = /* @__PURE__ */ new ClipList();
const counted = /* @__PURE__ */ new Hits();

/** The ZR+-tree in the pages of one segment. */
export class ZRStructure implements Structure {
  readonly geometry: Geometry;
  readonly width: number;
  readonly sparesValues: boolean;
  readonly main: Forest;
  private readonly seam: Forest | undefined;

  constructor({ segment, places }: StructureContext, { dimensions, space }: ZRSettings) {
    const layout = new Layout(dimensions, segment.pageSize);
    this.geometry = { dimensions, boxes: true, geographic: space === 'geographic' };
    this.width = layout.width;
    this.sparesValues = space !== 'geographic';
    this.main = new Forest(segment, places, layout, 0);
    this.seam = space === 'geographic' ? new Forest(segment, places, layout, 1) : undefined;
    values[dimensions] ??= new Float64Array(layout.width);
  }

  /** Zeros in the meta page already describe empty forests. */
  create(): void {}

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
    const crossing = this.seam !== undefined && value[0] > value[2];
    const forest = crossing ? (this.seam as Forest) : this.main;
    const box = crossing ? swapSides(boxAt(2, value, 0)) : value;
    const { layout, places } = forest;
    const old = places.get(key);
    leaving.count = 0;
    if (old !== 0 && this.vacate(key, old, forest, box)) return;
    const layer = planInsert(forest, box, 0);
    const place = placeWithRoom(forest);
    if (place === 0) {
      forest.segment.restructure();
      leaving.removeInPlace(forest);
      insert(forest, layer, key, box);
      return;
    }
    // Within one page, the new entry is the last, so dropping the old one moves it to the slot that the directory has.
    if (layout.pageOf(place) !== layout.pageOf(old)) places.set(key, place);
    insertInPlace(forest, key, box);
    leaving.removeInPlace(forest);
  }

  remove(key: number): boolean {
    const { main } = this;
    const place = main.places.get(key);
    if (place === 0) return false;
    this.vacate(key, place, undefined, values[main.layout.dimensions]);
    main.places.delete(key);
    leaving.removeInPlace(main);
    return true;
  }

  load(keys: Float64Array, boxes: Float64Array): void {
    const plain = this.seam === undefined ? keys.length : setCrossingApart(keys, boxes);
    load(this.main, keys.subarray(0, plain), boxes);
    if (this.seam !== undefined) load(this.seam, keys.subarray(plain), boxes.subarray(plain * this.width));
  }

  search(window: Float64Array, hits: Hits): void {
    search(this.main, window, hits);
    if (this.seam?.layers) searchSeam(this.seam, window, hits);
  }

  searchRelated(window: Float64Array, relation: 'inside' | 'covers', hits: Hits): void {
    searchRelated(this.main, window, relation, hits);
  }

  count(window: Float64Array, limit: number): number {
    const found = count(this.main, window, limit);
    if (found >= limit || !this.seam?.layers) return found;
    counted.reset();
    searchSeam(this.seam, window, counted);
    return found + counted.count;
  }

  within(probe: Probe, hits: Hits): void {
    within(this.main, probe, hits);
    if (this.seam?.layers) withinSeam(this.seam, probe, hits);
  }

  nearest(best: Neighbours): void {
    nearest(this.main, best);
    if (this.seam?.layers) nearestOnSeam(this.seam, best);
  }

  granules(box: Float64Array, _writing: boolean, granules: Granules): void {
    nameGranules(this.main, box, granules);
  }

  check(visit: PageVisitor): number {
    return check(this.main, visit) + (this.seam === undefined ? 0 : check(this.seam, visit));
  }

  shape(): ZRShape {
    return shapeOf(this.seam === undefined ? [this.main] : [this.main, this.seam]);
  }

  regions(): Region[] {
    // The pages of crossing boxes are divided by latitude, so each is a band around the globe.
    const bands = this.seam === undefined ? [] : regionsOf(this.seam);
    return regionsOf(this.main).concat(bands.map((band) => ({ ...band, box: [-180, band.box[1], 180, band.box[3]] })));
  }

  private forestOf(at: number): Forest {
    const { main, seam } = this;
    return seam !== undefined && main.segment.i32[at + Leaf.Layer] >= seam.firstLayer ? seam : main;
  }

  /**
   * Overwrites an object's box in place and returns true, if it is `bound` for the same page and no box changes.
   * Otherwise takes it out of the tree, or leaves it in `leaving` if that can wait until everything is latched.
   */
  private vacate(key: number, place: number, bound: Forest | undefined, box: Float64Array): boolean {
    const { segment, layout } = this.main;
    const { i32, f64 } = segment;
    const d = layout.dimensions;
    const page = layout.pageOf(place);
    const at = segment.write(page);
    const forest = this.forestOf(at);
    const slot = slotAt(layout, i32, at, key, place);
    const entry = entryAt(layout, at, slot);
    // A move in a crowded leaf goes through its head, so that it counts toward the next split.
    const stays = forest === bound && !isInCrowd(i32, at);
    if (stays && surrounds(d, f64, frameOf(at), f64, entry) && contains(d, f64, frameOf(at), box, 0)) {
      copyBox(d, f64, entry, box, 0);
      sign(layout, i32, f64, at, slot);
      return true;
    }
    leaving.open(forest, page, slot, key);
    if (leaving.removableInPlace(forest)) return false;
    segment.restructure();
    const change = new LayerChange(forest, leaving.layer);
    leaving.erase(change, true);
    resettle(change);
    return false;
  }
}

export const zrKind: IndexKind<ZRStructure, ZRSettings> = /* @__PURE__ */ defineKind({
  type: 'ZRTree',
  rebuildable: true,
  options: ['dimensions', 'space'],
  settings(given, pageSize): ZRSettings {
    const dimensions = integerOption('dimensions', given.dimensions, 1, Limit.Dimensions, 2);
    if (!new Layout(dimensions, pageSize).workable) {
      throw invalid(`Boxes of ${dimensions} dimensions need pages of more than ${pageSize} bytes.`);
    }
    return { dimensions, space: spaceOption(given.space, dimensions) };
  },
  geometry: ({ dimensions, space }) => ({ dimensions, boxes: true, geographic: space === 'geographic' }),
  open: (context, settings) => new ZRStructure(context, settings),
});
