import { contains, EARTH_RADIUS, type Neighbours, pointRank } from '@quoin/core/kit';
import { Fence, pointAt, Word } from '../page/layout.js';
import type { Tree } from '../page/tree.js';
import { MAX_BLOCKS, selection, slotAt } from './selection.js';

export const METRES_PER_DEGREE = (EARTH_RADIUS * Math.PI) / 180;
/** The first square that is tried around the query holds about this many times the entries that are missing. */
const LIKELY_SURPLUS = 2;
const MAX_TRIES = 3;

function countBits(bits: number): number {
  const pairs = bits - ((bits >>> 1) & 0x55555555);
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Whether a leaf lies within one cell, has one point only, and has ids too great to be among the neighbours. */
function losesEveryTie(f64: Float64Array, header: number, best: Neighbours): boolean {
  if (f64[header + Fence.LowKey] !== f64[header + Fence.HighKey] || !best.ordersByKey) return false;
  const box = header + Fence.Box;
  if (f64[box] !== f64[box + 2] || f64[box + 1] !== f64[box + 3]) return false;
  return !best.wants(pointRank(best, f64[box], f64[box + 1]), f64[header + Fence.LowId]);
}

/** Offers the entries of leaves to a nearest-neighbour search, and passes over most by their signatures. */
export class LeafNeighbours {
  /** A planar box around everything within the search's radius. */
  readonly reach = new Float64Array(4);
  private readonly likely = new Float64Array(4);
  /** The slots of the leaf in hand that have had their turn. */
  private readonly done = new Int32Array(MAX_BLOCKS);
  private radius = 0.5;
  /** Whether the search may meet an entry again, in the tree of another curve. */
  private repeats = false;

  start(best: Neighbours, repeats: boolean): void {
    this.repeats = repeats;
    this.radius = -1;
    this.tighten(best);
  }

  offer(tree: Tree, at: number, best: Neighbours): void {
    const { i32, f64 } = tree.segment;
    if (losesEveryTie(f64, at >> 1, best)) return;
    for (let block = i32[at + Word.Used] >> 5; block >= 0; block--) this.done[block] = 0;
    // The likely neighbours go first. That shrinks the radius at once, and so spares the heap most of the others.
    if (LIKELY_SURPLUS * best.k < i32[at + Word.Count] && best.count < best.k) {
      this.offerSelected(tree, at, this.selectLikely(tree, at, best), best);
      if (contains(2, this.likely, 0, this.reach, 0)) return;
    }
    this.offerSelected(tree, at, selection.select(tree, at, this.reach), best);
  }

  private tighten(best: Neighbours): void {
    if (best.radius === this.radius) return;
    const { reach } = this;
    this.radius = best.radius;
    best.window(reach);
    if (!best.geographic || (reach[0] < reach[2] && reach[0] > -180 && reach[2] < 180)) return;
    reach[0] = -Infinity;
    reach[2] = Infinity;
  }

  /** Selects a square around the nearest point of the leaf's box, sized by the leaf's density. */
  private selectLikely(tree: Tree, at: number, best: Neighbours): number {
    const { i32, f64 } = tree.segment;
    const { likely } = this;
    const box = (at >> 1) + Fence.Box;
    const width = f64[box + 2] - f64[box];
    const height = f64[box + 3] - f64[box + 1];
    const share = (LIKELY_SURPLUS * best.k) / i32[at + Word.Count];
    const x = Math.min(Math.max(best.center[0], f64[box]), f64[box + 2]);
    const y = Math.min(Math.max(best.center[1], f64[box + 1]), f64[box + 3]);
    let half = Math.max(Math.sqrt(share * width * height), share * Math.max(width, height)) / 2;
    for (let tries = 1; ; tries++, half *= 2) {
      likely[0] = x - half;
      likely[1] = y - half;
      likely[2] = x + half;
      likely[3] = y + half;
      const blocks = selection.select(tree, at, likely);
      let count = best.count;
      for (let block = 0; block < blocks; block++) count += countBits(selection.candidates[block]);
      if (count >= best.k || tries === MAX_TRIES) return blocks;
    }
  }

  private offerSelected(tree: Tree, at: number, blocks: number, best: Neighbours): void {
    const { f64 } = tree.segment;
    const { candidates } = selection;
    const { done, repeats } = this;
    const { geographic } = best;
    const x = best.center[0];
    const y = best.center[1];
    const ids = (at >> 1) + tree.layout.ids;
    const points = pointAt(at, 0);
    for (let block = 0; block < blocks; block++) {
      let bits = candidates[block] & ~done[block];
      done[block] |= bits;
      while (bits !== 0) {
        const bit = 31 - Math.clz32(bits);
        const slot = slotAt(block, bit);
        const point = points + 2 * slot;
        bits ^= 1 << bit;
        const dx = f64[point] - x;
        const dy = f64[point + 1] - y;
        const rank = geographic ? pointRank(best, f64[point], f64[point + 1]) : dx * dx + dy * dy;
        if (rank <= best.bound && (!repeats || best.isNew(f64[ids + slot]))) best.offer(f64[ids + slot], rank);
      }
    }
    this.tighten(best);
  }
}
