import { nextUp, PageSet, type Probe, pointRank } from '@quoin/core/kit';
import { EXTENT, Head, Link, Node, OVERFLOW } from '../page/layout.js';
import { pointsAt } from '../page/records.js';
import { type Tree, Word } from '../page/tree.js';
import { noteSideTraversal } from '../restructure/post.js';

/** The words of a branch that waits its turn. */
const enum Frame {
  Page,
  Level,
  /** The link still to follow in that page. */
  Link,
  Words,
}

/** No link has this value. It stands for the page itself, before it has been read. */
const UNREAD = Link.KindMask;
const FIRST_FRAMES = 64;

/** The rank of the point whose coordinates start at `f64[point]`. */
export function rankOf(probe: Probe, f64: Float64Array, point: number): number {
  if (probe.geographic) return pointRank(probe, f64[point], f64[point + 1]);
  const { center, dimensions } = probe;
  let rank = 0;
  for (let axis = 0; axis < dimensions; axis++) {
    const gap = f64[point + axis] - center[axis];
    rank += gap * gap;
  }
  return rank;
}

/** A rank that nothing undercuts in the box whose minima on the first `axes` axes start at `box[at]`. */
export function floorOf(probe: Probe, box: Float64Array, at: number, axes: number): number {
  if (probe.geographic) return probe.floor(box[at], box[at + 1], box[at + 2], box[at + 3]);
  const { center } = probe;
  let rank = 0;
  for (let axis = 0; axis < axes; axis++) {
    const below = box[at + axis] - center[axis];
    const above = center[axis] - box[at + axes + axis];
    if (below > 0) rank += below * below;
    else if (above > 0) rank += above * above;
  }
  return rank;
}

/**
 * Finds the data pages within a probe's bound, depth first and the nearer branch first, while the bound may shrink.
 * A holey brick is entered through each of its kd-leaves with that leaf's cell, but its records are handed out once.
 */
class DistanceWalk {
  /** A planar box around the probe, for tests that cost less than a rank. */
  readonly reach = new Float64Array(64);
  private frames = new Int32Array(FIRST_FRAMES * Frame.Words);
  private cells = new Float64Array(FIRST_FRAMES * 4);
  private depth = 0;
  /** The overflow page that comes next, or 0. */
  private overflow = 0;
  /** The page that holds the centre, if it comes next, or 0. */
  private home = 0;
  /** Nothing outside that page has a lesser rank. */
  private margin = 0.5;
  private radius = Number.NaN;
  private readonly seen = new PageSet();

  start(tree: Tree): void {
    const { dimensions } = tree.layout;
    const meta = tree.segment.readMeta();
    this.frames[Frame.Page] = tree.segment.i32[meta + Word.Root];
    this.frames[Frame.Level] = tree.segment.i32[meta + Word.Height] - 1;
    this.frames[Frame.Link] = UNREAD;
    for (let axis = 0; axis < dimensions; axis++) {
      this.cells[axis] = -Infinity;
      this.cells[dimensions + axis] = Infinity;
    }
    this.depth = +tree.outer.clip(this.cells, this.cells);
    // A cell does not hold its high faces.
    for (let axis = 0; axis < dimensions; axis++) {
      if (this.cells[dimensions + axis] < Infinity)
        this.cells[dimensions + axis] = nextUp(this.cells[dimensions + axis]);
    }
    this.overflow = this.home = this.margin = 0;
    this.radius = -1;
    this.seen.clear();
  }

  /**
   * After `start`, for a bound that is still wide: has the page that holds the centre come first. Its records shrink
   * the bound before any branch is stacked, and often show that no other page is needed.
   */
  homeFirst(tree: Tree, probe: Probe): void {
    const { segment } = tree;
    const { i32, f64 } = segment;
    const { center } = probe;
    let page = this.frames[Frame.Page];
    let margin = Infinity;
    for (let level = this.frames[Frame.Level]; level > 0; level--) {
      const at = segment.route(page);
      const end = at + tree.layout.pageWords;
      let link = i32[at + Head.Root];
      while (link < 0) {
        const gap = center[i32[end + link + Node.Info] & Node.AxisMask] - f64[(end + link) >> 1];
        if (gap * gap < margin) margin = gap * gap;
        link = i32[end + link + Node.Low + +(gap >= 0)];
      }
      // Side pointers are left to the full walk, which has them posted.
      if ((link & Link.KindMask) !== Link.Child) return;
      page = link >> Link.Shift;
    }
    this.home = page;
    this.margin = probe.geographic || tree.head(page, Head.Unposted) !== 0 ? 0 : margin;
    this.seen.add(page);
  }

  /** Brings `reach` up to date with the probe. */
  private tighten(probe: Probe): void {
    if (probe.radius === this.radius) return;
    const { reach } = this;
    this.radius = probe.radius;
    probe.window(reach);
    if (!probe.geographic || reach[0] <= reach[2]) return;
    reach[0] = -Infinity;
    reach[2] = Infinity;
  }

