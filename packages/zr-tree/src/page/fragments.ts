import { copyBox, nextDown } from '@quoin/core/kit';
import { Path } from './descend.js';
import { type Forest, Root } from './forest.js';
import { childAt, highOf, isChild, recordAt } from './index-page.js';
import { Index, Limit, Link, Record } from './layout.js';

/** The fragments into which the cuts of the disjoint layer divide a box. The first has its low corner. */
export class Fragments {
  count = 0;
  /** The leaf of each. 0 in an empty layer. */
  readonly pages = new Int32Array(Limit.Fragments);
  /** Its slot there, for whoever looks it up. */
  readonly slots = new Int32Array(Limit.Fragments);
  readonly boxes = new Float64Array(Limit.Fragments * Limit.Width);
  /** The way to the first. */
  readonly path = new Path();
  /** Where in its page a fragment that has just been clipped off goes on. */
  private readonly references = new Int32Array(Limit.Fragments);

  /** Returns false if there would be too many. */
  route(forest: Forest, box: Float64Array, from: number): boolean {
    const { segment } = forest;
    const { i32 } = segment;
    const meta = segment.readMeta() + forest.word;
    this.count = 1;
    this.pages[0] = i32[meta + Root.Page];
    this.path.depth = 0;
    copyBox(forest.layout.dimensions, this.boxes, 0, box, from);
    if (i32[meta + Root.Height] <= 1) return true;
    for (let i = 0; i < this.count; i++) if (!this.follow(forest, i)) return false;
    return true;
  }

  /** Which fragment is in a page, or -1. */
  indexOf(page: number): number {
    let i = this.count - 1;
    while (i >= 0 && this.pages[i] !== page) i--;
    return i;
  }

  private follow({ segment, layout }: Forest, fragment: number): boolean {
    const { i32, f64 } = segment;
    const { boxes, path } = this;
    const min = fragment * layout.width;
    const max = min + layout.dimensions;
    let page = this.pages[fragment];
    for (let reference = fragment === 0 ? -1 : this.references[fragment]; ; reference = -1) {
      const at = segment.route(page);
      if (reference < 0) reference = i32[at + Index.Top];
      while (!isChild(reference)) {
        const record = recordAt(at, reference >> 1);
        const links = i32[record + Record.Links];
        const axis = links & Link.AxisMask;
        const cut = f64[record >> 1];
        // Which side comes next is a coin toss, so it is computed, not branched on. A clip is rare.
        const high = +(boxes[min + axis] >= cut);
        if (+(boxes[max + axis] >= cut) !== high && !this.clip(layout.dimensions, min, axis, cut, page, highOf(links)))
          return false;
        reference = (links >> (Link.LowShift + high * (Link.HighShift - Link.LowShift))) & Link.Mask;
      }
      if (fragment === 0) {
        path.pages[path.depth] = page;
        path.slots[path.depth++] = reference >> 1;
      }
      page = i32[childAt(at, reference >> 1)];
      if (i32[at + Index.Level] === 1) break;
    }
    this.pages[fragment] = page;
    return true;
  }

  /** Gives the high part of a fragment a place of its own, from which it goes on later. */
  private clip(d: number, min: number, axis: number, cut: number, page: number, reference: number): boolean {
    if (this.count === Limit.Fragments) return false;
    const { boxes } = this;
    const added = this.count++;
    copyBox(d, boxes, added * 2 * d, boxes, min);
    boxes[added * 2 * d + axis] = cut;
    boxes[min + d + axis] = nextDown(cut);
    this.pages[added] = page;
    this.references[added] = reference;
    return true;
  }
}
