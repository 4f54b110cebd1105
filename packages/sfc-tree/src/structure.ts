import type { Region } from '@quoin/core';
import {
  corruptPage,
  type Geometry,
  type Granules,
  type Hits,
  type Neighbours,
  NO_PLACES,
  type PageVisitor,
  type Places,
  type Probe,
  type Shape,
  type Structure,
  type StructureContext,
} from '@quoin/core/kit';
import { Grid } from './curves/grid.js';
import { numberingOf } from './curves/names.js';
import { cover, Position } from './curves/numbering.js';
import { QuadrantCurve } from './curves/quadrant-curve.js';
import { checkTree } from './inspect/check.js';
import { regionsOf, shapeOf } from './inspect/statistics.js';
import { Bitmap } from './page/bitmap.js';
import { pointAt } from './page/layout.js';
import type { Ordering } from './page/ordering.js';
import { summarizeLeaf } from './page/signature.js';
import { StoredGrid } from './page/stored-grid.js';
import { Tree } from './page/tree.js';
import { measureExtent } from './query/extent.js';
import { ringSearch } from './query/nearest-by-rings.js';
import { squareSearch } from './query/nearest-by-squares.js';
import { countWindow, searchCircle, searchWindow } from './query/window.js';
import { startGrid } from './restructure/choose-grid.js';
import { schedulePosting } from './restructure/post.js';
import { curvesOf, type SFCSettings } from './settings.js';
import { findEntry, putEntry, removeEntry } from './update/put-remove.js';
import { isAdaptive, load, scheduleSplit } from './update/refit.js';

/** The lock manager replaces more ranges than this by the one around them. */
const MAX_LOCKED_RANGES = 16;

const found = /* @__PURE__ */ new Float64Array(2);
const previous = /* @__PURE__ */ new Float64Array(2);
const cells = /* @__PURE__ */ new Int32Array(4);
const position = /* @__PURE__ */ new Position();

function bitAt(tree: Tree, bitmap: Bitmap, point: Float64Array): number {
  tree.locate(point, 0, position);
  return bitmap.bitOf(position.key);
}

/** Points in a B-link tree for each curve. The first tree is the one that the id directory, windows and locks use. */
export class SFCStructure implements Structure {
  readonly geometry: Geometry;
  readonly width = 2;
  readonly tree: Tree;
  readonly orderings: readonly Ordering[];
  private readonly places: Places;
  private readonly composition: boolean;
  /** Whether there is nothing to keep up to date but the first tree. */
  private readonly plain: boolean;
  /** Locks outlast a refit, so they always name the cells of the option `bounds`. */
  private lockGrid: Grid | undefined = undefined;

  constructor({ segment, places }: StructureContext, settings: SFCSettings) {
    const grid = new StoredGrid(segment, settings);
    this.geometry = { dimensions: 2, boxes: false, geographic: settings.space === 'geographic' };
    this.orderings = curvesOf(settings).map((name, rank) => {
      const tree = new Tree(
        segment,
        numberingOf(name, settings.order),
        grid,
        rank === 0 ? places : undefined,
        rank,
        schedulePosting,
      );
      return { tree, bitmap: settings.bitmap ? new Bitmap(tree) : undefined };
    });
    this.tree = this.orderings[0].tree;
    this.places = places;
    this.composition = settings.composition;
    this.plain = this.orderings.length === 1 && !settings.bitmap;
  }

  create(): void {
    this.tree.outer.reset();
    if (isAdaptive(this.tree.grid)) startGrid(this.tree.grid);
    for (const { tree } of this.orderings) summarizeLeaf(tree, tree.segment.write(tree.plantRoot(0)));
  }

  get(key: number): Float64Array | undefined {
    return this.pointOf(this.places.get(key), found);
  }

  put(key: number, value: Float64Array): void {
    this.tree.outer.include(value);
    const place = this.places.get(key);
    if (!this.plain) this.changeEverywhere(key, place, value);
    else if (putEntry(this.current(), key, value, place)) scheduleSplit(this.orderings, this.tree, key, value);
  }

  remove(key: number): boolean {
    const place = this.places.get(key);
    if (place === 0) return false;
    if (this.plain) removeEntry(this.tree, key, place);
    else this.changeEverywhere(key, place, undefined);
    return true;
  }

