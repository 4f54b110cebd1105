import { PageSet } from '@quoin/core/kit';
import { Head, Link, Node, OVERFLOW } from '../page/layout.js';
import { type Tree, Word } from '../page/tree.js';
import { scheduleRepairs } from './cell-walk.js';

const LINE_WORDS = 16;
/** Data pages are found this many at a time, so that the waits for their memory overlap. */
const BATCH = 8;
/** The kd-tree of a page of the default size is seldom deeper, unless it is a chain. */
const BALANCED_STEPS = 14;

/** The words of a page whose kd-tree is being searched. */
const enum Frame {
  Page,
  Level,
  /** Where its links start in the stack of links. */
  Base,
  Words,
}

function doubled(words: Int32Array): Int32Array<ArrayBuffer> {
  const longer = new Int32Array(2 * words.length);
  longer.set(words);
  return longer;
}

/**
 * Finds the data pages that a window meets, and does no more work than the pages asked for need. Each page is searched
 * once, with the whole window. A posted side pointer is passed over, because the level above leads to that page.
 */
class WindowWalk {
  private frames = new Int32Array(16 * Frame.Words);
  private top = 0;
  /** The branches still to follow, of all frames. */
  private links = new Int32Array(512);
  private depth = 0;
  /** Data pages that have been found and not yet handed out. */
  private readonly ready = new Int32Array(BATCH);
  private waiting = 0;
  private batch = BATCH;
  /** The overflow page that comes next, or 0. */
  private overflow = 0;
  private repairing = false;
  private readonly touched = new Int32Array(1);
  private readonly seen = new PageSet();

  /** A walk that will `likelyStop` at its first page finds one page at a time. */
  start(tree: Tree, window: Float64Array, likelyStop = false): void {
    const meta = tree.segment.readMeta();
    const { i32 } = tree.segment;
    this.top = this.depth = this.waiting = this.overflow = 0;
    this.batch = likelyStop ? 1 : BATCH;
    this.repairing = false;
    this.seen.clear();
    if (tree.outer.meets(window)) this.reach(tree, i32[meta + Word.Root], i32[meta + Word.Height] - 1);
  }

  /** The address of the next data or overflow page, or -1. */
  next(tree: Tree, window: Float64Array): number {
    const { segment } = tree;
    let page = this.overflow;
    if (page === 0) {
      if (this.waiting === 0) while (this.top > 0 && this.waiting < this.batch) this.expand(tree, window);
      if (this.waiting === 0) return -1;
      page = this.ready[--this.waiting];
    }
    const at = segment.read(page);
    const { i32 } = segment;
    if (i32[at + Head.Unposted] !== 0) this.enter(tree, page, 0, at);
    this.overflow = i32[at + Head.Next];
    tree.dataPageReads++;
    tree.recordsRead += i32[at + Head.Count];
    return at;
  }

  /** For a page that has given no match. If it is an overflow page, nor will the rest of its chain. */
  giveUp(tree: Tree, at: number): void {
    if (tree.segment.i32[at + Head.Level] === OVERFLOW) this.overflow = 0;
  }

  private reach(tree: Tree, page: number, level: number): void {
    if (level > 0) {
      this.enter(tree, page, level, tree.segment.route(page));
      return;
    }
    const { i32, pager } = tree.segment;
    const at = pager.hint(page);
    this.ready[this.waiting++] = page;
    // Starts fetching the page's header and table.
    this.touched[0] = i32[at] ^ i32[at + LINE_WORDS] ^ i32[at + 2 * LINE_WORDS] ^ i32[at + 3 * LINE_WORDS - 1];
  }

  private enter({ segment: { i32 } }: Tree, page: number, level: number, at: number): void {
    if (this.top === this.frames.length) this.frames = doubled(this.frames);
    while (this.depth + i32[at + Head.Nodes] >= this.links.length) this.links = doubled(this.links);
    const { frames, top } = this;
    frames[top + Frame.Page] = page;
    frames[top + Frame.Level] = level;
    frames[top + Frame.Base] = this.depth;
    this.top = top + Frame.Words;
    this.links[this.depth++] = i32[at + Head.Root];
  }

  /** Follows one branch of the top frame to a kd-leaf, and stacks the others that it passes. */
  private expand(tree: Tree, window: Float64Array): void {
    const { i32, f64, pager } = tree.segment;
    const { dimensions, pageWords } = tree.layout;
    const { links, frames } = this;
    const frame = this.top - Frame.Words;
    const page = frames[frame + Frame.Page];
    const level = frames[frame + Frame.Level];
    const end = ((level > 0 ? pager.route(page) : pager.read(page)) + pageWords) | 0;
    let depth = this.depth - 1;
    let link = links[depth];
    for (let steps = 0; link < 0 && steps < BALANCED_STEPS; steps++) {
      const node = (end + link) | 0;
      const axis = i32[(node + Node.Info) | 0] & Node.AxisMask;
      const value = f64[node >> 1];
      // No branch, since which way a window goes cannot be predicted.
      const low = +(window[axis] < value);
      links[depth] = i32[(node + Node.High) | 0];
      depth = (depth + (low & +(window[(dimensions + axis) | 0] >= value))) | 0;
      link = i32[(node + Node.High - low) | 0];
    }
    // A way this long is the chain that a sorted run leaves. It keeps to one side, which a branch lets the processor guess.
    while (link < 0) {
      const node = (end + link) | 0;
      const axis = i32[(node + Node.Info) | 0] & Node.AxisMask;
      link = i32[(node + Node.High) | 0];
      if (window[axis] >= f64[node >> 1]) continue;
      if (window[(dimensions + axis) | 0] >= f64[node >> 1]) links[depth++] = link;
      link = i32[(node + Node.Low) | 0];
    }
    this.depth = depth;
    if (depth === frames[frame + Frame.Base]) this.top = frame;
    if ((link & Link.KindMask) === Link.Unposted) {
      tree.sideTraversals++;
      if (!this.repairing) scheduleRepairs(tree, window);
      this.repairing = true;
      this.reach(tree, link >> Link.Shift, level);
    } else if (level > 0 && (link & Link.KindMask) === Link.Child && this.seen.add(link >> Link.Shift)) {
      this.reach(tree, link >> Link.Shift, level - 1);
    }
  }
}

/** No search runs inside another, so all share one. */
export const windowWalk = /* @__PURE__ */ new WindowWalk();
