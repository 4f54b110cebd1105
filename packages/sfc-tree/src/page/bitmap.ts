import { corruptPage, type PageVisitor, WordVector } from '@quoin/core/kit';
import type { Position } from '../curves/numbering.js';
import { scanKeys } from './scan-keys.js';
import { type Tree, TreeMeta } from './tree.js';

/** The bitmap has at most 4^10 bits, or 128 KiB. */
const MAX_BITMAP_ORDER = 10;

/**
 * Which cells of a tree hold an entry (Dai §5.3.3), in key order. Above order 10, a bit stands for a block of
 * consecutive keys. It is exact: a bit is cleared when its last entry leaves.
 */
export class Bitmap {
  private readonly tree: Tree;
  private readonly words: WordVector;
  private readonly blockKeys: number;
  /** The page that the running search has already counted as read. */
  private pageInHand = 0;

  constructor(tree: Tree) {
    this.tree = tree;
    this.words = new WordVector(tree.segment, tree.meta + TreeMeta.Bitmap, true);
    this.blockKeys = 4 ** Math.max(0, tree.curve.order - MAX_BITMAP_ORDER);
  }

  bitOf(key: number): number {
    return (key / this.blockKeys) | 0;
  }

  mark(bit: number): void {
    const word = this.words.get(bit >> 5);
    if ((word & (1 << bit)) === 0) this.words.set(bit >> 5, word | (1 << bit));
  }

  /** Marks the cells of keys that are in order. */
  markAll(keys: Float64Array): void {
    for (let i = 0; i < keys.length; i++) {
      if (i === 0 || this.bitOf(keys[i]) !== this.bitOf(keys[i - 1])) this.mark(this.bitOf(keys[i]));
    }
  }

  /** To be called once an entry has left the bit's cells. */
  clearIfEmpty(bit: number): void {
    if (scanKeys(this.tree, bit * this.blockKeys, (bit + 1) * this.blockKeys - 1, () => true)) return;
    this.words.set(bit >> 5, this.words.get(bit >> 5) & ~(1 << bit));
  }

  clear(): void {
    this.words.forEach((index) => {
      this.words.set(index, 0);
    });
  }

  startSearch(): void {
    this.pageInHand = 0;
  }

  /** Raises `position.key` past the empty cells that start there, within one page. Returns whether there were any. */
  skipEmpty(position: Position): boolean {
    const { segment } = this.tree;
    const first = this.bitOf(position.key);
    const mask = (segment.pageSize >> 2) - 1;
    const end = ((first >> 5) | mask) + 1;
    const page = this.words.pageOf(first >> 5);
    let bit = end << 5;
    if (page !== 0) {
      const at = page === this.pageInHand ? segment.pager.route(page) : segment.route(page);
      this.pageInHand = page;
      let index = first >> 5;
      let word = segment.i32[at + (index & mask)] & (-1 << first);
      while (word === 0 && ++index < end) word = segment.i32[at + (index & mask)];
      if (word !== 0) bit = (index << 5) + 31 - Math.clz32(word & -word);
    }
    if (bit !== first) position.key = bit * this.blockKeys;
    return bit !== first;
  }

  /** Verifies that exactly the `occupied` bits are set. */
  check(occupied: Set<number>, visit: PageVisitor): void {
    const { metaPage } = this.tree.segment;
    let marked = 0;
    this.words.forEach((index, word) => {
      for (let bit = index << 5; bit < (index + 1) << 5; bit++) {
        if ((word & (1 << bit)) === 0) continue;
        if (!occupied.has(bit)) throw corruptPage(this.words.pageOf(index), `marks the empty cell block ${bit}`);
        marked++;
      }
    }, visit);
    if (marked !== occupied.size) throw corruptPage(metaPage, 'has a bitmap that misses an occupied cell');
  }
}
