import { type Neighbours, PageSet } from '@quoin/core/kit';
import type { Grid } from '../curves/grid.js';
import { Position } from '../curves/numbering.js';
import { AREA, type QuadrantCurve, Square } from '../curves/quadrant-curve.js';
import { belowHigh, childIndex, Fence, readHigh, Word } from '../page/layout.js';
import type { Tree } from '../page/tree.js';
import { LeafNeighbours } from './leaf-neighbours.js';
import { isOutOfReach } from './window.js';

/**
 * A square's distance costs more to work out than whether it meets the radius's box, which does for this many leaves.
 */
const NEARBY_LEAVES = 3;

/**
 * Nearest-neighbour search on a curve whose squares are runs of keys. After the leaf of the query's cell, it divides
 * the square around the radius into quadrants, the nearest first, until a square lies within one leaf. The index pages
 * tell when that is, so no leaf is read for a square that is out of reach.
 */
class SquareSearch {
  private readonly leaf = new LeafNeighbours();
  private readonly seen = new PageSet();
  private readonly position = new Position();
  private readonly top = new Square();
  /** The first key of the square in hand at each level, here so that calls do not box it. */
  private readonly firsts = new Float64Array(AREA.length);
  /** The cells within reach. */
  private readonly cells = new Int32Array(4);
  private readonly clipped = new Float64Array(4);
  /** The one of them that is nearest to the query. */
  private cellX = 0;
  private cellY = 0;
  private leavesRead = 0;
  /** The leaf that was read last has every entry of the keys from `doneFrom` up to `doneTo`. */
  private doneFrom = 0.5;
  private doneTo = 0.5;

  run(tree: Tree, curve: QuadrantCurve, best: Neighbours): void {
    const { position, top, seen, cells } = this;
    const { grid } = tree;
    this.leaf.start(best, false);
    if (!this.narrow(tree)) return;
    this.cellX = Math.min(Math.max(grid.x.cell(best.center, 0), cells[0]), cells[2]);
    this.cellY = Math.min(Math.max(grid.y.cell(best.center, 1), cells[1]), cells[3]);
    this.leavesRead = 0;
    seen.clear();
    curve.encode(this.cellX, this.cellY, position);
    position.id = 0;
    seen.add(tree.descend(position, 0, false));
    this.examine(tree, tree.at, best);
    curve.enclose(this.cells, top);
    this.firsts[top.level] = top.first;
    if (this.isDone(top.level)) return;
    const parent = tree.parentHolding(top.first, top.first + AREA[top.level]);
    if (parent !== 0) seen.add(parent);
    else this.open(tree, tree.root, tree.top, best);
    this.visit(tree, best, parent || tree.root, top.x, top.y, top.level, top.state);
  }

  private isDone(level: number): boolean {
    return this.firsts[level] >= this.doneFrom && this.firsts[level] + AREA[level] <= this.doneTo;
  }

  private examine(tree: Tree, at: number, best: Neighbours): void {
    const { f64 } = tree.segment;
    this.doneFrom = f64[(at >> 1) + Fence.LowKey] + +(f64[(at >> 1) + Fence.LowId] !== 0);
    this.doneTo = f64[(at >> 1) + Fence.HighKey];
    this.leavesRead++;
    if (isOutOfReach(best, f64, at)) return;
    this.leaf.offer(tree, at, best);
    this.narrow(tree);
  }

  /** Brings `cells` up to date with the radius. Returns whether any can hold a point. */
  private narrow(tree: Tree): boolean {
    if (!tree.outer.clip(this.leaf.reach, this.clipped)) return false;
    tree.grid.cells(this.clipped, this.cells);
    return true;
  }

  /** The address of a page of a level. It is counted, and a leaf is examined, only the first time. */
  private open(tree: Tree, page: number, level: number, best: Neighbours): number {
    const { segment } = tree;
    if (!this.seen.add(page)) return level > 0 ? segment.pager.route(page) : segment.pager.read(page);
    if (level > 0) return segment.route(page);
    const at = segment.read(page);
    this.examine(tree, at, best);
    return at;
  }

  /** Searches a square whose first key lies in or after `start`, a page that has been seen. */
  private visit(tree: Tree, best: Neighbours, start: number, x: number, y: number, level: number, state: number): void {
    const { layout } = tree;
    const { i32, f64, pager } = tree.segment;
    const { position } = this;
    const end = this.firsts[level] + AREA[level];
    let page = start;
    let at = pager.route(page);
    position.key = this.firsts[level];
    for (let height = i32[at + Word.Level]; height > 0; at = this.open(tree, page, height, best)) {
      if (!belowHigh(f64, at, position)) {
        tree.onUnposted(tree, height, readHigh(f64, at, new Position()));
        page = i32[at + Word.Right];
        continue;
      }
      const index = childIndex(i32, f64, at, layout, position);
      const next = f64[(at >> 1) + (index + 1 < i32[at + Word.Count] ? Fence.Body + index + 1 : Fence.HighKey)];
      if (next < end && level > 0) {
        this.divide(tree, best, page, x, y, level, state);
        return;
      }
      page = i32[at + layout.children + index];
      height--;
    }
    // A square goes on past its leaf where a split has not been posted, or where one cell fills several leaves.
    while (f64[(at >> 1) + Fence.HighKey] < end) {
      // The rest of a cell has greater ids, which lose even a tie at no distance.
      const inLastCell = f64[(at >> 1) + Fence.HighKey] === end - 1;
      if (inLastCell && best.ordersByKey && !best.wants(0, f64[(at >> 1) + Fence.HighId])) return;
      at = this.open(tree, i32[at + Word.Right], 0, best);
    }
  }

  private divide(tree: Tree, best: Neighbours, page: number, x: number, y: number, level: number, state: number): void {
    const { cells, firsts } = this;
    const { enter } = (tree.curve as QuadrantCurve).tables;
    const { grid } = tree;
    const below = level - 1;
    const half = 1 << below;
    const gapX = this.cellX - x - half;
    const gapY = this.cellY - y - half;
    const nearest = +(gapX >= 0) | (+(gapY >= 0) << 1);
    const second = Math.abs(gapX) * grid.y.scale < Math.abs(gapY) * grid.x.scale ? 1 : 2;
    for (let turn = 0; turn < 4; turn++) {
      const quadrant = nearest ^ (turn & 1 ? second : 0) ^ (turn & 2 ? 3 - second : 0);
      const minX = x + (quadrant & 1) * half;
      const minY = y + (quadrant >> 1) * half;
      if (minX > cells[2] || minY > cells[3] || minX + half <= cells[0] || minY + half <= cells[1]) continue;
      const step = enter[(state << 2) | quadrant];
      firsts[below] = firsts[level] + (step & 3) * AREA[below];
      if (this.isDone(below) || (this.leavesRead > NEARBY_LEAVES && this.isFar(grid, best, minX, minY, half - 1)))
        continue;
      this.visit(tree, best, page, minX, minY, below, step >> 2);
    }
  }

  private isFar({ x, y }: Grid, best: Neighbours, minX: number, minY: number, more: number): boolean {
    const { clipped } = this;
    const west = Math.max(x.start(minX), clipped[0]);
    const south = Math.max(y.start(minY), clipped[1]);
    return (
      best.floor(west, south, Math.min(x.end(minX + more), clipped[2]), Math.min(y.end(minY + more), clipped[3])) >
      best.bound
    );
  }
}

/** No search runs inside another, so all share one. */
export const squareSearch = /* @__PURE__ */ new SquareSearch();
