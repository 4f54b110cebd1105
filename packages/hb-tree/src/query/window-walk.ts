import { Head, Link, Node, OVERFLOW } from '../page/layout.js';
import { type Tree, Word } from '../page/tree.js';
import { scheduleRepairs } from './cell-walk.js';
import { PageSet } from './page-set.js';

/** The most kd-nodes in a page of the largest size. */
const MAX_NODES = Math.ceil(65_536 / 4 / Node.Words);

const LINE_WORDS = 16;

/**
 * Finds the data pages that a window meets. Each page is searched once, with the whole window. A posted side pointer
 * is passed over, because the level above leads to that page.
 */
class WindowWalk {
  /** Pairs of a page and its level. */
  private pages = new Int32Array(512);
  private top = 0;
  private repairing = false;
  private readonly links = new Int32Array(MAX_NODES);
  private readonly touched = new Int32Array(1);
  private readonly seen = new PageSet();

  start(tree: Tree): void {
    const meta = tree.segment.readMeta();
    this.pages[0] = tree.segment.i32[meta + Word.Root];
    this.pages[1] = tree.segment.i32[meta + Word.Height] - 1;
    this.top = 2;
    this.repairing = false;
    this.seen.clear();
  }

  /** The address of the next data or overflow page, or -1. */
  next(tree: Tree, window: Float64Array): number {
    const { segment } = tree;
    while (this.top > 0) {
      const level = this.pages[--this.top];
      const page = this.pages[--this.top];
      if (level > 0) {
        this.expand(tree, segment.route(page), level, window);
        continue;
      }
      const at = segment.read(page);
      const { i32 } = segment;
      if (i32[at + Head.Unposted] !== 0) this.expand(tree, at, 0, window);
      if (i32[at + Head.Next] !== 0) this.push(i32[at + Head.Next], 0);
      tree.dataPageReads++;
      tree.recordsRead += i32[at + Head.Count];
      return at;
    }
    return -1;
  }

  /** For a page that has given no match. If it is an overflow page, nor will the rest of its overflow chain. */
  giveUp(tree: Tree, at: number): void {
    const { i32 } = tree.segment;
    if (i32[at + Head.Level] === OVERFLOW && i32[at + Head.Next] !== 0) this.top -= 2;
  }

  private expand(tree: Tree, at: number, level: number, window: Float64Array): void {
    const { i32, f64, pager } = tree.segment;
    const { dimensions, pageWords } = tree.layout;
    const { links } = this;
    const end = at + pageWords;
    let depth = 0;
    for (let link = i32[at + Head.Root]; ; link = links[--depth]) {
      while (link < 0) {
        const node = end + link;
        const axis = i32[node + Node.Info] & Node.AxisMask;
        const value = f64[node >> 1];
        const low = +(window[axis] < value);
        links[depth] = i32[node + Node.High];
        depth += low & +(window[dimensions + axis] >= value);
        link = i32[node + Node.High - low];
      }
      if ((link & Link.KindMask) === Link.Unposted) this.followSide(tree, link >> Link.Shift, level, window);
      else if (level > 0 && (link & Link.KindMask) === Link.Child && this.seen.add(link >> Link.Shift)) {
        this.push(link >> Link.Shift, level - 1);
        if (level === 1) this.touch(i32, pager.hint(link >> Link.Shift));
      }
      if (depth === 0) return;
    }
  }

  /** Starts fetching a data page's header and table from memory, so that the waits for several pages overlap. */
  private touch(i32: Int32Array, at: number): void {
    this.touched[0] = i32[at] ^ i32[at + LINE_WORDS] ^ i32[at + 2 * LINE_WORDS] ^ i32[at + 3 * LINE_WORDS - 1];
  }

  private followSide(tree: Tree, page: number, level: number, window: Float64Array): void {
    tree.sideTraversals++;
    if (!this.repairing) scheduleRepairs(tree, window);
    this.repairing = true;
    this.push(page, level);
  }

  private push(page: number, level: number): void {
    if (this.top === this.pages.length) {
      const longer = new Int32Array(2 * this.top);
      longer.set(this.pages);
      this.pages = longer;
    }
    this.pages[this.top++] = page;
    this.pages[this.top++] = level;
  }
}

/** No search runs inside another, so all share one. */
export const windowWalk = /* @__PURE__ */ new WindowWalk();
