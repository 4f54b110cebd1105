import { Meta, OuterBox, type Places, type Segment } from '@quoin/core/kit';
import { type Numbering, Position, positionAt } from '../curves/numbering.js';
import { belowHigh, childIndex, Fence, Layout, readHigh, Word } from './layout.js';
import { GridMeta, type StoredGrid } from './stored-grid.js';

/** The words that each tree has in the meta page. */
export const enum TreeMeta {
  Root,
  /** The level of the root. */
  Top,
  /** Two words. */
  Bitmap,
  Words = 4,
}

/** Told when a descent has to follow a right link to the page of `level` that starts at `low`. */
export type UnpostedPageHandler = (tree: Tree, level: number, low: Position) => void;

/**
 * A B-link tree of points, ordered by one curve. Every page has a high key and a right link, so a page that its parent
 * does not know yet is still reached, from its left neighbour. Even the root may have such neighbours.
 */
export class Tree {
  readonly segment: Segment;
  readonly curve: Numbering;
  readonly grid: StoredGrid;
  readonly layout: Layout;
  /** The trees of an index all have the same. */
  readonly outer: OuterBox;
  /** The id directory, if this is the tree that it points into. */
  readonly places: Places | undefined;
  /** The first of this tree's words in the meta page. */
  readonly meta: number;
  /** Traversals from the root by this thread. */
  descents = 0;
  /** The address of the page that the last descent returned. */
  at = 0;
  /** The index page that it came through, or 0, and that page's fence keys. They hold until the tree changes. */
  private parent = 0;
  private parentLow = 0.5;
  private parentHigh = 0.5;
  readonly onUnposted: UnpostedPageHandler;

  constructor(
    segment: Segment,
    curve: Numbering,
    grid: StoredGrid,
    places: Places | undefined,
    rank: number,
    onUnposted: UnpostedPageHandler,
  ) {
    this.segment = segment;
    this.curve = curve;
    this.grid = grid;
    this.layout = new Layout(segment.pageSize);
    this.outer = new OuterBox(segment, Meta.Structure + GridMeta.OuterBox, 2);
    this.places = places;
    this.onUnposted = onUnposted;
    this.meta = Meta.Structure + rank * TreeMeta.Words;
  }

  get root(): number {
    return this.segment.metaWord(this.meta + TreeMeta.Root);
  }

  get top(): number {
    return this.segment.metaWord(this.meta + TreeMeta.Top);
  }

  setRoot(page: number, level: number): void {
    this.segment.setMetaWord(this.meta + TreeMeta.Root, page);
    this.segment.setMetaWord(this.meta + TreeMeta.Top, level);
  }

  /** Makes a new, empty page that spans every key the root. */
  plantRoot(level: number): number {
    const page = this.segment.allocate();
    this.fence(this.segment.write(page), level, positionAt(0), positionAt(this.curve.size));
    this.setRoot(page, level);
    return page;
  }

  /** Sets `into.key` to the key of the point at `coordinates[at]`. */
  locate(coordinates: Float64Array, at: number, into: Position): void {
    const { grid } = this;
    this.curve.encode(grid.x.cell(coordinates, at), grid.y.cell(coordinates, at + 1), into);
  }

  /** The page of a level, at most `top`, that holds a position. `writing` applies to a leaf. */
  descend(position: Position, level: number, writing: boolean): number {
    const meta = this.segment.readMeta() + this.meta;
    const { i32 } = this.segment;
    this.descents++;
    this.parent = 0;
    return this.descendFrom(i32[meta + TreeMeta.Root], i32[meta + TreeMeta.Top], position, level, writing);
  }

  /** After a descent to a leaf in the same action: reads the leaf of another position by the shortest way. */
  resume(position: Position): number {
    const near = this.parent !== 0 && position.key > this.parentLow && position.key < this.parentHigh;
    return near ? this.descendFrom(this.parent, 1, position, 0, false) : this.descend(position, 0, false);
  }

  /**
   * After a descent to a leaf in the same action: that leaf's parent if it spans the keys from `low` up to `high`, or
   * 0.
   */
  parentHolding(low: number, high: number): number {
    return low > this.parentLow && high <= this.parentHigh ? this.parent : 0;
  }

  /** Sets the level and the span of the page at `at`. */
  fence(at: number, level: number, low: Position, high: Position): void {
    const { i32, f64 } = this.segment;
    const header = at >> 1;
    i32[at + Word.Level] = level;
    f64[header + Fence.LowKey] = low.key;
    f64[header + Fence.LowId] = low.id;
    f64[header + Fence.HighKey] = high.key;
    f64[header + Fence.HighId] = high.id;
  }

  /** Boxes of the cells that have a position from `low` up to `high`. */
  cellsBetween(low: Position, high: Position): number[][] {
    return this.curve.boxes(low.key, high.id === 0 ? high.key - 1 : high.key);
  }

  /** Visits every page, level by level from the root, left to right. `visit` may access other pages. */
  forEachPage(visit: (page: number, at: number, level: number) => void): void {
    const { segment } = this;
    for (let level = this.top, first = this.root; level >= 0; level--) {
      const leftmost = first;
      for (let page = leftmost; page !== 0; ) {
        const at = segment.read(page);
        const right = segment.i32[at + Word.Right];
        if (page === leftmost && level > 0) first = segment.i32[at + this.layout.children];
        visit(page, at, level);
        page = right;
      }
    }
  }

  private descendFrom(start: number, top: number, position: Position, target: number, writing: boolean): number {
    const { segment, layout } = this;
    const { i32, f64 } = segment;
    for (let page = start, level = top; ; ) {
      const at = level > 0 ? segment.route(page) : writing ? segment.write(page) : segment.read(page);
      if (!belowHigh(f64, at, position)) {
        this.onUnposted(this, level, readHigh(f64, at, new Position()));
        page = i32[at + Word.Right];
      } else if (level === target) {
        this.at = at;
        return page;
      } else {
        this.parent = page;
        this.parentLow = f64[(at >> 1) + Fence.LowKey];
        this.parentHigh = f64[(at >> 1) + Fence.HighKey];
        page = i32[at + layout.children + childIndex(i32, f64, at, layout, position)];
        level--;
      }
    }
  }
}
