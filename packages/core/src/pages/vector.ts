import type { Segment } from './segment.js';

const ROOT = 0;
const DEPTH = 1;

/** Told of each page that a structure reaches, so that a check can compare them with the pages it owns. */
export type PageVisitor = (page: number) => void;

/** `WordVector.pageOf` where an address is the page number, shifted. `meta` is the address of the vector's words. */
export function flatPageOf(i32: Int32Array, shift: number, meta: number, index: number): number {
  let page = i32[meta + ROOT];
  let bits = Math.imul(i32[meta + DEPTH], shift);
  if ((index >>> bits) >>> shift !== 0) return 0;
  for (; bits > 0 && page !== 0; bits -= shift) page = i32[(page << shift) | ((index >>> bits) & ((1 << shift) - 1))];
  return page;
}

/**
 * A sparse array of up to 2^31 words, kept as a radix tree of pages. Unwritten words are 0. It takes two words of the
 * meta page. Records of a power-of-two size never straddle a page.
 */
export class WordVector {
  private readonly segment: Segment;
  private readonly word: number;
  private readonly shift: number;
  private readonly mask: number;
  private readonly steady: boolean;

  /** A `steady` vector is read far more often than changed. */
  constructor(segment: Segment, word: number, steady = false) {
    this.segment = segment;
    this.word = word;
    this.shift = segment.pager.shift;
    this.mask = (1 << this.shift) - 1;
    this.steady = steady;
  }

  /** The page that holds a word, or 0. */
  pageOf(index: number): number {
    const { shift } = this;
    const { pager, metaPage } = this.segment;
    const meta = pager.route(metaPage) + this.word;
    const { i32 } = pager;
    let page = i32[meta + ROOT];
    let bits = i32[meta + DEPTH] * shift;
    if ((index >>> bits) >>> shift !== 0) return 0;
    for (; bits > 0 && page !== 0; bits -= shift) page = i32[pager.route(page) + ((index >>> bits) & this.mask)];
    return page;
  }

  /** The address of a word for reading, or -1 if its page does not exist. */
  find(index: number): number {
    const page = this.pageOf(index);
    if (page === 0) return -1;
    return (this.steady ? this.segment.route(page) : this.segment.read(page)) + (index & this.mask);
  }

  /** The address of a word for writing. May allocate. */
  edit(index: number): number {
    return this.segment.write(this.pageOf(index) || this.grow(index)) + (index & this.mask);
  }

  get(index: number): number {
    const at = this.find(index);
    return at < 0 ? 0 : this.segment.i32[at];
  }

  set(index: number, value: number): void {
    const at = this.edit(index);
    this.segment.i32[at] = value;
  }

  /** Frees the page that holds a word, if there is one. All its words are then 0. */
  release(index: number): void {
    const { segment, shift } = this;
    const page = this.pageOf(index);
    if (page === 0) return;
    let parent = segment.metaWord(this.word + ROOT);
    const depth = segment.metaWord(this.word + DEPTH);
    for (let bits = depth * shift; bits > shift; bits -= shift) {
      parent = segment.i32[segment.route(parent) + ((index >>> bits) & this.mask)];
    }
    segment.free(page);
    if (depth === 0) segment.setMetaWord(this.word + ROOT, 0);
    else this.link(parent, (index >>> shift) & this.mask, 0);
  }

  /** Visits every word that is not 0, in order. */
  forEach(visit: (index: number, value: number) => void, visitPage?: PageVisitor): void {
    const { segment, shift } = this;
    const walk = (page: number, depth: number, first: number): void => {
      visitPage?.(page);
      const at = segment.read(page);
      const words = segment.i32.slice(at, at + this.mask + 1);
      for (let i = 0; i < words.length; i++) {
        if (words[i] === 0) continue;
        if (depth === 0) visit(first + i, words[i]);
        else walk(words[i], depth - 1, first + (i << (depth * shift)));
      }
    };
    const root = segment.metaWord(this.word + ROOT);
    if (root !== 0) walk(root, segment.metaWord(this.word + DEPTH), 0);
  }

  visitPages(visit: PageVisitor): void {
    this.forEach(() => {}, visit);
  }

  private grow(index: number): number {
    const { segment, shift } = this;
    segment.restructure();
    let page = segment.metaWord(this.word + ROOT);
    let depth = segment.metaWord(this.word + DEPTH);
    if (page === 0 || (index >>> (depth * shift)) >>> shift !== 0) {
      for (; (index >>> (depth * shift)) >>> shift !== 0; depth++) {
        if (page !== 0) page = this.link(segment.allocate(), 0, page);
      }
      page ||= segment.allocate();
      segment.setMetaWord(this.word + ROOT, page);
      segment.setMetaWord(this.word + DEPTH, depth);
    }
    for (let bits = depth * shift; bits > 0; bits -= shift) {
      const slot = (index >>> bits) & this.mask;
      const at = segment.route(page);
      let child = segment.i32[at + slot];
      if (child === 0) {
        child = segment.allocate();
        this.link(page, slot, child);
      }
      page = child;
    }
    return page;
  }

  private link(parent: number, slot: number, child: number): number {
    const at = this.segment.write(parent);
    this.segment.i32[at + slot] = child;
    return parent;
  }
}
