import type { Region, Space } from '@quoin/core';
import {
  choiceOption,
  defineKind,
  type Geometry,
  type Granules,
  type Hits,
  type IndexKind,
  integerOption,
  invalid,
  type Neighbours,
  type PageVisitor,
  type Probe,
  type Structure,
  type StructureContext,
  spaceOption,
} from '@quoin/core/kit';
import { check } from './inspect/check.js';
import { regionsOf } from './inspect/regions.js';
import { type HBTreeShape, shapeOf } from './inspect/statistics.js';
import { KdNode } from './page/kd-tree.js';
import { Layout } from './page/layout.js';
import { readPoint, slotOf, writeRecords } from './page/records.js';
import { scratchRows } from './page/rows.js';
import { type Policy, Tree } from './page/tree.js';
import { nameGranules } from './query/cell-walk.js';
import { measureExtent } from './query/extent.js';
import { nearest } from './query/nearest.js';
import { count, search } from './query/window.js';
import { within } from './query/within.js';
import { load } from './update/bulk-load.js';
import { put, remove } from './update/put-remove.js';

const MAX_DIMENSIONS = 32;
/** The first is the default. */
const POLICIES: readonly Policy[] = ['CB/cp', 'D/cp', 'A/fp', 'D/fp'];

export type HBSettings = { dimensions: number; space: Space; policy: Policy };

/** The hBΠ-tree, as the core sees it. */
export class HBStructure implements Structure {
  readonly geometry: Geometry;
  readonly width: number;
  readonly tree: Tree;
  /** What `get` returns. */
  private readonly found: Float64Array;

  constructor(context: StructureContext, { dimensions, space, policy }: HBSettings) {
    this.geometry = { dimensions, boxes: false, geographic: space === 'geographic' };
    this.width = dimensions;
    this.tree = new Tree(context, dimensions, policy);
    this.found = new Float64Array(dimensions);
  }

  create(): void {
    const { tree } = this;
    const page = tree.segment.allocate();
    writeRecords(tree, page, new KdNode(0), scratchRows(tree.segment.pageSize, this.width), 0, 0);
    tree.setRoot(page, 1);
    tree.outer.reset();
  }

  get(key: number): Float64Array | undefined {
    const { tree } = this;
    const page = tree.places.get(key);
    if (page === 0) return undefined;
    const at = tree.segment.read(page);
    readPoint(tree, at, slotOf(tree, at, key), this.found);
    return this.found;
  }

  put(key: number, point: Float64Array): void {
    put(this.tree, key, point);
  }

  remove(key: number): boolean {
    return remove(this.tree, key);
  }

  load(keys: Float64Array, coordinates: Float64Array): void {
    load(this.tree, keys, coordinates);
  }

  search(window: Float64Array, hits: Hits): void {
    search(this.tree, window, hits);
  }

  count(window: Float64Array, limit: number): number {
    return count(this.tree, window, limit);
  }

  within(probe: Probe, hits: Hits): void {
    within(this.tree, probe, hits);
  }

  nearest(best: Neighbours): void {
    nearest(this.tree, best);
  }

  extent(out: Float64Array): void {
    measureExtent(this.tree, out);
  }

  granules(box: Float64Array, _writing: boolean, granules: Granules): void {
    nameGranules(this.tree, box, granules);
  }

  check(visit: PageVisitor): number {
    return check(this.tree, visit);
  }

  shape(): HBTreeShape {
    return shapeOf(this.tree);
  }

  regions(): Region[] {
    return regionsOf(this.tree, this.geometry.geographic);
  }
}

export const hbKind: IndexKind<HBStructure, HBSettings> = defineKind({
  type: 'HBTree',
  rebuildable: true,
  options: ['dimensions', 'space', 'policy'],
  settings(given, pageSize): HBSettings {
    const dimensions = integerOption('dimensions', given.dimensions, 1, MAX_DIMENSIONS, 2);
    if (!new Layout(pageSize, dimensions).workable) {
      throw invalid(
        `Points of ${dimensions} dimensions need a page size of at least ${2 * pageSize}, not ${pageSize}.`,
      );
    }
    const policy = choiceOption('policy', given.policy, POLICIES);
    return { dimensions, space: spaceOption(given.space, dimensions), policy };
  },
  geometry: ({ dimensions, space }) => ({ dimensions, boxes: false, geographic: space === 'geographic' }),
  open: (context, settings) => new HBStructure(context, settings),
});