  load(keys: Float64Array, values: Float64Array): void {
    this.tree.grid.refresh();
    load(this.orderings, keys, values);
  }

  search(window: Float64Array, hits: Hits): void {
    searchWindow(this.current(), window, hits);
  }

  count(window: Float64Array, limit: number): number {
    return countWindow(this.current(), window, limit);
  }

  within(probe: Probe, hits: Hits): void {
    searchCircle(this.current(), probe, hits);
  }

  nearest(best: Neighbours): void {
    const tree = this.current();
    const { curve } = tree;
    if (this.plain && this.composition && curve instanceof QuadrantCurve) squareSearch.run(tree, curve, best);
    else ringSearch.run(this.orderings, this.composition, best);
  }

  extent(out: Float64Array): void {
    measureExtent(this.current(), out);
  }

  /** CLAM's cell locks (Dai §6.2.1), as ranges of keys. They name cells whether or not those hold anything. */
  granules(box: Float64Array, _writing: boolean, granules: Granules): void {
    const {
      curve,
      grid: { settings },
    } = this.tree;
    this.lockGrid ??= new Grid(settings.bounds, settings.order);
    this.lockGrid.cells(box, cells);
    if (cells[0] === cells[2] && cells[1] === cells[3]) {
      curve.encode(cells[0], cells[1], position);
      granules.add([position.key, position.key]);
      return;
    }
    const ranges = cover(curve, cells, MAX_LOCKED_RANGES);
    for (let i = 0; i < ranges.length; i += 2) granules.add([ranges[i], ranges[i + 1]]);
  }

  shape(): Shape {
    return shapeOf(this.tree);
  }

  regions(): Region[] {
    return regionsOf(this.current());
  }

  check(visit: PageVisitor): number {
    this.tree.grid.refresh();
    const counts = this.orderings.map((ordering) => this.checkOrdering(ordering, visit));
    if (counts.every((count) => count === counts[0])) return counts[0];
    throw corruptPage(this.tree.segment.metaPage, `has trees of ${counts.join(', ')} entries`);
  }

  /** The first tree, with its grid as this action finds it. */
  private current(): Tree {
    this.tree.grid.refresh();
    return this.tree;
  }

  private checkOrdering({ tree, bitmap }: Ordering, visit: PageVisitor): number {
    const occupied = new Set<number>();
    const copies = new Set<number>();
    const count = checkTree(tree, visit, (page, slot, id, key, x, y) => {
      if (bitmap !== undefined) occupied.add(bitmap.bitOf(key));
      if (tree === this.tree) {
        if (this.places === NO_PLACES || this.places.get(id) === tree.layout.place(page, slot)) return;
        throw corruptPage(page, `holds key ${id}, which the directory has elsewhere`);
      }
      const point = this.get(id);
      if (point?.[0] !== x || point[1] !== y || copies.has(id))
        throw corruptPage(page, `has a stale copy of key ${id}`);
      copies.add(id);
    });
    bitmap?.check(occupied, visit);
    return count;
  }

  private pointOf(place: number, out: Float64Array): Float64Array | undefined {
    if (place === 0) return undefined;
    const { segment, layout } = this.tree;
    const point = pointAt(segment.read(layout.pageOf(place)), layout.slotOf(place));
    out[0] = segment.f64[point];
    out[1] = segment.f64[point + 1];
    return out;
  }

  /** Stores a point, or removes it, in every tree and bitmap. */
  private changeEverywhere(id: number, place: number, point: Float64Array | undefined): void {
    const old = this.pointOf(place, previous);
    this.tree.grid.refresh();
    for (const { tree, bitmap } of this.orderings) {
      const oldBit = bitmap && old && bitAt(tree, bitmap, old);
      const newBit = bitmap && point && bitAt(tree, bitmap, point);
      if (this.orderings.length > 1 || oldBit !== newBit) tree.segment.restructure();
      const own = tree === this.tree || old === undefined ? place : findEntry(tree, id, old);
      if (point === undefined) removeEntry(tree, id, own);
      else if (putEntry(tree, id, point, own)) scheduleSplit(this.orderings, tree, id, point);
      if (oldBit === newBit) continue;
      if (newBit !== undefined) bitmap?.mark(newBit);
      if (oldBit !== undefined) bitmap?.clearIfEmpty(oldBit);
    }
  }
}
