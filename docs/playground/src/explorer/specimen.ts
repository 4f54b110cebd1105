import type { Neighbour, SpatialIndex } from '@quoin/core';
import {
  boxesAround,
  centersOf,
  createRandom,
  randomInteger,
  randomNormal,
  randomOrder,
  sequentialIds,
} from '@quoin/datasets';
import { boxAround, centerOf, clampBox, clampPoint, holds, outlineOf, shiftWithin, type XY } from '../boxes.js';
import type { DataSet } from './data-sets.js';
import { createIndex, type IndexChoice } from './indexes.js';
import { recordReads } from './page-reads.js';

export interface Page {
  number: number;
  level: number;
  /** The boxes of its region, cut to the data's bounds, and the border around them. */
  parts: number[][];
  outline: number[][];
  /** Whether the last change brought it into the tree. */
  fresh: boolean;
}

export interface Answer {
  ids: number[];
  neighbours?: Neighbour<number>[];
  pagesRead: Set<number>;
}

/** As shares of the data's height. */
const NEW_BOX_RADIUS = 0.006;
const MOVE_SPREAD = 0.01;

function coordinatesAs(boxes: boolean, data: DataSet): Float64Array {
  if (boxes === data.boxes) return Float64Array.from(data.coordinates);
  return boxes ? boxesAround(data.coordinates) : centersOf(data.coordinates);
}

/** An index under study, with what was last read out of it for drawing. */
export class Specimen {
  readonly choice: IndexChoice;
  readonly data: DataSet;
  readonly index: SpatialIndex;
  readonly boxes: boolean;
  entries = new Map<number, number[]>();
  pages = new Map<number, Page>();
  /** The ids of the boxes that are stored in more than one leaf. */
  clipped = new Set<number>();
  private readonly random = createRandom(1);
  private nextId: number;

  constructor(choice: IndexChoice, data: DataSet) {
    this.choice = choice;
    this.data = data;
    this.index = createIndex(choice, data);
    this.boxes = choice.name === 'ZRTree';
    const width = this.boxes ? 4 : 2;
    const coordinates = coordinatesAs(this.boxes, data);
    this.nextId = coordinates.length / width;
    const ids = sequentialIds(this.nextId);
    if (choice.build === 'load') this.index.load(ids, coordinates);
    else for (const id of ids) this.index.set(id, coordinates.subarray(id * width, (id + 1) * width));
    this.survey(() => false);
  }

  /** The pages of an `HBTree` whose regions are not boxes. */
  get holeyBricks(): Page[] {
    return this.choice.name === 'HBTree' ? [...this.pages.values()].filter(({ outline }) => outline.length > 4) : [];
  }

  search(window: number[]): Answer {
    const { result, pages } = recordReads(() => this.index.search(window));
    return { ids: result, pagesRead: new Set(pages) };
  }

  nearest(point: XY, k: number): Answer {
    const { result, pages } = recordReads(() => this.index.nearest(point, { k }));
    return { ids: result.map(({ id }) => id), neighbours: result, pagesRead: new Set(pages) };
  }

  /** Call after changes. Counts the pages that the tree has gained and lost against the `earlier` ones. */
  settle(earlier: Map<number, Page>): { gained: number; lost: number } {
    this.survey((page) => !earlier.has(page));
    const gained = [...this.pages.values()].filter((page) => page.fresh).length;
    return { gained, lost: earlier.size + gained - this.pages.size };
  }

  addAround([x, y]: XY, spread: XY, count: number): void {
    const { random, data } = this;
    const radius = Math.min(NEW_BOX_RADIUS * this.height, spread[1]);
    for (let i = 0; i < count; i++) {
      const point = clampPoint(
        [x + randomNormal(random) * spread[0], y + randomNormal(random) * spread[1]],
        data.bounds,
      );
      const geometry = this.boxes
        ? clampBox(boxAround(point, random() * radius, random() * radius), data.bounds)
        : point;
      this.index.set(this.nextId++, geometry);
    }
  }

  /** Adds entries near those that there are, so that the data keeps its shape. */
  addAtRandom(count: number): void {
    const present = [...this.entries.values()];
    const spread = (present.length === 0 ? 0.2 : MOVE_SPREAD) * this.height;
    for (let i = 0; i < count; i++) {
      const near = present.length === 0 ? this.data.bounds : present[randomInteger(this.random, present.length)];
      this.addAround(centerOf(near), [spread, spread], 1);
    }
  }

  moveAtRandom(count: number): void {
    const step = (): number => randomNormal(this.random) * MOVE_SPREAD * this.height;
    for (const [id, geometry] of this.sample(count)) {
      this.index.set(id, shiftWithin(geometry, [step(), step()], this.data.bounds));
    }
  }

  removeAtRandom(count: number): void {
    for (const [id] of this.sample(count)) this.index.delete(id);
  }

  removeIn(window: number[]): void {
    for (const id of this.index.search(clampBox(window, this.data.bounds))) this.index.delete(id);
  }

  private get height(): number {
    return this.data.bounds[3] - this.data.bounds[1];
  }

  private sample(count: number): [number, number[]][] {
    const all = [...this.entries];
    return Array.from(randomOrder(this.random, all.length).slice(0, count), (i) => all[i]);
  }

  private survey(isFresh: (page: number) => boolean): void {
    this.entries = new Map(this.index);
    this.pages = new Map();
    for (const { page, level, box, parts = [box] } of this.index.regions()) {
      const visible = parts.map((part) => clampBox(part, this.data.bounds));
      this.pages.set(page, { number: page, level, parts: visible, outline: outlineOf(visible), fresh: isFresh(page) });
    }
    this.clipped = this.boxes ? this.findClipped() : new Set();
  }

  /** A leaf's region covers all that it holds, so a box that sticks out of the leaf that `get` finds it in is clipped. */
  private findClipped(): Set<number> {
    const clipped = new Set<number>();
    const leaves = [...this.pages.values()].filter((page) => page.level === 0);
    for (const [id, box] of this.entries) {
      const read = recordReads(() => this.index.get(id)).pages.map((page) => this.pages.get(page));
      const leaf = read.findLast((page) => page?.level === 0);
      // An overflow page has no region, and might belong to any leaf.
      if (!(leaf ? [leaf] : leaves).some(({ parts }) => holds(parts[0], box))) clipped.add(id);
    }
    return clipped;
  }
}
