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

/** The slots of one leaf whose signatures may lie in a window: a bit for each, in blocks of 32. */
class Selection {
  /** In a leaf with no signatures, every slot that has been used, holes too. */
  readonly candidates = new Int32Array(MAX_BLOCKS);

  /** Returns the number of blocks, which is 0 if the window misses the leaf's box. */
  select(tree: Tree, at: number, window: Float64Array): number {
    const { i32, f64 } = tree.segment;
    const box = (at >> 1) + Fence.Box;
    const used = i32[at + Word.Used];
    const frameX = i32[at + Word.Frame];
    if (window[0] > f64[box + 2] || window[1] > f64[box + 3] || window[2] < f64[box] || window[3] < f64[box + 1])
      return 0;
    if (frameX === 0) return this.selectAll(used);
    const { x, y } = tree.grid;
    const frameY = frameX >> Frame.AxisBits;
    const west = window[0] > f64[box] ? signatureOf(x.cell(window, 0), frameX) : 1;
    const south = window[1] > f64[box + 1] ? signatureOf(y.cell(window, 1), frameY) : 1;
    const east = window[2] < f64[box + 2] ? signatureOf(x.cell(window, 2), frameX) : LAST_SIGNATURE;
    const north = window[3] < f64[box + 3] ? signatureOf(y.cell(window, 3), frameY) : LAST_SIGNATURE;
    return this.compare(i32, at + tree.layout.signatures, used, west, south, east, north);
  }

  private compare(
    i32: Int32Array,
    first: number,
    used: number,
    west: number,
    south: number,
    east: number,
    north: number,
  ): number {
    const { candidates } = this;
    // A byte keeps or gains its top bit where the signature is on the window's side of a bound.
    const minX = Math.imul(128 - west, Bytes.Ones);
    const minY = Math.imul(128 - south, Bytes.Ones);
    const maxX = Math.imul(128 + east, Bytes.Ones);
    const maxY = Math.imul(128 + north, Bytes.Ones);
    const end = (first + (((used + 3) >> 2) << 1)) | 0;
    let block = 0;
    for (let start = first | 0; start < end; start = (start + 16) | 0) {
      let bits = 0;
      for (let word = (Math.min(start + 16, end) - 2) | 0; word >= start; word = (word - 2) | 0) {
        const xs = i32[word];
        const ys = i32[word | 1];
        bits = (bits << 1) | (((xs + minX) & (maxX - xs) & (ys + minY) & (maxY - ys) & Bytes.Tops) >>> 7);
      }
      candidates[block++] = bits;
    }
    return block;
  }

  private selectAll(used: number): number {
    const blocks = (used + 31) >> 5;
    for (let block = 0; block < blocks; block++) {
      this.candidates[block] = 0;
      for (let bit = 0; bit < 32; bit++) this.candidates[block] |= +(slotAt(block, bit) < used) << bit;
    }
    return blocks;
  }
}

/** No search runs inside another, so all share one. */
export const selection = /* @__PURE__ */ new Selection();
