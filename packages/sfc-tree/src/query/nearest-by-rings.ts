import { type Neighbours, PageSet } from '@quoin/core/kit';
import { hull, Position } from '../curves/numbering.js';
import { Fence, readHigh, Word } from '../page/layout.js';
import type { Ordering } from '../page/ordering.js';
import type { Tree } from '../page/tree.js';
import { LeafNeighbours, METRES_PER_DEGREE } from './leaf-neighbours.js';
import { Ring } from './ring.js';
import { isOutOfReach } from './window.js';

/** Looking ahead costs as much as reading several leaves, so it starts once this many were read in vain. */
const TOLERATED_MISSES = 8;

const NO_ORDERINGS: readonly Ordering[] = [];
const block = /* @__PURE__ */ new Float64Array(4);

/**
 * Incremental nearest-neighbour search (Dai §5.2): the leaf of the query's cell, and then ever wider rings of cells
 * around it, until no unread cell is within the distance of the k-th neighbour.
 */
class RingSearch {
  private orderings: readonly Ordering[] = NO_ORDERINGS;
  private composition = true;
  /** The tree whose last descent belongs to the running search. */
  private descended: Tree | undefined = undefined;
  private readonly leaf = new LeafNeighbours();
  private readonly ring = new Ring();
  private readonly position = new Position();
  /** A leaf is always examined whole, so the search examines each only once. */
  private readonly examined = new PageSet();

  run(orderings: readonly Ordering[], composition: boolean, best: Neighbours): void {
    const { ring, position, examined } = this;
    const { tree } = orderings[0];
    this.orderings = orderings;
    this.composition = composition;
    examined.clear();
    for (const { bitmap } of this.orderings) bitmap?.startSearch();
    tree.locate(best.center, 0, position);
    position.id = 0;
    examined.add(tree.descend(position, 0, false));
    this.descended = tree;
    this.leaf.start(best, orderings.length > 1);
    this.leaf.offer(tree, tree.at, best);
    ring.start(tree.grid, best);
    for (let outer = firstReach(tree, best); ring.outer < ring.needed; outer = 2 * ring.outer + 1) {
      ring.widen(outer);
      this.readRing(best);
    }
    // The search outlives every index, and must not keep one's pages alive.
    this.orderings = NO_ORDERINGS;
    this.descended = undefined;
  }

  private readRing(best: Neighbours): void {
    const { orderings, ring } = this;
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
   * Reads the leaves that have a cell of the ring with a key from `low` to `high`. With query composition (§5.3.2),
   * that is all of the ring's ranges as one: a gap costs nothing within a leaf, and is otherwise crossed through the
   * parent.
   */
  private readRange({ tree, bitmap }: Ordering, low: number, high: number, best: Neighbours): void {
    const { ring, position, examined } = this;
    const { segment } = tree;
    const { i32, f64 } = segment;
    let right = 0;
    let misses = 0;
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
      if (!examined.add(page)) continue;
      if (!isOutOfReach(best, f64, at)) {
        const { radius } = best;
        this.leaf.offer(tree, at, best);
        if (best.radius < radius) ring.narrow(tree.grid, best);
      } else if (++misses > TOLERATED_MISSES && skipOutOfReach(tree, at, position, best)) {
        right = 0;
      }
    }
  }

  private seek(tree: Tree): number {
    const resuming = this.composition && this.descended === tree;
    this.descended = tree;
    return resuming ? tree.resume(this.position) : tree.descend(this.position, 0, false);
  }
}

/** No search runs inside another, so all share one. */
export const ringSearch = /* @__PURE__ */ new RingSearch();

/** In the leaf of the last descent. */
function cellsPerEntry({ segment: { i32, f64 }, at }: Tree): number {
  return (f64[(at >> 1) + Fence.HighKey] - f64[(at >> 1) + Fence.LowKey]) / (i32[at + Word.Count] + 1);
}

/** Guesses how many cells away the k-th neighbour is, from the density of the leaf that has just been examined. */
function firstReach(tree: Tree, best: Neighbours): number {
  const { grid } = tree;
  let reach = Math.sqrt(best.k * cellsPerEntry(tree));
  if (best.count > 0) {
    // A leaf on the edge of a cluster spans much empty space, and then its entries' distances are the better guide.
    const farthest = best.distances[0] / (best.geographic ? METRES_PER_DEGREE : 1);
    const cells = farthest * Math.max(grid.x.scale, grid.y.scale) * Math.sqrt(best.k / best.count);
    if (cells < reach) reach = cells;
  }
  return Math.max(reach, 1);
}

/**
 * Rings are square, so their corners can hold much that is too far away. This moves `position`, which ends the leaf at
 * `at`, past the largest aligned block of keys that is out of reach. Returns whether there was one.
 */
function skipOutOfReach({ segment, curve, grid }: Tree, at: number, position: Position, best: Neighbours): boolean {
  const { key } = position;
  const span = key - segment.f64[(at >> 1) + Fence.LowKey];
  for (let size = 2 ** Math.ceil(Math.log2(span + 1)); size < curve.size && key < curve.size; size *= 2) {
    const first = key - (key % size);
    grid.extent(hull(curve.boxes(first, first + size - 1)), block, 0);
    if (best.floor(block[0], block[1], block[2], block[3]) <= best.bound) break;
    position.key = first + size;
    position.id = 0;
  }
  return position.key !== key;
}
