import { EARTH_RADIUS, type Neighbours } from '@quoin/core/internal';
import type { Bitmap } from './bitmap.js';
import { Position } from './curves/numbering.js';
import { Ring } from './ring.js';
import { isOutOfReach } from './search.js';
import { Fence, pointAt, readHigh, Word } from './tree/page.js';
import type { Tree } from './tree/tree.js';

/** The points in the order of one curve. */
export interface Ordering {
  readonly tree: Tree;
  readonly bitmap: Bitmap | undefined;
}

const METRES_PER_DEGREE = (EARTH_RADIUS * Math.PI) / 180;

const ring = /* @__PURE__ */ new Ring();
const position = /* @__PURE__ */ new Position();
/** A leaf is always examined whole, so the search examines each only once. */
const examined = /* @__PURE__ */ new Set<number>();

/**
 * Incremental nearest-neighbour search (Dai §5.2): the leaf of the query's cell, and then ever wider rings of cells
 * around it, until no unread cell is within the distance of the k-th neighbour.
 */
export class NearestSearch {
  private readonly orderings: readonly Ordering[];
  private readonly composition: boolean;
  /** The tree whose last descent belongs to the running search. */
  private descended: Tree | undefined = undefined;

  constructor(orderings: readonly Ordering[], composition: boolean) {
    this.orderings = orderings;
    this.composition = composition;
  }

  run(best: Neighbours): void {
    const { tree } = this.orderings[0];
    examined.clear();
    for (const { bitmap } of this.orderings) bitmap?.startSearch();
    tree.locate(best.center, 0, position);
    position.id = 0;
    examined.add(tree.descend(position, 0, false));
    this.descended = tree;
    this.examine(tree, tree.at, best);
    ring.start(tree.grid, best);
    for (let outer = firstReach(tree, best); ring.outer < ring.needed; outer = 2 * ring.outer + 1) {
      ring.widen(outer);
      this.readRing(best);
    }
  }

  private readRing(best: Neighbours): void {
    const { orderings } = this;
    let chosen = orderings[0];
    if (orderings.length > 1 || !this.composition) {
      // Several curves (§5.3.1): the one that breaks this ring into the fewest ranges reads it.
      const plans = orderings.map((ordering) => ({ ordering, ranges: ring.ranges(ordering.tree.curve) }));
      const { ordering, ranges } = plans.reduce((a, b) => (b.ranges.length < a.ranges.length ? b : a));
      chosen = ordering;
      for (let i = 0; i < ranges.length && !this.composition; i += 2) {
        this.readRange(chosen, ranges[i], ranges[i + 1], best);
      }
    }
    if (this.composition) this.readRange(chosen, 0, Infinity, best);
  }

  /**
   * Reads the leaves that have a cell of the ring with a key from `low` to `high`. With query composition (§5.3.2), that
   * is all of the ring's ranges as one: a gap costs nothing within a leaf, and is otherwise crossed through the parent.
   */
  private readRange({ tree, bitmap }: Ordering, low: number, high: number, best: Neighbours): void {
    const { segment } = tree;
    const { i32, f64 } = segment;
    let right = 0;
    position.key = low;
    position.id = 0;
    for (;;) {
      const from = position.key;
      do {
        if (position.key > high || !ring.advance(tree.curve, position) || position.key > high) return;
      } while (bitmap?.skipEmpty(position));
      if (position.key !== from) position.id = 0;

      const adjacent = right !== 0 && position.key === from;
      const page = adjacent ? right : this.seek(tree);
      const at = adjacent ? segment.read(page) : tree.at;
      right = i32[at + Word.Right];
      readHigh(f64, at, position);
      if (examined.size === examined.add(page).size) continue;
      if (!isOutOfReach(best, f64, at)) {
        const { radius } = best;
        this.examine(tree, at, best);
        if (best.radius < radius) ring.narrow(tree.grid, best);
      } else if (this.composition) {
        right = 0;
        skipParentOutOfReach(tree, best);
      }
    }
  }

  private seek(tree: Tree): number {
    const resuming = this.composition && this.descended === tree;
    this.descended = tree;
    return resuming ? tree.resume(position) : tree.descend(position, 0, false);
  }

  private examine(tree: Tree, at: number, best: Neighbours): void {
    const { i32, f64 } = tree.segment;
    const ids = (at >> 1) + tree.layout.ids;
    const repeats = this.orderings.length > 1;
    for (let slot = 0, used = i32[at + Word.Used]; slot < used; slot++) {
      const rank = best.point(f64[pointAt(at, slot)], f64[pointAt(at, slot) + 1]);
      if (!(rank <= best.bound)) continue;
      if (repeats) best.offerOnce(f64[ids + slot], rank);
      else best.offer(f64[ids + slot], rank);
    }
  }
}

/** Guesses how many cells away the k-th neighbour is, from the density of the leaf that has just been examined. */
function firstReach({ segment, at, grid }: Tree, best: Neighbours): number {
  const span = segment.f64[(at >> 1) + Fence.HighKey] - segment.f64[(at >> 1) + Fence.LowKey];
  let reach = Math.sqrt((span * best.k) / (segment.i32[at + Word.Count] + 1));
  if (best.count > 0) {
    // A leaf on the edge of a cluster spans much empty space, and then its entries' distances are the better guide.
    const farthest = best.distances[0] / (best.geographic ? METRES_PER_DEGREE : 1);
    const cells = farthest * Math.max(grid.x.scale, grid.y.scale) * Math.sqrt(best.k / best.count);
    if (cells < reach) reach = cells;
  }
  return Math.max(reach, 1);
}

/** Moves `position` past the rest of the last descent's index page, if all of that page is too far away. */
function skipParentOutOfReach(tree: Tree, best: Neighbours): void {
  if (!tree.parentHolds(position)) return;
  const at = tree.segment.route(tree.parent);
  if (isOutOfReach(best, tree.segment.f64, at)) readHigh(tree.segment.f64, at, position);
}
