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
import { nameGranules } from './cell-walk.js';
import { check } from './check.js';
import { Twig } from './kd-tree.js';
import { Layout } from './layout.js';
import { load } from './load.js';
import { nearest } from './nearest.js';
import { readPoint, slotOf, writeRecords } from './records.js';
import { scratchRows } from './rows.js';
import { count, search } from './search.js';
import { type HBTreeShape, shapeOf } from './shape.js';
import { regionsOf } from './survey.js';
import { type Policy, Tree } from './tree.js';
import { put, remove } from './update.js';
import { within } from './within.js';

const MAX_DIMENSIONS = 32;
/** The first is the default. */
const POLICIES: readonly Policy[] = ['CB/cp', 'D/cp', 'A/fp', 'D/fp'];

export type HBSettings = { dimensions: number; space: Space; policy: Policy };

/** What `get` returns, by number of dimensions. */
const points: Float64Array[] = [];

/** The hBΠ-tree, as the core sees it. */
export class HBStructure implements Structure {
  readonly geometry: Geometry;
  readonly width: number;
  readonly tree: Tree;

  constructor(context: StructureContext, { dimensions, space, policy }: HBSettings) {
    this.geometry = { dimensions, boxes: false, geographic: space === 'geographic' };
    this.width = dimensions;
    this.tree = new Tree(context, dimensions, policy);
    points[dimensions] ??= new Float64Array(dimensions);
  }

  create(): void {
    const { tree } = this;
    const page = tree.segment.allocate();
    writeRecords(tree, page, new Twig(0), scratchRows(tree.segment.pageSize, this.width), 0, 0);
    tree.setRoot(page, 1);
  }

  get(key: number): Float64Array | undefined {
    const { tree } = this;
    const page = tree.places.get(key);
    if (page === 0) return undefined;
    const at = tree.segment.read(page);
    readPoint(tree, at, slotOf(tree, at, key), points[this.width]);
    return points[this.width];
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
  open: (context, settings) => new HBStructure(context, settings),
});