  /** The address of the next data or overflow page whose records come within the bound, or -1. */
  next(tree: Tree, probe: Probe): number {
    const { segment, layout } = tree;
    const { i32, f64 } = segment;
    this.tighten(probe);
    for (;;) {
      const page = this.overflow || this.home;
      if (page === 0 && (this.depth === 0 || probe.bound < this.margin)) return -1;
      const at = page === 0 ? this.resume(tree, probe) : segment.read(page);
      this.home = 0;
      if (at < 0) continue;
      this.overflow = i32[at + Head.Next];
      tree.dataPageReads++;
      tree.recordsRead += i32[at + Head.Count];
      if (i32[at + Head.Level] === OVERFLOW) {
        if (rankOf(probe, f64, pointsAt(layout, i32, at)) <= probe.bound) return at;
        this.overflow = 0;
      } else if (i32[at + Head.Count] > 0 && this.isNear(probe, f64, (at >> 1) + EXTENT, layout.boxed)) {
        return at;
      }
    }
  }

  /** For a caller that reads the rest of the overflow chain in hand itself. */
  leaveChain(): void {
    this.overflow = 0;
  }

  /** Takes up the branch that was stacked last, unless the bound has left it behind. */
  private resume(tree: Tree, probe: Probe): number {
    const { dimensions } = tree.layout;
    return this.isNear(probe, this.cells, --this.depth * 2 * dimensions, dimensions) ? this.descend(tree, probe) : -1;
  }

  private isNear(probe: Probe, box: Float64Array, at: number, axes: number): boolean {
    const { reach } = this;
    const { dimensions } = probe;
    let meets = 1;
    for (let axis = 0; axis < axes; axis++) {
      meets &= +(box[at + axis] <= reach[dimensions + axis]) & +(box[at + axes + axis] >= reach[axis]);
    }
    return meets === 1 && floorOf(probe, box, at, axes) <= probe.bound;
  }

  /** Follows the frame just above the stack down to a data page, and returns its address if it is new. */
  private descend(tree: Tree, probe: Probe): number {
    const { segment } = tree;
    const { i32 } = segment;
    const frame = this.depth * Frame.Words;
    let page = this.frames[frame + Frame.Page];
    let level = this.frames[frame + Frame.Level];
    let link = this.frames[frame + Frame.Link];
    for (;;) {
      const at = link !== UNREAD ? segment.pager.read(page) : level === 0 ? segment.read(page) : segment.route(page);
      if (link === UNREAD) link = level === 0 && i32[at + Head.Unposted] === 0 ? 0 : i32[at + Head.Root];
      if (link < 0) link = this.nearestLeaf(tree, probe, page, level, at, link);
      if (link === 0) return this.seen.add(page) ? at : -1;
      if ((link & Link.KindMask) === Link.Child) level--;
      else noteSideTraversal(tree, level, this.cells, this.depth * 2 * probe.dimensions);
      page = link >> Link.Shift;
      link = UNREAD;
    }
  }

  /** Follows the nearer branches of one page's kd-tree, and stacks the farther ones that are in reach. */
  private nearestLeaf(tree: Tree, probe: Probe, page: number, level: number, at: number, start: number): number {
    const { i32, f64 } = tree.segment;
    const { dimensions, pageWords } = tree.layout;
    const { reach } = this;
    const { center } = probe;
    const width = 2 * dimensions;
    this.reserve(this.depth + i32[at + Head.Nodes] + 1, width);
    const { frames, cells } = this;
    let { depth } = this;
    let link = start;
    while (link < 0) {
      const node = at + pageWords + link;
      const axis = i32[node + Node.Info] & Node.AxisMask;
      const value = f64[node >> 1];
      let min = depth * width + axis;
      if (value <= cells[min] || value >= cells[min + dimensions]) {
        link = i32[node + Node.Low + +(value <= cells[min])];
        continue;
      }
      const high = +(center[axis] >= value);
      if ((+(reach[axis] < value) & +(reach[dimensions + axis] >= value)) === 1) {
        for (let i = depth * width, end = i + width; i < end; i++) cells[i + width] = cells[i];
        cells[min + high * dimensions] = value;
        frames[depth * Frame.Words + Frame.Page] = page;
        frames[depth * Frame.Words + Frame.Level] = level;
        frames[depth * Frame.Words + Frame.Link] = i32[node + Node.High - high];
        depth++;
        min += width;
      }
      cells[min + (1 - high) * dimensions] = value;
      link = i32[node + Node.Low + high];
    }
    this.depth = depth;
    return link;
  }

  private reserve(count: number, width: number): void {
    if (count * Frame.Words <= this.frames.length && count * width <= this.cells.length) return;
    const { frames, cells } = this;
    this.frames = new Int32Array(Math.max(frames.length, 2 * count * Frame.Words));
    this.cells = new Float64Array(Math.max(cells.length, 2 * count * width));
    this.frames.set(frames);
    this.cells.set(cells);
  }
}

/** No search runs inside another, so all share one. */
export const distanceWalk = /* @__PURE__ */ new DistanceWalk();
