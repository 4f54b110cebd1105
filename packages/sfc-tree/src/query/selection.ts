import { meets } from '@quoin/core/kit';
import { Fence, Word } from '../page/layout.js';
import { Frame, LAST_SIGNATURE, signatureOf } from '../page/signature.js';
import type { Tree } from '../page/tree.js';

const enum Bytes {
  Ones = 0x01010101,
  Tops = 0x80808080 | 0,
}

/** Enough for the leaves of the largest pages. */
export const MAX_BLOCKS = 86;

/** The slot that a bit of a block stands for. */
export const slotAt = (block: number, bit: number): number => (block << 5) | ((bit & 7) << 2) | (bit >> 3);

/** Added to four signatures, it sets the top bit of those from `least` up. */
const atLeast = (least: number): number => Math.imul(128 - least, Bytes.Ones);
/** Less four signatures, it keeps the top bit of those up to `most`. */
const atMost = (most: number): number => Math.imul(128 + most, Bytes.Ones);

/** What the signatures of one leaf say about a window: a bit for each slot, in blocks of 32. */
class Selection {
  /** Slots whose points are in the window. */
  readonly inside = new Int32Array(MAX_BLOCKS);
  /** Slots whose points have to be tested. In a leaf with no signatures, holes are among them. */
  readonly unsure = new Int32Array(MAX_BLOCKS);

  /** Returns the number of blocks, which is 0 if the window misses the leaf's box. */
  select(tree: Tree, at: number, window: Float64Array): number {
    const { i32, f64 } = tree.segment;
    const box = (at >> 1) + Fence.Box;
    const used = i32[at + Word.Used];
    const frameX = i32[at + Word.Frame];
    if (!meets(2, window, 0, f64, box)) return 0;
    if (frameX === 0) return this.selectAll(used);

    const { inside, unsure } = this;
    const { x, y } = tree.grid;
    const frameY = frameX >> Frame.AxisBits;
    // Where a side of the window crosses the box, entries that share its signature may lie on either side.
    const west = window[0] > f64[box] ? Bytes.Ones : 0;
    const south = window[1] > f64[box + 1] ? Bytes.Ones : 0;
    const east = window[2] < f64[box + 2] ? Bytes.Ones : 0;
    const north = window[3] < f64[box + 3] ? Bytes.Ones : 0;
    const minX = atLeast(west === 0 ? 1 : signatureOf(x.cell(window, 0), frameX));
    const minY = atLeast(south === 0 ? 1 : signatureOf(y.cell(window, 1), frameY));
    const maxX = atMost(east === 0 ? LAST_SIGNATURE : signatureOf(x.cell(window, 2), frameX));
    const maxY = atMost(north === 0 ? LAST_SIGNATURE : signatureOf(y.cell(window, 3), frameY));
    let word = (at + tree.layout.signatures) | 0;
    const end = (word + (((used + 3) >> 2) << 1)) | 0;
    let block = 0;
    for (; word < end; block++) {
      let possible = 0;
      let sure = 0;
      for (let shift = 7; shift >= 0 && word < end; shift--, word = (word + 2) | 0) {
        const xs = i32[word];
        const ys = i32[(word + 1) | 0];
        const a = (xs + minX) | 0;
        const b = (ys + minY) | 0;
        const c = (maxX - xs) | 0;
        const d = (maxY - ys) | 0;
        possible |= (a & b & c & d & Bytes.Tops) >>> shift;
        sure |= ((a - west) & (b - south) & (c - east) & (d - north) & Bytes.Tops) >>> shift;
      }
      inside[block] = sure;
      unsure[block] = possible & ~sure;
    }
    return block;
  }

  /** As `select`, but tests the unsure slots, so that `inside` is the whole answer. */
  selectExactly(tree: Tree, at: number, window: Float64Array): number {
    const blocks = this.select(tree, at, window);
    const { f64 } = tree.segment;
    const { inside, unsure } = this;
    const points = (at >> 1) + Fence.Body;
    for (let block = 0; block < blocks; block++) {
      for (let bits = unsure[block]; bits !== 0; ) {
        const bit = 31 - Math.clz32(bits);
        const x = f64[points + 2 * slotAt(block, bit)];
        const y = f64[points + 2 * slotAt(block, bit) + 1];
        inside[block] |= (+(x >= window[0]) & +(x <= window[2]) & +(y >= window[1]) & +(y <= window[3])) << bit;
        bits ^= 1 << bit;
      }
    }
    return blocks;
  }

  private selectAll(used: number): number {
    const blocks = (used + 31) >> 5;
    for (let block = 0; block < blocks; block++) {
      this.inside[block] = this.unsure[block] = 0;
      for (let bit = 0; bit < 32; bit++) this.unsure[block] |= +(slotAt(block, bit) < used) << bit;
    }
    return blocks;
  }
}

/** No search runs inside another, so all share one. */
export const selection = /* @__PURE__ */ new Selection();

export function countBits(bits: number): number {
  const pairs = bits - ((bits >>> 1) & 0x55555555);
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, Bytes.Ones) >>> 24;
}
