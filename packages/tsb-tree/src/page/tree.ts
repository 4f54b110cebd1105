import type { Segment } from '@quoin/core/kit';
import { bodyOf, Entry, Head, isBefore, Own, Row } from './layout.js';
import type { Timeline } from './timeline.js';

/** One time-split B-tree, and the path of its last descent. In a tree of ids, a version's code is its id. */
export class Tree {
  readonly timeline: Timeline;
  readonly segment: Segment;
  readonly boxes: boolean;
  readonly rootWord: Own;
  /** The numbers in a leaf's row, and in an index entry. */
  readonly rowWidth: number;
  readonly entryWidth: number;
  readonly leafRoom: number;
  readonly indexRoom: number;
  /** By level: the pages on the path, and the entry that was followed in each. */
  readonly pages: number[] = [];
  readonly slots: number[] = [];
  /** The level of the root, which is always an index page. */
  top = 0;
  /** Where the leaf's entry is in `f64`. It goes stale as any address does. */
  leafEntry = 0;
  /** Room for the entries that a split is working on. Allocating them would cost as much as the rest of the split. */
  readonly earlier: Float64Array;
  readonly later: Float64Array;

  constructor(timeline: Timeline, boxes: boolean) {
    const numbers = (timeline.segment.pageSize >> 3) - bodyOf(0);
    this.timeline = timeline;
    this.segment = timeline.segment;
    this.boxes = boxes;
    this.rootWord = boxes ? Own.BoxRoot : Own.IdRoot;
    this.rowWidth = Row.Box + (boxes ? 4 : 0);
    this.entryWidth = boxes ? Entry.Longest : Entry.Box;
    this.leafRoom = Math.floor(numbers / (1 + this.rowWidth));
    this.indexRoom = Math.floor(numbers / this.entryWidth);
    this.earlier = new Float64Array(this.entryWidth);
    this.later = new Float64Array(this.entryWidth);
  }

  /** 0 until the first version. */
  get root(): number {
    return this.segment.metaWord(this.rootWord);
  }

  rowAt(at: number, slot: number): number {
    return bodyOf(at) + this.leafRoom + slot * this.rowWidth;
  }

  entryAt(at: number, slot: number): number {
    return bodyOf(at) + slot * this.entryWidth;
  }

  codeAt(at: number, slot: number): number {
    return this.segment.f64[this.boxes ? this.rowAt(at, slot) + Row.Payload : bodyOf(at) + slot];
  }

  /** One word of a page's head. */
  head(page: number, word: Head): number {
    const at = this.segment.read(page);
    return this.segment.i32[at + word];
  }

  /** Finds the path to the current leaf of a key. */
  descend(code: number, id: number): void {
    const { segment, pages, slots, entryWidth } = this;
    const { i32, f64 } = segment;
    let page = this.root;
    let at = segment.route(page);
    this.top = i32[at + Head.Level];
    while (pages.length <= this.top) slots.push(pages.push(0));
    for (let level = this.top; ; at = segment.route(page)) {
      const body = bodyOf(at);
      let slot = 0;
      for (let span = i32[at + Head.Live]; span > 1; ) {
        const half = span >> 1;
        slot += half & (+isBefore(code, id, f64, body + (slot + half) * entryWidth) - 1);
        span -= half;
      }
      pages[level] = page;
      slots[level] = slot;
      this.leafEntry = body + slot * entryWidth;
      page = f64[this.leafEntry + Entry.Child] | 0;
      if (--level === 0) break;
    }
    pages[0] = page;
  }
}
